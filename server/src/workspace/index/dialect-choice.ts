import { isUnlikeSqlite, systemInPath, systemOfSyntax, systemsInManifest } from '../../dialects/evidence';
import type { DatabaseFile } from '../../schema/sources/database-file';
import { tablesNamedIn } from '../../schema/sources/named-tables';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import type { Configuration } from '../config/configuration';
import type { Project, Projects } from '../config/projects';
import { relativePath } from '../files/paths';
import type { SourceFile } from './source-index';

interface Evidence {
  /** From manifests, imports and database files. */
  readonly used: Set<Dialect>;
  /** From the syntax of scripts. */
  readonly written: Set<Dialect>;
}

const only = (systems: Iterable<Dialect>): Dialect | undefined => {
  const [first, second] = new Set(systems);
  return second ? undefined : first;
};

const namedSystems = new WeakMap<SourceFile, readonly Dialect[]>();
const assumedSystems = new WeakMap<SourceFile, Dialect>();

/** With no sign of any system, SQLite is the default. */
function assumedFor(file: SourceFile): Dialect {
  const system =
    assumedSystems.get(file) ?? (file.snippets.some(({ text }) => isUnlikeSqlite(text)) ? 'other' : 'sqlite');
  assumedSystems.set(file, system);
  return system;
}

/** Code with SQL that speaks of several of its project's systems, and so may pick one at run time. */
function servesSeveral(file: SourceFile, used: ReadonlySet<Dialect>): boolean {
  if (file.isScript || used.size < 2 || file.snippets.length === 0) return false;
  const named = namedSystems.get(file) ?? systemsInManifest(file.text);
  namedSystems.set(file, named);
  return named.filter((system) => system !== 'other' && used.has(system)).length > 1;
}

/** Decides which database system a snippet is written for. */
export class DialectChoice {
  private readonly evidence = new Map<Project, Evidence>();
  /** Projects that run the same SQL on several systems. Each system's schema then shows only a part of the whole. */
  private readonly portable = new Set<Project>();
  private readonly storedTables: ReadonlySet<string>;

  constructor(
    private readonly root: string,
    private readonly configuration: Configuration,
    private readonly projects: Projects,
    files: readonly SourceFile[],
    databases: readonly DatabaseFile[],
  ) {
    this.storedTables = new Set(databases.flatMap(({ tables }) => tables.map(({ key }) => key)));
    for (const project of projects.all)
      this.evidence.set(project, { used: new Set(project.systems), written: new Set() });
    const at = (path: string): Evidence | undefined => this.evidence.get(projects.of(path));
    for (const { source, tables } of databases) if (tables.length > 0) at(source.path)?.used.add('sqlite');
    for (const file of files) for (const system of file.extraction?.systems ?? []) at(file.path)?.used.add(system);
    for (const file of files) {
      const written = file.isScript ? this.shownByScript(file) : undefined;
      if (written) at(file.path)?.written.add(written);
    }
    for (const file of files)
      if (servesSeveral(file, this.evidenceFor(file.path).used)) this.portable.add(projects.of(file.path));
  }

  /** Changes whenever the choice for some unchanged file might. */
  get signature(): string {
    return [...this.evidence]
      .map(
        ([project, { used, written }]) =>
          `${[...used].sort().join()}/${[...written].sort().join()}/${this.portable.has(project)}`,
      )
      .join(';');
  }

  /** What configuration, the call or the file's own imports say. It holds before the workspace has been read. */
  stated(file: SourceFile, snippet?: Snippet): Dialect | undefined {
    return (
      this.configuration.for(file.path).dialect ??
      snippet?.call?.driver?.dialect ??
      only(file.extraction?.systems ?? [])
    );
  }

  /** Undefined when the project uses several systems and the file doesn't show which. */
  evident(file: SourceFile, snippet?: Snippet): Dialect | undefined {
    const stated = this.stated(file, snippet);
    if (stated) return stated;
    const { used, written } = this.evidenceFor(file.path);
    const imported = file.extraction?.systems ?? [];
    // Code sends its SQL through the project's driver, whatever the SQL looks like.
    if (
      !file.isScript &&
      imported.length === 0 &&
      written.size === 0 &&
      used.size === 1 &&
      snippet?.evidence === 'driver-call'
    )
      return only(used);
    if (!file.isScript && this.isPortable(file)) return 'other';
    const shown = this.shownByScript(file);
    const candidates = imported.length > 0 ? imported : [...used, ...written];
    if (shown === 'other')
      return only(candidates.filter((system) => system !== 'sqlite' && system !== 'other')) ?? shown;
    if (shown && imported.length === 0) return shown;
    return candidates.length === 0 ? assumedFor(file) : only(candidates);
  }

  /** For the rest: the one system whose schema has the snippet's tables, else the one that the project really uses. */
  inferred(
    file: SourceFile,
    snippet: Snippet | undefined,
    systemsWith: (table: string) => readonly Dialect[],
  ): Dialect {
    if (this.isPortable(file)) return 'other';
    const { used } = this.evidenceFor(file.path);
    const owners = (snippets: readonly Snippet[]): Dialect[] => snippets.flatMap(tablesNamedIn).flatMap(systemsWith);
    const own = snippet ? owners([snippet]) : [];
    const found = own.length > 0 ? own : owners(file.snippets);
    return only(found) ?? only(used) ?? 'other';
  }

  private isPortable({ path }: SourceFile): boolean {
    return this.portable.has(this.projects.of(path));
  }

  private shownByScript(file: SourceFile): Dialect | undefined {
    const named =
      systemInPath(relativePath(this.projects.of(file.path).folder, file.path)) ??
      systemInPath(relativePath(this.root, file.path));
    const { syntax } = file;
    if (named && (file.isScript || named !== 'sqlite')) return named === 'sqlite' && syntax ? syntax : named;
    return syntax &&
      syntax !== 'sqlite' &&
      (this.isPastedIntoSqlite(file, syntax) || this.isHabitFromMysql(file, syntax))
      ? 'sqlite'
      : syntax;
  }

  /** In a project that uses only SQLite, a lone AUTO_INCREMENT is the commonest of slips, and no sign of MySQL. */
  private isHabitFromMysql({ path, text }: SourceFile, syntax: Dialect): boolean {
    if (syntax !== 'mysql' || only(this.evidence.get(this.projects.of(path))?.used ?? []) !== 'sqlite') return false;
    return !text.includes('`') && (systemOfSyntax(text.replace(/\bAUTO_INCREMENT\b/gi, '')) ?? 'sqlite') === 'sqlite';
  }

  /** It only reads and writes tables of the workspace's database files, and nothing else speaks for the other system. */
  private isPastedIntoSqlite({ path, snippets }: SourceFile, syntax: Dialect): boolean {
    if (this.storedTables.size === 0 || this.projects.of(path).systems.has(syntax)) return false;
    const names = snippets.some(({ text }) => /\bcreate\s+table\b/i.test(text)) ? [] : snippets.flatMap(tablesNamedIn);
    return names.length > 0 && names.every((name) => this.storedTables.has(name));
  }

  private evidenceFor(path: string): Evidence {
    const own = this.projects.of(path);
    const direct = this.evidence.get(own);
    if (direct && direct.used.size + direct.written.size > 0) return direct;
    const related = [...this.evidence]
      .filter(([project]) => this.projects.areRelated(own, project))
      .map(([, evidence]) => evidence);
    return {
      used: new Set(related.flatMap(({ used }) => [...used])),
      written: new Set(related.flatMap(({ written }) => [...written])),
    };
  }
}
