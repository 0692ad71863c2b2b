import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { findingsIn, folderWith, openWorkspace, problems, summarize } from '../../support/project';

test('a statement that was right is judged again when its table changes', async () => {
  const workspace = await openWorkspace(folderWith({ 'schema.sql': 'CREATE TABLE t (a)', 'q.sql': '' }));
  const after = async (name: string, text: string) => {
    workspace.setDocument(join(workspace.root, name), text);
    return summarize(await findingsIn(workspace));
  };
  assert.deepEqual(await after('q.sql', 'SELECT a FROM t WHERE a > 1'), []);
  assert.deepEqual(await after('q.sql', 'ALTER TABLE t RENAME a TO b; SELECT a FROM t WHERE a > 1'), [
    'q.sql unknown-column a',
    'q.sql unknown-column a',
  ]);
  assert.deepEqual(await after('q.sql', 'SELECT a FROM t WHERE a > 1'), []);
  assert.equal((await after('schema.sql', 'CREATE TABLE t (b)')).length, 2);
});

test('a statement is not taken for an earlier one where a value makes the difference', async () => {
  const pairs = [
    ['SELECT a FROM t ORDER BY 1', 'SELECT a FROM t ORDER BY 2'],
    ['SELECT a FROM t ORDER BY +1', 'SELECT a FROM t ORDER BY +2'],
    ["SELECT 1 FROM t WHERE a = 't'.a", "SELECT 1 FROM t WHERE a = 'u'.a"],
    ['SELECT 1 FROM t WHERE a = 1', 'SELECT 1 FROM t WHERE a = 0x11111111111111111'],
    ['INSERT INTO t (a) VALUES (1)', "INSERT INTO t (a) VALUES (-1), ('x')"],
    ['INSERT INTO t (a) VALUES (2)', 'INSERT INTO t (a) VALUES (9)'],
  ];
  for (const pair of pairs) {
    const found = await problems({ 'a.db': 'CREATE TABLE t (a CHECK (a < 9))', 'q.sql': pair.join(';') });
    assert.equal(found.length, 1, pair[1]);
  }
});
