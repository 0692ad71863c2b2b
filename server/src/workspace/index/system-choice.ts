import { dirname } from 'node:path';
import { readSyntaxSigns } from '../../dialects/syntax-signs';
import { systemsInName, systemsInPath } from '../../dialects/system-names';
import type { DatabaseFile } from '../../schema/sources/database-file';
import { tablesCreatedIn, tablesNamedIn } from '../../schema/sources/named-tables';
import { mayHoldDdl } from '../../schema/sources/source-schema';
import type { Snippet } from '../../snippet/snippet';
import { type Dialect, DIALECTS } from '../../sql/dialect';
import { relativePath } from '../../text/paths';
import type { Configuration } from '../config/configuration';
import type { Projects } from '../config/projects';
import type { SourceFile } from './source-index';
import { evidenceIn, signsOf, tracedSystemOf } from './system-evidence';
import { ProjectSystems } from './project-systems';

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

/** Decides which database systems a snippet may run on. Every answer is in the order of DIALECTS, and never empty. */
export class SystemChoice {
  /** From manifests, imports, connections and database files. */
  private readonly installed: ProjectSystems;
  /** From the syntax and the paths of scripts and of DDL in code. */
  private readonly written: ProjectSystems;
  /** From tests such as `if (isMySql)`. */
  private readonly tested: ProjectSystems;
  private readonly storedTables: ReadonlySet<string>;
  /** The systems that the scripts of each folder show. */
  private readonly shownInFolders = new Map<string, Systems>();
  private readonly syntaxOfFiles = new Map<SourceFile, Systems>();
  private readonly knownCandidates = new WeakMap<Snippet, Systems>();

  constructor(
    private readonly root: string,
    private readonly configuration: Configuration,
    private readonly projects: Projects,
    files: readonly SourceFile[],
    databases: readonly DatabaseFile[],
  ) {
    this.storedTables = new Set(databases.flatMap(({ tables }) => tables.map(({ key }) => key)));
    this.installed = new ProjectSystems(projects);
    this.written = new ProjectSystems(projects);
    this.tested = new ProjectSystems(projects);
    for (const project of projects.all) this.installed.addToProject(project, project.systems);
    for (const { source, tables } of databases) if (tables.length > 0) this.installed.add(source.path, ['sqlite']);
    for (const file of files) {
      const { traced, tested } = evidenceIn(file);
      this.installed.add(file.path, [...(file.extraction?.systems ?? []), ...traced]);
      this.tested.add(file.path, tested);
    }
    // All are worked out before any is added, so that the order of the files has no effect.
    const written = files.map((file) => ({ file, systems: this.writtenIn(file) }));
    for (const { file, systems } of written) this.written.add(file.path, systems);
    for (const file of files.filter(({ isScript }) => isScript)) {
      const shown = narrow(DIALECTS, this.ownEvidence(file, file.snippets[0]));
      const folder = dirname(file.path);
      if (shown.length < DIALECTS.length)
        this.shownInFolders.set(folder, [...new Set([...(this.shownInFolders.get(folder) ?? []), ...shown])]);
    }
    this.syntaxOfFiles.clear();
  }

  /** Changes whenever the choice for some unchanged file might. */
  get signature(): string {
    return JSON.stringify([
      this.installed.signature,
      this.written.signature,
      this.tested.signature,
      [...this.shownInFolders],
    ]);
  }

  /** Configuration, the call or the file's own imports name one system. It holds before the workspace has been read. */
  isStated(file: SourceFile, snippet: Snippet): boolean {
    const stated = this.configuration.for(file.path).dialect ?? tracedSystemOf(snippet);
    return stated !== undefined || (file.extraction?.systems.length === 1 && !evidenceIn(file).isSwitching);
  }

  /** The systems that all evidence but the tables leaves. */
  candidates(file: SourceFile, snippet?: Snippet): Systems {
    let systems = snippet && this.knownCandidates.get(snippet);
    if (!systems) {
      const left = narrow(DIALECTS, [
        ...this.ownEvidence(file, snippet),
        () => this.systemsOfProject(file.path),
        () => this.shownBeside(file),
      ]);
      systems = this.withDefault(file, left);
      if (snippet) this.knownCandidates.set(snippet, systems);
    }
    return systems;
  }

  /** Of the candidates, those whose schemas have most of the snippet's tables, or else of its file's. */
  choose(file: SourceFile, snippet: Snippet | undefined, systemsWith: (table: string) => Systems): Systems {
    const candidates = this.candidates(file, snippet);
    // A table that is being created says nothing: another system may have its own form of it.
    const createsTables = !!snippet && candidates.length > 1 && tablesCreatedIn(snippet).length > 0;
    const owners = (snippets: readonly Snippet[]): Systems => {
      const created = createsTables ? file.allSnippets.flatMap(tablesCreatedIn) : [];
      const tables = [...new Set(snippets.flatMap(tablesNamedIn))].filter((table) => !created.includes(table));
      const votes = tables.flatMap(systemsWith);
      const counts = candidates.map((system) => votes.filter((vote) => vote === system).length);
      return candidates.filter((_, index) => counts[index] === Math.max(1, ...counts));
    };
    return narrow(candidates, [
      () => {
        const own = snippet ? owners([snippet]) : [];
        return own.length > 0 ? own : owners(file.snippets);
      },
    ]);
  }

  /** The candidates that the project's code tests for. It runs on them even where their schema is not known. */
  switchedAmong(file: SourceFile, snippet: Snippet): Systems {
    return common(this.candidates(file, snippet), this.tested.at(file.path));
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
    const imported = file.extraction?.systems ?? [];
    const { tested, isSwitching } = evidenceIn(file);
    if (!isSwitching || imported.length === 0) return imported;
    const named = new Set([...imported, ...tested]);
    // With `import duckdb` for `if (isDuckDb) … else if (isMySql) … else …`, the last branch may be any system's.
    const importsOnlyForBranches = named.size === tested.length && named.size > imported.length;
    return named.size > 1 && !importsOnlyForBranches ? [...named] : [];
  }

  /** Of the project's systems, a plain `patch-7.sql` is for the one that the scripts beside it are written for. */
  private shownBeside({ path, isScript }: SourceFile): Systems | undefined {
    const shown = isScript ? this.shownInFolders.get(dirname(path)) : undefined;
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
    const names = this.storedTables.size === 0 || tablesCreatedIn(snippet).length > 0 ? [] : tablesNamedIn(snippet);
    return names.length > 0 && names.every((name) => this.storedTables.has(name));
  }

  /** The systems that the file's other calls and statements show. */
  private syntaxOfFile(file: SourceFile): Systems {
    let systems = this.syntaxOfFiles.get(file);
    if (!systems) {
      const shown = file.snippets.flatMap((each) => tracedSystemOf(each) ?? this.shownBySyntax(file, each));
      this.syntaxOfFiles.set(file, (systems = [...new Set(shown)]));
    }
    return systems;
  }

  /** What the file's scripts and DDL add to its project's systems. */
  private writtenIn(file: SourceFile): Systems {
    const installed = this.installedSystems(file.path);
    return file.allSnippets
      .filter((snippet) => file.isScript || mayHoldDdl(snippet))
      .flatMap((snippet): Systems => {
        const left = narrow(DIALECTS, this.ownEvidence(file, snippet));
        if (common(left, installed).length > 0 || left.length === DIALECTS.length) return [];
        return left.length > 2 ? (left.includes('sqlite') ? [] : ['other']) : left;
      });
  }

  private installedSystems(path: string): Systems {
    const own = this.installed.at(path);
    return own.length > 0 ? own : this.installed.around(path);
  }

  private knownSystems(path: string): Systems {
    const kinds = [this.installed, this.written, this.tested];
    const own = kinds.flatMap((kind) => kind.at(path));
    return [...new Set(own.length > 0 ? own : kinds.flatMap((kind) => kind.around(path)))];
  }

  /** `other` from a script that only shows not to be SQLite's gives way to any system that is known by name. */
  private systemsOfProject(path: string): Systems {
    const known = this.knownSystems(path);
    const named = known.filter((system) => system !== 'other');
    const isOtherInUse = [...this.installedSystems(path), ...this.tested.at(path)].includes('other');
    return !isOtherInUse && common(named, NOT_SQLITE).length > 0 ? named : known;
  }

  /** Where evidence has only ruled systems out, or there is none, SQLite is the default. */
  private withDefault(file: SourceFile, left: Systems): Systems {
    const known = this.knownSystems(file.path);
    if (left.length <= 2 || common(left, [...known, ...(file.extraction?.systems ?? [])]).length === left.length)
      return left;
    const isSqlite = left.includes('sqlite') && !file.snippets.some((snippet) => signsOf(snippet).isUnlikeSqlite);
    return [isSqlite ? 'sqlite' : 'other'];
  }
}
