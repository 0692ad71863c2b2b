import { insertableColumns } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { BoundValue } from '../../snippet/call';
import type { Column } from '../../sql/column';
import type { Insert } from '../../sql/insert';
import { type Item, onlyToken } from '../../sql/lists';
import { ROWID_NAMES } from '../../sql/keywords';
import { nameKey, unquote } from '../../sql/names';
import { hasHole, HOLE } from '../../sql/tokens';
import { otherDialectTargetOf } from '../../verdict/other-dialect-tables';
import { dependsOnConnection } from '../../verdict/verdict';
import { mayBeMiscounted } from './miscounting';
import type { StatementContext } from '../shared/rule';

/** A value, and the column that it goes to. */
export interface Cell {
  readonly column: Column;
  readonly value: Item;
  /** Its position in its row. */
  readonly index: number;
}

/** The table that an INSERT or UPDATE writes to, in any system, when its columns are known for sure. */
export function targetOf(context: StatementContext): Table | undefined {
  return context.statement.dialect === 'sqlite' ? context.target : otherDialectTargetOf(context);
}

/** The item has a hole that may stand for any number of entries: `VALUES (1, ${rest})`. */
export function mayExpandToList(context: StatementContext, { tokens }: Item): boolean {
  if (context.statement.dialect !== 'sqlite' && mayBeMiscounted(context)) return true;
  let depth = 0;
  return (
    context.statement.hasHoles &&
    tokens.some((token) => {
      depth += token.key === '(' ? 1 : token.key === ')' ? -1 : 0;
      const isOneValue =
        token.text.split(HOLE).length === 2 && context.holeShape(token.start + token.text.indexOf(HOLE)) === 'value';
      return depth === 0 && (token.kind === 'word' || token.kind === 'parameter') && hasHole(token) && !isOneValue;
    })
  );
}

/** The code supplies a part of it, so it can't be taken out of the SQL alone. */
export function isBound({ tokens }: Item): boolean {
  return tokens.some((token) => token.kind === 'parameter' || hasHole(token));
}

export function isNull(item: Item): boolean {
  return onlyToken(item)?.key === 'NULL';
}

/** The item is one placeholder, and the code binds a literal null to it. */
export function boundNullOf({ boundValues }: StatementContext, item: Item): BoundValue | undefined {
  const token = onlyToken(item);
  return token && boundValues.get(token)?.find(({ type }) => type === 'null');
}

/** The statement parses, and the names in it are right. Until then, other findings would be guesses. */
export function isSound({ verdict }: StatementContext): boolean {
  return verdict.refusals.every(dependsOnConnection);
}

/** The columns that an INSERT without a column list gives values to, by the rules of the table's system. */
export function positionalColumns({ structure, dialect }: Table): Column[] {
  if (dialect === 'sqlite') return insertableColumns(structure);
  if (dialect === 'sqlserver') return insertableColumns(structure).filter(({ refusesNumbers }) => !refusesNumbers);
  return structure.columns.filter(({ hidden }) => !hidden);
}

/** The columns that an INSERT fills, in the order of its values. Undefined when one of them is not known. */
export function filledColumns({ columns }: Insert, table: Table): Column[] | undefined {
  if (!columns) return positionalColumns(table);
  const named = columns.items.map((item) => {
    const token = onlyToken(item);
    const column = token && table.column(unquote(token));
    const isRowid = token && !column && table.dialect === 'sqlite' && ROWID_NAMES.has(nameKey(token));
    return isRowid ? table.structure.columns.find(({ autoNumbered }) => autoNumbered) : column;
  });
  return named.every((column) => column !== undefined) ? named : undefined;
}

/** Several rules ask about the same statement in a row. */
let last: { context: StatementContext; rows: readonly (readonly Cell[])[] } | undefined;

function readRows(context: StatementContext, table: Table): (readonly Cell[])[] {
  const { insert, update } = context.statement;
  const isCell = (cell: Partial<Cell>): cell is Cell => !!cell.column && !!cell.value;
  if (update) {
    return [
      update.assignments
        .map(({ column, value }, index) => ({ column: column && table.column(unquote(column)), value, index }))
        .filter(isCell),
    ];
  }
  const columns = insert && filledColumns(insert, table);
  const rows = insert?.values?.rows ?? [];
  if (
    !columns ||
    rows.some(({ items }) => items.length !== columns.length || items.some((item) => mayExpandToList(context, item)))
  )
    return [];
  return rows.map(({ items }) =>
    items.map((value, index) => ({ column: columns[index], value, index })).filter(isCell),
  );
}

/** The rows of an INSERT, or the assignments of an UPDATE as one row. None unless every value has its column. */
export function rowsOf(context: StatementContext): readonly (readonly Cell[])[] {
  if (!context.target) return [];
  if (last?.context !== context) last = { context, rows: readRows(context, context.target) };
  return last.rows;
}

/** The cells of the columns that pass the test, row by row. */
export function cellsOf(context: StatementContext, test: (column: Column) => boolean): Cell[] {
  if (!context.target?.structure.columns.some(test)) return [];
  return rowsOf(context).flatMap((row) => row.filter(({ column }) => test(column)));
}

/** A trigger may drop the row, or in other systems complete it, before any constraint is looked at. */
export function triggerMaySkipRow({ indexesAndTriggers, structure }: Table): boolean {
  if (structure.dialectFacts?.intercepted) return true;
  return indexesAndTriggers.some(
    ({ kind, definition }) => kind === 'trigger' && /\braise\s*\(\s*ignore\b/i.test(definition),
  );
}
