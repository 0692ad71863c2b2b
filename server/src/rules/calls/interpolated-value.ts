import type { Call } from '../../hosts/call';
import type { Paste } from '../../hosts/paste';
import { piecesIn } from '../../hosts/mapping';
import type { Statement } from '../../sql/statement';
import { HOLE, type Token } from '../../sql/tokens';
import { type Edit, remove, replace } from '../../text/edits';
import { shifted } from '../../text/span';
import { RACING } from '../examples';
import type { Finding, Fix, Rule, SnippetContext } from '../rule';
import { fill, inPython } from './code';
import { placeholderAt, wantsOf } from './placeholders';

const TAKES_VALUES = new Set(['SELECT', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE']);
const BEFORE_VALUE = new Set([
  '=',
  '==',
  '<>',
  '!=',
  '<',
  '>',
  '<=',
  '>=',
  'LIKE',
  'GLOB',
  'BETWEEN',
  'LIMIT',
  'OFFSET',
]);
const BEFORE_NAME = new Set(['FROM', 'JOIN', 'INTO', 'UPDATE', 'AS', '.', 'COLLATE']);

function isValueInQuotes(statement: Statement, index: number): boolean {
  const isTarget = statement.outline.positions[index]?.clause === 'set' && statement.key(index + 1) === '=';
  const isColumn = isTarget || statement.outline.positions[index]?.clause === 'columns';
  return !isColumn && !BEFORE_NAME.has(statement.key(index - 1)) && statement.key(index + 1) !== '.';
}

/** The SQL edits that leave the hole outside the quotes: `'%…%'` becomes `'%' || … || '%'`. */
function outOfQuotes(token: Token, hole: number, isSqlite: boolean): Edit[] | undefined {
  const [opening, closing] = [
    { start: token.start, end: token.start + 1 },
    { start: token.end - 1, end: token.end },
  ];
  const [hasHead, hasTail] = [hole > opening.end, hole + 1 < closing.start];
  if (token.text.split(HOLE).length > 2 || (!isSqlite && (hasHead || hasTail))) return undefined;
  const head = hasHead
    ? replace({ start: hole - 1, end: hole }, `${token.text.charAt(hole - 1 - token.start)}' || `)
    : remove(opening);
  return [
    head,
    hasTail
      ? replace({ start: hole + 1, end: hole + 2 }, ` || '${token.text.charAt(hole + 1 - token.start)}`)
      : remove(closing),
  ];
}

function bind(context: SnippetContext, { newValue }: Call, { offset, removal }: Paste, token: Token): Fix[] {
  const wants = wantsOf(context);
  // When the call passes as many values as there are placeholders in sight, no other hole hides one.
  if (!wants || !removal || !newValue || newValue.length !== wants.count + 1) return [];
  const { convention, placeholders } = wants;
  if (placeholders.some(({ name }) => name !== undefined)) return [];
  // Once it has values to bind, a `%` driver reads every other `%` as its own.
  if (convention.style === 'percent' && wants.count === 0 && context.snippet.text.includes('%')) return [];
  const index = convention.style === 'dollar' ? wants.count : placeholders.filter(({ start }) => start < offset).length;
  const gap = newValue[index];
  const edits = token.kind === 'string' ? outOfQuotes(token, offset, context.dialect === 'sqlite') : [];
  const placeholder = piecesIn(context.snippet, { start: offset - 1, end: offset })[0]?.literal?.escape(
    placeholderAt(convention, index + 1),
  );
  if (!gap || !edits || placeholder === undefined) return [];
  const fileEdits = [fill(removal.placeholder, placeholder), ...removal.edits, fill(gap, removal.expression)];
  return [{ title: 'Bind the value', safe: false, edits, fileEdits }];
}

function check(context: SnippetContext, call: Call, paste: Paste): Finding | undefined {
  const span = { start: paste.offset, end: paste.offset + 1 };
  const { statement, offset = 0 } = context.statements.findLast((each) => each.offset <= paste.offset) ?? {};
  const index = statement?.indexAt(paste.offset - offset) ?? 0;
  const token = statement?.tokens[index];
  if (!statement || !token || token.start > paste.offset - offset || !TAKES_VALUES.has(statement.verb))
    return undefined;
  const fixes = (): Fix[] => bind(context, call, paste, { ...token, ...shifted(token, offset) });
  const isNumber = piecesIn(context.snippet, span)[0]?.hole === 'value';
  const hint: Finding = {
    span,
    severity: 'hint',
    message: 'This value is pasted into the SQL. It could be bound to a placeholder.',
    fixes,
  };
  if (token.kind === 'string') {
    const message =
      'This value is pasted between SQL quotes, so a quote in it breaks the statement or changes what it does. Bind it to a placeholder.';
    return !isValueInQuotes(statement, index) ? undefined : isNumber ? hint : { span, message, fixes };
  }
  const isCell = statement.insert?.values?.rows.some(
    ({ items }) => items.length > 1 && items.some((item) => item.start === token.start && item.end === token.end),
  );
  const isValue =
    (BEFORE_VALUE.has(statement.key(index - 1)) && !['.', '('].includes(statement.key(index + 1))) ||
    (isCell === true && isNumber);
  return token.text === HOLE && isValue ? hint : undefined;
}

export const interpolatedValue: Rule = {
  code: 'interpolated-value',
  severity: 'warning',
  anyDialect: true,
  docs: {
    summary: 'A run-time value is pasted into the SQL instead of being bound.',
    details:
      'Between SQL quotes it is a warning, because a quote in the value breaks the statement or injects SQL. Elsewhere, ' +
      "and for a number, it is a hint. Names and DDL can't take placeholders, so they are left alone.",
    fixes: ['Bind it: a placeholder goes into the SQL, and the value into the call'],
    given: RACING,
    wrong: inPython('def find(name):', '    return db.execute(f"SELECT id FROM driver WHERE name = \'{name}\'")'),
    right: inPython('def find(name):', '    return db.execute("SELECT id FROM driver WHERE name = ?", (name,))'),
  },
  inspectSnippet(context) {
    const { call } = context.snippet;
    return call?.pastes?.flatMap((paste) => check(context, call, paste) ?? []);
  },
};
