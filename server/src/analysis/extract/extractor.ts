import type { ClassTerm, Module } from '../flow/terms';
import type { CodeType, HostLanguage } from '../ir/host-language';
import { LibrarySet } from '../ir/library-set';
import { MAX_NESTING, pastLimit, reasonFor } from '../ir/limits';
import { nearestTo, Paths } from '../ir/source-paths';
import type { ModuleGraph } from '../values/module-graph';
import { extractFrom, NOTHING } from './extract';
import type { Extraction, SourceFiles } from './extraction';
import type { Library } from './library';
import { HelperIndex } from './helper-index';
import { ModuleCache } from './module-cache';
import { NameIndex } from './name-index';
import { mayConcernSql } from './prefilter';
import { Subclasses } from './subclasses';
import { TextMatches } from './text-matches';

/** The languages and libraries that SQL is looked for in. */
export interface Support {
  readonly codeTypes: readonly CodeType[];
  readonly codeTypeOf: (path: string) => CodeType | undefined;
  readonly libraries: readonly Library[];
}

const canImport = (language: HostLanguage, other: HostLanguage): boolean =>
  other === language || language.imports.otherLanguages.includes(other.name);

/** Finds the SQL in source files. */
export class Extractor {
  private readonly cache = new ModuleCache((language) => this.librariesOf(language));
  private readonly librarySets = new Map<HostLanguage, LibrarySet>();
  /** Its owner tells it what each file's extraction has found. */
  readonly helpers = new HelperIndex((path) => this.files.read(path));
  private readonly textMatches: TextMatches;
  private readonly subclasses: Subclasses;
  private readonly packageMembers: NameIndex;
  private readonly loaded = new Set<CodeType>();
  private typesOnHand?: { readonly paths: readonly string[]; readonly types: ReadonlySet<CodeType | undefined> };
  private paths = new Paths([]);

  constructor(
    private readonly files: SourceFiles,
    private readonly support: Support,
  ) {
    this.textMatches = new TextMatches(files);
    this.subclasses = new Subclasses(files, (path) => support.codeTypeOf(path)?.language);
    this.packageMembers = new NameIndex(files, (path) => {
      const rules = support.codeTypeOf(path)?.language.imports.packageMembers;
      return rules && ((text) => rules.namesDeclaredIn(path, text));
    });
  }

  /**
   * Loads the parsers that a file of this language needs: its own, and those of the workspace's files that it can import.
   * It must have finished before the file is extracted. Undefined when there is nothing to wait for.
   */
  load(language: HostLanguage): Promise<unknown> | undefined {
    const isNeeded = (type: CodeType): boolean =>
      type.language === language || (canImport(language, type.language) && this.hasFilesOf(type));
    const missing = this.support.codeTypes.filter((type) => !this.loaded.has(type) && isNeeded(type));
    if (missing.length === 0) return undefined;
    return Promise.all(missing.map((type) => type.parser.load().then(() => this.loaded.add(type))));
  }

  mayConcernSql(language: HostLanguage, text: string): boolean {
    return mayConcernSql(text, language.comments, this.librariesOf(language));
  }

  /** A file that `isEdited` keeps its syntax tree, which makes the next parse quick and takes much memory. */
  extract(path: string, type: CodeType, text: string, isEdited = true): Extraction {
    try {
      const { module, tooDeep, ignoreComments } = this.cache.load(path, type, text, isEdited);
      const used = new Map<string, Module | undefined>([[path, module]]);
      const searched = new Set<string>();
      this.textMatches.forgetSearchesBy(path);
      const found = extractFrom(this.moduleGraphOf(module, used, searched), this.support.libraries);
      const reason = pastLimit('This code', MAX_NESTING, 'levels of nesting');
      const skipped = [
        ...tooDeep.slice(0, 1).map((span) => ({ place: { file: path, ...span }, reason })),
        ...found.skipped,
      ];
      return { ...found, skipped, ignoreComments, dependencies: [...new Set([...used.keys(), ...searched])].slice(1) };
    } catch (error) {
      const reason = reasonFor(error);
      if (reason === undefined) throw error;
      return { ...NOTHING, skipped: [{ place: { file: path, start: 0, end: 0 }, reason }] };
    }
  }

  /** The files whose extraction searched the workspace for something that this one has. */
  searchersOf(path: string, language: HostLanguage, text: string): string[] {
    return this.textMatches.searchersOf(text).filter((searcher) => {
      const own = this.support.codeTypeOf(searcher)?.language;
      return searcher !== path && !!own && canImport(own, language);
    });
  }

  /** The file has changed or is gone. */
  forget(path: string): void {
    this.cache.forget(path);
    this.subclasses.forget(path);
    this.packageMembers.forget(path);
    this.textMatches.forget(path);
  }

  /**
   * `used` collects the files that are parsed, and holds them so that one extraction sees one version of each.
   * `searched` collects those of which only the text was needed.
   */
  private moduleGraphOf(home: Module, used: Map<string, Module | undefined>, searched: Set<string>): ModuleGraph {
    const open = (path: string | undefined): Module | undefined => {
      if (path !== undefined && !used.has(path)) used.set(path, this.open(path));
      return path === undefined ? undefined : used.get(path);
    };
    const resolved = new Map<string, string | undefined>();
    const read = (path: string): string | undefined => {
      searched.add(path);
      return this.files.read(path);
    };
    const overridden = new Map<ClassTerm, Map<string, boolean>>();
    return {
      home,
      resolve: (from, specifier) => {
        const key = `${from.id} ${specifier}`;
        if (!resolved.has(key)) resolved.set(key, this.resolve(from, specifier));
        return open(resolved.get(key));
      },
      matching: (pattern) => {
        const isImportable = (path: string): boolean => this.isImportable(path, home);
        return this.textMatches.filesWith(pattern, isImportable, home.path).flatMap((path) => open(path) ?? []);
      },
      helpersNamed: (name, from) =>
        this.helpers
          .meantBy(name, from.path, from.text)
          .filter(({ path }) => path !== home.path && this.isImportable(path, from))
          .map(({ path, owner }) => ({ owner, open: () => open(path) })),
      textOf: (path) => this.files.read(path),
      isOverridden: (owner, member) => {
        const known = overridden.get(owner) ?? new Map<string, boolean>();
        const answer = known.get(member) ?? this.subclasses.override(owner, member, { home, read, open });
        overridden.set(owner, known.set(member, answer));
        return answer;
      },
    };
  }

  private isImportable(path: string, from: Module): boolean {
    const language = this.support.codeTypeOf(path)?.language;
    return !!language && canImport(from.language, language);
  }

  librariesOf(language: HostLanguage): LibrarySet {
    const set = this.librarySets.get(language) ?? new LibrarySet(language, this.support.libraries);
    this.librarySets.set(language, set);
    return set;
  }

  private resolve({ path, language, libraries }: Module, specifier: string): string | undefined {
    if (libraries.driverImportedAs(specifier)) return undefined;
    const { imports } = language;
    const file = imports.resolve(this.currentPaths(), path, specifier, (each) => this.files.read(each));
    return file ?? (imports.names === 'class' ? nearestTo(path, this.packageMembers.filesWith(specifier)) : undefined);
  }

  private hasFilesOf(type: CodeType): boolean {
    const paths = this.files.paths();
    if (this.typesOnHand?.paths !== paths)
      this.typesOnHand = { paths, types: new Set(paths.map(this.support.codeTypeOf)) };
    return this.typesOnHand.types.has(type);
  }

  private currentPaths(): Paths {
    const all = this.files.paths();
    if (all !== this.paths.all) this.paths = new Paths(all);
    return this.paths;
  }

  private open(path: string): Module | undefined {
    const known = this.cache.get(path);
    if (known) return known.module;
    const type = this.support.codeTypeOf(path);
    const text = this.files.read(path);
    return type && this.loaded.has(type) && text !== undefined
      ? this.cache.load(path, type, text, false).module
      : undefined;
  }
}
