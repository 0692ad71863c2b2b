import { hasDefault } from '../../schema/model/structure';
import type { Column } from '../../sql/column';
import type { Insert } from '../../sql/insert';
import { onlyToken, type Item, type List, removeItems } from '../../sql/lists';
import { quoteName } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { type Edit, insertAt, remove } from '../../text/edits';
import type { Span } from '../../text/span';
import type { Fix, StatementContext } from '../shared/rule';
import { boundNullOf, type Cell, filledColumns, isBound } from './cells';

/** The comma as the list writes it: with a space or without. */
function separatorOf(statement: Statement, [first, second]: readonly Item[]): string {
  return first && second && statement.text.slice(first.end, second.start) === ',' ? ',' : ', ';
}

/** Puts entries into a list before the one at an index, or after the last. */
export function insertItems(
  statement: Statement,
  items: readonly Item[],
  index: number,
  texts: readonly string[],
): Edit {
  const separator = separatorOf(statement, items);
  const next = items[index];
  const added = texts.join(separator);
  return next ? insertAt(next.start, added + separator) : insertAt(items.at(-1)?.end ?? 0, separator + added);
}

export function columnList({ dialect }: Statement, columns: readonly Column[]): string {
  return `(${columns.map(({ name }) => quoteName(name, dialect)).join(', ')})`;
}

export function addColumnList(statement: Statement, insert: Insert, columns: readonly Column[]): Edit {
  return insertAt(insert.targetEnd.end, ` ${columnList(statement, columns)}`);
}

/** Removes a list with the blanks before it, and keeps any comments inside it. */
function removeList(statement: Statement, list: List, keepApart: boolean): Edit[] {
  const { text } = statement;
  let start = list.start;
  const followsBlank = /\s/.test(text.charAt(list.end)) || list.end === text.length;
  while ((followsBlank || !keepApart) && /[ \t]/.test(text.charAt(start - 1))) start--;
  const filler = start === list.start && !followsBlank && !/\s/.test(text.charAt(start - 1)) ? ' ' : '';
  const own = statement.tokens.slice(statement.indexAt(list.start), list.next);
  if (!/--|\/\*/.test(statement.textOf(list))) return [{ start, end: list.end, text: filler }];
  return own.map((token: Span) => remove(token));
}

/** Turns an INSERT of one row into DEFAULT VALUES. */
export function useDefaultValues(statement: Statement, { columns, values }: Insert): Edit[] | undefined {
  const [row, another] = values?.rows ?? [];
  if (!values || !row || another) return undefined;
  const keyword = values.keyword.text === 'values' ? 'default ' : 'DEFAULT ';
  return [
    ...(columns ? removeList(statement, columns, true) : []),
    insertAt(values.keyword.start, keyword),
    ...removeList(statement, row, true),
  ];
}

/** Leaves columns out of an INSERT, by their positions. Undefined when that would take a parameter away. */
export function leaveOut(
  { statement, target, trigger }: StatementContext,
  doomed: ReadonlySet<number>,
  filled?: readonly Column[],
): Edit[] | undefined {
  const { insert, text } = statement;
  const rows = insert?.values?.rows;
  if (!insert || !rows || rows.some(({ items }) => items.some((item, index) => doomed.has(index) && isBound(item))))
    return undefined;
  if (rows[0]?.items.length === doomed.size) return trigger ? undefined : useDefaultValues(statement, insert);
  const kept = (filled ?? (target && filledColumns(insert, target)))?.filter((_, index) => !doomed.has(index));
  const head = insert.columns
    ? removeItems(text, insert.columns.items, doomed)
    : kept && [addColumnList(statement, insert, kept)];
  return head && [...head, ...rows.flatMap(({ items }) => removeItems(text, items, doomed))];
}

/** Takes a column, its placeholder and the null that is bound to it out of an INSERT that is run only with that null. */
export function boundNullFixes(context: StatementContext, { column, value, index }: Cell): Fix[] {
  const { statement, snippet } = context;
  const { columns, values } = statement.insert ?? {};
  const [row, another] = values?.rows ?? [];
  const removal = boundNullOf(context, value)?.removal;
  const isOnlyUse = snippet.call?.bindings?.length === 1 && onlyToken(value)?.text === '?';
  if (!columns || !row || another || !removal || !isOnlyUse || !hasDefault(column) || row.items.length < 2) return [];
  const edits = [columns, row].flatMap(({ items }) => removeItems(statement.text, items, new Set([index])));
  return [{ title: `Leave ${column.name} out, so that it gets its default`, safe: false, edits, fileEdits: [removal] }];
}
