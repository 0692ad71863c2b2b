import type { Dialect } from '../../sql/dialect';
import type { HostLanguage } from '../../analysis/extract/extraction';
import type { DriverSpec, Family } from '../../analysis/ir/driver-spec';
import { JAVA_DRIVERS } from './java';
import { JAVASCRIPT_DRIVERS } from './javascript';
import { PYTHON_DRIVERS } from './python';

export const DRIVERS: readonly DriverSpec[] = [...PYTHON_DRIVERS, ...JAVASCRIPT_DRIVERS, ...JAVA_DRIVERS];

export function familyOf(language: HostLanguage): Family {
  return language === 'python' || language === 'java' ? language : 'javascript';
}

export function isWithin(specifier: string, module: string): boolean {
  return specifier.startsWith(module) && /^[./]?$/.test(specifier.charAt(module.length));
}

export function driverImportedAs(family: Family, specifier: string): DriverSpec | undefined {
  return DRIVERS.find((row) => row.family === family && row.modules.some((module) => isWithin(specifier, module)));
}

const methodNames = (family: Family): Set<string> =>
  new Set(DRIVERS.flatMap((row) => (row.family === family ? Object.keys(row.methods) : [])));

/** The names of all methods that take SQL. */
export const SQL_METHODS: Readonly<Record<Family, ReadonlySet<string>>> = {
  python: methodNames('python'),
  javascript: methodNames('javascript'),
  java: methodNames('java'),
};

/** Names that mostly mean something else, so that they count only on an object known to be a driver's. */
export const COMMON_NAMES: ReadonlySet<string> = new Set(
  'run get all each exec execSync execAsync text fetch update raw batch unsafe sql'.split(' '),
);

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

const URL_SYSTEMS: readonly (readonly [Dialect, RegExp])[] = [
  ['sqlite', /^(?:jdbc:)?sqlite\b/],
  ['mysql', /^(?:jdbc:)?(?:mysql|mariadb)\b/],
  ['postgresql', /^(?:jdbc:)?(?:postgres(?:ql)?|pgsql)\b/],
  ['sqlserver', /^(?:jdbc:)?(?:sqlserver|mssql|jtds)\b/],
  ['other', /^(?:jdbc:\w|oracle\b)/],
];

/** The start of a JDBC or SQLAlchemy URL. */
export const DATABASE_URL = /jdbc:\w+:|(?:sqlite|mysql|mariadb|postgres(?:ql)?|mssql|oracle)(?:\+\w+)?:\/\//;

export function systemOfUrl(url: string): Dialect | undefined {
  return DATABASE_URL.exec(url)?.index === 0 ? URL_SYSTEMS.find(([, pattern]) => pattern.test(url))?.[0] : undefined;
}
