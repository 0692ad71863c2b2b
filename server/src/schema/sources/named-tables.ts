import { columnReferencesIn } from '../../dialects/column-references';
import { memoized } from '../../incremental/memo';
import type { Snippet } from '../../snippet/snippet';
import { nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { isAssigned } from '../../sql/update';
import { readStatement, segmentsOf } from './steps';

/** Enough to tell what a script is about, however long it is. */
const MOST_STATEMENTS = 500;
const known = new WeakMap<Snippet, readonly string[]>();
const knownCreated = new WeakMap<Snippet, readonly string[]>();
const knownWrites = new WeakMap<Snippet, ReadonlyMap<string, ReadonlySet<string>>>();

function firstStatementsOf(snippet: Snippet): Statement[] {
  return segmentsOf(snippet, 'sqlite')
    .slice(0, MOST_STATEMENTS)
    .map((segment) => readStatement(snippet, segment, 'sqlite'))
    .filter((statement) => typeof statement !== 'string');
}

/** The tables that a snippet inserts into or updates, each with the columns that it names as targets. All are folded. */
export function writesIn(snippet: Snippet): ReadonlyMap<string, ReadonlySet<string>> {
  const known = knownWrites.get(snippet);
  if (known) return known;
  const writes = new Map<string, Set<string>>();
  for (const statement of firstStatementsOf(snippet)) {
    const { tokens, outline, ddl } = statement;
    for (const [index, token] of tokens.entries()) {
      const position = outline.positions[index];
      const table = position?.block.relations.find(({ role, name }) => role === 'target' && name !== ddl?.on)?.name;
      const isColumn = position?.clause === 'columns' || isAssigned(statement, index);
      if (!table || !(isColumn || token.key === 'INTO')) continue;
      const columns = writes.get(nameKey(table)) ?? new Set<string>();
      writes.set(nameKey(table), isColumn ? columns.add(nameKey(token)) : columns);
    }
  }
  knownWrites.set(snippet, writes);
  return writes;
}

/** The folded names of the tables that a snippet uses or defines. */
export function tablesNamedIn(snippet: Snippet): readonly string[] {
  let names = known.get(snippet);
  if (!names) {
    const relations = firstStatementsOf(snippet).flatMap(({ outline }) => outline.relations);
    names = [
      ...new Set(
        relations.flatMap(({ name, commonTable, isFunction }) =>
          name && !commonTable && !isFunction ? nameKey(name) : [],
        ),
      ),
    ];
    known.set(snippet, names);
  }
  return names;
}

/** The folded names that a snippet's queries and writes use as columns. */
export const columnsNamedIn = memoized((snippet: Snippet): readonly string[] =>
  firstStatementsOf(snippet)
    .flatMap((statement) => (statement.ddl ? [] : columnReferencesIn(statement)))
    .map(({ token }) => nameKey(token)),
);

/** The folded names of the tables that a snippet creates. */
export function tablesCreatedIn(snippet: Snippet): readonly string[] {
  let names = knownCreated.get(snippet);
  if (!names) {
    const segments = /\bcreate\b/i.test(snippet.text) ? segmentsOf(snippet, 'sqlite') : [];
    names = segments
      .filter(({ start }) => /^create/i.test(snippet.text.slice(start, start + 6)))
      .slice(0, MOST_STATEMENTS)
      .map((segment) => readStatement(snippet, segment, 'sqlite'))
      .flatMap((statement) =>
        typeof statement !== 'string' && statement.ddl?.object === 'table' ? nameKey(statement.ddl.name) : [],
      );
    knownCreated.set(snippet, names);
  }
  return names;
}
