// Writes what follows from the rules' metadata: their page, and their codes in the schema of rowcall.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { RULES } from '../server/src/rules/index';
import { documentAllRules } from '../server/src/rules/documentation';

const SCHEMA = 'rowcall.schema.json';

async function main(): Promise<void> {
  writeFileSync('docs/rules.md', documentAllRules());
  const schema = JSON.parse(readFileSync(SCHEMA, 'utf8'));
  const codes = RULES.map(({ code }) => code).sort();
  schema.definitions.rules.properties = Object.fromEntries(
    codes.map((code) => [code, { $ref: '#/definitions/level' }]),
  );
  writeFileSync(SCHEMA, await format(JSON.stringify(schema), { ...(await resolveConfig(SCHEMA)), filepath: SCHEMA }));
}

void main();
