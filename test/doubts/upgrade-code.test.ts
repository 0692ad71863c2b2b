import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Files } from '../support/project';
import { lines, outcomes, petShop } from './support';

const OLD = 'db.execute("SELECT nickname FROM pet")';
const SHOP = { 'shop.py': petShop() };

/** The line of the evidence, or undefined where the old name must be an error. */
const rows: Record<string, [Files, string | undefined]> = {
  'a word in a name is no evidence': [{ 'a.py': lines('def upgrade_plan(db):', `    ${OLD}`) }, undefined],
  'nor is a word in a path': [{ 'migration_stats/a.py': lines('def count(db):', `    ${OLD}`) }, undefined],
  "a document's version is not the schema's": [
    { 'a.py': lines('def show(db, doc):', '    if doc.version > 1:', `        ${OLD}`) },
    undefined,
  ],
  'a test of user_version': [
    {
      'a.py': lines(
        'def start(db):',
        '    v = db.execute("PRAGMA user_version").fetchone()[0]',
        '    if v < 2:',
        `        ${OLD}`,
      ),
    },
    'a.py:3',
  ],
  'a test for any change of the schema is none of its version': [
    { 'a.py': lines('def refresh(db, schema_version, seen):', '    if schema_version != seen:', `        ${OLD}`) },
    undefined,
  ],
  'the code after that test is live': [
    {
      'a.py': lines(
        'def start(db):',
        '    v = db.execute("PRAGMA user_version").fetchone()[0]',
        '    if v < 2: print("old")',
        `    ${OLD}`,
      ),
    },
    undefined,
  ],
  'a test of table_info, through a helper': [
    {
      'a.py': lines(
        'def has(db, table, column):',
        '    return column in [c[1] for c in db.execute(f"PRAGMA table_info({table})")]',
        'def start(db):',
        '    if not has(db, "pet", "name"):',
        `        ${OLD}`,
      ),
    },
    'a.py:4',
  ],
  'a function that only upgrade code in another file calls': [
    {
      'a.py': lines('def carry_over(db):', `    ${OLD}`),
      'b.py': lines(
        'import sqlite3',
        'from a import carry_over',
        'def start(db, schema_version):',
        '    if schema_version < 2:',
        '        carry_over(db)',
      ),
    },
    'b.py:5',
  ],
  'a function that live code calls too': [
    {
      'a.py': lines(
        'def carry_over(db):',
        `    ${OLD}`,
        'def start(db, schema_version):',
        '    if schema_version < 2: carry_over(db)',
      ),
      'b.py': lines('from a import carry_over', 'def page(db): carry_over(db)'),
    },
    undefined,
  ],
  'a function that rebuilds the table': [
    { 'a.py': lines('def tidy(db):', `    ${OLD}`, '    db.execute("DROP TABLE IF EXISTS pet")') },
    'a.py:3',
  ],
  'a reader of a legacy file': [
    { 'legacy_reader.py': lines('import sqlite3', 'def read(path):', '    db = sqlite3.connect(path)', `    ${OLD}`) },
    'legacy_reader.py:3',
  ],
  'a pair of up and down': [
    { 'a.js': lines(`export function up(db) { ${OLD}; }`, 'export function down(db) {}') },
    'a.js:1',
  ],
  onUpgrade: [
    {
      'Helper.java': lines(
        'import android.database.sqlite.*;',
        'abstract class Helper extends SQLiteOpenHelper {',
        '  public void onUpgrade(SQLiteDatabase db, int a, int b) { db.rawQuery("SELECT nickname FROM pet", null); }',
        '}',
      ),
    },
    'Helper.java:3',
  ],
};

for (const [name, [files, cause]] of Object.entries(rows)) {
  test(name, async () => {
    const found = (await outcomes({ ...SHOP, ...files })).filter((each) => !each.includes('run-time-sql'));
    assert.deepEqual(found, [cause ? `skipped older-schema (${cause})` : 'error nickname']);
  });
}

test('a slip of the fingers in upgrade code is a warning', async () => {
  const code = lines('def start(db, schema_version):', '    if schema_version < 2: db.execute("SELECT nmae FROM pet")');
  assert.deepEqual(await outcomes({ ...SHOP, 'a.py': code }), ['warning nmae']);
});

test("a caught error of the driver's is a doubt, and any other is none", async () => {
  const catching = (error: string) => ({ 'a.py': petShop('try:', `    ${OLD}`, `except ${error}:`, '    pass') });
  assert.deepEqual(await outcomes(catching('sqlite3.OperationalError')), ['warning nickname']);
  assert.deepEqual(await outcomes(catching('KeyError')), ['error nickname']);
});

test('a handler for any error is a doubt only if it ignores the error', async () => {
  const python = (handler: string) => ({
    'a.py': petShop('try:', `    ${OLD}`, 'except Exception as e:', `    ${handler}`),
  });
  assert.deepEqual(await outcomes(python('pass  # no such column yet')), ['warning nickname']);
  assert.deepEqual(await outcomes(python('log.error(e)')), ['error nickname']);
  const script = (handler: string) => ({
    ...SHOP,
    'a.js': `export function f(db) { try { ${OLD}; } catch { ${handler} } }`,
  });
  assert.deepEqual(await outcomes(script('')), ['warning nickname']);
  assert.deepEqual(await outcomes(script('alert();')), ['error nickname']);
  const write = 'export function f(db) { try { db.execute("UPDATE pet SET colour = 1"); } catch {} }';
  assert.deepEqual(await outcomes({ ...SHOP, 'a.js': write }), ['error colour']);
});

test('a test for a table says nothing certain about its columns', async () => {
  const code = petShop('if db.execute("SELECT 1 FROM sqlite_master WHERE name = \'pet\'").fetchone():', `    ${OLD}`);
  assert.deepEqual(await outcomes({ 'a.py': code }), ['warning nickname']);
});

test('a name that an upgrade fills needs an origin', async () => {
  const upgrade = (...sql: string[]) => ({
    ...SHOP,
    'a.py': lines(
      'def start(db, schema_version):',
      '    if schema_version < 2:',
      ...sql.map((each) => `        db.execute("${each}")`),
    ),
  });
  const fill = 'UPDATE pet SET colour = nickname';
  const findings = async (files: Files) => (await outcomes(files)).filter((each) => !each.startsWith('skipped'));
  assert.deepEqual(await findings(upgrade(fill)), ['warning colour']);
  assert.deepEqual(await findings(upgrade('INSERT INTO owner SELECT id FROM pet')), ['warning owner']);
  assert.deepEqual(await findings(upgrade(fill, 'UPDATE pet SET name = colour')), []);
  assert.deepEqual(await findings(upgrade(`CREATE TRIGGER t AFTER INSERT ON pet BEGIN ${fill}; END`)), [
    'warning colour',
  ]);
});

test('what follows the DROP of a table meets no older form of it', async () => {
  const code = lines('def reset(db):', '    db.execute("DROP TABLE IF EXISTS pet")', '    create(db)', `    ${OLD}`);
  assert.deepEqual(await outcomes({ ...SHOP, 'a.py': code }), ['error nickname']);
});

test('a copy that is made before the DROP keeps its old columns', async () => {
  const code = lines(
    'def rebuild(db):',
    '    db.execute("CREATE TEMP TABLE spare AS SELECT * FROM pet")',
    '    db.execute("DROP TABLE pet")',
    '    create(db)',
    '    db.execute("INSERT INTO pet (name) SELECT nickname FROM spare")',
  );
  const found = await outcomes({ ...SHOP, 'a.py': code });
  assert.deepEqual(
    found.filter((each) => !each.startsWith('skipped')),
    [],
  );
});

test('a handler that alters a table after a failed probe is an upgrade', async () => {
  const code = petShop(
    'try:',
    '    db.execute("SELECT name FROM pet")',
    'except sqlite3.OperationalError:',
    '    db.execute("ALTER TABLE pet ADD name TEXT")',
    '    db.execute("UPDATE pet SET name = nickname")',
  );
  const found = (await outcomes({ 'a.py': code })).filter((each) => !each.includes('applied-change'));
  assert.deepEqual(found, ['skipped older-schema (a.py:6)']);
});
