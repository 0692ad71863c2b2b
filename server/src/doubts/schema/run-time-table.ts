import { placeOfStatement } from '../../schema/model/table';
import { fitsPattern } from '../../schema/model/timeline';
import { HOLE } from '../../sql/tokens';
import { mayShareDatabase, type SchemaDoubt } from './context';

/** Scope: the names that fit, on that database. `CREATE TABLE rain_${year}` accounts for `rain_2024`. */
export const runTimeTable: SchemaDoubt = {
  onTable(name, { snippet, visible }, own) {
    const others = visible.sources.flatMap(({ runTimeTables }) => runTimeTables);
    const fitting = [...own.runTimeTables, ...others].filter(
      ({ pattern, statement }) => fitsPattern(pattern, name) && mayShareDatabase(snippet, statement.snippet),
    );
    const named = fitting.find(({ pattern }) => hasFixedPart(pattern));
    const made = named ?? fitting[0];
    const reason = 'a table is created under a name that is known only at run time; a constant name would settle it';
    return made && { code: 'run-time-table', reason, cause: placeOfStatement(made.statement), explainsName: !!named };
  },
};

export const hasFixedPart = (pattern: string): boolean => pattern.replaceAll(HOLE, '') !== '';
