import { HOLE } from '../sql/tokens';
import type { Span } from '../text/span';
import type { Literal, Piece, Snippet } from './snippet';

const AS_IT_IS: Literal = { escape: (sql) => sql };
const MAY_BE_TEMPLATE = /[{%]|\bsqlc\./;
const FIELD = String.raw`\{\{[^]{0,2000}?\}\}|[$#]\{[^{}\n]{1,200}\}|<%[^]{0,2000}?%>`;
/** Quotes and comments are matched too, so that braces inside them are passed over. */
const TEMPLATE_PART = new RegExp(
  String.raw`(?<field>${FIELD}|\{[\w.]*\}|%\(\w+\)s|\bsqlc\.\w+\([^()]{0,200}\))|\{%[-+]?\s*(?<tag>\w+)[^]{0,2000}?%\}|(?<note>\{#[^]{0,2000}?#\})` +
    String.raw`|(?<text>'[^']*')|--.*|/\*[^]*?\*/|"[^"]*"|\$(\w*)\$[^]*?\$\5\$`,
  'g',
);
const FIELD_IN_TEXT = /\{\{\s*[\w.][^{}"]{0,200}\}\}|\$\{[\w.:-]{1,200}\}/g;
const BLOCK_TAGS = new Set(['if', 'for', 'macro', 'call', 'block', 'snapshot', 'test', 'raw', 'filter']);

/** What a template engine replaces before the database sees the script. A whole block counts as one. */
function templateParts(text: string): (Span & { isComment?: boolean })[] {
  const parts: (Span & { isComment?: boolean })[] = [];
  let depth = 0;
  let blockStart = 0;
  for (const match of text.matchAll(TEMPLATE_PART)) {
    const span = { start: match.index, end: match.index + match[0].length };
    const { field, tag, note, text: quoted } = match.groups ?? {};
    if (tag !== undefined && BLOCK_TAGS.has(tag)) blockStart = depth++ === 0 ? span.start : blockStart;
    else if (depth > 0) {
      if (tag?.startsWith('end') && tag !== 'endset' && --depth === 0) parts.push({ start: blockStart, end: span.end });
    } else if (field ?? tag ?? note) parts.push({ ...span, isComment: note !== undefined });
    else if (quoted?.includes('{')) {
      for (const { index, 0: inner } of quoted.matchAll(FIELD_IN_TEXT)) {
        parts.push({ start: span.start + index, end: span.start + index + inner.length });
      }
    }
  }
  return depth > 0 ? [...parts, { start: blockStart, end: text.length }] : parts;
}

/** A .sql file as one snippet, with a hole for each part that a template engine fills in. */
export function scriptSnippet(file: string, source: string): Snippet {
  const pieces: Piece[] = [];
  let text = '';
  let position = 0;
  const add = (value: string, end: number, rest: Pick<Piece, 'literal' | 'hole'>): void => {
    pieces.push({
      start: text.length,
      end: text.length + value.length,
      source: { file, start: position, end },
      via: [],
      ...rest,
    });
    text += value;
    position = end;
  };
  for (const part of MAY_BE_TEMPLATE.test(source) ? templateParts(source) : []) {
    add(source.slice(position, part.start), part.start, { literal: AS_IT_IS });
    add(part.isComment ? ' ' : HOLE, part.end, part.isComment ? {} : { hole: 'unknown' });
  }
  add(source.slice(position), source.length, { literal: AS_IT_IS });
  return { text, pieces, expression: { file, start: 0, end: source.length }, evidence: 'script' };
}
