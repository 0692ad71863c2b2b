import type { Literal } from '../../snippet/snippet';
import type { RunNode, SlotNode, StringNode } from '../../analysis/ir/nodes';
import { backslashing, characterOf, readRuns, type Spelling } from '../../analysis/ir/literals';
import { at, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';

const SIMPLE: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const COOKED: Spelling = {
  special: /\r\n?|\\(?:\r\n|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|[0-3][0-7]{0,2}|[4-7][0-7]?|[^])/gu,
  decode(source) {
    const rest = source.slice(1);
    if (source[0] === '\r') return '\n';
    if (/^[\r\n\u2028\u2029]/.test(rest)) return '';
    if (/^[xu]./.test(rest)) return characterOf(rest.replace(/[xu{}]/g, ''), 16);
    return /^[0-7]/.test(rest) ? characterOf(rest, 8) : (SIMPLE[rest] ?? rest);
  },
};
const RAW: Spelling = { special: /\r\n?/g, decode: () => '\n' };

// A `$` or `{` at either end could meet its other half in the text around an edit.
const TEMPLATE = backslashing(/[\\`]|\$(?=\{|$)|^\{/g);
const RAW_TEMPLATE: Literal = { escape: (sql) => (/`|\$\{|[\\$]$|^\{/.test(sql) ? undefined : sql) };
const SINGLE = backslashing(/[\\'\r\n\u2028\u2029]/g);
const DOUBLE = backslashing(/[\\"\r\n\u2028\u2029]/g);

export function lowerString(syntax: Syntax, lower: Lowering, isRaw = false): StringNode {
  const { start, end } = at(syntax);
  const opener = lower.text.charAt(start);
  const spelling = isRaw ? RAW : COOKED;
  const parts: (RunNode | SlotNode)[] = [];
  let position = start + 1;
  for (const child of opener === '`' ? childrenOf(syntax) : []) {
    if (child.type !== 'template_substitution') continue;
    readRuns(lower.text, position, child.startIndex, spelling, parts);
    parts.push({ kind: 'slot', ...at(child), value: lower.first(child) });
    position = child.endIndex;
  }
  readRuns(lower.text, position, lower.text[end - 1] === opener ? end - 1 : end, spelling, parts);
  const literal = opener === "'" ? SINGLE : opener === '"' ? DOUBLE : isRaw ? RAW_TEMPLATE : TEMPLATE;
  return { kind: 'string', start, end, parts, literal, opener };
}
