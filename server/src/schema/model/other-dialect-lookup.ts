import type { TableName } from '../../dialects/ddl/words';
import type { Dialect } from '../../sql/dialect';
import { fold } from '../../sql/names';
import type { ChosenSchema } from './catalog';
import type { Table } from './table';

const DEFAULT_NAMESPACES = new Set([undefined, 'public', 'dbo']);

export function namespaceOf(table: Table): string | undefined {
  return table.structure.dialectFacts?.namespace;
}

export function sameNamespace(a: string | undefined, b: string | undefined): boolean {
  return a === b || (DEFAULT_NAMESPACES.has(a) && DEFAULT_NAMESPACES.has(b));
}

/** The first table of a name is filed under that name, and its namesakes in other namespaces under this one. */
export function qualifiedName({ namespace, name }: TableName, dialect: Dialect): string {
  return `${namespace ?? (dialect === 'sqlserver' ? 'dbo' : 'public')}.${name}`;
}

/** The search path is the connection's affair, so a bare name is trusted only where it can mean just one table. */
function isMeantByBareName(chosenSchema: ChosenSchema, table: Table): boolean {
  const namespace = namespaceOf(table);
  if (table.structure.dialectFacts?.hasNamesake) return false;
  if (table.dialect === 'mysql' || DEFAULT_NAMESPACES.has(namespace)) return true;
  return chosenSchema.catalog.tables().every((other) => namespaceOf(other) === namespace);
}

/** The table that a name means in MySQL, PostgreSQL or SQL Server. Undefined unless it and all its columns are known. */
export function findOtherDialectTable(
  chosenSchema: ChosenSchema,
  wanted: TableName,
  dialect: Dialect,
): Table | undefined {
  const { namespace, name } = wanted;
  const temporary = namespace === undefined ? chosenSchema.temporary(fold(name)) : undefined;
  const namesake = namespace === undefined ? undefined : chosenSchema.main(fold(qualifiedName(wanted, dialect)));
  // Another source may file the same table under the bare name.
  const isRival = (other: Table): boolean => sameNamespace(namespace, namespaceOf(other));
  if (namesake && chosenSchema.catalog.lookup(fold(name)).some(isRival)) return undefined;
  const table = temporary ?? namesake ?? chosenSchema.main(fold(name));
  if (!table || table.open) return undefined;
  const isMeant =
    namespace === undefined ? isMeantByBareName(chosenSchema, table) : sameNamespace(namespace, namespaceOf(table));
  return temporary || isMeant ? table : undefined;
}
