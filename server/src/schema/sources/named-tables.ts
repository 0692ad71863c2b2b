import type { Snippet } from '../../snippet/snippet';
import { nameKey } from '../../sql/names';
import { readStatement, segmentsOf } from './steps';

/** Enough to tell what a script is about, however long it is. */
const MOST_STATEMENTS = 500;
const known = new WeakMap<Snippet, readonly string[]>();
const knownCreated = new WeakMap<Snippet, readonly string[]>();

/** The folded names of the tables that a snippet uses or defines. */
export function tablesNamedIn(snippet: Snippet): readonly string[] {
  let names = known.get(snippet);
  if (!names) {
    const statements = segmentsOf(snippet, 'sqlite')
      .slice(0, MOST_STATEMENTS)
      .map((segment) => readStatement(snippet, segment, 'sqlite'));
    const relations = statements.flatMap((statement) =>
      typeof statement === 'string' ? [] : statement.outline.relations,
    );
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
