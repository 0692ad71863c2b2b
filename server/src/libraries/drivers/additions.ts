import type { Additions, Driver } from '../../snippet/call';

const NAME = String.raw`(?:"[^"]*"|'[^']*'|\x60[^\x60]*\x60|\[[^\]]*\]|[^\s."'\x60[]+)`;

export const LIBSQL_ADDITIONS: Additions = {
  statements: new RegExp(String.raw`^ALTER\s+TABLE\s+(?:${NAME}\.)?${NAME}\s+ALTER\s+COLUMN\s+${NAME}\s+TO\s`, 'i'),
  // An option of a table, like STRICT.
  clauses: /,\s*RANDOM\s+ROWID\b|\bRANDOM\s+ROWID\b(?:\s*,)?/gi,
  functions: (
    'vector vector64 vector32 vector16 vectorb16 vector8 vector1bit vector_extract vector_distance_cos ' +
    'vector_distance_l2 libsql_vector_idx'
  ).split(' '),
  tables: ['vector_top_k'],
};

/** sqlite-jdbc runs these itself, through SQLite's backup interface. */
export const SQLITE_JDBC_ADDITIONS: Additions = {
  statements: new RegExp(String.raw`^(?:BACKUP\s+(?:${NAME}\s+)?TO|RESTORE\s+(?:${NAME}\s+)?FROM)\s+\S`, 'i'),
};

/** SQL that no one build of SQLite is known to get, such as a migration script, may be for libSQL. */
export function additionsOf(driver: Driver | undefined): Additions {
  return driver?.adds ?? (driver?.dialect ? {} : LIBSQL_ADDITIONS);
}
