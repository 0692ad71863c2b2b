import { type Catalog, ChosenSchema } from '../../schema/model/catalog';
import { NOTHING_KNOWN } from '../../schema/sources/source-schema';
import { tablesNamedIn } from '../../schema/sources/named-tables';
import { columnsOf } from '../../schema/model/query-columns';
import type { Source, Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import type { Dialect } from '../../sql/dialect';
import type { Snapshot } from './snapshot';
import type { SchemaIndex } from './schema-index';
import type { SourceFile } from './source-file';

export interface SourceTables {
  readonly source: Source;
  readonly dialect: Dialect;
  readonly tables: readonly { readonly table: Table; readonly columns: readonly Column[] }[];
}

/** The storage behind full-text and R*Tree tables, which nobody queries. */
const SHADOW_SUFFIX = /_(?:data|idx|content|docsize|config|segments|segdir|stat|node|rowid|parent)$/;

/** Each source that has tables, with them in their latest form. */
export function listSources(schema: SchemaIndex): SourceTables[] {
  const sources = new Map<string, { source: Source; dialect: Dialect; tables: Map<string, Table> }>();
  for (const { source, dialect, tables } of schema.sourceSchemas) {
    const key = `${source.kind} ${source.path}`;
    const own = sources.get(key) ?? { source, dialect, tables: new Map<string, Table>() };
    for (const table of tables) {
      const latest =
        source.kind === 'database'
          ? table
          : schema
              .workspaceTables(dialect)
              .candidates(table.key)
              .find((each) => each.source === table.source);
      if (!own.tables.has(table.key)) own.tables.set(table.key, latest ?? table);
    }
    if (own.tables.size > 0) sources.set(key, own);
  }
  return [...sources.values()].map(({ source, dialect, tables }) => {
    const lookup = (name: string): readonly Table[] =>
      [tables.get(name) ?? []].flat().concat(schema.workspaceTables(dialect).candidates(name)).slice(0, 1);
    const chosenSchema = new ChosenSchema({ ...NOTHING_KNOWN, lookup });
    const shown = [...tables.values()].filter(
      ({ key }) => !SHADOW_SUFFIX.test(key) || tables.get(key.replace(SHADOW_SUFFIX, ''))?.kind !== 'virtual',
    );
    return {
      source,
      dialect,
      tables: shown.map((table) => ({
        table,
        columns: columnsOf(schema.inputs.engine, table, chosenSchema).filter(({ hidden }) => !hidden),
      })),
    };
  });
}

/** The sources of the tables that a file names; when it names none, those that it could draw on. */
export function sourcesInUse(snapshot: Snapshot, file: SourceFile): Source[] {
  const catalogOf = (snippet: SourceFile['snippets'][number]): Catalog =>
    snapshot.resolve(file, snippet).catalogAfter(snippet.text.length);
  const named = file.snippets.flatMap((snippet) =>
    tablesNamedIn(snippet).flatMap((name) => catalogOf(snippet).lookup(name)),
  );
  const tables = named.length > 0 ? named : file.snippets.slice(0, 1).flatMap((snippet) => catalogOf(snippet).tables());
  return [...new Map(tables.map(({ source }) => [source.path, source])).values()];
}
