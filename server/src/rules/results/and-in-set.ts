import { COMPARISON_OPERATORS, outermostIndexes } from '../../sql/expressions';
import { readUpsertAssignments } from '../../sql/insert';
import { findOutsideBrackets } from '../../sql/lists';
import { isName, unquote } from '../../sql/names';
import { hasHole, type Token } from '../../sql/tokens';
import type { Assignment } from '../../sql/update';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import { targetOf } from '../insert/cells';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code, listOf } from '../shared/wording';

const TESTS = new Set([...COMPARISON_OPERATORS, ...'IS IN NOT LIKE GLOB BETWEEN EXISTS ISNULL NOTNULL OR'.split(' ')]);

/** A truth value may be meant, as in `SET open = paid AND state = 1` and `SET ok = n > 0 AND state = 1`. */
function mayBeCondition(context: StatementContext, first: readonly Token[]): boolean {
  const last = first.at(-1);
  const isText = last?.kind === 'quoted' && targetOf(context)?.column(unquote(last)) === undefined;
  const isValue = !last || isText || hasHole(last) || /^(?:TRUE|FALSE|CURRENT_\w+)$/.test(last.key);
  const isColumn =
    isName(last) &&
    !isValue &&
    (first.length === 1 || (first[1]?.key === '.' && first.length === 3 && first[0]?.key !== 'EXCLUDED'));
  const isBracketedTest =
    first[0]?.key === '(' && first[1]?.key !== 'SELECT' && first.some(({ key }) => TESTS.has(key));
  return isColumn || isBracketedTest || outermostIndexes(first).some((at) => TESTS.has(first[at]?.key ?? ''));
}

function inspectAssignment(context: StatementContext, { column, value }: Assignment, isLast: boolean): Finding[] {
  const { statement } = context;
  const { tokens } = value;
  if (!column || !tokens.some(({ key }) => key === 'AND')) return [];
  const ands = outermostIndexes(tokens).filter((at) => tokens[at]?.key === 'AND');
  const names = ands.flatMap((at) => (tokens[at + 2]?.key === '=' ? (tokens[at + 1] ?? []) : [])).filter(isName);
  const [first] = ands;
  const keyword = tokens[first ?? -1];
  if (!keyword || names.length < ands.length || mayBeCondition(context, tokens.slice(0, first))) return [];
  // In `SET a = 1 ${where} AND b = 2`, the AND is part of what the hole starts.
  if (
    tokens
      .slice(1, first)
      .some((token, at) => token.kind !== 'string' && hasHole(token) && tokens[at]?.kind !== 'symbol')
  )
    return [];
  const fixes = (): Fix[] => {
    const edits = ands.map((at) => {
      const gap = { start: tokens[at - 1]?.end ?? 0, end: tokens[at]?.end ?? 0 };
      return replace(/^\s*and$/i.test(statement.textOf(gap)) ? gap : (tokens[at] ?? gap), ',');
    });
    const commas = { title: 'Separate the assignments with commas', safe: false, edits };
    if (
      !statement.update ||
      !isLast ||
      findOutsideBrackets(statement.tokens, 0, (key) => key === 'WHERE' || key === 'FROM') >= 0
    )
      return [commas];
    const where = { title: 'Make it the WHERE', safe: false, edits: [replace(keyword, statement.keywords('WHERE'))] };
    // Without a WHERE, the commas would change more columns of every row.
    return [where, commas];
  };
  return [
    {
      span: spanning(keyword),
      message: `AND doesn't separate assignments. ${code(unquote(column))} gets the truth of all that follows its \`=\`, and ${listOf(names.map((name) => code(unquote(name))))} ${names.length === 1 ? 'is' : 'are'} not set. Use a comma.`,
      fixes,
    },
  ];
}

export const andInSet: Rule = {
  code: 'and-in-set',
  severity: 'warning',
  anyDialect: true,
  docs: {
    summary: 'The assignments of a SET are joined with AND instead of a comma.',
    details:
      '`SET a = 1 AND b = 2` stores 0 or 1 in `a`, and leaves `b` as it is. The rule is silent when what stands before ' +
      'the AND is itself a test or a column, since a truth value may then be meant.',
    fixes: ['Use a comma', 'Make it the WHERE, when the UPDATE has none'],
    given: RACING,
    wrong: { 'move.sql': "UPDATE driver SET name = 'Ada' AND country = 'SE' WHERE id = 1;" },
    right: { 'move.sql': "UPDATE driver SET name = 'Ada', country = 'SE' WHERE id = 1;" },
  },
  inspects: 'writes',
  inspect(context) {
    const { statement, verdict } = context;
    const upsert = statement.insert?.upsert;
    const assignments =
      statement.update?.assignments ??
      (upsert && readUpsertAssignments(statement.tokens, statement.indexAt(upsert.start)));
    if (hasSyntaxError(verdict)) return undefined;
    return assignments?.flatMap((assignment) =>
      inspectAssignment(context, assignment, assignment === assignments.at(-1)),
    );
  },
};
