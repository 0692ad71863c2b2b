import type { Change } from '../../dialects/ddl/model';
import { type Column, plainColumn } from '../../sql/column';
import { sameName } from '../../sql/names';
import type { DialectFacts, Structure } from './structure';
import type { Table } from './table';

function placed(columns: readonly Column[], column: Column, after: string | undefined, usual: number): Column[] {
  const index = after === undefined ? usual : columns.findIndex(({ name }) => sameName(name, after)) + 1;
  return columns.toSpliced(index, 0, column);
}

/** Keys follow a column to its new name, and go when it goes. */
function withKeysRenamed(structure: Structure, from: string, to?: string): Structure {
  const renamed = (key: readonly string[]): string[] =>
    to === undefined && key.some((name) => sameName(name, from))
      ? []
      : key.map((name) => (sameName(name, from) ? (to ?? name) : name));
  return {
    ...structure,
    primaryKey: renamed(structure.primaryKey),
    uniqueKeys: structure.uniqueKeys.map(renamed).filter((key) => key.length > 0),
    foreignKeys: structure.foreignKeys
      .map((key) => ({ ...key, columns: renamed(key.columns) }))
      .filter(({ columns }) => columns.length > 0),
  };
}

/** Undefined when the change leaves the columns in doubt. */
function applied(structure: Structure, change: Change): Structure | undefined {
  const { columns } = structure;
  switch (change.kind) {
    case 'unknown':
      return undefined;
    case 'intercept':
      return { ...structure, dialectFacts: { ...structure.dialectFacts, intercepted: true } };
    case 'uncertain':
      return { ...structure, dialectFacts: { ...structure.dialectFacts, derived: true } };
    case 'loosen': {
      const loose = { fillsItself: true, refusesNumbers: false, generated: false };
      return {
        ...structure,
        columns: columns.map((each) => (sameName(each.name, change.name) ? { ...each, ...loose } : each)),
      };
    }
    case 'add':
      // A column that is there already comes from a script that has run before, or that tests for it first.
      return columns.some(({ name }) => sameName(name, change.column.name))
        ? structure
        : { ...structure, columns: placed(columns, change.column, change.after, columns.length) };
    case 'primary': {
      const isInKey = ({ name }: Column): boolean => change.columns.some((each) => sameName(each, name));
      const keyed = columns.map((column) =>
        isInKey(column) ? { ...column, primaryKey: true, notNull: true } : column,
      );
      return { ...structure, columns: keyed, primaryKey: change.columns };
    }
    case 'unique':
      return { ...structure, uniqueKeys: [...structure.uniqueKeys, change.columns] };
    case 'references': {
      const { columns: own, table, parentColumns } = change;
      return { ...structure, foreignKeys: [...structure.foreignKeys, { columns: own, table, parentColumns }] };
    }
  }
  const index = columns.findIndex(({ name }) => sameName(name, change.name));
  const old = columns[index];
  if (!old) return change.kind === 'drop' ? structure : undefined;
  const others = columns.toSpliced(index, 1);
  if (change.kind === 'drop') return withKeysRenamed({ ...structure, columns: others }, old.name);
  const column =
    change.kind === 'adjust' ? { ...old, ...change.facts } : { ...change.column, primaryKey: old.primaryKey };
  const after = change.kind === 'redefine' ? change.after : undefined;
  return withKeysRenamed({ ...structure, columns: placed(others, column, after, index) }, old.name, column.name);
}

export function withFacts(table: Table, facts: DialectFacts): Table {
  return table.with({ structure: { ...table.structure, dialectFacts: { ...table.structure.dialectFacts, ...facts } } });
}

/** The table after the changes. What could be read stays in an open table, for hovers and completion. */
export function withChanges(table: Table, changes: readonly Change[]): Table {
  let { structure, open } = table;
  for (const change of changes) {
    const next = applied(structure, change);
    structure = next ?? structure;
    open ||= !next;
  }
  return table.with({ structure, open });
}

/**
 * The table after changes from other sources. Any of them may not have run, or may undo another, as a migration's "down"
 * does. So unless they only add, all that is known is which names the columns can have.
 */
export function withAmendments(table: Table, changes: readonly Change[]): Table {
  const additions = changes.flatMap((change): Change[] => {
    if (change.kind === 'drop') return [];
    if (change.kind === 'redefine') return [{ kind: 'add', column: change.column }];
    if (change.kind !== 'adjust') return [change];
    const { name = change.name } = change.facts;
    return [{ kind: 'add', column: { ...(table.column(change.name) ?? plainColumn(name)), name } }];
  });
  const amended = withChanges(table, additions);
  return changes.every((change) => additions.includes(change)) ? amended : withFacts(amended, { derived: true });
}
