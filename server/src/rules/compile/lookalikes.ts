import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { type Edit, replace } from '../../text/edits';
import type { Finding } from '../shared/rule';

const LOOKALIKE = /[\u2018\u2019\u201c\u201d\u00a0\u00ad\u2000-\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]/g;
const INVISIBLE = /[\u00ad\u200b-\u200f\u2060\ufeff]/;

function plainFormOf(character: string): string {
  if ('\u2018\u2019'.includes(character)) return "'";
  if ('\u201c\u201d'.includes(character)) return '"';
  return INVISIBLE.test(character) ? '' : ' ';
}

/** The edits only straighten the quotes around words, as in ‘Ada’. */
function isWholeStrings(tokens: readonly Token[], edits: readonly Edit[]): boolean {
  return (
    edits.length === 2 * tokens.filter(({ kind, text }) => kind === 'word' && /^\u2018.*\u2019$/.test(text)).length
  );
}

/** Curly quotes and odd spaces come from word processors and web pages. SQLite reads them as letters of a name. */
export function explainLookalikes({ tokens }: Statement, isUnparsed: boolean): Finding | undefined {
  const edits: Edit[] = [];
  let first: string | undefined;
  for (const token of tokens) {
    const isBare = token.kind === 'word' || token.kind === 'parameter' || token.kind === 'illegal';
    for (const { index, 0: character } of isBare ? token.text.matchAll(LOOKALIKE) : []) {
      first ??= character;
      edits.push(replace({ start: token.start + index, end: token.start + index + 1 }, plainFormOf(character)));
    }
  }
  const [edit] = edits;
  if (!edit || first === undefined) return undefined;
  const unicode = `U+${first.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  const isQuote = edit.text === "'" || edit.text === '"';
  const what = isQuote
    ? `${first} is a curly quote`
    : edit.text === ' '
      ? 'This only looks like a space'
      : 'There is an invisible character here';
  // In SQL that parses, the character may be part of a real name. And SQLite takes an unknown "name" for text.
  const safe = edits.every(({ text }) => text !== '"') && (isUnparsed || isWholeStrings(tokens, edits));
  const closer = isQuote ? edits.find((other) => other !== edit && other.text === edit.text) : undefined;
  return {
    span: { start: edit.start, end: (closer ?? edit).end },
    message: `${what} (${unicode}). SQLite reads it as part of a name${isQuote ? `; use the straight ${edit.text}` : ''}.`,
    fixes: () => [{ title: isQuote ? 'Use straight quotes' : 'Replace the invisible characters', safe, edits }],
  };
}
