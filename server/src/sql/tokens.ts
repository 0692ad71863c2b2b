import type { Span } from '../text/span';
import type { Dialect } from './dialect';
import { spellingsOf } from './spellings';

/** Stands in SQL text for one piece that is known only at run time. It lexes as a letter. */
export const HOLE = '\uFDD0';

export type TokenKind =
  | 'word'
  /** A name in double quotes, backticks or square brackets. */
  | 'quoted'
  | 'string'
  | 'number'
  | 'blob'
  | 'parameter'
  | 'symbol'
  | 'comment'
  /** An unclosed quote, or a number that runs into letters. */
  | 'illegal';

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
  /** What to compare with: a word in upper case, a symbol as it is, and '' for any other token. */
  readonly key: string;
}

const NUMBER = /0[xX][\da-fA-F][\da-fA-F_]*|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d[\d_]*)?/y;
const SYMBOL = /->>|->|<>|<=|>=|<<|>>|==|!=|\|\||::/y;
const FORMAT_PARAMETER = /%(?:\(\w+\))?s(?!\w)/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_]\w*)?\$/y;
/** MySQL runs what stands in a comment that starts with a version, so only the two ends of it are comments. */
const VERSIONED_COMMENT_END = /\/\*!\d{5,6}|\*\/(?!\*)/y;
const COMMENT_END = /\/\*|\*\//g;
const LINE_END = /[\r\n]|$/g;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13) || code === 0xfeff;
const isLetter = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code > 127;
const isWordPart = (code: number): boolean => isLetter(code) || isDigit(code) || code === 36;

/** Reads tokens one by one, as SQLite or another system does, and never fails. */
export class Lexer {
  position = 0;

  constructor(
    readonly text: string,
    private readonly dialect: Dialect = 'sqlite',
  ) {}

  /** Moves to the start of the next token. False at the end of the text. */
  skipSpace(): boolean {
    while (isSpace(this.text.charCodeAt(this.position))) this.position++;
    return this.position < this.text.length;
  }

  next(): Token | undefined {
    if (!this.skipSpace()) return undefined;
    const start = this.position;
    const kind = this.scan();
    const text = this.text.slice(start, this.position);
    if (kind !== 'word') return { kind, start, end: this.position, text, key: kind === 'symbol' ? text : '' };
    const { written, upper } = spellingsOf(text);
    return { kind, start, end: this.position, text: written, key: upper };
  }

  private scan(): TokenKind {
    const { text, position, dialect } = this;
    const code = text.charCodeAt(position);
    if (isLetter(code)) return this.scanWord();
    if (isDigit(code) || (code === 46 && isDigit(text.charCodeAt(position + 1)))) return this.scanNumber();
    const following = text[position + 1];
    switch (text[position]) {
      case '(':
      case ')':
      case ',':
      case ';':
      case '.':
        this.position++;
        return 'symbol';
      case "'":
        return this.scanQuoted("'", 'string', dialect === 'mysql');
      case '"':
        return dialect === 'mysql' ? this.scanQuoted('"', 'string', true) : this.scanQuoted('"', 'quoted');
      case '`':
        return this.scanQuoted('`', 'quoted');
      case '[':
        if (dialect === 'sqlite') return this.scanUntil(']', 1) ? 'quoted' : 'illegal';
        if (dialect === 'sqlserver') return this.scanQuoted(']', 'quoted');
        break;
      case '-':
        if (following === '-') return this.scanLineComment();
        break;
      case '/':
        if (following === '*') return this.scanBlockComment();
        break;
      case '*':
        if (dialect === 'mysql' && this.take(VERSIONED_COMMENT_END)) return 'comment';
        break;
      case '?':
        do this.position++;
        while (isDigit(text.charCodeAt(this.position)));
        return 'parameter';
      case '%':
        if (dialect !== 'sqlite' && this.take(FORMAT_PARAMETER)) return 'parameter';
        break;
      case '#':
        if (dialect === 'mysql') return this.scanLineComment();
        if (dialect === 'sqlserver') return this.scanPrefixed('word');
        break;
      case '$':
        if (dialect === 'postgresql' && this.take(DOLLAR_QUOTE)) {
          return this.scanUntil(text.slice(position, this.position), 0) ? 'string' : 'illegal';
        }
        return this.scanPrefixed('parameter');
      case '@':
        return this.scanPrefixed('parameter');
      case ':':
        if (following !== ':') return this.scanPrefixed('parameter');
    }
    if (!this.take(SYMBOL)) this.position++;
    return 'symbol';
  }

  private scanWord(): TokenKind {
    if (this.text[this.position + 1] === "'") {
      const prefix = this.text.charAt(this.position).toUpperCase();
      if (prefix === 'X' || (this.dialect !== 'sqlite' && 'NEB'.includes(prefix))) {
        this.position++;
        return this.scanQuoted("'", prefix === 'X' ? 'blob' : 'string', prefix === 'E' || this.dialect === 'mysql');
      }
    }
    this.skipWord();
    return 'word';
  }

  private scanNumber(): TokenKind {
    this.take(NUMBER);
    const end = this.position;
    this.skipWord();
    if (this.position === end) return 'number';
    return this.text.slice(end, this.position).includes(HOLE) ? 'word' : 'illegal';
  }

  private scanPrefixed(kind: TokenKind): TokenKind {
    const prefix = this.text[this.position++];
    if (this.dialect !== 'sqlite' && this.text[this.position] === prefix) this.position++;
    const nameStart = this.position;
    this.skipWord();
    return this.position > nameStart ? kind : 'symbol';
  }

  private scanQuoted(quote: string, kind: TokenKind, backslashEscapes = false): TokenKind {
    const { text } = this;
    let from = this.position + 1;
    for (let at = text.indexOf(quote, from); at >= 0; at = text.indexOf(quote, from)) {
      let backslashes = 0;
      while (backslashEscapes && at - backslashes > from && text[at - backslashes - 1] === '\\') backslashes++;
      if (backslashes % 2 === 1) from = at + 1;
      else if (text[at + 1] === quote) from = at + 2;
      else {
        this.position = at + 1;
        return kind;
      }
    }
    this.position = text.length;
    return 'illegal';
  }

  private scanLineComment(): TokenKind {
    LINE_END.lastIndex = this.position;
    this.position = LINE_END.exec(this.text)?.index ?? this.text.length;
    return 'comment';
  }

  private scanBlockComment(): TokenKind {
    const { text, dialect } = this;
    if (dialect === 'postgresql' || dialect === 'sqlserver') {
      // Their comments nest: /* a /* b */ c */ is one comment.
      COMMENT_END.lastIndex = this.position + 2;
      let depth = 1;
      for (let end; depth > 0 && (end = COMMENT_END.exec(text));) depth += end[0] === '/*' ? 1 : -1;
      this.position = depth > 0 ? text.length : COMMENT_END.lastIndex;
    } else if (dialect !== 'mysql' || !this.take(VERSIONED_COMMENT_END)) this.scanUntil('*/', 2);
    return 'comment';
  }

  private scanUntil(closer: string, skip: number): boolean {
    const at = this.text.indexOf(closer, this.position + skip);
    this.position = at < 0 ? this.text.length : at + closer.length;
    return at >= 0;
  }

  private skipWord(): void {
    while (isWordPart(this.text.charCodeAt(this.position))) this.position++;
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }
}

function readAll(text: string, dialect: Dialect, withComments: boolean): Token[] {
  const lexer = new Lexer(text, dialect);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token; token = lexer.next())
    if (withComments || token.kind !== 'comment') tokens.push(token);
  return tokens;
}

export function tokenizeWithComments(text: string, dialect: Dialect = 'sqlite'): Token[] {
  return readAll(text, dialect, true);
}

export function tokenize(text: string, dialect: Dialect = 'sqlite'): Token[] {
  return readAll(text, dialect, false);
}

export function hasHole(token: { readonly text: string }): boolean {
  return token.text.includes(HOLE);
}
