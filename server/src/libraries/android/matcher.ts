import { HOLE } from '../../sql/tokens';
import { type CallTerm, type Module, receiverOf, type Term } from '../../analysis/flow/terms';
import { MAX_VARIANTS } from '../../analysis/ir/limits';
import { everyCombination } from '../../analysis/values/branch-choices';
import type { Evaluator } from '../../analysis/values/evaluator';
import { numberOf } from '../../analysis/values/operations';
import { keyOf } from '../../analysis/values/value';
import { SOME_NUMBER, SOME_SEGMENT, uriText } from './uris';

export const NO_MATCH = -1;
export const FILLS_MATCHER = /\baddURI\s*\(/;

/** One call of `UriMatcher.addURI`. */
export interface Pattern {
  /** The authority, and then the path. */
  readonly segments: readonly string[];
  readonly code: number | undefined;
  /** Where the matcher is made, when that is known. */
  readonly matcher: string | undefined;
}

const ANY_PATTERN: Pattern = { segments: [HOLE], code: undefined, matcher: undefined };

const isVague = (segment: string): boolean => segment.includes(HOLE) || segment.includes(SOME_NUMBER);

function creationOf(evaluator: Evaluator, matcher: Term | undefined): CallTerm | undefined {
  const made = matcher && evaluator.asOpaque(matcher)?.term;
  return made?.kind === 'call' && made.name === 'UriMatcher' ? made : undefined;
}

function patternOf(
  evaluator: Evaluator,
  call: CallTerm,
  [authority, path, code]: readonly [Term, Term, Term],
): Pattern {
  const steps = evaluator.value(path).kind === 'constant' ? [] : uriText(evaluator, path).split('/');
  const made = creationOf(evaluator, receiverOf(call));
  return {
    segments: [uriText(evaluator, authority), ...steps.filter(Boolean)],
    code: numberOf(evaluator.value(code)),
    matcher: made && keyOf(made),
  };
}

/** A call in a loop over known items, such as `for (Route route : Route.values())`, adds a pattern for each. */
function patternsAddedBy(evaluator: Evaluator, call: CallTerm): Pattern[] {
  const [authority, path, code] = call.name === 'addURI' ? call.args : [];
  if (!authority || !path || !code) return [];
  const read = (): Pattern => patternOf(evaluator, call, [authority, path, code]);
  const general = evaluator.in(undefined, read);
  if (general.code !== undefined) return [general];
  const patterns: Pattern[] = [];
  const isWhole = everyCombination(MAX_VARIANTS, (choices) => patterns.push(evaluator.in(choices, read)) > 0);
  return isWhole ? patterns : [general];
}

const known = new WeakMap<Evaluator, Map<Module, Pattern[]>>();

export function patternsIn(evaluator: Evaluator, module: Module): Pattern[] {
  const byModule = known.get(evaluator) ?? new Map<Module, Pattern[]>();
  const patterns = byModule.get(module) ?? module.terms.calls.flatMap((call) => patternsAddedBy(evaluator, call));
  known.set(evaluator, byModule.set(module, patterns));
  return patterns;
}

/** The patterns of one matcher. Undefined when the object is not known to be a `UriMatcher`. */
export function patternsOf(evaluator: Evaluator, matcher: Term): Pattern[] | undefined {
  const made = creationOf(evaluator, matcher);
  if (!made) return undefined;
  const key = keyOf(made);
  const own = patternsIn(evaluator, made.module).filter((each) => (each.matcher ?? key) === key);
  // A subclass may add to the matcher of its base class. What it adds to some matcher may be meant for this one.
  const added = evaluator.moduleGraph
    .matching(FILLS_MATCHER)
    .flatMap((module) => (module === made.module ? [] : patternsIn(evaluator, module)))
    .filter(({ matcher: other, segments: [authority = ''] }) => other === key || (!other && !isVague(authority)));
  const patterns = [
    ...own,
    ...added.map((each) => (each.matcher || own.length === 0 ? each : { ...each, code: undefined })),
  ];
  return patterns.length === 0 || evaluator.asOpaque(matcher)?.isAltered ? [...patterns, ANY_PATTERN] : patterns;
}

function fits(step: string, segment: string): boolean | undefined {
  if (step === '*') return true;
  if (segment.includes(SOME_SEGMENT)) return undefined;
  if (step === '#') return /^[\d\uFDD2]+$/.test(segment);
  return segment.includes(SOME_NUMBER) && /\d/.test(step) ? undefined : step === segment;
}

/** As on Android, each segment takes the first branch that fits it, and a dead end is not undone. */
function codesBelow(patterns: readonly Pattern[], segments: readonly string[], level: number): (number | undefined)[] {
  const segment = segments[level];
  if (segment === undefined) {
    const last = patterns.findLast((each) => each.segments.length === level);
    return [last ? last.code : NO_MATCH];
  }
  if (segment.includes(HOLE)) {
    const deeper = patterns.filter((each) => each.segments.length > level);
    return deeper.length > 0 ? deeper.map(({ code }) => code) : [undefined];
  }
  const codes: (number | undefined)[] = [];
  for (const step of new Set(patterns.flatMap((each) => each.segments[level] ?? []))) {
    const fit = isVague(step) ? undefined : fits(step, segment);
    if (fit === false) continue;
    const branch = patterns.filter((each) => each.segments[level] === step);
    codes.push(...(isVague(step) ? [undefined] : codesBelow(branch, segments, level + 1)));
    if (fit) return codes;
  }
  return [...codes, NO_MATCH];
}

/** What `match` returns for the URI. Where run-time segments leave it open, a URI is taken to match if it can. */
export function codeFor(patterns: readonly Pattern[], segments: readonly string[]): number | undefined {
  const codes = [...new Set(codesBelow(patterns, segments, 0))].filter((code) => code !== NO_MATCH);
  if (codes.length > 0) return codes.length === 1 ? codes[0] : undefined;
  return patterns.some(({ segments: [authority = ''] }) => isVague(authority)) ? undefined : NO_MATCH;
}
