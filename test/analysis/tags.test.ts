import assert from 'node:assert/strict';
import { test } from 'node:test';
import { extract, python, testTexts, typescript } from '../support/extraction';
import { problems } from '../support/project';

const faults = async (...lines: string[]) =>
  (await problems({ 'schema.sql': 'CREATE TABLE pot (id, glaze);', 'a.ts': lines.join('\n') })).map((each) =>
    each.slice(5),
  );

test('a tag that only binds has no place for a name or a quoted value', async () => {
  const found = await faults(
    "import { Agent } from 'agents';",
    'class A extends Agent { f(table, word) {',
    '  this.sql`SELECT id FROM pot WHERE glaze = ${word}`;',
    '  this.sql`SELECT id FROM ${table}`;',
    "  this.sql`SELECT id FROM pot WHERE glaze LIKE '%${word}%'`;",
    '} }',
  );
  assert.deepEqual(found, ['placeholder-style table', 'placeholder-style word']);
});

test('with a tag that takes fragments, only a plain value is a fault', async () => {
  const found = await faults(
    "import { sql } from 'drizzle-orm';",
    'function f(name: string, table) {',
    '  db.run(sql`DELETE FROM ${table}`);',
    '  db.run(sql`DELETE FROM ${sql.raw(name)}`);',
    '  db.run(sql`DELETE FROM ${name}`);',
    '}',
  );
  assert.deepEqual(found, ['placeholder-style name']);
});

test('an unknown tag may paste', async () => {
  assert.deepEqual(await faults('const f = (name: string) => db.run(sql`DELETE FROM ${name}`);'), []);
});

test('Durable Objects, Tauri and Capacitor', async () => {
  const driverOf = async (code: string) =>
    (await extract({ 'a.ts': code })).snippets.map(({ call }) => call?.driver?.name);
  const object = `import { DurableObject } from 'cloudflare:workers';
    class A extends DurableObject { f() { this.ctx.storage.sql.exec('SELECT id FROM pot WHERE id = ?'); } }`;
  assert.deepEqual(await driverOf(object), ['Durable Objects']);
  assert.match((await faults(object)).join(), /^binding-count/);
  assert.deepEqual(
    await driverOf(
      "import Db from '@tauri-apps/plugin-sql'; (await Db.load('sqlite:a.db')).select<Pot[]>('select 1');",
    ),
    ['Tauri SQL'],
  );
  assert.deepEqual(
    await driverOf(
      "import { CapacitorSQLite as C } from '@capacitor-community/sqlite'; C.query({ statement: 'select 1' });",
    ),
    ['Capacitor SQLite'],
  );
});

testTexts({
  'a list that grows in one branch of a loop, without SQL': [
    typescript('const kept = [];', 'for (const id of ids) if (id) kept.push(id);', "db.exec('DELETE FROM pot');"),
    'DELETE FROM pot',
  ],
  'statements that a loop queues': [
    typescript(
      'const steps = [];',
      'for (const id of ids) if (id) steps.push([`DELETE FROM pot WHERE id = ${id}`]);',
      'later(steps);',
    ),
    'DELETE FROM pot WHERE id = §',
  ],
});

test('a string that reads like SQL and gives no snippet is listed', async () => {
  const files = python(
    'print("SELECT id FROM " + table + " WHERE id = 1")',
    'QUERY = "SELECT id FROM pot"',
    'print("Select one from the list.")',
  );
  const { unchecked } = await extract(files);
  assert.deepEqual(
    unchecked.map(({ start, end }) => files['a.py'].slice(start, end)),
    ['"SELECT id FROM " + table + " WHERE id = 1"'],
  );
});
