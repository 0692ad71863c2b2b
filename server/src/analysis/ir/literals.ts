import type { Literal } from '../../snippet/snippet';
import type { RunNode } from './nodes';

/** How one form of literal spells its text. */
export interface Spelling {
  /** Matches each stretch of source that doesn't stand for itself. Must have the `g` flag. */
  readonly special: RegExp;
  decode(source: string): string;
}

/** Splits the inside of a literal into plain runs and escapes, and adds them to `runs`. */
export function readRuns<Part = RunNode>(
  text: string,
  start: number,
  end: number,
  spelling: Spelling,
  runs: (Part | RunNode)[] = [],
): (Part | RunNode)[] {
  const source = text.slice(start, end);
  const add = (from: number, to: number, decoded: string): void => {
    if (decoded) runs.push({ kind: 'run', start: start + from, end: start + to, text: decoded });
  };
  const { special } = spelling;
  let position = 0;
  special.lastIndex = 0;
  for (let match = special.exec(source); match; match = special.exec(source)) {
    add(position, match.index, source.slice(position, match.index));
    position = special.lastIndex;
    add(match.index, position, spelling.decode(match[0]));
  }
  add(position, source.length, source.slice(position));
  return runs;
}

/** The character with this number, or the replacement character when there is none. */
export function characterOf(digits: string, radix: number): string {
  const code = parseInt(digits, radix);
  return code <= 0x10ffff ? String.fromCodePoint(code) : '\uFFFD';
}

const BACKSLASHED: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\u2028': '\\u2028',
  '\u2029': '\\u2029',
};

/** A literal in which a backslash protects whatever the pattern matches. */
export function backslashing(pattern: RegExp): Literal {
  return { escape: (sql) => sql.replace(pattern, (found) => BACKSLASHED[found] ?? `\\${found}`) };
}

const doubled = new WeakMap<Literal, Map<string, Literal>>();

/** The same literal as a template that is formatted later, where these characters are written twice. */
export function doubling(literal: Literal, characters: '{}' | '%'): Literal {
  const known = doubled.get(literal) ?? new Map<string, Literal>();
  const pattern = characters === '%' ? /%/g : /[{}]/g;
  const result = known.get(characters) ?? { escape: (sql) => literal.escape(sql.replace(pattern, '$&$&')) };
  doubled.set(literal, known.set(characters, result));
  return result;
}
