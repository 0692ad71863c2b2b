import type { Snippet } from '../../snippet/snippet';
import type { Table } from '../../schema/model/table';
import { fold, unquote } from '../../sql/names';
import { tokenize } from '../../sql/tokens';
import { insertAt } from '../../text/edits';
import { isSound, targetOf } from '../insert/cells';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import { dropFixes, type Write, writesOf } from '../insert/other-dialect-writes';

const SET_IDENTITY_INSERT = /\bSET\s+IDENTITY_INSERT\s+([^;]{1,300}?)\s*\b(ON|OFF)\b/gi;

interface IdentitySwitch {
  readonly offset: number;
  /** Undefined when the table is named at run time. */
  readonly table?: string;
  readonly isOn: boolean;
}

const knownSwitches = new WeakMap<Snippet, readonly IdentitySwitch[]>();

function switchesIn(snippet: Snippet): readonly IdentitySwitch[] {
  const switches =
    knownSwitches.get(snippet) ??
    [...snippet.text.matchAll(SET_IDENTITY_INSERT)].map(({ index, 1: name = '', 2: state = '' }) => {
      const last = /^[\p{L}\d\s_#.[\]"]+$/u.test(name) ? tokenize(name, 'sqlserver').at(-1) : undefined;
      return { offset: index, table: last && fold(unquote(last)), isOn: state.toUpperCase() === 'ON' };
    });
  knownSwitches.set(snippet, switches);
  return switches;
}

/** The state of IDENTITY_INSERT at the statement. Code may have set it in another call. */
function isAllowed({ snippet, offset, statement, projectFacts }: StatementContext): boolean {
  const name = statement.insert && fold(unquote(statement.insert.table));
  const last = switchesIn(snippet).findLast((each) => each.offset < offset && (each.table ?? name) === name);
  return last?.isOn ?? (snippet.evidence !== 'script' && projectFacts.setsIdentityInsert());
}

function onSqlServer(
  context: StatementContext,
  table: Table,
  { column, isDefault }: Write,
): Omit<Finding, 'span'> | undefined {
  const { insert } = context.statement;
  const problem = `${code(column.name)} is an IDENTITY column, which SQL Server numbers itself`;
  if (!insert) return { message: `${problem} and never lets an UPDATE change.` };
  if (table.structure.dialectFacts?.intercepted) return undefined;
  if (isDefault) return { message: `${problem}. It takes not even DEFAULT, so leave it out.` };
  const setting = code(`SET IDENTITY_INSERT ${insert.schema ? `${insert.schema.text}.` : ''}${insert.table.text} ON`);
  if (!insert.columns)
    return { message: `${problem}. Leave its value out, or give a column list and run ${setting} first.` };
  if (isAllowed(context)) return undefined;
  return {
    message: `${problem}. Leave it out, unless ${setting} runs first.`,
  };
}

function onPostgresql(
  { statement }: StatementContext,
  { column, isDefault }: Write,
): Omit<Finding, 'span'> | undefined {
  if (isDefault || statement.insert?.overriding) return undefined;
  const advice = statement.insert
    ? 'Leave it out, write DEFAULT, or keep your number with OVERRIDING SYSTEM VALUE.'
    : 'An UPDATE can set it only to DEFAULT.';
  return {
    message: `${code(column.name)} is GENERATED ALWAYS AS IDENTITY, so PostgreSQL refuses a value for it. ${advice}`,
  };
}

function overrideFixes({ statement }: StatementContext): Fix[] {
  const source = statement.insert?.values?.keyword ?? statement.insert?.query?.[0];
  if (!source || statement.dialect !== 'postgresql') return [];
  const edits = [insertAt(source.start, statement.keywords('OVERRIDING SYSTEM VALUE '))];
  return [{ title: 'Keep the value, with OVERRIDING SYSTEM VALUE', safe: false, edits }];
}

export const identityInsert: Rule = {
  code: 'identity-insert',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: 'A column that SQL Server or PostgreSQL insists on numbering itself is given a value.',
    details:
      'SQL Server takes a value for an `IDENTITY` column only with a column list and after `SET IDENTITY_INSERT … ON`. ' +
      'In code that setting may come from another call, so it is silent there once any code mentions it. PostgreSQL takes a ' +
      'value for `GENERATED ALWAYS AS IDENTITY` only with `OVERRIDING SYSTEM VALUE`.',
    fixes: ['Drop the value', 'In PostgreSQL: write DEFAULT, or add `OVERRIDING SYSTEM VALUE`'],
    given: { 'schema.sql': 'CREATE TABLE dbo.Team (Id int IDENTITY(1, 1), Name nvarchar(50))' },
    wrong: { 'add.sql': "INSERT INTO dbo.Team (Id, Name) VALUES (1, N'Arrows')" },
    right: { 'add.sql': "INSERT INTO dbo.Team (Name) VALUES (N'Arrows')" },
  },
  inspects: 'writes',
  inspect(context) {
    const table = context.statement.dialect === 'sqlite' ? undefined : targetOf(context);
    if (!table?.structure.columns.some(({ refusesNumbers }) => refusesNumbers) || !isSound(context)) return undefined;
    const writes = writesOf(context, table) ?? [];
    return writes.flatMap((write) => {
      if (!write.column.refusesNumbers) return [];
      const finding = table.dialect === 'sqlserver' ? onSqlServer(context, table, write) : onPostgresql(context, write);
      const fixes = (): Fix[] => [...dropFixes(context, writes, [write]), ...overrideFixes(context)];
      return finding ? { ...finding, span: write.span, related: { table, column: write.column.name }, fixes } : [];
    });
  },
};
