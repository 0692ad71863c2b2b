import { isRequired } from '../../schema/model/structure';
import type { Snippet } from '../../snippet/snippet';
import type { Column } from '../../sql/column';
import type { Insert } from '../../sql/insert';
import { onlyToken, removeItems } from '../../sql/lists';
import { unquote } from '../../sql/names';
import { spanning } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code, count, namesOf } from '../shared/wording';
import { filledColumns, targetOf } from './cells';
import { defaultText } from './default-text';
import { addColumnList, columnList, insertItems } from './edits';
import { countsIn, findMismatch, type Mismatch } from './mismatch';
import { guessColumns } from './omitted-columns';

const ASSIGNED_COUNT = /^(\d+) columns assigned (\d+) values$/;

function columnListFixes(
  { statement }: StatementContext,
  insert: Insert,
  columns: readonly Column[],
  { given, rows }: Mismatch,
): Fix[] {
  const writable = columns.filter(({ generated }) => !generated);
  const guesses = writable.length < given ? [] : guessColumns(writable, rows[0] ?? [], writable.length - given);
  return guesses.map(({ kept, isClearCut }) => ({
    title: `Add the column list, leaving out ${namesOf(columns.filter((column) => !kept.includes(column))).replaceAll('`', '')}`,
    safe: isClearCut,
    edits: [addColumnList(statement, insert, kept)],
  }));
}

function rowidFixes(
  { statement }: StatementContext,
  insert: Insert,
  columns: readonly Column[],
  { expected, given, rows }: Mismatch,
): Fix[] {
  const position = columns.findIndex(({ autoNumbered }) => autoNumbered);
  const rowid = columns[position];
  if (!rowid || expected - given !== 1) return [];
  const value = statement.keywords(statement.dialect === 'sqlite' ? 'NULL' : 'DEFAULT');
  const edits = rows.map((items) => insertItems(statement, items, position, [value]));
  const number = {
    title: `Insert ${value} for ${rowid.name}, so that it is numbered automatically`,
    safe: false,
    edits,
  };
  const drop = insert.columns && {
    title: `Drop ${rowid.name} from the column list`,
    safe: false,
    edits: removeItems(statement.text, insert.columns.items, new Set([position])),
  };
  return [...(drop ? [drop] : []), ...(rows.length > 0 && statement.dialect !== 'sqlserver' ? [number] : [])];
}

/** The call passes a value for every column, so it is a placeholder that is missing. */
function bindsAll({ call }: Snippet, count: number): boolean {
  return (
    !!call?.bindings?.some(({ least }) => least >= count) ||
    !!call?.positions?.some(({ position }) => position >= count)
  );
}

function missingValueFixes(
  { statement, snippet }: StatementContext,
  insert: Insert,
  columns: readonly Column[] | undefined,
  { expected, given, rows }: Mismatch,
): Fix[] {
  const [row] = rows;
  if (!row) return [];
  const append = (texts: readonly string[]): Fix['edits'] =>
    rows.map((items) => insertItems(statement, items, given, texts));
  const rest = columns?.slice(given);
  const values =
    rest?.map((column) => defaultText(statement, column)) ??
    Array<string>(expected - given).fill(statement.keywords(statement.dialect === 'sqlite' ? 'NULL' : 'DEFAULT'));
  const fixes: Fix[] = [];
  const placeholder = onlyToken(row.at(-1));
  const wanted = statement.tokens.filter(({ kind }) => kind === 'parameter').length + values.length;
  const isPlaceholder = placeholder?.text === '?' || placeholder?.text === '%s';
  if (insert.values && rows.length === 1 && isPlaceholder && (!snippet.call || bindsAll(snippet, wanted))) {
    // Only the call's arguments can show whether this one is right, so the whole file proves it.
    fixes.push({
      title: `Add ${count(values.length, 'placeholder')}`,
      safe: false,
      edits: append(values.map(() => placeholder.text)),
      fileEdits: [],
    });
  }
  const isUsable = !rest?.some((column) => isRequired(column) || (column.primaryKey && !column.autoNumbered));
  const putsTextInId = columns?.some(
    (column, index) => column.autoNumbered && /^'\D/.test(onlyToken(row[index])?.text ?? ''),
  );
  if (isUsable && !putsTextInId)
    fixes.push({
      title: `Add the missing ${values.length === 1 ? 'value' : 'values'}: ${values.join(', ')}`,
      safe: false,
      edits: append(values),
    });
  return fixes;
}

function describe(
  context: StatementContext,
  insert: Insert,
  columns: readonly Column[] | undefined,
  { expected, given }: Mismatch,
): string {
  const { statement } = context;
  const target = targetOf(context);
  const supply = insert.query
    ? `the query gives ${given}`
    : `${count(given, 'value')} ${given === 1 ? 'is' : 'are'} given`;
  if (insert.columns)
    return `The list names ${count(expected, 'column')} but ${supply}. Each listed column needs exactly one value.`;
  const problem = `${code(target?.name ?? unquote(insert.table))} ${statement.dialect === 'sqlserver' ? 'takes values for' : 'has'} ${count(expected, 'column')} but ${supply}`;
  const rowid = given < expected ? columns?.find(({ autoNumbered }) => autoNumbered) : undefined;
  const filler = statement.dialect === 'sqlite' ? 'NULL' : 'DEFAULT';
  if (rowid)
    return `${problem}; ${code(rowid.name)} is filled in automatically only when it is left out of a column list or given ${filler}.`;
  const all = columns ? `: ${code(columnList(statement, columns))}` : '';
  return given < expected
    ? `${problem}. Without a column list, every column needs a value, even one with a default${all}.`
    : `${problem}. Its columns are${all || ' fewer'}.`;
}

/** Every column has a value, the generated ones too. That is another rule's finding. */
export function fillsGeneratedColumns({ statement, target }: StatementContext): boolean {
  const { columns, values } = statement.insert ?? {};
  const all = target?.structure.columns.filter(({ hidden }) => !hidden) ?? [];
  return (
    statement.dialect === 'sqlite' &&
    !columns &&
    all.some(({ generated }) => generated) &&
    !!values?.rows.every(({ items }) => items.length === all.length)
  );
}

function inspectInsert(context: StatementContext, insert: Insert): Finding | undefined {
  const { verdict } = context;
  const target = targetOf(context);
  if (hasSyntaxError(verdict) || fillsGeneratedColumns(context)) return undefined;
  const mismatch = findMismatch(context, insert);
  if (!mismatch) return undefined;
  const columns = target && filledColumns(insert, target);
  const fixes = (): Fix[] => {
    if (mismatch.given > mismatch.expected) return [];
    const lists = columns && !insert.columns ? columnListFixes(context, insert, columns, mismatch) : [];
    return [
      ...lists,
      ...(columns ? rowidFixes(context, insert, columns, mismatch) : []),
      ...missingValueFixes(context, insert, columns, mismatch),
    ];
  };
  return {
    span: mismatch.span,
    message: describe(context, insert, columns, mismatch),
    related: target && { table: target },
    fixes,
  };
}

export const columnCount: Rule = {
  code: 'column-count',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: "The values, or the selected columns, don't match the columns.",
    details:
      'Without a column list, SQLite wants a value for every column, the rowid alias and columns with defaults ' +
      'included. An INSERT that has a column list is checked even when its table is unknown. NULL is offered only for ' +
      'a true rowid alias: any other key would store the NULL or refuse it. Other systems are held to their own rules: ' +
      'PostgreSQL takes a short row, MySQL an empty one, and SQL Server skips the identity column.',
    fixes: [
      'Add the column list, leaving out the rowid alias, else columns with defaults, else nullable ones',
      'Insert NULL for the rowid, in every row',
      'Drop the rowid from a list that names it',
      'Add the missing values',
    ],
    given: RACING,
    wrong: { 'add.sql': 'INSERT INTO lap VALUES (1, 61.5);' },
    right: { 'add.sql': 'INSERT INTO lap (driver, seconds) VALUES (1, 61.5);' },
  },
  explains: { kinds: ['other'], yieldsTo: ['generated-column'] },
  explain({ message, span }, { statement }) {
    const [, columns, values] = ASSIGNED_COUNT.exec(message) ?? [];
    if (columns === undefined) return statement.insert && countsIn(message) ? [] : undefined;
    const list = statement.update?.assignments.find(({ column }) => !column)?.item;
    return [
      {
        span: list ? spanning(list) : span,
        message: `The list names ${count(Number(columns), 'column')} but is given ${count(Number(values), 'value')}.`,
      },
    ];
  },
  inspects: 'writes',
  inspect(context) {
    const finding = context.statement.insert && inspectInsert(context, context.statement.insert);
    return finding && [finding];
  },
};
