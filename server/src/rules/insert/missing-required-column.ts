import { isRequired } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import type { Insert } from '../../sql/insert';
import { nameKey, fold, quoteName } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { type Edit, insertAt, replace } from '../../text/edits';
import { type Span, spanning } from '../../text/span';
import { findMismatch } from './mismatch';
import { isLenient, writesOf } from './other-dialect-writes';
import { RACING } from '../shared/examples';
import type { Fix, Rule, StatementContext } from '../shared/rule';
import { code, namesOf } from '../shared/wording';
import { filledColumns, isSound, targetOf, triggerMaySkipRow } from './cells';
import { sampleValueText } from './default-text';
import { columnList, insertItems } from './edits';

function ignoresNull({ statement }: Table, { name }: Column): boolean {
  const definition = statement.tableBody?.columns.find((column) => nameKey(column.name) === fold(name));
  return !!definition?.constraints.some(({ kind, tokens }) => kind === 'not-null' && tokens.at(-1)?.key === 'IGNORE');
}

function addColumns(
  statement: Statement,
  { columns, values, defaultValues }: Insert,
  missing: readonly Column[],
): Edit[] | undefined {
  const samples = missing.flatMap((column) => sampleValueText(statement, column) ?? []);
  if (samples.length < missing.length) return undefined;
  const keyword = defaultValues && statement.tokens[statement.indexAt(defaultValues.end)];
  if (defaultValues && keyword)
    return [replace(defaultValues, columnList(statement, missing)), insertAt(keyword.end, ` (${samples.join(', ')})`)];
  if (!columns?.items.length || !values) return undefined;
  const names = missing.map(({ name }) => quoteName(name, statement.dialect));
  const end = columns.items.length;
  return [
    insertItems(statement, columns.items, end, names),
    ...values.rows.map(({ items }) => insertItems(statement, items, end, samples)),
  ];
}

/** The columns that get a value, and the part of the statement that says which. */
function suppliedBy(
  context: StatementContext,
  insert: Insert,
  table: Table,
): { filled: Column[]; span: Span } | undefined {
  const { statement } = context;
  const { columns, defaultValues, values, set } = insert;
  if (defaultValues)
    return { filled: [], span: spanning(defaultValues, statement.tokens[statement.indexAt(defaultValues.end)]) };
  // SQLite has refused rows of the wrong length by now. For other systems, that finding must come first too.
  const isUneven = values?.rows.some(({ items }) => items.length !== values.rows[0]?.items.length);
  if (isUneven || findMismatch(context, insert)) return undefined;
  const filled = filledColumns(insert, table);
  if (columns) return filled && { filled, span: spanning(columns) };
  if (statement.dialect === 'sqlite') return undefined;
  // PostgreSQL takes a short row, and MySQL an empty one or a list of assignments.
  const writes = writesOf(context, table);
  const span = set ?? (values && spanning(values.keyword, values.rows[0]));
  return writes && span && { filled: writes.map(({ column }) => column), span: spanning(span) };
}

export const missingRequiredColumn: Rule = {
  code: 'missing-required-column',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: 'A NOT NULL column with no default is left out.',
    details:
      'It is a warning for `INSERT … SELECT`, which fails only when there is a row, and under `OR IGNORE`, which drops ' +
      'the row without a word. It is silent when a trigger may skip the row or, in other systems, complete it.',
    fixes: ['Add the column, with a blank value to fill in'],
    given: RACING,
    wrong: { 'add.sql': "INSERT INTO driver (country) VALUES ('SE');" },
    right: { 'add.sql': "INSERT INTO driver (name, country) VALUES ('Ada', 'SE');" },
  },
  inspects: 'writes',
  inspect(context) {
    const { statement } = context;
    const { insert } = statement;
    const target = insert && targetOf(context);
    if (!insert || !target?.structure.columns.some(isRequired) || !isSound(context) || isLenient(context))
      return undefined;
    const supplied = suppliedBy(context, insert, target);
    if (!supplied) return undefined;
    const missing = target.structure.columns.filter(
      (column) => isRequired(column) && !supplied.filled.includes(column),
    );
    const [first] = missing;
    if (!first || triggerMaySkipRow(target)) return undefined;
    const isIgnored = insert.conflict === undefined ? ignoresNull(target, first) : insert.conflict === 'IGNORE';
    const outcome = isIgnored
      ? 'IGNORE hides the failure, so no row is ever inserted'
      : insert.query
        ? 'It fails as soon as the query gives a row'
        : 'The INSERT always fails';
    const fixes = (): Fix[] => {
      const edits = addColumns(statement, insert, missing);
      return edits ? [{ title: `Add ${missing.map(({ name }) => name).join(', ')}`, safe: false, edits }] : [];
    };
    return [
      {
        span: supplied.span,
        message: `${namesOf(missing)} of ${code(target.name)} ${missing.length === 1 ? 'is' : 'are'} NOT NULL with no default, and ${missing.length === 1 ? 'gets' : 'get'} no value here. ${outcome}.`,
        severity: isIgnored || insert.query ? 'warning' : 'error',
        related: { table: target, column: first.name },
        fixes,
      },
    ];
  },
};
