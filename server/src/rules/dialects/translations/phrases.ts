import { says } from '../../../dialects/ddl/words';
import { replace } from '../../../text/edits';
import { between, MYSQL, POSTGRESQL, type Recogniser, SQL_SERVER } from './translation';

interface Phrase {
  /** Any of these, where SQLite gives up on one of its words or on the next token. */
  readonly any: readonly string[];
  /** The statement must start with this verb. */
  readonly verb?: string;
  readonly systems: readonly string[];
  readonly advice: string;
  /** What to write in its place, when that means the same. */
  readonly translation?: string;
}

const ALL = [MYSQL, POSTGRESQL, SQL_SERVER];

const PHRASES: readonly Phrase[] = [
  { any: ['START TRANSACTION'], systems: [MYSQL, POSTGRESQL], advice: 'SQLite writes `BEGIN`.', translation: 'BEGIN' },
  { any: ['<= >'], systems: [MYSQL], advice: 'SQLite compares values that may be NULL with `IS`.', translation: 'IS' },
  { any: ['SHOW TABLES'], systems: [MYSQL], advice: 'SQLite lists its tables in `sqlite_master`.' },
  { any: ['DESCRIBE', 'SHOW COLUMNS'], systems: [MYSQL], advice: 'SQLite has `PRAGMA table_info(name)`.' },
  { any: ['USE'], verb: 'USE', systems: [MYSQL, SQL_SERVER], advice: 'A SQLite database is the file that you open.' },
  {
    any: ['CREATE DATABASE', 'DROP DATABASE', 'CREATE SCHEMA'],
    systems: ALL,
    advice: 'A SQLite database is a file, made when it is first opened. `ATTACH` adds another.',
  },
  { any: ['SET FOREIGN_KEY_CHECKS'], systems: [MYSQL], advice: 'SQLite has `PRAGMA foreign_keys`.' },
  {
    any: ['LOCK TABLES', 'UNLOCK TABLES', 'FOR UPDATE'],
    systems: [MYSQL, POSTGRESQL],
    advice: 'SQLite locks the whole database. `BEGIN IMMEDIATE` takes the write lock ahead of time.',
  },
  { any: ['CREATE OR REPLACE'], systems: [MYSQL, POSTGRESQL], advice: 'In SQLite, run `DROP … IF EXISTS` first.' },
  {
    any: ['CREATE PROCEDURE', 'CREATE FUNCTION'],
    systems: ALL,
    advice: 'SQLite has no stored routines. Register a function through your driver.',
  },
  {
    any: ['CREATE SEQUENCE'],
    systems: [POSTGRESQL, SQL_SERVER],
    advice: 'In SQLite, an `INTEGER PRIMARY KEY` numbers itself.',
  },
  {
    any: ['CREATE TYPE'],
    systems: [POSTGRESQL],
    advice: 'In SQLite, a CHECK constraint limits the values of a column.',
  },
  { any: ['MERGE INTO'], systems: [SQL_SERVER, POSTGRESQL], advice: 'SQLite has `INSERT … ON CONFLICT DO UPDATE`.' },
  {
    any: ['DISTINCT ON'],
    systems: [POSTGRESQL],
    advice: 'In SQLite, number the rows of each group with `row_number() OVER (PARTITION BY …)` and keep the first.',
  },
  {
    any: ['OUTPUT INSERTED', 'OUTPUT DELETED'],
    systems: [SQL_SERVER],
    advice: 'SQLite writes `RETURNING` at the end of the statement.',
  },
  {
    any: ['INTERVAL'],
    systems: [MYSQL, POSTGRESQL],
    advice: "SQLite shifts a date with a modifier, as in `datetime('now', '-1 day')`.",
  },
  { any: ['CASCADE'], verb: 'DROP', systems: [POSTGRESQL], advice: 'In SQLite, drop what depends on it one by one.' },
  {
    any: ['MODIFY', 'CHANGE'],
    verb: 'ALTER',
    systems: [MYSQL],
    advice: 'SQLite can rename a column but not change its type. Create a new table, copy the rows and rename it.',
  },
  {
    any: ['COLUMN IF NOT EXISTS', 'COLUMN IF EXISTS'],
    verb: 'ALTER',
    systems: [POSTGRESQL],
    advice: 'In SQLite, look at `PRAGMA table_info` first.',
  },
];

/** These are also common names, so they count only before a value, or as the first word. */
const NEEDS_VALUE = ['INTERVAL'];
const NEEDS_START = ['DESCRIBE', 'USE'];

export const phrase: Recogniser = (statement, index) => {
  const { tokens } = statement;
  for (const { any, verb = statement.verb, systems, advice, translation } of PHRASES) {
    for (const words of verb === statement.verb ? any : []) {
      const { length } = words.split(' ');
      const first = tokens.findIndex((_, at) => at <= index && index <= at + length && says(tokens, at, words));
      const isValue = ['string', 'number', 'parameter'].includes(tokens[first + 1]?.kind ?? '');
      if (first < 0 || (NEEDS_VALUE.includes(words) && !isValue) || (NEEDS_START.includes(words) && first > 0))
        continue;
      const span = between(statement, first, first + length - 1);
      return {
        span,
        systems,
        advice,
        edits: translation === undefined ? undefined : [replace(span, statement.keywords(translation))],
      };
    }
  }
  return undefined;
};
