import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkSnippet, ResolvedSnippet } from '../../server/src/check/snippet';
import { RULES, ruleNamed } from '../../server/src/rules/index';
import type { Rule } from '../../server/src/rules/shared/rule';
import { Workspace } from '../../server/src/workspace/workspace';
import { folderWith, openWorkspace, sharedEngine } from '../support/project';

/** Checks every snippet of the files with other rules than the usual ones. */
async function checkWith(
  files: Record<string, string>,
  rules: readonly Rule[],
  log: (message: string) => void = assert.fail,
) {
  const workspace = await openWorkspace(folderWith(files));
  return workspace.run((snapshot) =>
    [...workspace.index.files.values()].flatMap((file) =>
      file.snippets.map((snippet) =>
        checkSnippet(new ResolvedSnippet(snippet, { ...snapshot.resolve(file, snippet).environment, rules, log })),
      ),
    ),
  );
}

test('a rule that explains refusals says which, and yields only to rules that exist', () => {
  for (const rule of RULES) {
    assert.equal('explain' in rule, rule.explains !== undefined, rule.code);
    const { yieldsTo = [] } = rule.explains ?? {};
    for (const code of yieldsTo === 'all' ? [] : yieldsTo) assert.ok(ruleNamed(code)?.explains, code);
  }
});

test('the order of the list has no bearing on the findings', async () => {
  for (const { code, docs } of RULES.filter((rule) => rule.explains)) {
    const codesWith = async (rules: readonly Rule[]) =>
      (await checkWith({ ...docs.given, ...docs.wrong }, rules)).flatMap(({ findings }) =>
        findings.map(({ rule }) => rule.code),
      );
    const reversed = await codesWith(RULES.toReversed());
    assert.ok(reversed.includes(code), code);
    assert.deepEqual(reversed, await codesWith(RULES));
  }
});

for (const hook of ['inspect', 'inspectSnippet']) {
  test(`a rule whose ${hook} throws makes its statement count as not checked`, async () => {
    const { docs } = ruleNamed('compile-error')!;
    const broken = { code: 'broken', severity: 'warning', docs, [hook]: () => JSON.parse('{') } as Rule;
    const logged: string[] = [];
    const files = { 'a.py': 'import sqlite3\nsqlite3.connect(":memory:").execute("SELECT 1")' };
    const [result] = await checkWith(files, [...RULES, broken], (message) => logged.push(message));
    assert.equal(result!.skipped.length, 1);
    assert.match(result!.skipped[0]!.doubt.reason, /rule broken failed on it \(SyntaxError/);
    assert.match(logged[0]!, /The rule broken failed/);
  });
}

test('a rule whose inspectUpgrade throws makes the upgrade count as not checked', async (t) => {
  t.mock.method(ruleNamed('upgrade-fails') as Required<Rule>, 'inspectUpgrade', () => JSON.parse('{'));
  const root = folderWith({
    'migrations/1_start.sql': 'CREATE TABLE hive (id INTEGER PRIMARY KEY);',
    'migrations/2_site.sql': 'ALTER TABLE hive ADD COLUMN site TEXT;',
  });
  const logged: string[] = [];
  const workspace = new Workspace(await sharedEngine(), root, {}, (message) => logged.push(message));
  await workspace.load();
  const { skipped } = await workspace.run(() => workspace.report(join(root, 'migrations/2_site.sql')));
  assert.deepEqual(
    skipped.map(({ code }) => code),
    ['rule-failure'],
  );
  assert.match(logged[0]!, /The rule upgrade-fails failed/);
});
