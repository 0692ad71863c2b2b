import type { ResolvedColumn } from '../../schema/model/name-resolver';
import { fold, isName, nameKey } from '../../sql/names';
import { type Block, resultName, visibleName } from '../../sql/outline';
import type { Token } from '../../sql/tokens';
import { meaningOf } from '../shared/meaning';
import type { StatementView } from '../shared/statement-view';
import { isTargetColumn, mayBeColumn, type RenameTarget } from './names';

export interface Clash {
  readonly token: Token;
  readonly problem: string;
}

function tableClash({ statement }: StatementView, uses: readonly Token[], key: string): Clash | undefined {
  const { relations, positions } = statement.outline;
  const isBare = relations.some(({ name, alias }) => name && !alias && uses.includes(name));
  const token = [
    ...positions.flatMap(({ block }) => block.commonTables.map(({ name }) => name)),
    ...(isBare ? relations.flatMap((relation) => visibleName(relation) ?? []) : []),
  ].find((name) => nameKey(name) === key);
  return token && uses.length > 0
    ? { token, problem: 'the statement already gives that name to something else' }
    : undefined;
}

function columnClash(
  view: StatementView,
  uses: readonly Token[],
  target: RenameTarget,
  key: string,
): Clash | undefined {
  const { statement, resolver } = view;
  const isTarget = (found: ResolvedColumn): boolean => isTargetColumn(view, found, target);
  const columnsIn = (block: Block): ResolvedColumn[] =>
    block.relations.flatMap((relation) => resolver.columnsOf(relation));
  const named = (block: Block, name: string): ResolvedColumn[] =>
    columnsIn(block).filter((each) => !isTarget(each) && fold(each.column.name) === name);

  for (const [index, token] of statement.tokens.entries()) {
    const position = statement.outline.positions[index];
    if (!position) continue;
    if (
      token.key === 'NATURAL' &&
      columnsIn(position.block).some(isTarget) &&
      [fold(target.name), key].some((name) => named(position.block, name).length > 0)
    )
      return { token, problem: 'the NATURAL JOIN would match other columns' };
    const isUse = uses.includes(token);
    if (!isUse && !(isName(token) && nameKey(token) === key && mayBeColumn(statement, index))) continue;
    const meaning = meaningOf(view, index);
    if (statement.key(index - 1) === '.' || meaning?.kind !== 'column' || meaning.declaration === token) continue;

    // In ORDER BY, a result's alias comes before any column.
    const isAlias =
      position.clause === 'order' &&
      position.block.results.some((item) => {
        const name = resultName(item);
        return name && nameKey(name) === key && item.tokens.length > 1 && item.tokens.at(-2)?.key !== '.';
      });
    if (isAlias && !isUse) continue;
    let block: Block | undefined = position.block;
    while (block && named(block, key).length === 0 && !columnsIn(block).some(isTarget)) block = block.outer;
    if (isUse ? isAlias || (block && named(block, key).length > 0) : block && columnsIn(block).some(isTarget))
      return { token, problem: 'the name would be ambiguous or mean another column. Put its table before it' };
  }
  return undefined;
}

/** Where the new name would change what a statement means. SQLite may well accept the result, so checking it again won't do. */
export function clashIn(
  view: StatementView,
  uses: readonly Token[],
  target: RenameTarget,
  newName: string,
): Clash | undefined {
  const key = fold(newName);
  if (key === fold(target.name)) return undefined;
  return target.column === undefined ? tableClash(view, uses, key) : columnClash(view, uses, target, key);
}
