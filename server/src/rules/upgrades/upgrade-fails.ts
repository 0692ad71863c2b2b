import type { Turn } from '../../schema/upgrades/rehearsal';
import { columnAddedBy, renamingOf, runsWhenever, tableOf } from '../../schema/upgrades/statements';
import { fold, nameKey, unquote } from '../../sql/names';
import type { Token } from '../../sql/tokens';
import { spanning } from '../../text/span';
import { inPython } from '../shared/host-code';
import type { Example, Rule, UpgradeContext, UpgradeFinding } from '../shared/rule';
import { code } from '../shared/wording';
import { whatRuns, whoUpgrades } from './wording';

const MISSING_COLUMN = /^(?:no such column: "?(?:\S+\.)?|table .+ has no column named )([^"]+)/;
const BROKEN_DEPENDANT = /^error in (view|trigger) (.+?): no such table: main\.(.+)$/;

interface Cause {
  readonly at: Token;
  readonly reason: string;
  /** Failures that one CREATE TABLE brings about are one fault. */
  readonly group?: string | undefined;
}

/** Both run under the same conditions, so no test of the schema stands between them. */
const runTogether = (a: Turn['run'], b: Turn['run']): boolean =>
  runsWhenever(a.action, b.action) && runsWhenever(b.action, a.action);

function repeatedColumn({ run, before, refusal }: Turn): Cause | undefined {
  const added = columnAddedBy(run.statement);
  const state = added && before.get(added.table);
  if (!added || !state) return undefined;
  const adder = state.addedBy.get(nameKey(added.column));
  const cause = adder ?? (state.isGuessed ? undefined : state.createdBy);
  const has = `${code(state.table.name)} already has ${code(unquote(added.column))}`;
  if (!adder && !refusal?.startsWith('duplicate column')) return undefined;
  if (!cause) return state.isGuessed ? undefined : { at: added.column, reason: has };
  if (!runTogether(cause, run)) return undefined;
  const how = adder ? 'adds it' : "creates it with today's columns";
  return {
    at: added.column,
    group: adder ? undefined : `${added.table} ${cause.action.step}`,
    reason: `${has}, since ${whatRuns(cause, run, 'an earlier')} ${how}`,
  };
}

function repeatedCreation({ run, refusal }: Turn, earlier: readonly Turn[]): Cause | undefined {
  const { ddl } = run.statement;
  if (!ddl || !refusal?.endsWith('already exists')) return undefined;
  const cause = earlier.findLast(
    ({ run: { statement } }) => statement.ddl?.verb === 'CREATE' && nameKey(statement.ddl.name) === nameKey(ddl.name),
  );
  return cause && run.action.step !== undefined && runTogether(cause.run, run)
    ? {
        at: ddl.name,
        reason: `${code(unquote(ddl.name))} exists already, since ${whatRuns(cause.run, run, 'an earlier')} creates it`,
      }
    : undefined;
}

function missingColumn({ rehearsal }: UpgradeContext, turn: Turn, later: readonly Turn[]): Cause | undefined {
  const { run, refusal = '', before } = turn;
  const { tokens } = run.statement;
  const key = fold(MISSING_COLUMN.exec(refusal)?.[1] ?? '');
  const at = tokens.findLast((token) => nameKey(token) === key && token.kind !== 'string');
  const named = [...before.values()].filter(({ table }) => tokens.some((token) => nameKey(token) === table.key));
  if (!at || named.length === 0) return undefined;
  const adder = later.find(({ run: { statement } }) => {
    const added = columnAddedBy(statement);
    return !!added && nameKey(added.column) === key && named.some(({ table }) => table.key === added.table);
  });
  const table = before.get((adder && columnAddedBy(adder.run.statement)?.table) ?? '') ?? named[0];
  const lacks = `${code(table?.table.name ?? '')} has no ${code(unquote(at))}`;
  if (adder) {
    // `try: SELECT colour …` and `if (hasColour) …` ask whether the column is there.
    const isSure =
      runsWhenever(run.action, adder.run.action) && named.every((each) => each === table || !each.table.open);
    return isSure
      ? { at, reason: `${lacks} yet, since only ${whatRuns(adder.run, run, 'a later')} adds it` }
      : undefined;
  }
  const isSure =
    named.length === 1 && !table?.isGuessed && run.action.guards.length === 0 && rehearsal.route.from !== undefined;
  return isSure ? { at, reason: `${lacks} at this point` } : undefined;
}

/** An old database is taken to have the tables that it uses, but not one that a later step is the first to create. */
function missingTable({ run, before, refusal }: Turn, later: readonly Turn[]): Cause | undefined {
  const { ddl } = run.statement;
  if (run.action.step === undefined || run.action.guards.length > 0 || ddl?.verb === 'DROP') return undefined;
  if (renamingOf(run.statement) && refusal === undefined) return undefined;
  const gone = fold(/^no such table: (?:main\.)?(.+)$/.exec(refusal ?? '')?.[1] ?? '');
  const used = [
    ddl?.on ?? (ddl?.verb === 'ALTER' ? ddl.name : undefined),
    ...(ddl ? [] : run.statement.outline.relations.map(({ name }) => name)),
  ];
  for (const at of used.filter((token) => token !== undefined)) {
    const key = nameKey(at);
    const state = before.get(key);
    if (key !== gone && (!state?.isGuessed || state.createdBy)) continue;
    const next = later.find(({ run: { statement } }) =>
      [tableOf(statement, 'CREATE'), tableOf(statement, 'DROP'), renamingOf(statement)?.from].includes(key),
    )?.run;
    const creator =
      next?.statement.verb === 'CREATE' &&
      !next.statement.ddl?.conditional &&
      next.action.guards.length === 0 &&
      !next.action.isCaught
        ? next
        : undefined;
    if (creator)
      return {
        at,
        reason: `there is no ${code(unquote(at))} yet, since only ${whatRuns(creator, run, 'a later')} creates it`,
      };
    if (key === gone) return { at, reason: `there is no ${code(unquote(at))} at this point` };
  }
  return undefined;
}

/** `DROP TABLE hive; ALTER TABLE hive2 RENAME TO hive` fails while a view reads `hive`. */
function brokenDependant({ run, refusal }: Turn): Cause | undefined {
  const [, kind, name = '', table = ''] = BROKEN_DEPENDANT.exec(refusal ?? '') ?? [];
  const alteration = run.statement.ddl?.alteration;
  if (alteration?.action !== 'rename-table' || fold(table) !== nameKey(alteration.to)) return undefined;
  const reason = `the ${kind} ${code(name)} uses ${code(table)}, which is gone at this point. Drop the ${kind} first, and create it again afterwards`;
  return { at: alteration.to, reason };
}

export const upgradeFails: Rule = {
  code: 'upgrade-fails',
  severity: 'warning',
  docs: {
    summary: "SQLite refuses a step on some older version's way to the newest.",
    details:
      'The steps are replayed from each version that the code shows. A column may be added twice, or an index or a query ' +
      'may come before its column. It is silent where a test or a `catch` guards the statement, and where the refusal ' +
      'rests on an old table that is not known. See [upgrades](upgrades.md).',
    fixes: [],
    wrong: example(false),
    right: example(true),
  },
  inspectUpgrade(context) {
    const { rehearsal, upgrade } = context;
    const { turns } = rehearsal;
    return turns.flatMap((turn, index): UpgradeFinding | [] => {
      const { run, followsUnknown } = turn;
      const { isCaught, guards, snippet } = run.action;
      // A function that is called twice makes its test again, and may then get the other answer.
      const isRepeat = guards.length > 0 && turns.findIndex((each) => each.run.action.snippet === snippet) < index;
      if (isCaught || isRepeat) return [];
      const byOrder = (): Cause | undefined => {
        const later = turns.slice(index + 1);
        return (
          repeatedCreation(turn, turns.slice(0, index)) ??
          missingColumn(context, turn, later) ??
          missingTable(turn, later)
        );
      };
      const cause =
        brokenDependant(turn) ??
        (upgrade.isChecked || followsUnknown ? undefined : (repeatedColumn(turn) ?? byOrder()));
      const who = upgrade.isChecked ? 'The upgrade' : whoUpgrades(rehearsal);
      return cause
        ? {
            run,
            span: spanning(cause.at),
            group: cause.group,
            once: cause.group !== undefined,
            message: `${who} fails here: ${cause.reason}.`,
          }
        : [];
    });
  },
};

function example(isIndexLast: boolean): Example {
  const steps = [
    'db.execute("CREATE INDEX IF NOT EXISTS lap_tyre ON lap (tyre)")',
    'if "tyre" not in [row[1] for row in db.execute("PRAGMA table_info(lap)")]:\n    db.execute("ALTER TABLE lap ADD COLUMN tyre TEXT")',
  ];
  const create = 'db.execute("CREATE TABLE IF NOT EXISTS lap (id INTEGER PRIMARY KEY, tyre TEXT)")';
  return inPython(create, ...(isIndexLast ? steps.toReversed() : steps));
}
