import { unrecorded } from '../../incremental/memo';
import { LIMITS } from '../../text/limits';
import type { Span } from '../../text/span';
import type { FileWatch } from '../flow/file-watch';
import { RunModule } from '../flow/module';
import type { CodeType, HostLanguage, ParsedFile } from '../ir/host-language';
import type { LibrarySet } from '../ir/library-set';
import { LimitReached, MAX_KEPT_CHARACTERS, MAX_KEPT_TREES } from '../ir/limits';

export interface LoadedFile {
  readonly module: RunModule;
  readonly type: CodeType;
  readonly text: string;
  readonly tooDeep: readonly Span[];
  readonly ignoreComments: readonly Span[];
}

/** The files that were read last. Both maps are in the order of use, the oldest first. */
export class ModuleCache {
  private readonly loaded = new Map<string, LoadedFile>();
  private readonly parsed = new Map<string, ParsedFile>();
  /** The files that another has needed, and so may be needed again. */
  private readonly imported = new Set<string>();
  private characters = 0;

  constructor(
    private readonly librariesOf: (language: HostLanguage) => LibrarySet,
    private readonly watchOf?: (path: string, type: CodeType, text: string) => FileWatch | undefined,
  ) {}

  get(path: string): LoadedFile | undefined {
    const file = this.loaded.get(path);
    if (file && this.loaded.delete(path)) this.loaded.set(path, file);
    return file;
  }

  /** The same as `get`, on behalf of another file. */
  getImported(path: string): LoadedFile | undefined {
    this.imported.add(path);
    return this.get(path);
  }

  /** Only a file that may be edited keeps its tree. */
  load(path: string, type: CodeType, text: string, keepsTree: boolean): LoadedFile {
    const known = this.get(path);
    const old = this.parsed.get(path);
    if (known?.text === text && known.type === type) return known;
    this.forget(path);
    if (text.length > LIMITS.codeSize) throw new LimitReached('This file', LIMITS.codeSize, 'characters');
    this.parsed.delete(path);
    const parsed = type.parser.parse(text, old);
    if (keepsTree || old) this.parsed.set(path, parsed);
    else parsed.dispose();
    const { body, tooDeep, ignoreComments } = parsed;
    const { language } = type;
    const source = { path, language, libraries: this.librariesOf(language), text };
    const file = {
      module: unrecorded(() => new RunModule(source, body, this.watchOf?.(path, type, text))),
      type,
      text,
      tooDeep,
      ignoreComments,
    };
    this.loaded.set(path, file);
    this.characters += text.length;
    this.trim();
    return file;
  }

  /** The tree stays, because the next version of the file is parsed against it. */
  forget(path: string): void {
    this.characters -= this.loaded.get(path)?.module.length ?? 0;
    this.loaded.delete(path);
  }

  private trim(): void {
    for (const [path, parsed] of this.parsed) {
      if (this.parsed.size <= MAX_KEPT_TREES) break;
      parsed.dispose();
      this.parsed.delete(path);
    }
    if (this.characters <= MAX_KEPT_CHARACTERS) return;
    const older = [...this.loaded.keys()].slice(0, -1);
    const isInDemand = (path: string): boolean => this.imported.has(path) || this.parsed.has(path);
    for (const path of [...older.filter((each) => !isInDemand(each)), ...older.filter(isInDemand)]) {
      if (this.characters <= MAX_KEPT_CHARACTERS) break;
      this.forget(path);
    }
  }
}
