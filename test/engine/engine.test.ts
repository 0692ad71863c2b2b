import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { Engine } from '../../server/src/engine/engine';
import { findingsIn, folderWith, openWorkspace, problems, summarize, writeFiles } from '../support/project';

test('checked SQL never reaches the disk, and changes nothing for later statements', async () => {
  const root = folderWith({ 'a.db': 'CREATE TABLE t (a CHECK (a > 0))' });
  writeFiles(root, {
    'q.sql': `
      ATTACH '${root}/made.db' AS m; VACUUM INTO '${root}/copy.db'; DETACH m;
      PRAGMA ignore_check_constraints = ON; PRAGMA writable_schema = ON; PRAGMA query_only = ON; EXPLAIN PRAGMA hard_heap_limit = 1;
      CREATE TABLE endless AS WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT n FROM c;
      SELECT nope FROM endless; INSERT INTO t (a) VALUES (0);`,
    'r.sql': 'DELETE FROM sqlite_master',
  });
  const found = summarize(await findingsIn(await openWorkspace(root)));
  assert.deepEqual(found, [
    'q.sql unknown-column nope',
    'q.sql constraint-violation 0',
    'r.sql compile-error sqlite_master',
  ]);
  assert.deepEqual(readdirSync(root).sort(), ['a.db', 'q.sql', 'r.sql']);
});

test('stand-ins take the place of modules, functions and collations', async () => {
  const found = await problems({
    'schema.sql': `
      CREATE VIRTUAL TABLE mail USING fts4(subject TEXT, body, tokenize=porter, languageid="lid");
      CREATE VIRTUAL TABLE page USING fts5(title UNINDEXED, content='', prefix='2 3');
      CREATE VIRTUAL TABLE box USING rtree(id, x0, x1, +note);
      CREATE VIRTUAL TABLE vec USING vectorlite(embedding float32[4]);
      CREATE TABLE word (text COLLATE human CHECK (is_word(text)));
      ALTER TABLE mail RENAME TO post;`,
    'setup.py': 'import sqlite3\nsqlite3.connect("x").create_function("is_word", 1, f)',
    'q.sql': `
      SELECT docid, lid, offsets(post), matchinfo(post) FROM post WHERE body MATCH 'x';
      SELECT rank, highlight(page, 0, '', '') FROM page('x'); INSERT INTO page (page) VALUES ('rebuild');
      SELECT block FROM page_data; INSERT INTO box VALUES (NULL, 1, 2, 3);
      SELECT distance, w.text FROM vec, word w WHERE embedding MATCH ? AND k = 3;
      INSERT INTO word (text) VALUES ('a');
      SELECT w.txet, titel FROM word w, vec; SELECT titel FROM page; INSERT INTO post VALUES (1);`,
  });
  assert.deepEqual(found, ['q.sql unknown-column txet', 'q.sql unknown-column titel', 'q.sql column-count VALUES (1)']);
});

test('after a trap SQLite is started anew, and only the SQL that caused it is lost', async () => {
  const logged: string[] = [];
  const engine = await Engine.start((message) => logged.push(message));
  const view = (n: number) => ({
    name: `v${n}`,
    temporary: false,
    isView: true,
    indexesAndTriggers: [],
    sql: `CREATE VIEW v${n} AS SELECT ${n ? `a FROM v${n - 1}` : '1 AS a'}`,
  });
  // With little of the stack left, compiling overflows it inside the module.
  const nearStackEnd = <T>(work: () => T): T => {
    try {
      return nearStackEnd(work);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return work();
    }
  };
  const outcomes = await engine.surviving(() => {
    engine.queries().hold('v0', false, view(0));
    const deep = nearStackEnd(() => engine.queries().compile(`SELECT ${'abs('.repeat(150)}1${')'.repeat(150)}`));
    return [deep.failure?.message, engine.queries().compile('SELECT a FROM v0').failure];
  });
  assert.deepEqual(outcomes, ['SQLite fails on it', undefined]);
  assert.match(logged.join(), /^SQLite trapped/);
});
