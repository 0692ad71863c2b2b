import type { Dialect } from '../../sql/dialect';

/** Imports that show a database system without being a driver in the tables. */
export const SYSTEM_IMPORTS: readonly (readonly [Dialect, RegExp])[] = [
  [
    'sqlite',
    /^(?:org\.sqlite|androidx\.room|sqlite_utils|@sqlite\.org|wa-sqlite)\b|^(?:drizzle-orm|db0\/connectors)\/(?:.*sqlite|(?:cloudflare-)?d1|libsql)/,
  ],
  [
    'mysql',
    /^(?:com\.mysql|org\.mariadb|asyncmy|flask_mysqldb|flaskext\.mysql|@planetscale)\b|^(?:drizzle-orm|db0\/connectors)\/(?:mysql|planetscale)/,
  ],
  [
    'postgresql',
    /^(?:org\.postgresql|pg8000|pg-promise|slonik|@electric-sql\/pglite)\b|^(?:drizzle-orm|db0\/connectors)\/(?:pg-|pglite|.*postgres)/,
  ],
  ['sqlserver', /^(?:com\.microsoft\.sqlserver|net\.sourceforge\.jtds|pytds|pypyodbc|mssql_python)\b/],
  [
    'other',
    /^(?:oracle\.(?:jdbc|sql)|com\.ibm\.db2|org\.(?:h2|hsqldb|duckdb)|org\.apache\.(?:derby|spark|flink|hive)|com\.datastax|@?duckdb|ibm_db|pyspark|pyhive|trino|@?clickhouse|cassandra|snowflake|@?influx|google\.cloud\.(?:bigquery|spanner)|@google-cloud\/(?:bigquery|spanner)|@?azure[./]cosmos|databricks|alasql)/,
  ],
];
