import type { Snippet } from '../snippet/snippet';
import { readStatement, segmentsOf } from '../schema/sources/steps';
import type { Dialect } from '../sql/dialect';
import { JOIN_WORDS, KEYWORDS, RESERVED, VALUE_WORDS } from '../sql/keywords';
import type { Statement } from '../sql/statement';
import { type Token, tokenizeWithComments } from '../sql/tokens';
import { shifted, type Span } from '../text/span';

export type HighlightKind =
  'keyword' | 'table' | 'column' | 'function' | 'type' | 'string' | 'number' | 'parameter' | 'comment';

export interface Highlight extends Span {
  readonly kind: HighlightKind;
}

const BY_TOKEN: Partial<Record<Token['kind'], HighlightKind>> = {
  string: 'string',
  blob: 'string',
  number: 'number',
  parameter: 'parameter',
};
/** Keywords that people use as names of columns, and the words before which they are keywords. */
const KEYWORD_ONLY_AFTER: Readonly<Record<string, readonly string[]>> = {
  KEY: ['PRIMARY', 'FOREIGN', 'DUPLICATE', 'UNIQUE'],
  ACTION: ['NO'],
  FIRST: ['NULLS'],
  LAST: ['NULLS'],
  PLAN: ['QUERY'],
  QUERY: ['EXPLAIN'],
};

function kindOf(
  statement: Statement,
  index: number,
  token: Token,
  named: ReadonlyMap<Token, HighlightKind>,
): HighlightKind | undefined {
  if (token.kind !== 'word' && token.kind !== 'quoted') return BY_TOKEN[token.kind];
  const [previous, next] = [statement.key(index - 1), statement.key(index + 1)];
  const known = named.get(token);
  if (known) return known;
  if (next === '.') return 'table';
  if (previous === '.') return 'column';
  if (RESERVED.has(token.key) || JOIN_WORDS.has(token.key) || VALUE_WORDS.has(token.key)) return 'keyword';
  const isKeyword = KEYWORDS.has(token.key) && (KEYWORD_ONLY_AFTER[token.key]?.includes(previous) ?? true);
  if (next === '(' && (!isKeyword || token.key === 'REPLACE')) return 'function';
  return isKeyword ? 'keyword' : 'column';
}

function highlightStatement(statement: Statement, offset: number): Highlight[] {
  const named = new Map<Token, HighlightKind>();
  for (const { name, alias, commonTable, isFunction } of statement.outline.relations) {
    for (const token of [name, alias, commonTable?.name])
      if (token) named.set(token, isFunction && token === name ? 'function' : 'table');
  }
  for (const { name, type } of statement.tableBody?.columns ?? []) {
    named.set(name, 'column');
    for (const token of type.tokens) named.set(token, 'type');
  }
  return statement.tokens.flatMap((token, index) => {
    const kind = kindOf(statement, index, token, named);
    return kind ? { ...shifted(token, offset), kind } : [];
  });
}

/** The colour of each token. It needs no schema, so it never changes while the text stays. */
export function highlightsOf(snippet: Snippet, dialect: Dialect): Highlight[] {
  const comments = /--|\/\*|#/.test(snippet.text)
    ? tokenizeWithComments(snippet.text, dialect).filter(({ kind }) => kind === 'comment')
    : [];
  const tokens = segmentsOf(snippet, dialect).flatMap((segment) => {
    const statement = readStatement(snippet, segment, dialect);
    return typeof statement === 'string' ? [] : highlightStatement(statement, segment.start);
  });
  return [...tokens, ...comments.map(({ start, end }): Highlight => ({ start, end, kind: 'comment' }))];
}
