import type { Engine } from '../../engine/engine';
import { haveSameItems } from '../../incremental/equality';
import { Memo } from '../../incremental/memo';
import type { DatabaseFile } from '../../schema/sources/database-file';
import { naturalOrder } from '../../schema/sources/migrations';
import type { ChainSchema, SourceSchema } from '../../schema/sources/source-schema';
import type { ProjectRelation, TestRole } from '../../schema/visibility/viewpoint';
import type { WorkspaceTables } from '../../schema/visibility/workspace-tables';
import type { Connection, Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import type { Configuration } from '../config/configuration';
import type { Projects } from '../config/projects';
import { type Databases, fileOpenedBy } from '../files/databases';
import { WorkspaceEvidence } from './evidence';
import { SchemaSources } from './schema-sources';
import type { SourceFile } from './source-file';
import type { SourceIndex } from './source-index';
import { SystemChoice } from './system-choice';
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
  /** Files are going to be edited, so it pays to record what each check reads. */
  readonly isEdited: boolean;
}

/** The files that count, and the tables that they and the databases define. It follows the edits. */
export class SchemaIndex {
  readonly evidence: WorkspaceEvidence;
  readonly systems: SystemChoice;
  private readonly opened = new Map<string, string | undefined>();
  private readonly memos = {
    files: new Memo(() => this.listFiles(), haveSameItems),
    connections: new Memo(() => this.files.flatMap((file) => file.found('connections') ?? []), haveSameItems),
    databaseFiles: new Memo(() => this.readDatabases(), haveSameItems),
    sources: new Memo((): SchemaSources => new SchemaSources(this)),
    signature: new Memo(() => this.describe()),
  };

  constructor(readonly inputs: SchemaInputs) {
    this.evidence = new WorkspaceEvidence(this);
    this.systems = new SystemChoice(inputs.root, inputs.configuration, inputs.projects, this);
  }

  get files(): readonly SourceFile[] {
    return this.memos.files.get();
  }

  get databaseFiles(): readonly DatabaseFile[] {
    return this.memos.databaseFiles.get();
  }

  get sourceSchemas(): readonly SourceSchema[] {
    return this.memos.sources.get().all;
  }

  get connections(): readonly Connection[] {
    return this.memos.connections.get();
  }

  /** It changes when the tables or the systems do. */
  get signature(): string {
    return this.memos.signature.get();
  }

  workspaceTables(dialect: Dialect): WorkspaceTables {
    return this.memos.sources.get().workspaceTables(dialect);
  }

  /** The systems that the snippet, or without one the file, may run on. There is at least one. */
  systemsOf(file: SourceFile, snippet?: Snippet): readonly Dialect[] {
    return this.memos.sources.get().systemsOf(file, snippet);
  }

  /** The system in whose terms the editor shows the snippet. */
  dialectOf(file: SourceFile, snippet?: Snippet): Dialect {
    return this.systemsOf(file, snippet)[0] ?? 'sqlite';
  }

  chainOf(path: string, dialect?: Dialect): ChainSchema | undefined {
    return this.memos.sources
      .get()
      .chains.get(path)
      ?.find((each) => each.dialect === (dialect ?? each.dialect));
  }

  scriptOf(path: string, dialect?: Dialect): SourceSchema | undefined {
    return this.memos.sources
      .get()
      .scripts.get(path)
      ?.find((each) => each.dialect === (dialect ?? each.dialect));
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
    const { configuration, databases, databasePaths, isComplete } = this.inputs;
    if (!isComplete) return [];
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

  private listFiles(): SourceFile[] {
    const { configuration, index, isComplete } = this.inputs;
    const counts = ({ path }: SourceFile): boolean =>
      configuration.schemaFiles.has(path) || !configuration.for(path).excluded;
    return isComplete ? [...index.files.values()].filter(counts).sort((a, b) => naturalOrder(a.path, b.path)) : [];
  }

  private describe(): string {
    const sources = this.sourceSchemas.map(({ source, dialect, tables, amendments }) => [
      source.path,
      dialect,
      tables.map(({ signature }) => signature),
      amendments.map(({ statement }) => statement.text),
    ]);
    return JSON.stringify([this.inputs.isComplete, this.systems.signature, sources]);
  }
}
