import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Engine } from '../../../server/src/engine/engine';
import { ChosenSchema } from '../../../server/src/schema/model/catalog';
import { Table } from '../../../server/src/schema/model/table';
import { alterTable } from '../../../server/src/schema/sources/alter';
import { NOTHING_KNOWN } from '../../../server/src/schema/sources/source-schema';
import { scriptSnippet } from '../../../server/src/snippet/script';
import { Statement } from '../../../server/src/sql/statement';
import { problems } from '../../support/project';

const DEFINITIONS = [
  'CREATE TABLE pot (id)',
  'CREATE TABLE pot (\n  id INTEGER, -- the key\n  size TEXT /* in litres */\n)',
  'CREATE TABLE "Pot" (id, "é ü", CONSTRAINT one PRIMARY KEY (id), UNIQUE ("é ü")) WITHOUT ROWID',
  'CREATE TABLE pot (id INTEGER, [size] TEXT DEFAULT (max(1, 2))) STRICT',
];
const COLUMNS = [
  'lid',
  'COLUMN "Size" TEXT',
  "colour TEXT NOT NULL DEFAULT 'red' COLLATE NOCASE",
  'shelf INTEGER REFERENCES shelf (id) -- where it stands',
  'serial TEXT UNIQUE',
  'half REAL AS (size / 2)',
  'depth INTEGER CHECK (depth < id)',
  'LID TEXT',
  'broken TEXT DEFAULT',
];

test('added columns give the definition that SQLite stores, or none where it refuses', async () => {
  const engine = await Engine.start(assert.fail);
  for (const definition of DEFINITIONS)
    engine.inNewDatabase((sandbox) => {
      assert.equal(sandbox.run(definition), undefined);
      let table = new Table({ name: 'pot', kind: 'table', definition, source: { kind: 'script', path: 'a.sql' } });
      for (const column of COLUMNS) {
        const statement = new Statement(`ALTER TABLE pot ADD ${column}`);
        const placed = { snippet: scriptSnippet('b.sql', statement.text), offset: 0, statement };
        const schema = new ChosenSchema({ ...NOTHING_KNOWN, lookup: (name) => (name === 'pot' ? [table] : []) });
        const altered = alterTable(engine, table, placed, statement.ddl!, schema)?.table;
        const stored = sandbox.run(statement.text) ? undefined : sandbox.schemaRows()[0]!.sql;
        assert.equal(altered?.definition, stored, `${table.definition}; ${statement.text}`);
        table = altered ?? table;
      }
    });
});

test('a query that names an index has it, also by way of a view and after a query that needed none', async () => {
  const found = await problems({
    'schema.sql': `CREATE TABLE pot (id, size); CREATE INDEX by_size ON pot (size);
      CREATE VIEW small AS SELECT id FROM pot INDEXED BY by_size WHERE size < 2;`,
    'a.sql': 'SELECT id FROM pot; SELECT id FROM small; SELECT id FROM pot INDEXED BY by_size WHERE size = 1',
  });
  assert.deepEqual(found, []);
});
