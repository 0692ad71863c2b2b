import { isEqual } from '../../incremental/equality';
import { memoized } from '../../incremental/memo';
import type { TableUsage } from '../../rules/shared/rule';
import { readStatement, segmentsOf } from '../../schema/sources/steps';
import type { Snippet } from '../../snippet/snippet';
import { writtenValuesOf } from '../../snippet/written-values';
import { nameKey } from '../../sql/names';
import type { SourceFile } from './source-file';

/** A longer script is a dump, which shows what the rows once were and not what the program does. */
const LONGEST_SNIPPET = 200_000;
const USES_TABLE = /^(?:insert|replace|update|delete|with|create\s+(?:unique\s+)?index)\b/i;

/** What one snippet does, as a table's folded name and a use of it for each statement. */
const usesIn = memoized((snippet: Snippet): [string, TableUsage][] => {
  if (snippet.text.length > LONGEST_SNIPPET || snippet.expectsFailure) return [];
  return segmentsOf(snippet, 'sqlite').flatMap((segment): [string, TableUsage][] => {
    if (!USES_TABLE.test(snippet.text.slice(segment.start, segment.start + 40))) return [];
    const statement = readStatement(snippet, segment, 'sqlite');
    if (typeof statement === 'string') return [];
    const { insert, update, ddl, verb } = statement;
    const deleted =
      verb === 'DELETE' ? statement.outline.relations.find(({ role }) => role === 'target')?.name : undefined;
    const name = (insert ?? update)?.table ?? ddl?.on ?? deleted;
    if (!name) return [];
    const values = writtenValuesOf(statement, snippet.call);
    return [[nameKey(name), { values, indexes: ddl ? [statement.text] : [], isDeletedFrom: !!deleted }]];
  });
});

function merged(usages: readonly TableUsage[]): TableUsage {
  return {
    values: usages.flatMap(({ values }) => values),
    indexes: usages.flatMap(({ indexes }) => indexes),
    isDeletedFrom: usages.some(({ isDeletedFrom }) => isDeletedFrom),
  };
}

const tableUsageIn = memoized(({ snippets }: SourceFile): ReadonlyMap<string, readonly TableUsage[]> => {
  const tables = new Map<string, TableUsage[]>();
  for (const [name, usage] of snippets.flatMap(usesIn)) {
    const usages = tables.get(name) ?? [];
    usages.push(usage);
    tables.set(name, usages);
  }
  return tables;
}, isEqual);

export function tableUsageAmong(files: readonly SourceFile[], table: string): TableUsage {
  return merged(
    files.map((file) => {
      const usage = merged(tableUsageIn(file).get(table) ?? []);
      return { ...usage, values: [...new Map(usage.values.map((value) => [JSON.stringify(value), value])).values()] };
    }),
  );
}
