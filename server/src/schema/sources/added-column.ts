import { fold, nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { TABLE_CONSTRAINTS } from '../../sql/table-body';
import type { Table } from '../model/table';

/** What adding a column needs to know of a table. It is handed on, so that a run of ALTERs reads the definition once. */
interface ColumnList {
  /** The folded names. */
  readonly names: readonly string[];
  /** The offset at which SQLite writes a new column: that of the comma before the constraints, or the closing bracket. */
  readonly end: number;
}

const columnLists = new WeakMap<Table, ColumnList | undefined>();

function readColumnList({ kind, statement }: Table): ColumnList | undefined {
  const body = kind === 'table' ? statement.tableBody : undefined;
  if (!body?.list || body.strict) return undefined;
  const constraint = body.list.items.find(({ tokens }) => TABLE_CONSTRAINTS.has(tokens[0]?.key ?? ''));
  const last = statement.tokens[(constraint ? statement.indexAt(constraint.start) : body.list.next) - 1];
  return last && { names: body.columns.map(({ name }) => nameKey(name)), end: last.start };
}

function columnListOf(table: Table): ColumnList | undefined {
  if (!columnLists.has(table)) columnLists.set(table, readColumnList(table));
  return columnLists.get(table);
}

/** The statement adds a column that SQLite would take or refuse whatever other columns the table has. */
export function addsIndependentColumn(table: Table, { ddl, tokens }: Statement): boolean {
  const mayNameOthers = tokens.some(({ key }) => key === 'CHECK' || key === 'AS');
  return ddl?.alteration?.action === 'add-column' && !mayNameOthers && columnListOf(table) !== undefined;
}

/** Adds the text that SQLite wrote for the column in another table. Undefined when the name is taken. */
export function withAddedColumn(
  table: Table,
  name: string,
  text: string,
  history: Table['history'],
): Table | undefined {
  const list = columnListOf(table);
  if (!list || list.names.includes(fold(name))) return undefined;
  const definition = table.definition.slice(0, list.end) + text + table.definition.slice(list.end);
  const added = table.with({ definition, history });
  columnLists.set(added, { names: [...list.names, fold(name)], end: list.end + text.length });
  return added;
}
