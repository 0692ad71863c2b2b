import type { ResolvedColumn } from '../../schema/model/name-resolver';
import { plainColumn } from '../../sql/column';
import { findOutsideBrackets } from '../../sql/lists';
import type { Block } from '../../sql/outline';
import type { Statement } from '../../sql/statement';
import { starAt } from './star';
import type { StatementView } from './statement-view';

/** The SELECT or RETURNING that names the columns of the statement's rows. */
export function resultBlockOf({ tokens, outline, verb }: Statement): Block | undefined {
  const keyword = verb === 'SELECT' ? 'SELECT' : 'RETURNING';
  return outline.positions[findOutsideBrackets(tokens, 0, (key) => key === keyword)]?.block;
}

/** A block's result columns, in order. An expression without a name, or a `*` of unknown columns, goes by its text. */
export function resultsOf(view: StatementView, block: Block): (ResolvedColumn & { readonly isUnknown?: boolean })[] {
  const { statement, resolver } = view;
  return block.results.flatMap((item) => {
    const last = item.tokens.at(-1);
    if (!last) return [];
    const asWritten = { column: plainColumn(statement.textOf(item)) };
    if (last.key === '*')
      return starAt(view, statement.indexAt(last.start))?.columns ?? { ...asWritten, isUnknown: true };
    return resolver.columnsOf({ role: 'read', query: { ...block, results: [item] } })[0] ?? asWritten;
  });
}
