import type { Snippet } from '../../snippet/snippet';
import type { Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import { type Item, onlyToken, removeItems } from '../../sql/lists';
import { unquote } from '../../sql/names';
import { hasHole } from '../../sql/tokens';
import { type Assignment, readAssignments } from '../../sql/update';
import { type Edit, replace } from '../../text/edits';
import { type Span, spanning } from '../../text/span';
import { filledColumns, isBound, mayExpandToList } from './cells';
import { leaveOut } from './edits';
import type { Fix, StatementContext } from '../shared/rule';
import { fillsIdentity } from './mismatch';

/** A column that a statement of MySQL, PostgreSQL or SQL Server writes to. */
export interface Write {
  readonly column: Column;
  /** Its name, or its first value where no name is written. */
  readonly span: Span;
  /** One for each row; none when a query gives them. */
  readonly values: readonly Item[];
  /** Every value is the keyword DEFAULT, or may be. */
  readonly isDefault: boolean;
}

const LENIENT_MODE = /\bsql_mode\s*=\s*['"](?![^'"]*(?:STRICT|TRADITIONAL))/i;
const lenientSnippets = new WeakMap<Snippet, boolean>();

/** With IGNORE or outside strict mode, MySQL makes up a missing value and drops a superfluous one. */
export function isLenient({ statement, snippet }: StatementContext): boolean {
  if (statement.dialect !== 'mysql') return false;
  if (!lenientSnippets.has(snippet)) lenientSnippets.set(snippet, LENIENT_MODE.test(snippet.text));
  return lenientSnippets.get(snippet) === true || statement.insert?.conflict === 'IGNORE';
}

function toWrite(column: Column, span: Span, values: readonly Item[]): Write {
  const mayBeDefault = (item: Item): boolean => {
    const token = onlyToken(item);
    return token?.kind === 'word' && (token.key === 'DEFAULT' || hasHole(token));
  };
  return { column, span: spanning(span), values, isDefault: values.length > 0 && values.every(mayBeDefault) };
}

function assignmentsOf({ statement }: StatementContext): readonly Assignment[] | undefined {
  const set = statement.insert?.set;
  return set ? readAssignments(statement.tokens, statement.indexAt(set.start)) : statement.update?.assignments;
}

/** The columns in the order of a row of this length, or undefined when the system refuses such a row. */
function columnsForRow(table: Table, filled: readonly Column[], length: number): readonly Column[] | undefined {
  if (fillsIdentity(table, length))
    return table.structure.columns.filter(({ generated, hidden }) => !generated && !hidden);
  const mayBeShort = table.dialect === 'postgresql' ? length > 0 : table.dialect === 'mysql' && length === 0;
  return length === filled.length || (mayBeShort && length < filled.length) ? filled.slice(0, length) : undefined;
}

/** What an INSERT or UPDATE writes. Undefined unless every value has its column. */
export function writesOf(context: StatementContext, table: Table): Write[] | undefined {
  const assignments = assignmentsOf(context);
  if (assignments) {
    const writes = assignments.flatMap(({ column: name, value }) => {
      const column = name && table.column(unquote(name));
      return column ? toWrite(column, name, [value]) : [];
    });
    const isWhole =
      writes.length === assignments.length && !assignments.some(({ item }) => mayExpandToList(context, item));
    return isWhole ? writes : undefined;
  }
  const { insert } = context.statement;
  const filled = insert && filledColumns(insert, table);
  const rows = insert?.values?.rows.map(({ items }) => items) ?? [];
  const names = insert?.columns?.items;
  const marked = names ?? rows[0];
  const columns = filled && marked && (names ? filled : columnsForRow(table, filled, marked.length));
  const isUneven = rows.some(
    (row) => row.length !== columns?.length || row.some((item) => mayExpandToList(context, item)),
  );
  if (!columns || isUneven) return undefined;
  return columns.flatMap((column, index) => {
    const span = marked[index];
    return span
      ? toWrite(
          column,
          span,
          rows.flatMap((row) => row[index] ?? []),
        )
      : [];
  });
}

function dropEdits(
  context: StatementContext,
  writes: readonly Write[],
  doomed: ReadonlySet<number>,
): Edit[] | undefined {
  const { statement } = context;
  const items = assignmentsOf(context)?.map(({ item }) => item);
  // MySQL has no DEFAULT VALUES.
  if (doomed.size === writes.length && (items || statement.dialect === 'mysql')) return undefined;
  return items
    ? removeItems(statement.text, items, doomed)
    : leaveOut(
        context,
        doomed,
        writes.map(({ column }) => column),
      );
}

/** Ways to take the values away from the refused columns. None when a placeholder would go with them. */
export function dropFixes(context: StatementContext, writes: readonly Write[], refused: readonly Write[]): Fix[] {
  const { statement } = context;
  const values = refused.flatMap((write) => write.values);
  if (values.length === 0 || values.some(isBound)) return [];
  const names = refused.map(({ column }) => column.name).join(', ');
  const edits = dropEdits(context, writes, new Set(refused.map((write) => writes.indexOf(write))));
  const byDefault = values.map((value) => replace(value, statement.keywords('DEFAULT')));
  return [
    ...(edits ? [{ title: `Drop the value for ${names}`, safe: false, edits }] : []),
    ...(statement.dialect === 'sqlserver'
      ? []
      : [{ title: `Write DEFAULT for ${names}`, safe: false, edits: byDefault }]),
  ];
}
