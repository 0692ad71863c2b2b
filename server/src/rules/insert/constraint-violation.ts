import { hasDefault, insertableColumns, isRequired } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { BoundValue } from '../../snippet/call';
import { onlyToken } from '../../sql/lists';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code, forFirstRows, namesOf } from '../shared/wording';
import { boundNullOf, type Cell, isNull, isSound, rowsOf, triggerMaySkipRow } from './cells';
import { defaultText } from './default-text';
import { boundNullFixes, leaveOut } from './edits';
import { isLiteral, type KnownRow, literalDefault, tryRows, type Violation } from './trial';

type Row = readonly Cell[];

/** A null that is bound counts only where it fails by itself, since the call may be made with several rows of values. */
function refusedNullOf(context: StatementContext, { column, value }: Cell): BoundValue | undefined {
  return column.notNull && !column.autoNumbered ? boundNullOf(context, value) : undefined;
}

/** Only a trial can tell, but most statements have nothing to try. */
function isWorthTrying(context: StatementContext, table: Table, rows: readonly Row[]): boolean {
  const { strict, primaryKey, uniqueKeys } = table.structure;
  const hasChecks = table.statement.tableBody?.constraints.some(({ kind }) => kind === 'check') === true;
  const hasKeys = primaryKey.length > 0 || uniqueKeys.length > 0 || table.indexesAndTriggers.length > 0;
  const isRisky = ({ column, value }: Cell): boolean => {
    const token = onlyToken(value);
    if (column.autoNumbered && token && /^(?:\d{1,18}|null)$/i.test(token.text)) return hasChecks || rows.length > 1;
    const mayFail =
      strict ||
      hasChecks ||
      column.autoNumbered ||
      (hasKeys && rows.length > 1) ||
      (column.notNull && (!token || token.key === 'NULL'));
    return mayFail && isLiteral(value.tokens);
  };
  return rows.some((row) => row.some((cell) => isRisky(cell) || refusedNullOf(context, cell)));
}

function knownRows(context: StatementContext, table: Table, rows: readonly Row[]): KnownRow[] {
  const { statement } = context;
  const given = new Set(rows[0]?.map(({ column }) => column));
  const omitted = statement.insert
    ? insertableColumns(table.structure).filter(
        (column) => !given.has(column) && !column.autoNumbered && !isRequired(column),
      )
    : [];
  const defaults = omitted.flatMap((column) => {
    const value = literalDefault(column);
    return value === undefined ? [] : [[column, value] as const];
  });
  const isKnown = ({ column, value }: Cell): boolean =>
    isLiteral(value.tokens) && !(column.autoNumbered && isNull(value));
  return rows.map(
    (row) =>
      new Map([
        ...row.filter(isKnown).map(({ column, value }) => [column, statement.textOf(value)] as const),
        ...row.filter((cell) => refusedNullOf(context, cell)).map(({ column }) => [column, 'NULL'] as const),
        ...defaults,
      ]),
  );
}

function describe({ kind, columns, check }: Violation, value: string, table: Table): string {
  const [column] = columns;
  const name = namesOf(columns);
  switch (kind) {
    case 'not-null':
      return `${name} is NOT NULL, so it can't be given NULL.${column && hasDefault(column) ? ' NULL is a value of its own: the default applies only when the column is left out.' : ''}`;
    case 'check':
      return `${code(value)} fails ${code(check ?? 'CHECK')} of ${code(table.name)}.`;
    case 'unique':
      return `An earlier row of this statement has ${code(value)} for ${name} too, and ${columns.length === 1 ? 'it' : 'together they'} must be unique.`;
    case 'type':
      return `${code(table.name)} is a STRICT table, and ${code(value)} can't be stored as the ${column?.type.toUpperCase()} that ${name} is.`;
    case 'rowid':
      return `${name} is the INTEGER PRIMARY KEY, which is the rowid and takes only whole numbers, not ${code(value)}.`;
  }
}

function fixesFor(context: StatementContext, rows: readonly Row[], cell: Cell): Fix[] {
  const { statement } = context;
  const { column, index } = cell;
  const cells = rows.flatMap((row) => row.filter((each) => each.column === column));
  const same = cells.filter(({ value }) => statement.textOf(value) === statement.textOf(cell.value));
  const edits =
    same.length === cells.length && (hasDefault(column) || column.autoNumbered)
      ? leaveOut(context, new Set([index]))
      : undefined;
  if (edits)
    return [
      {
        title: `Leave ${column.name} out, so that it ${column.autoNumbered ? 'is numbered automatically' : 'gets its default'}`,
        safe: false,
        edits,
      },
    ];
  const text = defaultText(statement, column);
  return hasDefault(column)
    ? [{ title: `Write the default: ${text}`, safe: false, edits: same.map(({ value }) => replace(value, text)) }]
    : [];
}

function findingFor(context: StatementContext, table: Table, rows: readonly Row[], violation: Violation): Finding {
  const { statement } = context;
  const row = rows[violation.row] ?? [];
  const cells = row.filter(({ column }) => violation.columns.includes(column));
  const marked = (cells.length > 0 ? cells : row).map(({ value }) => value);
  const [only] = cells.length === 1 ? cells : [];
  const text = describe(violation, marked.map((value) => statement.textOf(value)).join(', '), table);
  const bound = only && refusedNullOf(context, only);
  return {
    span: bound?.place ?? spanning(marked[0] ?? { start: 0, end: 0 }, marked.at(-1)),
    message: statement.update ? `${text} The UPDATE fails as soon as it reaches a row.` : text,
    severity: statement.update ? 'warning' : 'error',
    group: `${table.name} ${violation.kind} ${namesOf(violation.columns)}`,
    related: { table, column: violation.columns[0]?.name },
    fixes: only && (() => (bound ? boundNullFixes(context, only) : fixesFor(context, rows, only))),
  };
}

export const constraintViolation: Rule = {
  code: 'constraint-violation',
  severity: 'error',
  docs: {
    summary: 'A literal value must fail a constraint.',
    details:
      'SQLite itself tries the literals on an empty table: NULL into NOT NULL, CHECK, STRICT types, text into the ' +
      'rowid, and a key that is repeated within the statement. A literal null that the code binds to a NOT NULL column counts too. ' +
      'Other parameters, run-time pieces, subqueries, functions whose ' +
      'result varies and foreign keys never count. `OR IGNORE`, `OR REPLACE`, `ON CONFLICT` and triggers are minded. ' +
      'For an UPDATE it is a warning.',
    fixes: ['Leave the column out to get its default', 'Write the default'],
    given: RACING,
    wrong: { 'add.sql': 'INSERT INTO lap (driver, seconds) VALUES (1, -61.5);' },
    right: { 'add.sql': 'INSERT INTO lap (driver, seconds) VALUES (1, 61.5);' },
  },
  inspects: 'writes',
  inspect(context) {
    const { statement, target, engine } = context;
    if (target?.kind !== 'table' || !isSound(context)) return undefined;
    const rows = rowsOf(context);
    if (!isWorthTrying(context, target, rows) || triggerMaySkipRow(target)) return undefined;
    const { insert, update } = statement;
    const keys = !!insert && !insert.upsert && !target.indexesAndTriggers.some(({ kind }) => kind === 'trigger');
    const tried = tryRows(engine, target, knownRows(context, target, rows), {
      conflict: (insert ?? update)?.conflict,
      keys,
    });
    const violations = tried.filter(({ kind }) => keys || kind !== 'unique');
    return forFirstRows(violations, (violation) => findingFor(context, target, rows, violation));
  },
};
