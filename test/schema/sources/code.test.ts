import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../support/project';

const routine = (name: string, ...statements: string[]) =>
  `def ${name}(db):\n${statements.map((sql) => `    db.execute(f"${sql}")\n`).join('')}`;
const python = (...routines: string[]) => `import sqlite3\n${routines.join('')}`;
const SETUP = {
  'setup_db.py': python(routine('setup', 'CREATE TABLE IF NOT EXISTS pet (id INTEGER PRIMARY KEY, name)')),
};

test('columns and indexes that other code adds count', async () => {
  const found = await problems({
    ...SETUP,
    'more.py': python(
      routine('extend', 'ALTER TABLE pet ADD age', 'ALTER TABLE pet ADD kind', 'CREATE UNIQUE INDEX one ON pet (name)'),
    ),
    'use.py': python(
      routine(
        'use',
        'SELECT age, kind, breed FROM pet',
        'INSERT INTO pet (name) VALUES (1) ON CONFLICT (name) DO NOTHING',
      ),
    ),
  });
  assert.deepEqual(found, ['use.py unknown-column breed']);
});

test('where columns are added by name at run time, a name that no string spells is reported', async () => {
  const adder =
    'def ensure(db, table, column):\n    db.execute(f"ALTER TABLE {table} ADD COLUMN {column} TEXT")\ndef main(db, t):\n    ensure(db, t, "names")\n';
  const found = await problems({
    ...SETUP,
    'more.py': python(adder),
    'use.py': python(routine('use', 'SELECT names, colour, nmae FROM pet')),
  });
  assert.deepEqual(found, ['use.py unknown-column colour', 'use.py unknown-column nmae']);
});

test('the tables of tests neither leak nor clash', async () => {
  const found = await problems({
    ...SETUP,
    'tests/conftest.py': python(routine('fixture', 'CREATE TABLE helper (a)')),
    'tests/test_pets.py': python(
      routine(
        'test_a',
        'CREATE TABLE pet (legs)',
        'CREATE TABLE scratch (a)',
        'SELECT legs FROM pet',
        'SELECT b FROM scratch',
      ),
      routine(
        'test_b',
        'CREATE TABLE scratch (b)',
        'SELECT b FROM scratch',
        'SELECT name FROM pet',
        'SELECT a, c FROM helper',
      ),
    ),
    'use.py': python(routine('use', 'SELECT legs FROM pet', 'SELECT a FROM scratch')),
  });
  assert.deepEqual(found, [
    'tests/test_pets.py unknown-column b',
    'tests/test_pets.py unknown-column c',
    'use.py unknown-column legs',
    'use.py unknown-table scratch',
  ]);
});

test("a function's own database in memory is nobody else's", async () => {
  const own =
    'def tally():\n    db = sqlite3.connect(":memory:")\n    db.execute("CREATE TABLE pet (n)")\n    db.execute("SELECT n, name FROM pet")\n';
  const found = await problems({ ...SETUP, 'use.py': python(own, routine('use', 'SELECT n, name FROM pet')) });
  assert.deepEqual(found, ['use.py unknown-column name', 'use.py unknown-column n']);
});

test('migration code may use what the schema once had', async () => {
  const found = await problems({
    ...SETUP,
    'old.py': python(
      routine('upgrade_to_2', 'INSERT INTO pet SELECT nickname FROM animal', 'UPDATE pet SET nickname = nmae'),
    ),
  });
  assert.deepEqual(found, ['old.py unknown-column nmae']);
});

test('where definitions disagree, a statement is wrong only if it is for all', async () => {
  const found = await problems({
    'a.db': 'CREATE TABLE t (a, x NOT NULL); CREATE TABLE u (c)',
    'b.db': 'CREATE TABLE t (b, x); CREATE TABLE u (d)',
    'q.sql': 'SELECT a, d FROM t, u; INSERT INTO t (b) VALUES (1); SELECT a, b FROM t',
  });
  assert.deepEqual(found, ['q.sql unknown-column b']);
});

test('a test that makes an old table may go on to run the migration that rebuilds it', async () => {
  const found = await problems({
    'old.py': python(
      routine(
        'update_from_1_to_2',
        'CREATE TABLE pet_new (id, name)',
        'INSERT INTO pet_new (name) SELECT nick FROM pet',
        'ALTER TABLE pet_new RENAME TO pet',
      ),
    ),
    'test_old.py': python(
      routine('test_it', 'CREATE TABLE pet (called)', 'SELECT called FROM pet', 'SELECT id, nope FROM pet'),
    ),
    ...SETUP,
  });
  assert.deepEqual(found, ['test_old.py unknown-column nope']);
});

test('a name that is defined as itself is no reason for a warning', async () => {
  assert.deepEqual(
    await problems({ 'compat.py': 'import sqlite3\nstr = str\ndef text(db, a):\n    db.execute(str(a, "utf8"))\n' }),
    [],
  );
});

test('within a function, an ALTER that surely runs holds from there on', async () => {
  const steps = [
    'CREATE TABLE t (a)',
    'ALTER TABLE t ADD b',
    'INSERT INTO t VALUES (1)',
    'INSERT INTO t VALUES (1, 2)',
    'ALTER TABLE t ADD c',
    'ALTER TABLE t RENAME a TO z',
    'SELECT a FROM t',
  ];
  assert.deepEqual(await problems({ 'a.py': python(routine('main', ...steps)) }), [
    'a.py column-count VALUES (1)',
    'a.py unknown-column a',
  ]);
  const maybe = python(
    routine('main', 'CREATE TABLE t (a)'),
    '    if wanted: db.execute("ALTER TABLE t ADD b")\n    db.execute("INSERT INTO t VALUES (1)")\n',
  );
  assert.deepEqual(await problems({ 'a.py': maybe }), []);
});

test("what a test does to the program's table stays in that test", async () => {
  const found = await problems({
    ...SETUP,
    'a.py': python(routine('extend', 'ALTER TABLE pet ADD first')),
    'test_a.py': python(
      routine(
        'test_a',
        'ALTER TABLE pet ADD spare',
        'CREATE UNIQUE INDEX one ON pet (name)',
        'SELECT first, spare, last FROM pet',
      ),
    ),
    'test_b.py': python(routine('test_b', 'ALTER TABLE pet ADD other', 'SELECT other, spare FROM pet')),
    'z.py': python(
      routine('more', 'ALTER TABLE pet ADD last'),
      routine('use', 'SELECT first, last, spare FROM pet', 'INSERT INTO pet (name) VALUES (1), (1)'),
    ),
  });
  assert.deepEqual(found, ['test_b.py unknown-column spare', 'z.py unknown-column spare']);
});

test('when all code opens one file, its tables are the known ones', async () => {
  const use = 'import sqlite3\nsqlite3.connect("app.db").execute("SELECT 1 FROM invoice")';
  assert.deepEqual(await problems({ 'schema.sql': 'CREATE TABLE t (a)', 'a.py': use }), ['a.py unknown-table invoice']);
  assert.deepEqual(
    await problems({
      'schema.sql': 'CREATE TABLE t (a)',
      'a.py': use,
      'b.py': 'import sqlite3\nsqlite3.connect("main.db")',
    }),
    [],
  );
});
