import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Files, problems } from '../../support/project';

const STEPS = [
  'CREATE TABLE t (a, b);',
  'UPDATE t SET a = b; ALTER TABLE t RENAME a TO c;',
  'UPDATE t SET c = b; ALTER TABLE t DROP b;',
];
const QUERY = { 'q.sql': 'SELECT c, a, b FROM t' };
const STALE = ['q.sql unknown-column a', 'q.sql unknown-column b'];

const LAYOUTS: Record<string, string[]> = {
  numbered: ['db/2.sql', 'db/9_b.sql', 'db/10_a.sql'],
  timestamped: [
    'migrations/20240101120000_z.sql',
    'migrations/20240102090000_y.sql',
    'migrations/20250101000000_x.sql',
  ],
  Flyway: ['sql/V1__init.sql', 'sql/V1_1__rename.sql', 'sql/V1.10__drop.sql'],
  Prisma: [
    'prisma/migrations/1_a/migration.sql',
    'prisma/migrations/2_b/migration.sql',
    'prisma/migrations/10_c/migration.sql',
  ],
  Drizzle: ['drizzle/0000_zed.sql', 'drizzle/0001_why.sql', 'drizzle/0002_abe.sql'],
  Diesel: ['migrations/2024-01-01_a/up.sql', 'migrations/2024-02-01_b/up.sql', 'migrations/2024-11-01_c/up.sql'],
};

for (const [name, paths] of Object.entries(LAYOUTS)) {
  test(`${name} migrations run in natural order`, async () => {
    const files = Object.fromEntries(paths.map((path, index) => [path, STEPS[index]!]));
    assert.deepEqual(await problems({ ...files, ...QUERY }), STALE);
    assert.deepEqual(await problems({ ...files, ...QUERY, 'app.db': 'CREATE TABLE t (c)' }), STALE);
  });
}

test('what undoes a migration is checked after it, and changes nothing', async () => {
  const undo = 'UPDATE t SET c = a; ALTER TABLE t RENAME c TO a;';
  const first = { 'migrations/1.sql': STEPS[0]!, 'migrations/3.sql': STEPS[2]!, ...QUERY };
  const forms: Files[] = [
    { 'migrations/2_x.up.sql': STEPS[1]!, 'migrations/2_x.down.sql': undo },
    { 'migrations/V2__x.sql': STEPS[1]!, 'migrations/U2__x.sql': undo },
    { 'migrations/2.sql': `-- +goose Up\n${STEPS[1]}\n-- +goose Down\nBEGIN; ${undo} COMMIT;` },
    { 'migrations/2.sql': `-- Up\r\n${STEPS[1]}\r\n-- Down\r\n${undo}` },
  ];
  for (const form of forms) {
    assert.deepEqual(await problems({ ...first, ...form }), [`${Object.keys(form).at(-1)} unknown-column a`, ...STALE]);
  }
});

test('each migration meets the schema as it was then', async () => {
  const found = await problems({
    'app.db': 'CREATE TABLE t (a, b); CREATE TABLE later (a)',
    'migrations/1.sql':
      'CREATE TABLE t (a); CREATE VIEW v AS SELECT a FROM later; SELECT b FROM t; SELECT a FROM later;',
    'migrations/2.sql': 'ALTER TABLE t ADD b; ALTER TABLE t ADD a; CREATE TABLE later (a);',
  });
  assert.deepEqual(found, [
    'migrations/1.sql unknown-column b',
    'migrations/1.sql unknown-table later',
    'migrations/2.sql compile-error a',
  ]);
});

const REBUILD =
  'CREATE TABLE t_new (id, title); INSERT INTO t_new SELECT id, heading FROM t; DROP TABLE t; ALTER TABLE t_new RENAME TO t;';

test('a table is rebuilt', async () => {
  const query = { 'q.sql': 'SELECT title, heading FROM t; SELECT * FROM t_new' };
  const stale = ['q.sql unknown-column heading', 'q.sql unknown-table t_new'];
  assert.deepEqual(
    await problems({ 'migrations/1.sql': 'CREATE TABLE t (id, heading)', 'migrations/2.sql': REBUILD, ...query }),
    stale,
  );
  assert.deepEqual(await problems({ 'app.db': 'CREATE TABLE t (id, title)', 'change.sql': REBUILD, ...query }), stale);
});

test('migrations may build on another source that has had them already', async () => {
  const found = await problems({
    'schema.sql': 'CREATE TABLE t (id, title, added)',
    'migrations/1.sql':
      'UPDATE t SET heading = 1; ALTER TABLE t RENAME heading TO title; ALTER TABLE t ADD added; DROP TABLE old;',
    'migrations/2.sql': 'ALTER TABLE t DROP legacy; ALTER TABLE t ADD pending; UPDATE t SET tilte = 1;',
    'q.sql': 'SELECT pending, heading FROM t',
  });
  assert.deepEqual(found, ['migrations/2.sql unknown-column tilte', 'q.sql unknown-column heading']);
});

test('numbered scripts that each start afresh do not clash', async () => {
  const lesson = (column: string) => `CREATE TABLE t (${column}); SELECT ${column} FROM t;`;
  assert.deepEqual(await problems({ '01_intro.sql': lesson('a'), '02_more.sql': lesson('b') }), []);
});

test('a table that migrations only rename is known from the schema that creates it', async () => {
  const found = await problems({
    'rowcall.json': '{ "dialect": "postgresql" }',
    'schema.sql': 'CREATE TABLE item (id int)',
    'migrations/1.sql': 'ALTER TABLE record RENAME TO item;',
    'q.sql': 'SELECT nope FROM item',
  });
  assert.deepEqual(found, ['q.sql unknown-column nope']);
});

test('a name that ends in down or undo is a forward migration unless it has one to undo', async () => {
  for (const names of [
    ['0001_init', '0002_add_thumbs_down', '0003_support_undo'],
    ['V1__init', 'V2__add_can_undo', 'V3__rollback'],
    ['1_thumbs_up', '2_thumbs_down', '3_revert'],
    ['20240101_a', '20240101_b_count_down', '20240102_c-undo'],
  ]) {
    const files = Object.fromEntries(names.map((name, index) => [`migrations/${name}.sql`, STEPS[index]!]));
    assert.deepEqual(await problems({ ...files, ...QUERY }), STALE, names.join());
  }
  for (const [up, down] of [
    ['1_t', '1_t_down'],
    ['1_t_up', '1_t_down'],
    ['1_t', '1_rollback'],
    ['1_add_up', '1_drop_down'],
  ]) {
    const files = { [`migrations/${up}.sql`]: STEPS[0]!, [`migrations/${down}.sql`]: 'DROP TABLE t' };
    assert.deepEqual(await problems({ ...files, ...QUERY }), ['q.sql unknown-column c'], down);
  }
});

test('a Flyway baseline stands for the migrations up to its version', async () => {
  const later = {
    'sql/B2__base.sql': 'CREATE TABLE t (c, b); CREATE INDEX by_c ON t (c)',
    'sql/V3__drop.sql': STEPS[2]!,
    ...QUERY,
  };
  const earlier = { 'sql/V1__init.sql': STEPS[0]!, 'sql/V2__rename.sql': `${STEPS[1]} CREATE INDEX by_c ON t (c)` };
  assert.deepEqual(await problems(later), STALE);
  assert.deepEqual(await problems({ ...earlier, ...later }), STALE);
  assert.deepEqual(await problems({ ...earlier, ...later, 'sql/B1__base.sql': STEPS[0]! }), STALE);
});
