import type { Table } from '../../schema/model/table';
import { findCodeChains } from '../../schema/sources/code-migrations';
import { findMigrationChains } from '../../schema/sources/migrations';
import { tablesNamedIn } from '../../schema/sources/named-tables';
import { type ChainStep, stepsOfScripts } from '../../schema/sources/source-schema';
import { meansOn } from '../../schema/upgrades/statements';
import type { Route, Upgrade } from '../../schema/upgrades/upgrade';
import type { Snippet } from '../../snippet/snippet';
import type { UpgradePlan } from '../../snippet/upgrade-plan';
import { fold } from '../../sql/names';
import type { SchemaIndex } from '../index/schema-index';
import type { SourceFile } from '../index/source-index';
import { roomRoutes } from './room';
import { actionOf, resolveAction, routesOf } from './routes';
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

function once<T>(work: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: work() }).value;
}

/** Finds the workspace's upgrades. Those in tests and those for other systems are left out. */
class UpgradeFinder {
  private readonly files: readonly SourceFile[];
  private readonly inChains = new Set<string>();
  private readonly configurations = new Map<string, string>();

  constructor(private readonly schema: SchemaIndex) {
    this.files = schema.files.filter(({ path }) => schema.testRole(path) === undefined);
  }

  all(): Upgrade[] {
    const { schema, files } = this;
    const scriptChains = findMigrationChains(files.filter(({ isScript }) => isScript).map(({ path }) => path)).map(
      (chain) => ({
        files: [...chain.files, ...chain.undoes.keys()],
        steps: stepsOfScripts(chain, (path) => schema.snippetsOf(path)),
      }),
    );
    const codeChains = findCodeChains(
      new Map(files.filter(({ models }) => models.length > 0).map((file) => [file.path, file.allSnippets])),
    );
    const chains = [...scriptChains, ...codeChains].flatMap(({ files: paths, steps }) => this.ofChain(paths, steps));
    const others = files.filter(({ path }) => !this.inChains.has(path));
    return [
      ...chains,
      ...others.flatMap((file) =>
        file.isScript
          ? this.ofScript(file)
          : (file.extraction?.upgradePlans ?? []).flatMap((plan) => this.ofPlan(file, plan)),
      ),
      ...roomRoutes(schema, files).flatMap(({ file, routes }) =>
        this.upgrade(file.path, routes, {
          transactionAround: () => 'Room',
          hasForeignKeysOn: false,
          hasLegacyRenames: true,
        }),
      ),
    ];
  }

  private ofChain(paths: readonly string[], all: readonly ChainStep[]): Upgrade[] {
    const { schema, configurations } = this;
    const [path = ''] = paths;
    for (const each of paths) this.inChains.add(each);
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
    const tools = new Map<string, string | undefined>();
    return this.upgrade(path, [{ from: 1, actions, start: isSelfContained ? [] : undefined }], {
      isChecked: true,
      hasLegacyRenames: path.endsWith('.sqm'),
      ...(toolFor(schema, first, configurations)?.enforcesForeignKeys && { hasForeignKeysOn: true }),
      transactionAround(snippet) {
        const { file } = snippet.expression;
        if (!tools.has(file)) tools.set(file, toolFor(schema, snippet, configurations)?.name);
        return tools.get(file);
      },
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
    const routes = routesOf(index, plan);
    if (plan.kind === 'code') return this.upgrade(path, routes, {});
    const setup = plan.setup?.flatMap((action) => resolveAction(index, action, undefined)) ?? [];
    const hasForeignKeysOn = setup.flatMap(({ snippet }) => settingsIn(snippet?.text ?? '')).at(-1) === true;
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
    if ((changes.length === 0 && !hasInstall) || !changes.every(isForUsers)) return [];
    const isNear = (other: string): boolean => schema.relationBetween(path, other) !== 'apart';
    const code = once(() => this.files.filter((file) => !file.isScript && isNear(file.path)));
    const outside = once(() =>
      code().flatMap(({ snippets }) =>
        snippets.filter((snippet) => !own.has(snippet) && snippet.evidence === 'driver-call'),
      ),
    );
    const namesAfter = (pattern: RegExp): (() => Set<string>) =>
      once(
        () => new Set(outside().flatMap(({ text }) => [...text.matchAll(pattern)].map(([, name = '']) => fold(name)))),
      );
    const [restored, changed] = [namesAfter(RESTORES), namesAfter(CHANGES_TABLE)];
    const upgrade: Upgrade = {
      routes,
      isChecked: false,
      hasLegacyRenames: false,
      transactionAround: () => undefined,
      hasForeignKeysOn: known.hasForeignKeysOn ?? this.hasForeignKeysOn(own, code()),
      currentTables: once(() => this.currentTables(routes, isNear)),
      isRestoredElsewhere: (name) => restored().has(name),
      isChangedElsewhere: (table) => changed().has(table),
      isInUse: (table, column) =>
        outside().some(
          (snippet) =>
            tablesNamedIn(snippet).includes(table) && (!column || fold(snippet.text).split(/\W+/).includes(column)),
        ),
      ...known,
    };
    return [upgrade];
  }

  /** The driver or other code turns them on, and no other code turns them off. */
  private hasForeignKeysOn(own: ReadonlySet<Snippet>, code: readonly SourceFile[]): boolean {
    const homes = new Set([...own].map(({ expression }) => expression.file));
    const settings = code.filter(({ path }) => !homes.has(path)).flatMap(({ text }) => settingsIn(text));
    const driversOf = (snippets: Iterable<Snippet>): string[] =>
      [...snippets].flatMap(({ call }) => (call?.driver?.dialect === 'sqlite' ? call.driver.foreignKeys : []));
    const ownDrivers = driversOf(own);
    const defaults = ownDrivers.length > 0 ? ownDrivers : driversOf(code.flatMap(({ snippets }) => snippets));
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

export function findUpgrades(schema: SchemaIndex): Upgrade[] {
  return new UpgradeFinder(schema).all();
}
