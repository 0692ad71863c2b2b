import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { check } from '../../support/project';
import { better, bun, cs50, d1, drizzle, importing, jdbc, libsql, nodeSqlite, python, SONGS, turso } from './programs';

type Program = ReturnType<typeof python>;

const findingsIn = async ({ file, code }: Program) =>
  (await check({ ...SONGS, [file]: code })).filter(({ severity }) => severity === 'error' || severity === 'warning');
const titleOf = ({ code }: Program) => code.replace(/\s+/g, ' ').slice(-130);

/** Each program, and the codes of its errors and warnings. */
function table(title: string, rows: readonly (readonly [Program, ...string[]])[]) {
  describe(title, () => {
    for (const [program, ...codes] of rows) {
      test(titleOf(program), async () => {
        const found = await findingsIn(program);
        assert.deepEqual(
          found.map(({ code }) => code),
          codes,
          found.map(({ message }) => message).join('\n'),
        );
      });
    }
  });
}

const ONE = 'SELECT id FROM song WHERE title = ?';
const TWO = `${ONE} AND year = ?`;
const NAMED = 'SELECT id FROM song WHERE title = :title';
const QUOTED = 'SELECT id FROM song WHERE title = "Help"';
const script = (code: string): Program => ({ file: 'q.sql', code });

const FRAGMENTS = [
  'CURRENT_TIMESTAMP',
  'count(*)',
  ', ',
  '1',
  '',
  '(unixepoch())',
  'lower(${song.title}) = ${x}',
  '${song.year} + 1',
  'excluded.title',
  'deleted is distinct from ${x}',
  ' where ',
  '(case',
  'end',
  'end)',
  'values(title)',
  "replace(${song.title}, 'a', 'b')",
  'select *',
  'select title',
  'select id from song where',
  'insert into song (title)',
  "select 1 from json_each('[]') where value = song.id",
];

table('tagged templates', [
  ...FRAGMENTS.map((text) => [drizzle(`export const f = (x) => use(sql\`${text}\`);`)] as const),
  [drizzle('const n = sql<number>`count(*)`.as("n"), m = Prisma.sql`AND year > ${1}`;')],
  [drizzle('export const q = sql`select titel from song`;'), 'unknown-column'],
  [drizzle('export const q = sql`select id,, title from song`;'), 'syntax-error'],
  [drizzle('export const q = sql`SELEC id FROM song`;'), 'syntax-error'],
  [drizzle('db.run(sql`select id from song where`);'), 'syntax-error'],
  [drizzle('sql`count(*)`.execute(db);'), 'syntax-error'],
  [drizzle('await sql`select title`;'), 'unknown-column'],
  [drizzle('await db.sql`SELECT * FROM {${name}} WHERE id = ${1}`;')],
  [drizzle('await db.sql`SELECT titel FROM song ORDER BY {${name}}`;'), 'unknown-column'],
]);

const LIBSQL_ONLY = [
  'CREATE TABLE tag (name TEXT) RANDOM ROWID',
  'CREATE TABLE tag (name TEXT) STRICT, RANDOM ROWID',
  'CREATE TABLE tag (name TEXT) RANDOM ROWID, STRICT',
  'ALTER TABLE `song` ALTER COLUMN "title" TO "title" text NOT NULL',
  'CREATE INDEX near ON song (libsql_vector_idx(title))',
  'SELECT vector_distance_cos(title, vector32(?)) FROM song',
  'SELECT song.title FROM vector_top_k(?, ?, 3) AS v JOIN song ON song.id = v.id',
];

table('what drivers add to SQLite', [
  ...LIBSQL_ONLY.flatMap((sql) => [
    [turso(`await db.execute('${sql}', values);`)] as const,
    [script(`${sql};`)] as const,
  ]),
  [turso(`await db.execute('CREATE TABLE tag (name, name) RANDOM ROWID');`), 'compile-error'],
  [turso(`await db.execute('SELECT vector_extrct(title) FROM song');`), 'unknown-function'],
  [better(`db.exec('${LIBSQL_ONLY[0]}');`), 'syntax-error'],
  [better(`db.exec('SELECT vector32(title) FROM song');`), 'unknown-function'],
  [
    jdbc(
      'c.createStatement().executeUpdate("backup to " + s); c.createStatement().execute("RESTORE main FROM \'a b.db\'");',
    ),
  ],
  [jdbc('c.createStatement().executeUpdate("backup copy.db");'), 'syntax-error'],
  [python('db.execute("backup to copy.db")'), 'syntax-error'],
]);

for (const [options, severity] of [
  ['{ enableDoubleQuotedStringLiterals: true }', 'warning'],
  ['{ ...settings }', 'warning'],
  ['{ enableDoubleQuotedStringLiterals: false }', 'error'],
  ['{ readOnly: true }', 'error'],
]) {
  test(`node:sqlite with ${options}: a double-quoted string is of severity ${severity}`, async () => {
    const found = await findingsIn(nodeSqlite(`new DatabaseSync('app.db', ${options}).prepare('${QUOTED}');`));
    assert.deepEqual(
      found.map((each) => each.severity),
      [severity],
    );
  });
}

test('libSQL refuses a double-quoted string', async () => {
  assert.equal((await findingsIn(turso(`db.execute('${QUOTED}');`)))[0]?.severity, 'error');
});

const strict = (call: string) => bun(`new Database('app.db', { strict: true }).query('${NAMED}').${call};`);

table('what JavaScript drivers refuse', [
  [bun(`db.query('${TWO}').all('a');`), 'binding-count'],
  [bun(`db.run('${ONE}', ['a', 1]);`), 'binding-count'],
  [bun(`db.query('${TWO}').all(); db.query('${TWO}').all(['a', 1]); db.query('SELECT 1').all(1);`)],
  [bun(`db.query('${NAMED}').all({ titel: 1 }); db.query('${TWO}').all(values);`)],
  [strict('all({ titel: 1 })'), 'binding-name'],
  [strict('all({ title: 1, spare: 2 })')],
  [nodeSqlite(`db.prepare('${NAMED}').all({ titel: 1 });`), 'binding-name'],
  [nodeSqlite(`db.prepare('${NAMED}').all({ title: 1, year: 2 });`), 'binding-name'],
  [nodeSqlite(`db.prepare('${NAMED}').all('a');`), 'binding-name'],
  [nodeSqlite(`db.prepare('${NAMED} AND year = ?').all({ ':title': 1 }, 2); db.prepare('${ONE}1').all('a');`)],
  [nodeSqlite(`const s = db.prepare('${NAMED}'); s.setAllowUnknownNamedParameters(true); s.all({ year: 2 });`)],
  [nodeSqlite(`db.prepare('${NAMED}', { allowUnknownNamedParameters: true }).all({ year: 2 });`)],
  [nodeSqlite(`db.prepare('${TWO}').all(['a', 1]);`), 'binding-count'],
  [nodeSqlite(`db.prepare('${TWO}').all(...['a', 1]); db.prepare('SELECT 1').all([]);`)],
  [
    nodeSqlite(
      `db.prepare('${ONE}').all(Buffer.from([1, 2])); db.prepare('${ONE}').all(Uint8Array.from([1, 2])); db.prepare('${ONE}').all(new Uint8Array([1]));`,
    ),
  ],
  [turso(`db.execute('DELETE FROM song; SELECT 1');`), 'multiple-statements'],
  [nodeSqlite(`const all = (q, p) => db.prepare(q).all(p); all('${ONE}', ['a']);`), 'binding-count'],
  [
    nodeSqlite(
      `const all = (q, p) => Array.isArray(p) ? db.prepare(q).all(...p) : db.prepare(q).all(p); all('${ONE}', ['a']);`,
    ),
  ],
  [
    nodeSqlite(
      `function all(q, p) { if (!Array.isArray(p)) return db.prepare(q).all(p); return db.prepare(q).all(...p); } all('${ONE}', ['a']);`,
    ),
  ],
  [
    nodeSqlite(
      `function all(q, p) { if (Array.isArray(p)) return db.prepare(q).all(...p); return db.prepare(q).all(p); } all('${ONE}', ['a']);`,
    ),
  ],
  [
    nodeSqlite(
      `function f(t) { let q = 'SELECT id FROM song'; const p = {}; if (t) { q = '${NAMED}'; p.title = t; } db.prepare(q).all(p); }`,
    ),
  ],
  [
    nodeSqlite(
      `function f(t) { const s = db.prepare(t ? '${NAMED}' : 'SELECT id FROM song'); return t ? s.all({ title: t }) : s.all(); }`,
    ),
  ],
  [turso(`db.executeMultiple('DELETE FROM song; SELECT 1');`)],
  [libsql(`db.prepare('DELETE FROM song; SELECT 1').run();`), 'multiple-statements'],
  [d1('await db.exec(`CREATE TABLE tag (\n  name TEXT\n)`);'), 'multiple-statements'],
  [d1('await env.DB.exec(`DELETE FROM song\nWHERE id = 1`);'), 'multiple-statements'],
  [d1('await db.exec(`\n  DELETE FROM song;\n\n  SELECT 1\n  SELECT 2\n`); db.prepare(`SELECT 1\nFROM song`);')],
]);

const cursor = (module: string, call: string, options = '') =>
  importing(module)(`${module}.connect(${options}).cursor().execute(${call})`);
const DOLLAR = '"SELECT id FROM doc WHERE id = $1"';

table('what Python drivers refuse', [
  [python(`db.execute("${NAMED}", ("a",))`), 'binding-name'],
  [python(`db.execute("${ONE}1", ("a",)); db.execute("${NAMED}", values)`)],
  [cs50(`db.execute("${TWO}", title)`), 'binding-count'],
  [cs50(`db.execute("${ONE}", "a", 1)`), 'binding-count'],
  [cs50(`db.execute("${NAMED}", titel="a")`), 'binding-name'],
  [cs50('db.execute("DELETE FROM song; SELECT 1")'), 'multiple-statements'],
  [cs50(`db.execute("${TWO}", *row); db.execute("${NAMED}", title="a"); db.execute("${NAMED}", **row)`)],
  [cs50('db.execute("SELECT id FROM song WHERE id IN (?) AND year = ?", [1, 2], 3)')],
  [cs50('db.execute("SELECT * FROM ? WHERE id = %s", t, 1); db.execute("UPDATE song SET ? = ?, ? = 1", a, 1, b)')],
  [
    cs50(
      'db.execute("INSERT INTO song (title, year) VALUES (?)", row); db.execute("INSERT INTO song (?, year) VALUES (?, ?)", a, 1, 2)',
    ),
  ],
  [cs50('db.execute("INSERT INTO song (title, year) VALUES (?, ?)", "a", 1, 2)'), 'binding-count'],
  [cursor('mariadb', '"SELECT a FROM doc WHERE a = ? AND b = ?", (1,)'), 'binding-count'],
  [cursor('mariadb', '"SELECT a FROM doc WHERE a = %s AND b = %s", (1,)'), 'binding-count'],
  [cursor('mariadb', `"SELECT a FROM doc WHERE a = %s AND b LIKE '%s%'", (1,)`)],
  [cursor('mariadb', '"SELECT a FROM doc WHERE a = %(a)s", {"a": 1}')],
  [cursor('pymssql', '"SELECT a FROM doc WHERE a = %s AND b = %s", (1,)'), 'binding-count'],
  [cursor('pymssql', '"SELECT a FROM doc WHERE a = %(a)s", {"b": 1}'), 'binding-name'],
  [cursor('pymssql', `"SELECT a FROM doc WHERE a = %s AND b = %d AND c LIKE '%t%'", (1, 2)`)],
  [cursor('pymssql', '"SELECT a FROM doc WHERE a = %s", "abc"')],
  [cursor('oracledb', '"SELECT a FROM doc WHERE a = :1 FETCH FIRST 1 ROWS ONLY", [1]')],
  [cursor('psycopg', `${DOLLAR}, (1,)`, 'url, cursor_factory=psycopg.RawCursor')],
  [cursor('psycopg', `${DOLLAR}, (1, 2)`, 'url, cursor_factory=psycopg.RawCursor'), 'binding-count'],
  [cursor('psycopg', `${DOLLAR}, (1,)`, 'url'), 'placeholder-style'],
  [importing('psycopg')(`psycopg.AsyncRawCursor(psycopg.connect(url)).execute(${DOLLAR}, (1,))`)],
  [importing('psycopg')(`def f(conn): conn.execute(${DOLLAR}, (1,))`)],
  [importing('psycopg2')(`def f(cur): cur.execute(${DOLLAR}, (1,))`), 'placeholder-style'],
  [
    importing('mysql.connector')(
      'mysql.connector.connect(user="a").cursor(prepared=True).execute("SELECT a FROM doc WHERE a = ?", (1,))',
    ),
  ],
]);

describe('fixes', () => {
  const guessed = (call: string) => importing('sqlite3')(`def f(conn): conn.execute(${call})`);
  const PERCENT = `"${ONE.replace('?', '%s')}", ("a",)`;
  const rows: readonly (readonly [Program, part: string, safe: boolean])[] = [
    [python(`db.execute(${PERCENT})`), 'title = ?', true],
    [guessed(PERCENT), 'title = ?', false],
    [python(`sqlite3.connect("app.db", factory=Translating).execute(${PERCENT})`), 'title = ?', false],
    [cursor('psycopg', `${DOLLAR}, (1,)`, 'url'), 'id = %s', false],
    [python(`db.execute("${ONE}", ("Help"))`), '("Help",)', true],
    [guessed(`"${ONE}", ("Help")`), '("Help",)', false],
    [python('db.execute("SELECT id FROM song" + "WHERE id = 1")'), 'song " +', true],
    [python('db.execute("SELECT title" + "key" + " FROM song")'), 'title " +', false],
    [nodeSqlite(`db.prepare('${TWO}').all(['a', 1]);`), "all(...['a', 1])", false],
    [d1('await db.exec(`DELETE FROM song\n  WHERE id = 1`);'), 'song WHERE', false],
    [turso(`db.execute('DELETE FROM song; SELECT 1');`), 'db.executeMultiple(', false],
  ];
  for (const [program, part, safe] of rows) {
    test(`${safe ? 'safe' : 'unsafe'}: ${titleOf(program)}`, async () => {
      const [fix] = (await findingsIn(program))[0]!.fixes;
      assert.notEqual(fix!.files[program.file], program.code);
      assert.ok(fix!.files[program.file]!.includes(part));
      assert.equal(fix!.safe, safe);
    });
  }
});

table("libSQL's DDL reaches the schema", [
  [script('CREATE TABLE t (a, b NOT NULL); ALTER TABLE t ALTER COLUMN b TO b TEXT; INSERT INTO t (a) VALUES (1);')],
  [
    script('CREATE TABLE t (a, b); ALTER TABLE t ALTER COLUMN b TO b NOT NULL; INSERT INTO t (a) VALUES (1);'),
    'missing-required-column',
  ],
  [script('CREATE TABLE t (alpha) RANDOM ROWID; SELECT nope FROM t;'), 'unknown-column'],
]);
