import { basename } from 'node:path';
import { nameKey, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Rule } from '../shared/rule';
import { code, listOf } from '../shared/wording';

/** The statement gives an old table the column, or does away with the old table. */
function bringsUpToDate({ ddl }: Statement, column: Token): boolean {
  const alteration = ddl?.alteration;
  if (ddl?.verb === 'DROP' || alteration?.action === 'rename-table') return true;
  const added =
    alteration?.action === 'add-column'
      ? alteration.column
      : alteration?.action === 'rename-column'
        ? alteration.to
        : undefined;
  return !!added && (hasHole(added) || nameKey(added) === nameKey(column));
}

export const schemaDrift: Rule = {
  code: 'schema-drift',
  severity: 'warning',
  docs: {
    summary: "`CREATE TABLE IF NOT EXISTS` has a column that the database file's table lacks.",
    details:
      'The statement does nothing when the table exists, so an existing database never gets the new column. It is silent when some ALTER adds the column, or the table is dropped or rebuilt.',
    fixes: [],
    given: RACING,
    wrong: {
      'setup.sql': 'CREATE TABLE IF NOT EXISTS lap (id INTEGER PRIMARY KEY, driver INTEGER, seconds REAL, tyre TEXT);',
    },
    right: {
      'setup.sql':
        'CREATE TABLE IF NOT EXISTS lap (id INTEGER PRIMARY KEY, driver INTEGER, seconds REAL);\nALTER TABLE lap ADD COLUMN tyre TEXT;',
    },
  },
  inspects: 'definitions',
  inspect({ statement, chosenSchema: { catalog }, snippet, projectFacts }) {
    const { ddl, tableBody } = statement;
    if (!ddl?.conditional || !tableBody || ddl.temporary || snippet.connection?.path === ':memory:') return undefined;
    const stored = catalog.lookup(nameKey(ddl.name)).filter(({ source }) => source.kind === 'database');
    const [table] = stored;
    if (!table) return undefined;
    const isMissing = (name: Token): boolean =>
      !hasHole(name) &&
      stored.every(
        (each) => !each.open && !each.column(unquote(name)) && !catalog.doubtOnColumn(each, unquote(name))?.hasOrigin,
      ) &&
      !projectFacts.changesTo(table.key).some((change) => bringsUpToDate(change, name));
    const missing = tableBody.columns.map(({ name }) => name).filter(isMissing);
    const [first] = missing;
    if (!first) return undefined;
    const them = missing.length === 1 ? 'it' : 'them';
    const names = `${missing.length === 1 ? 'column' : 'columns'} ${listOf(
      missing.map((name) => code(unquote(name))),
      'or',
      5,
    )}`;
    const message = `${code(table.name)} in ${basename(table.source.path)} has no ${names}, and this statement won't add ${them}: IF NOT EXISTS does nothing to an existing table. Add ${them} with ALTER TABLE.`;
    return [{ span: spanning(first), message, related: { table } }];
  },
};
