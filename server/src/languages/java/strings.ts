import { backslashing, characterOf, readRuns, type Spelling } from '../../analysis/ir/literals';
import { at, type Lowering } from '../../analysis/ir/lowering';
import type { RunNode, StringNode } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';

const SIMPLE: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', s: ' ', t: '\t' };

const SPELLING: Spelling = {
  special: /\\(?:u+[\da-fA-F]{4}|[0-3][0-7]{0,2}|[4-7][0-7]?|[bfnrst"'\\])/g,
  decode(source) {
    const rest = source.slice(1);
    if (rest[0] === 'u') return characterOf(rest.slice(-4), 16);
    return /^\d/.test(rest) ? characterOf(rest, 8) : (SIMPLE[rest] ?? rest);
  },
};

const STRING = backslashing(/[\\"\r\n]/g);
// A quote is safe unless it could join others to end the block. A new line is escaped to keep the margin as it is.
const TEXT_BLOCK = { ...backslashing(/[\\\r\n]|"(?="|$)|^"/g), losesMargin: true };
const CHARACTER = { escape: (): undefined => undefined };

/** A text block loses its first line, its common margin and the space at the end of each line. */
function readTextBlock(text: string, start: number, end: number): RunNode[] {
  const lines = [...text.slice(start, end).matchAll(/([ \t\f]*)([^\r\n]*)(\r\n?|\n|$)/g)];
  const last = lines.findIndex((line) => !line[3]);
  const content = lines.slice(1, last + 1);
  let margin = Infinity;
  for (const [, indent = '', rest, lineEnd] of content) if (rest || !lineEnd) margin = Math.min(margin, indent.length);
  return content.flatMap(({ 0: whole, 2: rest, 3: lineEnd = '', index }) => {
    const from = start + index;
    const kept = rest ? whole.trimEnd() : '';
    let backslashes = 0;
    while (kept[kept.length - 1 - backslashes] === '\\') backslashes++;
    const continues = backslashes % 2 === 1;
    const runs = kept ? readRuns(text, from + margin, from + kept.length - Number(continues), SPELLING) : [];
    const to = from + whole.length;
    if (lineEnd && !continues) runs.push({ kind: 'run', start: to - lineEnd.length, end: to, text: '\n' });
    return runs;
  });
}

export function lowerString(syntax: Syntax, lower: Lowering): StringNode {
  const { text } = lower;
  const { start, end } = at(syntax);
  const opener = text.startsWith('"""', start) ? '"""' : text.charAt(start);
  const from = start + opener.length;
  const to = text.endsWith(opener, end) ? end - opener.length : end;
  if (opener === '"""')
    return { kind: 'string', start, end, parts: readTextBlock(text, from, to), literal: TEXT_BLOCK, opener };
  return {
    kind: 'string',
    start,
    end,
    parts: readRuns(text, from, to, SPELLING),
    literal: opener === '"' ? STRING : CHARACTER,
    opener,
  };
}
