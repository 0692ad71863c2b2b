import { type Dialect, DIALECTS } from '../sql/dialect';

type Patterns = Readonly<Record<Dialect, RegExp>>;

/** Drivers and servers, as manifests and container files name them. */
const IN_MANIFESTS: Patterns = {
  sqlite:
    /sqlite|libsql|\bapsw\b|"sql\.js"|d1_databases|com\.android\.(?:application|library|tools)|android\.(?:application|library)|^android \{/im,
  mysql: /mysql|mariadb|planetscale/i,
  postgresql:
    /postgres|psycopg|asyncpg|pg8000|npgsql|neondatabase|supabase|pglite|["']pg(?:-promise)?["']|jackc\/pgx|lib\/pq|\bslonik\b/i,
  sqlserver: /mssql|sqlserver|pyodbc|"tedious"|\bjtds\b|\.SqlClient\b/i,
  other:
    /oracledb|cx[_-]oracle|ojdbc|ibm[_-]db|\bdb2\b|duckdb|snowflake-|bigquery|clickhouse|redshift|cassandra|pyspark|spark-sql|\btrino\b|h2database|hsqldb|apache\.derby|firebird|\bdbt-(?!sqlite|postgres)|^model-paths:/im,
};

/** Whole words, in lower case. */
const WORDS: Patterns = {
  sqlite: /^(?:sqlite3?|libsql)$/,
  mysql: /^(?:mysql\d*|maria(?:db)?)$/,
  postgresql: /^(?:postgres(?:ql)?|pgsql|psql|pg|supabase)$/,
  sqlserver: /^(?:mssql|sqlserver|tsql)$/,
  other:
    /^(?:oracle|db2|duckdb|bigquery|snowflake|clickhouse|redshift|hive|cassandra|h2|hsql(?:db)?|derby|firebird|cockroach(?:db)?)$/,
};

/** Names whose own capitals would split them into several words. */
const MIXED_CASE_NAMES =
  /(?:My|MY|Ms|MS|Pg|PG|Postgre|[lL]ib)S(?:QL|ql)|S(?:QL|ql)_?Server|SQL[iL]i?te|(?:Maria|Duck|Cockroach)D[Bb]|ClickHouse|BigQuery/g;

/** `# …`, `// …` and `<!-- … -->`, and the prose of a package's description. A `//` after a colon is a URL's. */
const MANIFEST_PROSE = /(?:^|\s)(?:#|\/\/).*|<!--[^]*?-->|^\s*\/\*[^]*?\*\/|"?\bdescription"?\s*[:=]\s*"[^"\n]*"/gm;

const matching = (patterns: Patterns, text: string): Dialect[] => DIALECTS.filter((each) => patterns[each].test(text));

export function systemsInManifest(text: string): Dialect[] {
  return matching(IN_MANIFESTS, text.replace(MANIFEST_PROSE, ' '));
}

/** The words of an identifier or a file name, in lower case: `isMySQLBackend` has is, mysql and backend. */
export function wordsOf(name: string): string[] {
  return name
    .replace(MIXED_CASE_NAMES, (system) => ` ${system.replace('_', '').toLowerCase()} `)
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

export function systemsInName(name: string): Dialect[] {
  return [...new Set(wordsOf(name).flatMap((word) => matching(WORDS, word)))];
}

/** A system in the middle of a name is its topic, as in `add-mysql-monitor`. */
function systemsAtEndsOf(name: string): Dialect[] {
  const words = wordsOf(name).filter((word) => !/^v?\d+$/.test(word));
  return [words[0], words.at(-1)].flatMap((word = '') => matching(WORDS, word));
}

/** What the innermost such part of a path names, as in `schema.mysql.sql` or `migrations/postgres/1.sql`. */
export function systemsInPath(relativePath: string): Dialect[] {
  const named = relativePath.split('/').map((part) => [...new Set(part.split('.').flatMap(systemsAtEndsOf))]);
  return named.findLast((systems) => systems.length > 0) ?? [];
}
