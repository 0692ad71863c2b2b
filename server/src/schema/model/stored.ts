import type { SchemaRow } from '../../engine/sandbox';
import { fold } from '../../sql/names';
import { type IndexOrTrigger, type Source, Table } from './table';

/** The tables in rows of `sqlite_schema`, each with its indexes and triggers. */
export function tablesFromRows(rows: readonly SchemaRow[], source: Source): Table[] {
  const indexesAndTriggers = new Map<string, IndexOrTrigger[]>();
  for (const { type: kind, name, table, sql, temporary } of rows) {
    if (kind !== 'index' && kind !== 'trigger') continue;
    const own = indexesAndTriggers.get(fold(table)) ?? [];
    own.push({ kind, name, definition: sql, temporary });
    indexesAndTriggers.set(fold(table), own);
  }
  return rows
    .filter(({ type }) => type === 'table' || type === 'view')
    .map(({ type, name, sql, temporary }) => {
      const kind = type === 'view' ? 'view' : /^CREATE VIRTUAL/i.test(sql) ? 'virtual' : 'table';
      const own = indexesAndTriggers.get(fold(name))?.filter((each) => each.temporary || !temporary);
      return new Table({ name, kind, definition: sql, source, temporary, indexesAndTriggers: own });
    });
}
