import { NameResolver } from '../../schema/model/name-resolver';
import type { Table } from '../../schema/model/table';
import { columnReferenceOf, operandFrom, operandUpTo } from '../../sql/expressions';
import { type Item, onlyToken, readList } from '../../sql/lists';
import { nameKey, quoteName, quoteString, unquote } from '../../sql/names';
import { hasHole, HOLE, type Token } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { type Place, type Span, spanning } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import {
  type ArgumentKind,
  DATE_FORMAT,
  ESCAPE_CHARACTER,
  JSON_PATH,
  modifierAfter,
  searchOver,
  TIME_VALUE,
} from './argument-checks';

/** The text of an argument. Only one that is a literal in the SQL has a token. */
interface KnownText {
  readonly text: string;
  readonly span: Span | Place;
  readonly token?: Token;
  /** How a message shows it, when a stand-in has taken the place of a run-time piece. */
  readonly shown?: string;
}

const DATE_FUNCTIONS = new Set(['DATE', 'TIME', 'DATETIME', 'JULIANDAY', 'UNIXEPOCH', 'STRFTIME']);
const TAKES_PATHS = /^JSONB?_(?:EXTRACT|REMOVE|TYPE|ARRAY_LENGTH|EACH|TREE)$/;
const TAKES_PATHS_AND_VALUES = /^JSONB?_(?:SET|INSERT|REPLACE)$/;
/** A field that a library may fill in before SQLite sees the text. */
const TEMPLATE_FIELD = /\{\w*\}|%\(\w+\)s/;

function knownText({ boundValues, snippet }: StatementContext, item: Item | undefined): KnownText | undefined {
  const token = onlyToken(item);
  const bound = token && boundValues.get(token)?.find(({ text }) => text !== undefined);
  if (bound?.text !== undefined) return { text: bound.text, span: bound.place };
  if (token?.kind !== 'string' || hasHole(token) || TEMPLATE_FIELD.test(token.text)) return undefined;
  // Text that no driver is seen to get may still be formatted. A `?` that a value is meant for is another rule's finding.
  const mayBeField =
    snippet.evidence === 'driver-call'
      ? /\?/
      : snippet.evidence === 'script'
        ? undefined
        : /\?|%[sd](?![-/%'])|^'%[sd]'$/;
  return mayBeField?.test(token.text) ? undefined : { text: unquote(token), span: spanning(token), token };
}

/** In `'-${n} weeks'` and `'-' || ? || ' weeks'`, any number can stand in for the amount. */
function shiftWithAmount({ tokens }: Item): KnownText | undefined {
  const last = tokens.at(-1);
  if (last?.kind !== 'string') return undefined;
  const written = tokens.at(-2)?.key === '||' ? HOLE + unquote(last) : unquote(last);
  const isShift = new RegExp(`^[-+]?${HOLE} [a-z]+$`, 'i').test(written);
  return isShift ? { text: written.replace(HOLE, '1'), span: spanning(last), shown: written } : undefined;
}

function check(
  { engine }: StatementContext,
  known: KnownText | undefined,
  kind: ArgumentKind,
  others: readonly Fix[] = [],
): Finding[] {
  const fault = known && kind.faultOf(engine, known.text);
  if (!known || !fault) return [];
  const { text, span, token, shown = text } = known;
  const isCure = ([first]: readonly string[]): boolean => first !== undefined && !kind.faultOf(engine, first);
  const cures =
    shown === text && others.length === 0
      ? kind
          .guesses(text)
          .filter(isCure)
          .map((guess) => guess.map(quoteString).join(', '))
      : [];
  const advice = cures[0] === undefined ? kind.advice : `Did you mean ${code(cures[0])}?`;
  const rewrites = token
    ? cures.map((cure) => ({ title: `Change it to ${cure}`, safe: false, edits: [replace(token, cure)] }))
    : [];
  return [
    {
      span,
      message: `${code(quoteString(shown))} is not valid here. ${fault}. ${advice}`,
      fixes: () => [...others, ...rewrites],
    },
  ];
}

/** `date('day')` for `date(day)`, and `strftime(day, '%Y')` for `strftime('%Y', day)`. */
function misplacedTimeFixes(
  { engine, statement, chosenSchema }: StatementContext,
  time: Token,
  format: Item | undefined,
): Fix[] {
  if (format && time.text.includes('%')) {
    const edits = [replace(format, time.text), replace(time, statement.textOf(format))];
    return [{ title: 'Put the format first', safe: false, edits }];
  }
  const name = quoteName(unquote(time));
  const isColumn = new NameResolver(engine, statement, chosenSchema).resolve(time).length > 0;
  return isColumn ? [{ title: `Use the column ${name}`, safe: false, edits: [replace(time, name)] }] : [];
}

function inspectDateCall(context: StatementContext, name: string, args: readonly Item[]): Finding[] {
  const [format, timeItem, ...modifiers] = name === 'STRFTIME' ? args : [undefined, ...args];
  const time = knownText(context, timeItem);
  const isTimeWrong = time?.token && TIME_VALUE.faultOf(context.engine, time.text) ? time.token : undefined;
  const findings = [
    ...check(context, knownText(context, format), DATE_FORMAT),
    ...check(context, time, TIME_VALUE, isTimeWrong && misplacedTimeFixes(context, isTimeWrong, format)),
  ];
  const earlier: string[] = [];
  for (const item of modifiers) {
    const known = item && (knownText(context, item) ?? shiftWithAmount(item));
    const own = check(context, known, modifierAfter(earlier));
    if (known && own.length === 0) earlier.push(known.text);
    findings.push(...own);
  }
  return findings;
}

/** A path that ends in a run-time piece is wrong whatever follows when it doesn't start with `$`. */
function knownPath(context: StatementContext, item: Item): KnownText | undefined {
  const token = onlyToken(item);
  if (token?.kind !== 'string' || !hasHole(token)) return knownText(context, item);
  const shown = unquote(token);
  return /^\w/.test(shown) ? { text: shown.replaceAll(HOLE, 'a'), span: spanning(token), shown } : undefined;
}

function searchKindOf(table: Table | undefined): ArgumentKind | undefined {
  if (table?.kind !== 'virtual' || !/\busing\s+fts5\b/i.test(table.definition)) return undefined;
  return searchOver(table.structure.columns.filter(({ hidden }) => !hidden).map(({ name }) => name));
}

function inspectCall(context: StatementContext, name: Token, index: number): Finding[] {
  const { statement, chosenSchema } = context;
  const { key } = name;
  const args = (): readonly Item[] =>
    context.mayRegister(name.text) ? [] : (readList(statement.tokens, index + 1)?.items ?? []);
  if (DATE_FUNCTIONS.has(key)) return inspectDateCall(context, key, args());
  if (TAKES_PATHS.test(key) || TAKES_PATHS_AND_VALUES.test(key)) {
    const paths = args().filter((_, at) => (TAKES_PATHS.test(key) ? at > 0 : at % 2 === 1));
    return paths.flatMap((item) => check(context, knownPath(context, item), JSON_PATH));
  }
  const search = ['FROM', 'JOIN'].includes(statement.key(index - 1))
    ? searchKindOf(chosenSchema.table(nameKey(name)))
    : undefined;
  return search ? check(context, knownText(context, args()[0]), search) : [];
}

function inspectMatch(context: StatementContext, index: number): Finding[] {
  const { engine, statement, chosenSchema } = context;
  const query = knownText(context, operandFrom(statement.tokens, index + 1));
  const subject = query && operandUpTo(statement.tokens, index - 1);
  const reference = subject && columnReferenceOf(subject);
  const [column] = reference
    ? new NameResolver(engine, statement, chosenSchema).resolve(reference.name, reference.qualifier)
    : [];
  const search = searchKindOf(column?.table);
  return search ? check(context, query, search) : [];
}

function inspectToken(context: StatementContext, token: Token, index: number): Finding[] {
  const { tokens } = context.statement;
  const { key } = token;
  if (key === 'MATCH') return inspectMatch(context, index);
  if (key === 'ESCAPE') return check(context, knownText(context, operandFrom(tokens, index + 1)), ESCAPE_CHARACTER);
  if (key === '->' || key === '->>') {
    // Without the `$`, these operators take the text for one key.
    const next = tokens[index + 1];
    const path = next?.text.startsWith("'$") ? knownText(context, operandFrom(tokens, index + 1)) : undefined;
    return check(context, path, JSON_PATH);
  }
  return token.kind === 'word' && tokens[index + 1]?.key === '(' ? inspectCall(context, token, index) : [];
}

export const invalidArgument: Rule = {
  code: 'invalid-argument',
  severity: 'warning',
  docs: {
    summary: 'SQLite refuses a literal, or answers it with NULL, when the statement runs.',
    details:
      'SQLite itself is given the times, modifiers and `strftime` formats of date functions, JSON paths, FTS5 queries and ' +
      'the character after ESCAPE. A string that the code binds to a placeholder counts too.',
    fixes: ['Change it to the nearest valid form', "Put `strftime`'s format first", 'Take a column out of its quotes'],
    given: RACING,
    wrong: { 'report.sql': "SELECT date('now', '-1 week');" },
    right: { 'report.sql': "SELECT date('now', '-7 days');" },
  },
  inspect(context) {
    const { statement, verdict } = context;
    const { ddl } = statement;
    // The body of a view or trigger is checked as a statement of its own.
    if (ddl?.virtual || ddl?.object === 'view' || ddl?.object === 'trigger' || hasSyntaxError(verdict))
      return undefined;
    const findings: Finding[] = [];
    statement.tokens.forEach((token, index) => {
      if (token.kind === 'word' || token.key.startsWith('->')) findings.push(...inspectToken(context, token, index));
    });
    return findings;
  },
};
