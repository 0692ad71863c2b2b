import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check } from '../../support/project';

/** The columns that are still reported. */
const left = async (file: string, text: string) =>
  (await check({ 'a.db': 'CREATE TABLE t (id)', [file]: text })).map(({ at }) => at).join('');

test('in SQL: inside a statement, after it on its line, or alone before it', async () => {
  const sql = `
    SELECT a /* rowcall-ignore */
    FROM t;
    SELECT b FROM t; -- rowcall-ignore: column-count, unknown-column because of reasons
    SELECT c FROM t;
    -- rowcall-ignore

    SELECT d FROM t;
    SELECT e FROM t; -- rowcall-ignore: unknown-table
    SELECT f, '-- rowcall-ignore' FROM t;`;
  assert.equal(await left('q.sql', sql), 'cef');
});

test('in code: in the host language or in the SQL', async () => {
  const python = `import sqlite3
db = sqlite3.connect("a.db")
db.execute(  # rowcall-ignore
    "SELECT a FROM t")
db.execute("SELECT b FROM t")
# rowcall-ignore: unknown-column
rows = db.execute(
    "SELECT c FROM t")
db.execute("SELECT d FROM t")
x = 1  # rowcall-ignore
db.execute("SELECT e FROM t")
db.execute("SELECT f FROM t -- rowcall-ignore")
G = "SELECT g FROM t"  # rowcall-ignore
db.execute(G)
db.execute("SELECT h FROM t", note="# rowcall-ignore")`;
  assert.equal(await left('a.py', python), 'bdeh');
});

test('for a whole file, or one rule in it', async () => {
  assert.equal(await left('a.ts', "db.prepare('SELECT a FROM t');\n/* rowcall-ignore-file */"), '');
  assert.equal(await left('q.sql', 'SELECT a FROM t; SELECT 1 FROM tt;\n-- rowcall-ignore-file: unknown-column'), 'tt');
});
