import { dirname } from 'node:path';
import { readSyntaxSigns } from '../../dialects/syntax-signs';
import { systemsInName, systemsInPath } from '../../dialects/system-names';
import { isEqual } from '../../incremental/equality';
import { Memo, memoized, observe } from '../../incremental/memo';
import type { DatabaseFile } from '../../schema/sources/database-file';
import { tablesCreatedIn, tablesNamedIn } from '../../schema/sources/named-tables';
import { mayHoldDdl } from '../../schema/sources/source-schema';
import type { Snippet } from '../../snippet/snippet';
import { type Dialect, DIALECTS } from '../../sql/dialect';
import { relativePath } from '../../text/paths';
import type { Configuration } from '../config/configuration';
import type { Projects } from '../config/projects';
import type { SourceFile } from './source-file';
import { ProjectSystems } from './project-systems';
import { evidenceIn, isUnlikeSqlite, signsOf, systemsImportedBy, tracedSystemOf } from './system-evidence';

type Systems = readonly Dialect[];

/** One kind of evidence: the systems that it speaks for, or none. */
type Evidence = () => Systems | Dialect | undefined;

const NOT_SQLITE = DIALECTS.filter((system) => system !== 'sqlite');

const common = (a: Systems, b: Systems): Dialect[] => a.filter((system) => b.includes(system));

/**
 * Each kind of evidence chooses among the systems that the kinds before it have left, and is passed over when it
 * speaks for none of them.
 */
function narrow(start: Systems, ranking: readonly Evidence[]): Systems {
  let left = start;
  for (const evidence of ranking) {
    if (left.length === 1) break;
    const agreed = common(left, [evidence() ?? []].flat());
    if (agreed.length > 0) left = agreed;
  }
  return left;
}

const haveSameSystems = (a: ProjectSystems, b: ProjectSystems): boolean => a.signature === b.signature;
const tablesNamedInFile = memoized(({ snippets }: SourceFile) => new Set(snippets.flatMap(tablesNamedIn)), isEqual);
const tablesCreatedInFile = memoized(({ allSnippets }: SourceFile) => allSnippets.flatMap(tablesCreatedIn), isEqual);

/** Decides which database systems a snippet may run on. Every answer is in the order of DIALECTS, and never empty. */
export class SystemChoice {
  /** From manifests, imports, connections and database files. */
  private readonly installed = new Memo(() => this.findInstalled(), haveSameSystems);
  /** From the syntax and the paths of scripts and of DDL in code. */
  private readonly written = new Memo(() => this.findWritten(), haveSameSystems);
  /** From tests such as `if (isMySql)`. */
  private readonly tested = new Memo(() => this.gather((file) => evidenceIn(file).tested), haveSameSystems);
  private readonly storedTables = new Memo(
    () => new Set(this.workspace.databaseFiles.flatMap(({ tables }) => tables.map(({ key }) => key))),
  );
  /** The systems that the scripts of each folder show. */
  private readonly shownInFolders = new Memo(() => this.findShownInFolders(), isEqual);
  /** The systems that the file's other calls and statements show. */
  private readonly syntaxOfFile = memoized(
    (file: SourceFile): Systems => [
      ...new Set(file.snippets.flatMap((each) => tracedSystemOf(each) ?? this.shownBySyntax(file, each))),
    ],
    isEqual,
  );
  private readonly candidatesIn = memoized((file: SourceFile) =>
    memoized((snippet: Snippet) => this.findCandidates(file, snippet), isEqual),
  );
  private readonly writtenIn = memoized((file: SourceFile) => this.findWrittenIn(file), isEqual);
  /** Decides what each file's own SQL shows, without regard to what that of others does. */
  private readonly unwritten?: SystemChoice;

  constructor(
    private readonly root: string,
    private readonly configuration: Configuration,
    private readonly projects: Projects,
    private readonly workspace: {
      readonly files: readonly SourceFile[];
      readonly databaseFiles: readonly DatabaseFile[];
    },
    countsWritten = true,
  ) {
    if (countsWritten) this.unwritten = new SystemChoice(root, configuration, projects, workspace, false);
  }

  /** Changes whenever the choice for some unchanged file might. */
  get signature(): string {
    return JSON.stringify([
      this.installed.get().signature,
      this.written.get().signature,
      this.tested.get().signature,
      [...this.shownInFolders.get()],
    ]);
  }

  /** Configuration, the call or the file's own imports name one system. It holds before the workspace has been read. */
  isStated(file: SourceFile, snippet: Snippet): boolean {
    const stated = this.configuration.for(file.path).dialect ?? tracedSystemOf(snippet);
    return stated !== undefined || (systemsImportedBy(file).length === 1 && !evidenceIn(file).isSwitching);
  }

  /** The systems that all evidence but the tables leaves. */
  candidates(file: SourceFile, snippet?: Snippet): Systems {
    return snippet ? this.candidatesIn(file)(snippet) : this.findCandidates(file);
  }

  /** Of the candidates, those whose schemas have most of the snippet's tables, or else of its file's. */
  choose(file: SourceFile, snippet: Snippet | undefined, systemsWith: (table: string) => Systems): Systems {
    const candidates = this.candidates(file, snippet);
    // A table that is being created says nothing: another system may have its own form of it.
    const createsTables = !!snippet && candidates.length > 1 && tablesCreatedIn(snippet).length > 0;
    const owners = (named: Iterable<string>): Systems => {
      const created = createsTables ? tablesCreatedInFile(file) : [];
      const tables = [...new Set(named)].filter((table) => !created.includes(table));
      const votes = tables.flatMap(systemsWith);
      const counts = candidates.map((system) => votes.filter((vote) => vote === system).length);
      return candidates.filter((_, index) => counts[index] === Math.max(1, ...counts));
    };
    return narrow(candidates, [
      () => {
        const own = snippet ? owners(tablesNamedIn(snippet)) : [];
        return own.length > 0 ? own : owners(tablesNamedInFile(file));
      },
    ]);
  }

  /** The candidates that the project's code tests for. It runs on them even where their schema is not known. */
  switchedAmong(file: SourceFile, snippet: Snippet): Systems {
    return common(this.candidates(file, snippet), this.tested.get().at(file.path));
  }

  /** The scripts of a chain of migrations all run on one database, so what any of them shows holds for all. */
  candidatesOfChain(members: readonly SourceFile[]): Systems {
    const all = members.map((file) => this.candidates(file, file.allSnippets[0]));
    const votes = (system: Dialect): number => all.filter((each) => each.length === 1 && each[0] === system).length;
    // A script that shows nothing falls to SQLite by default, so one sign of another system outweighs any number.
    const shown = NOT_SQLITE.filter((system) => system !== 'other' && votes(system) > 0);
    const [best] = shown.sort((a, b) => votes(b) - votes(a));
    return narrow(DIALECTS, [
      () => best,
      () => (votes('other') > 0 ? 'other' : undefined),
      ...all.map((each) => () => each),
    ]);
  }

  private gather(systemsOf: (file: SourceFile) => Systems): ProjectSystems {
    const systems = new ProjectSystems(this.projects);
    for (const file of this.workspace.files) systems.add(file.path, systemsOf(file));
    return systems;
  }

  private findInstalled(): ProjectSystems {
    const installed = this.gather((file) => [...systemsImportedBy(file), ...evidenceIn(file).traced]);
    for (const project of this.projects.all) installed.addToProject(project, project.systems);
    for (const { source, tables } of this.workspace.databaseFiles)
      if (tables.length > 0) installed.add(source.path, ['sqlite']);
    return installed;
  }

  private findWritten(): ProjectSystems {
    return this.gather((file) => this.unwritten?.writtenIn(file) ?? []);
  }

  private findShownInFolders(): Map<string, Systems> {
    const folders = new Map<string, Systems>();
    for (const file of this.workspace.files.filter(({ isScript }) => isScript)) {
      const shown = observe(() => narrow(DIALECTS, this.ownEvidence(file, file.snippets[0])), isEqual);
      const folder = dirname(file.path);
      if (shown.length < DIALECTS.length) folders.set(folder, [...new Set([...(folders.get(folder) ?? []), ...shown])]);
    }
    return folders;
  }

  private findCandidates(file: SourceFile, snippet?: Snippet): Systems {
    const left = narrow(DIALECTS, [
      ...this.ownEvidence(file, snippet),
      () => this.systemsOfProject(file.path),
      () => this.shownBeside(file),
    ]);
    return this.withDefault(file, left);
  }

  /** What the snippet and its file say, the strongest evidence first. */
  private ownEvidence(file: SourceFile, snippet: Snippet | undefined): Evidence[] {
    const configured: Evidence = () => this.configuration.for(file.path).dialect;
    const syntax: Evidence = () => snippet && this.shownBySyntax(file, snippet);
    const neverSqlite: Evidence = () =>
      snippet && signsOf(snippet).isNeverSqlite && !this.goesToProjectsDriver(file, snippet) ? NOT_SQLITE : undefined;
    const path = (): Systems => this.namedByPath(file.path);
    // `sqlite/dump.sql` in MySQL's syntax is input for a converter. `postgres/a.sql` with a `PRAGMA` is a slip.
    if (file.isScript) return [configured, () => common(path(), NOT_SQLITE), syntax, neverSqlite, path];
    const unlessSwitching = (evidence: Evidence): Evidence =>
      evidenceIn(file).isSwitching ? () => undefined : evidence;
    return [
      configured,
      () => snippet && tracedSystemOf(snippet),
      () => snippet?.guard,
      () => snippet && common(signsOf(snippet).shown, this.knownSystems(file.path)),
      () => this.importedBy(file),
      syntax,
      neverSqlite,
      unlessSwitching(path),
      unlessSwitching(() => this.syntaxOfFile(file)),
    ];
  }

  /** A file that picks its SQL at run time may get the other system's driver from elsewhere. */
  private importedBy(file: SourceFile): Systems {
    const imported = systemsImportedBy(file);
    const { tested, isSwitching } = evidenceIn(file);
    if (!isSwitching || imported.length === 0) return imported;
    const named = new Set([...imported, ...tested]);
    // With `import duckdb` for `if (isDuckDb) … else if (isMySql) … else …`, the last branch may be any system's.
    const importsOnlyForBranches = named.size === tested.length && named.size > imported.length;
    return named.size > 1 && !importsOnlyForBranches ? [...named] : [];
  }

  /** Of the project's systems, a plain `patch-7.sql` is for the one that the scripts beside it are written for. */
  private shownBeside({ path, isScript }: SourceFile): Systems | undefined {
    const shown = isScript ? this.shownInFolders.get().get(dirname(path)) : undefined;
    return shown?.length === 1 && dirname(path) !== this.projects.of(path).folder ? shown : undefined;
  }

  private namedByPath(path: string): Systems {
    const inProject = systemsInPath(relativePath(this.projects.of(path).folder, path));
    return inProject.length > 0 ? inProject : systemsInPath(relativePath(this.root, path));
  }

  /** Syntax of a system that nothing else in the project speaks for may be a slip, which `foreign-syntax` ports. */
  private shownBySyntax(file: SourceFile, snippet: Snippet): Systems {
    const { shown, hinted } = signsOf(snippet);
    const supported = common(hinted, systemsInName(snippet.routine?.name ?? ''));
    if (supported.length > 0) return supported;
    if (shown.length === 0 || common(shown, this.installedSystems(file.path)).length > 0) return shown;
    if (this.goesToProjectsDriver(file, snippet)) {
      const hints = (system: Dialect): number =>
        new Set(
          file.snippets
            .filter((each) => signsOf(each).hinted.includes(system))
            .map(({ expression }) => expression.start),
        ).size;
      return shown.filter((system) => hints(system) > 1);
    }
    return this.isHabitFromMysql(file, snippet) || this.namesOnlyStoredTables(snippet) ? ['sqlite'] : shown;
  }

  /** Code runs its SQL through the project's driver, whatever the SQL looks like. */
  private goesToProjectsDriver({ path }: SourceFile, { evidence, guard }: Snippet): boolean {
    return evidence === 'driver-call' && !guard && this.knownSystems(path).length === 1;
  }

  /** In a project that uses only SQLite, a lone AUTO_INCREMENT is the commonest of slips, and no sign of MySQL. */
  private isHabitFromMysql({ path }: SourceFile, snippet: Snippet): boolean {
    if (!signsOf(snippet).shown.includes('mysql') || this.installedSystems(path).join() !== 'sqlite') return false;
    const { shown } = readSyntaxSigns(snippet.text.replace(/\bAUTO_INCREMENT\b/gi, ''));
    return !snippet.text.includes('`') && shown.every((system) => system === 'sqlite');
  }

  /** It only reads and writes tables of the workspace's database files. */
  private namesOnlyStoredTables(snippet: Snippet): boolean {
    const names =
      this.storedTables.get().size === 0 || tablesCreatedIn(snippet).length > 0 ? [] : tablesNamedIn(snippet);
    return names.length > 0 && names.every((name) => this.storedTables.get().has(name));
  }

  /** What the file's scripts and DDL add to its project's systems. */
  private findWrittenIn(file: SourceFile): Systems {
    const installed = this.installedSystems(file.path);
    const systems = file.allSnippets
      .filter((snippet) => file.isScript || mayHoldDdl(snippet))
      .flatMap((snippet): Systems => {
        const left = narrow(DIALECTS, this.ownEvidence(file, snippet));
        if (common(left, installed).length > 0 || left.length === DIALECTS.length) return [];
        return left.length > 2 ? (left.includes('sqlite') ? [] : ['other']) : left;
      });
    return [...new Set(systems)];
  }

  private installedSystems(path: string): Systems {
    const own = this.installed.get().at(path);
    return own.length > 0 ? own : this.installed.get().around(path);
  }

  private knownSystems(path: string): Systems {
    const kinds = [this.installed.get(), this.written.get(), this.tested.get()];
    const own = kinds.flatMap((kind) => kind.at(path));
    return [...new Set(own.length > 0 ? own : kinds.flatMap((kind) => kind.around(path)))];
  }

  /** `other` from a script that only shows not to be SQLite's gives way to any system that is known by name. */
  private systemsOfProject(path: string): Systems {
    const known = this.knownSystems(path);
    const named = known.filter((system) => system !== 'other');
    const isOtherInUse = [...this.installedSystems(path), ...this.tested.get().at(path)].includes('other');
    return !isOtherInUse && common(named, NOT_SQLITE).length > 0 ? named : known;
  }

  /** Where evidence has only ruled systems out, or there is none, SQLite is the default. */
  private withDefault(file: SourceFile, left: Systems): Systems {
    const known = this.knownSystems(file.path);
    if (left.length <= 2 || common(left, [...known, ...systemsImportedBy(file)]).length === left.length) return left;
    const isSqlite = left.includes('sqlite') && !isUnlikeSqlite(file);
    return [isSqlite ? 'sqlite' : 'other'];
  }
}
