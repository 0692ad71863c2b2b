import type { Table } from '../../schema/model/table';
import { uniqueKeysOf } from '../../schema/model/unique-indexes';
import { nameKey, quoteName, unquote } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import type { Constraint } from '../../sql/table-body';
import { hasHole, type Token } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { renameFixes } from '../compile/unknown-column';
import { isSound } from '../insert/cells';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code, count, didYouMean, listOf } from '../shared/wording';

type Parent = NonNullable<Constraint['parent']>;

/** What is wrong with pointing at this definition of the parent, if anything. */
function faultOf(table: Table, named: readonly Token[], width: number): { token?: Token; message: string } | undefined {
  const name = code(table.name);
  const { primaryKey } = table.structure;
  if (table.kind !== 'table')
    return { message: `${name} is not an ordinary table, so no foreign key can point to it.` };
  if (named.length === 0) {
    if (primaryKey.length === width) return undefined;
    const has = primaryKey.length === 0 ? 'no primary key' : `a primary key of ${count(primaryKey.length, 'column')}`;
    return { message: `With no columns named, this points to the primary key, but ${name} has ${has}.` };
  }
  const token = named.find((each) => !table.column(unquote(each)));
  if (token) return { token, message: `${name} has no column ${code(unquote(token))}.` };
  const isNamed = (key: readonly string[]): boolean =>
    key.length === named.length && key.every((each) => named.some((other) => nameKey(other) === each));
  if (uniqueKeysOf(table).some(isNamed)) return undefined;
  return {
    message: `${listOf(named.map((each) => code(unquote(each))))} of ${name} is neither its primary key nor UNIQUE, as the target of a foreign key must be.`,
  };
}

function inspectKey(
  { statement, chosenSchema, finalCatalog }: StatementContext,
  parent: Parent,
  width: number,
): Finding[] {
  const name = nameKey(parent.table);
  const named = parent.columns?.items.flatMap(({ tokens }) => tokens.slice(0, 1)) ?? [];
  const catalogs = [finalCatalog(), chosenSchema.catalog];
  const tables = catalogs.flatMap((catalog) => [...catalog.lookup(name, true), ...catalog.lookup(name)]);
  const outcome = 'SQLite accepts this now; with foreign keys on, every write to the table then fails.';
  const [table] = tables;
  if ([parent.table, ...named].some(hasHole)) return [];
  if (!table) {
    if (
      (statement.ddl && name === nameKey(statement.ddl.name)) ||
      !catalogs.every((catalog) => !catalog.doubtOnTable(name))
    )
      return [];
    const nearest = nearestNames(
      name,
      finalCatalog()
        .tables()
        .map((each) => each.name),
    );
    const message = `There is no table ${code(unquote(parent.table))}.${didYouMean(nearest)} ${outcome}`;
    return [{ span: spanning(parent.table), message, fixes: () => renameFixes(statement, parent.table, nearest) }];
  }
  const fault = faultOf(table, named, width);
  if (
    !fault ||
    tables.some((each) => each.open || chosenSchema.catalog.certainty(each) !== 'exact' || !faultOf(each, named, width))
  )
    return [];
  const { primaryKey } = table.structure;
  const fixes = (): Fix[] => {
    const key = primaryKey.map((each) => quoteName(each)).join(', ');
    const listed = named[0] && primaryKey.length === width ? spanning(named[0], named.at(-1)) : undefined;
    return listed ? [{ title: `Point to the primary key: ${key}`, safe: false, edits: [replace(listed, key)] }] : [];
  };
  const span = spanning(fault.token ?? named[0] ?? parent.table, fault.token ?? named.at(-1));
  return [{ span, message: `${fault.message} ${outcome}`, related: { table }, fixes }];
}

export const foreignKeyTarget: Rule = {
  code: 'foreign-key-target',
  severity: 'warning',
  docs: {
    summary: "A foreign key's parent table or column is missing, or is not unique.",
    details:
      'SQLite looks at the parent only when a row is written, and then says "foreign key mismatch". A parent that is created later is fine.',
    fixes: ['Point to the primary key', 'Change the table to the nearest name'],
    given: RACING,
    wrong: { 'schema.sql': 'CREATE TABLE penalty (driver INTEGER REFERENCES driver (name));' },
    right: { 'schema.sql': 'CREATE TABLE penalty (driver INTEGER REFERENCES driver (id));' },
  },
  inspects: 'definitions',
  inspect(context) {
    return context.statement.tableBody?.constraints.flatMap(({ parent, columns }) =>
      parent && isSound(context) ? inspectKey(context, parent, columns.length) : [],
    );
  },
};
