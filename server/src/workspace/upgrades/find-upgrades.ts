import { haveSameItems, isEqual } from '../../incremental/equality';
import { Memo, memoized, memoizedByName, observe } from '../../incremental/memo';
import type { Table } from '../../schema/model/table';
import { tablesNamedIn } from '../../schema/sources/named-tables';
import { meansOn } from '../../schema/upgrades/statements';
import type { Route, Upgrade } from '../../schema/upgrades/upgrade';
import type { Snippet } from '../../snippet/snippet';
import type { UpgradePlan } from '../../snippet/upgrade-plan';
import { fold } from '../../sql/names';
import type { SchemaIndex } from '../index/schema-index';
import { type Chain, chainsAmong } from '../index/schema-sources';
import type { SourceFile } from '../index/source-file';
import { roomRoutes } from './room';
import { actionOf, haveSameActions, resolveAction, routesOf } from './routes';
import { toolFor } from './tools';

const CHANGES_DATABASE = /\b(?:alter\s+table|drop\s+table|create\s+unique|pragma)\b/i;
const SETS_FOREIGN_KEYS = /\bforeign_keys\s*[=(]\s*['"]?(\w+)/gi;
const CHANGES_TABLE = /\b(?:alter|drop)\s+table\s+(?:if\s+exists\s+)?\W?(\w+)/gi;
const RESTORES = /\b(?:if\s+not\s+exists|add(?:\s+column)?)\s+\W?(\w+)/gi;

const settingsIn = (text: string): boolean[] =>
  [...text.matchAll(SETS_FOREIGN_KEYS)].map(([, value = '']) => meansOn(fold(value)));

export function snippetsOf(routes: readonly Route[]): Set<Snippet> {
  const actions = new Set(routes.flatMap(({ actions, install }) => [actions, install?.actions ?? []]));
  return new Set([...actions].flat().flatMap(({ snippet }) => snippet ?? []));
}

const settingsInFile = memoized(({ text }: SourceFile) => settingsIn(text), isEqual);
const driversOf = (snippets: Iterable<Snippet>): Set<string> =>
  new Set([...snippets].flatMap(({ call }) => (call?.driver?.dialect === 'sqlite' ? call.driver.foreignKeys : [])));
const driversInFile = memoized(({ snippets }: SourceFile) => driversOf(snippets), isEqual);

/** Finds the workspace's upgrades. Those in tests and those for other systems are left out. */
export class UpgradeFinder {
  private readonly files = new Memo(() => this.schema.files.filter(({ path }) => !this.schema.testRole(path)));
  private readonly chains = new Memo(() => chainsAmong(this.schema, this.files.get()), haveSameActions);
  private readonly ofChains = new Memo(() => this.chains.get().flatMap((chain) => this.ofChain(chain)));
  private readonly ofFile = memoized((file: SourceFile): Upgrade[] =>
    file.isScript ? this.ofScript(file) : (file.found('upgradePlans') ?? []).flatMap(this.ofPlansIn(file)),
  );
  private readonly ofPlansIn = memoized((file: SourceFile) => memoized((plan: UpgradePlan) => this.ofPlan(file, plan)));
  private readonly ofRoom = new Memo(() =>
    observe(() => roomRoutes(this.schema, this.files.get()), haveSameActions).flatMap(({ file, routes }) =>
      this.upgrade(file.path, routes, {
        transactionAround: () => 'Room',
        hasForeignKeysOn: false,
        hasLegacyRenames: true,
      }),
    ),
  );

  constructor(private readonly schema: SchemaIndex) {}

  all(): Upgrade[] {
    const inChains = new Set(this.chains.get().flatMap(({ paths }) => paths));
    const others = this.files.get().filter(({ path }) => !inChains.has(path));
    return [...this.ofChains.get(), ...others.flatMap(this.ofFile), ...this.ofRoom.get()];
  }

  private ofChain({ paths, steps: all }: Chain): Upgrade[] {
    const { schema } = this;
    const [path = ''] = paths;
    const chain = schema.chainOf(path, 'sqlite');
    const steps = all.slice(
      Math.max(
        0,
        all.findLastIndex(({ isBaseline }) => isBaseline),
      ),
    );
    const actions = steps.flatMap(({ up }, step) => up.map((snippet) => actionOf(snippet, step)));
    const [first] = actions.flatMap(({ snippet }) => (snippet?.evidence === 'model' ? [] : (snippet ?? [])));
    if (!chain || !first) return [];
    const isSelfContained = chain.amendments.length === 0;
    const toolOf = memoizedByName((file) => toolFor(schema, file));
    return this.upgrade(path, [{ from: 1, actions, start: isSelfContained ? [] : undefined }], {
      isChecked: true,
      hasLegacyRenames: path.endsWith('.sqm'),
      ...(toolOf(first.expression.file)?.enforcesForeignKeys && { hasForeignKeysOn: true }),
      transactionAround: ({ expression }) => toolOf(expression.file)?.name,
    });
  }

  /** Nothing shows who runs a script that stands alone. */
  private ofScript({ path, snippets }: SourceFile): Upgrade[] {
    const actions = snippets.map((snippet) => actionOf(snippet, undefined));
    return this.upgrade(path, [{ from: undefined, actions }], { isChecked: true, hasForeignKeysOn: false });
  }

  private ofPlan({ path }: SourceFile, plan: UpgradePlan): Upgrade[] {
    const { index } = this.schema.inputs;
    if (plan.kind === 'migration') return [];
    const routes = observe(() => routesOf(index, plan), haveSameActions);
    if (plan.kind === 'code') return this.upgrade(path, routes, {});
    const hasForeignKeysOn = observe(() => {
      const setup = plan.setup?.flatMap((action) => resolveAction(index, action, undefined)) ?? [];
      return setup.flatMap(({ snippet }) => settingsIn(snippet?.text ?? '')).at(-1) === true;
    });
    const inMethod = (name: string, own: readonly Route[]): Upgrade[] =>
      this.upgrade(path, own, { transactionAround: () => `\`${name}\``, hasForeignKeysOn, hasLegacyRenames: true });
    const actions = routes[0]?.install?.actions ?? [];
    return [...inMethod('onUpgrade', routes), ...inMethod('onCreate', [{ from: 0, actions, start: [] }])];
  }

  private upgrade(path: string, routes: readonly Route[], known: Partial<Upgrade>): Upgrade[] {
    const { schema } = this;
    const own = snippetsOf(routes);
    const changes = [...own].filter(({ text, evidence }) => evidence !== 'model' && CHANGES_DATABASE.test(text));
    const hasInstall = routes.some(({ install }) => install);
    const isForUsers = (snippet: Snippet): boolean => {
      const file = schema.inputs.index.files.get(snippet.expression.file);
      return (
        !!file &&
        !snippet.expectsFailure &&
        snippet.connection?.path !== ':memory:' &&
        schema.systemsOf(file, snippet).includes('sqlite')
      );
    };
    if ((changes.length === 0 && !hasInstall) || !observe(() => changes.every(isForUsers))) return [];
    const isNear = (other: string): boolean => schema.relationBetween(path, other) !== 'apart';
    const code = (): SourceFile[] => this.files.get().filter((file) => !file.isScript && isNear(file.path));
    const isOutside = (test: (snippet: Snippet) => boolean): boolean =>
      code().some((file) =>
        observe(() => file.snippets.some((each) => !own.has(each) && each.evidence === 'driver-call' && test(each))),
      );
    const followsOutside = (pattern: RegExp): ((name: string) => boolean) =>
      memoizedByName((name) =>
        isOutside(({ text }) => [...text.matchAll(pattern)].some(([, found = '']) => fold(found) === name)),
      );
    const isInUse = memoizedByName((key) => {
      const [table = '', column] = key.split('\0');
      return isOutside(
        (snippet) =>
          tablesNamedIn(snippet).includes(table) && (!column || fold(snippet.text).split(/\W+/).includes(column)),
      );
    });
    const currentTables = new Memo(() => this.currentTables(routes, isNear), haveSameItems);
    const upgrade: Upgrade = {
      routes,
      isChecked: false,
      hasLegacyRenames: false,
      transactionAround: () => undefined,
      hasForeignKeysOn: known.hasForeignKeysOn ?? observe(() => this.hasForeignKeysOn(own, code())),
      currentTables: () => currentTables.get(),
      isRestoredElsewhere: followsOutside(RESTORES),
      isChangedElsewhere: followsOutside(CHANGES_TABLE),
      isInUse: (table, column = '') => isInUse(`${table}\0${column}`),
      ...known,
    };
    return [upgrade];
  }

  /** The driver or other code turns them on, and no other code turns them off. */
  private hasForeignKeysOn(own: ReadonlySet<Snippet>, code: readonly SourceFile[]): boolean {
    const homes = new Set([...own].map(({ expression }) => expression.file));
    const settings = code.filter(({ path }) => !homes.has(path)).flatMap(settingsInFile);
    const ownDrivers = [...driversOf(own)];
    const defaults = ownDrivers.length > 0 ? ownDrivers : code.flatMap((file) => [...driversInFile(file)]);
    const isDefault = defaults.length > 0 && defaults.every((each) => each === 'on');
    return !settings.includes(false) && (isDefault || settings.includes(true));
  }

  /** Of each table, a definition that is no result of this upgrade. */
  private currentTables(routes: readonly Route[], isNear: (path: string) => boolean): Table[] {
    const { schema } = this;
    const inSteps = snippetsOf(routes.filter(({ from }) => from !== 0).map(({ from, actions }) => ({ from, actions })));
    const tables = schema.sourceSchemas
      .filter(
        ({ dialect, source }) =>
          dialect === 'sqlite' && isNear(source.path) && schema.testRole(source.path) === undefined,
      )
      .flatMap((each) => each.tables)
      .filter(({ history: [first] }) => !first || !inSteps.has(first.snippet));
    return [...new Map(tables.toReversed().map((table) => [table.key, table])).values()];
  }
}
