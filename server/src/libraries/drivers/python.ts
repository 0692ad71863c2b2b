import {
  type DriverSpec,
  each,
  EXACT_COUNT,
  LIST_PARAMETER,
  type Method,
  NEUTRAL,
  UNKNOWN,
} from '../../analysis/ir/driver-spec';

const opens = ['connect', 'Connection'];
const refuses = [...EXACT_COUNT, 'missing key'] as const;
const SQLITE = {
  needsSequence: true,
  dialect: 'sqlite',
  doubleQuotedStrings: 'accepted',
  foreignKeys: 'off',
  opens,
  convention: { style: 'question', refuses, keys: 'bare' },
} as const;
const PERCENT = { ...NEUTRAL, convention: { style: 'percent', refuses, keys: 'bare' } } as const;

const TRANSACTIONS = {
  autocommit: /\bisolation_level\s*=(?!\s*["'])|autocommit(?!\s*[=(]\s*False)|\bfactory\s*=/i,
  commits: /^executescript\b/,
  endedBy: 'close',
  commit: '%.commit()',
};

const SQLITE3 = {
  transactions: TRANSACTIONS,
  ...SQLITE,
  script: 'executescript',
  convention: {
    ...SQLITE.convention,
    needsNamesFrom: 'Python 3.14',
    refusesTypes: ['list', 'mapping', 'decimal', 'uuid'],
    takesAdapters: true,
  },
} as const;

/** cs50 writes each value into the text. So a `?` can be a name, and a list can fill a whole row. */
const CS50_EXPANDS = new RegExp(
  [
    String.raw`%(?:\(\w+\))?s\b`,
    String.raw`(?<=\b(?:FROM|JOIN|INTO|UPDATE|TABLE|EXISTS|SET|COLUMN|ADD|DEFAULT|RENAME\s{1,40}TO)\s{1,40})(?:\?|:\w+)`,
    String.raw`(?<=,\s{0,40})(?:\?|:\w+)(?=\s*=)`,
    String.raw`(?<=\bINTO\s[^()]{1,200}\([^()]{0,400})(?<!\b(?:VALUES|SELECT)\b[^;]{0,600})(?:\?|:\w+)`,
    String.raw`(?<=\bVALUES\s{0,40}\(\s{0,40})(?<!\(\s{0,40}\w{1,80}\s{0,40}\)\s{0,40}VALUES\s{0,40}\(\s{0,40})(?:\?|:\w+)(?=\s*\))`,
  ].join('|'),
  'gi',
);

/** Django registers these on each connection to SQLite. */
const DJANGO_FUNCTIONS = [
  ...'regexp bitxor cot lpad rpad repeat reverse rand md5 sha1 sha224 sha256 sha384 sha512'.split(' '),
  ...'stddev_pop stddev_samp var_pop var_samp'.split(' '),
  ...['date', 'datetime', 'time'].flatMap((type) => [`django_${type}_extract`, `django_${type}_trunc`]),
  ...'datetime_cast_date datetime_cast_time time_diff timestamp_diff format_dtdelta'
    .split(' ')
    .map((name) => `django_${name}`),
];

const SQLITE3_METHODS: Readonly<Record<string, Method>> = {
  execute: { takes: 'next', runs: 'refuses', gives: 'rows' },
  executemany: { takes: 'batch', runs: 'refuses' },
  executescript: { takes: 'nothing' },
};
const DB_API: Readonly<Record<string, Method>> = { execute: { takes: 'next' }, executemany: { takes: 'batch' } };

export const PYTHON_DRIVERS: readonly DriverSpec[] = [
  {
    ...SQLITE3,
    name: 'sqlite3',
    modules: ['sqlite3', 'pysqlite2', 'pysqlite3', 'sqlcipher3'],
    methods: SQLITE3_METHODS,
  },
  {
    ...SQLITE3,
    name: 'aiosqlite',
    modules: ['aiosqlite'],
    transactions: { ...TRANSACTIONS, isClosedByScope: true, commit: 'await %.commit()' },
    methods: {
      ...SQLITE3_METHODS,
      ...each<Method>('execute_fetchall execute_insert', { takes: 'next', runs: 'refuses' }),
    },
  },
  {
    ...SQLITE3,
    name: 'sqlite-utils',
    modules: ['sqlite_utils'],
    wraps: 'sqlite3',
    // Its releases differ in whether `execute` commits.
    transactions: undefined,
    adds: { functions: ['rank_bm25'] },
    opens: ['Database'],
    methods: {
      ...SQLITE3_METHODS,
      ...each<Method>('query execute_returning_dicts', { takes: 'next', runs: 'refuses', gives: 'rows' }),
    },
  },
  { ...SQLITE, name: 'apsw', modules: ['apsw'], methods: { ...DB_API, execute: { takes: 'next', gives: 'rows' } } },
  {
    ...NEUTRAL,
    name: 'pandas',
    modules: ['pandas'],
    methods: each('read_sql read_sql_query', UNKNOWN),
    takesFragments: true,
    expands: /%(?:\(\w+\))?s\b/g,
  },
  {
    ...NEUTRAL,
    name: 'SQLAlchemy',
    adds: { functions: ['regexp'] },
    modules: ['sqlalchemy', 'sqlmodel', 'flask_sqlalchemy', 'alembic'],
    opens: ['create_engine', 'create_async_engine'],
    methods: each('text execute exec_driver_sql', UNKNOWN),
    takesFragments: true,
    expands: new RegExp(`${LIST_PARAMETER.source}|%(?:\\(\\w+\\))?s\\b`, 'gi'),
  },
  {
    ...NEUTRAL,
    name: 'cs50',
    modules: ['cs50'],
    opens: ['SQL'],
    foreignKeys: 'on',
    methods: { execute: { takes: 'rest', runs: 'refuses' } },
    convention: { style: 'question', refuses, keys: 'bare' },
    takesKeywords: true,
    expands: CS50_EXPANDS,
  },
  // Django gives every database the `%s` style.
  {
    ...NEUTRAL,
    name: 'Django',
    modules: ['django.db'],
    adds: { functions: DJANGO_FUNCTIONS },
    methods: each('execute executemany raw', UNKNOWN),
    isCalledBy: (callee) => /\.(?:objects|_\w+_manager)\b[^]*\.raw$/.test(callee),
    expands: /%%|%(?:\(\w+\))?s\b/g,
  },
  {
    ...NEUTRAL,
    name: 'peewee',
    modules: ['peewee', 'playhouse'],
    ownMethods: ['execute_sql'],
    adds: { functions: 'date_part date_trunc regexp json_contains fts_rank fts_bm25 fts_bm25f fts_lucene'.split(' ') },
    methods: each('execute_sql raw', UNKNOWN),
    expands: /%(?:\(\w+\))?s\b/g,
  },
  {
    ...PERCENT,
    name: 'MySQLdb',
    dialect: 'mysql',
    modules: ['MySQLdb'],
    opens: ['connect'],
    transactions: TRANSACTIONS,
    methods: DB_API,
  },
  {
    ...PERCENT,
    name: 'PyMySQL',
    dialect: 'mysql',
    modules: ['pymysql', 'aiomysql'],
    opens: ['connect'],
    transactions: TRANSACTIONS,
    methods: DB_API,
  },
  {
    ...PERCENT,
    name: 'mysql.connector',
    dialect: 'mysql',
    modules: ['mysql'],
    opens,
    transactions: TRANSACTIONS,
    methods: DB_API,
    options: [
      {
        key: 'prepared',
        setBy: /\bprepared\s*=|CursorPrepared/,
        when: 'possible',
        changes: { convention: { ...PERCENT.convention, otherStyle: 'question' } },
      },
    ],
  },
  {
    ...NEUTRAL,
    name: 'mariadb',
    dialect: 'mysql',
    modules: ['mariadb'],
    methods: DB_API,
    convention: {
      style: 'question',
      otherStyle: 'percent',
      skipsQuotes: true,
      refuses: ['too few', 'missing key'],
      keys: 'bare',
    },
  },
  {
    ...PERCENT,
    name: 'psycopg',
    dialect: 'postgresql',
    modules: ['psycopg', 'psycopg_pool'],
    transactions: TRANSACTIONS,
    opens: ['connect'],
    methods: DB_API,
    // A RawCursor passes PostgreSQL's own `$1` through.
    options: [
      {
        key: 'cursor_factory',
        setBy: /Raw(?:Server)?Cursor|\.(?:server_)?cursor_factory\s*=/,
        when: 'possible',
        changes: { convention: { ...PERCENT.convention, otherStyle: 'dollar' } },
      },
    ],
  },
  {
    ...PERCENT,
    name: 'psycopg',
    dialect: 'postgresql',
    modules: ['psycopg2', 'aiopg'],
    opens: ['connect'],
    transactions: TRANSACTIONS,
    methods: DB_API,
  },
  {
    ...NEUTRAL,
    name: 'asyncpg',
    dialect: 'postgresql',
    modules: ['asyncpg'],
    convention: { style: 'dollar', refuses: EXACT_COUNT },
    methods: {
      ...each<Method>('execute fetch fetchrow fetchval', { takes: 'rest' }),
      executemany: { takes: 'batch' },
      prepare: UNKNOWN,
    },
  },
  {
    ...NEUTRAL,
    name: 'pyodbc',
    dialect: 'sqlserver',
    modules: ['pyodbc'],
    methods: { execute: { takes: 'rest' }, executemany: { takes: 'batch' } },
    arrays: 'first',
    convention: { style: 'question', refuses: EXACT_COUNT },
  },
  {
    ...NEUTRAL,
    name: 'pymssql',
    dialect: 'sqlserver',
    modules: ['pymssql'],
    methods: DB_API,
    convention: { style: 'percent', skipsQuotes: true, refuses: ['too few', 'missing key'], keys: 'bare' },
    expands: /%(?:\(\w+\))?d\b/g,
  },
  {
    ...NEUTRAL,
    name: 'python-oracledb',
    dialect: 'other',
    modules: ['oracledb', 'cx_Oracle'],
    methods: each('execute executemany', UNKNOWN),
  },
];
