import { fold, isNameOrString, nameKey, unquote } from '../../sql/names';
import { removeItems } from '../../sql/lists';
import { hasHole } from '../../sql/tokens';
import { applyEdits } from '../../text/edits';
import { Table } from '../model/table';
import { withoutHoles } from '../sources/define';
import { Connection, type ConnectionState } from './connection';
import { columnAddedBy, renamingOf, type RunStatement, statementsOf, tableOf } from './statements';
import type { Trials } from './trials';
import type { Action, Route, Upgrade } from './upgrade';

/** A table at one moment of an upgrade. */
export interface TableState {
  readonly table: Table;
  /** It is older than the route, so its definition is a guess, but for the columns in `addedBy`. */
  readonly isGuessed: boolean;
  /** Undefined when the database had it from the start. */
  readonly createdBy?: RunStatement | undefined;
  /** By folded name. */
  readonly addedBy: ReadonlyMap<string, RunStatement>;
}

/** By folded name. */
export type Tables = ReadonlyMap<string, TableState>;

/** One statement as it ran. */
export interface Turn extends ConnectionState {
  readonly run: RunStatement;
  readonly before: Tables;
  readonly refusal: string | undefined;
  /** Something that isn't understood ran earlier, so a table or column that is missing may be there after all. */
  readonly followsUnknown: boolean;
}

/** What became of a database on one route. */
export interface Rehearsal {
  readonly route: Route;
  readonly turns: readonly Turn[];
  readonly after: Tables;
  /** All that it runs is understood. */
  readonly isComplete: boolean;
}

const USES_TABLES = new Set(['SELECT', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE']);
const NOTHING_ADDED: TableState['addedBy'] = new Map();

/** The table as it was before it had these columns. Its indexes and triggers are left out if they name one. */
function withoutColumns(table: Table, columns: ReadonlySet<string>): Table {
  const { definition, statement } = table;
  const items = statement.tableBody?.list?.items ?? [];
  const isGone = items.map(({ tokens }) => {
    const isColumn = statement.tableBody?.columns.some(({ name }) => name === tokens[0]);
    return tokens.slice(0, isColumn ? 1 : undefined).some((token) => columns.has(nameKey(token)));
  });
  if (!isGone.includes(true) || !isGone.includes(false)) return table;
  const gone = new Set(isGone.flatMap((each, index) => (each ? index : [])));
  return table.with({
    definition: applyEdits(definition, removeItems(definition, items, gone)),
    indexesAndTriggers: table.indexesAndTriggers.filter(
      (each) =>
        !fold(each.definition)
          .split(/\W+/)
          .some((word) => columns.has(word)),
    ),
  });
}

/** Runs a route's statements one by one, on empty tables. */
class Rehearser {
  readonly turns: Turn[] = [];
  tables: Tables = new Map();
  isComplete = true;
  private readonly connection: Connection;
  /** The names that are known to stand for no table, or all but those in `tables`. */
  private readonly absent = new Set<string>();
  private isWholeSchemaKnown: boolean;
  /** The columns that an old database may have yet to get, by table. */
  private readonly toAdd = new Map<string, Set<string>>();

  constructor(
    private readonly trials: Trials,
    private readonly upgrade: Upgrade,
    private readonly route: Route,
  ) {
    this.connection = new Connection(upgrade);
    this.isWholeSchemaKnown = !!route.start;
    if (route.start) this.tables = tablesMadeBy(trials, upgrade, route.start);
    // A later version's step counts too, since this route may wrongly leave it out.
    const routes = upgrade.routes.filter(({ from }) => from !== 0 && (from ?? 0) >= (route.from ?? 0));
    for (const action of route.start ? [] : new Set([route, ...routes].flatMap(({ actions }) => actions)))
      for (const { statement } of statementsOf(action)) {
        const added = columnAddedBy(statement);
        if (added)
          this.toAdd.set(added.table, (this.toAdd.get(added.table) ?? new Set<string>()).add(nameKey(added.column)));
      }
  }

  perform(action: Action): void {
    if (action.kind === 'unknown') this.giveUp();
    this.connection.meet(action);
    for (const run of statementsOf(action)) {
      const { statement } = run;
      const followsUnknown = !this.isComplete;
      const isTried = !!statement.ddl || USES_TABLES.has(statement.verb);
      if (isTried) this.guessTables(run);
      const before = this.tables;
      const refusal = statement.ddl ? this.change(run) : isTried ? this.use(run) : undefined;
      if (!statement.ddl && statement.hasHoles && /^(?:CREATE|ALTER|DROP)$/.test(statement.verb)) this.giveUp();
      this.turns.push({ run, before, refusal, followsUnknown, ...this.connection.stateFor(action) });
      this.connection.follow(run);
    }
  }

  private giveUp(): void {
    this.isComplete = this.isWholeSchemaKnown = false;
    this.absent.clear();
    this.tables = new Map([...this.tables].map(([key, state]) => [key, { ...state, isGuessed: true }]));
  }

  private set(key: string, state: TableState): void {
    this.tables = new Map(this.tables).set(key, state);
  }

  /** Brings in the tables that the statement finds in the old database. */
  private guessTables({ statement }: RunStatement): void {
    if (this.isWholeSchemaKnown) return;
    const { ddl, outline } = statement;
    const subject = ddl?.on ?? (ddl?.object === 'table' && ddl.verb !== 'CREATE' ? ddl.name : undefined);
    const used = !ddl || ddl.query !== undefined ? outline.relations : [];
    const names = used.flatMap(({ name, commonTable, isFunction }) =>
      name && !commonTable && !isFunction ? name : [],
    );
    for (const name of subject ? [subject, ...names] : names) {
      const key = nameKey(name);
      if (this.tables.has(key) || this.absent.has(key) || key.startsWith('sqlite_') || hasHole(name)) continue;
      const current = this.upgrade.currentTables().find((table) => table.key === key);
      const source = { kind: 'code', path: '' } as const;
      this.guess(current ?? new Table({ name: unquote(name), kind: 'table', definition: '', source, open: true }));
    }
  }

  private guess(table: Table, createdBy?: RunStatement): void {
    const older = table.open ? table : withoutColumns(table, this.toAdd.get(table.key) ?? new Set());
    this.set(table.key, { table: older, isGuessed: true, createdBy, addedBy: NOTHING_ADDED });
  }

  /** The tables that the statement names, and those that their views and triggers do. */
  private tablesFor({ statement }: RunStatement): Table[] {
    const names = new Set(statement.tokens.filter(isNameOrString).map(nameKey));
    const { ddl } = statement;
    const subject = ddl && nameKey(ddl.name);
    const renamed = ddl?.alteration?.action.startsWith('rename') ? [subject, renamingOf(statement)?.to] : [];
    if (ddl && (ddl.object === 'index' || ddl.object === 'trigger' || renamed.length > 0))
      for (const [key, { table }] of this.tables) {
        const isAffected =
          renamed.length > 0
            ? table.mentions.some((name) => renamed.includes(name)) ||
              table.structure.foreignKeys.some((each) => fold(each.table) === subject)
            : table.indexesAndTriggers.some(({ name }) => fold(name) === subject);
        if (isAffected) names.add(key);
      }
    for (const name of names) for (const other of this.tables.get(name)?.table.mentions ?? []) names.add(other);
    return [...names].flatMap((name) => this.tables.get(name)?.table ?? []);
  }

  private use(run: RunStatement): string | undefined {
    if (this.upgrade.isChecked || run.statement.hasHoles) return undefined;
    return this.trials.run({ tables: this.tablesFor(run), sql: `EXPLAIN ${run.statement.text}` }).refusal;
  }

  /** IF NOT EXISTS may meet an older form of the table, unless it is the step that brings the table in. */
  private mayExist({ statement, action }: RunStatement, key: string): boolean {
    if (!statement.ddl?.conditional || this.isWholeSchemaKnown || this.absent.has(key) || this.tables.has(key))
      return false;
    if (action.step === undefined) return this.route.from !== 0;
    const created = (actions: readonly Action[]): string[] =>
      actions.flatMap(statementsOf).flatMap((each) => tableOf(each.statement, 'CREATE') ?? []);
    const all = created(this.route.install?.actions ?? []);
    const own = all.length > 1 ? created(this.route.actions.filter(({ step }) => step === action.step)) : [];
    return all.length > 1 && all.every((name) => own.includes(name));
  }

  private change(run: RunStatement): string | undefined {
    const { statement, snippet } = run;
    const { ddl } = statement;
    if (!ddl || (ddl.schema && !/^(?:main|temp)$/.test(nameKey(ddl.schema)))) return undefined;
    const key = nameKey(ddl.on ?? ddl.name);
    const sql = withoutHoles(statement);
    if (sql === undefined && ddl.object !== 'table') return void (this.isComplete = false);
    if (hasHole(ddl.name)) return void this.giveUp();
    const involved = this.tablesFor(run);
    const mayExist = tableOf(statement, 'CREATE') !== undefined && this.mayExist(run, key);
    const attempt = (isLegacy: boolean): ReturnType<Trials['run']> =>
      sql === undefined || ddl.virtual
        ? { rows: [] }
        : this.trials.run({ tables: involved, sql, pragmas: isLegacy ? ['legacy_alter_table = ON'] : [] });
    const first = attempt(this.connection.hasLegacyRenames);
    const { refusal } = first;
    const { tables } = refusal?.startsWith('error in') && renamingOf(statement) ? attempt(true) : first;
    if (tables) this.store(run, involved, tables);
    else if (
      ddl.object === 'table' &&
      (snippet.evidence === 'model' || !/^duplicate column|already exists$/.test(refusal ?? ''))
    )
      this.storeUnknown(run, key);
    const made = mayExist ? this.tables.get(key) : undefined;
    if (made) this.guess(made.table);
    return refusal;
  }

  private store(run: RunStatement, before: readonly Table[], after: readonly Table[]): void {
    const tables = new Map(this.tables);
    const [added, renaming] = [columnAddedBy(run.statement), renamingOf(run.statement)];
    for (const { key } of before.filter(({ key }) => !after.some((table) => table.key === key))) {
      tables.delete(key);
      this.absent.add(key);
    }
    for (const stored of after) {
      const old = this.tables.get(stored.key === renaming?.to ? renaming.from : stored.key);
      // SQLite was given stand-ins for these.
      const isStandIn = !!old && (old.table.open || old.table.kind === 'virtual');
      const table = isStandIn ? old.table.with({ name: stored.name }) : stored;
      const addedBy =
        old && added?.table === stored.key ? new Map(old.addedBy).set(nameKey(added.column), run) : undefined;
      const isCopyOfGuess =
        run.statement.ddl?.query !== undefined && before.some(({ key }) => this.tables.get(key)?.isGuessed);
      tables.set(
        stored.key,
        old
          ? { ...old, table, addedBy: addedBy ?? old.addedBy }
          : { table, isGuessed: isCopyOfGuess, createdBy: run, addedBy: NOTHING_ADDED },
      );
    }
    this.tables = tables;
  }

  /** After a change that SQLite can't follow, the table is there, and nothing is known of its columns. */
  private storeUnknown(run: RunStatement, key: string): void {
    const { ddl } = run.statement;
    const old = this.tables.get(key);
    if (!ddl || (ddl.verb === 'CREATE' && old) || (ddl.verb === 'DROP' && !old)) return;
    const { alteration } = ddl;
    const name = unquote(alteration?.action === 'rename-table' ? alteration.to : ddl.name);
    const table = new Table({ name, kind: 'table', definition: '', source: { kind: 'code', path: '' }, open: true });
    this.tables = new Map([...this.tables].filter(([each]) => each !== key));
    this.absent.add(key);
    const createdBy = ddl.verb === 'CREATE' ? run : old?.createdBy;
    if (ddl.verb !== 'DROP') this.set(table.key, { table, isGuessed: true, createdBy, addedBy: NOTHING_ADDED });
  }
}

export function rehearse(trials: Trials, upgrade: Upgrade, route: Route): Rehearsal {
  const rehearser = new Rehearser(trials, upgrade, route);
  for (const action of route.actions) rehearser.perform(action);
  return { route, turns: rehearser.turns, after: rehearser.tables, isComplete: rehearser.isComplete };
}

/** Runs the actions on a new database. */
export function rehearseInstall(trials: Trials, upgrade: Upgrade, actions: readonly Action[]): Rehearsal {
  return rehearse(trials, upgrade, { from: 0, actions, start: [] });
}

function tablesMadeBy(trials: Trials, upgrade: Upgrade, actions: readonly Action[]): Tables {
  const tables = actions.length > 0 ? [...rehearseInstall(trials, upgrade, actions).after] : [];
  return new Map(tables.map(([key, state]) => [key, { ...state, createdBy: undefined }]));
}

/**
 * The routes that can show something new. One that is the end of the route before it meets the same tables, unless the
 * steps that it leaves out create a table with a column that it adds.
 */
export function distinctRoutes({ routes }: Upgrade): Route[] {
  const addersOf = new Map<string, Action[]>();
  for (const action of new Set(routes.flatMap(({ actions }) => actions)))
    for (const { statement } of statementsOf(action)) {
      const added = columnAddedBy(statement);
      const key = added && `${added.table} ${nameKey(added.column)}`;
      if (key) addersOf.set(key, [...(addersOf.get(key) ?? []), action]);
    }
  return routes.filter(({ actions, start }, index) => {
    const previous = routes[index - 1];
    if (!previous || start || previous.from === 0) return true;
    const [own, earlier] = [new Set(actions), new Set(previous.actions)];
    const leftOut = previous.actions.filter((action) => !own.has(action)).flatMap(statementsOf);
    const isAddedLater = ({ statement }: RunStatement): boolean =>
      !!statement.tableBody?.columns.some(({ name }) =>
        addersOf.get(`${tableOf(statement, 'CREATE')} ${nameKey(name)}`)?.some((action) => own.has(action)),
      );
    return actions.some((action) => !earlier.has(action)) || leftOut.some(isAddedLater);
  });
}
