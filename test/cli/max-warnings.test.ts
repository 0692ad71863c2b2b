import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

const root = folderWith({
  'a.db': 'CREATE TABLE lap (id INTEGER PRIMARY KEY, seconds REAL)',
  'warned.sql':
    "SELECT 1 FROM lap WHERE 'id' = 1;\nSELECT 1 FROM lap ORDER BY 'seconds';\nINSERT INTO lap VALUES (1, 2);",
  'wrong.sql': 'SELECT secnds FROM lap',
});
const run = (file: string, ...flags: string[]) => runCli(root, ['check', file, '--format', 'json', ...flags]);

test('more warnings than the limit fail the check, and hints are not counted', () => {
  const { status, stderr, stdout } = run('warned.sql', '--max-warnings', '1');
  assert.equal(status, 1);
  assert.match(stderr, /Found 2 warnings, and --max-warnings allows 1\./);
  assert.equal(stdout, run('warned.sql').stdout);
  assert.equal(run('warned.sql', '--max-warnings', '2').status, 0);
  assert.equal(run('warned.sql', '--max-warnings=-1').status, 0);
});

test('an error fails the check whatever the limit', () => {
  assert.equal(run('wrong.sql', '--max-warnings', '5').status, 1);
});

test('the limit must be a whole number', () => {
  const { status, stderr } = run('warned.sql', '--max-warnings', 'few');
  assert.equal(status, 2);
  assert.match(stderr, /--max-warnings must be a whole number, not "few"/);
});
