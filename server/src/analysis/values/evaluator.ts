import { type Arguments, type Invocation, invoke } from '../flow/functions';
import { type CallContext, type CallTerm, type LiteralTerm, type Origin, type Term, unknownAt } from '../flow/terms';
import {
  LimitReached,
  MAX_BRANCHING_CALLS,
  MAX_CALL_DEPTH,
  MAX_REFERENCE_DEPTH,
  MAX_SIDE_STEPS,
  MAX_STEPS,
  MAX_VARIANT_STEPS,
  pastLimit,
  reasonFor,
} from '../ir/limits';
import { BranchChoices } from './branch-choices';
import { evaluateCall } from './calls';
import { applyChange, widen } from './changes';
import { elementOf, evaluateList, evaluateRecord, indexOf } from './collections';
import { truthOf } from './conditions';
import { withReceiver } from './extensions';
import { evaluateFree, evaluateImport, memberOf } from './members';
import type { ModuleGraph } from './module-graph';
import { evaluateOperation } from './operations';
import { holeAt, inSlot, partsOf, runAt, textOf } from './text';
import { type Callable, knownValue, type Opaque, opaque, type Part, type Text, type Value } from './value';
import { evaluateRead, merge } from './variables';

/** Looking for a cycle costs time, so it is done only at every so many levels. */
const LEVELS_BETWEEN_CYCLE_CHECKS = 64;

/** Gives a simpler term for a call of a library's function: `!text` for `TextUtils.isEmpty(text)`. */
export type CallRewrite = (evaluator: Evaluator, call: CallTerm) => Term | undefined;

/** Works out what terms stand for. One serves the extraction of one file. */
export class Evaluator {
  /** Decides nothing, so a value that depends on a branch is unknown. */
  private readonly undecided = new BranchChoices();
  private choices = this.undecided;
  private readonly values = new Map<Term, Value>();
  private readonly invocations = new Map<Term, { readonly callee: Callable; readonly invocation: Invocation }[]>();
  private readonly underWay = new Set<object>();
  /** The term that is being worked out at each depth. */
  private readonly path: Term[] = [];
  /** The terms that are defined by themselves, like two constants that import each other. Their values are unknown. */
  private readonly circular = new Map<Term, Value>();
  /** The terms that `briefly` has given up. */
  private readonly costly = new Set<Term>();
  private isLenient = false;
  private choiceReads = 0;
  private callsUnderWay = 0;
  private depth = 0;
  private steps = 0;

  private readonly rewritten = new Map<Term, Term>();
  private readonly computations = new Map<Term, () => Value>();

  constructor(
    readonly moduleGraph: ModuleGraph,
    /** By the name of the method. */ private readonly rewrites: ReadonlyMap<string, CallRewrite> = new Map(),
  ) {}

  /** A term whose value is worked out anew for each choice of branches, so that it has variants as a string does. */
  computed(origin: Origin, compute: () => Value): Term {
    const term = unknownAt(origin);
    this.computations.set(term, compute);
    return term;
  }

  /** Starts on another string, with a new budget. When lenient, what is past a limit is unknown and ends nothing. */
  reset(isLenient = false): void {
    this.isLenient = isLenient;
    this.steps = this.depth = this.callsUnderWay = 0;
    this.choices = this.undecided;
  }

  /** What is worked out after asking for these is cached for these choices only. */
  currentChoices(): BranchChoices {
    this.choiceReads++;
    return this.choices;
  }

  in<T>(choices: BranchChoices | undefined, body: () => T): T {
    const { choices: outer, depth } = this;
    this.choices = choices ?? this.undecided;
    try {
      return body();
    } finally {
      this.choices = outer;
      this.depth = depth;
    }
  }

  value(term: Term): Value {
    if (term.kind === 'unknown') return this.computations.get(term)?.() ?? opaque(term);
    if (term.kind === 'call' && this.rewrites.has(term.name)) term = this.rewrite(term);
    let value = this.values.get(term);
    if (value) return value;
    value = this.choices.values.get(term);
    if (value) {
      this.choiceReads++;
      return value;
    }
    if (this.isMetAgain(term)) {
      value = opaque(term);
      this.circular.set(term, value);
      this.values.set(term, value);
      return value;
    }
    const limit = this.descend(term);
    if (limit !== undefined) return opaque(term, { limit });
    const { choiceReads } = this;
    value = this.isLenient ? this.reduceLeniently(term) : this.reduce(term);
    if (this.circular.size > 0) value = this.circular.get(term) ?? value;
    if (value.kind === 'text') this.spend(value.parts.length >> 3);
    (choiceReads === this.choiceReads ? this.values : this.choices.values).set(term, value);
    this.depth--;
    return value;
  }

  /** Works out the truth of `and` or `or` once for each choice of branches. */
  remember(term: Term, work: () => boolean | undefined): boolean | undefined {
    const { truths } = this.currentChoices();
    if (truths.has(term)) return truths.get(term);
    if (this.descend(term) !== undefined) return undefined;
    const truth = work();
    truths.set(term, truth);
    this.depth--;
    return truth;
  }

  /**
   * Asks about a term that is no part of the SQL, on a small budget of its own. The test in `if parse(page): db.execute(…)`
   * can lead through most of a program, and says nothing in the end.
   */
  briefly<T>(term: Term, work: () => T): T | undefined {
    if (this.costly.has(term)) return undefined;
    const { steps, depth, callsUnderWay, isLenient } = this;
    this.steps = MAX_STEPS - MAX_SIDE_STEPS;
    this.isLenient = false;
    try {
      return work();
    } catch (error) {
      if (reasonFor(error) === undefined) throw error;
      this.costly.add(term);
      return undefined;
    } finally {
      this.steps = steps;
      this.depth = depth;
      this.callsUnderWay = callsUnderWay;
      this.isLenient = isLenient;
    }
  }

  /** The statements that one call leads to each get the whole budget. */
  renewBudget(): void {
    this.steps = 0;
  }

  /** The current string has cost enough that no further variants should be looked for. */
  get isOverVariantBudget(): boolean {
    return this.steps > MAX_VARIANT_STEPS;
  }

  /** What the term adds to a string. */
  parts(term: Term): readonly Part[] {
    return partsOf(this.value(term), term);
  }

  /** Runs `body`, unless a run for the same subject is under way: then the subject is defined by itself. */
  once<T>(subject: object, body: () => T): T | undefined {
    if (this.underWay.has(subject)) return undefined;
    this.underWay.add(subject);
    try {
      return body();
    } finally {
      this.underWay.delete(subject);
    }
  }

  /** Follows a call into a function of the workspace. With `given`, the call passes those arguments on to it. */
  follow(callee: Callable, call: CallTerm, given?: Arguments): Invocation | undefined {
    if (call.context.depth >= MAX_CALL_DEPTH || this.steps > MAX_STEPS) return undefined;
    return this.run(callee, given ?? call, call.context, given ? undefined : call);
  }

  /** Runs a function on its object, with arguments of which nothing is known. */
  runWithUnknowns(callee: Callable): Invocation {
    const value = unknownAt(callee.term);
    const { start, end } = value;
    const keywords = [{ start, end, key: undefined, value }];
    return this.run(callee, { args: [{ ...value, kind: 'spread', value }], keywords }, { depth: 0 }, callee.term);
  }

  /** The value that a followed call returns. */
  returned({ result }: Invocation): Value {
    const choices = ++this.callsUnderWay > MAX_BRANCHING_CALLS ? undefined : this.choices;
    const value = this.in(choices, () => this.value(result));
    this.callsUnderWay--;
    return value;
  }

  /** What a property's getter returns. */
  read(getter: Callable): Term {
    return this.run(getter, { args: [], keywords: [] }, { depth: 1 }).result;
  }

  private run(callee: Callable, given: Arguments, context: CallContext, cacheKey?: Term): Invocation {
    const earlier = (cacheKey && this.invocations.get(cacheKey)) ?? [];
    const known = earlier.find((each) => isSameCallee(each.callee, callee));
    if (known) return known.invocation;
    this.spend((callee.term.end - callee.term.start) >> 4);
    const invocation = invoke(callee.term, callee.self, withReceiver(callee, given), context);
    if (cacheKey) this.invocations.set(cacheKey, [...earlier, { callee, invocation }]);
    return invocation;
  }

  private isMetAgain(term: Term): boolean {
    const { depth, path } = this;
    return depth > 0 && depth % LEVELS_BETWEEN_CYCLE_CHECKS === 0 && path.lastIndexOf(term, depth - 1) >= 0;
  }

  /** Goes one level down. When lenient, it names the limit that is in the way instead of throwing. */
  private descend(term: Term): string | undefined {
    this.spend(1);
    if (this.steps > MAX_STEPS) return pastLimit('This string', MAX_STEPS, 'evaluation steps');
    if (this.depth >= MAX_REFERENCE_DEPTH) {
      if (this.isLenient) return pastLimit('This string', MAX_REFERENCE_DEPTH, 'nested references');
      throw new LimitReached('This string', MAX_REFERENCE_DEPTH, 'nested references');
    }
    this.path[this.depth++] = term;
    return undefined;
  }

  private rewrite(call: CallTerm): Term {
    let term = this.rewritten.get(call);
    if (!term) {
      term = this.once(call.node, () => this.in(undefined, () => this.rewrites.get(call.name)?.(this, call))) ?? call;
      this.rewritten.set(call, term);
    }
    return term;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS && !this.isLenient) throw new LimitReached('This string', MAX_STEPS, 'evaluation steps');
  }

  private reduceLeniently(term: Term): Value {
    const { depth, callsUnderWay } = this;
    try {
      return this.reduce(term);
    } catch (error) {
      const limit = reasonFor(error);
      if (limit === undefined) throw error;
      this.depth = depth;
      this.callsUnderWay = callsUnderWay;
      return opaque(term, { limit });
    }
  }

  private reduce(term: Term): Value {
    switch (term.kind) {
      case 'known':
      case 'self':
        return knownValue(term);
      case 'literal':
        return this.literal(term);
      case 'constant':
        if (typeof term.value === 'string') return textOf(term, [[runAt(term, term.value)]]);
        return { kind: 'constant', value: term.value, origin: term };
      case 'read':
        return evaluateRead(this, term);
      case 'free':
        return evaluateFree(this, term);
      case 'import':
        return evaluateImport(this, term);
      case 'member':
        return memberOf(this, this.value(term.object), term);
      case 'index':
        return indexOf(this, term);
      case 'element':
        return elementOf(this, term);
      case 'call':
        return evaluateCall(this, term);
      case 'operation':
        return evaluateOperation(this, term);
      case 'list':
        return evaluateList(this, term);
      case 'record':
        return evaluateRecord(this, term, term.entries);
      case 'changed':
        return applyChange(this, term);
      case 'widened':
        return widen(this, term);
      case 'choice': {
        const isTrue = truthOf(this, term.test);
        if (isTrue === undefined) return merge(term, [this.value(term.then), this.value(term.otherwise)]);
        if (this.choices.decisions.length > 0) this.choices.branches.push({ test: term.test, isTrue });
        return this.value(isTrue ? term.then : term.otherwise);
      }
      case 'yield': {
        const value = this.value(term.value);
        return value.kind === 'opaque' || value.kind === 'instance' ? value : opaque(term);
      }
      case 'function':
        return { kind: 'function', term };
      case 'class':
        return { kind: 'class', term };
      case 'parameter':
        return opaque(term, { from: term.givenTo && this.asOpaque(term.givenTo.callee) });
      case 'spread':
      case 'unknown':
        return opaque(term);
    }
  }

  asOpaque(term: Term): Opaque | undefined {
    const value = this.value(term);
    return value.kind === 'opaque' ? value : undefined;
  }

  private literal(term: LiteralTerm): Text {
    const { module, node } = term;
    let slot = 0;
    const runs = node.parts.map((part): readonly Part[] => {
      if (part.kind === 'run') return [runAt({ module, start: part.start, end: part.end }, part.text, node)];
      const value = term.slots[slot++] ?? term;
      if (node.tag === undefined) return inSlot(this.parts(value), { module, start: part.start, end: part.end });
      return [holeAt(value, isBoundValue(this, value) ? 'value' : 'unknown')];
    });
    const inside = node.start + node.opener.length;
    return textOf(term, runs.length > 0 ? runs : [[runAt({ module, start: inside, end: inside }, '', node)]]);
  }
}

function isSameCallee(a: Callable, b: Callable): boolean {
  const [first, second] = [a.self && knownValue(a.self), b.self && knownValue(b.self)];
  if (first?.kind !== 'instance' || second?.kind !== 'instance') return a.term === b.term;
  return a.term === b.term && first.term === second.term && first.construction === second.construction;
}

/** A tag binds what it is given, unless that is a list to expand or a fragment made by the same library. */
function isBoundValue(evaluator: Evaluator, term: Term): boolean {
  const value = evaluator.in(undefined, () => evaluator.value(term));
  if (value.kind !== 'opaque') return value.kind === 'text' || value.kind === 'constant';
  return value.isNumber === true || value.isScalar === true;
}
