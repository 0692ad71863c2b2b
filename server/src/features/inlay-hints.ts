import { fold } from '../sql/names';
import { type Span, shifted } from '../text/span';
import type { StatementView } from './shared/statement-view';
import { placedValues } from './shared/values';

export interface InlayHint {
  /** The value that the hint stands before. */
  readonly value: Span;
  readonly column: string;
}

/** Names the column before each value of an INSERT, unless the value names it already. */
export function inlayHintsOf(view: StatementView): InlayHint[] {
  const { statement, checkInput } = view;
  if (checkInput.isBulk || checkInput.snippet.assembled) return [];
  return placedValues(view)
    .filter(({ value, column }) => fold(statement.textOf(value).replace(/^(?:[:@$]|\w+\.)/, '')) !== fold(column.name))
    .map(({ value, column }) => ({ value: shifted(value, checkInput.offset), column: column.name }));
}
