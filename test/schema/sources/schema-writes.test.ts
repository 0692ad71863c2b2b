import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../support/project';

const UPDATE = "UPDATE sqlite_master SET sql = replace(sql, 'a)', 'a, b)') WHERE name = 't'";

test('sqlite_schema can be written to while writable_schema is on, and only then', async () => {
  for (const on of [
    'PRAGMA writable_schema = ON;',
    'pragma main.writable_schema(1);',
    '.dbconfig writable_schema on',
  ]) {
    const sql = `CREATE TABLE t (a); CREATE TABLE u (a);\n${on}\n${UPDATE}; UPDATE sqlite_schema SET sq = 1;
      PRAGMA writable_schema = RESET; SELECT b FROM t; SELECT c FROM u; ${UPDATE}`;
    assert.deepEqual(await problems({ 'q.sql': sql }), [
      'q.sql unknown-column sq',
      'q.sql unknown-column c',
      'q.sql compile-error sqlite_master',
    ]);
  }
});

test('a stored definition replaces the table, and a deleted row drops it', async () => {
  const sql = `CREATE TABLE t (a); CREATE TABLE u (a); PRAGMA writable_schema = 1;
    UPDATE sqlite_master SET sql = 'CREATE TABLE t (a DEFAULT ''x'', b)' WHERE name = 't';
    DELETE FROM sqlite_master WHERE tbl_name = 'u';
    PRAGMA writable_schema = RESET; CREATE TABLE u (z); SELECT b, c, z FROM t, u`;
  assert.deepEqual(await problems({ 'q.sql': sql }), ['q.sql unknown-column c']);
});

test('code sets the pragma in a call of its own', async () => {
  const code = (first: string) => ({
    'a.py': `import sqlite3\ndb = sqlite3.connect("a.db")\ndb.execute("${first}")\ndb.execute("${UPDATE}")`,
  });
  assert.deepEqual(await problems(code('PRAGMA writable_schema = ON')), []);
  assert.deepEqual(await problems(code('PRAGMA foreign_keys = ON')), ['a.py compile-error sqlite_master']);
});

test("a dump's virtual tables are tables", async () => {
  const dump = `PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
PRAGMA writable_schema=ON;
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','note','note',0,'CREATE VIRTUAL TABLE note USING fts5(body, tokenize=''porter'', title)');
CREATE TABLE IF NOT EXISTS 'note_data'(id INTEGER PRIMARY KEY, block BLOB);
INSERT INTO note_data VALUES(1,X'');
INSERT INTO sqlite_master(type,name,tbl_name,rootpage,sql)VALUES('table','box','box',0,'CREATE VIRTUAL TABLE box USING rtree(id, x0, x1)');
CREATE TABLE IF NOT EXISTS sqlite_sequence(name,seq);
DELETE FROM sqlite_sequence;
PRAGMA writable_schema=OFF;
COMMIT;`;
  const query =
    "SELECT title, rank, x1 FROM note, box WHERE note MATCH 'a'; SELECT author FROM note; SELECT y0 FROM box";
  assert.deepEqual(await problems({ 'dump.sql': dump, 'q.sql': query }), [
    'q.sql unknown-column author',
    'q.sql unknown-column y0',
  ]);
});
