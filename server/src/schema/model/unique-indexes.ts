import { type Item, readList } from '../../sql/lists';
import { Statement } from '../../sql/statement';
import type { Table } from './table';

/** The terms of each unique index that covers all of the table's rows. */
export function uniqueIndexesOf({ indexesAndTriggers }: Table): (readonly Item[])[] {
  return indexesAndTriggers.flatMap(({ kind, definition }) => {
    if (kind !== 'index') return [];
    const { ddl, tokens } = new Statement(definition);
    const open = tokens.findIndex(({ key }) => key === '(');
    const list = ddl?.unique ? readList(tokens, open) : undefined;
    return list?.next === tokens.length ? [list.items] : [];
  });
}
