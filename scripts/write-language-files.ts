// Writes the files that follow from the list of languages: the TextMate injections and the pre-commit hook's pattern.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { SOURCE_EXTENSIONS } from '../server/src/workspace/files/file-kinds';
import { GRAMMARS } from '../syntaxes/grammars';

const HOOKS = '.pre-commit-hooks.yaml';

async function writeGrammars(): Promise<void> {
  for (const [name, grammar] of Object.entries(GRAMMARS)) {
    const filepath = `syntaxes/${name}.tmLanguage.json`;
    writeFileSync(filepath, await format(JSON.stringify(grammar), { ...(await resolveConfig(filepath)), filepath }));
  }
}

const files = `files: (?i)\\.(${SOURCE_EXTENSIONS.join('|')})$`;
writeFileSync(
  HOOKS,
  readFileSync(HOOKS, 'utf8').replace(/files: .*/, () => files),
);
void writeGrammars();
