import { isRequired } from '../../schema/model/structure';
import { type Insert, readValues, type Values } from '../../sql/insert';
import { insertAt, replace } from '../../text/edits';
import { contains, spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { namesOf } from '../shared/wording';
import { addColumnList, columnList, useDefaultValues } from './edits';

function insertFixes({ statement, target, trigger }: StatementContext, insert: Insert, { rows }: Values): Fix[] {
  if (rows.some(({ items }) => items.length > 0)) return [];
  const edits = trigger || insert.upsert ? undefined : useDefaultValues(statement, insert);
  // MySQL takes the empty row and refuses DEFAULT VALUES, so the table must be seen in a SQLite file.
  const safe = !insert.columns?.items.length && target?.source.kind === 'database';
  if (edits) return [{ title: 'Use DEFAULT VALUES', safe, edits }];
  // DEFAULT VALUES makes one row only, and is refused in a trigger and before an upsert.
  const rowid = target?.structure.columns.find(({ autoNumbered }) => autoNumbered);
  if (!rowid || insert.columns?.items.length) return [];
  const list = insert.columns
    ? replace(insert.columns, columnList(statement, [rowid]))
    : addColumnList(statement, insert, [rowid]);
  const nulls = rows.map(({ end }) => insertAt(end - 1, statement.keywords('NULL')));
  return [{ title: `Insert NULL for ${rowid.name}, and defaults for the rest`, safe: false, edits: [list, ...nulls] }];
}

function explainInsert(context: StatementContext, insert: Insert, values: Values): Pick<Finding, 'message' | 'fixes'> {
  const required = context.target?.structure.columns.filter(isRequired) ?? [];
  const problem = "SQLite doesn't take an empty row.";
  if (required.length > 0) {
    return { message: `${problem} DEFAULT VALUES would fail too, since ${namesOf(required)} must be given a value.` };
  }
  return {
    message: `${problem} To insert a row with nothing but defaults, write DEFAULT VALUES.`,
    fixes: () => insertFixes(context, insert, values),
  };
}

export const emptyValues: Rule = {
  code: 'empty-values',
  severity: 'error',
  docs: {
    summary: '`VALUES ()` has no values.',
    details:
      "MySQL takes an empty row for one that is all defaults. SQLite's way to say that is `DEFAULT VALUES`, which is " +
      'not offered when a column is required.',
    fixes: ['Use `DEFAULT VALUES`', 'Outside an INSERT, use a query with no rows'],
    given: RACING,
    wrong: { 'add.sql': 'INSERT INTO lap VALUES ();' },
    right: { 'add.sql': 'INSERT INTO lap DEFAULT VALUES;' },
  },
  explains: { kinds: ['syntax'], yieldsTo: ['missing-space'] },
  explain({ kind, token }, context) {
    const { statement } = context;
    const { insert, tokens } = statement;
    if (kind !== 'syntax' || token?.key !== ')' || statement.key(statement.indexAt(token.start) - 1) !== '(')
      return undefined;
    const isInList = !!insert?.columns && contains(insert.columns, token);
    const values = isInList
      ? insert.values
      : readValues(
          tokens,
          tokens.findLastIndex(({ key, start }) => key === 'VALUES' && start < token.start),
        );
    const row = values?.rows.find((each) => each.items.length === 0 && (isInList || contains(each, token)));
    if (!values || !row) return undefined;
    const span = row === values.rows[0] ? spanning(values.keyword, row) : spanning(row);
    if (insert?.values?.keyword === values.keyword) return [{ span, ...explainInsert(context, insert, values) }];
    const query = statement.keywords('SELECT NULL WHERE 0');
    const fixes = (): Fix[] => [
      { title: `Use a query with no rows: ${query}`, safe: false, edits: [replace(span, query)] },
    ];
    return [
      {
        span,
        message: "SQLite doesn't take an empty row. For a table with no rows, use a SELECT with WHERE 0.",
        fixes,
      },
    ];
  },
};
