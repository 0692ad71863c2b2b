import { insertableColumns } from '../../schema/model/structure';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Rule } from '../shared/rule';
import { code } from '../shared/wording';
import { rowsOf } from './cells';
import { addColumnList } from './edits';

export const implicitColumnList: Rule = {
  code: 'implicit-column-list',
  severity: 'hint',
  docs: {
    summary: 'A valid INSERT has no column list, so it breaks when the table gains a column.',
    details:
      'It is shown once for each table in a file, and the fix is offered on every such INSERT. Data dumps are left alone.',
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
    const edits = (): ReturnType<typeof addColumnList>[] => [
      addColumnList(statement, insert, insertableColumns(target.structure)),
    ];
    return [
      {
        span: spanning(insert.table),
        message: `Without a column list, this INSERT breaks as soon as ${code(target.name)} gains a column.`,
        once: true,
        fixes: () => [{ title: 'Add the column list', safe: false, edits: edits() }],
      },
    ];
  },
};
