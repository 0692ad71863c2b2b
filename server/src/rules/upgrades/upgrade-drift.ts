import type { Rehearsal, TableState } from '../../schema/upgrades/rehearsal';
import { columnAddedBy, renamingOf, type RunStatement, statementsOf, tableOf } from '../../schema/upgrades/statements';
import { fold, nameKey, unquote } from '../../sql/names';
import type { Token } from '../../sql/tokens';
import { insertAt } from '../../text/edits';
import { spanning } from '../../text/span';
import type { Example, Fix, Rule, UpgradeContext, UpgradeFinding } from '../shared/rule';
import { code } from '../shared/wording';
import { statementsAfter } from './indexes';
import { whoUpgrades } from './wording';

/** Where the table got the column. */
function declarationOf(
  { createdBy, addedBy, isGuessed }: TableState,
  key: string,
): { run: RunStatement; name: Token } | undefined {
  const run = addedBy.get(key) ?? (isGuessed ? undefined : createdBy);
  const name = run?.statement.tableBody?.columns.find((column) => nameKey(column.name) === key)?.name;
  return run && name && { run, name };
}

function columnFixes({ createdBy }: TableState, { statement }: RunStatement, key: string): Fix[] {
  const column = statement.tableBody?.columns.find(({ name }) => nameKey(name) === key);
  const last = createdBy?.statement.tableBody?.columns.at(-1);
  if (!createdBy || !column || !last || createdBy.snippet.evidence === 'model') return [];
  const margin = /\n[ \t]*$/.exec(createdBy.statement.text.slice(0, last.start))?.[0] ?? ' ';
  const edits = [insertAt(last.end, `,${margin}${statement.textOf(column)}`)];
  return [
    { title: `Add ${unquote(column.name)} to the table of a fresh install`, safe: false, definition: createdBy, edits },
  ];
}

/** What an upgraded database has and a fresh one lacks. */
function onlyUpgraded({ rehearsal, upgrade }: UpgradeContext, install: Rehearsal, installer: string): UpgradeFinding[] {
  const hasUsers = [...install.after.keys()].some((key) => upgrade.isInUse(key));
  return [...rehearsal.after].flatMap(([key, state]): UpgradeFinding[] => {
    const fresh = install.after.get(key);
    const { createdBy, table } = state;
    if (!fresh) {
      const name = createdBy?.statement.ddl?.temporary ? undefined : createdBy?.statement.ddl?.name;
      // A table that the program has no use for is a leftover or a backup.
      const isLeftover = !upgrade.isInUse(key) && (hasUsers || createdBy?.statement.ddl?.query !== undefined);
      if (!createdBy || !name || isLeftover || upgrade.isRestoredElsewhere(key)) return [];
      const last = install.turns.findLast(({ run }) => run.statement.ddl)?.run;
      return [
        {
          run: createdBy,
          span: spanning(name),
          message: `A fresh install has no ${code(table.name)}: only this upgrade creates it, and ${installer} doesn't.`,
          fixes: () =>
            last ? statementsAfter(`Create ${table.name} in a fresh install`, last, [table.definition]) : [],
        },
      ];
    }
    const names = new Set([...table.structure.columns.map(({ name }) => fold(name)), ...state.addedBy.keys()]);
    return [...names].flatMap((column) => {
      const declared = fresh.isGuessed || fresh.table.column(column) ? undefined : declarationOf(state, column);
      if (!declared || (!table.open && !table.column(column))) return [];
      const { run, name } = declared;
      // So is an unused column, when a fresh install has kept up with a step that came after it.
      const isOvertaken = [...state.addedBy].some(
        ([other, { action }]) => fresh.table.column(other) && (action.step ?? 0) > (run.action.step ?? 0),
      );
      if (!upgrade.isInUse(key, column) && upgrade.isInUse(key) && (isOvertaken || !state.addedBy.has(column)))
        return [];
      return {
        run,
        span: spanning(name),
        message: `On a fresh install, ${code(fresh.table.name)} has no ${code(unquote(name))}: only this upgrade adds it, and ${installer} doesn't.`,
        fixes: () => columnFixes(fresh, run, column),
      };
    });
  });
}

/** What a fresh database has and an upgraded one lacks. */
function onlyInstalled({ rehearsal, upgrade }: UpgradeContext, install: Rehearsal): UpgradeFinding[] {
  const { after, route, turns } = rehearsal;
  const who = whoUpgrades(rehearsal);
  const later = upgrade.routes.filter(({ from = 0 }) => from > (route.from ?? 0)).flatMap(({ actions }) => actions);
  const own = new Set(route.actions);
  const skipped = [...new Set(later)]
    .filter((action) => !own.has(action) && action.guards.length === 0)
    .flatMap(statementsOf);
  const isMade = (key: string): boolean =>
    turns.some(({ run: { statement } }) => tableOf(statement, 'CREATE') === key || renamingOf(statement)?.to === key);
  return [...install.after].flatMap(([key, fresh]): UpgradeFinding[] => {
    const state = after.get(key);
    const creator =
      state || route.start ? undefined : skipped.find(({ statement }) => tableOf(statement, 'CREATE') === key);
    const missed = creator ?? (route.start && !state ? fresh.createdBy : undefined);
    const name = missed?.statement.ddl?.name;
    if (missed && name && !isMade(key) && !skipped.some(({ statement }) => tableOf(statement, 'DROP') === key))
      return [
        {
          run: missed,
          span: spanning(name),
          message: `${who} never creates ${code(fresh.table.name)}, which a fresh install has.`,
        },
      ];
    return fresh.table.structure.columns.flatMap(({ name: column }) => {
      const isAdded = ({ statement }: RunStatement): boolean => {
        const added = columnAddedBy(statement);
        return added?.table === key && nameKey(added.column) === fold(column);
      };
      const adder = skipped.find(isAdded);
      const isKnown = !!state && !state.isGuessed;
      const isMissing = isKnown
        ? !state.table.column(column)
        : !!adder && !isMade(key) && !turns.some(({ run }) => isAdded(run));
      const declared = declarationOf(fresh, fold(column));
      const [run, at] = adder ? [adder, columnAddedBy(adder.statement)?.column] : [declared?.run, declared?.name];
      if (!isMissing || !run || !at || upgrade.isRestoredElsewhere(fold(column))) return [];
      const how = adder ? 'skips this step' : 'has no step that adds it';
      return {
        run,
        span: spanning(at),
        message: `A fresh install has ${code(`${fresh.table.name}.${column}`)}, and an upgraded one may not. ${who} ${how}.`,
      };
    });
  });
}

export const upgradeDrift: Rule = {
  code: 'upgrade-drift',
  severity: 'warning',
  docs: {
    summary: 'A fresh install and an upgraded one end up with different tables or columns.',
    details:
      'Each starting version is replayed and compared with what `onCreate`, or the like, makes. It is silent when either ' +
      'runs SQL that is not known, and for a leftover table or column that no other code uses. See [upgrades](upgrades.md).',
    fixes: ['Add the column or table to the fresh install'],
    wrong: example('_id INTEGER PRIMARY KEY'),
    right: example('_id INTEGER PRIMARY KEY, tyre TEXT'),
  },
  inspectUpgrade(context) {
    const { rehearsal, install } = context;
    const installer = rehearsal.route.install?.name;
    if (!install?.isComplete || !rehearsal.isComplete || installer === undefined || install.after.size === 0) return [];
    return [...onlyUpgraded(context, install, installer), ...onlyInstalled(context, install)];
  },
};

function example(columns: string): Example {
  const lines = [
    'import android.database.sqlite.*;',
    'abstract class Store extends SQLiteOpenHelper {',
    '  public void onCreate(SQLiteDatabase db) {',
    `    db.execSQL("CREATE TABLE lap (${columns})");`,
    '  }',
    '  public void onUpgrade(SQLiteDatabase db, int from, int to) {',
    '    if (from < 2) db.execSQL("ALTER TABLE lap ADD COLUMN tyre TEXT");',
    '  }',
    '}',
  ];
  return { 'Store.java': lines.join('\n') };
}
