import { hasDefault } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import { fold, nameKey, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import type { TableBody } from '../../sql/table-body';
import { spanning } from '../../text/span';
import { cellsOf, filledColumns, isNull, isSound } from '../insert/cells';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import { makeRowidAlias } from './rowid-edits';

const SELF_NUMBERING = /\b(?:(?:BIG|SMALL)?SERIAL[248]?|AUTO[_ ]?INCREMENT|IDENTITY)\b/i;
const TITLE = 'Make it INTEGER PRIMARY KEY';

function inspectDefinition(statement: Statement, body: TableBody): Finding[] {
  return body.columns.flatMap((column) => {
    const match = SELF_NUMBERING.exec(statement.textOf(column.type));
    if (!match) return [];
    const start = column.type.start + match.index;
    const edits = makeRowidAlias(statement, body, column, false);
    return {
      span: { start, end: start + match[0].length },
      message: `SQLite takes ${code(match[0])} for part of a type's name, so ${code(unquote(column.name))} is never numbered and stays NULL. Only an INTEGER PRIMARY KEY numbers itself.`,
      fixes: () => (edits ? [{ title: TITLE, safe: false, edits }] : []),
    };
  });
}

/** The column that its author takes for self-numbering, unless its definition has a finding of its own. */
function falseKeyOf(table: Table): Column | undefined {
  const { columns, primaryKey } = table.structure;
  return columns.find((column) => {
    if (column.autoNumbered || column.notNull || column.generated || hasDefault(column)) return false;
    if (SELF_NUMBERING.test(column.type)) return table.history.length === 0;
    return column.primaryKey && primaryKey.length === 1 && /INT/i.test(column.type);
  });
}

function fixDefinition({ history, source }: Table, column: Column): Fix[] {
  const [definition] = source.kind === 'database' ? [] : history;
  const body = definition?.statement.tableBody;
  const written = body?.columns.find(({ name }) => nameKey(name) === fold(column.name));
  const edits = definition && body && written && makeRowidAlias(definition.statement, body, written, false);
  return edits
    ? [{ title: `Make ${column.name} INTEGER PRIMARY KEY where the table is created`, safe: false, edits, definition }]
    : [];
}

function inspectInsert(context: StatementContext, table: Table): Finding[] | undefined {
  const { insert } = context.statement;
  const column = insert && falseKeyOf(table);
  if (!column || !isSound(context) || table.indexesAndTriggers.some(({ kind }) => kind === 'trigger')) return undefined;
  const isLeftOut = !!insert.defaultValues || filledColumns(insert, table)?.includes(column) === false;
  const marked = isLeftOut
    ? (insert.columns ?? insert.defaultValues)
    : cellsOf(context, (each) => each === column).find(({ value }) => isNull(value))?.value;
  if (!marked) return undefined;
  const declared = column.type.toUpperCase() === 'INTEGER' ? 'INTEGER PRIMARY KEY DESC' : column.type;
  const message = `${code(column.name)} will be NULL in this row. It is declared ${code(declared)}, and only a column that is exactly INTEGER PRIMARY KEY numbers itself.`;
  return [
    {
      span: spanning(marked),
      message,
      related: { table, column: column.name },
      fixes: () => fixDefinition(table, column),
    },
  ];
}

export const notRowidAlias: Rule = {
  code: 'not-rowid-alias',
  severity: 'warning',
  docs: {
    summary: "A column looks self-numbering and isn't, so its values are NULL.",
    details:
      'SQLite accepts any words as a type, `SERIAL` and `AUTO_INCREMENT` among them, and lets a primary key be NULL. ' +
      'An `INT PRIMARY KEY` is fine as long as every INSERT gives it a value, so it is reported at the INSERT that does not.',
    fixes: ['Make it `INTEGER PRIMARY KEY`'],
    wrong: { 'schema.sql': 'CREATE TABLE team (id SERIAL, name TEXT);' },
    right: { 'schema.sql': 'CREATE TABLE team (id INTEGER PRIMARY KEY, name TEXT);' },
  },
  inspect(context) {
    const { statement, target } = context;
    const body = statement.tableBody;
    if (body) return isSound(context) ? inspectDefinition(statement, body) : undefined;
    return target && inspectInsert(context, target);
  },
};
