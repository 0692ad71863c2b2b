import type { ColumnInScope } from '../../schema/model/name-resolver';
import { fold, quoteName, unquote } from '../../sql/names';
import { resultName, visibleName } from '../../sql/outline';
import { hasHole, type Token } from '../../sql/tokens';
import { columnDetail } from '../shared/column-detail';
import { CURSOR } from './draft';
import type { StatementView } from '../shared/statement-view';
import { describedFunctions, signatureOf } from '../shared/functions';
import type { Suggestion } from './item';

const isWritten = (token: Token): boolean => !token.text.includes(CURSOR) && !hasHole(token);

export function tables({ statement, chosenSchema }: StatementView, index: number): Suggestion[] {
  const common = statement.outline.positions[index]?.block.commonTables.map(({ name }) => name).filter(isWritten) ?? [];
  return [
    ...common.map((name): Suggestion => ({
      label: unquote(name),
      text: name.text,
      kind: 'view',
      detail: 'common table expression',
    })),
    ...chosenSchema.catalog.tables().map(({ name, kind, structure }): Suggestion => ({
      label: name,
      text: quoteName(name, statement.dialect),
      kind: kind === 'view' ? 'view' : 'table',
      detail:
        kind === 'view'
          ? 'view'
          : structure.columns
              .filter(({ hidden }) => !hidden)
              .map((column) => column.name)
              .join(', '),
    })),
  ];
}

/** A name that two tables have is offered with each table's name before it. */
export function columns({ statement }: StatementView, all: readonly ColumnInScope[]): Suggestion[] {
  const counts = new Map<string, number>();
  for (const { column } of all) counts.set(fold(column.name), (counts.get(fold(column.name)) ?? 0) + 1);
  return all
    .filter(({ column }) => !column.name.includes(CURSOR) && !column.name.startsWith('__'))
    .map(({ column, table, relation }) => {
      const owner = visibleName(relation);
      const prefix = owner && (counts.get(fold(column.name)) ?? 0) > 1 ? `${owner.text}.` : '';
      const detail = [owner && unquote(relation.name ?? owner), columnDetail(column, table)]
        .filter(Boolean)
        .join(' · ');
      return {
        label: prefix + column.name,
        text: prefix + quoteName(column.name, statement.dialect),
        kind: 'column',
        detail,
      };
    });
}

/** Before FROM is written, any table's column may be meant. */
export function columnsOfAnyTable({ statement, chosenSchema }: StatementView): Suggestion[] {
  const owners = new Map<string, string[]>();
  for (const table of chosenSchema.catalog.tables()) {
    for (const { name } of table.structure.columns.filter(({ hidden }) => !hidden))
      owners.set(name, [...(owners.get(name)?.slice(0, 4) ?? []), table.name]);
  }
  return [...owners].map(([label, names]) => ({
    label,
    text: quoteName(label, statement.dialect),
    kind: 'column',
    detail: names.join(', '),
  }));
}

export function aliases({ statement, resolver }: StatementView, index: number): Suggestion[] {
  const position = statement.outline.positions[index];
  const results =
    position?.clause === 'select'
      ? []
      : (position?.block.results.filter(({ tokens }) => tokens.length > 1 && tokens.at(-2)?.key !== '.') ?? []);
  const relations = resolver.relationsAt(index).flatMap((relation) => visibleName(relation) ?? []);
  const named = (token: Token, kind: Suggestion['kind'], detail: string): Suggestion => ({
    label: unquote(token),
    text: token.text,
    kind,
    detail,
  });
  return [
    ...results
      .flatMap((item) => resultName(item) ?? [])
      .filter(isWritten)
      .map((name) => named(name, 'column', 'result column')),
    ...relations.filter(isWritten).map((name) => named(name, 'alias', 'table in this query')),
  ];
}

export function functions({ statement, checkInput: { engine, projectFacts } }: StatementView): Suggestion[] {
  if (statement.dialect !== 'sqlite') return [];
  const builtIn = [...engine.functionNames].filter((name) =>
    /^(?!fts5|rtree|current_|sqlite_(?!version)|unknown|match)\w+$/.test(name),
  );
  return [...new Set([...builtIn, ...projectFacts.registeredFunctions().names])].sort().map((label) => {
    const info = describedFunctions().get(label);
    return { label, kind: 'function', detail: info && signatureOf(info), documentation: info?.summary };
  });
}
