import { quoteString, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { replace } from '../../text/edits';
import { nearestColumns, renameFixes } from '../compile/unknown-column';
import { RACING } from '../shared/examples';
import type { Fix, Rule } from '../shared/rule';
import { code, didYouMean } from '../shared/wording';

const COMPARISONS = new Set('= == <> != < > <= >= IS LIKE GLOB BETWEEN IN'.split(' '));
const BEFORE_CONDITION = new Set('WHERE AND OR NOT ON HAVING WHEN ('.split(' '));
/** In `status = "Wanted AND NOT Deleted"`, the closing quote has swallowed a part of the condition. */
const HOLDS_SQL = /\s(?:AND|OR|WHERE|ORDER BY|GROUP BY|LIMIT)\s|\s(?:and|or) (?:not|NOT|\w+ ?=)/;
const CONSTANTS = new Set(['NULL', 'TRUE', 'FALSE']);

/** Nobody compares a text with a constant: as text, `WHERE "gone" IS NOT NULL` would hold for every row. */
function isTestedLikeColumn(statement: Statement, index: number): boolean {
  if (!BEFORE_CONDITION.has(statement.key(index - 1))) return false;
  const after = statement.tokens.slice(index + 1, index + 5).filter(({ key }) => key !== 'NOT' && key !== '(');
  const [operator, operand] = after;
  if (['ISNULL', 'NOTNULL', 'NULL'].includes(operator?.key ?? '')) return true;
  if (!operator || !operand || !COMPARISONS.has(operator.key)) return false;
  return CONSTANTS.has(operand.key) || ['string', 'number', 'parameter'].includes(operand.kind);
}

export const doubleQuotedString: Rule = {
  code: 'double-quoted-string',
  severity: 'warning',
  docs: {
    summary: 'A `"text"` names no column.',
    details:
      'Double quotes are for names. Most builds of SQLite fall back to taking an unknown name for text, which hides ' +
      "a misspelt column. Where the driver's build refuses it, as better-sqlite3's does, it is an error.",
    fixes: [
      'Use single quotes, unless it is compared with a constant as a column would be',
      'Change it to the nearest column',
    ],
    given: RACING,
    wrong: { 'report.sql': 'SELECT id FROM driver WHERE name = "Ada";' },
    right: { 'report.sql': "SELECT id FROM driver WHERE name = 'Ada';" },
  },
  explains: { kinds: ['double-quoted'], yieldsTo: ['syntax-error'] },
  explain({ kind, token, span }, context) {
    if (kind !== 'double-quoted' || !token) return undefined;
    const { statement, snippet } = context;
    const driver = snippet.call?.driver;
    const isRefused = driver?.doubleQuotedStrings === 'refused';
    const nearest = nearestColumns(context, token);
    const text = quoteString(unquote(token));
    const outcome = isRefused
      ? `${driver.name} refuses it`
      : 'SQLite falls back to taking it for text, which some builds refuse';
    const mayBeText = !isTestedLikeColumn(statement, statement.indexAt(token.start));
    // Never safe: the real database may have a column that our schema lacks.
    const quote: Fix[] = mayBeText ? [{ title: 'Use single quotes', safe: false, edits: [replace(token, text)] }] : [];
    const holdsSql = HOLDS_SQL.test(unquote(token));
    const isHarmless = nearest.length === 0 && mayBeText && !holdsSql;
    const advice = holdsSql
      ? ' All of it is then one text, and the SQL inside the quotes has no effect. Is a quote misplaced?'
      : didYouMean(nearest) || (mayBeText ? ` Text goes in single quotes: ${code(text)}.` : '');
    return [
      {
        span,
        message: `Double quotes are for names, and no column is called ${code(unquote(token))}, so ${outcome}.${advice}`,
        severity: isRefused ? 'error' : 'warning',
        group: isHarmless ? 'text' : undefined,
        isHarmless,
        fixes: () => [...renameFixes(statement, token, nearest), ...quote],
      },
    ];
  },
};
