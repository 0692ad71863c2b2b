import { closerOf } from '../../../sql/lists';
import type { Statement } from '../../../sql/statement';
import type { Edit } from '../../../text/edits';
import type { Span } from '../../../text/span';
import { removeWords } from '../../schema/rowid-edits';

export const MYSQL = 'MySQL';
export const POSTGRESQL = 'PostgreSQL';
export const SQL_SERVER = 'SQL Server';

/** A piece of another system's syntax, and what SQLite has for it. */
export interface Translation {
  readonly span: Span;
  readonly systems: readonly string[];
  /** What to call it, when its text is not the best name. */
  readonly construct?: string;
  /** Whole sentences. */
  readonly advice: string;
  /** Undefined when no edit keeps the meaning. */
  readonly edits?: readonly Edit[];
  /** What the statement no longer does after the edits. */
  readonly loses?: string;
  /** The edits change only the spelling. */
  readonly safe?: boolean;
}

/** Recognises a construct from the index of the token at which SQLite's parser gives up. */
export type Recogniser = (statement: Statement, index: number) => Translation | undefined;

/** The span of the tokens from `first` to `last`. */
export function between({ tokens, text }: Statement, first: number, last = first): Span {
  return { start: tokens[first]?.start ?? text.length, end: tokens[last]?.end ?? text.length };
}

export function removeTokens(statement: Statement, first: number, last = first): Edit {
  return removeWords(statement, between(statement, first, last));
}

/** The index of the closing bracket when a list follows the token, and else the token's own. */
export function withArguments(statement: Statement, index: number): number {
  return statement.key(index + 1) === '(' ? closerOf(statement.tokens, index + 1) : index;
}

/** The index of the bracket that is open at the token, or -1. */
export function enclosingBracket(statement: Statement, index: number): number {
  let depth = 0;
  for (let at = index - 1; at >= 0; at--) {
    if (statement.key(at) === ')') depth++;
    else if (statement.key(at) === '(' && depth-- === 0) return at;
  }
  return -1;
}
