import { RESERVED, words } from '../../sql/keywords';
import type { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import type { Span } from '../../text/span';

const AFTER_RESULTS = words('FROM WHERE GROUP HAVING ORDER LIMIT UNION EXCEPT INTERSECT INTO RETURNING');
/** An operand follows these, so a name after one is no alias. */
const OPERATOR_WORDS = words('LIKE GLOB MATCH REGEXP OVER DIV MOD XOR RLIKE BINARY INTERVAL');
const PUNCTUATION = words('( ) , ;');
const OPERATORS = words('= == != <> < <= > >= + - * / % || & | << >> -> ->> ~');
const FORMAT_FIELD = /%(?:\(\w+\))?[sd]\b/g;

export function endsOperand(token: Token | undefined): boolean {
  if (!token || token.kind === 'symbol') return token?.key === ')' || token?.key === ']';
  return token.key === 'NULL' || !(RESERVED.has(token.key) || OPERATOR_WORDS.has(token.key));
}

function isNamed(result: readonly Token[]): boolean {
  const [before, last] = [result.at(-2), result.at(-1)];
  const isColumn = result.every(({ key, kind }, at) => (at % 2 === 1 ? key === '.' : kind !== 'symbol' || key === '*'));
  const mayBeAlias = !!last && ['word', 'quoted', 'string'].includes(last.kind) && !hasHole(last);
  const isKeyword = last?.key === 'END' || RESERVED.has(last?.key ?? '');
  return isColumn || before?.key === 'AS' || (mayBeAlias && !isKeyword && endsOperand(before));
}

/** `SELECT a+b` gives a column that is called `a+b`, and code may read it by that name. A comment after it counts too. */
function unnamedResults({ tokens, text, dialect }: Statement): Span[] {
  if (dialect === 'postgresql' || dialect === 'sqlserver') return [];
  const spans: Span[] = [];
  // For each open bracket, where its current result starts.
  const starts: (number | undefined)[] = [undefined];
  const endResult = (index: number, next?: number): void => {
    const result = tokens.slice(starts.at(-1) ?? index, index);
    const [first] = result;
    const end = tokens[index]?.start ?? text.length;
    if (first && !isNamed(result)) spans.push({ start: first.start, end });
    starts[starts.length - 1] = next;
  };
  for (const [index, { key }] of tokens.entries()) {
    const current = starts.at(-1);
    const startsWindows = key === 'WINDOW' && tokens[index + 2]?.key === 'AS';
    if (key === '(') starts.push(undefined);
    else if (key === ')') {
      endResult(index);
      if (starts.length > 1) starts.pop();
    } else if (key === 'SELECT' || key === 'RETURNING') endResult(index, index + 1);
    else if (current === undefined) continue;
    else if (key === ',') endResult(index, index + 1);
    else if (current === index && (key === 'DISTINCT' || key === 'ALL')) endResult(index, index + 1);
    else if (startsWindows || (AFTER_RESULTS.has(key) && tokens[index - 1]?.key !== 'DISTINCT')) endResult(index);
  }
  endResult(tokens.length);
  return spans;
}

/** Whether two tokens that touch may be one thing to the database or a driver: `_utf8'a'`, `@>`, `:'name'`, `U&'a'`. */
function mustTouch(left: Token, right: Token, { dialect }: Statement): boolean {
  if (left.kind === 'parameter' && right.key === '(') return true;
  if ([left, right].some(({ key, kind }) => PUNCTUATION.has(key) || kind === 'comment')) return false;
  const operators = [left, right].filter(({ key }) => OPERATORS.has(key));
  if (dialect === 'sqlite') return operators.length === 0;
  const isOneOperator = [left, right].every(({ kind, text }) => kind === 'symbol' || text === '?');
  const isComparedWithMark = left.key === '=' && right.text === '?';
  return operators.length === 0 || (isOneOperator && !isComparedWithMark) || operators[0]?.key === '&';
}

/** For each token, whether the white space before it has a meaning, or may have, and so stays as it is written. */
export function keptGaps(tokens: readonly Token[], statement: Statement): boolean[] {
  const fields = [...statement.text.matchAll(FORMAT_FIELD)].map(({ index, 0: field }) => ({
    start: index,
    end: index + field.length,
  }));
  const verbatim = [...unnamedResults(statement), ...fields];
  // `@>` is two tokens, and the hole in `a >{or_equal} b` may be the rest of the operator.
  const isPartOfOperator = (index: number): boolean => {
    const [before, token, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
    if (token?.kind !== 'symbol' || '(),;.[]'.includes(token.key)) return false;
    const isJoined = (left?: Token, right?: Token): boolean =>
      !!left && left.end === right?.start && (hasHole(left) || hasHole(right) || mustTouch(left, right, statement));
    return isJoined(before, token) || isJoined(token, after);
  };
  return tokens.map((right, index) => {
    const left = tokens[index - 1];
    if (!left) return true;
    return (
      verbatim.some(({ start, end }) => start < right.start && right.start < end) ||
      (left.end === right.start && mustTouch(left, right, statement)) ||
      isPartOfOperator(index - 1) ||
      isPartOfOperator(index) ||
      // PostgreSQL joins two strings only across a line break.
      (left.kind === 'string' && right.kind === 'string') ||
      // Alone on a line, it ends the statement in sqlcmd and in the sqlite3 shell.
      left.key === 'GO' ||
      right.key === 'GO'
    );
  });
}
