import { LimitReached, MAX_NESTING } from '../../analysis/ir/limits';
import { escapeRegExp } from '../../text/patterns';
import type { Span } from '../../text/span';

const SPACE = /[^\S\n]+|#[^\r\n]*/y;
const POD = /=[a-zA-Z][^]*?(?:\n=cut\b.*|$)/y;
const END_OF_CODE = /__(?:END|DATA)__\b/y;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

export const closerOf = (opener: string): string => CLOSERS[opener] ?? opener;

/** The inside of a quoted construct. */
export interface Quoted extends Span {
  readonly isClosed: boolean;
}

/**
 * A position in Perl source. There is no list of tokens, because only the parser knows whether `/`, `%` or `<<` starts
 * a term or is an operator.
 */
export class Scanner {
  /** The comments that hold `rowcall-ignore`, by their starts. */
  readonly ignoreComments = new Map<number, Span>();
  /** Where the last thing that was taken ends. */
  end = 0;
  private position = 0;
  private depth = 0;
  /** For the end of a line that opens here-documents, where the code goes on after their bodies. */
  private readonly afterHereDocuments = new Map<number, number>();

  constructor(public text: string) {}

  /** Where the next thing starts. */
  get start(): number {
    this.skipSpace();
    return this.position;
  }

  /** The next character, or '' at the end of the code. */
  get next(): string {
    const character = this.text.charAt(this.start);
    return character === '_' && this.seesAdjacent(END_OF_CODE) ? '' : character;
  }

  since(start: number): Span {
    return { start, end: Math.max(start, this.end) };
  }

  /** Patterns must be sticky. */
  sees(pattern: RegExp): string | undefined {
    return this.matchAt(this.start, pattern);
  }

  /** Looks just after the last thing that was taken, without passing over space. */
  seesAdjacent(pattern: RegExp): string | undefined {
    return this.matchAt(this.position, pattern);
  }

  take(expected: RegExp | string): string | undefined {
    const { start } = this;
    if (typeof expected === 'string' && !this.text.startsWith(expected, start)) return undefined;
    const found = typeof expected === 'string' ? expected : this.matchAt(start, expected);
    if (found !== undefined) this.moveTo(start + found.length);
    return found;
  }

  moveTo(offset: number): void {
    this.position = this.end = offset;
  }

  /** Reads from just after an opening delimiter. Brackets nest. What is never closed ends with its line. */
  quoted(opener: string): Quoted {
    const { text, end: start } = this;
    const closer = closerOf(opener);
    for (let index = start, depth = 0; index < text.length; index++) {
      if (text[index] === '\\') index++;
      else if (text[index] === closer && depth-- === 0) {
        this.moveTo(index + 1);
        return { start, end: index, isClosed: true };
      } else if (text[index] === opener) depth++;
    }
    this.moveTo(start + (this.matchAt(start, /.*/y)?.length ?? 0));
    return { start, end: this.end, isClosed: false };
  }

  /** The body starts on the next line, or after the body of an earlier here-document of this line. */
  hereDocument(terminator: string, isIndented: boolean): Quoted {
    const { text } = this;
    const lineEnd = text.indexOf('\n', this.end);
    const start = lineEnd < 0 ? text.length : (this.afterHereDocuments.get(lineEnd) ?? lineEnd + 1);
    const last = new RegExp(`^${isIndented ? '[ \\t]*' : ''}${escapeRegExp(terminator)}\\r?(?:\\n|(?![^]))`, 'gm');
    last.lastIndex = start;
    const found = last.exec(text);
    if (!found) return { start, end: start, isClosed: false };
    this.afterHereDocuments.set(lineEnd, last.lastIndex);
    return { start, end: found.index, isClosed: true };
  }

  /** Reads code that stands inside a string, which ends at `end`, and goes back to where it was. */
  inside<T>({ start, end }: Span, read: () => T): T {
    const { text, position, end: lastEnd } = this;
    this.text = text.slice(0, end);
    this.moveTo(start);
    const result = read();
    Object.assign(this, { text, position, end: lastEnd });
    return result;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) throw new LimitReached('This code', MAX_NESTING, 'levels of nesting');
    const result = read();
    this.depth--;
    return result;
  }

  private matchAt(offset: number, pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    return pattern.exec(this.text)?.[0];
  }

  private skipSpace(): void {
    for (;;) {
      const { text, position } = this;
      if (text[position] === '\n') {
        this.position = this.afterHereDocuments.get(position) ?? position + 1;
        continue;
      }
      const isLineStart = position === 0 || text[position - 1] === '\n';
      const skipped = this.seesAdjacent(SPACE) ?? (isLineStart ? this.seesAdjacent(POD) : undefined);
      if (skipped === undefined) return;
      this.position += skipped.length;
      if (skipped.startsWith('#') && skipped.includes('rowcall-ignore'))
        this.ignoreComments.set(position, { start: position, end: this.position });
    }
  }
}
