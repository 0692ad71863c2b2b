import { NameResolver } from '../../schema/model/name-resolver';
import { insertableColumns } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { WrittenValue } from '../../snippet/written-values';
import type { Column } from '../../sql/column';
import { columnReferenceOf } from '../../sql/expressions';
import type { Item } from '../../sql/lists';
import { fold } from '../../sql/names';
import type { StatementContext } from '../shared/rule';

export interface StoredColumn {
  readonly table: Table;
  readonly column: Column;
}

/** The column of a table that the item names, when it is nothing but that name. */
export function storedColumnOf(
  { engine, statement, chosenSchema }: StatementContext,
  item: Item,
): StoredColumn | undefined {
  const reference = columnReferenceOf(item);
  if (!reference) return undefined;
  const [nearest] = new NameResolver(engine, statement, chosenSchema).resolve(reference.name, reference.qualifier);
  return nearest?.table?.kind === 'table' ? { table: nearest.table, column: nearest.column } : undefined;
}

/** What the project's statements store in the column. */
export function valuesWrittenTo(context: StatementContext, { table, column }: StoredColumn): WrittenValue[] {
  const names = [fold(column.name), insertableColumns(table.structure).indexOf(column)];
  return context.projectFacts.usageOf(table.key).values.filter((value) => names.includes(value.column));
}
