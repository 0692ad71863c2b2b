import assert from 'node:assert/strict';
import { test } from 'node:test';
import { python, testTexts, typescript } from '../support/extraction';
import { check, problems } from '../support/project';

const CONNECT = 'db = sqlite3.connect("a.db")';
const SCHEMA = { 'schema.sql': 'CREATE TABLE pot (id INTEGER, glaze TEXT); CREATE TABLE lid (id INTEGER);' };
const FIND = 'def find(table, where): return db.execute(f"SELECT id FROM {table} WHERE {where}")';

testTexts({
  'fragments, through two functions': [
    python(CONNECT, 'def pots(where): return find("pot", where)', FIND, 'pots("glaze = 1")'),
    'SELECT id FROM § WHERE §',
    'SELECT id FROM pot WHERE §',
    'SELECT id FROM pot WHERE glaze = 1',
  ],
  'a call that adds nothing gives no statement': [
    python(CONNECT, FIND, 'find(input(), input())'),
    'SELECT id FROM § WHERE §',
  ],
  'the keys of a record': [
    typescript(
      'function insert(table: string, row: object) {',
      '  const keys = Object.keys(row);',
      "  db.prepare(`INSERT INTO ${table} (${keys.join(', ')}) VALUES (${keys.map(() => '?').join()})`);",
      '}',
      "insert('pot', { id, glaze: 'ash' });",
    ),
    'INSERT INTO § (§) VALUES (§)',
    'INSERT INTO pot (id, glaze) VALUES (?,?)',
  ],
  'further arguments': [
    python(
      CONNECT,
      'def make(*specs):',
      '    for spec in specs: db.execute("create table " + spec)',
      'make("pot (id)", "lid (id)")',
    ),
    'create table §',
    'create table pot (id)',
    'create table lid (id)',
  ],
  'a constructor, through a subclass and a method': [
    typescript(
      'class Repo {',
      '  constructor(readonly table: string) { this.clear(); }',
      '  clear() { db.exec(`DELETE FROM ${this.table}`); }',
      '}',
      "class Pots extends Repo { constructor() { super('pot'); } }",
      "new Repo('lid');",
    ),
    'DELETE FROM §',
    'DELETE FROM pot',
    'DELETE FROM lid',
  ],
  'lines for a method of an object without a type': [
    python(
      'class Store:',
      '    def execute(self, sql): sqlite3.connect("a.db").execute(" ".join(sql))',
      'def clear(db): db.execute(["DELETE FROM", "pot"])',
    ),
    '§',
    'DELETE FROM pot',
  ],
  'a helper that calls itself': [
    python(CONNECT, 'def clear(table):', '    db.execute("DELETE FROM " + table)', '    clear(table)', 'clear("pot")'),
    'DELETE FROM §',
    'DELETE FROM pot',
  ],
});

test('a finding and its fix are in the text of the caller', async () => {
  const files = python(CONNECT, FIND, 'find("pot", "glaz = 1")', 'find("pto", "id = 1")');
  const found = await check({ ...SCHEMA, ...files });
  assert.deepEqual(
    found.map(({ line, at }) => [line, at]),
    [
      [4, 'glaz'],
      [5, 'pto'],
    ],
  );
  assert.equal(found[0].fixes[0].files['a.py'], files['a.py'].replace('glaz =', 'glaze ='));
});

test("the helper's text is not changed for one of its callers", async () => {
  const helper = 'def glazes(table): db.execute(f"SELECT glaze FROM {table}")';
  const schema = 'CREATE TABLE pot (glaze); CREATE TABLE lid (glazes);';
  const found = await check({ 'schema.sql': schema, ...python(CONNECT, helper, 'glazes("pot")', 'glazes("lid")') });
  assert.deepEqual(
    found.map(({ code, at, fixes }) => [code, at, fixes]),
    [['unknown-column', 'glazes("lid")', []]],
  );
});

test('a pasted value in a helper is reported once', async () => {
  const helper = `def named(table, glaze): db.execute(f"SELECT id FROM {table} WHERE glaze = '{glaze}'")`;
  const files = python(CONNECT, helper, 'named("pot", input())', 'named("pot", "ash")');
  assert.equal((await problems({ ...SCHEMA, ...files })).length, 1);
});
