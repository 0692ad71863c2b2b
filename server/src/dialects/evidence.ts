import type { Dialect } from '../sql/dialect';

type Signs = Readonly<Record<Dialect, RegExp>>;

/** Drivers and servers, as manifests and container files name them. */
const IN_MANIFESTS: Signs = {
  sqlite:
    /sqlite|libsql|\bapsw\b|"sql\.js"|d1_databases|com\.android\.(?:application|library|tools)|android\.(?:application|library)|^android \{/im,
  mysql: /mysql|mariadb|planetscale/i,
  postgresql:
    /postgres|psycopg|asyncpg|pg8000|npgsql|neondatabase|supabase|pglite|["']pg(?:-promise)?["']|jackc\/pgx|lib\/pq|\bslonik\b/i,
  sqlserver: /mssql|sqlserver|pyodbc|"tedious"|\bjtds\b|\.SqlClient\b/i,
  other:
    /oracledb|cx[_-]oracle|ojdbc|ibm[_-]db|\bdb2\b|duckdb|snowflake-|bigquery|clickhouse|redshift|cassandra|pyspark|spark-sql|\btrino\b|h2database|hsqldb|apache\.derby|firebird|\bdbt-(?!sqlite|postgres)|^model-paths:/im,
};

const IN_PATHS: Signs = {
  sqlite: /^sqlite3?$/,
  mysql: /^(?:mysql\d*|mariadb)$/,
  postgresql: /^(?:postgres(?:ql)?|pgsql|psql|pg|supabase)$/,
  sqlserver: /^(?:mssql|sqlserver|tsql)$/,
  other:
    /^(?:oracle|db2|duckdb|bigquery|snowflake|clickhouse|redshift|hive|cassandra|h2|hsqldb|derby|firebird|cockroach(?:db)?)$/,
};

const DUMP_HEADERS: Partial<Signs> = {
  mysql: /^-- (?:MySQL dump|MariaDB dump|phpMyAdmin SQL Dump|MySQL Script generated)|^\/\*!\d{5} /m,
  postgresql: /^-- PostgreSQL database/m,
};

/** Each is one sign. Strong ones are syntax that only that system takes; two weak ones count as much. */
const SYNTAX: Readonly<Record<Dialect, { strong: RegExp; weak?: RegExp }>> = {
  sqlite: {
    strong:
      /\bPRIMARY KEY AUTOINCREMENT\b|^\s*PRAGMA \w+\s*[=;(]|\bWITHOUT ROWID\b|\bINSERT OR (?:IGNORE|REPLACE)\b|\bsqlite_(?:master|schema|sequence)\b|\bCREATE VIRTUAL TABLE\b|^\.(?:mode|headers?|import|read|open)\b/gim,
  },
  mysql: {
    strong:
      /\bAUTO_INCREMENT\b|\bENGINE\s*=\s*(?:InnoDB|MyISAM|MEMORY|Aria)|\bON DUPLICATE KEY\b|\bINSERT IGNORE\b|^\s*DELIMITER\s|\b(?:DEFAULT )?CHAR(?:SET| SET|ACTER SET)\s*=?\s*(?:utf8|latin)|\bLOCK TABLES\b|\bON UPDATE CURRENT_TIMESTAMP\b|^\s*SHOW (?:TABLES|DATABASES|COLUMNS|CREATE)\b|\bINTERVAL \d+ (?:DAY|MONTH|YEAR|HOUR|MINUTE|WEEK|SECOND)\b|\bLOAD DATA\b|\bFOREIGN_KEY_CHECKS\b|\bMODIFY COLUMN\b|\bENUM\s*\(''|\bSEPARATOR ''/gim,
    weak: /\bUNSIGNED\b|\b(?:MEDIUM|LONG|TINY)(?:TEXT|BLOB)\b|\bDATE_FORMAT\(|\bCURDATE\(|\bNOW\(\)|^\s*USE \S+;|\bCREATE DATABASE\b|`\w+`|\bUNIQUE KEY\b|\bSET @/gim,
  },
  postgresql: {
    strong:
      /[\w')]::[a-z]|\$\w*\$\s|\bplpgsql\b|\bCREATE EXTENSION\b|\bDISTINCT ON\b|\bILIKE\b|\bFROM stdin\b|\bAS ENUM\b|\bOWNER TO\b|\bsearch_path\b|\bnextval\(|\bUSING (?:gin|gist|btree)\s*\(|\bpg_(?:catalog|stat\w+|class)\b|^\\[a-z]+\b|\bgen_random_uuid\(|\buuid_generate_v4\(|\bROW LEVEL SECURITY\b|\bINTERVAL ''|\bDEFAULT NOW\(\)|\bEXECUTE (?:FUNCTION|PROCEDURE)\b|\bINDEX CONCURRENTLY\b|\bAS IDENTITY\b|\bOVERRIDING SYSTEM VALUE\b/gim,
    weak: /\b(?:BIG|SMALL)?SERIAL\b|\bTIMESTAMPTZ\b|\bJSONB\b(?!\()|\bBYTEA\b|\bUUID\b(?= (?:PRIMARY|NOT|REFERENCES))|\bWITH(?:OUT)? TIME ZONE\b|\w\[\]|\bpublic\.|\bNOW\(\)|\bDATE_TRUNC\(|\bARRAY_AGG\(|\bCHARACTER VARYING\b|\bCREATE (?:SEQUENCE|SCHEMA)\b/gim,
  },
  sqlserver: {
    strong:
      /^\s*GO\s*$|\bIDENTITY\s*\(\s*\d|INT\]? (?:NOT NULL |PRIMARY KEY )*IDENTITY\b|\bOUTPUT (?:INSERTED|DELETED)\.|\bdbo\]?\.|\bSELECT (?:DISTINCT )?TOP\b\s*[\d(]|\bIDENTITY_INSERT\b|\bN?VARCHAR\s*\(MAX\)|\bDECLARE @|\bSET (?:NOCOUNT|ANSI_NULLS)\b|\(NOLOCK\)|\b(?:CROSS|OUTER) APPLY\b|\bOBJECT_ID\(|\bNONCLUSTERED\b|\bEXEC sp_/gim,
    weak: /\bGETDATE\(|\bUNIQUEIDENTIFIER\b|\bDATETIME2\b|\bISNULL\(|\bDATE(?:ADD|PART)\(|\bNEWID\(|\bN''/gim,
  },
  other: {
    strong:
      /\bN?VARCHAR2\b|\(\+\)|\bROWNUM\s*[<=]|\bCONNECT BY\b|\bDBMS_\w+\.|\bFROM DUAL\b|\bSYSIBM\.|\bQUALIFY\b|\bLATERAL VIEW\b|\bSTORED AS \w|\bMergeTree\b|\bread_(?:parquet|csv_auto)\(|\bSTRUCT<|\bCREATE KEYSPACE\b|\w\.NEXTVAL\b/gim,
    weak: /\bNUMBER\s*\(|\bNVL\(|\bSYSDATE\b|\bTO_(?:DATE|CHAR)\(|\bDECODE\(/gim,
  },
};

/** SQLite has none of these statements, and nobody writes them by a slip. */
const NEVER_SQLITE =
  /(?:^|;)\s*(?:CREATE (?:OR (?:REPLACE|ALTER) )?(?:DEFINER\S* )?(?:DATABASE|SCHEMA|SEQUENCE|FUNCTION|PROCEDURE|PROC|PACKAGE|TYPE|USER|ROLE|MATERIALIZED VIEW|EXTERNAL TABLE)|DROP (?:DATABASE|SCHEMA|SEQUENCE|FUNCTION|PROCEDURE|TYPE|USER|ROLE)|GRANT|REVOKE|USE|DECLARE|CALL|MERGE INTO|COMMENT ON|START TRANSACTION|SHOW)\s|\binformation_schema\./im;

/** SQLite refuses these, and several other systems take them. A user of SQLite might try them all the same. */
const UNLIKE_SQLITE =
  /(?:^|;)\s*(?:TRUNCATE|CREATE OR REPLACE|DROP TABLE [^;]*\bCASCADE)\b|\bADD (?:CONSTRAINT \S+\s+)?(?:PRIMARY|FOREIGN) KEY\b|\bALTER COLUMN \S+ (?:TYPE|SET DEFAULT)\b|\bFETCH (?:FIRST|NEXT) \d|\bEXTRACT\s*\(\s*\w+ FROM\b/im;

const COMMENT_OR_TEXT = /--.*|\/\*[^]*?(?:\*\/|$)|'[^']*'/g;
const SAMPLE_SIZE = 100_000;
/** Comments don't count towards the sample, up to this offset. */
const LONGEST_SEARCH = 4_000_000;

function matching(signs: Partial<Signs>, text: string): Dialect[] {
  return (Object.keys(signs) as Dialect[]).filter((dialect) => signs[dialect]?.test(text));
}

export function systemsInManifest(text: string): Dialect[] {
  return matching(IN_MANIFESTS, text);
}

/** The system that the last such word of a path names, as in `schema.mysql.sql` or `migrations/postgres/1.sql`. */
export function systemInPath(relativePath: string): Dialect | undefined {
  const words = relativePath.toLowerCase().split(/[^a-z\d]+/);
  return words.reverse().flatMap((word) => matching(IN_PATHS, word))[0];
}

/** The start of the SQL without comments or the content of strings. Runs of blank lines would make `^\s*` quadratic. */
function codeOf(sql: string): string {
  let code = '';
  let position = 0;
  let left = SAMPLE_SIZE;
  for (const { 0: found, index } of sql.slice(0, LONGEST_SEARCH).matchAll(COMMENT_OR_TEXT)) {
    if (index - position >= left) break;
    const before = sql.slice(position, index);
    const isText = found.startsWith("'");
    code += before + (isText ? "''" : ' ');
    left -= before.trim().length + (isText ? found.length : 0);
    position = index + found.length;
  }
  code += sql.slice(position, position + Math.max(0, left));
  return code.replace(/\s{2,}/g, (space) => (/[\r\n]/.test(space) ? '\n' : ' '));
}

/** Enough to doubt that it is for SQLite, where nothing says that it is. */
export function isUnlikeSqlite(sql: string): boolean {
  return UNLIKE_SQLITE.test(codeOf(sql));
}

/** The system that the syntax shows beyond doubt, if any. */
export function systemOfSyntax(sql: string): Dialect | undefined {
  const [dumped] = matching(DUMP_HEADERS, sql.slice(0, 2000));
  if (dumped) return dumped;
  const code = codeOf(sql);
  const distinct = (pattern?: RegExp): number =>
    new Set(pattern && code.match(pattern)?.map((found) => (found.startsWith('`') ? '`' : found.trim().toLowerCase())))
      .size;
  const scores = (Object.keys(SYNTAX) as Dialect[]).map((dialect) => ({
    dialect,
    score: 2 * distinct(SYNTAX[dialect].strong) + distinct(SYNTAX[dialect].weak),
  }));
  const best = scores.reduce((a, b) => (b.score > a.score ? b : a));
  return best.score >= 2 ? best.dialect : NEVER_SQLITE.test(code) ? 'other' : undefined;
}
