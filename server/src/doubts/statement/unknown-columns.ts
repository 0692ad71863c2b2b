import type { ChosenSchema } from '../../schema/model/catalog';
import type { Doubt } from '../../schema/model/doubt';
import { placeOfTable } from '../../schema/model/table';
import { fold } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import { RUN_TIME_TABLE_NAME } from './run-time-sql';

/** Why the columns of a table that a statement names aren't known. */
export function unknownColumnsOf(name: string, chosenSchema: ChosenSchema): Doubt {
  const table = chosenSchema.table(fold(name));
  if (!table && name.includes(HOLE)) return RUN_TIME_TABLE_NAME;
  const doubt = table
    ? undefined
    : (chosenSchema.doubts.get(fold(name)) ?? chosenSchema.catalog.doubtOnTable(fold(name)));
  const advice = table ? 'its definition has' : 'the workspace has';
  return (
    doubt ?? {
      code: 'unknown-columns',
      reason: `the columns of \`${name.replaceAll(HOLE, '…')}\` are not known from what ${advice}; a full CREATE TABLE or a database file would settle it`,
      cause: table && placeOfTable(table),
    }
  );
}
