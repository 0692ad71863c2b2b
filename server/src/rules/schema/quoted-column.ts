import { NameResolver } from '../../schema/model/name-resolver';
import { quoteName, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { HOLE } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Finding, Rule } from '../shared/rule';
import { code } from '../shared/wording';

const BEFORE_CONDITION = new Set(['WHERE', 'AND', 'OR', 'ON', 'HAVING', 'NOT']);
const AFTER_TERM = new Set(['AND', 'OR', ')', ',', 'ORDER', 'GROUP', 'LIMIT', 'HAVING', 'ASC', 'DESC', 'COLLATE']);
const COMPARISONS = new Set(['=', '==', '<>', '!=', '<', '>', '<=', '>=', 'LIKE', 'GLOB', 'IS', 'BETWEEN', 'IN']);

function isComparedWithValue(statement: Statement, index: number): boolean {
  const { tokens } = statement;
  let at = index + (statement.key(index + 1) === 'NOT' ? 2 : 1);
  if (!COMPARISONS.has(statement.key(at))) return false;
  do at++;
  while (['NOT', '(', '-'].includes(statement.key(at)));
  const other = tokens[at];
  if (!other || other.text === tokens[index]?.text || statement.key(at + 1) === '||') return false;
  return ['string', 'number', 'parameter'].includes(other.kind) || other.key === 'NULL';
}

/** What the text at the index does, when that only makes sense for a column. */
function misuseAt(statement: Statement, index: number): string | undefined {
  let before = index - 1;
  if (COMPARISONS.has(statement.key(before))) return undefined;
  while (statement.key(before) === '(') before--;
  const previous = statement.key(before);
  const ends = index + 1 === statement.tokens.length || AFTER_TERM.has(statement.key(index + 1));
  if (BEFORE_CONDITION.has(previous)) {
    const isBound =
      previous === 'AND' &&
      statement.tokens.findLast(({ key }, at) => at < before && (key === 'BETWEEN' || BEFORE_CONDITION.has(key)))
        ?.key === 'BETWEEN';
    const isOperand =
      isBound || (previous === 'NOT' && statement.key(before - 1) === 'IS') || statement.key(index + 1) === ',';
    return !isOperand && (ends || isComparedWithValue(statement, index))
      ? 'the condition is the same for every row'
      : undefined;
  }
  if (!ends || before < index - 1 || (previous !== 'BY' && previous !== ',')) return undefined;
  if (previous === ',' && !statement.tokens.some(({ key }) => key === 'BY')) return undefined;
  const position = statement.outline.positions[index];
  if (position?.depth !== 0) return undefined;
  return position.clause === 'order'
    ? 'the rows are not sorted by it'
    : position.clause === 'group'
      ? 'the rows are not grouped by it'
      : undefined;
}

export const quotedColumn: Rule = {
  code: 'quoted-column',
  severity: 'warning',
  docs: {
    summary: "A column's name stands in single quotes, which makes it text.",
    details:
      'It is reported as a whole condition, on the left of a comparison with a literal or parameter, and as a sort key, where a table in scope has such a column.',
    fixes: ['Remove the quotes'],
    given: RACING,
    wrong: { 'report.sql': "SELECT seconds FROM lap WHERE 'driver' = 1;" },
    right: { 'report.sql': 'SELECT seconds FROM lap WHERE driver = 1;' },
  },
  inspect({ engine, statement, chosenSchema }) {
    if (statement.ddl || !statement.text.includes("'")) return undefined;
    const findings: Finding[] = [];
    const [firstRow] = statement.insert?.values?.rows ?? [];
    for (let index = firstRow ? (statement.insert?.values?.next ?? 0) : 0; index < statement.tokens.length; index++) {
      const token = statement.tokens[index];
      const effect = token?.kind === 'string' && !token.text.includes(HOLE) ? misuseAt(statement, index) : undefined;
      if (!token || !effect || new NameResolver(engine, statement, chosenSchema).resolve(token).length === 0) continue;
      const name = quoteName(unquote(token));
      findings.push({
        span: spanning(token),
        message: `In single quotes, ${code(token.text)} is text and not the column, so ${effect}. Write ${code(name)}.`,
        fixes: () => [{ title: `Use the column ${name}`, safe: false, edits: [replace(token, name)] }],
      });
    }
    return findings;
  },
};
