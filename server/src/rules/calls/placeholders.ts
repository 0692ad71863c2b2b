import type { Binding, Convention, PlaceholderStyle } from '../../snippet/call';
import { piecesIn } from '../../snippet/mapping';
import { hasHole, HOLE, type Token } from '../../sql/tokens';
import type { Span } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import type { SnippetContext } from '../shared/rule';

/** Spans are the snippet's. */
export interface Placeholder extends Span {
  readonly text: string;
  /** What a mapping must call it. */
  readonly name?: string | undefined;
}

/** What a statement asks of the values that it is run with. */
export interface PlaceholderNeeds {
  readonly convention: Convention;
  readonly placeholders: readonly Placeholder[];
  /** How many values a list must hold. */
  readonly count: number;
  /** A run-time piece may bring further placeholders. */
  readonly isOpen: boolean;
  readonly tokens: readonly Token[];
}

const TAKES_VALUES = new Set(['SELECT', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE', 'VALUES']);

const FORMS: Readonly<Record<PlaceholderStyle, RegExp>> = { question: /^\?$/, percent: /^%/, dollar: /^\$\d+$/ };

/** The convention with the style that the statement is written in, where the driver reads two. */
function inStyleOf(tokens: readonly Token[], convention: Convention): Convention {
  const { style, otherStyle } = convention;
  const uses = (wanted: PlaceholderStyle): boolean =>
    tokens.some(({ kind, text }) => kind === 'parameter' && FORMS[wanted].test(text));
  return otherStyle && uses(otherStyle) && !uses(style) ? { ...convention, style: otherStyle } : convention;
}

/** SQLite numbers a `?` one past the highest number so far, and gives each name one number. */
function sqliteCount(placeholders: readonly Placeholder[]): number {
  const names = new Set<string>();
  let highest = 0;
  for (const { text } of placeholders) {
    if (/^\?\d/.test(text)) highest = Math.max(highest, Number(text.slice(1)));
    else if (text === '?' || !names.has(text)) highest++;
    names.add(text);
  }
  return highest;
}

function read(
  convention: Convention,
  tokens: readonly Token[],
  { dialect, snippet }: SnippetContext,
): Pick<PlaceholderNeeds, 'placeholders' | 'count'> {
  if (convention.style === 'percent') {
    // These drivers format the text without reading it, so quotes and comments hide nothing.
    const matches = [...snippet.text.matchAll(/%(?:%|(?:\((\w+)\))?[sbt])/g)].filter(
      ({ 0: text, index }) =>
        text !== '%%' &&
        (!convention.skipsQuotes || tokens.some(({ kind, start }) => kind === 'parameter' && start === index)),
    );
    const placeholders = matches.map(({ 0: text, 1: name, index }) => ({
      start: index,
      end: index + text.length,
      text,
      name,
    }));
    return { placeholders, count: placeholders.length };
  }
  const form = convention.style === 'question' && dialect === 'sqlite' ? /^/ : FORMS[convention.style];
  const found = tokens.filter((token) => token.kind === 'parameter' && form.test(token.text));
  if (convention.style === 'dollar') {
    return {
      placeholders: found,
      count: found.reduce((highest, { text }) => Math.max(highest, Number(text.slice(1))), 0),
    };
  }
  const placeholders = found.map(({ start, end, text }) => ({ start, end, text, name: text.slice(1) || undefined }));
  return {
    placeholders,
    count: convention.keepsNamesApart ? found.filter(({ text }) => text === '?').length : sqliteCount(found),
  };
}

function readNeeds(context: SnippetContext): PlaceholderNeeds | undefined {
  const { snippet, statements, dialect } = context;
  const given = snippet.call?.convention;
  const [only] = statements;
  if (!given || !only || statements.length > 1 || hasSyntaxError(only.verdict)) return undefined;
  if (dialect !== 'sqlite' && !TAKES_VALUES.has(only.statement.verb)) return undefined;
  const { offset, statement } = only;
  const shift = ({ kind, start, end, text, key }: Token): Token => ({
    kind,
    start: start + offset,
    end: end + offset,
    text,
    key,
  });
  const tokens = offset === 0 ? statement.tokens : statement.tokens.map(shift);
  if (tokens.some((token) => token.kind === 'illegal' || (token.kind === 'parameter' && hasHole(token))))
    return undefined;
  const isSafe = (token: Token): boolean =>
    token.kind === 'string' ||
    token.kind === 'quoted' ||
    piecesIn(snippet, token).every(({ hole }) => !hole || hole === 'value');
  // A hole in a comment may end the comment.
  const holes = snippet.text.split(HOLE).length - 1;
  const safeHoles = tokens.reduce(
    (sum, token) => sum + (hasHole(token) && isSafe(token) ? token.text.split(HOLE).length - 1 : 0),
    0,
  );
  const convention = inStyleOf(tokens, given);
  const { placeholders, count } = read(convention, tokens, context);
  return { convention, tokens, isOpen: safeHoles < holes, placeholders, count };
}

/** Several rules ask about the same snippet in a row. */
let last: { context: SnippetContext; needs: PlaceholderNeeds | undefined } | undefined;

/** Undefined unless the snippet is one statement that parses, passed to a driver whose convention is known. */
export function placeholderNeedsOf(context: SnippetContext): PlaceholderNeeds | undefined {
  if (last?.context !== context) last = { context, needs: readNeeds(context) };
  return last.needs;
}

/** The strings that hold what was meant as a placeholder: `'?'`, `'%?%'`, `'-? days'`. */
export function quotedPlaceholders({ convention: { style }, tokens }: PlaceholderNeeds): Token[] {
  const inQuotes = style === 'question' ? /^'%?(?:\?|%s)%?'$|^'[-+]?\? \w+'$/ : /^'%?\$\d+%?'$/;
  return style === 'percent' ? [] : tokens.filter(({ kind, text }) => kind === 'string' && inQuotes.test(text));
}

/** The placeholders that the driver doesn't see, when they account for the values that are left over. */
export function unseenPlaceholders(needs: PlaceholderNeeds, binding: Pick<Binding, 'least' | 'makeTuple'>): Token[] {
  const { tokens, count, isOpen } = needs;
  if (isOpen || binding.least <= count || binding.makeTuple) return [];
  const quoted = quotedPlaceholders(needs);
  if (quoted.length > 0) return quoted.length + count >= binding.least ? quoted : [];
  const foreign =
    count > 0 ? [] : tokens.filter(({ kind, text }) => kind === 'parameter' && /^(?:\?|%s|\$\d+)$/.test(text));
  return foreign.length === binding.least ? foreign : [];
}

/** The driver throws at the array itself, whatever its length. */
export function isRefusedArray({ convention, count }: PlaceholderNeeds, { array, least, most }: Binding): boolean {
  return !!array && convention.refuses.includes('array') && (least > 0 || (most > 0 && count > 0));
}

/** A placeholder in the driver's style, for the value at this position, counted from 1. */
export function placeholderAt({ style }: Convention, position: number): string {
  return style === 'question' ? '?' : style === 'percent' ? '%s' : `$${position}`;
}
