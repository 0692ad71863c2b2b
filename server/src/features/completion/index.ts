import type { ResolvedSnippet } from '../../check/snippet';
import { expectsExpression } from '../../sql/holes';
import { fold, nameKey } from '../../sql/names';
import type { Position } from '../../sql/outline';
import { hasSymbol } from '../../sql/symbols';
import { contains, type Span } from '../../text/span';
import { CURSOR, type Draft, draftAt } from './draft';
import { columnLists, wholeInserts } from './insert-list';
import type { Suggestion } from './item';
import { joinConditions, joinedTables } from './joins';
import {
  COLUMN_CONSTRAINTS,
  EXPRESSION_STARTS,
  forcedKeywords,
  keywords,
  keywordsAfterTerm,
  TABLE_CONSTRAINTS,
  TYPES,
} from './keywords';
import { aliases, columns, columnsOfAnyTable, functions, tables } from './names';

export interface Completions {
  /** The text that a suggestion replaces. */
  readonly span: Span;
  /** The likeliest first. */
  readonly suggestions: readonly Suggestion[];
}

function forTable({ view, index }: Draft): Suggestion[] {
  const { statement, chosenSchema } = view;
  const token = statement.tokens[index];
  const typed =
    token && statement.insert?.table === token ? chosenSchema.table(nameKey(token).replace(CURSOR, '')) : undefined;
  const inserts =
    token && typed && !statement.insert?.columns ? wholeInserts(view, typed, `${token.text.replace(CURSOR, '')} `) : [];
  return [
    ...(statement.key(index - 1) === 'JOIN' ? joinedTables(view, index) : []),
    ...tables(view, index),
    ...inserts,
  ];
}

/** In a list of columns or on the left of SET: the table's columns that aren't there yet. */
function forColumnName({ view, index }: Draft, { block, clause }: Position): Suggestion[] {
  const { statement, resolver } = view;
  const { insert, update } = statement;
  const taken =
    clause === 'set'
      ? update?.assignments.flatMap(({ column }) => column ?? [])
      : insert?.columns?.items.flatMap(({ tokens }) => tokens);
  const [relation] = block.relations;
  const table =
    relation?.role === 'target' && clause === 'columns' && taken?.length === 1 ? resolver.tableOf(relation) : undefined;
  const isFree = (name: string): boolean => !taken?.some((token) => nameKey(token) === fold(name));
  const own = resolver
    .columnsAt(index)
    .filter(
      (each) => each.relation === relation && !each.column.generated && !each.column.hidden && isFree(each.column.name),
    );
  return [...columns(view, own), ...(table ? columnLists(table) : [])];
}

function forDefinition({ view: { statement }, index }: Draft): Suggestion[] | undefined {
  const token = statement.tokens[index];
  const column = token && statement.tableBody?.columns.find((each) => contains(each, token));
  const isNested = (statement.outline.positions[index]?.depth ?? 0) > (statement.ddl?.verb === 'ALTER' ? 0 : 1);
  if (!column || isNested || statement.key(index - 1) === 'DEFAULT') return undefined;
  if (column.name === token) return keywords(statement, TABLE_CONSTRAINTS);
  return column.tokens[1] === token ? keywords(statement, TYPES, 'type') : keywords(statement, COLUMN_CONSTRAINTS);
}

function forExpression(draft: Draft, { clause }: Position): Suggestion[] {
  const { view, index } = draft;
  const { statement, resolver } = view;
  const hasNoTables = clause === 'select' && resolver.relationsAt(index).length === 0;
  return [
    ...(clause === 'on' && statement.key(index - 1) === 'ON' ? joinConditions(view, index) : []),
    ...(hasNoTables ? columnsOfAnyTable(view) : columns(view, resolver.columnsAt(index))),
    ...aliases(view, index),
    ...functions(view),
    ...keywords(statement, EXPRESSION_STARTS),
  ];
}

function suggest(draft: Draft): Suggestion[] {
  const { view, index } = draft;
  const { statement, resolver } = view;
  const { tokens, outline, insert, ddl } = statement;
  const [token, previous, position] = [tokens[index], statement.key(index - 1), outline.positions[index]];
  if (!position) return [];
  if (statement.key(0) === 'PRAGMA' && index > 0) {
    return previous === 'PRAGMA' || previous === '.'
      ? [...view.checkInput.engine.pragmaNames].map((label) => ({ label, kind: 'pragma' }))
      : [];
  }
  const forced = forcedKeywords(statement, index);
  if (forced) return forced;
  if (ddl?.verb === 'CREATE' && ddl.name === token) return keywords(statement, 'IF NOT EXISTS');
  if (outline.relations.some(({ name }) => name === token)) return forTable(draft);
  if (previous === '.') return columns(view, resolver.columnsAt(index, tokens[index - 2]));
  if (previous === 'AS' && position.depth === 0) return ddl ? keywords(statement, 'SELECT') : [];
  if (previous === 'AS') return keywords(statement, TYPES, 'type');
  const startsItem = position.depth === 0 && (previous === 'SET' || previous === ',');
  if (position.clause === 'columns' || (position.clause === 'set' && startsItem)) return forColumnName(draft, position);
  if (ddl?.alteration && ddl.alteration.action !== 'add-column' && previous === 'COLUMN')
    return columns(view, resolver.columnsAt(index));
  const definition = forDefinition(draft);
  if (definition) return definition;
  if (expectsExpression(statement, index)) return forExpression(draft, position);
  const target =
    insert && insert.targetEnd === tokens[index - 1] ? view.chosenSchema.table(nameKey(insert.table)) : undefined;
  return [...(target ? wholeInserts(view, target, '') : []), ...keywordsAfterTerm(statement, position.clause)];
}

export function completionsAt(resolved: ResolvedSnippet, offset: number): Completions | undefined {
  const draft = draftAt(resolved, offset);
  const token = draft?.view.statement.tokens[draft.index];
  if (!draft || (token?.kind !== 'word' && token?.kind !== 'quoted')) return undefined;
  const suggestions = suggest(draft).filter(({ label, text = label }) => !hasSymbol(text));
  if (token.kind === 'word') return { span: { start: draft.word.start, end: offset }, suggestions };
  // Between quotes that are there already, only a name can go, and as it is.
  const names = suggestions.filter(
    ({ kind, label, text = label }) => ['table', 'view', 'column'].includes(kind) && !text.includes('.'),
  );
  return {
    span: { start: draft.word.start + 1, end: offset },
    suggestions: names.map((each) => ({ ...each, text: each.label })),
  };
}
