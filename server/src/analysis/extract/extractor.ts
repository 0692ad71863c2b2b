import { driverImportedAs, familyOf } from '../../libraries/drivers/index';
import type { Extraction, HostLanguage, SourceFiles } from './extraction';
import { extractFrom, NOTHING } from './extract';
import type { Module } from '../flow/terms';
import { hostLanguageOf, LANGUAGES } from '../../languages/index';
import { MAX_NESTING, pastLimit, reasonFor } from '../ir/limits';
import { ModuleCache } from './module-cache';
import { Paths } from '../ir/source-paths';
import { Subclasses } from './subclasses';
import { loadGrammar } from '../ir/tree-sitter';
import type { ModuleGraph } from '../values/module-graph';

export { hostLanguageOf } from '../../languages/index';
export { mayConcernSql } from './prefilter';

/** Finds the SQL in source files. */
export class Extractor {
  private readonly cache = new ModuleCache();
  private readonly subclasses: Subclasses;
  private paths = new Paths([]);

  constructor(private readonly files: SourceFiles) {
    this.subclasses = new Subclasses(files);
  }

  /** Must have finished before a file of this language is extracted. */
  async load(language: HostLanguage): Promise<void> {
    await Promise.all(LANGUAGES[language].reaches.map(loadGrammar));
  }

  extract(path: string, language: HostLanguage, text: string): Extraction {
    try {
      const { module, tooDeep, ignoreComments } = this.cache.load(path, language, text, true);
      const used = new Map<string, Module | undefined>([[path, module]]);
      const found = extractFrom(this.moduleGraphOf(module, used));
      const reason = pastLimit('This code', MAX_NESTING, 'levels of nesting');
      const skipped = [
        ...tooDeep.slice(0, 1).map((span) => ({ place: { file: path, ...span }, reason })),
        ...found.skipped,
      ];
      return { ...found, skipped, ignoreComments, dependencies: [...used.keys()].slice(1) };
    } catch (error) {
      const reason = reasonFor(error);
      if (reason === undefined) throw error;
      return { ...NOTHING, skipped: [{ place: { file: path, start: 0, end: 0 }, reason }] };
    }
  }

  /** The file has changed or is gone. */
  forget(path: string): void {
    this.cache.forget(path);
    this.subclasses.forget(path);
  }

  /** `used` collects the files that are read, and holds them so that one extraction sees one version of each. */
  private moduleGraphOf(home: Module, used: Map<string, Module | undefined>): ModuleGraph {
    const read = (path: string): string | undefined => this.files.read(path);
    const open = (path: string | undefined): Module | undefined => {
      if (path !== undefined && !used.has(path)) used.set(path, this.open(path));
      return path === undefined ? undefined : used.get(path);
    };
    const resolved = new Map<string, string | undefined>();
    return {
      home,
      resolve: (from, specifier) => {
        const key = `${from.id} ${specifier}`;
        if (!resolved.has(key)) {
          const isDriver = driverImportedAs(familyOf(from.language), specifier);
          resolved.set(
            key,
            isDriver ? undefined : LANGUAGES[from.language].resolve(this.currentPaths(), from.path, specifier, read),
          );
        }
        return open(resolved.get(key));
      },
      isOverridden: (owner, member) => this.subclasses.override(owner, member, (files) => [home, ...files.map(open)]),
    };
  }

  private currentPaths(): Paths {
    const all = this.files.paths();
    if (all !== this.paths.all) this.paths = new Paths(all);
    return this.paths;
  }

  private open(path: string): Module | undefined {
    const known = this.cache.get(path);
    if (known) return known.module;
    const language = hostLanguageOf(path);
    const text = this.files.read(path);
    return language && text !== undefined ? this.cache.load(path, language, text, false).module : undefined;
  }
}
