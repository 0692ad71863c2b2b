import { placeOfStatement } from '../../schema/model/table';
import { fitsPattern } from '../../schema/model/timeline';
import { fold } from '../../sql/names';
import { mayShareDatabase, type SchemaDoubt } from './context';
import { hasFixedPart } from './run-time-table';

/** Scope: the tables and columns that fit. `ALTER TABLE gauge ADD total_${year}` accounts for `gauge.total_2024`. */
export const runTimeColumn: SchemaDoubt = {
  onColumn(table, column, { snippet, visible }) {
    const fitting = visible.workspaceTables.runTimeColumns.filter(
      (each) =>
        fitsPattern(each.table, table.key) &&
        (column === undefined || fitsPattern(each.column, fold(column))) &&
        visible.seesFile(each.statement.snippet.expression.file) &&
        mayShareDatabase(snippet, each.statement.snippet),
    );
    const named = fitting.find((each) => hasFixedPart(each.column));
    const added = named ?? fitting[0];
    const reason = `\`${table.name}\` may get columns whose names are known only at run time; constant names in the ALTER would settle it`;
    return (
      added && { code: 'run-time-column', reason, cause: placeOfStatement(added.statement), explainsName: !!named }
    );
  },
};
