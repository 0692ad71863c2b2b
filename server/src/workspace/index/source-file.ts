import type { Extraction } from '../../analysis/extract/extraction';
import type { HostLanguage } from '../../analysis/ir/host-language';
import { haveSameItems } from '../../incremental/equality';
import { Input, Memo } from '../../incremental/memo';
import type { Snippet } from '../../snippet/snippet';
import type { SourceType } from '../files/file-kinds';

/** What one reading of a file gives. */
export interface FileReading {
  readonly text: string;
  readonly allSnippets: readonly Snippet[];
  readonly extraction?: Extraction | undefined;
  /** Why it could not be read. */
  readonly problem?: string | undefined;
}

const writtenAmong = (all: readonly Snippet[]): readonly Snippet[] =>
  all.filter(({ evidence }) => evidence !== 'model');
const modelsAmong = (all: readonly Snippet[]): readonly Snippet[] => all.filter(({ evidence }) => evidence === 'model');
const isSameValue = (a: unknown, b: unknown): boolean =>
  Array.isArray(a) && Array.isArray(b) ? haveSameItems(a, b) : a === b;

/** A file that has to do with SQL. It stays the same object through edits, and a result depends on the parts that it reads. */
export class SourceFile {
  private readonly inputs;
  private readonly parts = new Map<keyof Extraction, Memo<unknown>>();

  constructor(
    readonly path: string,
    readonly type: SourceType,
    reading: FileReading,
  ) {
    const { text, allSnippets, extraction, problem } = reading;
    this.inputs = {
      text: new Input(text),
      allSnippets: new Input(allSnippets, haveSameItems),
      snippets: new Input(writtenAmong(allSnippets), haveSameItems),
      models: new Input(modelsAmong(allSnippets), haveSameItems),
      extraction: new Input(extraction),
      problem: new Input(problem),
    };
  }

  get text(): string {
    return this.inputs.text.get();
  }

  get allSnippets(): readonly Snippet[] {
    return this.inputs.allSnippets.get();
  }

  /** The SQL that is written in it. */
  get snippets(): readonly Snippet[] {
    return this.inputs.snippets.get();
  }

  /** The DDL of its ORM declarations. Only the schema is made of these. */
  get models(): readonly Snippet[] {
    return this.inputs.models.get();
  }

  /** It changes with every edit, and whenever one of its places moves. So a result that keeps offsets must read it. */
  get extraction(): Extraction | undefined {
    return this.inputs.extraction.get();
  }

  get problem(): string | undefined {
    return this.inputs.problem.get();
  }

  get isScript(): boolean {
    return this.type === 'sql';
  }

  /** Undefined for a script. */
  get language(): HostLanguage | undefined {
    return this.type === 'sql' ? undefined : this.type.language;
  }

  /** One part of the extraction, which most edits leave as it is. */
  found<Part extends keyof Extraction>(part: Part): Extraction[Part] | undefined {
    let memo = this.parts.get(part);
    if (!memo) this.parts.set(part, (memo = new Memo<unknown>(() => this.extraction?.[part], isSameValue)));
    return memo.get() as Extraction[Part] | undefined;
  }

  /** An edit has moved some of its places. What is keyed by its lists of snippets goes with them. */
  noteMove(): void {
    const { text, allSnippets, extraction, problem } = this;
    this.update({ text, allSnippets, extraction: extraction && { ...extraction }, problem });
  }

  update({ text, allSnippets, extraction, problem }: FileReading): void {
    const { inputs } = this;
    inputs.text.set(text);
    inputs.allSnippets.set(allSnippets);
    inputs.snippets.set(writtenAmong(allSnippets));
    inputs.models.set(modelsAmong(allSnippets));
    inputs.extraction.set(extraction);
    inputs.problem.set(problem);
  }
}
