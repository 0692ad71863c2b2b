import { type Edit, remove } from '../text/edits';
import type { Span } from '../text/span';
import type { Token } from './tokens';

/** One entry between commas. An empty entry has no tokens and an empty span. */
export interface Item extends Span {
  readonly tokens: readonly Token[];
}

/** A list in brackets. Its span includes them. */
export interface List extends Span {
  readonly items: readonly Item[];
  readonly closed: boolean;
  /** The index of the token after it. */
  readonly next: number;
}

export function spanOf(tokens: readonly Span[], fallback = 0): Span {
  return { start: tokens[0]?.start ?? fallback, end: tokens.at(-1)?.end ?? fallback };
}

export function itemOf(tokens: readonly Token[], fallback = 0): Item {
  return { start: tokens[0]?.start ?? fallback, end: tokens.at(-1)?.end ?? fallback, tokens };
}

const opens = (key: string | undefined): boolean => key === '(' || key === '[';
const closes = (key: string | undefined): boolean => key === ')' || key === ']';

/** The index of the bracket that closes the one at `open`, or the number of tokens when none does. */
export function closerOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const key = tokens[index]?.key;
    if (opens(key)) depth++;
    else if (closes(key) && --depth === 0) return index;
  }
  return tokens.length;
}

/** The index of the first token from `from` on, outside any further brackets, that passes the test; else -1. */
export function findOutsideBrackets(
  tokens: readonly Token[],
  from: number,
  test: (key: string, index: number) => boolean,
): number {
  for (let index = from; index < tokens.length; index++) {
    const key = tokens[index]?.key ?? '';
    if (test(key, index)) return index;
    if (opens(key)) index = closerOf(tokens, index);
    else if (closes(key)) break;
  }
  return -1;
}

/** Splits the tokens from `from` up to `to` at their outermost commas. */
export function splitItems(tokens: readonly Token[], from: number, to: number): Item[] {
  if (from >= to) return [];
  const items: Item[] = [];
  let first = from;
  for (let index = from; index <= to; index++) {
    const key = tokens[index]?.key;
    if (index === to || key === ',') {
      items.push(itemOf(tokens.slice(first, index), tokens[first - 1]?.end));
      first = index + 1;
    } else if (opens(key)) index = Math.min(closerOf(tokens, index), to - 1);
  }
  return items;
}

export function readList(tokens: readonly Token[], open: number): List | undefined {
  const opener = tokens[open];
  if (opener?.key !== '(') return undefined;
  const close = closerOf(tokens, open);
  return {
    start: opener.start,
    end: (tokens[close] ?? tokens.at(-1) ?? opener).end,
    items: splitItems(tokens, open + 1, close),
    closed: close < tokens.length,
    next: close + 1,
  };
}

/** The item's token when it has exactly one. */
export function onlyToken(item: Item | undefined): Token | undefined {
  return item?.tokens.length === 1 ? item.tokens[0] : undefined;
}

/** Removes items, each with one comma, and leaves comments where they are. At least one item must stay. */
export function removeItems(text: string, items: readonly Span[], removed: ReadonlySet<number>): Edit[] {
  const edits: Edit[] = [];
  let keptOne = false;
  items.forEach((item, index) => {
    if (!removed.has(index)) {
      keptOne = true;
      return;
    }
    const gap = keptOne
      ? { start: items[index - 1]?.end ?? item.start, end: item.start }
      : { start: item.end, end: items[index + 1]?.start ?? item.end };
    const between = text.slice(gap.start, gap.end);
    if (between.trim() === ',') {
      edits.push(remove({ start: Math.min(gap.start, item.start), end: Math.max(gap.end, item.end) }));
      return;
    }
    const comma =
      gap.start + between.replace(/--.*|\/\*[^]*?\*\//g, (comment) => ' '.repeat(comment.length)).indexOf(',');
    edits.push(remove(item), remove({ start: comma, end: comma + 1 }));
  });
  return edits;
}

export function deepestNesting(tokens: readonly Token[]): number {
  let depth = 0;
  let deepest = 0;
  for (const { key } of tokens) {
    if (key === '(') deepest = Math.max(deepest, ++depth);
    else if (key === ')') depth = Math.max(0, depth - 1);
  }
  return deepest;
}
