import type { Dialect } from '../../sql/dialect';

const URL_SYSTEMS: readonly (readonly [Dialect, RegExp])[] = [
  ['sqlite', /^(?:jdbc:)?sqlite\b/],
  ['mysql', /^(?:jdbc:)?(?:mysql|mariadb)\b/],
  ['postgresql', /^(?:jdbc:)?(?:postgres(?:ql)?|pgsql)\b/],
  ['sqlserver', /^(?:jdbc:)?(?:sqlserver|mssql|jtds)\b/],
  ['other', /^(?:jdbc:\w|oracle\b)/],
];

/** The start of a JDBC or SQLAlchemy URL. */
const DATABASE_URL = /jdbc:\w+:|(?:sqlite|mysql|mariadb|postgres(?:ql)?|mssql|oracle)(?:\+\w+)?:\/\//;

export function systemOfUrl(url: string): Dialect | undefined {
  return DATABASE_URL.exec(url)?.index === 0 ? URL_SYSTEMS.find(([, pattern]) => pattern.test(url))?.[0] : undefined;
}
