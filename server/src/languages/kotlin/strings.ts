import { backslashing, characterOf, readRuns, type Spelling } from '../../analysis/ir/literals';
import { at, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { RunNode, SlotNode, StringNode } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import type { Literal } from '../../snippet/snippet';
import { lowerName } from './names';

const SIMPLE: Readonly<Record<string, string>> = { b: '\b', n: '\n', r: '\r', t: '\t' };

const ESCAPED: Spelling = {
  special: /\\(?:u[\da-fA-F]{4}|[bnrt"'\\$])/g,
  decode: (source) =>
    source[1] === 'u' ? characterOf(source.slice(2), 16) : (SIMPLE[source.slice(1)] ?? source.slice(1)),
};
const RAW: Spelling = { special: /\r\n/g, decode: () => '\n' };

const STRING = backslashing(/[\\"$\r\n]/g);
/** A raw string has no escapes, so it spells `$name` as `${'$'}name`. A dollar at the end may meet a name that follows. */
const RAW_STRING: Literal = {
  escape: (sql) => sql.replace(/\$(?=[\p{L}_{`]|$)|"(?="")/gu, (found) => `\${'${found}'}`),
};
const CHARACTER: Literal = { escape: () => undefined };

/** Escapes are matched too, so that `\$name` is passed over. */
const SHORT_TEMPLATE = /\\[^]|(\$+)([\p{L}_][\p{L}\p{Nd}_]*|`[^`\n]+`)/gu;
const RAW_SHORT_TEMPLATE = /(\$+)([\p{L}_][\p{L}\p{Nd}_]*|`[^`\n]+`)/gu;

export function lowerCharacter(syntax: Syntax, lower: Lowering): StringNode {
  const { start, end } = at(syntax);
  const parts = readRuns(lower.text, start + 1, end - 1, ESCAPED);
  return { kind: 'string', start, end, parts, literal: CHARACTER, opener: "'" };
}

export function lowerString(syntax: Syntax, lower: Lowering): StringNode {
  const { text } = lower;
  const { start: quoteAt, end } = at(syntax);
  const isRaw = syntax.type === 'multiline_string_literal';
  const quote = isRaw ? '"""' : '"';
  let start = quoteAt;
  while (text[start - 1] === '$') start--;
  const dollars = Math.max(1, quoteAt - start);
  const parts: (RunNode | SlotNode)[] = [];
  let position = quoteAt + quote.length;
  const addText = (to: number): void => void parts.push(...readRuns(text, position, to, isRaw ? RAW : ESCAPED));
  const addSlot = (slot: SlotNode): void => {
    addText(slot.start);
    const [only] = slot.value.kind === 'string' && slot.value.opener === "'" ? slot.value.parts : [];
    // `${'$'}` is how a raw string escapes a character.
    parts.push(only?.kind === 'run' ? { ...only, start: slot.start, end: slot.end } : slot);
    position = slot.end;
  };
  // The grammar finds `$name` only in raw strings.
  const readUntil = (to: number): void => {
    const from = position;
    for (const match of text.slice(from, to).matchAll(isRaw ? RAW_SHORT_TEMPLATE : SHORT_TEMPLATE)) {
      const [whole, signs = '', name = ''] = match;
      if (signs.length < dollars) continue;
      const slotEnd = from + match.index + whole.length;
      const span = { start: slotEnd - name.length, end: slotEnd };
      addSlot({ kind: 'slot', start: span.start - dollars, end: slotEnd, value: lowerName(span, lower) });
    }
  };
  for (const child of childrenOf(syntax)) {
    if (child.type !== 'interpolation' || !text.startsWith('${', child.startIndex)) continue;
    const slotStart = child.startIndex + 1 - dollars;
    readUntil(slotStart);
    addSlot({ kind: 'slot', start: slotStart, end: child.endIndex, value: lower.first(child) });
  }
  const to = text.endsWith(quote, end) ? end - quote.length : end;
  readUntil(to);
  addText(to);
  const opener = text.slice(start, quoteAt) + quote;
  return { kind: 'string', start, end, parts, literal: isRaw ? RAW_STRING : STRING, opener };
}
