import type { Doubt } from '../../schema/model/doubt';
import { placeOfTable, type Table } from '../../schema/model/table';
import { onlyToken, readList } from '../../sql/lists';
import type { Statement } from '../../sql/statement';

/** `ON CONFLICT (lower(email))` or `ON CONFLICT (email) WHERE active`. */
function needsExpressionIndex(statement: Statement): boolean {
  const { tokens } = statement;
  return tokens.some(({ key }, at) => {
    const list = key === 'CONFLICT' && statement.key(at - 1) === 'ON' ? readList(tokens, at + 1) : undefined;
    return !!list && (statement.key(list.next) === 'WHERE' || !list.items.every(onlyToken));
  });
}

/** The readers of ORMs leave out the expressions and conditions of indexes, so an upsert may match one that we don't see. */
export function doubtOnConflictTarget(statement: Statement, table: Table | undefined): Doubt | undefined {
  if (!table?.history.some(({ snippet }) => snippet.evidence === 'model') || !needsExpressionIndex(statement))
    return undefined;
  return {
    code: 'unread-schema',
    reason: `the model of \`${table.name}\` may declare a partial index or one on an expression, and those are not read; its CREATE INDEX would settle it`,
    cause: placeOfTable(table),
  };
}
