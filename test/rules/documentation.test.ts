import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { RULES } from '../../server/src/rules/index';
import { documentAllRules } from '../../server/src/rules/documentation';
import { check } from '../support/project';

test('docs/rules.md is what `npm run docs` writes', () => {
  assert.ok(
    readFileSync('docs/rules.md', 'utf8').replaceAll('\r\n', '\n') === documentAllRules(),
    'The page is stale.',
  );
});

test('every rule has a test of the same name', () => {
  const tests = readdirSync('test/rules', { recursive: true, encoding: 'utf8' }).map((path) =>
    basename(path, '.test.ts'),
  );
  assert.deepEqual(
    RULES.map(({ code }) => code).filter((code) => !tests.includes(code)),
    [],
  );
});

for (const { code, docs } of RULES) {
  test(`the examples of ${code} are wrong and right`, async () => {
    const wrong = await check({ ...docs.given, ...docs.wrong });
    const right = await check({ ...docs.given, ...docs.right });
    assert.ok(wrong.some((finding) => finding.code === code));
    assert.deepEqual(
      right.filter((finding) => finding.code === code || finding.severity === 'error'),
      [],
    );
  });
}
