import {
  type DriverSpec,
  each,
  LIST_PARAMETER,
  type Method,
  NEUTRAL,
  type StatementMethod,
  UNKNOWN,
} from '../../analysis/ir/driver-spec';
import { SQLITE_JDBC_ADDITIONS } from './additions';

/** JDBC's escapes in braces, such as `{call …}` and `{d '…'}`. */
const JDBC_ESCAPE = /\{\s*(?:\?\s*=\s*)?(?:call|fn|d|t|ts|oj|escape|limit)\b[^{}]*\}/gi;

// A placeholder that gets no value is NULL in SQLite, and an error in other systems only when the statement runs.
const convention = { style: 'question', refuses: ['too many'] } as const;

const SETTERS =
  'setString setInt setLong setShort setByte setBoolean setFloat setDouble setBigDecimal setBytes setDate setTime ' +
  'setTimestamp setObject setBlob setClob setArray setBinaryStream setCharacterStream setNString';

/** What says how to read the rows: a class, a lambda with the row's number, or a mapper. */
const ROW_MAPPER =
  /^[\w.]+(?:\.class|::class\.java)\b|^\(\s*\w+\s*,\s*\w+\s*\)\s*->|^(?:new\s+|this::)?[\w.]*(?:mapper|extractor|mapRow)/i;

export const JAVA_DRIVERS: readonly DriverSpec[] = [
  {
    ...NEUTRAL,
    name: 'JDBC',
    ownMethods: ['prepareStatement'],
    statementsTakeSql: true,
    adds: SQLITE_JDBC_ADDITIONS,
    convention,
    modules: ['java.sql', 'javax.sql', 'org.sqlite'],
    globals: ['DriverManager', 'Connection', 'Statement', 'PreparedStatement', 'DataSource'],
    opens: ['getConnection', 'createConnection'],
    transactions: {
      begins: /^setAutoCommit\(\s*false\s*\)/,
      commits: /^setAutoCommit\((?!\s*false)/,
      endedBy: 'close',
      commit: '%.commit()',
    },
    methods: {
      prepareStatement: { takes: 'later' },
      executeQuery: { takes: 'unknown', gives: 'cursor' },
      ...each('execute executeUpdate executeLargeUpdate addBatch', UNKNOWN),
    },
    statementMethods: {
      ...each<StatementMethod>(SETTERS, { takes: 'position' }),
      setNull: { takes: 'position', bindsNull: true },
      executeQuery: { takes: 'unknown', gives: 'cursor' },
    },
    expands: JDBC_ESCAPE,
  },
  {
    ...NEUTRAL,
    name: 'JdbcTemplate',
    adds: SQLITE_JDBC_ADDITIONS,
    convention: { style: 'question', refuses: ['too few', 'too many'], leavesRestUnbound: true },
    modules: ['org.springframework.jdbc'],
    globals: ['JdbcTemplate', 'JdbcOperations', 'NamedParameterJdbcTemplate', 'JdbcClient'],
    arrays: 'varargs',
    methods: {
      ...each<Method>('update queryForMap queryForRowSet', { takes: 'rest' }),
      ...each<Method>('query queryForObject queryForList queryForStream', { takes: 'rest', valuesFollow: ROW_MAPPER }),
      ...each('execute batchUpdate sql', UNKNOWN),
    },
    // A named parameter that holds a list fills a whole pair of brackets.
    expands: new RegExp(
      `${LIST_PARAMETER.source}|(?<=\\bVALUES\\s{0,40}\\(?\\s{0,40}):\\w+(?=\\s*\\)?\\s*$)|${JDBC_ESCAPE.source}`,
      'gi',
    ),
  },
];
