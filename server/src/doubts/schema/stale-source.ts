import { basename } from 'node:path';
import type { Doubt } from '../../schema/model/doubt';
import { type PlacedStatement, placeOfTable, type Table } from '../../schema/model/table';
import { isRebuilt } from '../../schema/visibility/visible';
import type { DoubtContext } from './context';

const isCurrentKind = ({ source }: Table): boolean => source.kind === 'model';

/** A later ALTER has renamed or dropped a column of this very definition. */
function isReplacedBy(old: Table, { history }: Table): boolean {
  const removes = ({ statement }: PlacedStatement): boolean =>
    ['rename-column', 'drop-column'].includes(statement.ddl?.alteration?.action ?? '');
  return old.history.length > 0 && old.history[0] === history[0] && history.slice(old.history.length).some(removes);
}

/** Models outrank all else, any DDL outranks a database file, and live code outranks what an upgrade once created. */
function isOutrankedBy(table: Table, other: Table, { workspace }: DoubtContext): boolean {
  const isFromUpgrade = (each: Table): boolean =>
    !!each.history[0] && !isRebuilt(each) && workspace.isUpgradeCode(each.history[0].snippet);
  if (isCurrentKind(table) !== isCurrentKind(other)) return isCurrentKind(other);
  if (table.source.kind === 'database') return other.source.kind !== 'database';
  return (
    isReplacedBy(table, other) || (other.source.kind !== 'database' && isFromUpgrade(table) && !isFromUpgrade(other))
  );
}

/** Scope: the columns that only outranked definitions have. The statement works on some databases, and not on a new one. */
export function doubtOnStale(name: string, columns: readonly string[], context: DoubtContext): Doubt | undefined {
  const tables = context.visible.lookup(name);
  for (const column of columns) {
    const having = tables.filter((table) => table.open || table.column(column));
    const [stale] = having;
    if (!stale || having.length === tables.length || tables.some(({ kind }) => kind !== 'table')) continue;
    const isStale = (table: Table): boolean =>
      tables.some((other) => !having.includes(other) && isOutrankedBy(table, other, context));
    if (!having.every(isStale) || context.workspace.isUpgradeCode(context.snippet)) continue;
    const reason = `only ${basename(stale.source.path)} has \`${stale.name}.${column}\`, and a newer definition lacks it; bring them into line, or choose one with \`schema\``;
    return { code: 'stale-source', reason, cause: placeOfTable(stale) };
  }
  return undefined;
}
