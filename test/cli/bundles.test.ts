import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

const FAULT = `require('better-sqlite3')('a.db').exec('SELECT nope FROM lap');`;
const SQUEEZED = 'function a(b){if(b){return b+1}var c=2;return c};';
const root = folderWith({
  'a.db': 'CREATE TABLE lap (id)',
  'lib/app.min.js': FAULT,
  'lib/worker.cjs': SQUEEZED.repeat(40) + FAULT + `db.exec("CREATE TABLE job (id)")`,
  'lib/huge.js': SQUEEZED.repeat(100_000),
  'lib/packed.js': `var __commonJS = (cb, mod) => mod;\n${FAULT}`,
  'lib/compiled.js': `${FAULT}\n//# sourceMappingURL=compiled.js.map\n`,
  'lib/seed.js': `const rows = "INSERT INTO lap VALUES ${'(1),'.repeat(500)}(2);";\n${FAULT}`,
  'q.sql': 'SELECT id FROM job',
});
const json = (...args: string[]) => JSON.parse(runCli(root, ['check', '--format', 'json', ...args]).stdout);
const filesOf = (...args: string[]) =>
  json(...args)
    .diagnostics.filter(({ severity }) => severity === 'error')
    .map(({ file }) => file);

test('bundles are passed over and counted, but not a file with a long line of data', () => {
  assert.deepEqual([filesOf(), filesOf('lib')], [['lib/seed.js'], ['lib/seed.js']]);
  const { summary, bundles } = json('--verbose');
  assert.deepEqual([summary.files, summary.bundles, bundles[0]], [2, 5, 'lib/app.min.js']);
  assert.match(runCli(root, ['check']).stdout, /Passed over 5 minified or generated files\./);
});

test('a bundle that is named is checked', () => {
  const named = ['lib/app.min.js', 'lib/worker.cjs'];
  assert.deepEqual([filesOf(...named), json(...named).summary.bundles], [named, 0]);
});
