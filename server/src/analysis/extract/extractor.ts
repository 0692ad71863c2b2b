import {
  isRecording,
  memoized,
  memoizedByName,
  observe,
  type Reads,
  recorded,
  unrecorded,
} from '../../incremental/memo';
import { Interner, type PlaceMover } from '../../incremental/places';
import { SliceEnded } from '../../incremental/slices';
import type { TextChange } from '../../text/changes';
import type { ClassTerm, Module } from '../flow/terms';
import type { CodeType, HostLanguage } from '../ir/host-language';
import { LibrarySet } from '../ir/library-set';
import { MAX_NESTING, pastLimit, reasonFor } from '../ir/limits';
import { nearestTo, Paths } from '../ir/source-paths';
import type { ModuleGraph } from '../values/module-graph';
import { extractFrom, type Focus, NOTHING } from './extract';
import type { Extraction, SourceFiles } from './extraction';
import type { Library } from './library';
import { HelperIndex } from './helper-index';
import { ModuleCache } from './module-cache';
import { NameIndex } from './name-index';
import { emptyNotes } from './notes';
import { mayConcernSql } from './prefilter';
import { Subclasses } from './subclasses';
import { type Task, Tasks, type TaskSetting } from './tasks';
import { TextMatches } from './text-matches';
import { WatchedFiles } from './watched-files';

/** The languages and libraries that SQL is looked for in. */
export interface Support {
  readonly codeTypes: readonly CodeType[];
  readonly codeTypeOf: (path: string) => CodeType | undefined;
  readonly libraries: readonly Library[];
}

const canImport = (language: HostLanguage, other: HostLanguage): boolean =>
  other === language || language.imports.otherLanguages.includes(other.name);

/** A file's last extraction, with all that it read. */
interface Kept {
  readonly extraction: Extraction;
  readonly tasks: ReadonlyMap<string, Task>;
  /** Left out when a later extraction was stopped halfway, and has added tasks. */
  readonly reads?: Reads;
}

/** The items that keep their identity through edits. */
function placedItemsOf({ snippets, connections, unreadTables, upgradePlans }: Extraction): object[] {
  return [...snippets, ...connections, ...unreadTables, ...upgradePlans];
}

/** Finds the SQL in source files. */
export class Extractor {
  private readonly cache: ModuleCache = new ModuleCache(
    (language) => this.librariesOf(language),
    (path, type, text) => this.watched?.watchOf(path, { type, text }),
  );
  private readonly watched: WatchedFiles | undefined;
  private readonly kept = new Map<string, Kept>();
  private readonly importsOf = memoized((language: HostLanguage) =>
    memoizedByName((key) => {
      const [path = '', specifier = ''] = key.split('\0');
      return this.resolve(language, path, specifier);
    }),
  );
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
    /** Files are going to be edited, so it pays to record what each part of an extraction reads. */
    isEdited = false,
  ) {
    this.watched = isEdited ? new WatchedFiles(this.cache) : undefined;
    this.textMatches = new TextMatches(files, (path, language) => this.isImportable(path, language));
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

  /** A file that `isOpen` keeps its syntax tree, which makes the next parse quick and takes much memory. */
  extract(path: string, type: CodeType, text: string, isOpen = true): Extraction {
    if (!this.watched) return this.read(path, type, text, isOpen);
    const earlier = this.kept.get(path);
    this.kept.delete(path);
    const reuse = {
      earlier: earlier?.tasks ?? new Map<string, Task>(),
      done: new Map<string, Task>(),
      interner: new Interner(earlier ? placedItemsOf(earlier.extraction) : [], path),
    };
    try {
      const { value: extraction, reads } = recorded(() => this.read(path, type, text, isOpen, { reuse }));
      this.kept.set(path, { extraction, tasks: reuse.done, reads });
      return extraction;
    } catch (error) {
      const tasks = new Map([...reuse.earlier, ...reuse.done]);
      if (error instanceof SliceEnded) this.kept.set(path, { extraction: earlier?.extraction ?? NOTHING, tasks });
      throw error;
    }
  }

  /** What the file would give with another text. Only the tree is kept, since one preview is mostly followed by another. */
  preview(path: string, type: CodeType, text: string, focus?: Focus): Extraction {
    try {
      return unrecorded(() => this.read(path, type, text, true, { focus }));
    } finally {
      this.cache.forget(path);
    }
  }

  /** The files whose last extraction read something that has changed since. Only one that `isEdited` knows any. */
  outdatedPaths(): string[] {
    return [...this.kept].flatMap(([path, { reads }]) => (reads?.areCurrent ? [] : path));
  }

  /** The file no longer has to do with SQL. */
  drop(path: string): void {
    this.kept.delete(path);
  }

  /** The file has changed or is gone. Gives the change, when there are results that it can move. */
  noteChange(path: string, type: CodeType | undefined, isOpen: boolean): TextChange | undefined {
    this.subclasses.forget(path);
    this.packageMembers.forget(path);
    this.textMatches.forget(path);
    if (!this.watched) return void this.cache.forget(path);
    const now = (): { type: CodeType; text: string } | undefined => {
      const text = this.files.read(path);
      return type && text !== undefined ? { type, text } : undefined;
    };
    return this.watched.update(path, now, isOpen);
  }

  /** Moves the places in all that is kept, and names the files that had any to move. */
  move(mover: PlaceMover): string[] {
    return [...this.kept].flatMap(([path, { extraction, tasks, reads }]) => {
      if (reads && path !== mover.path && !extraction.dependencies.includes(mover.path)) return [];
      const data = [...placedItemsOf(extraction), ...extraction.skipped, ...tasks.values()];
      return data.filter((each) => mover.move(each, path)).length > 0 ? path : [];
    });
  }

  private read(
    path: string,
    type: CodeType,
    text: string,
    isOpen: boolean,
    { reuse, focus }: { reuse?: Omit<TaskSetting, 'withGraph'>; focus?: Focus | undefined } = {},
  ): Extraction {
    try {
      const { module, tooDeep, ignoreComments } = this.cache.load(path, type, text, isOpen);
      const used = new Map<string, Module | undefined>([[path, module]]);
      const notes = emptyNotes();
      const withGraph: TaskSetting['withGraph'] = (work) => this.withGraph(module, used, notes.files, work);
      const tasks = new Tasks(reuse && { ...reuse, withGraph });
      const found = withGraph((graph) => extractFrom(graph, this.support.libraries, notes, tasks, focus));
      const reason = pastLimit('This code', MAX_NESTING, 'levels of nesting');
      const skipped = [
        ...tooDeep.slice(0, 1).map((span) => ({ place: { file: path, ...span }, reason })),
        ...found.skipped,
      ];
      const dependencies = [...new Set(notes.files)].filter((each) => each !== path);
      return { ...found, skipped, ignoreComments, dependencies };
    } catch (error) {
      const reason = reasonFor(error);
      if (reason === undefined) throw error;
      const skipped = [{ place: { file: path, start: 0, end: 0 }, reason }];
      return { ...NOTHING, skipped };
    }
  }

  /**
   * `used` holds the files that are parsed, so that one extraction sees one version of each. `files` collects the paths
   * of those, and of the files of which only the text was needed.
   */
  private withGraph<T>(
    home: Module,
    used: Map<string, Module | undefined>,
    files: string[],
    work: (graph: ModuleGraph) => T,
  ): T {
    const seen = new Set<string>();
    const note = (path: string): void => {
      if (!seen.has(path)) files.push(path);
      seen.add(path);
    };
    const open = (path: string | undefined): Module | undefined => {
      if (path === undefined) return undefined;
      note(path);
      this.watched?.watchOf(path).outline.read();
      if (!used.has(path))
        used.set(
          path,
          unrecorded(() => this.open(path)),
        );
      return used.get(path);
    };
    const mentions = (path: string, word: string): boolean => {
      note(path);
      return this.mentions(path, word);
    };
    const resolved = new Map<string, string | undefined>();
    const overridden = new Map<ClassTerm, Map<string, boolean>>();
    const helperCalls = new Map<string, string[]>();
    open(home.path);
    const result = work({
      home,
      resolve: (from, specifier) => {
        const key = `${from.path}\0${specifier}`;
        if (!resolved.has(key)) resolved.set(key, this.importsOf(from.language)(key));
        return open(resolved.get(key));
      },
      matching: (pattern) =>
        this.textMatches
          .filesFor(home.language)(pattern)
          .flatMap((path) => open(path) ?? []),
      helpersNamed: (name, from) => {
        const names = helperCalls.get(from.path) ?? [];
        names.push(name);
        if (isRecording()) helperCalls.set(from.path, names);
        return unrecorded(() => this.helpers.meantBy(name, from.path, from.text))
          .filter(({ path }) => path !== home.path && this.isImportable(path, from.language))
          .map(({ path, owner }) => ({ owner, open: () => open(path) }));
      },
      textOf: (path) => this.textOf(path),
      isOverridden: (owner, member) => {
        const known = overridden.get(owner) ?? new Map<string, boolean>();
        const answer = known.get(member) ?? this.subclasses.override(owner, member, { home, mentions, open });
        overridden.set(owner, known.set(member, answer));
        return answer;
      },
    });
    this.helpers.record(helperCalls);
    return result;
  }

  private textOf(path: string): string | undefined {
    return observe(() => this.files.read(path));
  }

  private mentions(path: string, word: string): boolean {
    return observe(() => !!this.files.read(path)?.includes(word));
  }

  private isImportable(path: string, from: HostLanguage): boolean {
    const language = this.support.codeTypeOf(path)?.language;
    return !!language && canImport(from, language);
  }

  librariesOf(language: HostLanguage): LibrarySet {
    const set = this.librarySets.get(language) ?? new LibrarySet(language, this.support.libraries);
    this.librarySets.set(language, set);
    return set;
  }

  private resolve(language: HostLanguage, path: string, specifier: string): string | undefined {
    if (this.librariesOf(language).driverImportedAs(specifier)) return undefined;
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
    const known = this.cache.getImported(path);
    if (known) return known.module;
    const type = this.support.codeTypeOf(path);
    const text = this.files.read(path);
    return type && this.loaded.has(type) && text !== undefined
      ? this.cache.load(path, type, text, false).module
      : undefined;
  }
}
