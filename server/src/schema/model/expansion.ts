import type { Engine } from '../../engine/engine';
import { nameKey } from '../../sql/names';
import type { CommonTable } from '../../sql/outline';
import type { Statement } from '../../sql/statement';
import { LIMITS } from '../../text/limits';
import { withCommas } from '../../text/numbers';
import { contains, type Span } from '../../text/span';
import type { ChosenSchema } from './catalog';
import type { Table } from './table';

/** SQLite copies a view or common table expression for each use, and can't be interrupted while it does. */
function countTables(statement: Statement, chosenSchema: ChosenSchema): number {
  const counts = new Map<Table | CommonTable, number>();
  const once = (key: Table | CommonTable, count: () => number): number => {
    if (!counts.has(key)) counts.set(key, 1).set(key, count());
    return counts.get(key) ?? 1;
  };
  const countIn = (own: Statement, span?: Span): number =>
    own.outline.relations.reduce((sum, { name, commonTable, role }) => {
      if (!name || role === 'defined' || (span && !contains(span, name))) return sum;
      if (commonTable) return sum + once(commonTable, () => countIn(own, commonTable.body ?? name));
      const table = chosenSchema.table(nameKey(name));
      return sum + (table?.kind === 'view' ? once(table, () => countIn(table.statement)) : 1);
    }, 0);
  return countIn(statement);
}

function queryOf({ statement: { ddl, tokens, text } }: Table): string {
  return text.slice(tokens[ddl?.query ?? 0]?.start);
}

/** The limit that compiling the statement with these tables would run into, when that is known beforehand. */
export function expansionLimit(
  engine: Engine,
  statement: Statement,
  tables: readonly Table[],
  chosenSchema: ChosenSchema,
): string | undefined {
  const views = tables.filter(({ kind }) => kind === 'view');
  if (views.length === 0 && !statement.tokens.some(({ key }) => key === 'WITH')) return undefined;
  const costly = engine.tooCostly.size > 0 ? views.find((view) => engine.tooCostly.has(queryOf(view))) : undefined;
  if (costly) return `the view ${costly.name} is past the limit for compiling`;
  if (views.length > LIMITS.nesting) return `it uses more than the limit of ${LIMITS.nesting} views`;
  if (countTables(statement, chosenSchema) <= LIMITS.expansion) return undefined;
  return `its views and common table expressions expand past the limit of ${withCommas(LIMITS.expansion)} tables`;
}
