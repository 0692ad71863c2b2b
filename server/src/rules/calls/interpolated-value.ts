import type { Call } from '../../snippet/call';
import type { Paste } from '../../snippet/paste';
import { piecesIn } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import type { Statement } from '../../sql/statement';
import { HOLE, type Token } from '../../sql/tokens';
import { type Edit, remove, replace } from '../../text/edits';
import { type Place, placeKey, shifted } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, SnippetContext } from '../shared/rule';
import { fill, inPython } from '../shared/host-code';
import { placeholderAt, placeholderNeedsOf } from './placeholders';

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
  const needs = placeholderNeedsOf(context);
  // When the call passes as many values as there are placeholders in sight, no other hole hides one.
  if (!needs || !removal || !newValue || newValue.length !== needs.count + 1) return [];
  const { convention, placeholders } = needs;
  if (placeholders.some(({ name }) => name !== undefined)) return [];
  // Once it has values to bind, a `%` driver reads every other `%` as its own.
  if (convention.style === 'percent' && needs.count === 0 && context.snippet.text.includes('%')) return [];
  const index = convention.style === 'dollar' ? needs.count : placeholders.filter(({ start }) => start < offset).length;
  const gap = newValue[index];
  const edits = token.kind === 'string' ? outOfQuotes(token, offset, context.dialect === 'sqlite') : [];
  const placeholder = piecesIn(context.snippet, { start: offset - 1, end: offset })[0]?.literal?.escape(
    placeholderAt(convention, index + 1),
  );
  if (!gap || !edits || placeholder === undefined) return [];
  const fileEdits = [fill(removal.placeholder, placeholder), ...removal.edits, fill(gap, removal.expression)];
  return [{ title: 'Bind the value', safe: false, edits, fileEdits }];
}

/**
 * Where the value meets the SQL text before it, and how it is written there. In `'${who}'` that is `who`, though the
 * hole may come from deep inside the function that made `who`.
 */
function placeOfPaste(snippet: Snippet, paste: Paste, textBefore: number): { place: Place; value: string } | undefined {
  const [hole] = piecesIn(snippet, { start: paste.offset, end: paste.offset + 1 });
  const [text] = piecesIn(snippet, { start: textBefore, end: textBefore + 1 });
  if (!hole) return undefined;
  const shared = new Set(text?.via.map(placeKey));
  const step = hole.via.findLastIndex((use) => !shared.has(placeKey(use)));
  const place = hole.via[step] ?? hole.source;
  return { place, value: paste.expressions[step + 1] ?? placeKey(place) };
}

function check(context: SnippetContext, call: Call, paste: Paste): Finding | undefined {
  const { snippet, statements } = context;
  const rank = statements.findLastIndex((each) => each.offset <= paste.offset);
  const { statement, offset = 0 } = statements[rank] ?? {};
  const index = statement?.indexAt(paste.offset - offset) ?? 0;
  const token = statement?.tokens[index];
  if (!statement || !token || token.start > paste.offset - offset || !TAKES_VALUES.has(statement.verb))
    return undefined;
  const isQuoted = token.kind === 'string';
  const isValue = isQuoted
    ? isValueInQuotes(statement, index)
    : token.text === HOLE &&
      BEFORE_VALUE.has(statement.key(index - 1)) &&
      !['.', '('].includes(statement.key(index + 1));
  const before = isQuoted ? token : statement.tokens[index - 1];
  const pasted = isValue && before ? placeOfPaste(snippet, paste, offset + before.start) : undefined;
  if (!pasted) return undefined;
  return {
    span: { start: paste.offset, end: paste.offset + 1 },
    shownAt: pasted.place,
    severity: isQuoted ? undefined : 'hint',
    message: isQuoted
      ? 'This value is pasted between SQL quotes, so a quote in it breaks the statement or changes what it does. Bind it to a placeholder.'
      : 'This value is pasted into the SQL. It could be bound to a placeholder.',
    group: `${rank} ${pasted.value}`,
    isGroupedByExpression: true,
    once: true,
    fixes: () => bind(context, call, paste, { ...token, ...shifted(token, offset) }),
  };
}

export const interpolatedValue: Rule = {
  code: 'interpolated-value',
  severity: 'warning',
  anyDialect: true,
  docs: {
    summary: 'A run-time value is pasted into the SQL instead of being bound.',
    details:
      'Between SQL quotes it is a warning, because a quote in the value breaks the statement or injects SQL. Elsewhere ' +
      'it is a hint. Each value is marked once in a statement. Numbers, dates and text whose quotes are doubled are not marked. ' +
      "Names and DDL can't take placeholders, so they are left alone.",
    fixes: ['Bind it: a placeholder goes into the SQL, and the value into the call'],
    given: RACING,
    wrong: inPython('def find(name):', '    return db.execute(f"SELECT id FROM driver WHERE name = \'{name}\'")'),
    right: inPython('def find(name):', '    return db.execute("SELECT id FROM driver WHERE name = ?", (name,))'),
  },
  inspectSnippet(context) {
    const { call } = context.snippet;
    const findings = call?.pastes?.flatMap((paste) => check(context, call, paste) ?? []) ?? [];
    // Only the first of a group is shown, and a hint must not hide a warning.
    const warned = new Set(findings.filter(({ severity }) => !severity).map(({ group }) => group));
    return findings.filter(({ severity, group }) => !severity || !warned.has(group));
  },
};
