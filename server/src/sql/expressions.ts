import { BEFORE_EXPRESSION } from './keywords';
import { closerOf, type Item, itemOf, readList } from './lists';
import { isName } from './names';
import type { Token } from './tokens';

export const COMPARISON_OPERATORS: ReadonlySet<string> = new Set('= == <> != < > <= >='.split(' '));
/** The operators that bind more tightly than a comparison. */
const TIGHT_OPERATORS = new Set('|| -> ->> * / % + - & | << >> :: COLLATE'.split(' '));

export interface ColumnReference {
  readonly name: Token;
  readonly qualifier?: Token | undefined;
}

/** The item is `name` or `table.name`, and nothing else. */
export function columnReferenceOf({ tokens }: Item): ColumnReference | undefined {
  const [first, dot, last] = tokens;
  if (tokens.length === 1 && isName(first)) return { name: first };
  return tokens.length === 3 && dot?.key === '.' && isName(last) ? { name: last, qualifier: first } : undefined;
}

/** The item is one call of a function. The name is in upper case. */
export function functionCallOf({ tokens }: Item): { name: string; args: readonly Item[] } | undefined {
  const list = tokens[0]?.kind === 'word' ? readList(tokens, 1) : undefined;
  return tokens[0] && list?.next === tokens.length ? { name: tokens[0].key, args: list.items } : undefined;
}

/** The literal, column or call that starts at the index, when it is a whole side of a comparison. */
export function operandFrom(tokens: readonly Token[], first: number): Item | undefined {
  const following = tokens[first + 1]?.key;
  const last = following === '(' ? closerOf(tokens, first + 1) : following === '.' ? first + 2 : first;
  const isWhole = tokens[first]?.kind !== 'symbol' && !TIGHT_OPERATORS.has(tokens[last + 1]?.key ?? '');
  return isWhole && last < tokens.length ? itemOf(tokens.slice(first, last + 1)) : undefined;
}

/** The literal, column or call that ends at the index, when it is a whole side of a comparison. */
export function operandUpTo(tokens: readonly Token[], last: number): Item | undefined {
  let first = tokens[last - 1]?.key === '.' ? last - 2 : last;
  if (tokens[last]?.key === ')') {
    for (let depth = 1; depth > 0 && --first >= 0;)
      depth += tokens[first]?.key === ')' ? 1 : tokens[first]?.key === '(' ? -1 : 0;
    if (!isName(tokens[--first]) || BEFORE_EXPRESSION.has(tokens[first]?.key ?? '')) return undefined;
  }
  return first < 0 || TIGHT_OPERATORS.has(tokens[first - 1]?.key ?? '')
    ? undefined
    : itemOf(tokens.slice(first, last + 1));
}

/** The indexes from `from` on that lie outside any further brackets and any further CASE, up to the end of their own. */
export function outermostIndexes(tokens: readonly Token[], from = 0): number[] {
  const indexes: number[] = [];
  for (let [index, depth] = [from, 0]; index < tokens.length; index++) {
    const key = tokens[index]?.key;
    // `end` is also a column's name, as in `WHERE end > 1`.
    const closes = key === ')' || (key === 'END' && endsOperand(tokens[index - 1]));
    if (key === '(' || key === 'CASE') depth++;
    else if (closes && --depth < 0) break;
    else if (!closes && depth === 0) indexes.push(index);
  }
  return indexes;
}

function endsOperand(token: Token | undefined): boolean {
  return !!token && (token.kind === 'symbol' ? token.key === ')' : !BEFORE_EXPRESSION.has(token.key));
}
