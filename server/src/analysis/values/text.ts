import { HOLE } from '../../sql/tokens';
import type { Span } from '../../text/span';
import { type Origin, sourceOf } from '../flow/terms';
import { LimitReached, MAX_PIECES, MAX_STRING_LENGTH } from '../ir/limits';
import type { StringNode } from '../ir/nodes';
import type { HoleShape } from '../../snippet/snippet';
import type { Opaque, Part, Text, Value } from './value';

export interface Replacement extends Span {
  /** What takes the place of the span, or how to make that from the parts that it holds. */
  readonly by: readonly Part[] | ((old: readonly Part[]) => readonly Part[]);
}

export function textOf(origin: Origin, runs: readonly (readonly Part[])[], isBuilder?: boolean): Text {
  const parts: Part[] = [];
  let length = 0;
  for (const run of runs) {
    if (parts.length + run.length > MAX_PIECES) throw new LimitReached('This string', MAX_PIECES, 'pieces');
    for (const part of run) {
      parts.push(part);
      length += part.text.length;
    }
  }
  if (length > MAX_STRING_LENGTH) throw new LimitReached('This string', MAX_STRING_LENGTH, 'characters');
  return { kind: 'text', parts, origin, isBuilder };
}

/** Parts are copied all the time, which is several times quicker when all have the same fields in the same order. */
function partOf(
  text: string,
  source: Origin,
  literal: Part['literal'],
  node: Part['node'],
  hole?: HoleShape,
  unknown?: Opaque,
): Part {
  return { text, source, literal, node, hole, unknown, limit: unknown?.limit, slot: undefined, useChain: undefined };
}

/** A run of text, with the literal that it is written in. */
export function runAt(source: Origin, text: string, node?: StringNode): Part {
  return partOf(text, source, node?.literal, node);
}

export function holeAt(source: Origin, shape: HoleShape = 'unknown', unknown?: Opaque): Part {
  return partOf(HOLE, source, undefined, undefined, shape, unknown);
}

export function stringOf({ parts }: Pick<Text, 'parts'>): string {
  return parts.length === 1 ? (parts[0]?.text ?? '') : parts.map((part) => part.text).join('');
}

/** There is more to it than placeholders, punctuation and holes. */
export const hasWords = (parts: readonly Part[]): boolean => parts.some(({ text }) => /(?<![%\w])[a-z]\w/i.test(text));

/** The string, if the value is text without holes. */
export function exactString(value: Value | undefined): string | undefined {
  return value?.kind === 'text' && !value.parts.some((part) => part.hole) ? stringOf(value) : undefined;
}

/** What the value adds to a string. `use` is the expression that stands for it there. */
export function partsOf(value: Value, use: Origin): readonly Part[] {
  if (value.kind === 'text') return value.parts;
  if (value.kind === 'constant' && typeof value.value === 'number') return [runAt(use, String(value.value))];
  return [value.kind === 'opaque' ? holeAt(use, value.isNumber ? 'value' : 'unknown', value) : holeAt(use)];
}

/** Notes on a lone hole which `{…}` or `%s` it fills. */
export function inSlot(parts: readonly Part[], slot: Origin | undefined): readonly Part[] {
  const [only] = parts;
  return parts.length === 1 && only?.hole && !only.useChain ? [{ ...only, slot }] : parts;
}

/** The same text, with one more use on record: `TABLE` in `"SELECT * FROM " + TABLE`. */
export function through(text: Text, use: Origin): Text {
  const parts = text.parts.map(({ text, source, literal, node, hole, unknown, limit, slot, useChain }): Part => {
    return { text, source, literal, node, hole, unknown, limit, slot, useChain: { use, inner: useChain } };
  });
  return { kind: 'text', parts, origin: text.origin, isBuilder: text.isBuilder };
}

function cut(part: Part, from: number, to: number): Part {
  if (from === 0 && to === part.text.length) return part;
  const { module, start, end } = part.source;
  const text = part.text.slice(from, to);
  if (end - start !== part.text.length) return { ...part, text, literal: undefined };
  return { ...part, text, source: { module, start: start + from, end: start + to } };
}

/** For a doubled character, such as `%%`, which spells one. */
export function halved([first, second]: readonly Part[]): Part[] {
  return first ? [{ ...first, text: first.text.charAt(0), literal: second ? undefined : first.literal }] : [];
}

/** Replaces ordered spans of the text, and keeps the map of all the rest. */
function rewrite(text: Text, replacements: readonly Replacement[], origin: Origin = text.origin): Text {
  const { parts } = text;
  let index = 0;
  let partStart = 0;
  let position = 0;
  const takeUntil = (end: number): Part[] => {
    const taken: Part[] = [];
    for (let part = parts[index]; part && position < end; part = parts[index]) {
      const to = Math.min(end - partStart, part.text.length);
      taken.push(cut(part, position - partStart, to));
      position = partStart + to;
      if (to < part.text.length) break;
      partStart = position;
      index++;
    }
    return taken;
  };
  const runs: (readonly Part[])[] = [];
  for (const { start, end, by } of replacements) {
    runs.push(takeUntil(start));
    const old = takeUntil(end);
    runs.push(typeof by === 'function' ? by(old) : by);
  }
  runs.push(takeUntil(Infinity));
  return textOf(origin, runs);
}

export function slice(text: Text, start: number, end: number, origin?: Origin): Text {
  const cuts = [
    { start: 0, end: start, by: [] },
    { start: Math.max(start, end), end: Infinity, by: [] },
  ];
  return rewrite(text, cuts, origin);
}

/** Cuts off the last characters, as code does to drop a trailing comma. A hole at the end takes the cut. */
export function shortened(text: Text, by: number, origin: Origin): Text {
  const string = stringOf(text);
  const kept = Math.max(string.length - by, string.lastIndexOf(HOLE) + 1, 0);
  return { ...slice(text, 0, kept, origin), isBuilder: text.isBuilder };
}

/** How many characters an end such as `sql.length() - 2` leaves off. */
export function leftOffBy(end: Origin | undefined): number | undefined {
  const digits = end && /^(?:[\w.]+\.length(?:\(\))?\s*)?-\s*(\d)$/.exec(sourceOf(end))?.[1];
  return digits ? Number(digits) : undefined;
}

/** Replaces each match of a global pattern. Where `by` gives undefined, the match stays. */
export function replaceMatches(
  text: Text,
  pattern: RegExp,
  by: (match: RegExpExecArray) => Replacement['by'] | undefined,
  origin?: Origin,
): Text {
  const replacements: Replacement[] = [];
  for (const match of stringOf(text).matchAll(pattern)) {
    const replacement = by(match);
    if (replacement !== undefined)
      replacements.push({ start: match.index, end: match.index + match[0].length, by: replacement });
  }
  return replacements.length > 0 ? rewrite(text, replacements, origin) : { ...text, origin: origin ?? text.origin };
}

/** Turns each match of a global pattern into a hole that stands where the match is written. */
export function punchHoles(text: Text, pattern: RegExp): Text {
  return replaceMatches(
    text,
    pattern,
    () => (old) => old.slice(0, 1).map(({ source, useChain }) => ({ ...holeAt(source), useChain })),
  );
}
