import { type Item, readList } from '../../sql/lists';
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
