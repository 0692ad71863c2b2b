import type { TableUsage } from '../../rules/shared/rule';
import { readStatement, segmentsOf } from '../../schema/sources/steps';
import { type WrittenValue, writtenValuesOf } from '../../snippet/written-values';
import { nameKey } from '../../sql/names';
import type { SourceFile } from './source-index';

/** A longer script is a dump, which shows what the rows once were and not what the program does. */
const LONGEST_SNIPPET = 200_000;
const USES_TABLE = /^(?:insert|replace|update|delete|with|create\s+(?:unique\s+)?index)\b/i;

const known = new WeakMap<SourceFile, ReadonlyMap<string, TableUsage>>();

function readUsage({ snippets }: SourceFile): Map<string, TableUsage> {
  const tables = new Map<string, { values: Map<string, WrittenValue>; indexes: string[]; isDeletedFrom: boolean }>();
  for (const snippet of snippets.filter(
    ({ text, expectsFailure }) => text.length <= LONGEST_SNIPPET && !expectsFailure,
  )) {
    for (const segment of segmentsOf(snippet, 'sqlite')) {
      if (!USES_TABLE.test(snippet.text.slice(segment.start, segment.start + 40))) continue;
      const statement = readStatement(snippet, segment, 'sqlite');
      if (typeof statement === 'string') continue;
      const { insert, update, ddl, verb } = statement;
      const deleted =
        verb === 'DELETE' ? statement.outline.relations.find(({ role }) => role === 'target')?.name : undefined;
      const name = (insert ?? update)?.table ?? ddl?.on ?? deleted;
      if (!name) continue;
      const usage = tables.get(nameKey(name)) ?? {
        values: new Map<string, WrittenValue>(),
        indexes: [],
        isDeletedFrom: false,
      };
      tables.set(nameKey(name), usage);
      for (const value of writtenValuesOf(statement, snippet.call)) usage.values.set(JSON.stringify(value), value);
      if (ddl) usage.indexes.push(statement.text);
      usage.isDeletedFrom ||= !!deleted;
    }
  }
  return new Map([...tables].map(([name, usage]) => [name, { ...usage, values: [...usage.values.values()] }]));
}

/** What a file's statements do to each table, by its folded name. */
export function tableUsageIn(file: SourceFile): ReadonlyMap<string, TableUsage> {
  const usage = known.get(file) ?? readUsage(file);
  known.set(file, usage);
  return usage;
}

export function haveSameTableUsage(a: SourceFile, b: SourceFile): boolean {
  return JSON.stringify([...tableUsageIn(a)]) === JSON.stringify([...tableUsageIn(b)]);
}

export function tableUsageAmong(files: readonly SourceFile[], table: string): TableUsage {
  const usages = files.flatMap((file) => tableUsageIn(file).get(table) ?? []);
  return {
    values: usages.flatMap(({ values }) => values),
    indexes: usages.flatMap(({ indexes }) => indexes),
    isDeletedFrom: usages.some(({ isDeletedFrom }) => isDeletedFrom),
  };
}
