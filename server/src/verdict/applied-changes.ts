import { nameKey, unquote } from '../sql/names';
import { isTypoOf } from '../sql/similar';
import type { CompileInput } from './verdict';

/** Faults that neither a table's columns nor a hole elsewhere can put right. */
export const CERTAIN_FAULT =
  /^(?:misuse of (?:aggregate|window) function|wrong number of arguments|AUTOINCREMENT is only|DISTINCT aggregates)|clause should come after|more than one primary key/;

/**
 * A script that changes other sources' tables may have run already, and may drop what none of them shows any more.
 * Says why its refusal proves nothing, when that is so.
 */
export function reasonToSkipDdl(
  { statement, chosenSchema, snippet }: CompileInput,
  message: string,
): string | undefined {
  const { ddl } = statement;
  const { catalog } = chosenSchema;
  if (!ddl) return undefined;
  const name = nameKey(ddl.name);
  if (ddl.verb === 'DROP' && message.startsWith('no such ')) {
    const isSlip = catalog.lacks(name) && catalog.tables().some(({ key }) => isTypoOf(name, key));
    return catalog.closed || isSlip ? undefined : 'what it drops is in no schema that was found';
  }
  const { alteration } = ddl;
  const table = chosenSchema.table(name);
  const applied = 'the schema has this change already';
  if (alteration?.action === 'rename-table' && !table && !catalog.closed) {
    return snippet.evidence !== 'script' || chosenSchema.table(nameKey(alteration.to)) ? applied : undefined;
  }
  if (!alteration || !table) return undefined;
  const isOwn =
    table.isCreatedIn(snippet) ||
    (table.source.kind === 'migrations' && snippet.expression.file.startsWith(table.source.path));
  if (isOwn && catalog.certainty(table) === 'exact') return undefined;
  if (message.startsWith('duplicate column name')) return applied;
  if (!message.startsWith('no such column') || !('column' in alteration)) return undefined;
  if (alteration.action === 'rename-column') return table.column(unquote(alteration.to)) ? applied : undefined;
  return table.structure.columns.some((column) => isTypoOf(unquote(alteration.column), column.name))
    ? undefined
    : applied;
}
