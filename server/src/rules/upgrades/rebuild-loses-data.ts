import { insertableColumns } from '../../schema/model/structure';
import type { IndexOrTrigger, Table } from '../../schema/model/table';
import type { Rebuild } from '../../schema/upgrades/rebuilds';
import { madeUpRow } from '../../schema/upgrades/trials';
import { insertedResults } from '../../sql/inserted-results';
import { onlyToken } from '../../sql/lists';
import { alwaysQuote, fold, nameKey, quoteName } from '../../sql/names';
import { Statement } from '../../sql/statement';
import { applyEdits, insertAt, replace } from '../../text/edits';
import { spanning } from '../../text/span';
import type { Fix, Rule, UpgradeContext, UpgradeFinding } from '../shared/rule';
import { code, listOf, namesOf } from '../shared/wording';
import { childrenOf, dropWithRows } from './children';
import { creationFix, isEquivalentIn } from './indexes';

const insertableNames = ({ structure }: Table): string[] => insertableColumns(structure).map(({ name }) => name);

/**
 * Whether the old table had the form that is taken for it. A guess from the workspace may be the form that this very
 * rebuild makes, so it holds only where there are no versions, and the new table has a column or an order that it lacks.
 */
function isOldFormKnown({ rehearsal }: UpgradeContext, { source, target }: Rebuild): boolean {
  if (!source.isGuessed) return true;
  if (source.table.open || rehearsal.route.from !== undefined) return false;
  const own = insertableNames(source.table)
    .map(fold)
    .filter((name) => !source.addedBy.has(name));
  const wanted = insertableNames(target.table)
    .map(fold)
    .filter((name) => !source.addedBy.has(name));
  return own.every((name) => wanted.includes(name)) && own.join() !== wanted.join();
}

/** Names the columns on both sides, or only the target's when the query lists plain columns. */
function namingFixes({ copy, source, target }: Rebuild, isKnown: boolean): Fix[] {
  const { statement } = copy.run;
  const { insert } = statement;
  const items = insertedResults(statement);
  const selected = items.map(onlyToken);
  const [first] = selected;
  if (!insert || !first) return [];
  const isStar = first.key === '*' && items.length === 1;
  const names = isStar
    ? insertableNames(target.table)
    : selected.map((token) => token && target.table.column(nameKey(token))?.name);
  // A column that only one table has may have been renamed, and copying by name would lose it.
  const isSameSet = insertableNames(source.table).length === names.length || !isStar;
  if (!isSameSet || (isStar && !isKnown && source.table.open)) return [];
  if (!names.every((name): name is string => name !== undefined && !!source.table.column(name))) return [];
  const list = names.map((name) => quoteName(name)).join(', ');
  const targets = insert.columns ? replace(insert.columns, `(${list})`) : insertAt(insert.targetEnd.end, ` (${list})`);
  return [
    { title: 'Copy the columns by name', safe: false, edits: isStar ? [targets, replace(first, list)] : [targets] },
  ];
}

function misplacedColumns(context: UpgradeContext, rebuild: Rebuild): UpgradeFinding | undefined {
  const { copy, source, target } = rebuild;
  const { statement } = copy.run;
  const row = madeUpRow(source.table);
  const names = insertableNames(target.table);
  const [copied] = context.trials.run({
    tables: [source.table, target.table],
    rows: [[source.table, row]],
    sql: statement.text,
    query: `SELECT ${names.map(alwaysQuote).join(', ')} FROM ${alwaysQuote(target.table.name)}`,
  }).rows;
  const origins = new Map(
    names.map((name, index) => [
      fold(name),
      [...row].find(([, value]) => /\d+/.exec(value)?.[0] === String(Number(copied?.[index])))?.[0],
    ]),
  );
  const isKnown = isOldFormKnown(context, rebuild);
  const isListed = !insertedResults(statement).some(({ tokens }) => tokens.at(-1)?.key === '*');
  const moves = names.flatMap((name) => {
    const origin = origins.get(fold(name));
    // A column that both tables have doesn't arrive in its own place.
    const isMoved =
      origin !== undefined && origins.has(origin) && origins.get(origin) !== origin && row.has(fold(name));
    const isCertain = isKnown || isListed || source.addedBy.has(origin ?? '');
    return isMoved && isCertain ? `${code(source.table.column(origin)?.name ?? origin)} into ${code(name)}` : [];
  });
  const items = insertedResults(statement);
  if (moves.length === 0 || !statement.insert) return undefined;
  return {
    run: copy.run,
    span: spanning(items[0] ?? statement.insert.table, items.at(-1)),
    message: `This copy goes by position, and puts ${listOf(moves, 'and', 4)} in every existing row of ${code(rebuild.name)}.`,
    fixes: () => namingFixes(rebuild, isKnown),
  };
}

function omittedColumns(context: UpgradeContext, rebuild: Rebuild): UpgradeFinding | undefined {
  const { copy, source, target, step } = rebuild;
  const { statement, action } = copy.run;
  const list = statement.insert?.columns;
  if (!list || statement.hasHoles) return undefined;
  const isKnown = isOldFormKnown(context, rebuild);
  const writes = step.filter(({ run }) => run.statement.update ?? run.statement.insert);
  // The step reads or fills it in some other way.
  const isMentioned = (name: string): boolean =>
    writes.some(
      ({ run }) =>
        run.statement.tokens.some((token) => nameKey(token) === fold(name)) &&
        (run === copy.run || !!run.statement.update),
    );
  const hasValues = (name: string): boolean => {
    const adder = source.addedBy.get(fold(name));
    return adder ? adder.action.step !== action.step : isKnown;
  };
  const lost = insertableColumns(target.table.structure).filter(
    ({ name }) => source.table.column(name) && hasValues(name) && !isMentioned(name),
  );
  const [lastTarget, lastSource] = [list.items.at(-1), insertedResults(statement).at(-1)];
  if (lost.length === 0) return undefined;
  const more = lost.map(({ name }) => `, ${quoteName(name)}`).join('');
  return {
    run: copy.run,
    span: spanning(list),
    message: `This copy leaves out ${namesOf(lost)}, which both tables have, so every existing row of ${code(rebuild.name)} loses ${lost.length === 1 ? 'that value' : 'those values'}.`,
    fixes: () =>
      lastTarget && lastSource
        ? [
            {
              title: `Copy ${lost.map(({ name }) => name).join(', ')} too`,
              safe: false,
              edits: [insertAt(lastTarget.end, more), insertAt(lastSource.end, more)],
            },
          ]
        : [],
  };
}

/** The indexes and triggers that go with the old table, could be on the new one, and never come back. */
function lostIndexesAndTriggers(
  context: UpgradeContext,
  { name, dropped, drop, step, last }: Rebuild,
): IndexOrTrigger[] {
  const { rehearsal, install, upgrade, trials } = context;
  const { turns, after, isComplete, route } = rehearsal;
  const final = after.get(fold(name))?.table;
  if (!final || final.open || !isComplete) return [];
  // Of a table that is older than a numbered route, only a fresh install tells what it should have.
  const installed = install?.after.get(fold(name))?.table;
  const isByInstall = dropped.isGuessed && route.from !== undefined;
  const had = isByInstall ? (installed?.indexesAndTriggers ?? []) : dropped.table.indexesAndTriggers;
  const later = turns.slice(turns.indexOf(drop));
  const isNamedBy = ({ run: { statement } }: (typeof turns)[number], key: string): boolean =>
    !!statement.ddl && statement.ddl.object !== 'table' && nameKey(statement.ddl.name) === key;
  const comesBack = (key: string): boolean =>
    [...later, ...step.filter(({ run }) => run.statement.verb === 'DROP')].some((turn) => isNamedBy(turn, key)) ||
    turns.some(
      (turn) => isNamedBy(turn, key) && turn.run.action.step === undefined && turn.run.statement.ddl?.conditional,
    ) ||
    upgrade.isRestoredElsewhere(key);
  const rebuilt = turns[turns.indexOf(last) + 1]?.before.get(fold(name))?.table ?? final;
  return had
    .map((each) => withTableName(each, name))
    .filter(
      (each) =>
        !comesBack(fold(each.name)) &&
        !isEquivalentIn(final, each) &&
        (!installed || isEquivalentIn(installed, each)) &&
        [rebuilt, final].every((table) => trials.run({ tables: [table], sql: each.definition }).tables) &&
        (each.kind === 'index' || fitsColumns(each, final)),
    );
}

/** SQLite has rewritten those of a table that was renamed before the copy. */
function withTableName(indexOrTrigger: IndexOrTrigger, name: string): IndexOrTrigger {
  const { definition } = indexOrTrigger;
  const on = new Statement(definition).ddl?.on;
  const isSame = !on || nameKey(on) === fold(name);
  return isSame
    ? indexOrTrigger
    : { ...indexOrTrigger, definition: applyEdits(definition, [replace(on, quoteName(name))]) };
}

/** SQLite creates a trigger without looking at its `new.column` and `old.column`. */
function fitsColumns({ definition }: IndexOrTrigger, table: Table): boolean {
  const { tokens } = new Statement(definition);
  return tokens.every(
    (token, at) =>
      !/^(?:NEW|OLD)$/.test(tokens[at - 2]?.key ?? '') ||
      tokens[at - 1]?.key !== '.' ||
      nameKey(token) === 'rowid' ||
      table.column(nameKey(token)),
  );
}

function droppedTable(context: UpgradeContext, rebuild: Rebuild): UpgradeFinding | undefined {
  const { run } = rebuild.drop;
  const span = run.statement.ddl && spanning(run.statement.ddl.name);
  if (!span) return undefined;
  const children = childrenOf(context, rebuild);
  const harmed = (harm: string): Table[] => [
    ...new Set(children.filter((child) => dropWithRows(context, rebuild, child) === harm).map(({ table }) => table)),
  ];
  const [deleted, unlinked] = [harmed('deleted'), harmed('unlinked')];
  if (deleted.length + unlinked.length > 0) {
    const effect =
      deleted.length > 0
        ? `deletes every row of ${namesOf(deleted)} that refers`
        : `clears every link from ${namesOf(unlinked)}`;
    const message = `Foreign keys are on, so this DROP ${effect} to ${code(rebuild.name)}. Turn them off before the transaction begins.`;
    return { run, span, message };
  }
  const lost = lostIndexesAndTriggers(context, rebuild);
  if (lost.length === 0) return undefined;
  const list = listOf(
    lost.map(({ kind, name }) => `the ${kind} ${code(name)}`),
    'and',
    4,
  );
  return {
    run,
    span,
    message: `This also drops ${list}, and nothing creates ${lost.length === 1 ? 'it' : 'them'} again on the new ${code(rebuild.name)}.`,
    fixes: () => creationFix(rebuild.last.run, lost),
  };
}

export const rebuildLosesData: Rule = {
  code: 'rebuild-loses-data',
  severity: 'warning',
  docs: {
    summary: 'A table is rebuilt by create, copy, drop and rename, and something is lost on the way.',
    details:
      "SQLite runs the copy and the DROP on made-up rows. It is reported when the copy puts a column into another one's " +
      'place or leaves out a column that both tables have, when an index or trigger is not made again, and when the DROP ' +
      'cascades because foreign keys are on. An index or trigger that is dropped by name is not missed. See [upgrades](upgrades.md).',
    fixes: ['Name the columns', 'Copy the missing columns', 'Create the index or trigger again'],
    given: { 'migrations/1_start.sql': 'CREATE TABLE driver (id INTEGER PRIMARY KEY, name TEXT, team TEXT);' },
    wrong: { 'migrations/2_rebuild.sql': example('INSERT INTO driver2 SELECT * FROM driver;') },
    right: {
      'migrations/2_rebuild.sql': example('INSERT INTO driver2 (id, team, name) SELECT id, team, name FROM driver;'),
    },
  },
  inspectUpgrade: (context) =>
    context.rebuilds
      .flatMap((rebuild) => [
        misplacedColumns(context, rebuild) ?? omittedColumns(context, rebuild),
        droppedTable(context, rebuild),
      ])
      .filter((finding) => finding !== undefined),
};

function example(copy: string): string {
  const create = 'CREATE TABLE driver2 (id INTEGER PRIMARY KEY, team TEXT, name TEXT);';
  return [create, copy, 'DROP TABLE driver;', 'ALTER TABLE driver2 RENAME TO driver;'].join('\n');
}
