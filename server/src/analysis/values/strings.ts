import { escapeRegExp } from '../../text/patterns';
import { type CallTerm, type Origin, sourceOf } from '../flow/terms';
import { MAX_VARIANTS } from '../ir/limits';
import type { StringOperation } from '../ir/standard-library';
import { changedBuilder } from './changes';
import { itemsOf, listOf } from './collections';
import { join } from './join';
import type { Evaluator } from './evaluator';
import { braceFormat, printfFormat } from './formats';
import { joinPath, numberOf, repeat } from './operations';
import { exactString, leftOffBy, replaceMatches, shortened, slice, stringOf, textOf } from './text';
import { isNull, known, type Text, type Value } from './value';

/** Removes the margin that all lines share. Python's `cleandoc` leaves the first line out of the count. */
export function dedent(text: Text, origin: Origin, skipsFirstLine = false): Text {
  let margin = Infinity;
  for (const match of stringOf(text).matchAll(/^[ \t]*(?=\S)/gm)) {
    if (!skipsFirstLine || match.index > 0) margin = Math.min(margin, match[0].length);
  }
  return replaceMatches(
    text,
    new RegExp(`^[ \\t]+$|^[ \\t]{0,${Math.min(margin, 1000)}}`, 'gm'),
    ([found]) => (found ? [] : undefined),
    origin,
  );
}

/** Kotlin's `trimIndent` and `trimMargin` drop the first and last lines if they are blank. */
function withoutBlankEnds(text: Text, origin: Origin): Text {
  return replaceMatches(text, /^[ \t]*\n|\n[ \t]*$/g, () => [], origin);
}

function trimMargin(text: Text, prefix: string | undefined, origin: Origin): Text | undefined {
  if (!prefix) return undefined;
  return replaceMatches(
    withoutBlankEnds(text, origin),
    new RegExp(`^[ \\t]*${escapeRegExp(prefix)}`, 'gm'),
    () => [],
    origin,
  );
}

function removeSuffix(text: Text, suffix: string | undefined, origin: Origin): Text | undefined {
  if (suffix === undefined) return undefined;
  return stringOf(text).endsWith(suffix) ? shortened(text, suffix.length, origin) : text;
}

export function strip(text: Text, origin: Origin, sides: 'start' | 'end' | 'both', characters?: string): Text {
  const string = stringOf(text);
  const isStripped = (index: number): boolean =>
    characters?.includes(string.charAt(index)) ?? /\s/.test(string.charAt(index));
  let [start, end] = [0, string.length];
  while (sides !== 'end' && start < end && isStripped(start)) start++;
  while (sides !== 'start' && end > start && isStripped(end - 1)) end--;
  return slice(text, start, end, origin);
}

function replace(evaluator: Evaluator, text: Text, call: CallTerm, operation: StringOperation): Text | undefined {
  const [target, replacement, count] = call.args;
  if (!target || !replacement || count) return undefined;

  // Collapsing white space changes nothing that is checked.
  if (/^(?:\/\\s\+\/g|"\\\\s\+")$/.test(sourceOf(target)) && exactString(evaluator.value(replacement)) === ' ')
    return text;
  const old = exactString(evaluator.value(target));
  const isPattern = operation.endsWith('by-pattern');
  if (!old || (isPattern && escapeRegExp(old) !== old)) return undefined;
  const isOnce = operation.startsWith('replace-first');
  const parts = evaluator.parts(replacement);
  let seen = 0;
  return replaceMatches(
    text,
    new RegExp(escapeRegExp(old), 'g'),
    () => (isOnce && seen++ > 0 ? undefined : parts),
    call,
  );
}

function split(text: Text, separator: string | undefined, call: CallTerm, isPattern: boolean): Value | undefined {
  if (!separator || call.args.length > 1 || (isPattern && !/^[;,\s]+$/.test(separator))) return undefined;
  const pieces = stringOf(text).split(separator);
  if (pieces.length > MAX_VARIANTS) return undefined;
  let start = 0;
  const items = pieces.map((piece) => {
    const item = slice(text, start, start + piece.length);
    start += piece.length + separator.length;
    const origin = item.parts[0]?.source ?? call;
    return known(origin, { ...item, origin });
  });
  return listOf(call, items);
}

function substring(evaluator: Evaluator, text: Text, call: CallTerm): Text | undefined {
  const string = exactString(text);
  const bounds = call.args.map((arg) => evaluator.value(arg));
  const [first, last] = bounds;
  const lastNumber = numberOf(last) ?? 0;
  const leftOff = lastNumber < 0 ? -lastNumber : leftOffBy(call.args[1]);
  if (first && leftOff && bounds.length === 2 && (isNull(first) || numberOf(first) === 0))
    return shortened(text, leftOff, call);
  if (
    string === undefined ||
    bounds.length > 2 ||
    !bounds.every((bound) => isNull(bound) || numberOf(bound) !== undefined)
  )
    return undefined;
  const [start = 0, end = string.length] = bounds.map(numberOf);
  const offset = (bound: number): number => (bound < 0 ? Math.max(0, string.length + bound) : bound);
  return slice(text, offset(start), offset(end), call);
}

function changeCase(text: Text, origin: Origin, convert: (text: string) => string): Text {
  return textOf(origin, [text.parts.map((part) => ({ ...part, text: convert(part.text), literal: undefined }))]);
}

/** The result of a string's method, or undefined when it isn't followed. */
export function textMethod(evaluator: Evaluator, text: Text, call: CallTerm): Value | undefined {
  const { name, args } = call;
  const [first] = args;
  const argument = (): string | undefined => first && exactString(evaluator.value(first));
  if (text.isBuilder)
    return name === 'toString' ? { ...text, isBuilder: false } : changedBuilder(evaluator, text, call);
  const operation = call.module.language.standardLibrary.stringMethods.get(name);
  const trim = (sides: 'start' | 'end' | 'both'): Text | undefined =>
    first && argument() === undefined ? undefined : strip(text, call, sides, argument());
  switch (operation) {
    case 'same':
      return text;
    case 'trim':
      return trim('both');
    case 'trim-start':
      return trim('start');
    case 'trim-end':
      return trim('end');
    case 'dedent':
      return dedent(text, call);
    case 'trim-indent':
      return dedent(withoutBlankEnds(text, call), call);
    case 'trim-margin':
      return trimMargin(text, first ? argument() : call.keywords.length > 0 ? undefined : '|', call);
    case 'remove-suffix':
      return removeSuffix(text, argument(), call);
    case 'brace-format':
      return braceFormat(evaluator, text, call);
    case 'brace-format-mapping':
      return braceFormat(evaluator, text, call, first);
    case 'printf-format':
      return printfFormat(evaluator, text, args, call);
    case 'join':
      return first && join(evaluator, itemsOf(evaluator.value(first), first), text.parts, call);
    case 'concat':
      return textOf(call, [text.parts, ...args.map((arg) => evaluator.parts(arg))]);
    case 'repeat':
      return repeat(text, first && numberOf(evaluator.value(first)), call);
    case 'replace-all':
    case 'replace-first':
    case 'replace-all-by-pattern':
    case 'replace-first-by-pattern':
      return replace(evaluator, text, call, operation);
    case 'split':
    case 'split-by-pattern':
      return split(text, argument(), call, operation !== 'split');
    case 'slice':
      return substring(evaluator, text, call);
    case 'lower-case':
      return changeCase(text, call, (part) => part.toLowerCase());
    case 'upper-case':
      return changeCase(text, call, (part) => part.toUpperCase());
    case 'join-path':
      return joinPath(evaluator, call, [known(call, text), ...args]);
    case undefined:
      return undefined;
  }
}
