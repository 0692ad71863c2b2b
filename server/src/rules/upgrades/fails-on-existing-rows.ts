import { affinityOf } from '../../schema/model/affinity';
import { Table } from '../../schema/model/table';
import { uniqueIndexesOf } from '../../schema/model/unique-indexes';
import { withoutHoles } from '../../schema/sources/define';
import { type Rebuild, stepsOf } from '../../schema/upgrades/rebuilds';
import type { TableState, Turn } from '../../schema/upgrades/rehearsal';
import { columnAddedBy } from '../../schema/upgrades/statements';
import { madeUpRow, type Row } from '../../schema/upgrades/trials';
import { readList } from '../../sql/lists';
import { alwaysQuote, fold, nameKey, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import type { ColumnDefinition } from '../../sql/table-body';
import { insertAt, replace } from '../../text/edits';
import { spanning } from '../../text/span';
import type { Fix, Rule, UpgradeContext, UpgradeFinding } from '../shared/rule';
import { code, listOf } from '../shared/wording';
import { childrenOf, dropWithRows } from './children';

const EMPTY_VALUES = { INTEGER: '0', REAL: '0', NUMERIC: '0', TEXT: "''", BLOB: "x''" } as const;
const FAILED_CONSTRAINT = /^(NOT NULL|UNIQUE) constraint failed: (.*)$/s;

/** A table that the same step creates is empty, unless the step copies rows into it. */
function mayHaveRows({ createdBy }: TableState, turn: Turn, step: readonly Turn[]): boolean {
  const fills = ({ run, before }: Turn): boolean => {
    const { insert } = run.statement;
    return !!insert?.query && before.get(nameKey(insert.table))?.createdBy === createdBy;
  };
  return !step.some(({ run }) => run === createdBy) || step.slice(0, step.indexOf(turn)).some(fills);
}

function defaultFixes(statement: Statement, { type, constraints }: ColumnDefinition): Fix[] {
  const find = (kind: string): (typeof constraints)[number] | undefined =>
    constraints.find((each) => each.kind === kind);
  const [notNull, old] = [find('not-null'), find('default')];
  // No constant can stand for the time of each insert, or for a parent row.
  if (!notNull || find('references') || (old && old.tokens[1]?.key !== 'NULL')) return [];
  const value = type.tokens.length === 0 ? '0' : EMPTY_VALUES[affinityOf(statement.textOf(type))];
  const clause = `${statement.keywords('DEFAULT')} ${value}`;
  const edit = old ? replace(old, clause) : insertAt(notNull.end, ` ${clause}`);
  return [{ title: `Give the existing rows ${value}`, safe: false, edits: [edit] }];
}

function addedColumn({ trials }: UpgradeContext, turn: Turn, state: TableState): UpgradeFinding | undefined {
  const { run, refusal, hasForeignKeysOn } = turn;
  const { statement } = run;
  const [column] = statement.tableBody?.columns ?? [];
  const sql = withoutHoles(statement);
  if (!column?.constraints.length || sql === undefined || (refusal !== undefined && !state.isGuessed)) return undefined;
  const { name, source } = state.table;
  const table = new Table({ name, kind: 'table', definition: `CREATE TABLE ${alwaysQuote(name)} (" ")`, source });
  const pragmas = ['ignore_check_constraints = OFF', `foreign_keys = ${Number(hasForeignKeysOn)}`];
  const message = trials.run({ tables: [table], rows: [[table, new Map()]], pragmas, sql }).refusal ?? '';
  const causes = [
    [/NOT NULL column/, 'not-null', 'is NOT NULL and has no default to give them'],
    [
      /non-constant default/,
      'default',
      'has a default that is not a constant. Add it without one and fill it with an UPDATE, or rebuild the table',
    ],
    [/REFERENCES column/, 'default', 'has both a foreign key and a default, while foreign keys are on'],
    [/STORED column/, 'generated', 'is STORED. Only a VIRTUAL column can be added'],
    [/^CHECK constraint failed/, 'check', 'has a CHECK that its default fails'],
  ] as const;
  const [, kind, cause] = causes.find(([pattern]) => pattern.test(message)) ?? [];
  if (!cause) return undefined;
  return {
    run,
    span: spanning(column.name, column.constraints.find((each) => each.kind === kind) ?? column),
    message: `This works only while ${code(name)} is empty. It fails for everyone who has rows in it, since ${code(unquote(column.name))} ${cause}.`,
    fixes: () => (kind === 'not-null' ? defaultFixes(statement, column) : []),
  };
}

/** Two rows that differ only where the table's keys make them. Columns that the step has just added have their default. */
function twinRows({ table, addedBy }: TableState, step: readonly Turn[]): [Table, Row][] {
  const { primaryKey, uniqueKeys } = table.structure;
  const indexed = uniqueIndexesOf(table).flatMap((items) => items.flatMap(({ tokens }) => tokens.map(nameKey)));
  const keys = new Set([...[primaryKey, ...uniqueKeys].flat().map(fold), ...indexed]);
  const first = new Map([...madeUpRow(table)].filter(([name]) => !step.some(({ run }) => run === addedBy.get(name))));
  const others = madeUpRow(table, 5001);
  const second = new Map([...first].map(([name, value]) => [name, (keys.has(name) && others.get(name)) || value]));
  return [
    [table, first],
    [table, second],
  ];
}

/** The step may have put the rows in order first. */
function isTidied({ table }: TableState, turn: Turn, step: readonly Turn[]): boolean {
  return step
    .slice(0, step.indexOf(turn))
    .some(
      ({ run: { statement } }) =>
        /^(?:UPDATE|DELETE)$/.test(statement.verb) && statement.tokens.some((token) => nameKey(token) === table.key),
    );
}

function uniqueIndex(
  { trials }: UpgradeContext,
  turn: Turn,
  state: TableState,
  step: readonly Turn[],
): UpgradeFinding | undefined {
  const { run } = turn;
  const { statement, action } = run;
  const { tokens, ddl } = statement;
  if (!ddl || turn.refusal !== undefined || turn.followsUnknown || state.table.open || isTidied(state, turn, step))
    return undefined;
  const columns =
    readList(
      tokens,
      tokens.findIndex(({ key }) => key === '('),
    )?.items.flatMap((item) => item.tokens.slice(0, 1)) ?? [];
  const isNew = columns.every((column) => step.some((each) => each.run === state.addedBy.get(nameKey(column))));
  // What runs at every start may have made the index before there were any rows.
  if (action.step === undefined && !isNew) return undefined;
  const table = state.table.with({
    indexesAndTriggers: state.table.indexesAndTriggers.filter(({ name }) => fold(name) !== nameKey(ddl.name)),
  });
  const { refusal } = trials.run({ tables: [table], rows: twinRows({ ...state, table }, step), sql: statement.text });
  if (!refusal?.startsWith('UNIQUE')) return undefined;
  const names = listOf(columns.map((column) => code(unquote(column))));
  return {
    run,
    span: spanning(ddl.name),
    severity: isNew ? undefined : 'hint',
    message: isNew
      ? `This fails for everyone who has two rows in ${code(table.name)}, since they all got the same default for ${names}.`
      : `This fails for anyone who has two rows in ${code(table.name)} with the same ${names}. Remove the duplicates first.`,
  };
}

function copy(
  { trials }: UpgradeContext,
  { copy: turn, source, target, step, name }: Rebuild,
): UpgradeFinding | undefined {
  const { run } = turn;
  const { statement } = run;
  if (source.isGuessed || target.isGuessed || !statement.insert || isTidied(source, turn, step)) return undefined;
  const { table } = source;
  const mayBeNull = (column: string): boolean => !table.column(column)?.notNull && !table.column(column)?.primaryKey;
  const sparse = new Map([...madeUpRow(table)].map(([column, value]) => [column, mayBeNull(column) ? 'NULL' : value]));
  const failureWith = (rows: readonly (readonly [Table, Row])[]): RegExpExecArray | null =>
    FAILED_CONSTRAINT.exec(trials.run({ tables: [table, target.table], rows, sql: statement.text }).refusal ?? '');
  const always = failureWith([[table, madeUpRow(table)]]);
  const [, kind, list = ''] = always ?? failureWith([[table, sparse]]) ?? failureWith(twinRows(source, [])) ?? [];
  if (!kind) return undefined;
  const columns = listOf(list.split(', ').map((each) => code(each.replace(`${target.table.name}.`, ''))));
  const who = always
    ? `everyone who has rows in ${code(name)}, since it gives no value to ${columns}, which is NOT NULL`
    : kind === 'UNIQUE'
      ? `anyone who has two rows in ${code(name)} with the same ${columns}, which the new table doesn't allow`
      : `anyone who has a NULL in ${code(name)} for ${columns}, which the new table doesn't allow`;
  return {
    run,
    span: spanning(statement.insert.table),
    severity: always ? undefined : 'hint',
    message: `This copy fails for ${who}.`,
  };
}

function drop(context: UpgradeContext, rebuild: Rebuild): UpgradeFinding | undefined {
  const { run, defersForeignKeys } = rebuild.drop;
  const children = defersForeignKeys ? [] : childrenOf(context, rebuild);
  const child = children.find((each) => dropWithRows(context, rebuild, each) === 'refused');
  if (!child || !run.statement.ddl) return undefined;
  return {
    run,
    span: spanning(run.statement.ddl.name),
    message: `This fails for everyone who has rows in ${code(child.table.name)} that refer to ${code(rebuild.name)}, since foreign keys are on. Turn them off before the transaction begins.`,
  };
}

export const failsOnExistingRows: Rule = {
  code: 'fails-on-existing-rows',
  severity: 'warning',
  docs: {
    summary: 'A change of the schema works on an empty table, and fails on one with rows.',
    details:
      'SQLite tries it on made-up rows. `ADD COLUMN` fails when the column is NOT NULL without a default, or its default is ' +
      'not a constant. A rebuild fails when its copy leaves a NOT NULL column empty, or foreign keys forbid its DROP. ' +
      'What fails only for some data is a hint: a new unique index, or NULLs that are copied into a NOT NULL column. ' +
      'It is silent for a table that the same step creates. See [upgrades](upgrades.md).',
    fixes: ['Add a default'],
    given: { 'migrations/1_start.sql': 'CREATE TABLE lap (id INTEGER PRIMARY KEY, seconds REAL);' },
    wrong: { 'migrations/2_stops.sql': 'ALTER TABLE lap ADD COLUMN stops INTEGER NOT NULL;' },
    right: { 'migrations/2_stops.sql': 'ALTER TABLE lap ADD COLUMN stops INTEGER NOT NULL DEFAULT 0;' },
  },
  inspectUpgrade(context) {
    const changes = stepsOf(context.rehearsal).flatMap((step) =>
      step.flatMap((turn) => {
        const { statement } = turn.run;
        const indexed = statement.ddl?.unique ? statement.ddl.on : undefined;
        const state = turn.before.get(columnAddedBy(statement)?.table ?? (indexed ? nameKey(indexed) : ''));
        if (!state || !mayHaveRows(state, turn, step)) return [];
        return (indexed ? uniqueIndex(context, turn, state, step) : addedColumn(context, turn, state)) ?? [];
      }),
    );
    const rebuilds = context.rebuilds.flatMap((rebuild) => [copy(context, rebuild), drop(context, rebuild)]);
    return [...changes, ...rebuilds.filter((finding) => finding !== undefined)];
  },
};
