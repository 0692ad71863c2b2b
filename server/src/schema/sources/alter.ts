import type { Engine } from '../../engine/engine';
import type { SchemaRow } from '../../engine/sandbox';
import { LIBSQL_ADDITIONS } from '../../libraries/drivers/additions';
import type { Ddl } from '../../sql/ddl';
import { alwaysQuote, fold, nameKey, unquote } from '../../sql/names';
import { applyEdits, replace } from '../../text/edits';
import { RecentResults } from '../../text/recent-results';
import { scriptSnippet } from '../../snippet/script';
import { Statement } from '../../sql/statement';
import { addsIndependentColumn, withAddedColumn } from './added-column';
import { rebuilt } from './rebuild';
import { NOTHING_KNOWN } from './source-schema';
import { ChosenSchema } from '../model/catalog';
import { compiles, withoutHoles } from './define';
import { holdingOnly, tablesForDefinition } from '../model/sandbox-setup';
import { tablesFromRows } from '../model/stored';
import { openTableScript, type PlacedStatement, Table } from '../model/table';

export interface Altered {
  readonly table: Table;
  /** The views and tables that SQLite rewrote to follow a new name. */
  readonly dependants: readonly Table[];
}

/** A stand-in can't be altered for the real table, so its name is changed in the text. */
function renamed(table: Table, name: string): Table {
  const old = table.statement.ddl?.name;
  return table.with({ name, definition: old ? applyEdits(table.definition, [replace(old, alwaysQuote(name))]) : '' });
}

/** libSQL's `ALTER COLUMN name TO definition` puts the new definition in the old one's place. */
function withColumnRedefined(table: Table, { statement }: PlacedStatement, { next }: Ddl): Table | undefined {
  const [name, , first] = statement.tokens.slice(next + 2);
  if (!name || !first || !LIBSQL_ADDITIONS.statements?.test(statement.text)) return undefined;
  const old = table.statement.tableBody?.columns.find((column) => nameKey(column.name) === nameKey(name));
  return (
    old && table.with({ definition: applyEdits(table.definition, [replace(old, statement.text.slice(first.start))]) })
  );
}

function isValid(engine: Engine, { definition }: Table): boolean {
  const statement = new Statement(definition, 'sqlite');
  const placed = { snippet: scriptSnippet('', definition), offset: 0, statement };
  return !!statement.ddl && compiles(engine, placed, statement.ddl, new ChosenSchema(NOTHING_KNOWN));
}

/** Each definition of a table meets each ALTER, once for the schema and again for the check. */
const rehearsed = new RecentResults<readonly SchemaRow[] | string>(1_000_000);

/** What SQLite stores once the statement has run on these tables, or why it refuses. */
function rowsAfter(engine: Engine, tables: readonly Table[], sql: string): readonly SchemaRow[] | string {
  return rehearsed.get([sql, ...tables.map(({ signature }) => signature)].join('\0'), () => {
    const { sandbox } = holdingOnly(engine, tables);
    return sandbox.rehearse(() => sandbox.run(sql)?.message ?? sandbox.schemaRows());
  });
}

/** The text that an ADD COLUMN puts into a stand-in for the table. It serves every definition of that name. */
function storedColumn(engine: Engine, { name, temporary, source }: Table, sql: string): string | undefined {
  const standIn = new Table({ name, temporary, source, kind: 'table', definition: '', open: true });
  const rows = rowsAfter(engine, [standIn], sql);
  const stored = typeof rows === 'string' ? undefined : rows[0]?.sql;
  return stored?.slice(openTableScript(name, false).sql.length - 1, -1);
}

/** Has SQLite run the ALTER on the empty table. Undefined when it refuses. */
export function alterTable(
  engine: Engine,
  table: Table,
  placed: PlacedStatement,
  ddl: Ddl,
  chosenSchema: ChosenSchema,
): Altered | undefined {
  const { alteration } = ddl;
  const history = [...table.history, placed];
  const text = withoutHoles(placed.statement);
  if (text === undefined) return { table: table.with({ open: true, history }), dependants: [] };
  const remade = placed.snippet.evidence === 'model' ? rebuilt(table, new Statement(text, 'sqlite'), ddl) : undefined;
  if (remade === table) return undefined;
  if (remade) return { table: remade.with({ history, open: table.open || !isValid(engine, remade) }), dependants: [] };
  if (table.open || table.kind === 'virtual') {
    const changed = alteration?.action === 'rename-table' ? renamed(table, unquote(alteration.to)) : table;
    return { table: changed.with({ history }), dependants: [] };
  }
  const redefined = withColumnRedefined(table, placed, ddl);
  if (redefined) return { table: redefined.with({ history }), dependants: [] };
  if (alteration?.action === 'add-column' && addsIndependentColumn(table, placed.statement)) {
    const column = storedColumn(engine, table, text);
    const added =
      column === undefined ? undefined : withAddedColumn(table, unquote(alteration.column), column, history);
    return added && { table: added, dependants: [] };
  }
  const tables = tablesForDefinition(placed.statement, ddl, chosenSchema, placed.snippet);
  let results = rowsAfter(engine, tables, text);
  if (typeof results === 'string' && /^error in (view|trigger)/.test(results)) {
    // Such a view or trigger may only need a table that we can't see.
    const bare = table.with({ indexesAndTriggers: table.indexesAndTriggers.filter(({ kind }) => kind === 'index') });
    results = rowsAfter(engine, [bare], text);
  }
  if (typeof results === 'string') return undefined;

  const stored = tablesFromRows(results, table.source);
  const update = (old: Table, key: string): Table | undefined => {
    const found = stored.find((each) => each.key === key && each.temporary === old.temporary);
    const indexesAndTriggers = old.indexesAndTriggers.flatMap((indexOrTrigger) => {
      const now = found?.indexesAndTriggers.find(({ name }) => fold(name) === fold(indexOrTrigger.name));
      return now ? [{ ...indexOrTrigger, definition: now.definition }] : [];
    });
    return found && old.with({ name: found.name, definition: found.definition, indexesAndTriggers });
  };
  const altered = update(table, alteration?.action === 'rename-table' ? nameKey(alteration.to) : table.key);
  const dependants = tables
    .filter((other) => other.key !== table.key && !other.open && other.kind !== 'virtual')
    .flatMap((other) => {
      const now = update(other, other.key);
      return now && now.signature !== other.signature ? [now] : [];
    });
  return altered && { table: altered.with({ history }), dependants };
}
