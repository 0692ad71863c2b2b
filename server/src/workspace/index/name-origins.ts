import { basename } from 'node:path';
import { haveSameItems } from '../../incremental/equality';
import { memoizedByName, observe } from '../../incremental/memo';
import type { Table } from '../../schema/model/table';
import { segmentsOf } from '../../schema/sources/steps';
import type { Snippet } from '../../snippet/snippet';
import { fold } from '../../sql/names';
import { overlaps, placeKey, type Span } from '../../text/span';
import type { SourceFile } from './source-file';
import type { SourceIndex } from './source-index';

/** Of a data file, the header or the first records are enough. */
const DATA_SAMPLE = 64_000;
const COMMENT_LINE = /^\s*(?:#|\/\/|\/?\*|--)/;

/** Matches `paid_at`, `paidAt` and `PAID_AT`. For a table, also the class that an ORM would name it after. */
function patternFor(name: string, isTable: boolean): RegExp {
  const spelled = (word: string): string =>
    [...word.replaceAll('_', '')].map((letter) => letter.replace(/[^\p{L}\d]/u, '.')).join('_?');
  const stems = [name, name.replace(/^[^_]+_/, '')].flatMap((each) => [
    each,
    each.replace(/ies$/, 'y').replace(/(?:(?<=[sxh])e)?s$/, ''),
  ]);
  const classes = isTable ? stems.map((stem) => `|(?<=\\bclass )${spelled(stem)}`).join('') : '';
  return new RegExp(`(?<![\\p{L}\\w])(?:_*${spelled(name)}${classes})(?![\\p{L}\\w])`, 'giu');
}

function isInCode(pattern: RegExp, text: string, sql: readonly Span[] = []): boolean {
  return [...text.matchAll(pattern)].some(
    ({ index: at }) =>
      !COMMENT_LINE.test(text.slice(text.lastIndexOf('\n', at) + 1, at)) &&
      !sql.some(({ start, end }) => start <= at && at < end),
  );
}

function statementsWith(patterns: readonly RegExp[], snippet: Snippet): number {
  const hasAll = (text: string): boolean => patterns.every((pattern) => text.search(pattern) >= 0);
  return hasAll(snippet.text)
    ? segmentsOf(snippet, 'sqlite').filter(({ start, end }) => hasAll(snippet.text.slice(start, end))).length
    : 0;
}

/** A table's name, or a column's name and that of its table. */
function patternsFor(key: string): [RegExp, ...RegExp[]] {
  const [name = '', table] = key.split('\0');
  return table === undefined ? [patternFor(name, true)] : [patternFor(name, false), patternFor(table, false)];
}

/** Answers whether anything in the workspace could supply a name that the schema lacks. */
export class NameOrigins {
  private readonly isTableOutsideSql = memoizedByName((name) => this.isOutsideSql(patternFor(name, true)));
  private readonly isColumnOutsideSql = memoizedByName((name) => this.isOutsideSql(patternFor(name, false)));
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
  private isOutsideSql(pattern: RegExp): boolean {
    const { index } = this;
    const isInFile = (file: SourceFile): boolean => {
      const { path, text } = file;
      if (text.search(pattern) < 0) return false;
      const users = [file, ...index.dependantsOf(path)].flatMap(({ snippets }) => snippets);
      const sql = users.flatMap(({ pieces }) =>
        pieces.flatMap(({ source, hole }) => (source.file === path && !hole ? source : [])),
      );
      return isInCode(pattern, text, sql);
    };
    const isInOtherFile = (): boolean =>
      index.paths().some((path) => !index.files.has(path) && isInCode(pattern, index.read(path) ?? '')) ||
      this.otherFiles.some((path) =>
        isInCode(pattern, `${basename(path)}\n${index.read(path)?.slice(0, DATA_SAMPLE) ?? ''}`),
      );
    return (
      [...index.files.values()].some((file) => !file.isScript && observe(() => isInFile(file))) ||
      observe(isInOtherFile)
    );
  }

  /** Another statement with the same name, and for a column the same table, is a weak yes. */
  private isInOtherStatement(key: string, own: Snippet): boolean {
    const patterns = patternsFor(key);
    const isOwn = (snippet: Snippet): boolean =>
      placeKey(snippet.expression) === placeKey(own.expression) ||
      own.pieces.some(
        ({ source, start, end }) =>
          own.text.slice(start, end).search(patterns[0]) >= 0 &&
          snippet.pieces.some((piece) => piece.source.file === source.file && overlaps(piece.source, source)),
      );
    return statementsWith(patterns, own) > 1 || this.snippetsWith(key).some((snippet) => !isOwn(snippet));
  }
}
