import { findOutsideBrackets, type Item } from './lists';
import type { Statement } from './statement';

/** What the first SELECT of an `INSERT … SELECT` gives. */
export function insertedResults(statement: Statement): readonly Item[] {
  const query = statement.insert?.query ?? [];
  const keyword = query[findOutsideBrackets(query, 0, (key) => key === 'SELECT' || key === 'VALUES')];
  const results = keyword && statement.outline.positions[statement.indexAt(keyword.start)]?.block.results;
  // Without a FROM, the outline's list runs on into RETURNING or an upsert.
  return results?.filter(({ start }) => start < (query.at(-1)?.end ?? 0)) ?? [];
}
