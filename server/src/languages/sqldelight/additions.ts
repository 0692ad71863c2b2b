// What SQLDelight adds to SQL, and what the database gets in its place.
import { closerOf, splitItems, spanOf } from '../../sql/lists';
import { type Token, tokenize } from '../../sql/tokens';
import type { Span } from '../../text/span';

export interface Addition extends Span {
  /** `list`: a parameter that becomes a bracketed list of them. Otherwise the text that takes its place. */
  readonly becomes: 'list' | ' ' | '';
}

/** An import, a label such as `selectAll:`, or a brace of a group such as `upsert { …; …; }`. */
const BETWEEN_STATEMENTS = /import\s+[\w.`]+\s*;|(?:[\p{L}\p{N}_]+|`[^`]*`|"[^"]*")\s*(?::(?![:=])|\{)|\}/uy;

export function labelsIn(source: string): Addition[] {
  const labels: Addition[] = [];
  let isAtStart = true;
  for (const { start, key } of tokenize(source)) {
    if (start < (labels.at(-1)?.end ?? 0)) continue;
    BETWEEN_STATEMENTS.lastIndex = start;
    if (isAtStart && BETWEEN_STATEMENTS.test(source))
      labels.push({ start, end: BETWEEN_STATEMENTS.lastIndex, becomes: ' ' });
    else isAtStart = key === ';';
  }
  return labels;
}

/** The index after a dotted name. */
function afterName(tokens: readonly Token[], index: number): number {
  while (tokens[index + 1]?.key === '.') index += 2;
  return index + 1;
}

/** The index after `@Deprecated("old") kotlin.collections.Map<String, List<Tag>>`. */
function afterType(tokens: readonly Token[], index: number): number {
  while (tokens[index]?.text.startsWith('@')) {
    index = afterName(tokens, index);
    if (tokens[index]?.key === '(') index = closerOf(tokens, index) + 1;
  }
  index = afterName(tokens, index);
  if (tokens[index]?.key !== '<') return index;
  for (let depth = 0; index < tokens.length; index++) {
    const key = tokens[index]?.key ?? '';
    if (/^(?:<|>+)$/.test(key)) depth += key === '<' ? 1 : -key.length;
    if (depth <= 0) return index + 1;
  }
  return index;
}

/** `AS Boolean` in a column's definition. A generated column's `AS (…)` stays. */
function kotlinTypesIn(tokens: readonly Token[]): Addition[] {
  const types: Addition[] = [];
  let depth = 0;
  tokens.forEach(({ key }, index) => {
    depth += Number(key === '(') - Number(key === ')');
    const next = tokens[index + 1];
    if (key === 'AS' && depth === 0 && next && next.key !== '(' && next.key !== 'IDENTITY')
      types.push({ ...spanOf(tokens.slice(index, afterType(tokens, index + 1))), becomes: ' ' });
  });
  return types;
}

/** FTS5 refuses a column's type, so SQLDelight leaves all but the name out. */
function typesOfFts5Columns(tokens: readonly Token[], open: number): Addition[] {
  return splitItems(tokens, open + 1, closerOf(tokens, open)).flatMap(({ tokens: [, ...rest] }) =>
    rest[0] && rest[0].kind === 'word' && rest[0].key !== 'UNINDEXED'
      ? [{ ...spanOf(rest), becomes: ' ' as const }]
      : [],
  );
}

function typesIn(tokens: readonly Token[]): Addition[] {
  const [verb] = tokens;
  if (!tokens.slice(1, 3).some(({ key }) => key === 'TABLE')) return [];
  if (verb?.key === 'ALTER') return kotlinTypesIn(tokens);
  const open = tokens.findIndex(({ key }) => key === '(' || key === 'AS');
  if (verb?.key !== 'CREATE' || tokens[open]?.key !== '(') return [];
  return tokens[open - 1]?.key === 'FTS5' && tokens[open - 2]?.key === 'USING'
    ? typesOfFts5Columns(tokens, open)
    : kotlinTypesIn(tokens.slice(open + 1, closerOf(tokens, open)));
}

/** The additions inside one statement: Kotlin types, `IN :ids`, `VALUES ?` and the space in `: name`. */
export function additionsIn(tokens: readonly Token[]): Addition[] {
  const lists = tokens.flatMap(({ kind, start, end }, index): Addition[] =>
    kind === 'parameter' && /^(?:IN|VALUES)$/.test(tokens[index - 1]?.key ?? '')
      ? [{ start, end, becomes: 'list' }]
      : [],
  );
  const gaps = tokens.flatMap(({ text, end }, index): Addition[] => {
    const next = tokens[index + 1];
    return text === ':' && next?.kind === 'word' ? [{ start: end, end: next.start, becomes: '' }] : [];
  });
  return [...typesIn(tokens), ...lists, ...gaps];
}
