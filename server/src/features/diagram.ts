import type { ForeignKey } from '../schema/model/structure';
import type { Table } from '../schema/model/table';
import { uniqueKeysOf } from '../schema/model/unique-indexes';
import type { Column } from '../sql/column';
import { fold, sameName } from '../sql/names';

export interface ListedTable {
  readonly table: Table;
  readonly columns: readonly Column[];
}

export interface Entity {
  /** Its name, with a number after it when a different table has the same. */
  readonly id: string;
  readonly name: string;
  /** Absent for a table that a foreign key names and the sources lack. */
  readonly table?: Table;
  readonly columns: readonly (Column & { readonly foreignKey: boolean; readonly unique: boolean })[];
}

export interface Relationship {
  readonly child: string;
  readonly columns: readonly string[];
  readonly parent: string;
  readonly parentColumns: readonly string[];
  /** A child may have no parent. */
  readonly isOptional: boolean;
  /** A parent has at most one child. */
  readonly isOneToOne: boolean;
}

export interface Diagram {
  readonly entities: readonly Entity[];
  readonly relationships: readonly Relationship[];
}

function entityOf(id: string, { table, columns }: ListedTable): Entity {
  const inForeignKeys = new Set(table.structure.foreignKeys.flatMap((key) => key.columns.map(fold)));
  const unique = new Set(uniqueKeysOf(table).flatMap((key) => (key.length === 1 ? key : [])));
  return {
    id,
    name: table.name,
    table,
    columns: columns.map((column) => ({
      ...column,
      foreignKey: inForeignKeys.has(fold(column.name)),
      unique: !column.primaryKey && unique.has(fold(column.name)),
    })),
  };
}

function relationshipOf(child: Entity, table: Table, key: ForeignKey, parent: Entity): Relationship {
  const spelledAsIn = ({ columns }: Entity, names: readonly string[]): string[] =>
    names.map((name) => columns.find((column) => sameName(column.name, name))?.name ?? name);
  const parentColumns = key.parentColumns.length > 0 ? key.parentColumns : (parent.table?.structure.primaryKey ?? []);
  const own = key.columns.map(fold);
  return {
    child: child.id,
    columns: spelledAsIn(child, key.columns),
    parent: parent.id,
    parentColumns: spelledAsIn(parent, parentColumns),
    isOptional: own.map((name) => table.column(name)).some((column) => !column?.notNull && !column?.primaryKey),
    isOneToOne: uniqueKeysOf(table).some((unique) => unique.every((name) => own.includes(name))),
  };
}

/** The tables and their foreign keys. One that several sources define alike, as a script and its database do, is shown once. */
export function diagramOf(tables: readonly ListedTable[]): Diagram {
  const namesakes = new Map<string, Entity[]>();
  const entityFor = new Map<Table, Entity>();
  const shapeOf = (columns: readonly Column[]): string => JSON.stringify(columns.map(({ name }) => fold(name)).sort());
  const ids = new Set<string>();
  const freeId = (name: string): string => {
    let id = name;
    for (let number = 2; ids.has(id); number++) id = `${name} (${number})`;
    return (ids.add(id), id);
  };
  for (const listed of tables) {
    const { table, columns } = listed;
    const known = namesakes.get(table.key) ?? [];
    const twin = known.find((each) => shapeOf(each.columns) === shapeOf(columns));
    const entity = twin ?? entityOf(freeId(table.name), listed);
    if (!twin) namesakes.set(table.key, [...known, entity]);
    entityFor.set(table, entity);
  }
  const parentOf = (child: Table, name: string): Entity => {
    const key = fold(name);
    const beside = tables.find(({ table }) => table.key === key && table.source.path === child.source.path);
    const parent = (beside && entityFor.get(beside.table)) ?? namesakes.get(key)?.[0];
    if (parent) return parent;
    const missing = { id: freeId(name), name, columns: [] };
    return (namesakes.set(key, [missing]), missing);
  };
  const relationships = [...entityFor].flatMap(([table, child]) =>
    table.structure.foreignKeys.map((key) => relationshipOf(child, table, key, parentOf(table, key.table))),
  );
  const distinct = new Map(
    relationships.map((each) => [JSON.stringify([each.child, each.columns, each.parent]), each]),
  );
  return { entities: [...namesakes.values()].flat(), relationships: [...distinct.values()] };
}
