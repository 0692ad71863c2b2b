import { segmentsOf } from '../../schema/sources/steps';
import { editsInFiles, placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { Lexer } from '../../sql/tokens';
import { type FileEdit, insertAt } from '../../text/edits';
import { lineEndOf } from '../../text/lines';
import { contains, firstEndingAfter, type Span, spanning } from '../../text/span';
import type { SourceFile } from '../index/source-file';

const MARKER = 'rowcall-ignore';
const DIRECTIVE = /rowcall-ignore(-file)?(?![\w-])(?:\s*:[ \t]*([\w-]+(?:[ \t]*,[ \t]*[\w-]+)*))?/;

interface Directive {
  /** The rules that it silences; undefined for all. */
  readonly codes?: readonly string[];
  /** The statements that it silences, or the whole file. */
  readonly targets: readonly Span[] | 'file';
}

function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

/** `statements` are in order of their starts, and may overlap. */
function readDirective(text: string, comment: Span, statements: readonly Span[]): Directive | undefined {
  const match = DIRECTIVE.exec(text.slice(comment.start, comment.end));
  if (!match) return undefined;
  const codes = match[2]?.split(',').map((code) => code.trim());
  if (match[1]) return { codes, targets: 'file' };
  const start = lineStart(text, comment.start);
  const around = statements.filter((span) => contains(span, comment));
  if (around.length > 0) return { codes, targets: around };
  const before = statements.filter((span) => span.start < comment.start && span.end > start);
  if (before.length > 0) return { codes, targets: before };
  const next = statements.find((span) => span.start >= comment.end);
  const isAlone = /^\s*\{?$/.test(text.slice(start, comment.start));
  const applies = next && (isAlone || lineStart(text, next.start) === start);
  return {
    codes,
    targets: applies
      ? statements.filter(
          (span) => span.start >= comment.end && lineStart(text, span.start) === lineStart(text, next.start),
        )
      : [],
  };
}

function sqlDirectives(snippet: Snippet, dialect: Dialect): Directive[] {
  if (!snippet.text.includes(MARKER)) return [];
  const segments = segmentsOf(snippet, dialect);
  const lexer = new Lexer(snippet.text, dialect);
  const directives: Directive[] = [];
  for (let token = lexer.next(); token; token = lexer.next()) {
    if (token.kind !== 'comment' || !token.text.includes(MARKER)) continue;
    const nearest = firstEndingAfter(segments, token.start);
    const directive = readDirective(snippet.text, token, segments.slice(Math.max(0, nearest - 1), nearest + 1));
    if (directive) directives.push(directive);
  }
  return directives;
}

/** The stretches of a file that a snippet is written in: its call, and each constant that it draws on. */
function extentsIn(path: string, snippet: Snippet): Span[] {
  const extents = new Map<number | undefined, Span>();
  for (const { source, via } of snippet.pieces) {
    const known = extents.get(via[0]?.start);
    if (source.file === path)
      extents.set(via[0]?.start, known && known.end <= source.start ? spanning(known, source) : source);
  }
  return [...[snippet.call?.place ?? snippet.expression].filter(({ file }) => file === path), ...extents.values()];
}

const names = ({ codes }: Directive, code: string): boolean => !codes || codes.includes(code);

/** Says whether comments silence a finding. */
export class IgnoreComments {
  private readonly inSql = new Map<Snippet, readonly Directive[]>();
  private readonly inCode = new Map<SourceFile, readonly Directive[]>();
  private readonly fileWide = new Map<SourceFile, readonly Directive[]>();

  constructor(private readonly dialectOf: (file: SourceFile, snippet: Snippet) => Dialect) {}

  silencesFile(file: SourceFile, code: string): boolean {
    let directives = this.fileWide.get(file);
    if (!directives) {
      const all = file.text.includes(`${MARKER}-file`)
        ? [...this.codeDirectives(file), ...file.snippets.flatMap((snippet) => this.sqlDirectives(file, snippet))]
        : [];
      directives = all.filter(({ targets }) => targets === 'file');
      this.fileWide.set(file, directives);
    }
    return directives.some((directive) => names(directive, code));
  }

  /** `statement` is a span of the snippet, which belongs to `owner`. The finding is shown in `shownIn`. */
  silences(code: string, snippet: Snippet, statement: Span, owner: SourceFile, shownIn: SourceFile): boolean {
    const hits = (directive: Directive, test: (target: Span) => boolean): boolean =>
      names(directive, code) && directive.targets !== 'file' && directive.targets.some(test);
    const inCode = (file: SourceFile): boolean =>
      this.codeDirectives(file).some((directive) =>
        hits(directive, (target) => extentsIn(file.path, snippet).some((extent) => contains(target, extent))),
      );
    return (
      [...new Set([owner, shownIn])].some((file) => this.silencesFile(file, code) || inCode(file)) ||
      this.sqlDirectives(owner, snippet).some((directive) => hits(directive, (target) => contains(statement, target)))
    );
  }

  private sqlDirectives(file: SourceFile, snippet: Snippet): readonly Directive[] {
    const directives = this.inSql.get(snippet) ?? sqlDirectives(snippet, this.dialectOf(file, snippet));
    this.inSql.set(snippet, directives);
    return directives;
  }

  private codeDirectives(file: SourceFile): readonly Directive[] {
    let directives = this.inCode.get(file);
    if (!directives) {
      const comments = file.extraction?.ignoreComments ?? [];
      const extents =
        comments.length === 0
          ? []
          : file.snippets.flatMap((snippet) => extentsIn(file.path, snippet)).sort((a, b) => a.start - b.start);
      directives = comments.flatMap((comment) => readDirective(file.text, comment, extents) ?? []);
      this.inCode.set(file, directives);
    }
    return directives;
  }
}

/** A comment on a line of its own above the statement. Where the language allows none there, one inside the SQL. */
export function ignoreEditFor(file: SourceFile, snippet: Snippet, statement: Span, code: string): FileEdit | undefined {
  const { text, language, path } = file;
  const own = !language ? placeOf(snippet, statement) : (snippet.call?.place ?? snippet.expression);
  const start = lineStart(text, own.start);
  const before = text.slice(start, own.start);
  const isMidLiteral =
    file.snippets.some(({ expression }) => expression.start < start && start < expression.end) ||
    /\\\s*$/.test(text.slice(Math.max(0, start - 3), start));
  const isOwnLine = language ? !isMidLiteral && language.comments.fitsAbove(before) : before.trim() === '';
  if (isOwnLine && own.file === path) {
    const opener = language?.comments.lineOpener ?? '--';
    return {
      file: path,
      ...insertAt(start, `${/^[ \t]*/.exec(before)?.[0] ?? ''}${opener} ${MARKER}: ${code}${lineEndOf(text)}`),
    };
  }
  const firstWord = /^\s*\w+/.exec(snippet.text.slice(statement.start, statement.end))?.[0];
  return firstWord
    ? editsInFiles(snippet, insertAt(statement.start + firstWord.length, ` /* ${MARKER}: ${code} */`), () => true)?.[0]
    : undefined;
}
