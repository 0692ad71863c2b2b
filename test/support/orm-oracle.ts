import assert from 'node:assert/strict';
import { listSources } from '../../server/src/workspace/index/sources';
import { type Files, folderWith, openWorkspace, Sqlite } from './project';

/** What must agree between Rowcall and the ORM, for each table of a database. */
function describe(db, ignore: RegExp | undefined, anyOrder: boolean) {
  const names = db
    .prepare("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type != 'shadow' ORDER BY name")
    .pluck()
    .all()
    .filter((name) => !name.startsWith('sqlite_') && !ignore?.test(name));
  const all = (pragma, name) => db.prepare(`SELECT * FROM pragma_${pragma}(?)`).all(name);
  const describeColumn = ({ name, type, notnull, dflt_value, pk, hidden }) =>
    [
      name,
      // Only this type makes a key number itself.
      pk && /^integer$/i.test(type) && 'INTEGER',
      notnull && 'NOT NULL',
      dflt_value !== null && !/^null$/i.test(dflt_value) && 'DEFAULT',
      pk && `KEY ${pk}`,
      hidden > 1 && 'GENERATED',
    ]
      .filter(Boolean)
      .join(' ');
  const describeTable = (table) => ({
    columns: all('table_xinfo', table)
      .map(describeColumn)
      .sort((a, b) => (anyOrder ? a.localeCompare(b) : 0)),
    unique: [
      ...new Set(
        all('index_list', table)
          .filter(({ unique, origin }) => unique && origin !== 'pk')
          .map(({ name }) =>
            all('index_info', name)
              .map((column) => column.name)
              .join(),
          ),
      ),
    ].sort(),
    foreignKeys: all('foreign_key_list', table)
      .map(({ from, table }) => `${from} -> ${table}`)
      .sort(),
  });
  return Object.fromEntries(names.map((name) => [name, describeTable(name)]));
}

/** The tables that `rowcall schema` lists for the files, but for those of database files. */
export async function tablesOf(files: Files) {
  const workspace = await openWorkspace(folderWith(files));
  return workspace.run(({ schema }) =>
    listSources(schema)
      .filter(({ source }) => source.kind !== 'database')
      .flatMap(({ tables }) => tables.map(({ table }) => table)),
  );
}

/**
 * Asserts that Rowcall reads from the files the same tables, columns in order, NOT NULL, defaults and keys as the real ORM
 * has put into the SQLite file. `ignore` matches the tables to leave out. `anyOrder` is for ORMs whose releases
 * order the columns differently.
 */
export async function assertSameSchema(files: Files, databasePath: string, ignore?: RegExp, { anyOrder = false } = {}) {
  const read = new Sqlite(':memory:');
  const tables = (await tablesOf(files)).filter(({ name }) => !ignore?.test(name));
  assert.deepEqual(
    tables.filter(({ open }) => open).map(({ name }) => name),
    [],
    'some tables are open',
  );
  for (const { definition, indexesAndTriggers } of new Map(tables.map((table) => [table.key, table])).values())
    read.exec([definition, ...indexesAndTriggers.map((each) => each.definition)].join(';\n'));
  const real = new Sqlite(databasePath, { readonly: true });
  try {
    const expected = describe(real, ignore, anyOrder);
    assert.notDeepEqual(expected, {}, 'the ORM made no tables');
    assert.deepEqual(describe(read, ignore, anyOrder), expected);
  } finally {
    real.close();
    read.close();
  }
}
