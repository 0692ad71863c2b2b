import { NameResolver } from '../../schema/model/name-resolver';
import { insertableColumns } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import { rowsOf } from './cells';
import { addColumnList } from './edits';

/** For each column that a lone `SELECT *` gives, the target's column of that name. */
function namesakesOfStar({ engine, statement, chosenSchema }: StatementContext, target: Table): (Column | undefined)[] {
  const select = statement.insert?.query?.[0];
  const block = select && statement.outline.positions[statement.indexAt(select.start)]?.block;
  const [only, another] = block?.results ?? [];
  if (!block || another || only?.tokens.at(-1)?.key !== '*') return [];
  const given = new NameResolver(engine, statement, chosenSchema).expandStar(block, only.tokens.at(-3));
  return given.map(({ column }) => target.column(column.name));
}

export const implicitColumnList: Rule = {
  code: 'implicit-column-list',
  severity: 'hint',
  docs: {
    summary: 'A valid INSERT has no column list, so it breaks when the table gains a column.',
    details:
      'It is shown once for each table in a file, and the fix is offered on every such INSERT. Data dumps are left alone. ' +
      "Where `SELECT *` gives the same columns in another order, the list follows the query's order.",
    fixes: ['Add the column list'],
    given: RACING,
    wrong: { 'add.sql': 'INSERT INTO lap VALUES (NULL, 1, 61.5);' },
    right: { 'add.sql': 'INSERT INTO lap (id, driver, seconds) VALUES (NULL, 1, 61.5);' },
  },
  inspects: 'writes',
  inspect(context) {
    const { statement, target, verdict, isBulk } = context;
    const { insert } = statement;
    if (!insert || insert.columns || !target || !verdict.accepted || isBulk) return undefined;
    if (insert.query ? statement.hasHoles : rowsOf(context).length === 0) return undefined;
    const columns = insertableColumns(target.structure);
    const namesakes = namesakesOfStar(context, target);
    // A list in the table's order would only write the mix-up down.
    if (namesakes.some((column, index) => column && column !== columns[index])) {
      const byName = namesakes.filter((column) => column !== undefined);
      const edits = [addColumnList(statement, insert, byName)];
      return [
        {
          span: spanning(insert.table),
          message: `${code('SELECT *')} gives its columns in another order than ${code(target.name)} has them, so values land in the wrong columns.`,
          fixes: () =>
            byName.length === namesakes.length
              ? [{ title: "Name the columns in the query's order", safe: false, edits }]
              : [],
        },
      ];
    }
    return [
      {
        span: spanning(insert.table),
        message: `Without a column list, this INSERT breaks as soon as ${code(target.name)} gains a column.`,
        once: true,
        fixes: () => [
          { title: 'Add the column list', safe: false, edits: [addColumnList(statement, insert, columns)] },
        ],
      },
    ];
  },
};
