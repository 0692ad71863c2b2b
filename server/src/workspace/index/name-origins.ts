import { basename } from 'node:path';
import { haveSameItems } from '../../incremental/equality';
import { Memo, memoizedByName, observe } from '../../incremental/memo';
import type { Table } from '../../schema/model/table';
import { segmentsOf } from '../../schema/sources/steps';
import type { Snippet } from '../../snippet/snippet';
import { fold } from '../../sql/names';
import { overlaps, placeKey, type Span } from '../../text/span';
import { WordFilter } from '../../text/word-filter';
import { NamePattern } from './name-pattern';
import type { SourceFile } from './source-file';
import type { SourceIndex } from './source-index';

/** Of a data file, the header or the first records are enough. */
const DATA_SAMPLE = 64_000;
const COMMENT_LINE = /^\s*(?:#|\/\/|\/?\*|--)/;

function isInCode(pattern: NamePattern, text: string, sql: readonly Span[] = []): boolean {
  return pattern.isIn(
    text,
    (at) =>
      !COMMENT_LINE.test(text.slice(text.lastIndexOf('\n', at) + 1, at)) &&
      !sql.some(({ start, end }) => start <= at && at < end),
  );
}

function statementsWith(patterns: readonly NamePattern[], snippet: Snippet): number {
  const hasAll = (text: string): boolean => patterns.every((pattern) => pattern.isIn(text));
  return hasAll(snippet.text)
    ? segmentsOf(snippet, 'sqlite').filter(({ start, end }) => hasAll(snippet.text.slice(start, end))).length
    : 0;
}

/** A table's name, or a column's name and that of its table. */
function patternsFor(key: string): [NamePattern, ...NamePattern[]] {
  const [name = '', table] = key.split('\0');
  return table === undefined
    ? [new NamePattern(name, true)]
    : [new NamePattern(name, false), new NamePattern(table, false)];
}

/** Answers whether anything in the workspace could supply a name that the schema lacks. */
export class NameOrigins {
  private readonly filters = new Map<string, Memo<WordFilter>>();
  private readonly isTableOutsideSql = memoizedByName((name) => this.isOutsideSql(new NamePattern(name, true)));
  private readonly isColumnOutsideSql = memoizedByName((name) => this.isOutsideSql(new NamePattern(name, false)));
  private readonly snippetsWith = memoizedByName((key) => {
    const patterns = patternsFor(key);
    return [...this.index.files.values()].flatMap((file) =>
      observe(() => file.snippets.filter((snippet) => statementsWith(patterns, snippet) > 0), haveSameItems),
    );
  }, haveSameItems);

  constructor(
    private readonly index: SourceIndex,
    /** Code in other languages, and data files. */
    private readonly otherFiles: readonly string[],
  ) {}

  has(name: string, snippet: Snippet, table?: Table): boolean {
    const isOutsideSql = table ? this.isColumnOutsideSql : this.isTableOutsideSql;
    return isOutsideSql(fold(name)) || this.isInOtherStatement(table ? `${name}\0${table.key}` : name, snippet);
  }

  /** A string, a field or a class; a word in a data file, or its name. */
  private isOutsideSql(pattern: NamePattern): boolean {
    const { index } = this;
    const isInFile = (file: SourceFile): boolean => {
      const { path, text } = file;
      if (!index.mayHave(path, pattern.words) || !pattern.isIn(text)) return false;
      const users = [file, ...index.dependantsOf(path)].flatMap(({ snippets }) => snippets);
      const sql = users.flatMap(({ pieces }) =>
        pieces.flatMap(({ source, hole }) => (source.file === path && !hole ? source : [])),
      );
      return isInCode(pattern, text, sql);
    };
    const isInOtherFile = (): boolean =>
      index.otherPathsWith(pattern.words).some((path) => isInCode(pattern, index.read(path) ?? '')) ||
      this.otherFiles.some(
        (path) => this.filterOf(path).mayHaveAny(pattern.words) && isInCode(pattern, this.sampleOf(path)),
      );
    return (
      [...index.files.values()].some((file) => !file.isScript && observe(() => isInFile(file))) ||
      observe(isInOtherFile)
    );
  }

  private sampleOf(path: string): string {
    return `${basename(path)}\n${this.index.read(path)?.slice(0, DATA_SAMPLE) ?? ''}`;
  }

  private filterOf(path: string): WordFilter {
    const filter = this.filters.get(path) ?? new Memo(() => new WordFilter(this.sampleOf(path)));
    this.filters.set(path, filter);
    return filter.get();
  }

  /** Another statement with the same name, and for a column the same table, is a weak yes. */
  private isInOtherStatement(key: string, own: Snippet): boolean {
    const patterns = patternsFor(key);
    const isOwn = (snippet: Snippet): boolean =>
      placeKey(snippet.expression) === placeKey(own.expression) ||
      own.pieces.some(
        ({ source, start, end }) =>
          patterns[0].isIn(own.text.slice(start, end)) &&
          snippet.pieces.some((piece) => piece.source.file === source.file && overlaps(piece.source, source)),
      );
    return statementsWith(patterns, own) > 1 || this.snippetsWith(key).some((snippet) => !isOwn(snippet));
  }
}
