import { skip } from '../../../dialects/ddl/words';
import { BEFORE_EXPRESSION, RESERVED } from '../../../sql/keywords';
import { closerOf } from '../../../sql/lists';
import type { Statement } from '../../../sql/statement';
import type { Token } from '../../../sql/tokens';
import { type Edit, insertAt, remove, replace } from '../../../text/edits';
import {
  between,
  enclosingBracket,
  MYSQL,
  POSTGRESQL,
  type Recogniser,
  SQL_SERVER,
  withArguments,
} from './translation';

/** SQLite's CAST makes a number of anything whose type it doesn't know, so these types need a function. */
const CAST_FUNCTIONS: Readonly<Record<string, string>> = {
  DATE: 'date',
  TIME: 'time',
  TIMESTAMP: 'datetime',
  TIMESTAMPTZ: 'datetime',
  JSON: 'json',
  JSONB: 'json',
};
/** A NUMERIC in SQLite stays a whole number, and would divide as one. */
const CAST_TYPES: Readonly<Record<string, string>> = { UUID: 'TEXT', BYTEA: 'BLOB', NUMERIC: 'REAL', DECIMAL: 'REAL' };
const SAME_TYPE = /^(?:(?:SMALL|BIG)?INT(?:EGER|[248])?|TEXT|VARCHAR|CHARACTER|REAL|FLOAT[48]?|DOUBLE)$/;
const DATE_PARTS: Readonly<Record<string, string>> = {
  YEAR: 'Y',
  MONTH: 'm',
  DAY: 'd',
  HOUR: 'H',
  MINUTE: 'M',
  DOW: 'w',
  DOY: 'j',
  EPOCH: 's',
};

/** The index of the last token of the type that starts at the index. */
export function endOfType(statement: Statement, index: number): number {
  const { tokens } = statement;
  const sized = withArguments(statement, skip(tokens, index + 1, 'VARYING', 'PRECISION') - 1);
  return skip(tokens, sized + 1, 'WITH TIME ZONE', 'WITHOUT TIME ZONE') - 1;
}

/** The index of the first token of the operand that ends at the index. Undefined for CASE and for a call with a suffix. */
function startOfOperand(statement: Statement, last: number): number | undefined {
  let first = last;
  if (statement.key(last) === ')') {
    first = enclosingBracket(statement, last);
    const before = statement.tokens[first - 1];
    if (first < 0 || before?.key === 'OVER' || before?.key === 'FILTER') return undefined;
    if (before?.kind === 'word' && !RESERVED.has(before.key) && !BEFORE_EXPRESSION.has(before.key)) first--;
  }
  while (statement.key(first - 1) === '.') first -= 2;
  return statement.key(last) === 'END' || first < 0 ? undefined : first;
}

function castEdits(statement: Statement, index: number, last: number): Edit[] | undefined {
  const first = startOfOperand(statement, index - 1);
  const type = statement.key(index + 1);
  const isArray = statement.tokens[last + 1]?.text === '[]';
  // PostgreSQL cuts or rounds to the size, and SQLite ignores it.
  if (first === undefined || isArray || statement.key(last) === ')') return undefined;
  const { start } = between(statement, first);
  const span = between(statement, index, last);
  const [call, renamed] = [CAST_FUNCTIONS[type], CAST_TYPES[type]];
  if (call) return [insertAt(start, `${call}(`), replace(span, ')')];
  if (!renamed && !SAME_TYPE.test(type)) return undefined;
  const name = renamed ? statement.keywords(renamed) : statement.textOf(between(statement, index + 1, last));
  return [insertAt(start, statement.keywords('CAST(')), replace(span, ` ${statement.keywords('AS')} ${name})`)];
}

const cast: Recogniser = (statement, index) => {
  if (statement.key(index) !== '::' || statement.tokens[index + 1]?.kind !== 'word') return undefined;
  const last = endOfType(statement, index + 1);
  const rounding = /^(?:SMALL|BIG)?INT(?:EGER|[248])?$/.test(statement.key(index + 1))
    ? ' It cuts off a fraction where PostgreSQL rounds.'
    : '';
  return {
    span: between(statement, index, last),
    systems: [POSTGRESQL],
    advice: `SQLite writes \`CAST(value AS type)\`, and has \`date()\`, \`datetime()\` and \`json()\` for the types that it lacks.${rounding}`,
    edits: castEdits(statement, index, last),
  };
};

export function isNationalPrefix({ key, end }: Token, index: number, tokens: readonly Token[]): boolean {
  return key === 'N' && tokens[index + 1]?.kind === 'string' && tokens[index + 1]?.start === end;
}

/** SQLite reads the N as a column, and in a select list the string as its alias. A dump has thousands, so all go at once. */
export const nationalString: Recogniser = (statement, index) => {
  const { tokens } = statement;
  const at = statement.key(index) === 'N' ? index : index - 1;
  const prefix = tokens[at];
  if (!prefix || !isNationalPrefix(prefix, at, tokens)) return undefined;
  return {
    span: between(statement, at, at + 1),
    systems: [SQL_SERVER],
    construct: "`N'…'`",
    advice: 'All text is Unicode in SQLite, so a string needs no prefix.',
    edits: tokens.filter(isNationalPrefix).map(remove),
  };
};

const ilike: Recogniser = (statement, index) => {
  const token = [index, index - 1].map((at) => statement.tokens[at]).find((each) => each?.key === 'ILIKE');
  const advice = "SQLite's `LIKE` ignores the case of ASCII letters already.";
  return token && { span: token, systems: [POSTGRESQL], advice, edits: [replace(token, statement.keywords('LIKE'))] };
};

const extract: Recogniser = (statement, index) => {
  if (statement.key(index) !== 'FROM' || statement.key(index - 3) !== 'EXTRACT') return undefined;
  const part = DATE_PARTS[statement.key(index - 1)];
  const close = closerOf(statement.tokens, index - 2);
  const edits = [
    replace(between(statement, index - 3, index), `${statement.keywords('CAST')}(strftime('%${part}',`),
    insertAt(between(statement, close).end, statement.keywords(' AS INTEGER)')),
  ];
  const advice = 'SQLite takes dates apart with `strftime()`.';
  return {
    span: between(statement, index - 3, index),
    systems: [POSTGRESQL, MYSQL],
    construct: '`EXTRACT`',
    advice,
    edits: part ? edits : undefined,
  };
};

const separator: Recogniser = (statement, index) => {
  const open = enclosingBracket(statement, index);
  if (statement.key(index) !== 'SEPARATOR' || statement.key(open - 1) !== 'GROUP_CONCAT') return undefined;
  const isPlain = !statement.tokens
    .slice(open, index)
    .some(({ key }) => key === 'DISTINCT' || key === 'ORDER' || key === ',');
  const edits = [replace({ start: between(statement, index - 1).end, end: between(statement, index).end }, ',')];
  const advice = 'SQLite takes the separator as a second argument.';
  return { span: between(statement, index), systems: [MYSQL], advice, edits: isPlain ? edits : undefined };
};

export const EXPRESSION_TRANSLATIONS: readonly Recogniser[] = [cast, nationalString, ilike, extract, separator];
