import type { Extraction, SourceFiles } from '../../analysis/extract/extraction';
import { Extractor } from '../../analysis/extract/extractor';
import { afterRetyping } from '../../analysis/extract/literal-edits';
import type { CodeType, HostLanguage } from '../../analysis/ir/host-language';
import { scriptFormatOf } from '../../languages/index';
import { SUPPORT } from '../../libraries/index';
import { scriptSnippet } from '../../snippet/script';
import type { Snippet } from '../../snippet/snippet';
import { stackOf } from '../../text/errors';
import type { EncodingGuess } from '../../text/guess-encoding';
import { LIMITS } from '../../text/limits';
import { type SourceType, sourceTypeOf } from '../files/file-kinds';
import { type FileContent, problemWithScript, readFromDisk } from '../files/read-file';
import { hasRunTimeNames, TableSymbols } from './table-symbols';

/** A file that has to do with SQL. */
export class SourceFile {
  /** The SQL that is written in it. */
  readonly snippets: readonly Snippet[];
  /** The DDL of its ORM declarations. Only the schema is made of these. */
  readonly models: readonly Snippet[];
  constructor(
    readonly path: string,
    readonly type: SourceType,
    readonly text: string,
    readonly allSnippets: readonly Snippet[],
    readonly extraction?: Extraction,
    /** Why it could not be read. */
    readonly problem?: string,
    /** What became of its calls of helpers. It decides whether their DDL is known. */
    readonly helperCalls?: string,
  ) {
    this.snippets = allSnippets.filter(({ evidence }) => evidence !== 'model');
    this.models = allSnippets.filter(({ evidence }) => evidence === 'model');
  }

  get isScript(): boolean {
    return this.type === 'sql';
  }

  /** Undefined for a script. */
  get language(): HostLanguage | undefined {
    return this.type === 'sql' ? undefined : this.type.language;
  }
}

function scriptFile(path: string, text: string): SourceFile {
  return new SourceFile(path, 'sql', text, [scriptFormatOf(path)?.snippetOf(path, text) ?? scriptSnippet(path, text)]);
}

/** Text that stands in for a file's: an editor's, or standard input. */
export interface Document extends FileContent {
  readonly text: string;
  readonly type?: SourceType;
}

/** The workspace's source files, with unsaved text in place of what is on disk, and the SQL in each. */
export class SourceIndex implements SourceFiles {
  readonly files = new Map<string, SourceFile>();
  /** The files that must be read again. */
  readonly stale = new Set<string>();
  /** The minified and generated files that were passed over. */
  readonly bundles = new Set<string>();
  /** The files whose encoding was guessed. */
  readonly guesses = new Map<string, EncodingGuess>();
  /** The stale files of which nothing has changed but their own unsaved text. */
  private readonly typedIn = new Set<string>();
  /** The stale files of which nothing has changed but the symbols of the workspace. */
  private readonly awaitingSymbols = new Set<string>();
  /** The files that are no sources and were looked for, such as tsconfig.json. */
  private readonly otherFilesRead = new Set<string>();
  private symbols = new TableSymbols();
  private readonly extractor = new Extractor(this, SUPPORT);
  private readonly documents = new Map<string, Document>();
  private readonly dependants = new Map<string, Set<string>>();
  private onDisk: ReadonlySet<string> = new Set();
  private named: ReadonlySet<string> = new Set();
  private allPaths?: readonly string[];

  constructor(private readonly log: (message: string) => void) {}

  paths(): readonly string[] {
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
    const known = this.documents.get(path) ?? (this.stale.has(path) ? undefined : this.files.get(path));
    if (known || (this.bundles.has(path) && !this.stale.has(path))) return known?.text;
    return readFromDisk(path, LIMITS.codeSize, !this.named.has(path)).text;
  }

  /** What was read of the file is still what the disk holds. */
  matchesDisk(path: string): boolean {
    const read = readFromDisk(path, LIMITS.scriptSize);
    return read.text !== undefined && read.text === this.read(path);
  }

  document(path: string): Document | undefined {
    return this.documents.get(path);
  }

  /** The files whose SQL is partly written in this one, in an order that edits don't change. */
  dependantsOf(path: string): SourceFile[] {
    return [...(this.dependants.get(path) ?? [])].sort().flatMap((other) => this.files.get(other) ?? []);
  }

  /** The snippet's holes are its function's parameters, and every call of that function gave snippets without them. */
  isResolvedAtCallers({ helper, expression }: Snippet): boolean {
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
    this.allPaths = undefined;
    this.typedIn.clear();
    this.awaitingSymbols.clear();
    for (const path of changed) this.invalidate(path);
    // An import that led nowhere may lead to one of the new files.
    for (const { path, snippets, models } of this.files.values())
      if (models.length > 0 || snippets.some(({ pieces }) => pieces.some(({ hole }) => hole))) this.stale.add(path);
  }

  /** Sets the unsaved text of a document, or with undefined goes back to the disk. */
  setDocument(path: string, document: Document | undefined): void {
    const isSame =
      document &&
      !this.guesses.has(path) &&
      this.files.get(path)?.text === document.text &&
      this.sourceTypeOf(path) === (document.type ?? sourceTypeOf(path));
    if (!this.onDisk.has(path) && this.documents.has(path) !== !!document) this.allPaths = undefined;
    if (document) this.documents.set(path, document);
    else this.documents.delete(path);
    if (isSame) return;
    const isOnlyChange = !!document && (!this.stale.has(path) || this.typedIn.has(path));
    this.invalidate(path);
    if (isOnlyChange) this.typedIn.add(path);
  }

  /** Takes note of a change to a file that is no source. It may say where imports lead, as tsconfig.json does. */
  noteOtherFile(path: string): void {
    if (!this.otherFilesRead.has(path.replaceAll('\\', '/'))) return;
    // What is known of imports lasts as long as this array.
    this.allPaths = undefined;
    for (const file of this.files.values()) if (file.extraction) this.invalidate(file.path);
  }

  invalidate(path: string): void {
    this.extractor.forget(path);
    for (const each of [path, ...(this.dependants.get(path) ?? [])]) {
      this.stale.add(each);
      this.typedIn.delete(each);
      this.awaitingSymbols.delete(each);
    }
  }

  /** Reads a stale file again. The result is a promise only while a grammar has yet to load. */
  update(path: string): Promise<void> | undefined {
    const type = this.sourceTypeOf(path);
    const old = this.awaitingSymbols.has(path) ? this.files.get(path) : undefined;
    if (old?.extraction) return void this.store(path, this.codeFile(path, type, old.text, old.extraction));
    const content = this.contentOf(path, type);
    const { text = '', guess, isBundle, problem = type === 'sql' ? problemWithScript(text) : undefined } = content;
    if (guess) this.guesses.set(path, guess);
    else this.guesses.delete(path);
    if (isBundle) this.bundles.add(path);
    else this.bundles.delete(path);
    if (type !== 'sql') this.invalidateSearchers(path, type.language, text);
    if (problem !== undefined) this.store(path, new SourceFile(path, type, '', [], undefined, problem));
    else if (type === 'sql') this.store(path, content.text === undefined ? undefined : scriptFile(path, text));
    else if (!this.extractor.mayConcernSql(type.language, text) && !this.extractor.helpers.mayBeCalledIn(path, text))
      this.store(path, undefined);
    else {
      const loading = this.extractor.load(type.language);
      if (loading) return loading.then(() => this.update(path));
      this.store(path, this.retype(path, type, text) ?? this.extract(path, type, text));
    }
    return undefined;
  }

  /** The file as it would be with another text. The index stays as it is. */
  preview({ path, type }: SourceFile, text: string): SourceFile {
    if (type === 'sql') return scriptFile(path, text);
    this.extractor.forget(path);
    const file = this.extract(path, type, text);
    this.extractor.forget(path);
    return file;
  }

  /** A content provider that has just been written matters to files that have never read it. */
  private invalidateSearchers(path: string, language: HostLanguage, text: string): void {
    for (const searcher of this.extractor.searchersOf(path, language, text)) {
      // A file that was given up has no dependencies, and reading it again would give it none.
      const known = this.files.get(searcher)?.extraction;
      if (!known || known.dependencies.includes(path) || known.skipped.some(({ place }) => place.end === 0)) continue;
      this.stale.add(searcher);
      this.typedIn.delete(searcher);
    }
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

  private retype(path: string, type: CodeType, text: string): SourceFile | undefined {
    const old = this.typedIn.has(path) ? this.files.get(path) : undefined;
    const extraction =
      old?.type === type && old.extraction
        ? afterRetyping(path, old.extraction, old.text, text, this.extractor.librariesOf(type.language))
        : undefined;
    return extraction && this.codeFile(path, type, text, extraction);
  }

  private extract(path: string, type: CodeType, text: string): SourceFile {
    try {
      const extraction = this.extractor.extract(path, type, text, this.documents.has(path));
      return this.codeFile(path, type, text, extraction);
    } catch (error) {
      this.log(`Reading ${path} failed: ${stackOf(error)}`);
      return new SourceFile(path, type, text, [], undefined, `Rowcall failed on it (${String(error)})`);
    }
  }

  private codeFile(path: string, type: SourceType, text: string, extraction: Extraction): SourceFile {
    const snippets = extraction.snippets.map((snippet) => this.symbols.applyTo(snippet));
    const helperCalls = this.extractor.helpers.summarize(extraction.helpers);
    return new SourceFile(path, type, text, snippets, extraction, undefined, helperCalls);
  }

  private store(path: string, file: SourceFile | undefined): void {
    for (const dependency of this.files.get(path)?.extraction?.dependencies ?? [])
      this.dependants.get(dependency)?.delete(path);
    for (const dependency of file?.extraction?.dependencies ?? []) {
      this.dependants.set(dependency, (this.dependants.get(dependency) ?? new Set<string>()).add(path));
    }
    if (file) this.files.set(path, file);
    else this.files.delete(path);
    this.stale.delete(path);
    this.typedIn.delete(path);
    this.extractor.helpers.set(path, file?.extraction?.helpers);
    this.awaitingSymbols.delete(path);
    if (this.stale.size === 0) this.findCallers();
    if (this.stale.size === 0) this.findSymbols();
  }

  private findCallers(): void {
    const codePaths = (): string[] => this.paths().filter((each) => this.sourceTypeOf(each) !== 'sql');
    for (const caller of this.extractor.helpers.takeNewCallers(codePaths)) this.stale.add(caller);
  }

  private findSymbols(): void {
    const files = [...this.files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
    const symbols = new TableSymbols(files.flatMap(({ extraction, snippets }) => extraction?.snippets ?? snippets));
    if (symbols.signature === this.symbols.signature) return;
    this.symbols = symbols;
    for (const { path, snippets } of files) {
      if (!snippets.some(hasRunTimeNames)) continue;
      this.awaitingSymbols.add(path);
      this.stale.add(path);
    }
  }
}
