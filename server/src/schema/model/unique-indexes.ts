import { type Item, readList } from '../../sql/lists';
import { fold, nameKey } from '../../sql/names';
import { Statement } from '../../sql/statement';
import type { Table } from './table';

export interface UniqueIndex {
  readonly terms: readonly Item[];
  /** What follows WHERE, in a partial index. */
  readonly condition: string | undefined;
}

export function allUniqueIndexesOf({ indexesAndTriggers }: Table): UniqueIndex[] {
  return indexesAndTriggers.flatMap(({ kind, definition }) => {
    if (kind !== 'index') return [];
    const { ddl, tokens } = new Statement(definition);
    const open = tokens.findIndex(({ key }) => key === '(');
    const list = ddl?.unique ? readList(tokens, open) : undefined;
    if (!list) return [];
    const first = tokens[list.next + 1];
    return { terms: list.items, condition: first && definition.slice(first.start, tokens.at(-1)?.end) };
  });
}

/** The terms of each unique index that covers all of the table's rows. */
export function uniqueIndexesOf(table: Table): (readonly Item[])[] {
  return allUniqueIndexesOf(table).flatMap(({ terms, condition }) => (condition === undefined ? [terms] : []));
}

/** The primary key and the other unique keys, as folded names. An expression has an empty name. */
export function uniqueKeysOf(table: Table): string[][] {
  const { primaryKey, uniqueKeys } = table.structure;
  const indexes = uniqueIndexesOf(table).map((terms) =>
    terms.map(({ tokens: [name, next] }) => (name && (!next || next.kind === 'word') ? nameKey(name) : '')),
  );
  return [primaryKey, ...uniqueKeys, ...indexes].filter(({ length }) => length > 0).map((key) => key.map(fold));
}
