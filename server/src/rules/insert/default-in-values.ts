import { isRequired } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import { type Item, onlyToken } from '../../sql/lists';
import { unquote } from '../../sql/names';
import { readAssignments } from '../../sql/update';
import { type Edit, replace } from '../../text/edits';
import { RACING } from '../shared/examples';
import type { Fix, Rule, StatementContext } from '../shared/rule';
import { namesOf } from '../shared/wording';
import { type Cell, rowsOf } from './cells';
import { defaultText } from './default-text';
import { leaveOut } from './edits';

const isDefault = (item: Item): boolean => onlyToken(item)?.key === 'DEFAULT';

function upsertCells({ statement }: StatementContext, table: Table): Cell[] {
  const upsert = statement.insert?.upsert;
  return (upsert ? readAssignments(statement.tokens, statement.indexAt(upsert.start)) : []).flatMap(
    ({ column: name, value }, index) => {
      const column = name && table.column(unquote(name));
      return column ? { column, value, index } : [];
    },
  );
}

function leaveOutFixes(context: StatementContext): Fix[] {
  const rows = context.statement.insert?.values?.rows ?? [];
  const positions = rows.flatMap(({ items }) => items.flatMap((item, index) => (isDefault(item) ? index : [])));
  const doomed = new Set(positions);
  const edits =
    doomed.size > 0 && positions.length === doomed.size * rows.length ? leaveOut(context, doomed) : undefined;
  const title =
    doomed.size === rows[0]?.items.length
      ? 'Use DEFAULT VALUES'
      : `Leave the ${doomed.size === 1 ? 'column' : 'columns'} out`;
  // Without a list the names would come from our schema, and MySQL has no DEFAULT VALUES.
  const safe = !!context.statement.insert?.columns && doomed.size !== rows[0]?.items.length;
  return edits ? [{ title, safe, edits }] : [];
}

function spellOutFixes({ statement }: StatementContext, cells: readonly Cell[], assigned: readonly Cell[]): Fix[] {
  if (
    cells.length === 0 ||
    assigned.some(({ column }) => column.autoNumbered) ||
    cells.some(({ column }) => column.generated)
  )
    return [];
  const edits: Edit[] = cells.map(({ column, value }) =>
    replace(value, column.autoNumbered ? statement.keywords('NULL') : defaultText(statement, column)),
  );
  const isRowid = cells.every(({ column }) => column.autoNumbered);
  const title = isRowid
    ? 'Use NULL, so that the row is numbered automatically'
    : edits.length === 1
      ? `Write the default: ${edits[0]?.text}`
      : 'Write the defaults out';
  return [{ title, safe: false, edits }];
}

export const defaultInValues: Rule = {
  code: 'default-in-values',
  severity: 'error',
  docs: {
    summary: '`DEFAULT` is used as a value, in VALUES or SET.',
    details: 'Other systems take it. In SQLite a column gets its default only by being left out of the INSERT.',
    fixes: [
      'Leave the column out',
      'Write its default',
      'Use NULL for the rowid',
      'Use `DEFAULT VALUES` when all values are DEFAULT',
    ],
    given: RACING,
    wrong: { 'add.sql': "INSERT INTO driver (name, country) VALUES ('Ada', DEFAULT);" },
    right: { 'add.sql': "INSERT INTO driver (name) VALUES ('Ada');" },
  },
  explains: { kinds: ['syntax'], yieldsTo: ['missing-space'] },
  explain({ kind, token, span }, context) {
    const { statement, target } = context;
    if (kind !== 'syntax' || token?.key !== 'DEFAULT' || !(statement.insert ?? statement.update)) return undefined;
    const index = statement.indexAt(token.start);
    const clause = statement.outline.positions[index]?.clause;
    if (clause === 'set' ? statement.key(index - 1) !== '=' : clause !== 'values') return undefined;
    const listed = rowsOf(context)
      .flat()
      .filter(({ value }) => isDefault(value));
    const inUpsert = target ? upsertCells(context, target).filter(({ value }) => isDefault(value)) : [];
    const cells = [...listed, ...inUpsert];
    const required = [...new Set(cells.map(({ column }) => column).filter(isRequired))];
    const advice =
      required.length > 0
        ? `Besides, ${namesOf(required)} has no default and needs a value.`
        : clause === 'set'
          ? 'Write the default value itself.'
          : 'A column gets its default when it is left out of the column list.';
    const fixes = (): Fix[] =>
      required.length > 0
        ? []
        : [...leaveOutFixes(context), ...spellOutFixes(context, cells, statement.update ? cells : inUpsert)];
    return [{ span, message: `SQLite doesn't take DEFAULT as a value. ${advice}`, fixes }];
  },
};
