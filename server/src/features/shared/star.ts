import { errorsIn, checkStatement } from '../../check/statement';
import { resultColumnsOf } from '../../schema/model/query-columns';
import type { ColumnInScope } from '../../schema/model/name-resolver';
import { fold, nameKey, quoteName } from '../../sql/names';
import { visibleName } from '../../sql/outline';
import { Statement } from '../../sql/statement';
import { applyEdits, type Edit, replace } from '../../text/edits';
import { type Span, shifted, spanning } from '../../text/span';
import type { StatementView } from './statement-view';

export interface Star {
  readonly span: Span;
  readonly columns: readonly ColumnInScope[];
  readonly isQualified: boolean;
}

/** The `*` or `table.*` at a token, when the columns of all its tables are known. */
export function starAt({ statement, resolver }: StatementView, index: number): Star | undefined {
  const token = statement.tokens[index];
  const block = statement.outline.positions[index]?.block;
  const item = token?.key === '*' ? block?.results.find(({ tokens }) => tokens.at(-1) === token) : undefined;
  if (!block || !item || ![1, 3].includes(item.tokens.length)) return undefined;
  const qualifier = item.tokens.at(-3);
  const all = resolver.expandStar(block, qualifier);
  if (all.length === 0 || (!qualifier && block.relations.some((relation) => resolver.columnsOf(relation).length === 0)))
    return undefined;
  // USING and NATURAL give a shared column only once.
  const inJoin = statement.tokens.filter(
    (_, at) =>
      statement.outline.positions[at]?.block === block &&
      ['from', 'on'].includes(statement.outline.positions[at].clause),
  );
  const using = inJoin.some(({ key }) => key === 'USING') ? inJoin.map(nameKey) : [];
  const isShared = (name: string): boolean => inJoin.some(({ key }) => key === 'NATURAL') || using.includes(name);
  const isRepeat = ({ column }: ColumnInScope, at: number): boolean =>
    isShared(fold(column.name)) && all.findIndex((other) => fold(other.column.name) === fold(column.name)) < at;
  return { span: spanning(item), columns: all.filter((each, at) => !isRepeat(each, at)), isQualified: !!qualifier };
}

/** Writes the columns out, if the statement then gives the same result. */
export function expandStarAt(view: StatementView, index: number): Edit | undefined {
  const { statement, checkInput, chosenSchema } = view;
  const star = starAt(view, index);
  if (!star) return undefined;
  const needsTables = star.isQualified || new Set(star.columns.map(({ relation }) => relation)).size > 1;
  const names = star.columns.map(({ column, relation }) => {
    const owner = needsTables ? visibleName(relation) : undefined;
    return (owner ? `${owner.text}.` : '') + quoteName(column.name, statement.dialect);
  });
  const edit = replace(star.span, names.join(', '));
  const edited = new Statement(applyEdits(statement.text, [edit]), statement.dialect);
  const resultOf = (each: Statement): string | undefined =>
    each.dialect === 'sqlite' ? resultColumnsOf(checkInput.engine, each, chosenSchema)?.join('\0') : '';
  const result = resultOf(statement);
  const isSame = resultOf(edited) === result && (result !== undefined || !statement.hasHoles);
  const isSound =
    errorsIn(checkStatement({ ...checkInput, statement: edited })) <= errorsIn(checkStatement(checkInput));
  return isSame && isSound ? { ...shifted(edit, checkInput.offset), text: edit.text } : undefined;
}
