import { basename } from 'node:path';
import type { Table } from '../../schema/model/table';
import { segmentsOf } from '../../schema/sources/steps';
import type { Snippet } from '../../snippet/snippet';
import { fold } from '../../sql/names';
import { placeKey, type Span } from '../../text/span';
import type { SourceFile, SourceIndex } from './source-index';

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

/** Answers whether anything in the workspace could supply a name that the schema lacks. It lasts until any file changes. */
export class NameOrigins {
  private readonly outsideSql = new Map<string, boolean>();

  constructor(
    private readonly index: SourceIndex,
    /** Code in other languages, and data files. */
    private readonly otherFiles: readonly string[],
  ) {}

  has(name: string, snippet: Snippet, table?: Table): boolean {
    const pattern = patternFor(name, !table);
    const key = `${!table} ${fold(name)}`;
    const found = this.outsideSql.get(key) ?? this.isOutsideSql(pattern);
    this.outsideSql.set(key, found);
    return found || this.isInOtherStatement(pattern, snippet, table);
  }

  /** A string, a field or a class; a word in a data file, or its name. */
  private isOutsideSql(pattern: RegExp): boolean {
    const { index } = this;
    const isInCode = (text: string, sql: readonly Span[]): boolean =>
      [...text.matchAll(pattern)].some(
        ({ index: at }) =>
          !COMMENT_LINE.test(text.slice(text.lastIndexOf('\n', at) + 1, at)) &&
          !sql.some(({ start, end }) => start <= at && at < end),
      );
    const isInFile = ({ path, text, snippets }: SourceFile): boolean => {
      if (text.search(pattern) < 0) return false;
      const users = [...snippets, ...index.dependantsOf(path).flatMap((other) => other.snippets)];
      return isInCode(
        text,
        users.flatMap(({ pieces }) =>
          pieces.flatMap(({ source, hole }) => (source.file === path && !hole ? source : [])),
        ),
      );
    };
    return (
      [...index.files.values()].some((file) => !file.isScript && isInFile(file)) ||
      index.paths().some((path) => !index.files.has(path) && isInCode(index.read(path) ?? '', [])) ||
      this.otherFiles.some((path) =>
        isInCode(`${basename(path)}\n${index.read(path)?.slice(0, DATA_SAMPLE) ?? ''}`, []),
      )
    );
  }

  /** Another statement with the same name, and for a column the same table, is a weak yes. */
  private isInOtherStatement(pattern: RegExp, own: Snippet, table: Table | undefined): boolean {
    const ofTable = table && patternFor(table.key, false);
    const usesName = (text: string): boolean => text.search(pattern) >= 0 && (!ofTable || text.search(ofTable) >= 0);
    const statementsIn = (snippet: Snippet): number =>
      usesName(snippet.text)
        ? segmentsOf(snippet, 'sqlite').filter(({ start, end }) => usesName(snippet.text.slice(start, end))).length
        : 0;
    const isOwn = (snippet: Snippet): boolean =>
      placeKey(snippet.expression) === placeKey(own.expression) ||
      own.pieces.some(
        ({ source, start, end }) =>
          own.text.slice(start, end).search(pattern) >= 0 &&
          snippet.pieces.some((piece) => placeKey(piece.source) === placeKey(source)),
      );
    const others = [...this.index.files.values()].flatMap(({ snippets }) =>
      snippets.filter((snippet) => statementsIn(snippet) > 0),
    );
    return statementsIn(own) > 1 || others.some((snippet) => !isOwn(snippet));
  }
}
