import type { ResolvedColumn } from '../../schema/model/name-resolver';
import { plainColumn } from '../../sql/column';
import { type Item, onlyToken } from '../../sql/lists';
import { fold, isNameOrString, nameKey, unquote } from '../../sql/names';
import { hasHole } from '../../sql/tokens';
import type { StatementView } from './statement-view';

export interface PlacedValue extends ResolvedColumn {
  readonly value: Item;
}

/** The columns that an INSERT's values go to, as far as their positions are certain. */
export function valueColumns({ statement, resolver }: StatementView): ResolvedColumn[] {
  const target = statement.outline.relations.find(({ role }) => role === 'target');
  const all = target ? resolver.columnsOf(target) : [];
  const listed = statement.insert?.columns?.items.map(onlyToken);
  const isSkipped = ({ column }: ResolvedColumn): boolean =>
    column.hidden ||
    (statement.dialect === 'sqlite'
      ? column.generated
      : statement.dialect === 'sqlserver' && (column.generated || column.autoNumbered));
  if (!listed) return all.filter((each) => !isSkipped(each));
  const columns: ResolvedColumn[] = [];
  for (const name of listed) {
    if (!isNameOrString(name) || hasHole(name)) break;
    columns.push(
      all.find(({ column }) => fold(column.name) === nameKey(name)) ?? { column: plainColumn(unquote(name)) },
    );
  }
  return columns;
}

/** Each value of an INSERT with its column, up to the first hole that may be several values. */
export function placedValues(view: StatementView): PlacedValue[] {
  const { statement, checkInput } = view;
  const columns = statement.insert?.values ? valueColumns(view) : [];
  const mayBeSeveral = ({ tokens }: Item): boolean =>
    tokens.some((token) => token.kind !== 'string' && hasHole(token) && checkInput.holeShape(token.start) !== 'value');
  return (statement.insert?.values?.rows ?? []).flatMap(({ items }) => {
    const stop = items.findIndex(mayBeSeveral);
    return items
      .slice(0, stop < 0 ? undefined : stop)
      .flatMap((value, index) => (columns[index] && value.tokens.length > 0 ? { ...columns[index], value } : []));
  });
}
