import { dateFormatOfType } from '../../snippet/bound-values';
import type { DateFormat } from '../../snippet/call';
import { dateFormatOfSql } from '../../snippet/written-values';
import { COMPARISON_OPERATORS, operandFrom, operandUpTo } from '../../sql/expressions';
import { type Item, itemOf, onlyToken } from '../../sql/lists';
import { tokenize } from '../../sql/tokens';
import { insertAt } from '../../text/edits';
import { spanning } from '../../text/span';
import { isSound } from '../insert/cells';
import type { Finding, Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import { storedColumnOf, type StoredColumn, valuesWrittenTo } from './columns';

/** One side of a comparison. A column may hold both formats. */
interface Side {
  readonly item: Item;
  readonly formats: readonly DateFormat[];
  readonly stored?: StoredColumn;
}

const CONDITIONS = new Set(['where', 'on', 'having', 'select', 'order']);
const MAY_HAVE_DATE = /time|\d-\d/i;
const SETUP = [
  'import sqlite3',
  'from datetime import datetime',
  'db = sqlite3.connect("racing.db")',
  'db.execute("INSERT INTO race (start) VALUES (?)", (datetime.now().isoformat(),))',
].join('\n');

function formatsInColumn(context: StatementContext, stored: StoredColumn): DateFormat[] {
  const values = valuesWrittenTo(context, stored);
  const written = values.flatMap(({ form }) => (form === 'null' || form === 'other' ? [] : form));
  // A default says nothing about a column that the code fills itself.
  const isFilled = values.some(({ verb }) => verb === 'insert');
  const byDefault = isFilled ? undefined : dateFormatOfSql(itemOf(tokenize(stored.column.defaultValue ?? '')));
  return [...new Set(byDefault ? [...written, byDefault] : written)];
}

/** The formats that the statement and its call show by themselves. */
function ownFormats({ boundValues }: StatementContext, item: Item): DateFormat[] {
  const token = onlyToken(item);
  // Both formats sort after the start of their day.
  if (token?.kind === 'string' && / 00:00(?::00)?'$/.test(token.text)) return [];
  const formats = (token && boundValues.get(token))?.map(({ type }) => dateFormatOfType(type)) ?? [
    dateFormatOfSql(item),
  ];
  return [...new Set(formats.filter((format) => format !== undefined))];
}

function sideOf(context: StatementContext, item: Item, formats: readonly DateFormat[]): Side {
  const stored = formats.length > 0 ? undefined : storedColumnOf(context, item);
  return { item, stored, formats: stored ? formatsInColumn(context, stored) : formats };
}

function compare(
  context: StatementContext,
  left: Item | undefined,
  rights: readonly (Item | undefined)[],
  isEquality: boolean,
): Finding[] {
  const { statement } = context;
  const items = [left, ...rights].filter((item) => item !== undefined);
  const own = items.map((item) => ownFormats(context, item));
  // Looking a column up is worth it only against a date, or in an ordering against another column.
  const mayBeColumns =
    !isEquality && items.every(({ tokens }) => tokens.every(({ kind }) => kind !== 'parameter' && kind !== 'number'));
  if (!left || (own.flat().length === 0 && !mayBeColumns)) return [];
  const sides = items.map((item, index) => sideOf(context, item, own[index] ?? []));
  const [first, ...others] = sides;
  // Two columns that each hold both formats may still agree row by row.
  const clashes = (a: Side, b: Side): boolean =>
    b.formats.length === 1 && a.formats.some((format) => format !== b.formats[0]);
  const other = first && others.find((side) => clashes(first, side) || clashes(side, first));
  if (!first || !other) return [];
  const hasT = ({ formats }: Side): boolean => formats.includes('date-with-t');
  const [withT, withSpace] = hasT(first) && other.formats.includes('date-with-space') ? [first, other] : [other, first];
  const name = ({ item }: Side): string => code(statement.textOf(item));
  const wrapped = sides.filter(hasT).map(({ item }) => item);
  const stored = first.stored ?? other.stored;
  const effect = isEquality ? 'they are never equal' : 'within one day the one with the `T` always counts as later';
  return [
    {
      span: spanning(first.item, other.item),
      message: `${name(withT)} ${withT.stored ? 'is written' : 'is text'} with a \`T\` between date and time, and ${name(withSpace)} with a space. They are compared as text, so ${effect}. \`datetime()\` gives both one format.`,
      related: stored && { table: stored.table, column: stored.column.name },
      fixes: () => [
        {
          title: 'Wrap it in datetime()',
          safe: false,
          edits: wrapped.flatMap(({ start, end }) => [insertAt(start, 'datetime('), insertAt(end, ')')]),
        },
      ],
    },
  ];
}

/** A cheap test that most comparisons fail: `id = ?` has no date, and `size > 3` is no pair of columns. */
function mayCompareDates({ statement, boundValues }: StatementContext, index: number, isEquality: boolean): boolean {
  const right = statement.tokens[index + 1];
  const mayBeColumns = !isEquality && right?.kind !== 'parameter' && right?.kind !== 'number';
  return mayBeColumns || boundValues.size > 0 || MAY_HAVE_DATE.test(statement.text);
}

function inspectOperator(context: StatementContext, index: number): Finding[] {
  const { statement } = context;
  const { tokens } = statement;
  const key = statement.key(index);
  const isEquality = !['<', '>', '<=', '>=', 'BETWEEN'].includes(key);
  if (!mayCompareDates(context, index, isEquality)) return [];
  if (isEquality && !CONDITIONS.has(statement.outline.positions[index]?.clause ?? '')) return [];
  const left = operandUpTo(tokens, index - (statement.key(index - 1) === 'NOT' ? 2 : 1));
  const right = operandFrom(tokens, index + 1);
  const upper = key === 'BETWEEN' && right ? operandFrom(tokens, index + right.tokens.length + 2) : undefined;
  return right ? compare(context, left, [right, upper], isEquality) : [];
}

export const dateFormatMismatch: Rule = {
  code: 'date-format-mismatch',
  severity: 'warning',
  docs: {
    summary: 'A time that is written with a `T` is compared with one that is written with a space.',
    details:
      'SQLite compares times as text. `isoformat()` and `toISOString()` put a `T` before the hour, where `datetime()` and ' +
      '`CURRENT_TIMESTAMP` put a space, so within one day the order is wrong. What a column holds is known from the ' +
      "project's own INSERTs and UPDATEs, and from its default.",
    fixes: ['Wrap the side with the `T` in `datetime()`'],
    given: { 'racing.db': 'CREATE TABLE race (start TEXT);' },
    wrong: { 'races.py': `${SETUP}\ndb.execute("SELECT start FROM race WHERE start > datetime('now')")` },
    right: { 'races.py': `${SETUP}\ndb.execute("SELECT start FROM race WHERE datetime(start) > datetime('now')")` },
  },
  inspect(context) {
    const { statement } = context;
    if (statement.ddl || !isSound(context)) return undefined;
    const findings: Finding[] = [];
    statement.tokens.forEach(({ key }, index) => {
      if (key === 'BETWEEN' || COMPARISON_OPERATORS.has(key)) findings.push(...inspectOperator(context, index));
    });
    return findings;
  },
};
