import type { Dialect } from '../../sql/dialect';

const URL_SYSTEMS: readonly (readonly [Dialect, RegExp])[] = [
  ['sqlite', /^(?:jdbc:|dbi:)?sqlite\b/i],
  ['mysql', /^(?:jdbc:|dbi:)?(?:mysql|mariadb)\b/i],
  ['postgresql', /^(?:jdbc:)?(?:postgres(?:ql)?|pgsql)\b|^dbi:pg/i],
  ['sqlserver', /^(?:jdbc:)?(?:sqlserver|mssql|jtds)\b/],
  ['other', /^(?:jdbc:\w|dbi:\w|oracle\b)/i],
];

/** The start of a JDBC or SQLAlchemy URL, or of a data source of Perl's DBI: `dbi:SQLite(RaiseError=>1):shop.db`. */
const DATABASE_URL =
  /jdbc:\w+:|(?:dbi|DBI|Dbi):\w+(?:\([^()]*\))?:|(?:sqlite|mysql|mariadb|postgres(?:ql)?|mssql|oracle)(?:\+\w+)?:\/\//;

export function systemOfUrl(url: string): Dialect | undefined {
  return DATABASE_URL.exec(url)?.index === 0 ? URL_SYSTEMS.find(([, pattern]) => pattern.test(url))?.[0] : undefined;
}
