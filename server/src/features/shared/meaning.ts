import type { ResolvedColumn } from '../../schema/model/name-resolver';
import type { Table } from '../../schema/model/table';
import { type Column, plainColumn } from '../../sql/column';
import { ROWID_NAMES } from '../../sql/keywords';
import { isName, nameKey, unquote } from '../../sql/names';
import { type Relation, resultName } from '../../sql/outline';
import type { Token } from '../../sql/tokens';
import type { StatementView } from './statement-view';

/** What a name in a statement stands for. */
export type Meaning =
  | { readonly kind: 'relation'; readonly relation: Relation; readonly table?: Table; readonly declaration?: Token }
  | ({ readonly kind: 'column' } & ResolvedColumn)
  | { readonly kind: 'function'; readonly name: string };

function relationMeaning({ resolver }: StatementView, relation: Relation, token: Token): Meaning {
  const isAlias = !!relation.alias && token !== relation.name && nameKey(relation.alias) === nameKey(token);
  return {
    kind: 'relation',
    relation,
    table: resolver.tableOf(relation),
    declaration: isAlias ? relation.alias : relation.commonTable?.name,
  };
}

function rowidOf(table: Table | undefined): Column | undefined {
  if (table?.kind === 'view' || table?.dialect !== 'sqlite' || table.structure.withoutRowid) return undefined;
  return table.structure.columns.find(({ autoNumbered }) => autoNumbered) ?? plainColumn('rowid', 'INTEGER', true);
}

function columnMeaning({ statement, resolver }: StatementView, index: number, token: Token): Meaning | undefined {
  const qualifier = statement.key(index - 1) === '.' ? statement.tokens[index - 2] : undefined;
  const position = statement.outline.positions[index];
  const aliased = position?.block.results.filter(({ tokens }) => tokens.length > 1 && tokens.at(-2)?.key !== '.');
  const declaration = qualifier
    ? undefined
    : aliased?.flatMap((item) => resultName(item) ?? []).find((name) => nameKey(name) === nameKey(token));
  const alias = declaration && ({ kind: 'column', column: plainColumn(unquote(declaration)), declaration } as const);
  if (alias && (declaration === token || position?.clause === 'order')) return alias;
  const [found] = resolver.resolve(token, qualifier);
  if (found?.relation.role === 'defined')
    return { kind: 'column', column: found.column, table: resolver.tableOf(found.relation) };
  if (found) return { kind: 'column', ...found };
  const [relation] = ROWID_NAMES.has(nameKey(token)) ? resolver.relationsAt(index, qualifier) : [];
  const table = relation && resolver.tableOf(relation);
  const rowid = rowidOf(table);
  return rowid ? { kind: 'column', column: rowid, table } : alias;
}

export function meaningOf(view: StatementView, index: number): Meaning | undefined {
  const { statement, resolver } = view;
  const token = statement.tokens[index];
  if (!token) return undefined;
  const { relations } = statement.outline;
  const own = relations.find(
    ({ name, alias, commonTable }) => name === token || alias === token || commonTable?.name === token,
  );
  if (own) return relationMeaning(view, own, token);
  if (!isName(token)) return undefined;
  if (statement.key(index + 1) === '.') {
    const [relation] = resolver.relationsAt(index, token);
    return relation && relationMeaning(view, relation, token);
  }
  const isType = statement.tableBody?.columns.some(({ type }) => type.tokens.includes(token));
  if (isType === true || statement.key(index - 1) === 'PRIMARY') return undefined;
  return statement.key(index + 1) === '('
    ? { kind: 'function', name: nameKey(token) }
    : columnMeaning(view, index, token);
}
