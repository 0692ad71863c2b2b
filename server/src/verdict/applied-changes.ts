import { APPLIED_CHANGE, DROPS_UNKNOWN } from '../doubts/statement/applied-change';
import type { Doubt } from '../schema/model/doubt';
import { nameKey, unquote } from '../sql/names';
import { isTypoOf } from '../sql/similar';
import { isWithin } from '../text/paths';
import type { CompileInput } from './verdict';

/** Faults that neither a table's columns nor a hole elsewhere can put right. */
export const CERTAIN_FAULT =
  /^(?:misuse of (?:aggregate|window) function|wrong number of arguments|AUTOINCREMENT is only|DISTINCT aggregates)|clause should come after|more than one primary key/;

/**
 * A script that changes other sources' tables may have run already, and may drop what none of them shows any more.
 * Says why its refusal proves nothing, when that is so.
 */
export function doubtOnChange({ statement, chosenSchema, snippet }: CompileInput, message: string): Doubt | undefined {
  const { ddl } = statement;
  const { catalog } = chosenSchema;
  // `EXPLAIN CREATE TABLE note (…)` is compiled among other sources' tables.
  if (!ddl) return statement.verb === 'CREATE' && message.endsWith('already exists') ? APPLIED_CHANGE : undefined;
  const name = nameKey(ddl.name);
  if (ddl.verb === 'DROP' && message.startsWith('no such ')) {
    const isSlip = chosenSchema.lacks(name) && catalog.tables().some(({ key }) => isTypoOf(name, key));
    return catalog.closed || isSlip ? undefined : DROPS_UNKNOWN;
  }
  const { alteration } = ddl;
  const table = chosenSchema.table(name);

  if (alteration?.action === 'rename-table' && !table && !catalog.closed) {
    return snippet.evidence !== 'script' || chosenSchema.table(nameKey(alteration.to)) ? APPLIED_CHANGE : undefined;
  }
  if (!alteration || !table) return undefined;
  const isOwn =
    table.isCreatedIn(snippet) ||
    (table.source.kind === 'migrations' && isWithin(table.source.path, snippet.expression.file));
  if (isOwn && catalog.certainty(table) === 'exact') return undefined;
  if (message.startsWith('duplicate column name')) return APPLIED_CHANGE;
  if (!message.startsWith('no such column') || !('column' in alteration)) return undefined;
  if (alteration.action === 'rename-column') return table.column(unquote(alteration.to)) ? APPLIED_CHANGE : undefined;
  return table.structure.columns.some((column) => isTypoOf(unquote(alteration.column), column.name))
    ? undefined
    : APPLIED_CHANGE;
}
