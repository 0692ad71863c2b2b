import assert from 'node:assert/strict';
import { test } from 'node:test';
import { petShop } from '../doubts/support';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

test('a skip has a code and a cause, and an unknown connection is listed once', () => {
  const code = petShop(
    'theirs = sqlite3.connect("x/places.sqlite")',
    'theirs.execute("SELECT 1 FROM visits")',
    'theirs.execute("SELECT 1 FROM marks")',
  );
  const { skipped, summary } = JSON.parse(
    runCli(folderWith({ 'a.py': code }), ['check', '--verbose', '--format', 'json']).stdout,
  );
  assert.equal(summary.skipped, 2);
  assert.equal(skipped.length, 1);
  const [{ code: kind, cause, reason }] = skipped;
  assert.deepEqual([kind, cause.file, cause.range.start.line], ['unknown-database', 'a.py', 4]);
  assert.match(reason, /name that file in `databases`.*1 more statement/);
});

test('with no schema, the summary says so in place of "No problems"', () => {
  const { stdout, status } = runCli(folderWith({ 'q.sql': 'SELECT a FROM t' }), ['check']);
  assert.match(stdout, /^No schema was found, so no table or column was checked in 1 statement/);
  assert.equal(status, 0);
});
