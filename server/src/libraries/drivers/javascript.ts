import {
  type DriverSpec,
  each,
  EXACT_COUNT,
  type Method,
  NEUTRAL,
  type StatementMethod,
  UNKNOWN,
} from '../../analysis/ir/driver-spec';
import { names } from '../../analysis/ir/standard-library';
import { LIBSQL_ADDITIONS } from './additions';

const SQLITE = {
  dialect: 'sqlite',
  doubleQuotedStrings: 'accepted',
  foreignKeys: 'off',
  convention: { style: 'question', refuses: [] },
} as const;
// Both leave NULL in a placeholder that gets no value.
const NODE_SQLITE3 = {
  ...SQLITE,
  script: 'exec',
  arrays: 'first',
  convention: { style: 'question', refuses: ['too many', 'unknown key'], keys: 'prefixed' },
} as const;
const OBJECTS = ['date', 'list', 'mapping'] as const;
const TRANSACTIONS = { endedBy: 'close', commit: "%.exec('COMMIT')" };
const NODE_CONVENTION = {
  refusesTypes: OBJECTS,
  onceRefusedTypes: ['boolean'],
  style: 'question',
  refuses: ['too many', 'unknown key', 'array', 'unnamed value'],
  keys: 'either',
} as const;
const BUN_CONVENTION = { style: 'question', refuses: EXACT_COUNT, allowsNone: true, refusesTypes: OBJECTS } as const;
// Values that are missing become NULL, and those left over are ignored.
const LIBSQL = {
  ...SQLITE,
  name: 'libSQL',
  doubleQuotedStrings: 'refused',
  foreignKeys: 'unknown',
  adds: LIBSQL_ADDITIONS,
} as const;
const SCRIPT: Method = { takes: 'nothing' };
const FIRST_ONLY: Method = { takes: 'rest', runs: 'first' };

const SYNCHRONOUS_STATEMENT: Readonly<Record<string, StatementMethod>> = {
  run: { takes: 'rest' },
  get: { takes: 'rest', gives: 'row' },
  ...each<StatementMethod>('all iterate', { takes: 'rest', gives: 'rows' }),
};

export const JAVASCRIPT_DRIVERS: readonly DriverSpec[] = [
  {
    ...SQLITE,
    name: 'better-sqlite3',
    modules: ['better-sqlite3', 'better-sqlite3-multiple-ciphers'],
    doubleQuotedStrings: 'refused',
    foreignKeys: 'on',
    opens: ['default'],
    script: 'exec',
    arrays: 'anywhere',
    convention: {
      style: 'question',
      refuses: [...EXACT_COUNT, 'missing key'],
      keys: 'bare',
      keepsNamesApart: true,
      refusesTypes: ['boolean', ...OBJECTS],
    },
    transactions: TRANSACTIONS,
    methods: { prepare: { takes: 'later', runs: 'refuses' }, exec: SCRIPT },
    statementMethods: { ...SYNCHRONOUS_STATEMENT, bind: { takes: 'rest' } },
  },
  {
    ...SQLITE,
    name: 'node:sqlite',
    modules: ['node:sqlite'],
    doubleQuotedStrings: 'refused',
    foreignKeys: 'on',
    opens: ['DatabaseSync'],
    transactions: TRANSACTIONS,
    arrays: 'first',
    script: 'exec',
    convention: NODE_CONVENTION,
    options: [
      { key: 'enableDoubleQuotedStringLiterals', when: 'mentioned', changes: { doubleQuotedStrings: 'accepted' } },
      {
        key: 'allowUnknownNamedParameters',
        setBy: /\bsetAllowUnknownNamedParameters\b|\.prepare\([^;]{0,2000}?\ballowUnknownNamedParameters\b/,
        when: 'mentioned',
        changes: { convention: { ...NODE_CONVENTION, refuses: ['too many', 'unnamed value'] } },
      },
    ],
    methods: { prepare: { takes: 'later', runs: 'first' }, exec: SCRIPT },
    statementMethods: SYNCHRONOUS_STATEMENT,
  },
  {
    ...SQLITE,
    name: 'bun:sqlite',
    modules: ['bun:sqlite'],
    opens: ['default', 'Database', 'open'],
    transactions: TRANSACTIONS,
    script: 'run',
    arrays: 'first',
    convention: BUN_CONVENTION,
    options: [
      {
        key: 'strict',
        when: 'certain',
        changes: { convention: { ...BUN_CONVENTION, refuses: [...EXACT_COUNT, 'missing key'], keys: 'either' } },
      },
    ],
    methods: {
      ...each<Method>('prepare query', { takes: 'later', runs: 'first' }),
      ...each<Method>('run exec', { takes: 'rest' }),
    },
    statementMethods: { ...SYNCHRONOUS_STATEMENT, values: { takes: 'rest' } },
  },
  {
    ...NODE_SQLITE3,
    name: 'sqlite',
    wraps: 'sqlite3',
    modules: ['sqlite'],
    opens: ['open'],
    methods: {
      run: FIRST_ONLY,
      each: { takes: 'unknown', runs: 'first' },
      get: { ...FIRST_ONLY, gives: 'row' },
      all: { ...FIRST_ONLY, gives: 'rows' },
      prepare: { takes: 'later', runs: 'first' },
      exec: SCRIPT,
    },
    statementMethods: { ...SYNCHRONOUS_STATEMENT, bind: { takes: 'rest' } },
  },
  {
    ...NODE_SQLITE3,
    name: 'sqlite3',
    takesCallback: true,
    modules: ['sqlite3', '@vscode/sqlite3', '@journeyapps/sqlcipher'],
    opens: ['Database'],
    methods: {
      run: FIRST_ONLY,
      ...each<Method>('get each', { ...FIRST_ONLY, gives: 'row' }),
      all: { ...FIRST_ONLY, gives: 'rows' },
      prepare: { takes: 'later', runs: 'first' },
      exec: SCRIPT,
    },
    statementMethods: each<StatementMethod>('run get all each bind', { takes: 'rest' }),
  },
  {
    ...LIBSQL,
    modules: ['@libsql/client'],
    opens: ['createClient'],
    script: 'executeMultiple',
    methods: { execute: { takes: 'unknown', runs: 'first' }, executeMultiple: SCRIPT },
  },
  {
    ...LIBSQL,
    modules: ['libsql'],
    opens: ['default'],
    script: 'exec',
    methods: { prepare: { takes: 'later', runs: 'first' }, exec: SCRIPT },
    statementMethods: { run: { takes: 'unknown' } },
  },
  {
    ...SQLITE,
    name: 'Durable Objects',
    isCalledBy: (callee, file) =>
      /\bstorage\.sql\.exec$/.test(callee) ||
      (/\bsql\.exec$/.test(callee) && file.has(/\bstorage\.sql\b|\bSqlStorage\b/)),
    modules: [],
    globals: ['SqlStorage'],
    foreignKeys: 'unknown',
    methods: { exec: { takes: 'rest' } },
    convention: { style: 'question', refuses: EXACT_COUNT },
  },
  {
    ...NEUTRAL,
    name: 'Tauri SQL',
    modules: ['@tauri-apps/plugin-sql', 'tauri-plugin-sql-api'],
    methods: each('execute select', UNKNOWN),
  },
  {
    ...SQLITE,
    name: 'Capacitor SQLite',
    modules: ['@capacitor-community/sqlite'],
    foreignKeys: 'unknown',
    methods: each('execute query run', UNKNOWN),
  },
  {
    ...SQLITE,
    name: 'Cloudflare D1',
    // A Worker gets its database as a binding, such as `env.DB`.
    isCalledBy: (callee, file) =>
      /\benv\.DB\.exec$/.test(callee) || (/\.prepare$|\benv\.\w+\.exec$/.test(callee) && file.has(/\bD1Database\b/)),
    modules: ['@cloudflare/workers-types'],
    globals: ['D1Database', 'D1DatabaseSession'],
    foreignKeys: 'on',
    methods: { prepare: { takes: 'later' }, exec: { takes: 'nothing', runs: 'lines' } },
    statementMethods: { bind: { takes: 'rest' } },
    convention: { style: 'question', refuses: EXACT_COUNT, refusesTypes: ['date', 'mapping'] },
  },
  {
    ...SQLITE,
    name: 'sql.js',
    modules: ['sql.js'],
    globals: ['initSqlJs'],
    methods: each('run exec prepare each', UNKNOWN),
  },
  {
    ...SQLITE,
    name: 'expo-sqlite',
    ownMethods: names('getAllAsync getAllSync getFirstAsync getFirstSync getEachAsync getEachSync'),
    modules: ['expo-sqlite'],
    script: 'execAsync',
    arrays: 'first',
    opens: ['openDatabaseAsync', 'openDatabaseSync', 'openDatabase'],
    methods: {
      ...each('runAsync runSync', FIRST_ONLY),
      ...each<Method>('getFirstAsync getFirstSync', { ...FIRST_ONLY, gives: 'row' }),
      ...each<Method>('getAllAsync getAllSync getEachAsync getEachSync', { ...FIRST_ONLY, gives: 'rows' }),
      ...each<Method>('prepareAsync prepareSync', { takes: 'unknown', runs: 'first' }),
      ...each('execAsync execSync', SCRIPT),
      ...each('executeSql sql', UNKNOWN),
    },
  },
  {
    ...SQLITE,
    name: 'React Native SQLite',
    modules: [
      'react-native-sqlite-storage',
      'react-native-sqlite-2',
      'react-native-quick-sqlite',
      '@op-engineering/op-sqlite',
    ],
    opens: ['openDatabase', 'open'],
    methods: each('executeSql execute executeAsync executeSync', UNKNOWN),
  },
  {
    ...NEUTRAL,
    name: 'pg',
    dialect: 'postgresql',
    modules: ['pg', 'pg-pool'],
    methods: { query: { takes: 'next' } },
    takesCallback: true,
    convention: { style: 'dollar', refuses: EXACT_COUNT },
  },
  {
    ...NEUTRAL,
    name: 'postgres',
    dialect: 'postgresql',
    modules: ['postgres', '@vercel/postgres', '@neondatabase/serverless'],
    methods: each('unsafe query sql', UNKNOWN),
  },
  // `??` is a name, and a `?` after SET or VALUES takes an object or nested lists.
  {
    ...NEUTRAL,
    name: 'mysql2',
    dialect: 'mysql',
    modules: ['mysql2', 'mysql', 'mariadb'],
    methods: each('query execute', UNKNOWN),
    expands: /\?\?|(?<=\b(?:SET|VALUES|WHERE|UPDATE)\s{1,40})\?|(?<=\bVALUES\s{0,40}\(\s{0,40})\?(?=\s*\))/gi,
  },
  {
    ...NEUTRAL,
    name: 'mssql',
    dialect: 'sqlserver',
    modules: ['mssql', 'tedious'],
    methods: each('query batch', UNKNOWN),
  },
  {
    ...NEUTRAL,
    name: 'node-oracledb',
    dialect: 'other',
    modules: ['oracledb'],
    methods: each('execute executeMany', UNKNOWN),
  },
  { ...NEUTRAL, name: 'db0', modules: ['db0'], methods: each('sql prepare exec', UNKNOWN) },
  // Knex writes a name as `??` or `:name:`.
  {
    ...NEUTRAL,
    name: 'Knex',
    modules: ['knex'],
    methods: { raw: UNKNOWN },
    takesFragments: true,
    expands: /\?\?|:\w+:/g,
  },
];
