import type { Table } from '../model/table';
import type { SourceSchema } from './source-schema';

/**
 * What a fallback adds to the sources before it: the tables that none of them defines. `reaches` says whether a
 * definition holds where the fallback stands. Fallbacks that disagree all stay, since any of them may run first.
 */
export function withoutDefined(
  fallback: SourceSchema,
  definitionsOf: (key: string) => readonly Table[],
  reaches: (table: Table) => boolean,
): SourceSchema {
  const isReplacedBy = (own: Table, other: Table): boolean =>
    reaches(other) && (!other.history[0]?.snippet.isFallback || other.signature === own.signature);
  const isKept = (own: Table): boolean => !definitionsOf(own.key).some((other) => isReplacedBy(own, other));
  return { ...fallback, tables: fallback.tables.filter(isKept) };
}
