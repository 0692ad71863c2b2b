import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { check, findingsIn, folderWith, openWorkspace, problems, summarize, writeFiles } from '../../support/project';

const lines = (...all: string[]) => all.join('\n') + '\n';
const DB = lines(
  'import sqlite3',
  'db = sqlite3.connect("a.db")',
  'db.execute("CREATE TABLE pot (id INTEGER, glaze TEXT)")',
  'def find(table, where): return db.execute(f"SELECT id FROM {table} WHERE {where}")',
  'def add_column(table, column): db.execute(f"ALTER TABLE {table} ADD {column} TEXT")',
  'db.execute("SELECT height, weight FROM pot")',
);
const CALLER = 'from store import add_column\nadd_column("pot", "height")\nNAMES = ["weight"]';
const severities = async (files: Record<string, string>) =>
  (await check(files)).map(({ at, severity }) => `${at} ${severity}`);

test('callers without SQL of their own are read, through any number of files', async () => {
  const found = await problems({
    'a.py': 'from pots import pots_where\npots_where("colour = 1")',
    'pots.py': 'from store import find\ndef pots_where(test): return find("pot", test)',
    'store.py': DB.replace(/.*add_column.*\n.*height.*/, ''),
  });
  assert.deepEqual(found, ['a.py unknown-column colour']);
});

test('DDL is known when every call of its helper is', async () => {
  assert.deepEqual(await severities({ 'a.py': CALLER, 'store.py': DB }), ['weight error']);
  const passedOn = CALLER.replace('add_column("', 'def grow_by(t, c): add_column(t, c)\ngrow_by("');
  assert.deepEqual(await severities({ 'a.py': passedOn, 'store.py': DB }), ['weight error']);
  for (const unknown of ['add_column(input(), input())', 'run_later(add_column)'])
    assert.deepEqual(await severities({ 'a.py': `${CALLER}\n${unknown}`, 'store.py': DB }), []);
});

test('a new call that is not resolved brings the doubt back', async () => {
  const root = folderWith({ 'a.py': CALLER, 'b.py': '', 'store.py': DB });
  const workspace = await openWorkspace(root);
  assert.deepEqual(summarize(await findingsIn(workspace)), ['store.py unknown-column weight']);
  workspace.setDocument(join(root, 'b.py'), 'import store\nstore.add_column(input(), input())');
  assert.deepEqual(summarize(await findingsIn(workspace)), []);
});

test('a change to tsconfig.json is seen', async () => {
  const root = folderWith({
    'schema.sql': 'CREATE TABLE pot (id);',
    'data/names.ts': "export const POT = 'pot';",
    'a.ts': "import { POT } from 'names';\ndb.prepare(`SELECT glaze FROM ${POT}`);",
  });
  const workspace = await openWorkspace(root);
  assert.deepEqual(summarize(await findingsIn(workspace)), []);
  writeFiles(root, { 'tsconfig.json': '{"compilerOptions":{"baseUrl":"data"}}' });
  workspace.noteChange(join(root, 'tsconfig.json'), false);
  assert.deepEqual(summarize(await findingsIn(workspace)), ['a.ts unknown-column glaze']);
});

const shelf = (name: string, column: string, query: string) =>
  lines(
    `export class ${name} {`,
    '  constructor(private db: Database, private table: string) {',
    `    db.exec(\`CREATE TABLE \${table} (id INTEGER, ${column} TEXT)\`);`,
    '  }',
    `  list(other: string) { return this.db.prepare(\`${query}\`); }`,
    '}',
  );
const IMPORT = "import type { Database } from 'better-sqlite3';\n";

test('the field that names a table is one symbol in each class', async () => {
  const query = 'SELECT ${this.table}.id, glaze FROM ${this.table}';
  const found = await check({ 'a.ts': IMPORT + shelf('Pots', 'glaze', query) + shelf('Lids', 'knob', query) });
  assert.deepEqual(
    found.map(({ line, at }) => [line, at]),
    [[12, 'glaze']],
  );
  assert.deepEqual(await problems({ 'a.ts': IMPORT + shelf('Lids', 'knob', 'SELECT glaze FROM ${other}') }), []);
});

test('a prefix is one symbol, as a parameter and as a field', async () => {
  const found = await check({
    'make.py': lines(
      'import sqlite3',
      'def make(db, prefix):',
      '    db.execute("CREATE TABLE " + prefix + "block (id INTEGER, kind TEXT)")',
      '    db.execute("CREATE TABLE " + prefix + "sign (id INTEGER, line TEXT)")',
    ),
    'read.py': lines(
      'import sqlite3',
      'def read(db, config):',
      '    db.execute(f"SELECT kind FROM {config.table_prefix}block")',
      '    db.execute(f"SELECT line FROM {config.table_prefix}block")',
      '    db.execute(f"SELECT id FROM {config.prefix}blokc")',
      '    db.execute("SELECT id FROM co_sign")',
    ),
  });
  assert.deepEqual(
    found.map(({ line, code, fixes }) => [line, code, JSON.stringify(fixes.map(({ files }) => files)).includes('‹')]),
    [
      [4, 'unknown-column', false],
      [5, 'unknown-table', false],
    ],
  );
});

test('a prefix is one symbol in MySQL too', async () => {
  const code = lines(
    'import pymysql',
    'def run(prefix):',
    '    cur = pymysql.connect().cursor()',
    '    cur.execute("CREATE TABLE " + prefix + "block (id INT AUTO_INCREMENT PRIMARY KEY) ENGINE=InnoDB")',
    '    cur.execute("SELECT id, kind FROM " + prefix + "block")',
  );
  assert.deepEqual(await problems({ 'a.py': code }), ['a.py unknown-column kind']);
});

const JS_DB = lines(
  "const db = require('better-sqlite3')('a.db');",
  "db.exec('CREATE TABLE pot (id INTEGER, glaze TEXT)');",
  "db.prepare('SELECT height, weight FROM pot');",
  'function addColumn(table, column) { db.exec(`ALTER TABLE ${table} ADD ${column} TEXT`); }',
  "addColumn('pot', 'rim');",
  "const NAMES = ['weight'];",
);
const GROWER = lines(
  DB.replace(
    /def add_column.*/,
    'class Grower:\n    def __init__(self, table, column): db.execute(f"ALTER TABLE {table} ADD {column} TEXT")',
  ),
  'Grower("pot", "rim")',
  'NAMES = ["weight"]',
);
const OTHER_NAMES: Record<string, (column: string) => Record<string, string>> = {
  'an import with `as`': (column) => ({
    'store.py': `${DB}add_column("pot", "rim")\nNAMES = ["weight"]`,
    'a.py': `from store import add_column as grow\ngrow("pot", ${column})`,
  }),
  'a subclass without a constructor, in a third file': (column) => ({
    'store.py': GROWER,
    'kinds.py': 'from store import Grower\nclass Tall(Grower): pass\nclass Unused(Grower): pass',
    'a.py': `from kinds import Tall\nTall("pot", ${column})`,
  }),
  'a default export': (column) => ({
    'store.js': `${JS_DB}export default addColumn;`,
    'a.js': `import grow from './store.js';\ngrow('pot', ${column});`,
  }),
  'an export with `as`': (column) => ({
    'store.js': `${JS_DB}export { addColumn };`,
    'all.js': "export { addColumn as grow } from './store.js';",
    'a.js': `import { grow } from './all.js';\ngrow('pot', ${column});`,
  }),
  'a key of module.exports': (column) => ({
    'store.js': `${JS_DB}module.exports = { grow: addColumn };`,
    'a.js': `const { grow: widen } = require('./store');\nwiden('pot', ${column});`,
  }),
};

for (const [title, filesWith] of Object.entries(OTHER_NAMES)) {
  test(`a helper is followed through ${title}`, async () => {
    assert.deepEqual(await severities(filesWith('"height"')), ['weight error']);
    assert.deepEqual(await severities(filesWith('ask("height")')), []);
  });
}
