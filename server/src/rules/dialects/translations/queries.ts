import { readTableName, says, skip } from '../../../dialects/ddl/words';
import { closerOf, findOutsideBrackets } from '../../../sql/lists';
import type { Statement } from '../../../sql/statement';
import { hasHole } from '../../../sql/tokens';
import { type Edit, insertAt, remove, replace } from '../../../text/edits';
import {
  between,
  enclosingBracket,
  MYSQL,
  POSTGRESQL,
  type Recogniser,
  removeTokens,
  SQL_SERVER,
  withArguments,
} from './translation';

const COMPOUNDS = ['UNION', 'INTERSECT', 'EXCEPT'];
const HINTS = ['NOLOCK', 'READUNCOMMITTED', 'READPAST', 'ROWLOCK', 'UPDLOCK', 'HOLDLOCK', 'TABLOCK', 'TABLOCKX'];

function isTop(statement: Statement, at: number): boolean {
  const following = statement.tokens[at + 1];
  const hasCount =
    !!following &&
    (following.key === '(' || following.kind === 'number' || following.kind === 'parameter' || hasHole(following));
  return statement.key(at) === 'TOP' && hasCount && ['SELECT', 'DISTINCT', 'ALL'].includes(statement.key(at - 1));
}

function limitEdits(statement: Statement, at: number, last: number): Edit[] | undefined {
  const { tokens } = statement;
  const open = enclosingBracket(statement, at);
  const end = open < 0 ? tokens.length : closerOf(tokens, open);
  const amount = statement.key(at + 1) === '(' ? tokens.slice(at + 2, last) : tokens.slice(at + 1, last + 1);
  const [count] = amount;
  // A LIMIT would apply to the whole compound, and a moved `?` would take another's value.
  const isCompound = findOutsideBrackets(tokens, open + 1, (key) => COMPOUNDS.includes(key) || key === 'LIMIT') >= 0;
  const jumpsParameters = count?.text === '?' && tokens.slice(last + 1, end).some(({ kind }) => kind === 'parameter');
  const isQualified = statement.key(last + 1) === 'PERCENT' || says(tokens, last + 1, 'WITH TIES');
  if (!count || amount.length > 1 || hasHole(count) || isCompound || jumpsParameters || isQualified) return undefined;
  const touchesNext = between(statement, last).end === between(statement, last + 1).start;
  return [
    touchesNext ? remove(between(statement, at, last)) : removeTokens(statement, at, last),
    insertAt(between(statement, end - 1).end, ` ${statement.keywords('LIMIT')} ${count.text}`),
  ];
}

/** SQLite reads `TOP (3)` as a call, so it may give up only after it, or only miss the function. */
const top: Recogniser = (statement, index) => {
  const at = statement.tokens.findLastIndex((_, each) => each <= index && isTop(statement, each));
  if (at < 0) return undefined;
  const last = statement.key(at + 1) === '(' ? withArguments(statement, at) : at + 1;
  // After `TOP (3) a` a fault may be anything, and SQLite will miss the function once that is put right.
  if (index > last + 2) return undefined;
  const advice = 'SQLite writes `LIMIT` at the end of the query.';
  return { span: between(statement, at, last), systems: [SQL_SERVER], advice, edits: limitEdits(statement, at, last) };
};

const selectInto: Recogniser = (statement, index) => {
  const { tokens } = statement;
  if (statement.key(index) !== 'INTO' || statement.verb !== 'SELECT') return undefined;
  const first = skip(tokens, index + 1, 'TEMP', 'TEMPORARY', 'TABLE');
  const table = readTableName(tokens, first);
  const construct = '`SELECT … INTO`';
  if (!table || statement.key(table.next) !== 'FROM') {
    const advice =
      'SQLite has no variables, `#` tables or output files. Fetch the row in your code, or use `CREATE TEMP TABLE … AS SELECT`.';
    return { span: between(statement, index), systems: [MYSQL, POSTGRESQL, SQL_SERVER], construct, advice };
  }
  const create = statement.keywords(
    statement.key(index + 1).startsWith('TEMP') && first > index + 1 ? 'CREATE TEMP TABLE' : 'CREATE TABLE',
  );
  const name = statement.textOf(between(statement, first, table.next - 1));
  return {
    span: between(statement, index, table.next - 1),
    systems: [SQL_SERVER, POSTGRESQL],
    construct,
    advice: 'SQLite writes `CREATE TABLE … AS SELECT`.',
    edits: [
      insertAt(0, `${create} ${name} ${statement.keywords('AS')} `),
      removeTokens(statement, index, table.next - 1),
    ],
  };
};

const tableHint: Recogniser = (statement, index) => {
  const at = [index, index - 1].find(
    (each) => says(statement.tokens, each, 'WITH (') && HINTS.includes(statement.key(each + 2)),
  );
  if (at === undefined) return undefined;
  const last = withArguments(statement, at);
  const advice = 'SQLite locks the whole database, and takes no hints about it.';
  return {
    span: between(statement, at, last),
    systems: [SQL_SERVER],
    advice,
    edits: [removeTokens(statement, at, last)],
  };
};

/** `[OFFSET m ROWS] FETCH FIRST n ROWS ONLY`, at the end of its query. */
const fetchFirst: Recogniser = (statement, index) => {
  const { tokens } = statement;
  const at = findOutsideBrackets(
    tokens,
    index - 1,
    (key, each) => key === 'FETCH' && ['FIRST', 'NEXT'].includes(statement.key(each + 1)) && each <= index + 3,
  );
  if (at < 0) return undefined;
  const first = statement.key(at - 3) === 'OFFSET' ? at - 3 : at;
  const [offset, count] = [first < at ? tokens[at - 2] : undefined, tokens[at + 2]];
  const span = between(statement, first, Math.min(at + 4, tokens.length - 1));
  // With the offset first, placeholders keep their order.
  const limit = `${statement.keywords('LIMIT')} ${offset ? `${offset.text}, ` : ''}${count?.text}`;
  const edits = statement.key(at + 4) === 'ONLY' && !hasHole({ text: limit }) ? [replace(span, limit)] : undefined;
  return { span, systems: [SQL_SERVER, POSTGRESQL], advice: 'SQLite writes `LIMIT offset, count`.', edits };
};

export const QUERY_TRANSLATIONS: readonly Recogniser[] = [selectInto, tableHint, fetchFirst, top];
