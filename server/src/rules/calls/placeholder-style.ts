import type { Convention } from '../../snippet/call';
import { piecesIn } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import type { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import { type Edit, replace } from '../../text/edits';
import { shifted, spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import { inPython } from '../shared/host-code';
import type { Finding, Rule } from '../shared/rule';
import { code } from '../shared/wording';
import {
  placeholderAt,
  type PlaceholderNeeds,
  placeholderNeedsOf,
  unseenPlaceholders,
  quotedPlaceholders,
} from './placeholders';

const FORMAT = /%(?:\((\w+)\))?[sd](?!\w)/y;
const BEFORE_NAME = new Set(
  'FROM JOIN INTO UPDATE TABLE INDEX VIEW TRIGGER EXISTS SET AS . COLUMN TO COLLATE PRAGMA'.split(' '),
);

/** SQLite's form for each `%s` and `%(name)s` that stands outside quotes. */
function formatEdits({ tokens, text }: Statement): Edit[] {
  return tokens.flatMap(({ key, start }) => {
    FORMAT.lastIndex = start;
    const match = key === '%' ? FORMAT.exec(text) : null;
    return match ? [replace({ start, end: FORMAT.lastIndex }, match[1] ? `:${match[1]}` : '?')] : [];
  });
}

function explainName(statement: Statement, token: Token): Finding | undefined {
  const index = statement.indexAt(token.start);
  const span = spanning(token);
  if (statement.verb === 'PRAGMA')
    return { span, message: `A pragma takes no placeholders, so ${code(token.text)} must be written out.` };
  const isName = BEFORE_NAME.has(statement.key(index - 1)) || statement.outline.positions[index]?.clause === 'columns';
  if (!isName && !(statement.verb === 'UPDATE' && statement.key(index - 1) === ',' && statement.key(index + 1) === '='))
    return undefined;
  return {
    span,
    message: `${code(token.text)} stands where a name must be. A placeholder can only stand for a value.`,
  };
}

/** `'%?%'` becomes `'%' || ? || '%'`. */
function unquoted({ text }: Token, convention: Convention): string {
  const [, start, inner = '', end] = /^'(%(?!s%?')|[-+])?(.*?)(%| \w+)?'$/.exec(text) ?? [];
  return [start && `'${start}'`, convention.style === 'question' ? '?' : inner, end && `'${end}'`]
    .filter(Boolean)
    .join(' || ');
}

function explainUnseen(
  { convention }: PlaceholderNeeds,
  unseen: readonly Token[],
  driver: string,
): Finding | undefined {
  const [first] = unseen;
  if (!first) return undefined;
  if (first.kind === 'string') {
    const edits = unseen.map((token) => replace(token, unquoted(token, convention)));
    return {
      span: spanning(first),
      message: `In quotes, ${code(first.text)} is text and not a placeholder, so a value is left over.`,
      fixes: () => [{ title: 'Take the placeholder out of the quotes', safe: false, edits }],
    };
  }
  const wanted = placeholderAt(convention, 1);
  const isInOrder = unseen.every(({ text }, index) => text[0] !== '$' || text === `$${index + 1}`);
  const edits = unseen.map((token, index) => replace(token, placeholderAt(convention, index + 1)));
  return {
    span: spanning(first),
    message: `${driver} writes a placeholder as ${code(wanted)}, not ${code(first.text)}.`,
    // A cursor class or a wrapper that we don't see may read the style that is written.
    fixes: () => (isInOrder ? [{ title: `Write placeholders as ${wanted}`, safe: false, edits }] : []),
  };
}

/** In sql`… LIKE '%${word}%'` and sql`… FROM ${table}`, the tag writes a placeholder where none can stand. */
function misplacedByTag(snippet: Snippet, statement: Statement, offset: number): Finding[] {
  const tables = new Set(statement.outline.relations.map(({ name }) => name));
  return statement.tokens.flatMap((token) => {
    const isQuoted = token.kind === 'string' || token.kind === 'quoted';
    if (!hasHole(token) || !(isQuoted || tables.has(token))) return [];
    const span = piecesIn(snippet, shifted(token, offset)).find(({ hole }) => hole === 'value');
    const fault = tables.has(token)
      ? "a placeholder can't stand for a table"
      : 'in quotes a placeholder is only text. Take it out of the quotes';
    return span ? { span: spanning(span), message: `The tag turns this value into a placeholder, and ${fault}.` } : [];
  });
}

export const placeholderStyle: Rule = {
  code: 'placeholder-style',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: "A placeholder is written in a way that the driver doesn't read.",
    details:
      'This covers `%s` sent to SQLite, `?` sent to a driver that wants `%s` or `$1`, a placeholder in quotes when a value is ' +
      'left over for it, and a placeholder in place of a name. Where the driver is not known, `%s` is left alone, since ' +
      'a wrapper may translate it. A tag that binds, such as `sql` in Drizzle or Expo, makes a placeholder of each value, so ' +
      'the same holds for `${…}`.',
    fixes: ["Write the placeholders in the driver's style", 'Take the placeholder out of the quotes'],
    given: RACING,
    wrong: inPython('db.execute("SELECT id FROM driver WHERE name = %s", ("Ann",))'),
    right: inPython('db.execute("SELECT id FROM driver WHERE name = ?", ("Ann",))'),
  },
  explains: { kinds: ['syntax'] },
  explain({ kind, token }, { statement, snippet }) {
    if (kind !== 'syntax' || !token || snippet.evidence !== 'driver-call') return undefined;
    const isSure = snippet.call?.convention?.style === 'question';
    if (token.kind === 'parameter') {
      const finding = explainName(statement, token);
      return finding && (isSure ? [finding] : []);
    }
    const edits = formatEdits(statement);
    const format = edits.find(({ start }) => start === token.start);
    if (!format) return undefined;
    const message = `SQLite writes a placeholder as ${code(format.text)}, not ${code(statement.textOf(format))}.`;
    // Without values, the string may be meant for formatting instead. With another driver, `%s` may be right.
    const hasValues = snippet.call?.bindings?.some(({ most, keys }) => most > 0 || keys) ?? false;
    const safe = hasValues && snippet.call?.isDriverCertain === true;
    return isSure
      ? [
          {
            span: spanning(format),
            message,
            fixes: () => [{ title: `Write placeholders as ${format.text}`, safe, edits }],
          },
        ]
      : [];
  },
  inspectSnippet(context) {
    const { snippet, statements } = context;
    if (snippet.bindsValues)
      return statements.flatMap(({ statement, offset }) => misplacedByTag(snippet, statement, offset));
    const { driver, bindings = [], positions = [] } = context.snippet.call ?? {};
    const needs = bindings.length + positions.length > 0 ? placeholderNeedsOf(context) : undefined;
    if (!needs || !driver) return undefined;
    const highest = positions.reduce((most, { position }) => Math.max(most, position), 0);
    const quoted = quotedPlaceholders(needs);
    const unseen = bindings.map((binding) => unseenPlaceholders(needs, binding)).find((tokens) => tokens.length > 0);
    const finding = explainUnseen(needs, unseen ?? (highest > needs.count && !needs.isOpen ? quoted : []), driver.name);
    if (finding) return [finding];
    // In `.all(word)`, the one argument might be an empty list of values.
    const isLikely = needs.count === 0 && !needs.isOpen && bindings.some(({ least, most }) => least === 0 && most > 0);
    const likely = isLikely ? explainUnseen(needs, quoted, driver.name) : undefined;
    return likely && [{ ...likely, severity: 'warning' }];
  },
};
