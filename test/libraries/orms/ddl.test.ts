import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as ddl from '../../../server/src/libraries/orms/ddl';
import { definitionOf } from '../../../server/src/schema/sources/definitions';
import { schemaOfSnippet } from '../../../server/src/schema/sources/source-schema';
import { HOLE } from '../../../server/src/sql/tokens';
import { sharedEngine } from '../../support/project';

const at = (start) => ({ file: 'models.py', start, end: start + 1 });
const name = (text, start = 0) => ({ text, place: at(start) });
const kiln = name('kiln', 5);
const KILN = ddl.createTable({
  name: kiln,
  columns: [
    { name: name('id'), type: 'INTEGER', primaryKey: true, autoincrement: true },
    { name: name('key', 7), type: 'TEXT', unique: true, defaultValue: HOLE },
    { name: name('heat'), type: 'REAL', notNull: true, defaultValue: '0' },
  ],
  keys: [{ kind: 'unique', columns: ['key', 'heat'], name: 'both' }],
});

async function tableAfter(statements, dialect = 'sqlite') {
  const snippet = ddl.modelSnippet(at(0), statements);
  return schemaOfSnippet(await sharedEngine(), { kind: 'model', path: 'models.py' }, snippet, dialect).tables[0];
}

test('names lead back to the model', async () => {
  const table = await tableAfter([KILN, ddl.addColumn(kiln, { name: name('door', 9), type: '' })]);
  assert.equal(table.open, false);
  assert.deepEqual(
    [undefined, 'key', 'door'].map((column) => definitionOf(table, column, []).start),
    [5, 7, 9],
  );
});

test("changes that SQLite's ALTER TABLE refuses are made all the same", async () => {
  const { structure, open } = await tableAfter([
    KILN,
    ddl.createIndex(name('by_key'), kiln, ['key']),
    ddl.dropColumn(kiln, name('key')),
    ddl.addColumn(kiln, { name: name('code'), type: 'TEXT', unique: true, notNull: true }),
    ...ddl.alterColumn(kiln, name('heat'), { type: 'INT', notNull: false, defaultValue: null }),
    ddl.addKey(kiln, { kind: 'unique', columns: ['heat'], name: 'one' }),
    ddl.addKey(kiln, { kind: 'unique', columns: ['heat', 'code'] }),
    ddl.dropKey(kiln, name('one')),
    ddl.renameColumn(kiln, name('code'), name('mark')),
  ]);
  assert.equal(open, false);
  assert.deepEqual(
    structure.columns.map(({ name, type, notNull, defaultValue }) => [name, type, notNull, defaultValue]).slice(1),
    [
      ['heat', 'INT', false, undefined],
      ['mark', 'TEXT', true, undefined],
    ],
  );
  assert.deepEqual(structure.uniqueKeys, [['heat', 'mark'], ['mark']]);
});

test('what is unknown makes the table open', async () => {
  assert.equal((await tableAfter([ddl.createTable({ name: kiln, columns: [], isOpen: true })])).open, true);
  assert.equal((await tableAfter([KILN, ddl.alterUnknown(kiln)])).open, true);
});

for (const dialect of ['postgresql', 'mysql', 'sqlserver']) {
  test(`only the names hold on ${dialect}`, async () => {
    const { open, structure } = await tableAfter(
      [KILN, ddl.addColumn(kiln, { name: name('door'), type: 'TEXT' })],
      dialect,
    );
    assert.deepEqual(
      structure.columns.map(({ name }) => name),
      ['id', 'key', 'heat', 'door'],
    );
    assert.deepEqual([open, structure.dialectFacts.derived], [false, true]);
  });
}
