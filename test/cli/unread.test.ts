import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

const root = folderWith({
  'main.go': 'rows, err := db.Query(`select name from user where id = ?`, id)',
  'lib/store.rb': 'db.execute <<~SQL\n  CREATE TABLE note (body TEXT);\nSQL',
  'lib/menu.c': '/* Select one from the list,\n delete from there */ puts("Select a file from the list.");',
  'old/a.php': '$db->query("SELECT * FROM user");',
  'rowcall.json': '{ "exclude": ["old"] }',
});

test('files with SQL in a language that is not read are counted, and listed on request', () => {
  const { stdout, status } = runCli(root, ['check']);
  assert.match(stdout, /^Not checked: 2 files with SQL in a language that Rowcall doesn't read/m);
  assert.equal(status, 0);
  assert.match(runCli(root, ['check', '--verbose']).stdout, /^main\.go: not checked/m);
  const { summary, unread } = JSON.parse(runCli(root, ['check', '--format', 'json', '--verbose']).stdout);
  assert.deepEqual([summary.unread, unread], [2, ['main.go', 'lib/store.rb']]);
});

test('only the paths that were asked for count', () => {
  assert.equal(JSON.parse(runCli(root, ['check', 'lib', '--format', 'json']).stdout).summary.unread, 1);
});
