import type { Engine } from '../../engine/engine';
import type { Source, Table } from '../../schema/model/table';
import { findCodeChains } from '../../schema/sources/code-migrations';
import type { DatabaseFile } from '../../schema/sources/database-file';
import { withoutDefined } from '../../schema/sources/fallbacks';
import { findMigrationChains, naturalOrder } from '../../schema/sources/migrations';
import { tablesCreatedIn } from '../../schema/sources/named-tables';
import {
  type ChainSchema,
  type ChainStep,
  mayHoldDdl,
  schemaOfChain,
  schemaOfSnippet,
  type SourceSchema,
  stepsOfScripts,
} from '../../schema/sources/source-schema';
import type { ProjectRelation, TestRole } from '../../schema/visibility/viewpoint';
import { isInSight, scopeOf } from '../../schema/visibility/visible';
import { WorkspaceTables } from '../../schema/visibility/workspace-tables';
import type { Connection, Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { hasHole } from '../../sql/tokens';
import type { Configuration } from '../config/configuration';
import type { Projects } from '../config/projects';
import { type Databases, fileOpenedBy } from '../files/databases';
import { WorkspaceEvidence } from './evidence';
import type { SourceFile, SourceIndex } from './source-index';
import { SystemChoice } from './system-choice';
import { TableOwners } from './table-owners';
import type { TextSearch } from './text-search';

export interface SchemaInputs {
  readonly engine: Engine;
  readonly root: string;
  readonly configuration: Configuration;
  readonly projects: Projects;
  readonly index: SourceIndex;
  readonly search: TextSearch;
  readonly databases: Databases;
  readonly databasePaths: readonly string[];
  /** False while the workspace is still being read. Nothing is known of the schema then. */
  readonly isComplete: boolean;
}

const createsNamedTable = (snippet: Snippet): boolean => tablesCreatedIn(snippet).some((text) => !hasHole({ text }));

const knownSchemas = new WeakMap<Snippet, readonly SourceSchema[]>();
const knownChains = new WeakMap<SourceFile, { members: readonly SourceFile[]; schemas: readonly ChainSchema[] }>();

/** Every source of tables in the workspace, as of one moment. */
export class SchemaIndex {
  readonly evidence: WorkspaceEvidence = new WorkspaceEvidence(this);
  readonly files: readonly SourceFile[];
  readonly databaseFiles: readonly DatabaseFile[];
  readonly sourceSchemas: SourceSchema[] = [];
  readonly systems: SystemChoice;
  /** By path, with one schema for each system that the file may run on. */
  private readonly chains = new Map<string, readonly ChainSchema[]>();
  private readonly scripts = new Map<string, readonly SourceSchema[]>();
  private readonly opened = new Map<string, string | undefined>();
  private readonly tablesByDialect = new Map<Dialect, WorkspaceTables>();
  private readonly chosen = new WeakMap<Snippet, readonly Dialect[]>();
  private readonly definitions = new Map<string, readonly Table[]>();
  private readonly owners: TableOwners;

  constructor(readonly inputs: SchemaInputs) {
    const { root, configuration, projects, index, isComplete } = inputs;
    const counts = ({ path }: SourceFile): boolean =>
      configuration.schemaFiles.has(path) || !configuration.for(path).excluded;
    this.files = isComplete
      ? [...index.files.values()].filter(counts).sort((a, b) => naturalOrder(a.path, b.path))
      : [];
    this.databaseFiles = isComplete ? this.readDatabases() : [];
    this.owners = new TableOwners(projects);
    this.systems = new SystemChoice(root, configuration, projects, this.files, this.databaseFiles);
    for (const { source, tables } of this.databaseFiles) {
      if (tables.length > 0) this.add({ source, dialect: 'sqlite', tables, amendments: [], runTimeTables: [] });
    }
    const sources = this.files.filter(
      ({ path, isScript }) => !isScript || !configuration.isolated || configuration.schemaFiles.has(path),
    );
    for (const chain of findMigrationChains(sources.filter(({ isScript }) => isScript).map(({ path }) => path)))
      this.addChain(
        chain.folder,
        [...chain.files, ...chain.undoes.keys()],
        stepsOfScripts(chain, (path) => this.snippetsOf(path)),
      );
    const codeChains = findCodeChains(
      new Map(sources.filter(({ models }) => models.length > 0).map((file) => [file.path, file.allSnippets])),
    );
    for (const { folder, files, steps } of codeChains) this.addChain(folder, files, steps);
    const inSteps = new Set(codeChains.flatMap(({ steps }) => steps.flatMap(({ up, down }) => [...up, ...down])));
    const definers = sources
      .filter(({ path, isScript }) => !isScript || !this.chains.has(path))
      .flatMap((file) =>
        file.allSnippets
          .filter((snippet) => mayHoldDdl(snippet) && !snippet.expectsFailure && !inSteps.has(snippet))
          // `CREATE TABLE ‹prefix›block` defines its symbol, and may also be what makes `co_block`.
          .flatMap((snippet) => (snippet.withHoles ? [snippet, snippet.withHoles] : snippet))
          .filter((snippet) => !!snippet.withHoles || !index.isResolvedAtCallers(snippet) || createsNamedTable(snippet))
          .map((snippet) => ({ file, snippet })),
      );
    // The tables of snippets whose system is evident tell the system of the others. Fallbacks come last.
    const turnOf = ({ file, snippet }: (typeof definers)[number]): number =>
      snippet.isFallback
        ? 3
        : this.systems.candidates(file, snippet).length === 1
          ? 0
          : tablesCreatedIn(snippet).length > 0
            ? 1
            : 2;
    for (const { file, snippet } of definers.sort((a, b) => turnOf(a) - turnOf(b))) this.addSnippet(file, snippet);
  }

  workspaceTables(dialect: Dialect): WorkspaceTables {
    let workspaceTables = this.tablesByDialect.get(dialect);
    if (!workspaceTables) {
      const sourceSchemas = this.sourceSchemas.filter((each) => each.dialect === dialect);
      workspaceTables = new WorkspaceTables(this.inputs.engine, dialect, sourceSchemas, {
        reaches: ({ snippet }, table) => this.relationBetween(snippet.expression.file, table.source.path) !== 'apart',
        scopeOf: ({ snippet }) => scopeOf(this.evidence, snippet),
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
    const chosen = this.systems.choose(file, snippet, (table) => this.owners.systemsWith(table, file.path));
    if (snippet) this.chosen.set(snippet, chosen);
    return chosen;
  }

  /** The system in whose terms the editor shows the snippet. */
  dialectOf(file: SourceFile, snippet?: Snippet): Dialect {
    return this.systemsOf(file, snippet)[0] ?? 'sqlite';
  }

  chainOf(path: string, dialect?: Dialect): ChainSchema | undefined {
    return this.chains.get(path)?.find((each) => each.dialect === (dialect ?? each.dialect));
  }

  scriptOf(path: string, dialect?: Dialect): SourceSchema | undefined {
    return this.scripts.get(path)?.find((each) => each.dialect === (dialect ?? each.dialect));
  }

  relationBetween(from: string, to: string): ProjectRelation {
    return this.inputs.projects.relationBetween(from, to);
  }

  testRole(path: string): TestRole {
    return this.inputs.projects.testRole(path);
  }

  databaseOf(connection: Connection): string | undefined {
    const path = this.fileOpenedBy(connection);
    return this.databaseFiles.some(({ source, tables }) => source.path === path && tables.length > 0)
      ? path
      : undefined;
  }

  get connections(): readonly Connection[] {
    return this.files.flatMap(({ extraction }) => extraction?.connections ?? []);
  }

  snippetsOf(file: string): readonly Snippet[] {
    return this.inputs.index.files.get(file)?.snippets ?? [];
  }

  private fileOpenedBy(connection: Connection): string | undefined {
    const { root, projects, databasePaths } = this.inputs;
    const key = `${connection.place.file}\0${connection.path}`;
    if (!this.opened.has(key))
      this.opened.set(key, fileOpenedBy(connection, projects.of(connection.place.file).folder, root, databasePaths));
    return this.opened.get(key);
  }

  private readDatabases(): DatabaseFile[] {
    const { configuration, databases, databasePaths } = this.inputs;
    const connections = configuration.isolated ? [] : this.connections;
    const named = new Set([
      ...configuration.databases,
      ...connections.flatMap((connection) => this.fileOpenedBy(connection) ?? []),
    ]);
    const discovered = configuration.isolated ? [] : databasePaths.filter((path) => !configuration.for(path).excluded);
    const paths = new Set([...named, ...discovered]);
    databases.keepOnly(paths);
    return [...paths].map((path) => databases.read(path, named.has(path)));
  }

  private add(sourceSchema: SourceSchema): void {
    this.sourceSchemas.push(sourceSchema);
    this.owners.add(sourceSchema);
    for (const table of sourceSchema.tables)
      this.definitions.set(table.key, [...(this.definitions.get(table.key) ?? []), table]);
  }

  private addChain(folder: string, paths: readonly string[], steps: readonly ChainStep[]): void {
    const { engine, index } = this.inputs;
    const members = paths.flatMap((path) => index.files.get(path) ?? []);
    const [first] = members;
    if (!first) return;
    const known = knownChains.get(first);
    const isCurrent =
      known?.members.length === members.length && known.members.every((file, at) => file === members[at]);
    const schemas = this.systems
      .candidatesOfChain(members)
      .map(
        (dialect) =>
          (isCurrent ? known.schemas : []).find((each) => each.dialect === dialect) ??
          schemaOfChain(engine, folder, steps, dialect),
      );
    knownChains.set(first, { members, schemas });
    for (const { path } of members) this.chains.set(path, schemas);
    for (const each of schemas) this.add(each);
  }

  private addSnippet(file: SourceFile, snippet: Snippet): void {
    const kind = file.isScript ? 'script' : snippet.evidence === 'model' ? 'model' : 'code';
    const source: Source = { kind, path: file.path };
    const known = knownSchemas.get(snippet);
    const schemas = this.systemsOf(file, snippet).map(
      (dialect) =>
        known?.find((each) => each.dialect === dialect) ??
        schemaOfSnippet(this.inputs.engine, source, snippet, dialect),
    );
    knownSchemas.set(snippet, schemas);
    if (file.isScript) this.scripts.set(file.path, schemas);
    for (const each of schemas) this.add(snippet.isFallback ? this.remainderOf(each, snippet) : each);
  }

  private remainderOf(fallback: SourceSchema, snippet: Snippet): SourceSchema {
    const reaches = ({ source, dialect, history }: Table): boolean =>
      dialect === fallback.dialect &&
      this.relationBetween(fallback.source.path, source.path) !== 'apart' &&
      isInSight(this.evidence, snippet, source.path, history[0]?.snippet);
    return withoutDefined(fallback, (key) => this.definitions.get(key) ?? [], reaches);
  }
}
