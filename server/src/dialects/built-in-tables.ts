import type { Dialect } from '../sql/dialect';

/** What can be named without a schema before it, although no DDL in a workspace creates it. */
const BUILT_IN: Readonly<Record<Dialect, RegExp>> = {
  sqlite: /^(?:sqlite|pragma)_/,
  mysql: /^dual$/,
  // The catalogs, the sequence behind a serial column, and what PostGIS, HypoPG and pgTAP put on the search path.
  postgresql:
    /^pg_|_seq\d*$|^(?:spatial_ref_sys|(?:geometry|geography|raster)_columns|raster_overviews|hypopg_\w+|tap_funky)$/,
  sqlserver: /^(?:sys\w+|inserted|deleted|#.*)$/,
  other: /^(?:dual$|(?:all|user|dba|duckdb)_|g?v\$)/,
};

/** The name is folded. */
export function isBuiltInTable(name: string, dialect: Dialect): boolean {
  return BUILT_IN[dialect].test(name);
}
