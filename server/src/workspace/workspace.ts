import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Engine } from '../engine/engine';
import { Memo, readEverything } from '../incremental/memo';
import type { PlaceMover } from '../incremental/places';
import { inOneSlice } from '../incremental/slices';
import { isWithin, relativePath } from '../text/paths';
import { Configuration, type Options } from './config/configuration';
import { Projects } from './config/projects';
import { Databases } from './files/databases';
import { discover, type Discovery, emptyDiscovery, isSkippedFolder } from './files/discovery';
import { kindsOf, type SourceType } from './files/file-kinds';
import { Pacer } from './files/pacing';
import { holdsStatement } from './files/unread-sql';
import type { SchemaIndex } from './index/schema-index';
import { Snapshot } from './index/snapshot';
import { SourceIndex } from './index/source-index';
import { TextSearch } from './index/text-search';
import { tooNewInDatabase } from './report/database-versions';
import { type FileReport, unreadableSource } from './report/diagnostic';
import { Reporter } from './report/report';
import { UpgradeFindings } from './upgrades/upgrade-findings';

export interface WorkspaceOptions extends Options {
  /** Files to take in even where discovery passes them over. */
  readonly extraFiles?: readonly string[];
  /** Files to read even when they are minified or generated. */
  readonly namedFiles?: readonly string[];
  /** The root is no project's, so nothing is looked for in it: for documents outside every folder. */
  readonly withoutDiscovery?: boolean;
  /** Few edits will follow, if any, so what each result read is not worth recording. */
  readonly checksOnce?: boolean;
}

interface Results {
  readonly snapshot: Snapshot;
  readonly reporter: Memo<Reporter>;
}

/** One root folder: what the command line and the language server both work through. */
export class Workspace {
  readonly index: SourceIndex;
  private readonly databases: Databases;
  private discovery: Discovery = emptyDiscovery();
  private configuration: Configuration;
  private projects: Projects;
  private search: TextSearch;
  private isComplete = false;
  private current?: Results;
  /** The first results for the whole folder, while they are worked out. */
  private coming?: Results;
  private loading: Promise<void> = Promise.resolve();

  constructor(
    private readonly engine: Engine,
    readonly root: string,
    private options: WorkspaceOptions,
    private readonly log: (message: string) => void,
  ) {
    const move = (mover: PlaceMover): void => [this.current, this.coming].forEach((each) => each?.snapshot.move(mover));
    this.index = new SourceIndex(log, move, !options.checksOnce);
    this.databases = new Databases(engine);
    this.configuration = new Configuration(root, new Map(), {});
    this.projects = new Projects(root, [], new Map());
    this.search = new TextSearch(this.index, [], []);
  }

  get isIndexing(): boolean {
    return !this.isComplete;
  }

  /** Settles when the last call of `load` has. */
  get loaded(): Promise<void> {
    return this.loading;
  }

  /** Lists the folder and reads what is new in it. Call it again when files come or go, or the options change. */
  load(
    options: WorkspaceOptions | Promise<WorkspaceOptions> = this.options,
    onProgress?: (done: number, total: number) => void,
  ): Promise<void> {
    const run = async (): Promise<void> => {
      this.options = await options;
      this.discovery = this.options.withoutDiscovery ? emptyDiscovery() : await discover(this.root);
      this.configure();
      await this.readStaleFiles(onProgress);
      // Only now are the bundles known.
      this.search = new TextSearch(this.index, this.discovery['other-code'], this.discovery.data);
      this.coming = this.newResults(true);
      try {
        if (this.givesWay) await this.prepare(this.coming);
      } finally {
        [this.current, this.coming, this.isComplete] = [this.coming, undefined, true];
      }
    };
    return (this.loading = this.loading.then(run, run));
  }

  /** Sets a document's unsaved text, or with undefined goes back to the disk. */
  setDocument(path: string, text: string | undefined, type?: SourceType): void {
    this.index.setDocument(path, text === undefined ? undefined : { text, type });
  }

  /** Takes note that a file changed on disk, came or went. True when the folder must be loaded again. */
  noteChange(path: string, isModification: boolean): boolean {
    const { index, discovery } = this;
    if (index.isOnDisk(path) && !index.document(path)) index.invalidate(path);
    if (!index.has(path)) index.noteOtherFile(path);
    if (path === this.root) return !isModification;
    // Programs write data files all the time, and those hardly ever change a finding.
    const kinds = kindsOf(path).filter((kind) => kind !== 'data');
    const fromRoot = relativePath(this.root, dirname(path));
    const isInSight =
      isWithin(this.root, path) &&
      !fromRoot.split('/').some((name, at, names) => isSkippedFolder(name, names.slice(0, at).join('/')));
    if (!isInSight) return false;
    if (
      basename(path) === '.gitignore' ||
      kinds.some((kind) => kind === 'configuration' || kind === 'manifest' || kind === 'note')
    )
      return true;
    if (isModification) return false;
    const isFolder =
      discovery.folders.has(path) ||
      (kinds.length === 0 && statSync(path, { throwIfNoEntry: false })?.isDirectory() === true);
    // The code may name a database with any extension.
    const isNamed = [...index.files.values()].some(({ extraction }) =>
      extraction?.connections.some((each) => each.path.endsWith(basename(path))),
    );
    return (
      isNamed || kinds.includes('database') || (discovery.folders.has(dirname(path)) && (isFolder || kinds.length > 0))
    );
  }

  /** Looks at the database files again. True when a schema has changed. */
  refreshDatabases(): Promise<boolean> {
    return this.engine.surviving(() => this.databases.refresh());
  }

  /** Brings the index up to date, and does the work on it. While the folder is first read, only `path` is waited for. */
  async run<T>(work: (snapshot: Snapshot) => T, path?: string): Promise<T> {
    for (;;) {
      if (this.isComplete) await this.readStaleFiles();
      else if (path !== undefined && this.index.isBehind(path)) await this.index.update(path);
      // An edit may arrive at any await, and the work must see it.
      const isCurrent = (): boolean =>
        this.isComplete ? this.index.stale.size === 0 : path === undefined || !this.index.isBehind(path);
      const done = await this.engine.surviving(() =>
        isCurrent() ? { value: work(this.results.snapshot) } : undefined,
      );
      if (done) return done.value;
    }
  }

  /** The findings of a file. Call it inside `run`. */
  report(path: string): FileReport {
    const report = this.results.reporter.get().report(path);
    const folder = this.discovery.unreadable.find((each) => each.path === path);
    return folder
      ? {
          ...report,
          diagnostics: [
            unreadableSource({ file: path, start: 0, end: 0 }, `This folder can't be read: ${folder.reason}.`),
          ],
        }
      : report;
  }

  /** Every path that may have findings. Call it inside `run`. */
  reportablePaths(): string[] {
    const { files } = this.schema;
    const own = new Set([...this.discovery.source, ...(this.options.extraFiles ?? [])]);
    const isChecked = (path: string): boolean => own.has(path) || !!this.index.document(path);
    const sources = files
      .flatMap(({ path, extraction }) => [path, ...(extraction?.dependencies ?? [])])
      .filter(isChecked);
    return [...new Set([...sources, ...this.problemPaths()])].sort();
  }

  /** The databases, configuration files and folders that can't be used. Call it inside `run`. */
  problemPaths(): string[] {
    const { databaseFiles } = this.schema;
    return [
      ...databaseFiles
        .filter(({ problem, source }) => problem !== undefined || tooNewInDatabase(this.schema, source.path).length > 0)
        .map(({ source }) => source.path),
      ...this.configuration.problems.flatMap(({ place }) => (typeof place === 'object' ? place.file : [])),
      ...this.discovery.unreadable.map(({ path }) => path),
    ];
  }

  /** What is wrong with the settings or flags that came from outside. */
  optionProblems(): string[] {
    return this.configuration.problems.filter(({ place }) => typeof place === 'string').map(({ message }) => message);
  }

  /** The source files that discovery found or was given, with or without SQL. */
  sourcePaths(): string[] {
    return this.includedPaths().filter((path) => !this.index.bundles.has(path));
  }

  /** The minified and generated files that were passed over. */
  bundlePaths(): string[] {
    return this.includedPaths().filter((path) => this.index.bundles.has(path));
  }

  /** The files, among those that `includes` takes, with SQL in a language that we don't read. */
  unreadPaths(includes: (path: string) => boolean = () => true): string[] {
    return this.discovery['other-code'].filter(
      (path) =>
        includes(path) &&
        !this.configuration.for(path).excluded &&
        !this.index.has(path) &&
        holdsStatement(this.index.read(path) ?? ''),
    );
  }

  /** A source of tables was configured or found. */
  hasSchema(): Promise<boolean> {
    return this.run(
      ({ schema }) =>
        this.configuration.for(this.root).sources !== undefined ||
        schema.sourceSchemas.some(({ tables }) => tables.some(({ kind }) => kind !== 'view')),
    );
  }

  /** The files and folders whose change on disk can change a finding, apart from the databases. */
  inputPaths(): { configured: string[]; discovered: string[] } {
    const { source, configuration, manifest, note, folders } = this.discovery;
    return {
      configured: [...this.configuration.schemaFiles],
      discovered: [...folders, ...source, ...configuration, ...manifest, ...note],
    };
  }

  private includedPaths(): string[] {
    return [...new Set([...this.discovery.source, ...(this.options.extraFiles ?? [])])].filter(
      (path) => !this.configuration.for(path).excluded,
    );
  }

  private get schema(): SchemaIndex {
    return this.results.snapshot.schema;
  }

  /** Requests are answered from the open documents alone until the folder is read, and needn't wait for that. */
  private get givesWay(): boolean {
    return !this.isComplete && !this.options.checksOnce;
  }

  private get results(): Results {
    return (this.current ??= this.newResults(this.isComplete));
  }

  private newResults(isComplete: boolean): Results {
    const { engine, root, configuration, projects, index, search, databases, log } = this;
    const [databasePaths, isEdited] = [this.discovery.database, !this.options.checksOnce];
    const snapshot = new Snapshot(
      { engine, root, configuration, projects, index, search, databases, databasePaths, isComplete, isEdited },
      log,
    );
    const upgrades = new UpgradeFindings(snapshot, log);
    const reporter = new Memo(() => (readEverything(), new Reporter(snapshot, upgrades, log)));
    return { snapshot, reporter };
  }

  /** Builds the schema and checks the open documents, a slice at a time, unless an edit comes first. */
  private async prepare({ reporter }: Results): Promise<void> {
    const { index, engine } = this;
    const check = (): void => {
      if (index.stale.size === 0) for (const path of index.documentPaths) reporter.get().report(path);
    };
    while (!(await engine.surviving(() => inOneSlice(check)))) await new Pacer().pause();
  }

  private configure(): void {
    const { discovery, index, root, options } = this;
    const textsOf = (paths: readonly string[]): Map<string, string> =>
      new Map(paths.map((path) => [path, index.read(path) ?? '']));
    this.configuration = new Configuration(root, textsOf(discovery.configuration), options);
    const markers = [...discovery.manifest, ...discovery.configuration];
    this.projects = new Projects(root, markers, textsOf([...discovery.manifest, ...discovery.note]));
    this.search = new TextSearch(index, discovery['other-code'], discovery.data);
    index.setPaths(
      [...new Set([...discovery.source, ...(options.extraFiles ?? []), ...this.configuration.schemaFiles])],
      new Set([...(options.namedFiles ?? []), ...this.configuration.schemaFiles]),
    );
    this.current = undefined;
  }

  private async readStaleFiles(onProgress?: (done: number, total: number) => void): Promise<void> {
    const pacer = new Pacer();
    const { stale } = this.index;
    let done = 0;
    for (const path of stale) {
      let reading: Promise<void> | undefined;
      const read = (): void => void (reading = stale.has(path) ? this.index.update(path) : undefined);
      if (!this.givesWay) read();
      else while (!inOneSlice(read)) await pacer.pause();
      if (reading) await reading;
      done++;
      if (!pacer.isDue || stale.size === 0) continue;
      onProgress?.(done, done + stale.size);
      await pacer.pause();
    }
  }
}
