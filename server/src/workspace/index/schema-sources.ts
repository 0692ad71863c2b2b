import { haveSameItems } from '../../incremental/equality';
import { memoized, observe } from '../../incremental/memo';
import { stoppingPoint } from '../../incremental/slices';
import type { Source, Table } from '../../schema/model/table';
import { ChainReplay } from '../../schema/sources/chain-replay';
import { findCodeChains } from '../../schema/sources/code-migrations';
import { withoutDefined } from '../../schema/sources/fallbacks';
import { findMigrationChains } from '../../schema/sources/migrations';
import { tablesCreatedIn } from '../../schema/sources/named-tables';
import {
  type ChainSchema,
  type ChainStep,
  mayHoldDdl,
  schemaOfSnippet,
  type SourceSchema,
  stepsOfScripts,
} from '../../schema/sources/source-schema';
import { isInSight, scopeOf } from '../../schema/visibility/visible';
import { WorkspaceTables } from '../../schema/visibility/workspace-tables';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { hasHole } from '../../sql/tokens';
import type { SchemaIndex } from './schema-index';
import type { SourceFile } from './source-file';
import { TableOwners } from './table-owners';

/** Migrations that run in order on one database. */
export interface Chain {
  readonly folder: string;
  readonly paths: readonly string[];
  readonly steps: readonly ChainStep[];
}

const createsNamedTable = (snippet: Snippet): boolean => tablesCreatedIn(snippet).some((text) => !hasHole({ text }));

/** `CREATE TABLE ‹prefix›block` defines its symbol, and may also be what makes `co_block`. */
const definersIn = memoized(
  ({ allSnippets }: SourceFile) =>
    allSnippets
      .filter((snippet) => mayHoldDdl(snippet) && !snippet.expectsFailure)
      .flatMap((snippet) => (snippet.withHoles ? [snippet, snippet.withHoles] : snippet)),
  haveSameItems,
);

/** Replaying DDL reads nothing but that DDL. */
const replayedSnippets = new WeakMap<Snippet, readonly SourceSchema[]>();
/** By the chain's first file, and then by its system and folder. */
const chainReplays = new WeakMap<SourceFile, Map<string, ChainReplay>>();

export function chainsAmong(schema: SchemaIndex, files: readonly SourceFile[]): Chain[] {
  const ofScripts = findMigrationChains(files.filter(({ isScript }) => isScript).map(({ path }) => path)).map(
    (chain) => ({
      folder: chain.folder,
      paths: [...chain.files, ...chain.undoes.keys()],
      steps: stepsOfScripts(chain, (path) => schema.snippetsOf(path)),
    }),
  );
  const withSteps = files.filter(({ models }) => models.some(({ migration }) => migration));
  const inCode = findCodeChains(new Map(withSteps.map((file) => [file.path, file.allSnippets])));
  return [...ofScripts, ...inCode.map(({ folder, files: paths, steps }) => ({ folder, paths, steps }))];
}

/** Every source of tables in the workspace, as of one moment. */
export class SchemaSources {
  readonly all: SourceSchema[] = [];
  /** By path, with one schema for each system that the file may run on. */
  readonly chains = new Map<string, readonly ChainSchema[]>();
  readonly scripts = new Map<string, readonly SourceSchema[]>();
  /** The systems that each snippet with DDL was replayed for. */
  private readonly chosen = new Map<Snippet, readonly Dialect[]>();
  private readonly tablesByDialect = new Map<Dialect, WorkspaceTables>();
  private readonly definitions = new Map<string, readonly Table[]>();
  private readonly owners: TableOwners;

  constructor(private readonly schema: SchemaIndex) {
    const { configuration, projects, index } = schema.inputs;
    this.owners = new TableOwners(projects);
    for (const { source, tables } of schema.databaseFiles) {
      if (tables.length > 0) this.add({ source, dialect: 'sqlite', tables, amendments: [], runTimeTables: [] });
    }
    const sources = schema.files.filter(
      ({ path, isScript }) => !isScript || !configuration.isolated || configuration.schemaFiles.has(path),
    );
    const chains = chainsAmong(schema, sources);
    for (const chain of chains) this.addChain(chain);
    const inSteps = new Set(chains.flatMap(({ steps }) => steps.flatMap(({ up, down }) => [...up, ...down])));
    const counts = (snippet: Snippet): boolean =>
      !!snippet.withHoles ||
      snippet.helper === undefined ||
      createsNamedTable(snippet) ||
      !observe(() => index.isResolvedAtCallers(snippet));
    const definers = sources
      .filter(({ path, isScript }) => !isScript || !this.chains.has(path))
      .flatMap((file) => {
        const own = definersIn(file);
        const replayed = new Set(own.flatMap((snippet) => (inSteps.has(snippet) ? [snippet, snippet.withHoles] : [])));
        return own
          .filter((snippet) => !replayed.has(snippet) && counts(snippet))
          .map((snippet) => ({ file, snippet, turn: this.turnOf(file, snippet) }));
      });
    for (const { file, snippet } of definers.sort((a, b) => a.turn - b.turn)) this.addSnippet(file, snippet);
  }

  workspaceTables(dialect: Dialect): WorkspaceTables {
    const { schema } = this;
    let workspaceTables = this.tablesByDialect.get(dialect);
    if (!workspaceTables) {
      const sourceSchemas = this.all.filter((each) => each.dialect === dialect);
      workspaceTables = new WorkspaceTables(schema.inputs.engine, dialect, sourceSchemas, {
        reaches: ({ snippet }, table) => schema.relationBetween(snippet.expression.file, table.source.path) !== 'apart',
        scopeOf: ({ snippet }) => scopeOf(schema.evidence, snippet),
      });
      this.tablesByDialect.set(dialect, workspaceTables);
    }
    return workspaceTables;
  }

  /** The systems that the snippet, or without one the file, may run on. There is at least one. */
  systemsOf(file: SourceFile, snippet?: Snippet): readonly Dialect[] {
    const systems =
      (snippet && this.chosen.get(snippet)) ??
      this.chains
        .get(file.path)
        ?.flatMap((chain) =>
          file.isScript || !snippet || chain.versionAt(snippet) !== undefined ? chain.dialect : [],
        );
    if (systems?.length) return systems;
    return this.schema.systems.choose(file, snippet, (table) => this.owners.systemsWith(table, file.path));
  }

  /** The tables of snippets whose system is evident tell the system of the others. Fallbacks come last. */
  private turnOf(file: SourceFile, snippet: Snippet): number {
    if (snippet.isFallback) return 3;
    if (this.schema.systems.candidates(file, snippet).length === 1) return 0;
    return tablesCreatedIn(snippet).length > 0 ? 1 : 2;
  }

  private add(sourceSchema: SourceSchema): void {
    this.all.push(sourceSchema);
    this.owners.add(sourceSchema);
    for (const table of sourceSchema.tables)
      this.definitions.set(table.key, [...(this.definitions.get(table.key) ?? []), table]);
  }

  private addChain({ folder, paths, steps }: Chain): void {
    const { engine, index } = this.schema.inputs;
    const members = paths.flatMap((path) => index.files.get(path) ?? []);
    const [first] = members;
    if (!first) return;
    const replays = chainReplays.get(first) ?? new Map<string, ChainReplay>();
    const known = replays.size;
    chainReplays.set(first, replays);
    const schemas = this.schema.systems.candidatesOfChain(members).map((dialect) => {
      const replay = replays.get(`${dialect} ${folder}`) ?? new ChainReplay(engine, folder, dialect);
      replays.set(`${dialect} ${folder}`, replay);
      return replay.schemaOf(steps);
    });
    if (replays.size > known) stoppingPoint();
    for (const { path } of members) this.chains.set(path, schemas);
    for (const each of schemas) this.add(each);
  }

  private addSnippet(file: SourceFile, snippet: Snippet): void {
    const kind = file.isScript ? 'script' : snippet.evidence === 'model' ? 'model' : 'code';
    const source: Source = { kind, path: file.path };
    const known = replayedSnippets.get(snippet);
    const systems = this.systemsOf(file, snippet);
    const schemas = systems.map(
      (dialect) =>
        known?.find((each) => each.dialect === dialect) ??
        schemaOfSnippet(this.schema.inputs.engine, source, snippet, dialect),
    );
    this.chosen.set(snippet, systems);
    replayedSnippets.set(snippet, schemas);
    if (!known) stoppingPoint();
    if (file.isScript) this.scripts.set(file.path, schemas);
    for (const each of schemas) this.add(snippet.isFallback ? this.remainderOf(each, snippet) : each);
  }

  private remainderOf(fallback: SourceSchema, snippet: Snippet): SourceSchema {
    const { schema } = this;
    const reaches = ({ source, dialect, history }: Table): boolean =>
      dialect === fallback.dialect &&
      schema.relationBetween(fallback.source.path, source.path) !== 'apart' &&
      isInSight(schema.evidence, snippet, source.path, history[0]?.snippet);
    return withoutDefined(fallback, (key) => this.definitions.get(key) ?? [], reaches);
  }
}
