import type { ForeignKey } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { Rebuild } from '../../schema/upgrades/rebuilds';
import type { Turn } from '../../schema/upgrades/rehearsal';
import { tableOf } from '../../schema/upgrades/statements';
import { madeUpRow } from '../../schema/upgrades/trials';
import { alwaysQuote, fold, nameKey } from '../../sql/names';
import type { UpgradeContext } from '../shared/rule';

export interface Child {
  readonly table: Table;
  readonly key: ForeignKey;
}

/** The tables with rows that refer to the one that a rebuild drops, if foreign keys are on then. */
export function childrenOf({ upgrade, rehearsal }: UpgradeContext, { drop, dropped, target, step }: Rebuild): Child[] {
  if (!drop.hasForeignKeysOn) return [];
  const at = step.indexOf(drop);
  const isFilledBy = (turns: readonly Turn[], key: string): boolean =>
    turns.some(({ run: { statement } }) => statement.insert && nameKey(statement.insert.table) === key);
  // What a table refers to today, it may not have referred to before it was changed.
  const isMet = (key: string): boolean =>
    upgrade.isChangedElsewhere(key) ||
    rehearsal.turns.some(
      ({ run: { statement } }) => statement.ddl?.object === 'table' && nameKey(statement.ddl.name) === key,
    );
  const unseen = rehearsal.route.start
    ? []
    : upgrade.currentTables().filter(({ key }) => !drop.before.has(key) && !isMet(key));
  const known = [...drop.before.values()].filter(
    ({ table, createdBy }) =>
      table !== target.table &&
      table !== dropped.table &&
      (createdBy?.action.step === undefined ||
        !step.some(({ run }) => run === createdBy) ||
        isFilledBy(step.slice(0, at), table.key)),
  );
  // A step may put the rows aside and restore them, or be done with the table.
  const later = step.slice(at);
  const isHandled = (key: string): boolean =>
    isFilledBy(later, key) || later.some(({ run }) => tableOf(run.statement, 'DROP') === key);
  return [...known.map(({ table }) => table), ...unseen]
    .filter(({ key }) => !isHandled(key))
    .flatMap((table) =>
      table.structure.foreignKeys.filter((key) => fold(key.table) === dropped.table.key).map((key) => ({ table, key })),
    );
}

/** What the rebuild's DROP does to a row of the child that refers to a row of the old table. */
export function dropWithRows(
  { trials }: UpgradeContext,
  { drop, dropped: { table: parent } }: Rebuild,
  { table, key }: Child,
): 'refused' | 'deleted' | 'unlinked' | undefined {
  const [parentRow, childRow] = [madeUpRow(parent), madeUpRow(table, 5001)];
  const parentColumns = key.parentColumns.length > 0 ? key.parentColumns : parent.structure.primaryKey;
  key.columns.forEach((column, index) =>
    childRow.set(fold(column), parentRow.get(fold(parentColumns[index] ?? '')) ?? 'NULL'),
  );
  const others = table.structure.foreignKeys.flatMap((each) => drop.before.get(fold(each.table))?.table ?? []);
  const [first = ''] = key.columns;
  const result = trials.run({
    tables: [...new Set([parent, table, ...others])],
    rows: [
      [parent, parentRow],
      [table, childRow],
    ],
    pragmas: ['foreign_keys = ON'],
    sql: drop.run.statement.text,
    query: `SELECT ${alwaysQuote(first)} IS ${childRow.get(fold(first))} FROM ${alwaysQuote(table.name)}`,
  });
  const isDeferred = /\binitially\s+deferred\b/i.test(table.definition);
  if (!result.tables) return result.refusal?.startsWith('FOREIGN KEY') && !isDeferred ? 'refused' : undefined;
  return result.rows.length === 0 ? 'deleted' : result.rows[0]?.[0] === '0' ? 'unlinked' : undefined;
}
