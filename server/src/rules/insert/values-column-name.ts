import { readValues, type Values } from '../../sql/insert';
import { unquote } from '../../sql/names';
import { relationsInScope, resultName } from '../../sql/outline';
import type { Statement } from '../../sql/statement';
import { type Edit, insertAt, remove, replace } from '../../text/edits';
import { RACING } from '../shared/examples';
import type { Rule } from '../shared/rule';
import { code } from '../shared/wording';

function asUnion(statement: Statement, { keyword, rows }: Values): Edit[] {
  return rows.flatMap((row, index) => {
    const previous = rows[index - 1];
    const comma = previous && statement.tokens[previous.next];
    const lead = comma
      ? replace(comma, statement.keywords(' UNION ALL SELECT'))
      : replace(keyword, statement.keywords('SELECT'));
    const opener = replace({ start: row.start, end: row.start + 1 }, lead.end === row.start ? ' ' : '');
    const aliases = previous
      ? []
      : row.items.map(({ end }, at) => insertAt(end, `${statement.keywords(' AS ')}column${at + 1}`));
    return [lead, opener, ...aliases, remove({ start: row.end - 1, end: row.end })];
  });
}

export const valuesColumnName: Rule = {
  code: 'values-column-name',
  severity: 'error',
  docs: {
    summary: "`column1` doesn't exist, because the first row of the VALUES is a column reference.",
    details:
      'The columns of a VALUES are called `column1`, `column2` and so on, except where the first row has a plain column ' +
      'reference: that gives the column its name.',
    fixes: ['Rewrite the rows as `SELECT … AS column1 UNION ALL …`'],
    given: RACING,
    wrong: { 'report.sql': 'SELECT (SELECT max(column1) FROM (VALUES (seconds), (60))) FROM lap;' },
    right: {
      'report.sql': 'SELECT (SELECT max(column1) FROM (SELECT seconds AS column1 UNION ALL SELECT 60)) FROM lap;',
    },
  },
  explains: { kinds: ['column'], yieldsTo: ['syntax-error'] },
  explain({ kind, token, span }, { statement }) {
    const number = kind === 'column' && token && /^column(\d+)$/i.exec(unquote(token))?.[1];
    if (!number) return undefined;
    const { positions } = statement.outline;
    for (const { query, commonTable } of relationsInScope(positions[statement.indexAt(token.start)]?.block)) {
      const block = query ?? commonTable?.query;
      const item = block?.isValues ? block.results[Number(number) - 1] : undefined;
      const name = item && resultName(item);
      const values =
        name &&
        readValues(
          statement.tokens,
          positions.findIndex((position) => position.block === block),
        );
      if (!values) continue;
      const message = `This VALUES has no ${code(token.text)}: its first row has the column ${code(name.text)} there, and SQLite takes over that name.`;
      return [
        {
          span,
          message,
          fixes: () => [
            { title: 'Name the columns with SELECT … UNION ALL', safe: false, edits: asUnion(statement, values) },
          ],
        },
      ];
    }
    return undefined;
  },
};
