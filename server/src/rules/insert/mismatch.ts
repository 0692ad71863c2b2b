import type { Table } from '../../schema/model/table';
import type { Insert } from '../../sql/insert';
import { insertedResults } from '../../sql/inserted-results';
import { type Item, spanOf } from '../../sql/lists';
import type { Token } from '../../sql/tokens';
import { type Span, spanning } from '../../text/span';
import { mayExpandToList, positionalColumns, targetOf } from './cells';
import type { StatementContext } from '../shared/rule';

const TABLE_COUNT = /^table .* has (?<expected>\d+) columns but (?<given>\d+) values were supplied$/s;
const LIST_COUNT = /^(?<given>\d+) values for (?<expected>\d+) columns$/;
const RESHAPES = new Set(['UNION', 'INTERSECT', 'EXCEPT', 'WITH', 'DISTINCT', 'GROUP', 'ORDER']);
/** SQL Server fills these in itself, and whether they take a place in a row depends on more than we read. */
const ROW_VERSION = /^(?:timestamp|rowversion|datetime2)\b/i;

interface Counts {
  readonly expected: number;
  readonly given: number;
}

export interface Mismatch extends Counts {
  readonly span: Span;
  /** The lists of values, or of selected columns, that a fix may add to. */
  readonly rows: readonly (readonly Item[])[];
}

/** The numbers in SQLite's refusal. */
export function countsIn(message: string): Counts | undefined {
  const { expected, given } = (TABLE_COUNT.exec(message) ?? LIST_COUNT.exec(message))?.groups ?? {};
  return expected === undefined ? undefined : { expected: Number(expected), given: Number(given) };
}

/** The row has a value for SQL Server's identity column too, which is another rule's finding. */
export function fillsIdentity(table: Table, given: number): boolean {
  const hasIdentity =
    table.dialect === 'sqlserver' && table.structure.columns.some(({ refusesNumbers }) => refusesNumbers);
  return hasIdentity && given === positionalColumns(table).length + 1;
}

/** How many values the table wants without a column list. Undefined when its system takes this many. */
function expectedBy(table: Table, given: number): number | undefined {
  const columns = positionalColumns(table);
  if (table.dialect === 'postgresql' && given < columns.length) return undefined;
  const isUnsure =
    table.dialect === 'sqlserver' && columns.some(({ type, fillsItself }) => fillsItself && ROW_VERSION.test(type));
  return isUnsure || fillsIdentity(table, given) ? undefined : columns.length;
}

function inQuery(
  context: StatementContext,
  insert: Insert,
  query: readonly Token[],
  refused?: Counts,
): Mismatch | undefined {
  const { dialect } = context.statement;
  const results = insertedResults(context.statement);
  const given = results.length;
  const isCounted =
    given > 0 &&
    dialect !== 'other' &&
    results.every((item) => item.tokens.at(-1)?.key !== '*' && !mayExpandToList(context, item));
  const table = dialect === 'sqlite' ? undefined : targetOf(context);
  const listed = insert.columns?.items;
  const expected = listed ? listed.length : table && expectedBy(table, given);
  const isCertain = isCounted && !listed?.some((item) => mayExpandToList(context, item));
  const counts = refused ?? (isCertain && expected && expected !== given ? { expected, given } : undefined);
  // Other systems fill a gap with DEFAULT, which a query can't hold.
  const isPlain = dialect === 'sqlite' && isCounted && !query.some(({ key }) => RESHAPES.has(key));
  return (
    counts && {
      ...counts,
      span: spanning(query[0] ?? insert.table, results.at(-1) ?? query[0]),
      rows: isPlain ? [results] : [],
    }
  );
}

/** Compares an INSERT's values with its columns, by the rules of the statement's system. */
export function findMismatch(context: StatementContext, insert: Insert): Mismatch | undefined {
  const { statement, verdict } = context;
  const refused = verdict.refusals.map(({ message }) => countsIn(message)).find(Boolean);
  const { columns, values, query } = insert;
  if (query) return inQuery(context, insert, query, refused);
  const [first] = values?.rows ?? [];
  if (!values || !first) return refused && { ...refused, span: spanOf(statement.tokens.slice(-2)), rows: [] };
  const given = first.items.length;
  const target = targetOf(context);
  // MySQL reads an empty column list as none.
  const listed = statement.dialect === 'mysql' && columns?.items.length === 0 ? undefined : columns?.items.length;
  const expected = listed ?? (target ? expectedBy(target, given) : refused?.expected);
  const isUneven = values.rows.some(({ items, closed }) => !closed || items.length !== given);
  const isEmpty = given === 0 && (statement.dialect !== 'mysql' || !listed);
  if (expected === undefined || expected === given || isEmpty || isUneven) return undefined;
  if (
    [...(columns?.items ?? []), ...first.items].some(
      (item) => item.tokens.length === 0 || mayExpandToList(context, item),
    )
  )
    return undefined;
  const rows = given === 0 ? [] : values.rows.map(({ items }) => items);
  return { expected, given, span: spanning(values.keyword, first), rows };
}
