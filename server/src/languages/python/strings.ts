import type { Literal } from '../../snippet/snippet';
import type { Node, RunNode, SlotNode } from '../../analysis/ir/nodes';
import { backslashing, characterOf, doubling, readRuns, type Spelling } from '../../analysis/ir/literals';
import { callOf, named } from '../../analysis/ir/build';
import { at, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';
import { HOLE } from '../../sql/tokens';

const ESCAPE = String.raw`\\(?:\r\n|[\r\n\\'"abfnrtv]|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[^}]*\})`;
const SIMPLE: Readonly<Record<string, string>> = {
  ...{ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' },
  ...{ '\r': '', '\n': '', N: HOLE },
};

function decode(source: string): string {
  const second = source.charAt(1);
  if (source[0] === '\r') return '\n';
  if (source[0] !== '\\') return second;
  if ('xuU'.includes(second)) return characterOf(source.slice(2), 16);
  return /\d/.test(second) ? characterOf(source.slice(1), 8) : (SIMPLE[second] ?? second);
}

function literalFor(quote: string, isRaw: boolean): Literal {
  const mark = quote.charAt(0);
  const lineEnds = quote.length === 1 ? '\\r\\n' : '';
  // Between triple quotes, a quote is safe unless it could join others to end the literal.
  const quotes = quote.length === 1 ? mark : `${mark}(?=${mark}|$)|^${mark}`;
  if (!isRaw) return backslashing(new RegExp(`[\\\\${lineEnds}]|${quotes}`, 'g'));
  const impossible = new RegExp(`[${lineEnds}]|\\\\$|${quotes}`);
  return { escape: (sql) => (impossible.test(sql) ? undefined : sql) };
}

const forms = new Map<string, { readonly spelling: Spelling; readonly literal: Literal }>();

function formOf(opener: string): { readonly spelling: Spelling; readonly literal: Literal } {
  let form = forms.get(opener);
  if (!form) {
    const isRaw = /r/i.test(opener);
    const hasSlots = /[ft]/i.test(opener);
    const specials = ['\\r\\n?', ...(isRaw ? [] : [ESCAPE]), ...(hasSlots ? ['\\{\\{|\\}\\}'] : [])];
    const literal = literalFor(opener.replace(/\w/g, ''), isRaw);
    form = {
      spelling: { special: new RegExp(specials.join('|'), 'g'), decode },
      literal: hasSlots ? doubling(literal, '{}') : literal,
    };
    forms.set(opener, form);
  }
  return form;
}

function lowerSlot(syntax: Syntax, lower: Lowering): SlotNode {
  const value = lower.field(syntax, 'expression');
  const conversion = lower.text.slice(value.end, syntax.endIndex - 1).trim();
  if (/^(?:!s|:s|:d)?$/.test(conversion)) return { kind: 'slot', ...at(syntax), value };
  return { kind: 'slot', ...at(syntax), value: callOf(value, named(value, 'repr'), [value]) };
}

export function lowerString(syntax: Syntax, lower: Lowering): Node {
  const { start, end } = at(syntax);
  const opener = /^\w*(?:"""|'''|.)/.exec(lower.text.slice(start, Math.min(end, start + 6)))?.[0] ?? '"';
  const { spelling, literal } = formOf(opener);
  const quote = opener.replace(/\w/g, '');
  const parts: (RunNode | SlotNode)[] = [];
  let position = start + opener.length;
  for (const child of /[ft]/i.test(opener) ? childrenOf(syntax) : []) {
    if (child.type !== 'interpolation') continue;
    readRuns(lower.text, position, child.startIndex, spelling, parts);
    parts.push(lowerSlot(child, lower));
    position = child.endIndex;
  }
  readRuns(lower.text, position, lower.text.endsWith(quote, end) ? end - quote.length : end, spelling, parts);
  // A t-string keeps its values apart from its text, as a tagged template does.
  return { kind: 'string', start, end, parts, literal, opener, tag: /t/i.test(opener) ? 't' : undefined };
}
