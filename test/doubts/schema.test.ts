import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, type Files } from '../support/project';
import { lines, outcomes, petShop } from './support';

const ANY_TABLE = ['def add(name):', '    db.execute(f"CREATE TABLE [{name}] (a)")'];
const ANY_COLUMN = ['def add(name):', '    db.execute(f"ALTER TABLE pet ADD {name}")'];

const rows: Record<string, [Files, ...string[]]> = {
  'a schema that is known in full gives errors': [
    {
      'a.py': petShop(
        'db.execute("SELECT colour FROM pet")',
        'db.execute("SELECT id FROM owner")',
        'colour = owner = 1',
      ),
    },
    'error colour',
    'error owner',
  ],
  'a pattern accounts for the names that fit it, and only for those': [
    {
      'a.py': petShop(
        'def add(year):',
        '    db.execute(f"CREATE TABLE sale_{year} (a)")',
        'db.execute("SELECT a FROM sale_2024")',
        'db.execute("SELECT a FROM owner")',
      ),
    },
    'error owner',
    'skipped run-time-table (a.py:5)',
  ],
  'under doubt, a name without an origin is a warning': [
    { 'a.py': petShop(...ANY_TABLE, 'db.execute("SELECT a FROM owner")', '# owner') },
    'warning owner',
  ],
  'a string is an origin': [
    { 'a.py': petShop(...ANY_TABLE, 'db.execute("SELECT a FROM owner")'), 'kinds.py': 'KINDS = ["owner"]' },
    'skipped run-time-table (a.py:5)',
  ],
  'a field in another casing is an origin': [
    {
      'a.py': petShop(...ANY_COLUMN, 'db.execute("SELECT born_at FROM pet")'),
      'pet.ts': 'interface Pet { bornAt: string }',
    },
    'skipped run-time-column (a.py:5)',
  ],
  "a data file's header is an origin": [
    { 'a.py': petShop(...ANY_COLUMN, 'db.execute("SELECT colour FROM pet")'), 'pets.csv': 'name,colour\n' },
    'skipped run-time-column (a.py:5)',
  ],
  'a column of another table is no origin, and other tables are not in doubt': [
    {
      'a.py': petShop(
        ...ANY_COLUMN,
        'db.execute("CREATE TABLE vet (town)")',
        'db.execute("SELECT town FROM pet")',
        'db.execute("SELECT fee FROM vet")',
      ),
    },
    'warning town',
    'error fee',
  ],
  'ATTACH doubts its own connection alone': [
    {
      'a.py': petShop(
        'db.execute("SELECT 1 FROM owner")',
        'other = sqlite3.connect(":memory:")',
        'other.execute("ATTACH ? AS guest", ["x"])',
        'other.execute("SELECT a FROM guest.visit")',
      ),
    },
    'error owner',
    'skipped attached-database (a.py:6)',
  ],
  'DDL in a language that is not read accounts for its own tables': [
    {
      'a.py': petShop('db.execute("SELECT a FROM owner")', 'db.execute("SELECT a FROM vet")'),
      'setup.go': 'package main\nconst ddl = `CREATE TABLE owner (a)`',
    },
    'warning vet',
    'skipped unread-schema (setup.go:2)',
  ],
  'an import of an ORM without a reader is no evidence, and its model is': [
    {
      'a.py': petShop('db.execute("SELECT a FROM owners")'),
      'models.py': lines('from tortoise.models import Model', 'class Owner(Model): pass'),
      'other/pyproject.toml': '',
    },
    'skipped unread-schema (models.py:2)',
  ],
  'an import alone': [{ 'a.py': petShop('import tortoise', 'db.execute("SELECT a FROM owners")') }, 'error owners'],
  'a function that opens the same file as one that uses known tables': [
    {
      'a.py': lines(
        'import os, sqlite3',
        'def path(): return os.environ["PETS"]',
        'def start(): sqlite3.connect(path()).execute("CREATE TABLE pet (id)")',
      ),
      'b.py': lines(
        'import sqlite3',
        'from a import path',
        'def own(): sqlite3.connect(path()).execute("DELETE FROM owner")',
        'def theirs(file): sqlite3.connect(file).execute("DELETE FROM visits")',
      ),
    },
    'error owner',
    'skipped unknown-database (b.py:4)',
  ],
  'a hole inside a common table expression defines no other': [
    { 'a.py': petShop('def f(query): db.execute(f"WITH some AS ({query}) SELECT 1 FROM some, pet, owner")') },
    'error owner',
  ],
  'a doubt inside a trigger is listed': [
    {
      'a.py': petShop(
        'def add(year): db.execute(f"CREATE TABLE sale_{year} (a)")',
        'db.execute("CREATE TRIGGER sold AFTER DELETE ON pet BEGIN INSERT INTO sale_2020 VALUES (1); END")',
      ),
    },
    'skipped run-time-table (a.py:4)',
  ],
  'a column that a hole could join or define needs an origin': [
    {
      'a.py': petShop(
        'db.execute("CREATE TABLE owner (town TEXT)")',
        'def joined(rest): db.execute(f"SELECT town, colour FROM pet {rest}")',
        'def aliased(all): db.execute(f"SELECT {all} FROM pet WHERE weight > 1 ORDER BY total")',
      ),
    },
    'warning colour',
    'warning weight',
    'skipped run-time-sql (a.py:5)',
    'skipped run-time-sql (a.py:6)',
  ],
  'a constant is no origin of its own names': [
    {
      'a.py': petShop(...ANY_COLUMN, 'from b import AGE', 'db.execute(AGE)'),
      'b.py': lines(`AGE = "SELECT strftime('%s', born) FROM pet"`),
    },
    'warning born',
  ],
  "sqlite-vec's tables have known columns, whatever the size of their vectors": [
    {
      'a.py': petShop(
        'def add(n): db.execute(f"CREATE VIRTUAL TABLE scent USING vec0(v float[{n}], id text primary key, +note text)")',
        'db.execute("SELECT id, note, distance, colour FROM scent WHERE v MATCH 1 AND k = 3")',
      ),
    },
    'error colour',
  ],
  "the template of a library's `format` is checked": [
    {
      'a.py': petShop(),
      'b.js': lines(
        "const format = require('some-formatter');",
        "exports.more = (rows) => format('INSERT INTO pet (weight) VALUES %L', rows);",
      ),
    },
    'error weight',
  ],
  'an open definition beside a full one is only a doubt': [
    {
      'a.py': petShop('db.execute("SELECT colour, age FROM pet")', 'db.execute("INSERT INTO pet VALUES (1, 2, 3)")'),
      'b.py': lines('FIELDS = {"age": 1}', 'def make(db, columns): db.execute(f"CREATE TABLE pet (id, {columns})")'),
    },
    'warning colour',
    'skipped unknown-columns (b.py:2)',
    'skipped unknown-columns (b.py:2)',
  ],
  "an importer whose tables are in a test's sample": [
    {
      'a.py': petShop(),
      'importer.py': lines(
        'def read(theirs):',
        '    theirs.execute("SELECT breed FROM pet")',
        '    theirs.execute("SELECT at FROM walk")',
        '    theirs.execute("SELECT at FROM meal")',
      ),
      'tests/sample.db': 'CREATE TABLE pet (breed); CREATE TABLE walk (at); CREATE TABLE meal (at)',
    },
    'skipped unknown-database (importer.py:2)',
    'skipped unknown-database (importer.py:3)',
    'skipped unknown-database (importer.py:4)',
  ],
  "a table that is named at run time, with most of a known table's columns": [
    {
      'a.py': petShop(
        'def ours(table): db.execute(f"SELECT id, name, colour FROM {table}")',
        'def theirs(table): db.execute(f"SELECT id, breed, weight FROM {table}")',
      ),
    },
    'warning colour',
    'skipped run-time-sql (a.py:4)',
    'skipped run-time-sql (a.py:5)',
  ],
  "a variant that can't be parsed excuses no name in the others": [
    {
      'a.py': petShop(
        'def page(test, limit, skip):',
        '    if not test: return',
        '    q = f"SELECT colour FROM pet WHERE ({test}) ORDER BY id"',
        '    if limit: q += " LIMIT 5"',
        '    if skip: q += " OFFSET 5"',
        '    db.execute(q)',
      ),
    },
    'error colour',
    'skipped run-time-sql (a.py:6)',
  ],
  'a test of a function that catches the error': [
    {
      'a.py': petShop('def ask(sql):', '    try: return db.execute(sql)', '    except Exception as e: return str(e)'),
      'tests/test_a.py': lines('from a import ask', 'def test_nonsense(): assert ask("UPDATE 1")'),
    },
    'skipped expected-failure (tests/test_a.py:2)',
  ],
  'a file that uses mostly unknown columns of a known table': [
    {
      'a.py': petShop(),
      'tool.py': lines(
        'import sqlite3',
        'def show(path): sqlite3.connect(path).execute("SELECT id, breed, chip, vet, diet FROM pet")',
        'breed = chip = vet = 1',
      ),
    },
    'warning diet',
    'skipped unknown-database (tool.py:2)',
  ],
  'a name near one of ours, on a connection that uses no known table': [
    { 'a.py': petShop('def theirs(path): sqlite3.connect(path).execute("SELECT id FROM pett")') },
    'warning pett',
  ],
  'a file whose only table is unknown, on an object that other files use for known ones': [
    {
      's.sql': 'CREATE TABLE pet (id);',
      'a.js': 'export const pets = (env) => env.DB.prepare("SELECT id FROM pet");',
      'b.js': 'export const owners = (env) => env.DB.prepare("SELECT id FROM owner"); const owner = 1;',
      'c.js': 'export const visits = (env) => env.OTHER.prepare("SELECT id FROM visit"); const visit = 1;',
    },
    'error owner',
    'skipped unknown-database (c.js:1)',
  ],
  "the same through a parameter's method": [
    {
      's.sql': 'CREATE TABLE pet (id);',
      'a.py': 'def pets(app): app.get_database().execute("SELECT id FROM pet")',
      'b.py': 'def owners(app, owner): app.get_database().execute("SELECT id FROM owner")',
    },
    'error owner',
  ],
  "the same through another class's field": [
    {
      'store.ts': lines(
        'export class Store { db: Database; constructor(db: Database) { this.db = db; }',
        '  start() { this.db.exec("CREATE TABLE pet (id)"); } }',
      ),
      'b.ts': lines(
        "import { Store } from './store';",
        'export const owners = (store: Store) => store.db.prepare("SELECT id FROM owner"); const owner = 1;',
      ),
    },
    'error owner',
  ],
  "an optional filter for one branch's table, among many branches": [
    {
      'a.py': petShop(
        'db.execute("CREATE TABLE owner (id, town)")',
        'def find(pets, a, b, c, d, e):',
        '    q = "SELECT id FROM " + ("pet" if pets else "owner") + " WHERE 1"',
        ...['a', 'b', 'c'].map((test) => `    if ${test}: q += " AND id > 0"`),
        '    if d: q += " AND town = 1"',
        '    if e: q += " AND colour = 1"',
        '    db.execute(q)',
      ),
    },
    'error colour',
    'skipped exclusive-branches (a.py:12)',
  ],
  "a join on an open table's known column": [
    {
      'a.py': petShop(
        'def make(columns): db.execute(f"CREATE TABLE tag (pet, {columns})")',
        'db.execute("SELECT p.name FROM pet p JOIN tag t ON t.pet = p.id")',
      ),
    },
    'skipped unknown-columns (a.py:4)',
  ],
  "another program's database": [
    {
      'a.py': petShop(
        'theirs = sqlite3.connect("profile/places.sqlite")',
        'theirs.execute("SELECT url FROM visits")',
        'theirs.execute("SELECT url FROM pet")',
      ),
    },
    'skipped unknown-database (a.py:4)',
    'skipped unknown-database (a.py:4)',
  ],
  'a column that only a stale database has': [
    {
      'pets.db': 'CREATE TABLE pet (id INTEGER PRIMARY KEY, name TEXT, colour TEXT)',
      'a.py': petShop('db.execute("SELECT colour FROM pet")', 'db.execute("SELECT name FROM pet")'),
    },
    'skipped stale-source (pets.db:1)',
  ],
  'a data frame makes its own table alone': [
    {
      'a.py': petShop(
        'frame.to_sql("sale", db)',
        'db.execute("SELECT a FROM sale")',
        'db.execute("SELECT a FROM vet")',
      ),
    },
    'warning vet',
    'skipped unread-schema (a.py:4)',
  ],
  "a trigger may use any definition's columns": [
    {
      'pets.db': 'CREATE TABLE pet (id, a, b)',
      's.sql': lines(
        'CREATE TABLE IF NOT EXISTS pet (id, c);',
        'ALTER TABLE pet ADD d;',
        'CREATE TRIGGER t AFTER INSERT ON pet BEGIN SELECT new.c; END;',
      ),
    },
    'warning c' /* schema-drift */,
  ],
  'a column that none of very many definitions has': [
    {
      ...Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`s${n}.sql`, `CREATE TABLE pet (id, c${n})`])),
      'q.sql': 'SELECT c29 FROM pet;\nSELECT colour FROM pet;',
    },
    'error colour',
  ],
  'a DO block that adds a column to tables which it computes': [
    {
      'rowcall.json': '{ "dialect": "postgresql" }',
      'a.sql': 'CREATE TABLE pet (id serial);',
      'b.sql':
        "DO $$ DECLARE t text; BEGIN FOR t IN SELECT tablename FROM pg_tables LOOP EXECUTE format('ALTER TABLE %I ADD COLUMN seen date', t); END LOOP; END $$;",
      'q.sql': 'SELECT seen, colour FROM pet;',
    },
    'error colour',
    'skipped other-system (b.sql:1)',
  ],
  'a database of which most tables in use are unknown': [
    {
      'a.py': petShop(
        'db.execute("SELECT a FROM rain")',
        'db.execute("SELECT b FROM rain")',
        'db.execute("SELECT a FROM river")',
      ),
    },
    'warning river',
    'skipped unknown-database (a.py:2)',
    'skipped unknown-database (a.py:2)',
  ],
  "an importer of another app's table of the same name": [
    {
      'a.py': petShop(),
      'b.py': lines(
        'def load(db):',
        '    db.execute("SELECT a FROM visits")',
        '    db.execute("SELECT a FROM vets")',
        '    db.execute("SELECT breed FROM pet")',
      ),
    },
    'warning visits',
    'warning vets',
    'warning breed',
  ],
  'a migration uses a column that a tool of another project adds': [
    {
      'app/package.json': '{}',
      'app/sql/001.sql': 'CREATE TABLE pet (id);',
      'app/sql/002.sql': 'CREATE INDEX i ON pet (rank);',
      'tool/package.json': '{}',
      'tool/fix.js': 'db.exec("ALTER TABLE pet ADD COLUMN rank INT")',
    },
    'skipped older-schema (tool/fix.js:1)',
    'skipped other-project (app/sql/001.sql:1)',
  ],
  'no schema': [{ 'q.sql': 'SELECT a FROM t' }, 'skipped no-schema (q.sql:1)'],
  'a hole is the cause of its own doubt': [
    { 'a.py': petShop('def find(table):', '    db.execute("SELECT id FROM " +', '        table)') },
    'skipped run-time-sql (a.py:6)',
  ],
  'a fault in one branch is a fault': [
    {
      'a.py': petShop(
        'db.execute("CREATE TABLE vet (id)")',
        'def find(mine):',
        '    db.execute("SELECT name FROM " + ("pet" if mine else "vet"))',
      ),
    },
    'error name',
  ],
  'a fault that needs two conditions to meet is only listed': [
    {
      'a.py': petShop(
        'db.execute("CREATE TABLE vet (town)")',
        'def find(joins, filters):',
        '    sql = "SELECT id FROM pet"',
        '    if joins: sql += " JOIN vet"',
        '    if filters: sql += " WHERE town = 1"',
        '    db.execute(sql)',
      ),
    },
    'skipped exclusive-branches (a.py:9)',
  ],
  'a filter that a shared builder may add, and that suits another table, is only listed': [
    {
      'a.py': petShop(
        'db.execute("CREATE TABLE vet (id)")',
        'def where(wanted):',
        '    return "name = \'Rex\'" if wanted.get("name") else "1"',
        'def pets(wanted):',
        '    db.execute("SELECT id FROM pet WHERE " + where(wanted))',
        'def vets(wanted):',
        '    del wanted["name"]',
        '    db.execute("SELECT id FROM vet WHERE " + where(wanted))',
      ),
    },
    'skipped exclusive-branches (a.py:11)',
  ],
};

for (const [name, [files, ...expected]] of Object.entries(rows))
  test(name, async () => assert.deepEqual(await outcomes(files), expected));

test('a warning under doubt names the doubt', async () => {
  const [finding] = await check({ 'a.py': petShop(...ANY_TABLE, 'db.execute("SELECT a FROM owner")') });
  assert.match(finding!.message, /Nothing else in the workspace has this name, but a table is created under a name/);
});

test('harmless double quotes are shown once, and the one that hides SQL stands apart', async () => {
  const queries = ['a', 'b', 'c', 'Rex AND NOT Tom', 'd'].map((text) => `SELECT id FROM pet WHERE name = "${text}";`);
  const found = await check({ 'pets.db': 'CREATE TABLE pet (id, name)', 'q.sql': lines(...queries) });
  assert.deepEqual(
    found.map(({ at }) => at),
    ['"a"', '"Rex AND NOT Tom"'],
  );
  assert.match(found[0]!.message, /3 more times/);
  assert.match(found[1]!.message, /Is a quote misplaced/);
});

test('a stale database gives one schema-drift for a table', async () => {
  const found = await check({
    'pets.db': 'CREATE TABLE pet (id)',
    's.sql': 'CREATE TABLE IF NOT EXISTS pet (id, name, born)',
  });
  assert.deepEqual(
    found.map(({ code }) => code),
    ['schema-drift'],
  );
  assert.match(found[0]!.message, /no columns `name` or `born`/);
});

test('a column that no definition of a view can have is an error, however many there are', async () => {
  const forms = ['a', 'b', 'c', 'd', 'e', 'f'].map((each): [string, string] => [
    `${each}.sql`,
    `CREATE TABLE pet (id, ${each}); CREATE VIEW shown AS SELECT id, ${each} FROM pet;`,
  ]);
  const found = await outcomes({ ...Object.fromEntries(forms), 'q.sql': 'SELECT colour FROM shown;' });
  assert.deepEqual(found, ['error colour']);
});
