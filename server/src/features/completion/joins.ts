import type { Table } from '../../schema/model/table';
import { fold, quoteName } from '../../sql/names';
import { type Relation, visibleName } from '../../sql/outline';
import type { StatementView } from '../shared/statement-view';
import type { Suggestion } from './item';

interface Side {
  readonly table: Table;
  /** What the statement calls it, as SQL. */
  readonly name: string;
}

function pointsTo(child: Side, parent: Side): string[] {
  return child.table.structure.foreignKeys
    .filter((key) => fold(key.table) === parent.table.key)
    .flatMap(({ columns, parentColumns }) => {
      const targets = parentColumns.length > 0 ? parentColumns : parent.table.structure.primaryKey;
      const column = ({ name, table }: Side, own = ''): string => `${name}.${quoteName(own, table.dialect)}`;
      return targets.length === columns.length
        ? columns.map((own, at) => `${column(child, own)} = ${column(parent, targets[at])}`).join(' AND ')
        : [];
    });
}

function sidesOf({ resolver }: StatementView, relations: readonly Relation[]): Side[] {
  return relations.flatMap((relation) => {
    const [table, name] = [resolver.tableOf(relation), visibleName(relation)];
    return table && name ? { table, name: name.text } : [];
  });
}

function conditions(view: StatementView, joined: Side, others: readonly Side[]): string[] {
  const and = view.statement.keywords(' AND ');
  return others
    .flatMap((other) => [...pointsTo(joined, other), ...pointsTo(other, joined)])
    .map((condition) => condition.replaceAll(' AND ', and));
}

function relationsBefore({ statement }: StatementView, index: number): Relation[] {
  const start = statement.tokens[index]?.start ?? 0;
  return (
    statement.outline.positions[index]?.block.relations.filter(
      (relation) => (visibleName(relation)?.end ?? 0) <= start,
    ) ?? []
  );
}

/** After ON: the foreign keys between the table just joined and those before it. */
export function joinConditions(view: StatementView, index: number): Suggestion[] {
  const sides = sidesOf(view, relationsBefore(view, index));
  const joined = sides.pop();
  return joined
    ? conditions(view, joined, sides).map((label) => ({ label, kind: 'snippet', detail: 'foreign key' }))
    : [];
}

/** After JOIN: each table that a foreign key links to the query, with its condition. */
export function joinedTables(view: StatementView, index: number): Suggestion[] {
  const sides = sidesOf(view, relationsBefore(view, index));
  const on = view.statement.keywords('ON');
  return view.chosenSchema.catalog
    .tables()
    .filter((table) => !sides.some((side) => side.table.key === table.key))
    .flatMap((table) => {
      const name = quoteName(table.name, table.dialect);
      return conditions(view, { table, name }, sides).map((condition): Suggestion => ({
        label: `${name} ${on} ${condition}`,
        kind: 'snippet',
        detail: 'foreign key',
      }));
    });
}
