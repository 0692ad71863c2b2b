import { findOutsideBrackets, type Item, itemOf, splitItems } from './lists';
import { isNameOrString, readQualifiedName } from './names';
import type { Statement } from './statement';
import type { Token } from './tokens';

export interface Assignment {
  /** The whole of `column = value`. */
  readonly item: Item;
  /** Undefined for a list of columns in brackets, and for text that is no assignment. */
  readonly column?: Token;
  readonly value: Item;
}

export interface Update {
  readonly conflict?: string;
  readonly schema?: Token;
  readonly table: Token;
  readonly assignments: readonly Assignment[];
}

const AFTER_SET = new Set(['FROM', 'WHERE', 'RETURNING', 'ORDER', 'LIMIT', 'ON', 'OUTPUT']);

/** Reads the assignments after the first SET from `from` on. */
export function readAssignments(tokens: readonly Token[], from: number): Assignment[] {
  const set = findOutsideBrackets(tokens, from, (key) => key === 'SET');
  if (set < 0) return [];
  const end = findOutsideBrackets(tokens, set, (key, at) => AFTER_SET.has(key) && tokens[at - 1]?.key !== 'DISTINCT');
  return splitItems(tokens, set + 1, end < 0 ? tokens.length : end).map((item) => {
    const [first, second] = item.tokens;
    const column = isNameOrString(first) && second?.key === '=' ? first : undefined;
    return { item, column, value: itemOf(item.tokens.slice(2), item.end) };
  });
}

/** Reads the UPDATE whose first keyword is at `verb`. */
export function readUpdate(tokens: readonly Token[], verb: number): Update | undefined {
  const conflict = tokens[verb + 1]?.key === 'OR' ? tokens[verb + 2]?.key : undefined;
  const target = readQualifiedName(tokens, verb + (conflict === undefined ? 1 : 3));
  return (
    target && { conflict, schema: target.schema, table: target.name, assignments: readAssignments(tokens, target.next) }
  );
}

/** The token is the column on the left of an assignment, alone or in a list. */
export function isAssigned(statement: Statement, index: number): boolean {
  const position = statement.outline.positions[index];
  if (position?.clause !== 'set' || position.depth > 1) return false;
  let [first, last] = [index, index];
  while (position.depth === 1 && first > 0 && statement.key(first) !== '(') first--;
  while (position.depth === 1 && last < statement.tokens.length && statement.key(last) !== ')') last++;
  return ['SET', ','].includes(statement.key(first - 1)) && statement.key(last + 1) === '=';
}
