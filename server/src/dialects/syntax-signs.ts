import { type Dialect, DIALECTS } from '../sql/dialect';

/** Each is one sign. A strong one is syntax that tells the system from the others; two weak ones count as much. */
const SYNTAX: Readonly<Record<Dialect, { strong: RegExp; weak: RegExp }>> = {
  sqlite: {
    strong:
      /\bPRIMARY KEY AUTOINCREMENT\b|^\s*PRAGMA \w+\s*[=;(]|\bWITHOUT ROWID\b|\bINSERT OR (?:IGNORE|REPLACE)\b|\bsqlite_(?:master|schema|sequence)\b|\bCREATE VIRTUAL TABLE\b|^\.(?:mode|headers?|import|read|open)\b/gim,
    weak: /\b(?:datetime|julianday|unixepoch|strftime)\(''|\blast_insert_rowid\(|\bCOLLATE NOCASE\b|\bGLOB\b/gim,
  },
  mysql: {
    strong:
      /\bAUTO_INCREMENT\b|\bENGINE\s*=\s*(?:InnoDB|MyISAM|MEMORY|Aria)|\bON DUPLICATE KEY\b|\bINSERT IGNORE\b|^\s*DELIMITER\s|\b(?:DEFAULT )?CHAR(?:SET| SET|ACTER SET)\s*=?\s*(?:utf8|latin)|\bLOCK TABLES\b|\bON UPDATE CURRENT_TIMESTAMP\b|^\s*SHOW (?:TABLES|DATABASES|COLUMNS|CREATE)\b|\bINTERVAL \d+ (?:DAY|MONTH|YEAR|HOUR|MINUTE|WEEK|SECOND)\b|\bLOAD DATA\b|\bFOREIGN_KEY_CHECKS\b|\bMODIFY COLUMN\b|\bENUM\s*\(''|\bSEPARATOR ''|\bDEFAULT NOW\(\)|\b(?:FORCE|USE|IGNORE) INDEX\s*\(|\bLAST_INSERT_ID\(/gim,
    weak: /\bUNSIGNED\b|\b(?:MEDIUM|LONG|TINY)(?:TEXT|BLOB)\b|\bDATE_FORMAT\(|\bCURDATE\(|\bNOW\(\)|^\s*USE \S+;|\bCREATE DATABASE\b|`\w+`|\bUNIQUE KEY\b|\bSET @|\b(?:UNIX_TIMESTAMP|FROM_UNIXTIME|DATE_ADD|DATE_SUB)\(/gim,
  },
  postgresql: {
    strong:
      /[\w')]::[a-z]|\$\w*\$\s|\bplpgsql\b|\bCREATE EXTENSION\b|\bDISTINCT ON\b|\bILIKE\b|\bFROM stdin\b|\bAS ENUM\b|\bOWNER TO\b|\bsearch_path\b|\bnextval\(|\bUSING (?:gin|gist|btree)\s*\(|\bpg_(?:catalog|stat\w+|class)\b|^\\[a-z]+\b|\bgen_random_uuid\(|\buuid_generate_v4\(|\bROW LEVEL SECURITY\b|\bINTERVAL ''|\bDEFAULT NOW\(\)|\bEXECUTE (?:FUNCTION|PROCEDURE)\b|\bINDEX CONCURRENTLY\b|\bAS IDENTITY\b|\bOVERRIDING SYSTEM VALUE\b|to_ts(?:vector|query)\(|\bTSVECTOR\b|\bjsonb?_(?:build_object|agg)\(|=\s*ANY\s*\(\s*[$%?]|\bpg_advisory_\w+\(/gim,
    weak: /\b(?:BIG|SMALL)?SERIAL\b|\bTIMESTAMPTZ\b|\bJSONB\b(?!\()|\bBYTEA\b|\bUUID\b(?= (?:PRIMARY|NOT|REFERENCES))|\bWITH(?:OUT)? TIME ZONE\b|\w\[\]|\bpublic\.|\bNOW\(\)|\bDATE_TRUNC\(|\bARRAY_AGG\(|\bCHARACTER VARYING\b|\bCREATE (?:SEQUENCE|SCHEMA)\b|\$1\b/gim,
  },
  sqlserver: {
    strong:
      /^\s*GO\s*$|\bIDENTITY\s*\(\s*\d|INT\]? (?:NOT NULL |PRIMARY KEY )*IDENTITY\b|\bOUTPUT (?:INSERTED|DELETED)\.|\bdbo\]?\.|\bSELECT (?:DISTINCT )?TOP\b\s*[\d(]|\bIDENTITY_INSERT\b|\bN?VARCHAR\s*\(MAX\)|\bDECLARE @|\bSET (?:NOCOUNT|ANSI_NULLS)\b|\(NOLOCK\)|\b(?:CROSS|OUTER) APPLY\b|\bOBJECT_ID\(|\bNONCLUSTERED\b|\bEXEC sp_/gim,
    weak: /\bGETDATE\(|\bUNIQUEIDENTIFIER\b|\bDATETIME2\b|\bISNULL\(|\bDATE(?:ADD|PART)\(|\bNEWID\(|\bN''/gim,
  },
  other: {
    strong:
      /\bN?VARCHAR2\b|\(\+\)|\bROWNUM\s*[<=]|\bCONNECT BY\b|\bDBMS_\w+\.|\bSYSIBM\.|\bQUALIFY\b|\bLATERAL VIEW\b|\bSTORED AS \w|\bMergeTree\b|\bread_(?:parquet|csv_auto)\(|\bSTRUCT<|\bCREATE KEYSPACE\b|\w\.NEXTVAL\b/gim,
    weak: /\bNUMBER\s*\(|\bNVL\(|\bSYSDATE\b|\bTO_(?:DATE|CHAR)\(|\bDECODE\(/gim,
  },
};

/** SQLite has none of these statements, and nobody writes them by a slip. */
const NEVER_SQLITE =
  /(?:^|;)\s*(?:CREATE (?:OR (?:REPLACE|ALTER) )?(?:DEFINER\S* )?(?:DATABASE|SCHEMA|SEQUENCE|FUNCTION|PROCEDURE|PROC|PACKAGE|TYPE|USER|ROLE|MATERIALIZED VIEW|EXTERNAL TABLE)|DROP (?:DATABASE|SCHEMA|SEQUENCE|FUNCTION|PROCEDURE|TYPE|USER|ROLE)|GRANT|REVOKE|USE|DECLARE|CALL|MERGE INTO|COMMENT ON|START TRANSACTION|SHOW)\s|\binformation_schema\.|\bFROM DUAL\b/im;

/** SQLite refuses these, and several other systems take them. A user of SQLite might try them all the same. */
const UNLIKE_SQLITE =
  /(?:^|;)\s*(?:TRUNCATE|CREATE OR REPLACE|DROP TABLE [^;]*\bCASCADE)\b|\bADD (?:CONSTRAINT \S+\s+)?(?:PRIMARY|FOREIGN) KEY\b|\bALTER COLUMN \S+ (?:TYPE|SET DEFAULT)\b|\bFETCH (?:FIRST|NEXT) \d|\bEXTRACT\s*\(\s*\w+ FROM\b/im;

const COMMENT_OR_TEXT = /--.*|(?<![^\n])# .*|\/\*[^]*?(?:\*\/|$)|'[^']*'/g;
// MySQL runs what stands in `/*!40101 … */`, so it is code.
const VERSIONED_CODE = /^\/\*!\d{5} /m;
const SAMPLE_SIZE = 100_000;
/** Comments don't count towards the sample, up to this offset. */
const LONGEST_SEARCH = 4_000_000;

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

/** What the syntax of some SQL says of its database system. */
export interface SyntaxSigns {
  /** The systems that it is unmistakably written for. `DEFAULT NOW()` leaves both MySQL and PostgreSQL. */
  readonly shown: readonly Dialect[];
  /** The systems of which it has any sign, however weak. */
  readonly hinted: readonly Dialect[];
  /** It is for some other system than SQLite, as `GRANT` is. */
  readonly isNeverSqlite: boolean;
  /** Enough to doubt that it is for SQLite, where nothing says that it is. */
  readonly isUnlikeSqlite: boolean;
}

export function readSyntaxSigns(sql: string): SyntaxSigns {
  const code = codeOf(sql);
  const distinct = (pattern: RegExp): number =>
    new Set(code.match(pattern)?.map((found) => (found.startsWith('`') ? '`' : found.trim().toLowerCase()))).size;
  const scores = DIALECTS.map((each) => 2 * distinct(SYNTAX[each].strong) + distinct(SYNTAX[each].weak));
  const scoring = (least: number): Dialect[] => DIALECTS.filter((_, index) => (scores[index] ?? 0) >= least);
  return {
    shown: VERSIONED_CODE.test(sql.slice(0, 2000)) ? ['mysql'] : scoring(Math.max(2, ...scores)),
    hinted: scoring(1),
    isNeverSqlite: NEVER_SQLITE.test(code),
    isUnlikeSqlite: UNLIKE_SQLITE.test(code),
  };
}
