import { piecesIn } from '../../snippet/mapping';
import { columnReferenceOf, COMPARISON_OPERATORS, outermostIndexes } from '../../sql/expressions';
import { startsQuery } from '../../sql/insert';
import { closerOf, findOutsideBrackets, readList, removeItems, spanOf } from '../../sql/lists';
import { nameKey, sameName, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import { type Edit, insertAt, remove, replace } from '../../text/edits';
import { shifted, spanning } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import { isNull } from '../insert/cells';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import { storedColumnOf, type StoredColumn, valuesWrittenTo } from './columns';
import { deleteActionOf } from './foreign-keys';

const NULL_SAFE: Readonly<Record<string, string>> = { '=': 'IS', '==': 'IS', '<>': 'IS NOT', '!=': 'IS NOT' };
const CONDITIONS = new Set(['where', 'on', 'having']);
const QUERIES = new Set(['SELECT', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE']);
const AFTER_WHERE = new Set(['GROUP', 'HAVING', 'WINDOW', 'ORDER', 'LIMIT']);

/** The index of the CASE that is open at the token, or -1. */
function enclosingCase({ tokens }: Statement, index: number): number {
  return tokens.findLastIndex(
    ({ key }, at) => key === 'CASE' && at < index && outermostIndexes(tokens, at + 1).includes(index),
  );
}

/** The same sign assigns in `SET a = NULL`, and names a column in SQL Server's `SELECT a = NULL`. */
function isComparison(statement: Statement, index: number): boolean {
  const { clause = 'head', depth = 0 } = statement.outline.positions[index] ?? {};
  if (CONDITIONS.has(clause) || enclosingCase(statement, index) >= 0) return true;
  if (statement.dialect !== 'sqlite') return false;
  return depth > 0 || clause === 'select' || statement.verb === 'WHEN';
}

/** Java's `"… = " + name` also gives the word, in the branch where `name` is still null. */
function isWrittenNull({ snippet, offset }: StatementContext, token: Token | undefined): boolean {
  return token?.key === 'NULL' && piecesIn(snippet, shifted(token, offset)).every(({ literal }) => literal);
}

function replaceOperator(statement: Statement, operator: Token, words: string): Edit {
  const spaceAt = (offset: number): string => (/\s/.test(statement.text.charAt(offset)) ? '' : ' ');
  return replace(operator, spaceAt(operator.start - 1) + statement.keywords(words) + spaceAt(operator.end));
}

function inspectOperator(context: StatementContext, operator: Token, index: number): Finding | undefined {
  const { statement } = context;
  const { tokens, dialect } = statement;
  const [left, right] = [tokens[index - 1], tokens[index + 1]];
  const isRight = isWrittenNull(context, right);
  const isLeft = isWrittenNull(context, left) && !['IS', 'NOT'].includes(statement.key(index - 2));
  // `(:day IS NULL OR day = :day)` is meant to be run with a null.
  const isBound =
    !!right &&
    !!context.boundValues.get(right)?.some(({ type }) => type === 'null') &&
    !tokens.some(({ key }) => key === 'OR' || key === 'CASE');
  if (!left || !right || !(isRight || isLeft || isBound) || !isComparison(statement, index)) return undefined;
  const words = NULL_SAFE[operator.key];
  const canFix = words !== undefined && (isRight || dialect === 'sqlite');
  const span = isLeft ? spanning(left, operator) : spanning(operator, right);
  const cause = isBound ? `This ${code(right.text)} is given NULL, and a` : 'A';
  const advice =
    words === undefined ? '' : ` Use ${code(isBound && canFix ? `${words} ${right.text}` : `${words} NULL`)}.`;
  return {
    span,
    message: `${cause} comparison with NULL is never true, not even for a NULL, so ${code(statement.textOf(span))} matches no row.${advice}`,
    fixes: () =>
      canFix ? [{ title: `Use ${words}`, safe: false, edits: [replaceOperator(statement, operator, words)] }] : [],
  };
}

/** `CASE a WHEN NULL … WHEN 1 …` becomes `CASE WHEN a IS NULL … WHEN a = 1 …`. */
function searchedCaseFixes(statement: Statement, start: number): Fix[] {
  const { tokens } = statement;
  const indexes = outermostIndexes(tokens, start + 1);
  const whens = indexes.filter((at) => statement.key(at) === 'WHEN');
  const operand = tokens.slice(start + 1, whens[0]);
  const firstWhen = tokens[whens[0] ?? -1];
  if (!firstWhen || operand.some((token) => token.kind === 'parameter' || hasHole(token))) return [];
  const span = spanOf(operand);
  const subject = columnReferenceOf({ ...span, tokens: operand })
    ? statement.textOf(span)
    : `(${statement.textOf(span)})`;
  const edits = whens.flatMap((when) => {
    const value = tokens.slice(
      when + 1,
      indexes.find((at) => at > when && statement.key(at) === 'THEN'),
    );
    const { start: from, end: to } = spanOf(value);
    if (value.length > 1) return [insertAt(from, `${subject} = (`), insertAt(to, ')')];
    return insertAt(from, `${subject} ${value[0]?.key === 'NULL' ? statement.keywords('IS') : '='} `);
  });
  return [
    {
      title: 'Test each case with a condition',
      safe: false,
      edits: [remove({ start: span.start, end: firstWhen.start }), ...edits],
    },
  ];
}

function inspectWhen(context: StatementContext, when: Token, index: number): Finding | undefined {
  const { statement } = context;
  const value = statement.tokens[index + 1];
  const start =
    isWrittenNull(context, value) && statement.key(index + 2) === 'THEN' ? enclosingCase(statement, index) : -1;
  if (start < 0 || statement.key(start + 1) === 'WHEN') return undefined;
  return {
    span: spanning(when, value),
    message:
      'This branch is never taken: CASE compares with `=`, which is never true for NULL. Write `CASE WHEN … IS NULL`.',
    fixes: () => searchedCaseFixes(statement, start),
  };
}

function inspectList(context: StatementContext, index: number): Finding | undefined {
  const { statement } = context;
  const items = readList(statement.tokens, index + 1)?.items ?? [];
  const position = items.findIndex((item) => isNull(item) && isWrittenNull(context, item.tokens[0]));
  const item = items[position];
  const isNegated = statement.key(index - 1) === 'NOT';
  // `IN (NULL)` is how code writes an empty list.
  if (!item || (items.length === 1 && !isNegated)) return undefined;
  if (!isNegated)
    return {
      span: spanning(item),
      message: 'IN never matches a NULL, even when the list has one. Add `OR … IS NULL`.',
    };
  const edits = removeItems(statement.text, items, new Set([position]));
  return {
    span: spanning(item),
    message: 'NOT IN is never true when its list holds a NULL, so this matches no row.',
    fixes: () => (items.length > 1 ? [{ title: 'Remove the NULL', safe: false, edits }] : []),
  };
}

function isSetToNull(context: StatementContext, stored: StoredColumn): boolean {
  const { table, column } = stored;
  if (column.notNull || column.autoNumbered) return false;
  const isSetByKey = table.statement.tableBody?.constraints.some(
    (key) => deleteActionOf(key) === 'SET NULL' && key.columns.some((name) => sameName(unquote(name), column.name)),
  );
  return isSetByKey === true || valuesWrittenTo(context, stored).some(({ form }) => form === 'null');
}

function inspectSubquery(context: StatementContext, index: number): Finding | undefined {
  const { statement } = context;
  if (statement.key(index - 1) !== 'NOT' || statement.dialect !== 'sqlite') return undefined;
  const query = statement.tokens.slice(index + 2, closerOf(statement.tokens, index + 1));
  const [result, another] = statement.outline.positions[index + 2]?.block.results ?? [];
  const name = result && !another ? columnReferenceOf(result)?.name : undefined;
  const find = (test: (key: string) => boolean): number => findOutsideBrackets(query, 0, test);
  // A condition or a join that names the column may keep the NULLs out.
  const mayFilter = (token: Token): boolean =>
    hasHole(token) || token.key === 'NATURAL' || (token !== name && !!name && nameKey(token) === nameKey(name));
  if (!result || !name || query.some(mayFilter) || find((key) => ['UNION', 'INTERSECT', 'EXCEPT'].includes(key)) >= 0)
    return undefined;
  const stored = storedColumnOf(context, result);
  if (!stored || !isSetToNull(context, stored)) return undefined;
  const fixes = (): Fix[] => {
    const [where, after] = [find((key) => key === 'WHERE'), find((key) => AFTER_WHERE.has(key))];
    const { end } = spanOf(after < 0 ? query : query.slice(0, after));
    const bracketed = find((key) => key === 'OR') > where && where >= 0 ? query[where + 1] : undefined;
    const test = `${statement.keywords(where < 0 ? 'WHERE' : 'AND')} ${statement.textOf(result)} ${statement.keywords('IS NOT NULL')}`;
    const edits = bracketed
      ? [insertAt(bracketed.start, '('), insertAt(end, `) ${test}`)]
      : [insertAt(end, ` ${test}`)];
    return [{ title: 'Leave the NULLs out', safe: false, edits }];
  };
  return {
    span: spanning(result),
    message: `${code(stored.column.name)} of ${code(stored.table.name)} is set to NULL in some rows. As soon as the subquery gives one, NOT IN matches no row at all.`,
    related: { table: stored.table, column: stored.column.name },
    fixes,
  };
}

export const nullComparison: Rule = {
  code: 'null-comparison',
  severity: 'warning',
  anyDialect: true,
  docs: {
    summary: 'A comparison with NULL is never true.',
    details:
      'It covers `= NULL` and the other operators, a placeholder that is given a literal null, `CASE x WHEN NULL`, and a ' +
      'NULL in the list of an `IN`. `NOT IN` over a subquery is reported when some statement or foreign key of the ' +
      'project sets that column to NULL.',
    fixes: [
      'Use `IS` or `IS NOT`',
      'Test each case with a condition',
      'Leave the NULLs out of the list or the subquery',
    ],
    given: RACING,
    wrong: { 'report.sql': 'SELECT name FROM driver WHERE country = NULL;' },
    right: { 'report.sql': 'SELECT name FROM driver WHERE country IS NULL;' },
  },
  inspect(context) {
    const { statement, verdict } = context;
    const { tokens, ddl, verb } = statement;
    // The body of a view or trigger is checked as a statement of its own.
    const isTableOrIndex = ddl?.object === 'index' || (ddl?.object === 'table' && !ddl.virtual);
    const applies = QUERIES.has(verb) || (statement.dialect === 'sqlite' && (verb === 'WHEN' || isTableOrIndex));
    if (!applies || hasSyntaxError(verdict)) return undefined;
    const findings: Finding[] = [];
    tokens.forEach((token, index) => {
      let finding: Finding | undefined;
      if (COMPARISON_OPERATORS.has(token.key)) finding = inspectOperator(context, token, index);
      else if (token.key === 'WHEN') finding = inspectWhen(context, token, index);
      else if (token.key === 'IN')
        finding = startsQuery(tokens[index + 2]) ? inspectSubquery(context, index) : inspectList(context, index);
      if (finding) findings.push(finding);
    });
    return findings;
  },
};
