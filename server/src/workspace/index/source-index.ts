import type { Extraction, SourceFiles } from '../../analysis/extract/extraction';
import { Extractor } from '../../analysis/extract/extractor';
import { haveSameItems, isEqual } from '../../incremental/equality';
import { Memo, memoized, readEverything, Signal } from '../../incremental/memo';
import { PlaceMover } from '../../incremental/places';
import { SliceEnded } from '../../incremental/slices';
import { scriptFormatOf } from '../../languages/index';
import { SUPPORT } from '../../libraries/index';
import { scriptSnippet } from '../../snippet/script';
import type { Snippet } from '../../snippet/snippet';
import { stackOf } from '../../text/errors';
import type { EncodingGuess } from '../../text/guess-encoding';
import { LIMITS } from '../../text/limits';
import { SoughtNames, WordFilter } from '../../text/word-filter';
import { type SourceType, sourceTypeOf } from '../files/file-kinds';
import { type FileContent, problemWithScript, readFromDisk, sizeOf } from '../files/read-file';
import { type FileReading, SourceFile } from './source-file';
import { hasRunTimeNames, TableSymbols } from './table-symbols';

const creatingSnippetsOf = memoized(
  (file: SourceFile) => (file.found('snippets') ?? file.snippets).filter(({ text }) => /\bcreate\s/i.test(text)),
  haveSameItems,
);

function readScript(path: string, text: string): FileReading {
  return { text, allSnippets: [scriptFormatOf(path)?.snippetOf(path, text) ?? scriptSnippet(path, text)] };
}

/** A file of this length waits for the callers of the helpers that are known so far, since those may be helpers too. */
const LARGE_FILE = 40_000;

/** A file that calls a helper is read again if that is found later. Helpers are mostly in small files. */
function smallestFirst(paths: readonly string[]): string[] {
  const sizes = new Map(paths.map((path) => [path, sizeOf(path)]));
  return paths.toSorted((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
}

/** Text that stands in for a file's: an editor's, or standard input. */
export interface Document extends FileContent {
  readonly text: string;
  readonly type?: SourceType;
}

/** The workspace's source files, with unsaved text in place of what is on disk, and the SQL in each. */
export class SourceIndex implements SourceFiles {
  /** The files that must be read again. */
  readonly stale = new Set<string>();
  /** The minified and generated files that were passed over. */
  readonly bundles = new Set<string>();
  /** The files whose encoding was guessed. */
  readonly guesses = new Map<string, EncodingGuess>();
  private readonly byPath = new Map<string, SourceFile>();
  /** The paths whose text has changed, and of which the extractor has yet to be told. */
  private readonly changed = new Set<string>();
  private readonly signals = {
    paths: new Signal(),
    files: new Signal(),
    otherTexts: new Signal(),
    dependants: new Signal(),
    helpers: new Signal(),
  };
  /** The stale files of which nothing has changed but the symbols of the workspace. */
  private readonly awaitingSymbols = new Set<string>();
  /** The files that are no sources and were looked for, such as tsconfig.json. */
  private readonly otherFilesRead = new Set<string>();
  private symbols = new TableSymbols();
  private readonly foundSymbols = new Memo(() => {
    const files = [...this.files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
    return new TableSymbols(files.flatMap(creatingSnippetsOf));
  });
  private readonly extractor: Extractor;
  private readonly filters = new Map<string, WordFilter>();
  private readonly documents = new Map<string, Document>();
  private readonly dependants = new Map<string, Set<string>>();
  private onDisk: ReadonlySet<string> = new Set();
  private named: ReadonlySet<string> = new Set();
  private allPaths?: readonly string[];

  constructor(
    private readonly log: (message: string) => void,
    /** Moves the places in results that others keep. */
    private readonly moveResults: (mover: PlaceMover) => void,
    /** Files are going to be edited. Otherwise an edit has all files read again that have opened the edited one. */
    private readonly isEdited: boolean,
  ) {
    this.extractor = new Extractor(this, SUPPORT, isEdited);
  }

  /** Those that have to do with SQL. */
  get files(): ReadonlyMap<string, SourceFile> {
    this.signals.files.read();
    return this.byPath;
  }

  paths(): readonly string[] {
    this.signals.paths.read();
    return (this.allPaths ??= [...new Set([...this.onDisk, ...this.documents.keys()])]);
  }

  has(path: string): boolean {
    return this.onDisk.has(path) || this.documents.has(path);
  }

  isOnDisk(path: string): boolean {
    return this.onDisk.has(path);
  }

  read(path: string): string | undefined {
    if (!this.has(path)) this.otherFilesRead.add(path);
    const file = this.files.get(path);
    if (file && !this.stale.has(path)) return file.text;
    // A stale file is about to get a text of its own.
    if (file) readEverything();
    else this.signals.otherTexts.read();
    const known = this.documents.get(path);
    if (known || (this.bundles.has(path) && !this.stale.has(path))) return known?.text;
    return readFromDisk(path, LIMITS.codeSize, !this.named.has(path)).text;
  }

  /** False when the source file has none of the names. It is much quicker than to read the file and search it. */
  mayHave(path: string, names: SoughtNames): boolean {
    const file = this.files.get(path);
    if (!file) this.signals.otherTexts.read();
    const text = file && this.read(path);
    let filter = this.filters.get(path);
    if (!filter) this.filters.set(path, (filter = new WordFilter(text ?? this.read(path) ?? '')));
    return filter.mayHaveAny(names);
  }

  /** The source files without SQL that may have one of the names. */
  otherPathsWith(names: SoughtNames): string[] {
    return this.paths().filter((path) => !this.files.has(path) && this.mayHave(path, names));
  }

  /** What was read of the file is still what the disk holds. */
  matchesDisk(path: string): boolean {
    const read = readFromDisk(path, LIMITS.scriptSize);
    return read.text !== undefined && read.text === this.read(path);
  }

  get documentPaths(): string[] {
    return [...this.documents.keys()];
  }

  /** What is known of the file is not for its present text. Other stale files only wait for news of others. */
  isBehind(path: string): boolean {
    const known = this.byPath.get(path);
    return this.stale.has(path) && (!known || this.changed.has(path) || known.text !== this.documents.get(path)?.text);
  }

  document(path: string): Document | undefined {
    return this.documents.get(path);
  }

  /** The files whose SQL is partly written in this one, in an order that edits don't change. */
  dependantsOf(path: string): SourceFile[] {
    this.signals.dependants.read();
    return [...(this.dependants.get(path) ?? [])].sort().flatMap((other) => this.files.get(other) ?? []);
  }

  /** The snippet's holes are its function's parameters, and every call of that function gave snippets without them. */
  isResolvedAtCallers({ helper, expression }: Snippet): boolean {
    this.signals.helpers.read();
    return helper !== undefined && this.extractor.helpers.isResolvedAtCallers(expression.file, helper);
  }

  /** Those that are `named` are read even when they are bundles. */
  setPaths(paths: readonly string[], named: ReadonlySet<string>): void {
    const [before, namedBefore] = [this.onDisk, this.named];
    this.named = named;
    this.onDisk = new Set(paths);
    const changed = [
      ...paths.filter((path) => !before.has(path) || named.has(path) !== namedBefore.has(path)),
      ...[...before].filter((path) => !this.onDisk.has(path)),
    ];
    if (changed.length === 0) return;
    this.forgetPaths();
    this.awaitingSymbols.clear();
    for (const path of smallestFirst(changed)) this.invalidate(path);
  }

  /** Sets the unsaved text of a document, or with undefined goes back to the disk. */
  setDocument(path: string, document: Document | undefined): void {
    const isSame =
      document &&
      !this.guesses.has(path) &&
      this.files.get(path)?.text === document.text &&
      this.sourceTypeOf(path) === (document.type ?? sourceTypeOf(path));
    if (!this.onDisk.has(path) && this.documents.has(path) !== !!document) this.forgetPaths();
    if (document) this.documents.set(path, document);
    else this.documents.delete(path);
    if (!isSame) this.invalidate(path);
  }

  /** Takes note of a change to a file that is no source. It may say where imports lead, as tsconfig.json does. */
  noteOtherFile(path: string): void {
    if (!this.otherFilesRead.has(path.replaceAll('\\', '/'))) return;
    this.signals.otherTexts.change();
    this.forgetPaths();
    this.findOutdated();
  }

  invalidate(path: string): void {
    this.changed.add(path);
    this.filters.delete(path);
    if (!this.byPath.has(path)) this.signals.otherTexts.change();
    for (const each of [path, ...((!this.isEdited && this.dependants.get(path)) || [])]) {
      this.stale.add(each);
      this.awaitingSymbols.delete(each);
    }
  }

  /** Reads a stale file again, or puts it after others. The result is a promise only while a grammar has yet to load. */
  update(path: string): Promise<void> | undefined {
    this.passOnChanges();
    const type = this.sourceTypeOf(path);
    const old = this.awaitingSymbols.has(path) ? this.files.get(path) : undefined;
    if (old?.extraction) return void this.store(path, this.withSymbols(old.text, old.extraction));
    const content = this.contentOf(path, type);
    const { text = '', guess, isBundle, problem = type === 'sql' ? problemWithScript(text) : undefined } = content;
    if (guess) this.guesses.set(path, guess);
    else this.guesses.delete(path);
    if (isBundle) this.bundles.add(path);
    else this.bundles.delete(path);
    if (problem !== undefined) this.store(path, { text: '', allSnippets: [], problem });
    else if (type === 'sql') this.store(path, content.text === undefined ? undefined : readScript(path, text));
    else if (
      !this.extractor.mayConcernSql(type.language, text) &&
      !this.extractor.helpers.mayBeCalledIn(path, text, type.language.comments)
    ) {
      if (!this.filters.has(path)) this.filters.set(path, new WordFilter(text));
      this.store(path, undefined);
    } else if (text.length < LARGE_FILE || this.documents.has(path) || !this.findCallers()) {
      const loading = this.extractor.load(type.language);
      if (loading) return loading.then(() => this.update(path));
      this.store(
        path,
        this.readCode(path, text, () => this.extractor.extract(path, type, text, this.documents.has(path))),
      );
    }
    return undefined;
  }

  /**
   * The file as it would be with another text. The index stays as it is. With `offsets` in that text, it has only the
   * snippets of the functions there.
   */
  preview({ path, type, extraction }: SourceFile, text: string, offsets?: readonly number[]): SourceFile {
    if (type === 'sql') return new SourceFile(path, type, readScript(path, text));
    const focus = offsets && { offsets, helpers: extraction?.helpers.defined ?? [] };
    return new SourceFile(
      path,
      type,
      this.readCode(path, text, () => this.extractor.preview(path, type, text, focus)),
    );
  }

  private contentOf(path: string, type: SourceType): FileContent {
    const limit = type === 'sql' ? LIMITS.scriptSize : LIMITS.codeSize;
    const document = this.documents.get(path);
    if (!document) return this.onDisk.has(path) ? readFromDisk(path, limit, !this.named.has(path)) : {};
    // An editor that takes a code page for UTF-8 shows U+FFFD for what it can't read.
    return document.text.includes('\ufffd') ? { guess: readFromDisk(path, limit).guess, ...document } : document;
  }

  /** A file that configuration names as schema is SQL whatever its extension. */
  private sourceTypeOf(path: string): SourceType {
    return this.documents.get(path)?.type ?? sourceTypeOf(path) ?? 'sql';
  }

  /** What is known of imports lasts as long as the array of paths. */
  private forgetPaths(): void {
    this.allPaths = undefined;
    this.signals.paths.change();
  }

  /** Brings all that is kept up to the offsets of the changed texts, before any of those is read. */
  private passOnChanges(): void {
    for (const path of this.changed) {
      this.changed.delete(path);
      const type = this.sourceTypeOf(path);
      const change = this.extractor.noteChange(path, type === 'sql' ? undefined : type, this.documents.has(path));
      if (!change) continue;
      const mover = new PlaceMover(path, change);
      for (const moved of this.extractor.move(mover)) this.byPath.get(moved)?.noteMove();
      this.moveResults(mover);
    }
  }

  private readCode(path: string, text: string, extract: () => Extraction): FileReading {
    try {
      return this.withSymbols(text, extract());
    } catch (error) {
      if (error instanceof SliceEnded) throw error;
      this.log(`Reading ${path} failed: ${stackOf(error)}`);
      return { text, allSnippets: [], problem: `Rowcall failed on it (${String(error)})` };
    }
  }

  private withSymbols(text: string, extraction: Extraction): FileReading {
    return { text, extraction, allSnippets: extraction.snippets.map((snippet) => this.symbols.applyTo(snippet)) };
  }

  private store(path: string, reading: FileReading | undefined): void {
    const old = this.byPath.get(path);
    const [before, after] = [old?.extraction, reading?.extraction];
    if (!isEqual(before?.dependencies, after?.dependencies)) {
      for (const dependency of before?.dependencies ?? []) this.dependants.get(dependency)?.delete(path);
      for (const dependency of after?.dependencies ?? [])
        this.dependants.set(dependency, (this.dependants.get(dependency) ?? new Set<string>()).add(path));
      this.signals.dependants.change();
    }
    if (!isEqual(before?.helpers, after?.helpers)) this.signals.helpers.change();
    const type = this.sourceTypeOf(path);
    if (reading && old?.type === type) old.update(reading);
    else if (reading ?? old) {
      if (reading) this.byPath.set(path, new SourceFile(path, type, reading));
      else this.byPath.delete(path);
      this.signals.files.change();
    }
    this.stale.delete(path);
    if (!after) this.extractor.drop(path);
    this.extractor.helpers.set(path, after?.helpers);
    this.awaitingSymbols.delete(path);
    if (this.stale.size === 0) this.findCallers();
    if (this.stale.size === 0) this.findOutdated();
    if (this.stale.size === 0) this.findSymbols();
  }

  private findOutdated(): void {
    this.passOnChanges();
    for (const path of this.extractor.outdatedPaths()) {
      this.stale.add(path);
      this.awaitingSymbols.delete(path);
    }
  }

  /** Makes stale the files that may call a helper which was found after they were read. True when there are any. */
  private findCallers(): boolean {
    const { stale, awaitingSymbols } = this;
    const isRead = (path: string): boolean => !stale.has(path) || awaitingSymbols.has(path);
    const callers = this.extractor.helpers.takeNewCallers((names) => {
      const sought = new SoughtNames(names);
      return this.paths().filter(
        (path) => isRead(path) && this.mayHave(path, sought) && this.sourceTypeOf(path) !== 'sql',
      );
    });
    if (callers.length === 0) return false;
    for (const caller of callers) awaitingSymbols.delete(caller);
    const all = smallestFirst([...callers, ...stale]);
    stale.clear();
    for (const path of all) stale.add(path);
    return true;
  }

  private findSymbols(): void {
    const symbols = this.foundSymbols.get();
    if (symbols.signature === this.symbols.signature) return;
    this.symbols = symbols;
    for (const { path, snippets } of this.files.values()) {
      if (!snippets.some(hasRunTimeNames)) continue;
      this.awaitingSymbols.add(path);
      this.stale.add(path);
    }
  }
}
