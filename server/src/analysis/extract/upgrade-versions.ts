import { receiverOf, sourceOf, type Term } from '../flow/terms';
import { conjuncts } from '../values/conditions';
import { keyOf } from '../values/value';
import type { FileContext } from './file-context';
import { SchemaTests } from './upgrade-signs';

const NAMES_TARGET = /^(?:\w+\.)*_?(?:new|target|latest|to)(?:_?(?:db|schema)?_?ver\w*)?$/i;
const MOST_DEPTH = 60;

/** When something runs. */
export interface Circumstance {
  readonly versions: readonly number[] | undefined;
  readonly guards: readonly string[];
  /** It stands in a loop that counts up to the newest version, and runs in the turn for the last of `versions`. */
  readonly isInLoop: boolean;
}

/** A truth or a number, as it is for each starting version in turn. */
interface Series<T> {
  readonly values: readonly (T | undefined)[];
  readonly usesVersion: boolean;
  readonly usesCounter: boolean;
}

const isComparison = (term: Term): boolean =>
  term.kind === 'operation' && (term.operator === '<' || term.operator === '==');

/** Loops, callbacks and the body of a `try` add conditions that test nothing. */
const testsNothing = (term: Term): boolean => term.kind === 'unknown';

const isIncrement = (term: Term): boolean => term.kind === 'operation' && /^\+\+\w+$|^\w+\+\+$/.test(sourceOf(term));

/** Where a counter starts: `old + 1` in `for (v = old + 1; …)`, `range(old + 1, new)` and `old + 1..new`. */
function counterStart(term: Term): Term | undefined {
  if (term.kind === 'widened') return term.before;
  if (term.kind !== 'element') return undefined;
  const { source } = term;
  if (source.kind === 'operation') return source.operands[0];
  return source.kind === 'call' && /^(?:x?range|rangeTo|rangeUntil|until)$/.test(source.name)
    ? (receiverOf(source) ?? source.args[0])
    : undefined;
}

/** The term that a number is plainly derived from: `read()` in `(read() ?? 0) + 1`. */
function originOfNumber(term: Term): Term {
  for (;;) {
    const next =
      term.kind === 'read'
        ? term.value
        : term.kind === 'choice'
          ? term.otherwise.kind === 'constant'
            ? term.then
            : term.otherwise
          : term.kind === 'operation' && (/^(?:[-+]|\?\?|or)$/.test(term.operator) || isIncrement(term))
            ? term.operands[0]
            : counterStart(term);
    if (!next) return term;
    term = next;
  }
}

/** Works out from which versions of the schema each of a function's conditions holds. */
export class VersionTests {
  /** The starting versions that the conditions tell apart. */
  readonly versions: readonly number[];
  private readonly subject: Term | undefined;
  private readonly numbers = new Map<Term, Series<number>>();
  private readonly truths = new Map<Term, Series<boolean>>();
  private readonly constants = new Map<Term, number | undefined>();

  /** `isSubject` picks the term that holds the old version, where a framework says which it is. */
  constructor(
    private readonly fileContext: FileContext,
    conditions: readonly Term[],
    isSubject?: (term: Term) => boolean,
  ) {
    const tests = new SchemaTests(fileContext);
    const compared = new Map<Term, Set<number>>();
    const terms = new Set(conditions);
    for (const term of terms) {
      if (term.kind === 'read' && term.value) terms.add(term.value);
      if (term.kind !== 'operation') continue;
      if (!isComparison(term)) term.operands.forEach((operand) => terms.add(operand));
      else
        for (const [side, other] of [term.operands, term.operands.toReversed()]) {
          if (!side || !other) continue;
          const origin = originOfNumber(side);
          if (!compared.has(origin) && !(isSubject?.(origin) ?? tests.behind(term)?.kind === 'version-test')) continue;
          const number = this.constantOf(other);
          if (number === undefined || NAMES_TARGET.test(sourceOf(side))) continue;
          // `version < STEPS.length` tells no versions apart.
          if (/\b(?:length|len|size)\b/.test(sourceOf(other))) continue;
          const fits = (): boolean =>
            !!isSubject ||
            (this.constantOf(origin) === undefined &&
              !/sqlite_?version|version_info|SDK|length|count|\blen\(/i.test(sourceOf(origin)));
          if (compared.has(origin) || fits()) compared.set(origin, (compared.get(origin) ?? new Set()).add(number));
        }
    }
    const [[subject, numbers] = []] = [...compared].sort(([, a], [, b]) => b.size - a.size);
    const candidates = [...(numbers ?? [])].flatMap((number) => [number - 1, number]);
    this.subject = subject;
    this.versions = [...new Set(candidates)].filter((each) => each >= (isSubject ? 1 : 0)).sort((a, b) => a - b);
  }

  circumstanceOf(conditions: readonly Term[]): Circumstance {
    const tests = conditions.flatMap(conjuncts).filter((term) => !testsNothing(term));
    const guards: string[] = [];
    let holds: boolean[] | undefined;
    let isInLoop = false;
    for (const test of tests) {
      const { values, usesVersion, usesCounter } = this.truthOf(test);
      if (values.includes(undefined) || values.length === 0) guards.push(this.keyOf(test));
      if (usesVersion) holds = values.map((value, index) => value !== false && (holds?.[index] ?? true));
      else if (values[0] === false) holds = values.map(() => false);
      isInLoop ||= usesCounter;
    }
    const last = holds?.lastIndexOf(true) ?? -1;
    const versions = holds && this.versions.filter((_, index) => (isInLoop ? index <= last : holds[index]));
    return { versions, guards, isInLoop };
  }

  /** Equal for the same test in the same run of its function. */
  private keyOf(test: Term): string {
    const [inner] = test.kind === 'operation' && test.operator === 'not' ? test.operands : [];
    return inner ? `!${this.keyOf(inner)}` : keyOf(test).replace(/^\d+/, test.module.path);
  }

  private constantOf(term: Term): number | undefined {
    if (!this.constants.has(term)) {
      const { fileContext } = this;
      const origin = originOfNumber(term);
      const isWorthAsking = origin.kind !== 'call' && origin.kind !== 'parameter' && term.kind !== 'literal';
      const value = isWorthAsking ? fileContext.attempt(() => fileContext.evaluator.value(term)) : undefined;
      this.constants.set(term, value?.kind === 'constant' && typeof value.value === 'number' ? value.value : undefined);
    }
    return this.constants.get(term);
  }

  private series<T>(at: (index: number) => T | undefined, parts: readonly Series<unknown>[] = []): Series<T> {
    return {
      values: this.versions.map((_, index) => at(index)),
      usesVersion: parts.some(({ usesVersion }) => usesVersion),
      usesCounter: parts.some(({ usesCounter }) => usesCounter),
    };
  }

  private numberOf(term: Term, depth = 0): Series<number> {
    const series = this.numbers.get(term) ?? this.workOutNumber(term, depth + 1);
    this.numbers.set(term, series);
    return series;
  }

  private workOutNumber(term: Term, depth: number): Series<number> {
    if (term === this.subject) return { values: this.versions, usesVersion: true, usesCounter: false };
    if (depth > MOST_DEPTH) return this.series<number>(() => undefined);
    const isDerived = originOfNumber(term) === this.subject;
    if (!isDerived) {
      const number = this.constantOf(term) ?? (NAMES_TARGET.test(sourceOf(term)) ? Infinity : undefined);
      if (number !== undefined || term.kind !== 'operation') return this.series(() => number);
    }
    const number = (part: Term): Series<number> => this.numberOf(part, depth);
    const start = counterStart(term);
    if (start) return { ...number(start), usesCounter: true };
    if (term.kind === 'read' && term.value) return number(term.value);
    if (term.kind === 'choice') {
      const [test, then, otherwise] = [this.truthOf(term.test, depth), number(term.then), number(term.otherwise)];
      // `row ? row.version : 0` is the version.
      const open = term.otherwise.kind === 'constant' ? then : undefined;
      const pick = (truth: boolean | undefined): Series<number> | undefined =>
        truth === undefined ? open : truth ? then : otherwise;
      return this.series((index) => pick(test.values[index])?.values[index], [test, then, otherwise]);
    }
    const [left, right] = term.kind === 'operation' ? term.operands.map(number) : [];
    if (term.kind !== 'operation' || !left || !right) return this.series<number>(() => undefined);
    if (term.operator === 'or' || term.operator === '??') return left;
    const sign =
      term.operands.length > 2
        ? undefined
        : term.operator === '+' || isIncrement(term)
          ? 1
          : term.operator === '-'
            ? -1
            : undefined;
    return this.series(
      (index) => {
        const [a, b] = [left.values[index], right.values[index]];
        return a === undefined || b === undefined || sign === undefined ? undefined : a + sign * b;
      },
      [left, right],
    );
  }

  private truthOf(term: Term, depth = 0): Series<boolean> {
    const series = this.truths.get(term) ?? this.workOutTruth(term, depth + 1);
    this.truths.set(term, series);
    return series;
  }

  private workOutTruth(term: Term, depth: number): Series<boolean> {
    const open = (): Series<boolean> => this.series<boolean>(() => undefined);
    if (depth > MOST_DEPTH || !this.subject) return open();
    if (term.kind === 'read' && term.value?.kind === 'operation') return this.truthOf(term.value, depth);
    if (originOfNumber(term) === this.subject && term.kind !== 'operation') {
      const number = this.numberOf(term, depth);
      return this.series(
        (index) => (number.values[index] === undefined ? undefined : number.values[index] !== 0),
        [number],
      );
    }
    if (term.kind !== 'operation') return open();
    if (term.operator === '<' || term.operator === '==') {
      const sides = term.operands.map((operand) => this.numberOf(operand, depth));
      return this.series((index) => {
        const [a, b] = sides.map(({ values }) => values[index]);
        if (a === undefined || b === undefined) return undefined;
        return term.operator === '<' ? a < b : a === Infinity || b === Infinity ? undefined : a === b;
      }, sides);
    }
    if (term.operator !== 'and' && term.operator !== 'or' && term.operator !== 'not') return open();
    const parts = term.operands.map((operand) =>
      testsNothing(operand) && term.operator === 'and' ? this.series(() => true) : this.truthOf(operand, depth),
    );
    const deciding = term.operator === 'or';
    return this.series((index) => {
      const truths = parts.map(({ values }) => values[index]);
      if (term.operator === 'not') return truths[0] === undefined ? undefined : !truths[0];
      return truths.includes(deciding) ? deciding : truths.includes(undefined) ? undefined : !deciding;
    }, parts);
  }
}
