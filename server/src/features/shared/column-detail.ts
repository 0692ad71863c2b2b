import type { Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import { sameName } from '../../sql/names';

/** A column's own constraints, each in a few words. A key of several columns is the table's. */
export function constraintsOf(column: Column, table?: Table): string[] {
  const isOnly = (names: readonly string[]): boolean =>
    names.length === 1 && names.some((name) => sameName(name, column.name));
  const { primaryKey = [], uniqueKeys = [], foreignKeys = [] } = table?.structure ?? {};
  const numbering = table && table.dialect !== 'sqlite' ? 'numbered automatically' : 'rowid alias';
  const references = foreignKeys
    .filter(({ columns }) => isOnly(columns))
    .map((key) => `REFERENCES ${key.table}${key.parentColumns.length > 0 ? ` (${key.parentColumns.join(', ')})` : ''}`);
  return [
    ...(column.primaryKey && primaryKey.length < 2 ? ['PRIMARY KEY'] : []),
    ...(column.autoNumbered ? [`(${numbering})`] : []),
    ...(column.notNull ? ['NOT NULL'] : []),
    ...(uniqueKeys.some(isOnly) ? ['UNIQUE'] : []),
    ...(column.defaultValue === undefined ? [] : [`DEFAULT ${column.defaultValue}`]),
    ...(column.generated ? ['GENERATED'] : []),
    ...references,
  ];
}

/** A column's type and constraints, on one line. */
export function columnDetail(column: Column, table?: Table): string {
  const key = column.primaryKey ? (table?.structure.primaryKey ?? []) : [];
  const inKey = key.length > 1 ? [`in the key (${key.join(', ')})`] : [];
  return [column.type, ...constraintsOf(column, table), ...inKey].join(' ').replace(/\s+/g, ' ').trim();
}
