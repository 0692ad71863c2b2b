import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { type Files, folderWith, problems } from '../support/project';

const LAST = '\nSELECT nope FROM t;';

/** The messages under a small heap. The last statement of each input shows that the rest is still checked. */
function messages(files: Files, prepare?: (root: string) => void) {
  const root = folderWith({ 'a.db': 'CREATE TABLE t (id INTEGER PRIMARY KEY, a CHECK (a > 0))', ...files });
  prepare?.(root);
  const { stdout, stderr } = runCli(root, ['check', '--format', 'json'], { nodeFlags: ['--max-old-space-size=512'] });
  assert.equal(stderr, '');
  const found: string[] = JSON.parse(stdout).diagnostics.map(({ message }: { message: string }) => message);
  assert.match(found.at(-1)!, /has no column `nope`/);
  return found.slice(0, -1);
}

const repeat = (count: number, make: (n: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, n) => make(n)).join(separator);

test('100,000 nested brackets', () => {
  assert.match(
    messages({ 'q.sql': `SELECT ${'('.repeat(100_000)}1${')'.repeat(100_000)};${LAST}` }).join(),
    /^This statement is not checked: .* limit of 200\.$/,
  );
});

test('long chains of operators, unions and holes', () => {
  const sql = `SELECT ${repeat(50_000, () => '1', '+')}; SELECT ${'-+'.repeat(20_000)}1; ${repeat(5000, () => 'SELECT 1', ' UNION ')}; SELECT ${repeat(5000, () => '{{x}}', ' ')} FROM t;`;
  assert.ok(messages({ 'q.sql': sql + LAST }).every((message) => /limit|too large|too many|overflow/i.test(message)));
});

test('views and common table expressions that double', () => {
  const views = repeat(40, (n) => `CREATE VIEW v${n + 1} AS SELECT x.a FROM v${n} x, v${n} y;`);
  const common = repeat(40, (n) => `, c${n + 1} AS (SELECT a FROM c${n} UNION ALL SELECT a FROM c${n})`);
  const found = messages({
    'q.sql': `CREATE VIEW v0 AS SELECT a FROM t;${views} SELECT * FROM v40; WITH c0 AS (SELECT 1 a) ${common} SELECT * FROM c40;${LAST}`,
  });
  assert.ok(
    found.length > 0 && found.every((message) => /limit|at most 64 tables|too many FROM|too many CTEs/.test(message)),
    found.join('\n'),
  );
});

test('views whose expressions double', () => {
  const views = repeat(40, (n) => `CREATE VIEW v${n + 1} AS SELECT a + a AS a FROM v${n};`);
  assert.match(
    messages({ 'q.sql': `CREATE VIEW v0 AS SELECT a FROM t;${views} SELECT * FROM v40;${LAST}` }).join(),
    /^This statement is not checked: .*limit/,
  );
});

test('huge blobs, and values that would take for ever', () => {
  const sql = `INSERT INTO t (a) VALUES (x'${'00'.repeat(3_000_000)}'); INSERT INTO t (a) VALUES (zeroblob(1e12));
    CREATE TABLE u (a CHECK (length(randomblob(a)) < 0 OR zeroblob(a) || 1)); INSERT INTO u (a) VALUES (900000000);`;
  assert.match(messages({ 'q.sql': sql + LAST }).join(), /^This statement is not checked: .* 4,000,000 characters\.$/);
});

test('a 200 MB dump', () => {
  const found = messages({ 'dump.sql': '', 'q.sql': LAST }, (root) =>
    truncateSync(join(root, 'dump.sql'), 200_000_000),
  );
  assert.deepEqual(found, ['This file is not checked: at 200 MB it is over the limit of 64 MB for its kind of file.']);
});

test('a fault in each of 50,000 rows is a handful of findings', () => {
  const statements = messages({ 'q.sql': repeat(50_000, (n) => `INSERT INTO t VALUES (${n + 1});`) + LAST });
  assert.equal(statements.length, 5);
  assert.match(statements[4]!, /49,995 more times\.$/);
  const rows = messages({ 'q.sql': `INSERT INTO t VALUES ${repeat(50_000, (n) => `(${n}, -1)`, ',')};${LAST}` });
  assert.equal(rows.length, 5);
  assert.match(rows[4]!, /49,995 more rows\.$/);
});

test('one INSERT of 600,000 rows is checked to its last row', () => {
  const short = repeat(600_000, () => '(1)', ',');
  assert.deepEqual(messages({ 'q.sql': `INSERT INTO t (a) VALUES ${short},(-7);${LAST}` }), [
    '`-7` fails `CHECK (a > 0)` of `t`.',
  ]);
  const long = repeat(600_000, (n) => `(${n}, 'row ${n}')`, ',\n');
  const found = messages({ 'q.sql': `INSERT INTO t (id, b) VALUES ${long} RETURNING id;${LAST}` });
  assert.equal(found.length, 1);
  assert.match(found[0]!, /no column `b`/);
});

test('a fault in a batch of rows is marked where it is', async () => {
  const rows = repeat(5000, () => `('${'x'.repeat(1000)}')`, ',');
  const sql = `CREATE TABLE t (a NOT NULL); INSERT INTO t (a) VALUES ${rows}, (NULL), ('y') RETURNING`;
  assert.deepEqual(await problems({ 'q.sql': `${sql} a` }), ['q.sql constraint-violation NULL']);
  assert.deepEqual(await problems({ 'q.sql': `${sql} nope` }), ['q.sql unknown-column nope']);
});

test('a list of a million values is past a limit', () => {
  const sql = `SELECT a FROM t WHERE a IN (${repeat(1_000_000, () => '1', ',')});`;
  assert.match(messages({ 'q.sql': sql + LAST }).join(), /^This statement is not checked: .* 800,000 tokens\.$/);
});

test('20,000 comment lines reach no limit and hide nothing', async () => {
  const comments = (opener: string) => repeat(20_000, (n) => `${opener} line ${n}`);
  const found = await problems({
    'a.db': 'CREATE TABLE t (a)',
    'a.py': `def f(db):\n    x = 1\n${comments('    #')}\n    # rowcall-ignore\n    db.execute("SELECT b FROM t")\n    db.execute("SELECT c FROM t")`,
    'b.sql': `${comments('--')}\nSELECT d FROM t`,
    'c.sql': `${comments('--')}\nCREATE TABLE m (id INT AUTO_INCREMENT) ENGINE=InnoDB`,
  });
  assert.deepEqual(found, ['a.py unknown-column c', 'b.sql unknown-column d']);
});

test('a clock that races ahead changes no finding', async (t) => {
  const files = {
    'a.db': 'CREATE TABLE t (a CHECK (a > 0))',
    'a.py': `${repeat(500, (n) => `x${n} = ${n}`)}\ndb.execute("SELECT b FROM t")`,
    'q.sql': `SELECT ${repeat(1900, () => 'a + a + a', ',')}, c FROM t`,
  };
  let now = 0;
  for (const clock of [Date, performance]) t.mock.method(clock, 'now', () => (now += 60_000));
  assert.deepEqual(await problems(files), ['a.py unknown-column b', 'q.sql unknown-column c']);
});
