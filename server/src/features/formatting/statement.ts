import type { Dialect } from '../../sql/dialect';
import { QUERY_VERBS, RESERVED } from '../../sql/keywords';
import { deepestNesting } from '../../sql/lists';
import { Statement } from '../../sql/statement';
import { hasHole, type Token, tokenizeWithComments } from '../../sql/tokens';
import { LIMITS } from '../../text/limits';
import { withCommas } from '../../text/numbers';
import { endsOperand, keptGaps } from './kept-gaps';
import { isLineComment, LINE_WIDTH, proposedGaps } from './proposed-gaps';

export interface Style {
  /** One level of indentation. */
  readonly indent: string;
  /** What each line starts with. */
  readonly margin: string;
  readonly lineEnd: string;
}

/** The new text, which differs only in white space, or why there is none. */
export type Formatted = { readonly text: string } | { readonly problem: string };

const MOST_TOKENS = 5000;
const MOST_ROUNDS = 4;
const UNREADABLE = { problem: 'the formatter cannot parse it' };

export function haveSameTokens(before: string, after: string, dialect: Dialect): boolean {
  const [old, now] = [tokenizeWithComments(before, dialect), tokenizeWithComments(after, dialect)];
  return old.length === now.length && old.every(({ text }, index) => text === now[index]?.text);
}

/** Not routines, pragmas or a virtual table, whose module gets its arguments as they are written. */
function hasLayout({ verb, ddl, tokens }: Statement): boolean {
  if (QUERY_VERBS.has(verb) || (verb === '(' && tokens[1]?.key === 'SELECT')) return true;
  const isVirtual = tokens[1]?.key === 'VIRTUAL';
  return !!ddl && ddl.object !== 'trigger' && !isVirtual;
}

/** The formatter's gap, put right where it can't know better from its stand-ins. */
function adjusted(
  gap: string,
  written: string,
  [before, left, right]: (Token | undefined)[],
  dialect: Dialect,
): string {
  if (!left || !right || gap.includes('\n') || left.kind === 'comment' || right.kind === 'comment') return gap;
  // To MySQL, `count (*)` is no call.
  const mayBeCall = left.kind === 'word' && (dialect !== 'sqlite' || !RESERVED.has(left.key));
  if ((right.key === '(' && mayBeCall) || right.key === '[') return written === '' ? '' : ' ';
  const isSign = ['-', '+', '~'].includes(left.key) && !endsOperand(before);
  // With a negative number pasted in, `-{n}` would start a comment.
  const mayHaveSign = hasHole(right) || right.text.startsWith('%') || (right.kind === 'symbol' && right.key !== '(');
  return isSign && !mayHaveSign ? '' : gap;
}

function layOut(statement: Statement, { indent, margin, lineEnd }: Style): Formatted {
  const { text, dialect } = statement;
  const tokens = tokenizeWithComments(text, dialect);
  const isForeign = ({ kind, key }: Token): boolean => kind === 'illegal' || ['\\', '{', '}', ';'].includes(key);
  const proposed = tokens.some(isForeign) ? undefined : proposedGaps(tokens, statement);
  if (!proposed) return UNREADABLE;
  const kept = keptGaps(tokens, statement);
  const write = (isOneLine: boolean): string => {
    let depth = '';
    const parts = tokens.map((right, index) => {
      const left = tokens[index - 1];
      if (!left) return right.text;
      const written = text.slice(left.end, right.start);
      let gap = proposed[index] ?? '';
      depth = /\n(\t*)[ ]*$/.exec(gap)?.[1] ?? depth;
      if (kept[index]) return written + right.text;
      if (isOneLine && gap.includes('\n')) gap = left.key === '(' || [')', ','].includes(right.key) ? '' : ' ';
      // A hole on a line of its own is mostly a clause, and may end in a comment.
      const isBesideHole = hasHole(left) || (hasHole(right) && endsOperand(left));
      const keepsBreak = /[\r\n]/.test(written) && (isBesideHole || isLineComment(left));
      if (keepsBreak || gap.includes('\n')) return lineEnd + margin + indent.repeat(depth.length) + right.text;
      return adjusted(gap, written, [tokens[index - 2], left, right], dialect) + right.text;
    });
    return parts.join('');
  };
  const line = /[\r\n]/.test(text) ? undefined : write(true);
  return { text: line !== undefined && line.length <= LINE_WIDTH ? line : write(false) };
}

/** The head stays as it is, and each step is formatted as a statement of its own. */
function layOutTrigger(statement: Statement, style: Style): Formatted {
  const { tokens, text, dialect } = statement;
  const first = tokens.findIndex(
    ({ key }, at) => tokens[at - 1]?.key === 'BEGIN' && (QUERY_VERBS.has(key) || key === 'WITH'),
  );
  const [begin, end] = [tokens[first - 1], tokens.at(-1)];
  if (!begin || end?.key !== 'END' || tokens.at(-2)?.key !== ';') return UNREADABLE;
  const inner = { ...style, margin: style.margin + style.indent };
  const lead = (written: string, { lineEnd, margin }: Style): string =>
    written.trim() === '' ? lineEnd + margin : written.replace(/(?<=[\r\n])[ \t]*$/, margin);
  let [result, position, start] = [text.slice(0, begin.end), begin.end, first];
  for (const [index, semicolon] of tokens.entries()) {
    if (index < first || semicolon.key !== ';') continue;
    const [from = 0, to = 0] = [tokens[start]?.start, tokens[index - 1]?.end];
    const step = from < to ? formatStatement(text.slice(from, to), dialect, inner) : UNREADABLE;
    if ('problem' in step) return step;
    result += `${lead(text.slice(position, from), inner)}${step.text}${text.slice(to, semicolon.start).replace(/^\s+$/, '')};`;
    [position, start] = [semicolon.end, index + 1];
  }
  return { text: result + lead(text.slice(position, end.start), style) + end.text };
}

/** Formats one statement, which has no semicolon and starts at the margin. */
export function formatStatement(original: string, dialect: Dialect, style: Style): Formatted {
  const tooLong = { problem: `it has more than ${withCommas(MOST_TOKENS)} tokens` };
  if (original.length > LIMITS.statementSize) return { problem: 'it is too long' };
  let text = original;
  // Where a comment goes depends on where it stood, so the layout is repeated until it holds.
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const statement = new Statement(text, dialect);
    const { ddl, tokens } = statement;
    const isTrigger = dialect === 'sqlite' && ddl?.verb === 'CREATE' && ddl.object === 'trigger';
    if (!isTrigger && !hasLayout(statement)) return { text };
    if (tokens.length > MOST_TOKENS) return tooLong;
    if (deepestNesting(tokens) > LIMITS.nesting) return UNREADABLE;
    const formatted = (isTrigger ? layOutTrigger : layOut)(statement, style);
    if ('problem' in formatted || formatted.text === text) return formatted;
    if (!haveSameTokens(original, formatted.text, dialect)) return { problem: 'formatting would change its tokens' };
    text = formatted.text;
  }
  return { problem: 'its layout does not settle' };
}
