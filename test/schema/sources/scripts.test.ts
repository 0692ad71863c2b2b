import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../support/project';

const script = async (sql: string, given = {}) =>
  (await problems({ ...given, 'q.sql': sql })).map((each) => each.slice('q.sql '.length));
const DATABASE = { 'app.db': 'CREATE TABLE t (a)' };

test("a script's own tables win, from top to bottom", async () => {
  assert.deepEqual(await script('SELECT a FROM t; CREATE TABLE t (b); SELECT b FROM t; SELECT a FROM t', DATABASE), [
    'unknown-column a',
  ]);
  assert.deepEqual(await script('SELECT 1 FROM u; CREATE TABLE u (b)', DATABASE), ['unknown-table u']);
});

test('a rollback undoes DDL', async () => {
  const sql =
    'BEGIN; DROP TABLE t; ROLLBACK; SELECT a FROM t; SAVEPOINT s; ALTER TABLE t ADD b; SELECT b FROM t; ROLLBACK TO s; CREATE TABLE u (c); RELEASE s; SELECT c FROM u';
  assert.deepEqual(await script(sql, DATABASE), []);
  assert.deepEqual(await script('CREATE TABLE u (a); BEGIN; ALTER TABLE u ADD b; ROLLBACK; SELECT b FROM u'), [
    'unknown-column b',
  ]);
});

test('a temporary table hides the stored one, and only in its script', async () => {
  const sql =
    'CREATE TEMP TABLE t (b); SELECT b FROM t; SELECT a FROM main.t; DROP TABLE t; SELECT a FROM t; CREATE TEMP TABLE scratch (a)';
  assert.deepEqual(await problems({ ...DATABASE, 'q.sql': sql, 'r.sql': 'SELECT b FROM t, scratch s WHERE t.b' }), [
    'r.sql unknown-table scratch',
    'r.sql unknown-column b',
  ]);
});

test('a rename reaches views and triggers', async () => {
  const sql = `CREATE TABLE a (x); CREATE TABLE log (x); CREATE VIEW v AS SELECT x AS seen FROM a;
    CREATE TRIGGER tr AFTER INSERT ON log BEGIN DELETE FROM a WHERE x = new.x; END;
    ALTER TABLE a RENAME TO b; ALTER TABLE b RENAME x TO y; SELECT seen FROM v; INSERT INTO log (x) VALUES (1); SELECT x FROM v`;
  assert.deepEqual(await script(sql), ['unknown-column x']);
});

test('a view or trigger may name a table that is created later', async () => {
  assert.deepEqual(await script('CREATE VIEW v AS SELECT b, nope FROM later; CREATE TABLE later (b)', DATABASE), [
    'unknown-column nope',
  ]);
  assert.deepEqual(await script('CREATE VIEW v AS SELECT a FROM t; DROP VIEW v; DROP TABLE t', DATABASE), []);
});

test('a CREATE that fails is one finding, not one for each use', async () => {
  assert.deepEqual(await script('CREATE TABLE u (a,); SELECT b FROM u', DATABASE), ['syntax-error ,']);
  assert.deepEqual(await script('CREATE TABLE u (a)\nCREATE TABLE w (a);\nSELECT a FROM w', DATABASE), [
    'syntax-error CREATE',
  ]);
});

test('a half-typed trigger or string hides no later statement', async () => {
  const sql =
    "CREATE TRIGGER tr AFTER INSERT ON t BEGIN SELECT 1;\nCREATE TABLE u (a);\nSELECT nope FROM u;\nSELECT 'open;\nSELECT gone FROM t;";
  assert.deepEqual(await script(sql, DATABASE), [
    'syntax-error 1',
    'unknown-column nope',
    "syntax-error 'open",
    'unknown-column gone',
  ]);
});

test('what surrounds the parts of a template is checked', async () => {
  const sql =
    '{# note #} SELECT nope FROM t WHERE a = {{ value }} AND a <> \'${name}\' {% if x %} AND gone {% endif %}; SELECT x FROM ${table}; SELECT \'{"a": {"b": 1}}\'';
  assert.deepEqual(await script(sql, DATABASE), ['unknown-column nope']);
});

test('with discovery off, a file has only its own tables and the configured ones', async () => {
  const files = {
    ...DATABASE,
    'other.sql': 'CREATE TABLE o (a)',
    'q.sql': 'CREATE TABLE u (a); SELECT 1 FROM u, t, o; DROP TABLE gone',
  };
  assert.deepEqual(await problems(files, { isolated: true }), [
    'q.sql unknown-table t',
    'q.sql unknown-table o',
    'q.sql unknown-table gone',
  ]);
  const configured = { ...files, 'rowcall.json': '{ "databases": ["app.db"], "schema": ["other.sql"] }' };
  assert.deepEqual(await problems(configured, { isolated: true }), ['q.sql unknown-table gone']);
});

test('a file of named queries needs no semicolons, and may use the macros of sqlc', async () => {
  const sql =
    "-- name: one^\nSELECT a FROM t WHERE a = sqlc.arg(a)\n\n-- name: Two :many\nSELECT nope -- name: x\nFROM t WHERE a IN (sqlc.slice('all'))";
  assert.deepEqual(await script(sql, DATABASE), ['unknown-column nope']);
});
