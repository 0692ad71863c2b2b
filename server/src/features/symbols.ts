import type { Snippet } from '../snippet/snippet';
import { readStatement, segmentsOf } from '../schema/sources/steps';
import type { ObjectKind } from '../sql/ddl';
import type { Dialect } from '../sql/dialect';
import { unquote } from '../sql/names';
import { HOLE } from '../sql/tokens';
import { shifted, type Span } from '../text/span';

export interface SqlSymbol {
  readonly name: string;
  readonly kind: ObjectKind | 'column';
  readonly detail: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly SqlSymbol[];
}

/** What a snippet creates: tables with their columns, views, indexes and triggers. */
export function symbolsOf(snippet: Snippet, dialect: Dialect): SqlSymbol[] {
  return segmentsOf(snippet, dialect).flatMap((segment) => {
    const { start, end } = segment;
    const statement = /^create/i.test(snippet.text.slice(start, start + 6))
      ? readStatement(snippet, segment, dialect)
      : undefined;
    if (typeof statement !== 'object' || !statement.ddl) return [];
    const { name, object, on } = statement.ddl;
    const children = (statement.tableBody?.columns ?? []).map((column): SqlSymbol => ({
      name: unquote(column.name).replaceAll(HOLE, '…'),
      kind: 'column',
      detail: statement.textOf(column.type),
      span: shifted(column, start),
      nameSpan: shifted(column.name, start),
      children: [],
    }));
    const detail = on ? `${object} on ${unquote(on)}` : object;
    return {
      name: unquote(name).replaceAll(HOLE, '…'),
      kind: object,
      detail,
      span: { start, end },
      nameSpan: shifted(name, start),
      children,
    };
  });
}
