import type { Span } from '../../text/span';
import { REFUSAL_KINDS } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import type { Finding, Rule } from '../shared/rule';
import { explainPartialIndex } from './partial-index';

/** What to do about the refusals whose wording leaves people guessing. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [
    /^misuse of (aliased )?aggregate/,
    "An aggregate can't stand in WHERE, ON, GROUP BY or another aggregate. To filter groups, use HAVING.",
  ],
  [
    /^misuse of (aliased )?window/,
    'A window function needs OVER, and can stand only in the result columns or in ORDER BY.',
  ],
  [/already exists$/, 'This script has created it already. IF NOT EXISTS makes a second CREATE harmless.'],
  [/more than one primary key$/, 'For a key of several columns, write PRIMARY KEY (a, b) after the last column.'],
  [
    /^ON CONFLICT clause does not match/,
    'The columns in brackets must be exactly those of a primary key or a unique index.',
  ],
  [/^Cannot add a (UNIQUE|PRIMARY KEY) column/, 'Add a plain column, then CREATE UNIQUE INDEX on it.'],
  [/because it is a view$/, 'A view can be written to only through an INSTEAD OF trigger.'],
  [/^unknown datatype|^missing datatype/, 'A STRICT table takes only INT, INTEGER, REAL, TEXT, BLOB and ANY.'],
  [/^default value of column .* is not constant/, "A default can't use columns, parameters or subqueries."],
  [/^no such (column|table)/, 'The name is inside a view or trigger that this statement uses.'],
  [/^row value misused/, 'Brackets around several values make a row, where one value is needed.'],
];

/** As the `.schema` of SQLite's shell prints the tables that SQLite makes for itself. */
const SHOWN_BY_SHELL = /^CREATE TABLE sqlite_(?:sequence\(name,seq|stat\d\(tbl,idx,[\w,]+)\)/;

function explainOwnTable(span: Span): Finding {
  const message =
    'SQLite makes this table itself, and refuses this statement if it is run. `.schema --nosys` leaves it out.';
  return { span, message, severity: 'warning' };
}

export const compileError: Rule = {
  code: 'compile-error',
  severity: 'error',
  docs: {
    summary: 'SQLite refuses the statement for a reason that no other rule covers.',
    details:
      "The message has SQLite's own words, and advice for the common cases. The `sqlite_sequence` in the output of `.schema` is only a warning.",
    fixes: ['Give an upsert the WHERE of the partial index that it means'],
    given: RACING,
    wrong: { 'report.sql': 'SELECT driver FROM lap WHERE count(*) > 3 GROUP BY driver;' },
    right: { 'report.sql': 'SELECT driver FROM lap GROUP BY driver HAVING count(*) > 3;' },
  },
  explains: { kinds: REFUSAL_KINDS, yieldsTo: 'all' },
  explain({ span, message }, context) {
    const partialIndex = message.includes('ON CONFLICT clause does not match')
      ? explainPartialIndex(context)
      : undefined;
    if (partialIndex) return [partialIndex];
    if (SHOWN_BY_SHELL.test(context.statement.text) && message.includes('reserved')) return [explainOwnTable(span)];
    const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
    return [{ span, message: `SQLite refuses this: ${message.replace(/\.$/, '')}.${advice ? ` ${advice}` : ''}` }];
  },
};
