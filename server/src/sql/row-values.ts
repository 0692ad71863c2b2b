import { KEYWORDS } from './keywords';
import { readList } from './lists';
import type { Token } from './tokens';

const COMPARISONS = new Set('= == <> != < > <= >= IN IS NOT BETWEEN'.split(' '));

/** The index of the bracket that is still open at an index, or -1. */
function openerBefore(tokens: readonly Token[], index: number): number {
  let depth = 0;
  for (let at = index - 1; at >= 0; at--) {
    if (tokens[at]?.key === ')') depth++;
    else if (tokens[at]?.key === '(' && depth-- === 0) return at;
  }
  return -1;
}

/** How many values stand in the brackets that close at an index, unless they are a function's. */
function widthEndingAt(tokens: readonly Token[], close: number): number | undefined {
  const open = tokens[close]?.key === ')' ? openerBefore(tokens, close) : -1;
  const before = tokens[open - 1];
  const isCall = before?.kind === 'word' && !KEYWORDS.has(before.key);
  return open < 0 || isCall ? undefined : readList(tokens, open)?.items.length;
}

/** For an entry of the list in `(a, b) IN (…)`, the number of values that it must have. */
export function widthOfEntry(tokens: readonly Token[], index: number): number | undefined {
  const open = openerBefore(tokens, index);
  if (tokens[open - 1]?.key !== 'IN') return undefined;
  return widthEndingAt(tokens, open - (tokens[open - 2]?.key === 'NOT' ? 3 : 2));
}

/** Whether it compares a row value such as `(a, b)`, or brackets that may hold one when `mayBeSeveral`. */
export function comparesRowValues(tokens: readonly Token[], mayBeSeveral: (token: Token) => boolean): boolean {
  return tokens.some((_, index) => {
    const width = COMPARISONS.has(tokens[index + 1]?.key ?? '') ? widthEndingAt(tokens, index) : undefined;
    const last = tokens[index - 1];
    return width !== undefined && (width > 1 || (!!last && mayBeSeveral(last)));
  });
}
