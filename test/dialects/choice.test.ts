import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Files, problems } from '../support/project';

const SHORT_ROW = 'CREATE TABLE a (id int, name text);\nINSERT INTO a VALUES (1);';
const COUNT = ['q.sql column-count VALUES (1)'];
const BOTH = {
  'requirements.txt': 'psycopg\naiosqlite',
  'sqlite/s.sql': 'CREATE TABLE pet (id int, name text, chip text);',
  'postgres/s.sql': 'CREATE TABLE pet (id int, name text, tags text[]);',
};
const run = (sql: string) => `def f(cur):\n    cur.execute("${sql}")`;

const CASES: readonly (readonly [title: string, Files, string[]])[] = [
  ['SQLite is the default', { 'q.sql': SHORT_ROW }, COUNT],
  ['a manifest names the system', { 'q.sql': SHORT_ROW, 'requirements.txt': 'psycopg' }, []],
  ['a path names the system', { 'postgres/q.sql': SHORT_ROW }, []],
  [
    'a topic in a name does not',
    { 'add-postgres-monitor.sql': SHORT_ROW },
    ['add-postgres-monitor.sql column-count VALUES (1)'],
  ],
  ['syntax names the system', { 'q.sql': `${SHORT_ROW} SELECT 1::text;` }, []],
  [
    'configuration wins',
    { 'q.sql': SHORT_ROW, 'requirements.txt': 'psycopg', 'rowcall.json': '{ "dialect": "mysql" }' },
    COUNT,
  ],
  ['with no sign of SQLite, syntax that it lacks is no error', { 'q.sql': 'TRUNCATE TABLE a;' }, []],
  [
    'beside a database file it is',
    { 'a.db': 'CREATE TABLE a (id);', 'q.sql': 'TRUNCATE TABLE a;' },
    ['q.sql foreign-syntax TRUNCATE TABLE'],
  ],
  [
    'schemas of two systems never mix',
    {
      'mysql/s.sql': 'CREATE TABLE a (x int); SELECT y FROM a;',
      'postgres/s.sql': 'CREATE TABLE a (y int); SELECT x FROM a;',
    },
    ['mysql/s.sql unknown-column y', 'postgres/s.sql unknown-column x'],
  ],
  [
    'code that picks its SQL by the system is not held to one',
    {
      'requirements.txt': 'psycopg2\naiosqlite',
      'sqlite/s.sql': 'CREATE TABLE b (id int);',
      'postgres/more.sql': 'ALTER TABLE b ADD age int;',
      'read.py': 'def read(cur):\n    cur.execute("SELECT age FROM b")',
      'setup.py': `def create(cur, engine):
    if engine == "postgres":
        cur.execute("CREATE INDEX i ON a USING gin(words)")
    elif engine == "sqlite":
        cur.execute("CREATE VIRTUAL TABLE a USING fts4(words)")
        cur.execute("INSERT OR IGNORE INTO a VALUES ('b')")`,
    },
    [],
  ],
  [
    'a comment in a manifest or a script is no evidence',
    { 'q.sql': `-- PostgreSQL database\n${SHORT_ROW}`, 'requirements.txt': 'flask  # psycopg later' },
    COUNT,
  ],
  [
    'a comment in code is no evidence',
    { ...BOTH, 'a.py': `# SQLite here, Postgres there\n${run('SELECT nmae FROM pet')}` },
    ['a.py unknown-column nmae'],
  ],
  [
    'SQL for several systems is wrong only if it is wrong on all',
    { ...BOTH, 'a.py': run('SELECT chip, tags, colour, now() FROM pet; SELECT 1 FROM pets') },
    ['a.py unknown-column colour', 'a.py unknown-table pets'],
  ],
  [
    'what SQLite cannot parse is checked on the other system',
    { ...BOTH, 'a.py': run('SELECT colour FROM pet WHERE id > ALL (SELECT id FROM pet)') },
    ['a.py unknown-column colour'],
  ],
  [
    'a guard picks the system',
    {
      ...BOTH,
      'a.py': `def f(cur, kind):
    if kind == "postgres":
        cur.execute("SELECT tags, chip FROM pet")
    else:
        cur.execute("SELECT chip, tags FROM pet")`,
    },
    ['a.py unknown-column chip', 'a.py unknown-column tags'],
  ],
  [
    'a guard holds in the functions that only it calls',
    {
      ...BOTH,
      'a.js': `function read(db) { return db.query("SELECT chip FROM pet"); }
        exports.f = (db, config) => { if (config.isPostgres) read(db); };`,
    },
    ['a.js unknown-column chip'],
  ],
  [
    "a test of SQLite's version is no guard",
    {
      's.sql': 'CREATE TABLE pet (id int);',
      'a.py': 'def f(cur, sqlite_version):\n    if sqlite_version == 3: return\n    cur.execute("SELECT x FROM pet")',
    },
    ['a.py unknown-column x'],
  ],
  [
    "a function's name alone is no evidence",
    { 's.sql': 'CREATE TABLE pet (id int);', 'a.py': 'def ask_oracle(cur):\n    cur.execute("SELECT x FROM pet")' },
    ['a.py unknown-column x'],
  ],
  [
    'a traced driver outranks syntax',
    { ...BOTH, 'a.py': 'import sqlite3\nsqlite3.connect("a").execute("SELECT id::text FROM pet")' },
    ['a.py foreign-syntax ::text'],
  ],
  [
    "syntax outranks the file's imports, and their placeholders with them",
    {
      ...BOTH,
      'a.py': 'import sqlite3\ndef f(cur):\n    cur.execute("SELECT tags::text FROM pet WHERE id = %s", [1])',
    },
    [],
  ],
  [
    "one foreign statement for the project's only driver is a slip",
    { 'a.db': 'CREATE TABLE pet (id);', 'a.py': run('SELECT id::text FROM pet') },
    ['a.py foreign-syntax ::text'],
  ],
  [
    'a file that is full of them is for that system',
    {
      'a.db': 'CREATE TABLE pet (id);',
      'a.py': `${run('SELECT id::text FROM pet')}\n    cur.execute("UPDATE pet SET seen = NOW()")`,
    },
    [],
  ],
  [
    'a driver that has none of the tables is passed over',
    { 'requirements.txt': 'pymysql', 'a.db': 'CREATE TABLE pet (id);', 'a.py': run('SELECT id FROM pet WHER id = 1') },
    ['a.py syntax-error WHER'],
  ],
  [
    'a system that the code switches to needs no schema of its own',
    {
      'a.db': 'CREATE TABLE pet (id);',
      'open.py': 'def f(cur, kind):\n    if kind == "mysql":\n        cur.execute("SELECT 1")',
      'a.py': run('SELECT id DIV 2 FROM pet; SELECT x FROM pet'),
    },
    ['a.py unknown-column x'],
  ],
  [
    'a plain script is for the system of those beside it',
    {
      'requirements.txt': 'psycopg\naiosqlite',
      'db/first.sql': 'CREATE TABLE b (id INTEGER PRIMARY KEY AUTOINCREMENT);',
      'db/q.sql': SHORT_ROW,
    },
    ['db/q.sql column-count VALUES (1)'],
  ],
  [
    "DDL in one system's syntax may be translated for the other",
    {
      'a.py': `${run('CREATE TABLE log (id INT AUTO_INCREMENT) ENGINE=InnoDB')}`,
      'requirements.txt': 'pymysql\naiosqlite',
      'sqlite/s.sql': 'CREATE TABLE pet (id int);',
      'b.py': run('SELECT 1 FROM pet JOIN log'),
    },
    [],
  ],
];

for (const [title, files, expected] of CASES) {
  test(title, async () => assert.deepEqual((await problems(files)).sort(), expected));
}

const method = (name: string, body: string, imports = '') =>
  `import java.sql.*; ${imports}\nclass ${name} { void run(Statement s, Connection c) throws Exception { ${body} } }`;
const THREE_SYSTEMS = {
  'Kind.java': `enum Kind { SQLITE, MYSQL, DUCKDB;
    boolean isDuckDB() { return this == DUCKDB; } boolean isMySQL() { return this == MYSQL; }
    String userColumn() { return isDuckDB() ? "\\"user\\"" : "user"; } }`,
  'Config.java': `class Config { static Kind kind = Kind.SQLITE; static String prefix;
    static void load(String[] a) { Config.kind = Kind.valueOf(a[0]); Config.prefix = a[1]; } }`,
  'Setup.java': method(
    'Setup',
    `if (Config.kind.isMySQL()) s.execute("CREATE TABLE " + Config.prefix + "visit (id INT AUTO_INCREMENT, user TEXT)");
    else { DriverManager.getConnection("jdbc:sqlite:a.db"); s.execute("CREATE TABLE " + Config.prefix + "visit (id INTEGER, user TEXT)"); }`,
  ),
  'Duck.java': method(
    'Duck',
    's.execute("CREATE TABLE " + Config.prefix + "visit (id INTEGER, user TEXT)");',
    'import org.duckdb.DuckDBConnection;',
  ),
};

test('a rename to a run-time name leaves the columns known on every system', async () => {
  const found = await problems({
    ...THREE_SYSTEMS,
    'Archive.java': method(
      'Archive',
      's.execute("ALTER TABLE " + Config.prefix + "visit RENAME TO " + Config.prefix + "old");',
    ),
    'Report.java': method('Report', 's.executeQuery("SELECT colour FROM " + Config.prefix + "visit");'),
  });
  assert.deepEqual(found, ['Report.java unknown-column colour']);
});

test('a method of a static field that is assigned gives its SQL for each system', async () => {
  const query =
    's.executeQuery("SELECT " + Config.kind.userColumn() + " FROM " + Config.prefix + "visit WHERE colour = 1");';
  assert.deepEqual(await problems({ ...THREE_SYSTEMS, 'Report.java': method('Report', query) }), [
    'Report.java unknown-column colour',
  ]);
});

test('a driver that is imported for one branch does not take the last one', async () => {
  const body = `if (Config.kind.isDuckDB()) s.execute("SELECT 2"); else if (Config.kind.isMySQL()) s.execute("SELECT 1");
    else s.executeQuery("SELECT colour FROM " + Config.prefix + "visit");`;
  const report = method('Report', body, 'import org.duckdb.DuckDBAppender;');
  assert.deepEqual(await problems({ ...THREE_SYSTEMS, 'Report.java': report }), ['Report.java unknown-column colour']);
});

test('a variant for a system that is not read does not excuse the others', async () => {
  const query = `if (s == null) return; s.executeQuery("SELECT " + (Config.kind.isDuckDB() ? "user" : Config.kind.isClickHouse() ? "id" : "1") + " FROM " + Config.prefix + "visit WHERE colour = 1");`;
  assert.deepEqual(await problems({ ...THREE_SYSTEMS, 'Report.java': method('Report', query) }), [
    'Report.java unknown-column colour',
  ]);
});

test('nor does one that has another fault', async () => {
  const query = `if (s == null) return; PreparedStatement p = s.getConnection().prepareStatement("SELECT " + (Config.kind.isDuckDB() ? "user" : "id") + " FROM " + Config.prefix + "visit WHERE colour = ?"); p.setInt(1, 1); p.setInt(2, 1); p.executeQuery();`;
  const found = await problems({ ...THREE_SYSTEMS, 'Report.java': method('Report', query) });
  assert.ok(found.includes('Report.java unknown-column colour'), found.join());
});
