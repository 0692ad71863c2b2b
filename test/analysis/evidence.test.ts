import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { codeTypeOf, LANGUAGES } from '../../server/src/languages/index';
import { Sources, extract, type Files, java, python, testTexts, typescript } from '../support/extraction';

const { extractor } = new Sources({});
const mayConcernSql = (text: string) => LANGUAGES.some((language) => extractor.mayConcernSql(language, text));

const evidenceIn = async (files: Files): Promise<string[]> =>
  (await extract(files)).snippets.map(({ evidence, call }) => `${evidence} ${call?.driver?.name ?? ''}`.trim());

describe('what is not SQL', () => {
  testTexts({
    'documentation, logs and errors': [
      python(
        'def f():',
        '    """SELECT a FROM t WHERE b = 1"""',
        '    log.info("SELECT a FROM t WHERE b = %s", 1)',
        '    raise ValueError(f"DELETE FROM {t} WHERE x")',
      ),
    ],
    'a command for something else that is called a connection': [
      python('def stop(connection): connection.execute("taskkill /F /IM player.exe")'),
    ],
    sentences: [
      python(
        'A = "Select a file from disk"',
        'B = "Delete from favourites"',
        'C = "select the rows from a table."',
        'D = "Update failed, set a name"',
        'E = "Select one, from the list"',
        'F = "Drop table"',
      ),
    ],
    'titles, attributes and other methods named exec': [
      {
        'a.tsx': [
          "import cp from 'node:child_process';",
          "it('SELECT a FROM t WHERE b = 1', () => {});",
          'const p = <p title="SELECT a FROM t WHERE b = 1" />;',
          "cp.exec('update'); /x/.exec('select'); cache.get('delete'); job.run('create'); bot.execute('Select all');",
        ].join('\n'),
      },
    ],
    'other query languages': [
      java(
        'em.createQuery("SELECT a FROM Person WHERE b = 1");',
        'String q = "SELECT p FROM Person p WHERE p.age > 1";',
        'session.run("MATCH (n) WHERE n.a = 1 RETURN n");',
        'String o = "SELECT Id FROM Thing__c";',
      ),
    ],
    'other tags': [typescript('gql`query { a }`;', 'html`SELECT a FROM t WHERE b = 1`;')],
    annotations: [{ 'A.java': '@Dao interface A { @Query("SELECT * FROM t WHERE a IN (:a)") int f(int[] a); }' }],
    'a value given to a prepared statement': [
      { 'a.js': "const db = new (require('sqlite3').Database)('a');\nconst s = db.prepare('SELECT ?');\ns.run('x');" },
      'SELECT ?',
    ],
    "a fragment for SQLAlchemy's text": [python('from sqlalchemy import text', 'q.filter(text("a > 1"))')],
  });
});

describe('strings that reach no driver', () => {
  testTexts({
    'only the longest expression counts': [
      python('BASE = "SELECT u.a FROM t"', 'ALL = BASE + " JOIN u"'),
      'SELECT u.a FROM t JOIN u',
    ],
    'a sent string is not found twice': [
      python('Q = "SELECT a FROM t"', 'def f(db): db.execute(Q + " LIMIT 1")'),
      'SELECT a FROM t LIMIT 1',
    ],
    'a test for null leaves it whole': [python('Q = "SELECT a FROM t"', 'if Q is None: pass'), 'SELECT a FROM t'],
    'template fields are holes': [
      python('A = "SELECT a FROM {table} WHERE b = %s AND c IN :ids"'),
      'SELECT a FROM § WHERE b = § AND c IN §',
    ],
    'an open end is a hole': [
      typescript("export const A = 'SELECT a FROM t WHERE ', B = 'INSERT INTO t (a) ';"),
      'SELECT a FROM t WHERE §',
      'INSERT INTO t (a) §',
    ],
    'pieces of a joined list are not statements': [
      python('P = ["SELECT u.a FROM t"]', 'P.append("JOIN u")', 'Q = " ".join(P)'),
      'SELECT u.a FROM t JOIN u',
    ],
    'a last branch keeps its condition': [
      python(
        'def f(a):',
        '    q = "SELECT b FROM t"',
        '    if a: q += " JOIN u"',
        '    if a: q += " WHERE u.c"',
        '    return q',
      ),
      'SELECT b FROM t JOIN u WHERE u.c',
    ],
  });

  test('markers and tags', async () => {
    const files = typescript(
      'const a = /* sql */ `a = 1`;',
      'const b = `--sql\nb = 1`;',
      'const c = sql<Row>`c = ${1}`;',
      "const d = 'SELECT a FROM t';",
    );
    assert.deepEqual(await evidenceIn(files), ['marked', 'marked', 'marked', 'looks-like-sql']);
  });

  test('a tag binds plain values, and may expand anything else', async () => {
    const { snippets } = await extract(
      typescript('function f(a: string, b) { sql`SELECT ${a}, ${1}, ${b}, ${sql.raw(a)}, ${[1]}`; }'),
    );
    assert.deepEqual(
      snippets[0].pieces.flatMap(({ hole }) => hole ?? []),
      ['value', 'value', 'unknown', 'unknown', 'unknown'],
    );
  });
});

describe('drivers', () => {
  const rows: Readonly<Record<string, readonly [string, string]>> = {
    aiosqlite: [
      'a.py',
      'import aiosqlite\nasync def f():\n  async with aiosqlite.connect("a") as c: await c.execute_fetchall("SELECT 1")',
    ],
    apsw: ['a.py', 'from apsw import Connection\nConnection("a").cursor().execute("SELECT 1")'],
    pandas: ['a.py', 'import pandas as pd\npd.read_sql(sql="SELECT 1", con=c)'],
    SQLAlchemy: ['a.py', 'import sqlalchemy as sa\nconn.execute(sa.text("SELECT 1"))'],
    Django: ['a.py', 'from django.db import connection\nwith connection.cursor() as c: c.execute("SELECT 1")'],
    'mysql.connector': ['a.py', 'import mysql.connector\nmysql.connector.connect().cursor().execute("SELECT 1")'],
    asyncpg: ['a.py', 'import asyncpg\nasync def f(c: asyncpg.Connection): await c.fetch("SELECT 1")'],
    'node:sqlite': ['a.mjs', "import { DatabaseSync } from 'node:sqlite';\nnew DatabaseSync('a').exec('SELECT 1');"],
    'bun:sqlite': [
      'a.ts',
      "import { Database } from 'bun:sqlite';\nclass A { constructor(private d: Database) {} f() { this.d.query('SELECT 1'); } }",
    ],
    sqlite3: ['a.js', "const s = require('sqlite3').verbose();\nnew s.Database('a').all('SELECT 1');"],
    sqlite: [
      'a.ts',
      "import s from 'sqlite3'; import { open } from 'sqlite';\n(await open({ driver: s.Database })).get('SELECT 1');",
    ],
    libSQL: [
      'a.ts',
      "import { createClient } from '@libsql/client';\ncreateClient({ url }).execute({ sql: 'SELECT 1', args: [] });",
    ],
    'sql.js': ['a.js', "const S = await initSqlJs();\nnew S.Database().run('SELECT 1');"],
    mssql: ['a.js', "const sql = require('mssql');\nnew sql.Request().query('SELECT 1');"],
    JdbcTemplate: [
      'A.java',
      'import org.springframework.jdbc.core.JdbcTemplate;\nclass A { JdbcTemplate j; void f() { j.update("SELECT 1"); } }',
    ],
    Android: ['A.java', 'class A { void f() { helper.getWritableDatabase().execSQL("SELECT 1"); } }'],
  };
  for (const [driver, [name, text]] of Object.entries(rows)) {
    test(driver, async () => {
      assert.deepEqual(await evidenceIn({ [name]: text }), [`driver-call ${driver}`]);
      assert.ok(extractor.mayConcernSql(codeTypeOf(name)!.language, text.replace('SELECT 1', '')));
    });
  }

  test('an object that may come from either of two drivers has neither', async () => {
    const files = python(
      'import psycopg',
      'c = sqlite3.connect("a") if local else psycopg.connect()',
      'c.execute("SELECT 1")',
    );
    assert.deepEqual(await evidenceIn(files), ['driver-call']);
  });

  testTexts({
    'a list parameter is a hole': [
      python('from sqlalchemy import text', 'text("SELECT a FROM t WHERE b IN :ids AND c = :c")'),
      'SELECT a FROM t WHERE b IN § AND c = :c',
    ],
    "so are mysql2's names and objects": [
      { 'a.js': "require('mysql2').createPool({}).query('UPDATE ?? SET ? WHERE a = ?');" },
      'UPDATE § SET § WHERE a = ?',
    ],
    "and Django's percent signs": [
      { 'a.py': 'from django.db import connection as c\nc.cursor().execute("SELECT %s %% 2", [1])' },
      'SELECT § § 2',
    ],
    'half-typed SQL is found': [python('sqlite3.connect("a").execute("sel")'), 'sel'],
  });
});

describe('wrappers', () => {
  const WRAPPER =
    'import sqlite3\nclass Db:\n  def __init__(self): self.c = sqlite3.connect("a")\n  def run(self, q):\n    self.c.execute("BEGIN")\n    for _ in range(3): self.c.execute(q.replace("%s", "?"))\n  def one(self, q): return self.run(q + " LIMIT 1")';
  testTexts({
    'the caller gets what the driver gets, and nothing else': [
      { 'w.py': WRAPPER, 'a.py': 'from w import Db\nDb().one(q="select %s")' },
      'select ? LIMIT 1',
    ],
    'the wrapper has no snippet for its parameter': [python('def run(db, q):', '    while True: db.execute(q)')],
    'a method of an exported object': [
      {
        'w.js':
          "const d = require('better-sqlite3')('a');\nexport default { rows: (q, ...a) => d.prepare(q).all(...a) };",
        'a.js': "import w from './w';\nw.rows('select a');",
      },
      'select a',
    ],
  });
});

test('languages go by extension, in any case', () => {
  assert.deepEqual(
    ['A.PY', 'a.cjs', 'a.d.mts', 'a.tsx', 'A.java', 'a.sql', 'py'].map((name) => codeTypeOf(name)?.editorIds[0]),
    ['python', 'javascript', 'typescript', 'typescriptreact', 'java', undefined, undefined],
  );
});

test('a sign of SQL in a comment is none', () => {
  const passes = (name: string, text: string) => extractor.mayConcernSql(codeTypeOf(name)!.language, text);
  assert.ok(!passes('a.py', '# SELECT the rows from SQLite\nrun()'));
  assert.ok(!passes('a.ts', '/**\n * Kept in SQLite.\n */\nrun();\n// db.exec(text)\n/* Postgres */\n'));
  assert.ok(passes('a.ts', '/**\n * Kept in SQLite.\n */\n#db.exec(text);\n/* End. */'));
});

test('the filter passes signs of SQL, and not ordinary code', () => {
  const signs = [
    'q = "select a\\n from t"',
    "'update t set a = 1'",
    'conn.create_function("f", 1, f)',
    'from peewee import Model',
    'getContentResolver().query(u)',
    'import androidx.room.Entity;',
    '/* sql */\n`selcet 1`',
    '/* all */ db.exec(text)',
  ];
  assert.deepEqual(
    signs.filter((text) => !mayConcernSql(text)),
    [],
  );
  const ordinary = [
    "import { a } from 'b';\nlist.update(x); map.get('a'); map.delete(b);",
    'def select(items):\n    return items.values()',
    'class A { void run() { create(table); } }',
    'tasks.executeTool(name);',
  ];
  assert.deepEqual(ordinary.filter(mayConcernSql), []);
});
