import { fitsPattern } from '../../schema/model/timeline';
import type { DoubtContext, SchemaDoubt, ScopedDoubt } from './context';
import { hasFixedPart } from './run-time-table';

function doubtFrom(
  table: string,
  { snippet, workspace }: DoubtContext,
  isKnown: boolean,
): (ScopedDoubt & { isNamed: boolean }) | undefined {
  const fitting = workspace
    .unreadSchemaNear(snippet.expression.file)
    .filter((each) => fitsPattern(each.table, table) && !(isKnown && each.isCopy));
  const named = fitting.find((each) => hasFixedPart(each.table));
  const cause = (named ?? fitting[0])?.place;
  const reason = `tables are defined in a form that Rowcall doesn't read; a database file or a dump of the schema would settle it`;
  return cause && { code: 'unread-schema', reason, cause, explainsName: false, isNamed: !!named };
}

/** Scope: the table that it names. When it names none: missing tables, and those known only from a database file. */
export const unreadSchema: SchemaDoubt = {
  onTable(name, context) {
    const doubt = doubtFrom(name, context, false);
    return doubt && { ...doubt, explainsName: doubt.isNamed };
  },
  onColumn(table, _, context) {
    const doubt = doubtFrom(table.key, context, true);
    return doubt?.isNamed || table.source.kind === 'database' ? doubt : undefined;
  },
};
