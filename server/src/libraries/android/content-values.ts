import {
  both,
  type CallTerm,
  type Module,
  negation,
  receiverOf,
  sourceOf,
  type Term,
  type WidenedTerm,
} from '../../analysis/flow/terms';
import type { Variable } from '../../analysis/flow/variables';
import { MAX_COMBINATIONS } from '../../analysis/ir/limits';
import { everyCombination } from '../../analysis/values/branch-choices';
import { conjuncts, truthOf } from '../../analysis/values/conditions';
import type { Evaluator } from '../../analysis/values/evaluator';
import { enter, rootOf, sharedVariableOf } from '../../analysis/values/objects';
import { exactString } from '../../analysis/values/text';

/** The keys that a `ContentValues` may hold, on any way to its use. */
export interface Keys {
  /** The calls that put them in, by name. */
  readonly puts: ReadonlyMap<string, CallTerm>;
  /** It may hold others. */
  readonly isOpen: boolean;
}

const EMPTY: Keys = { puts: new Map(), isOpen: false };
const UNKNOWN: Keys = { puts: new Map(), isOpen: true };
const PUTS = /^(?:put|putNull|withValue|withValueBackReference)$/;

function union(...all: readonly Keys[]): Keys {
  return { puts: new Map(all.flatMap(({ puts }) => [...puts])), isOpen: all.some(({ isOpen }) => isOpen) };
}

function keyOf(evaluator: Evaluator, { args: [key] }: CallTerm): string | undefined {
  return key && exactString(evaluator.value(key));
}

const asksForKey = (test: Term): boolean => test.kind === 'call' && test.name === 'containsKey';

/** Reads the keys for one write, under the evaluator's current choices. */
export class KeyReader {
  private readonly known = new Map<Term, Keys>();
  /** A key that any branch takes out may never get to the database. */
  private readonly removed = new Set<string>();

  constructor(
    private readonly evaluator: Evaluator,
    /** What must be true for the write to be made. */
    private readonly condition: Term | undefined,
  ) {}

  read(values: Term): Keys {
    const { puts, isOpen } = this.keysOf(values);
    const kept = new Map([...puts].filter(([name]) => !this.removed.has(name)));
    return { puts: kept, isOpen: isOpen || kept.size < puts.size };
  }

  private keysOf(term: Term): Keys {
    let keys = this.known.get(term);
    if (!keys) {
      // A loop leads back to where it starts.
      this.known.set(term, UNKNOWN);
      this.known.set(term, (keys = this.workOut(term)));
    }
    return keys;
  }

  private workOut(term: Term): Keys {
    switch (term.kind) {
      case 'read':
        return term.value && !term.variable.elsewhere ? this.keysOf(term.value) : UNKNOWN;
      case 'changed':
        return term.call ? this.after(term.call, term.before) : UNKNOWN;
      case 'choice': {
        // Code that serves several tables may rewrite a key only where it is present.
        if (conjuncts(term.test).some(asksForKey)) {
          this.keysOf(term.then);
          return union(this.keysOf(term.otherwise), UNKNOWN);
        }
        const ways = [
          ...(this.mayHold(term.test) ? [term.then] : []),
          ...(this.mayHold(negation(term.test)) ? [term.otherwise] : []),
        ];
        return union(...ways.map((way) => this.keysOf(way)));
      }
      case 'widened':
        if (!term.change) return this.keysOf(term.before);
        if (term.change === 'escape') return union(this.keysOf(term.before), this.addedByHelpers(term));
        return term.change === 'append' ? union(this.keysOf(term.before), UNKNOWN) : UNKNOWN;
      case 'element':
      case 'index': {
        const rows = this.evaluator.value(term.kind === 'index' ? term.object : term.source);
        return union(UNKNOWN, ...(rows.kind === 'list' ? rows.items.map((row) => this.keysOf(row)) : []));
      }
      case 'call':
        return this.madeBy(term);
      default:
        return term.kind === 'constant' && term.value === null ? EMPTY : UNKNOWN;
    }
  }

  private madeBy(call: CallTerm): Keys {
    const { evaluator } = this;
    const [given] = call.args;
    const receiver = receiverOf(call);
    if (/^new(?:Insert|Update)$/.test(call.name)) return EMPTY;
    if (receiver && /^with[A-Z]/.test(call.name)) return this.after(call, receiver);
    if (call.name === 'ContentValues') {
      return !given || evaluator.value(given).kind === 'constant' ? EMPTY : this.keysOf(given);
    }
    const result = call.node.form === 'call' ? enter(evaluator, call)?.result : undefined;
    return result ? this.keysOf(result) : UNKNOWN;
  }

  private after(call: CallTerm, object: Term): Keys {
    if (call.name === 'clear') return EMPTY;
    const before = this.keysOf(object);
    const [given] = call.args;
    if (given && /^(?:putAll|withValues)$/.test(call.name)) return union(before, this.keysOf(given));
    if (/^with(?:Selection|YieldAllowed|ExpectedCount)$/.test(call.name)) return before;
    const name = keyOf(this.evaluator, call);
    if (call.name === 'remove') {
      if (name !== undefined) this.removed.add(name);
      return name === undefined ? UNKNOWN : before;
    }
    const isPut = name !== undefined && PUTS.test(call.name);
    return union(before, isPut ? { puts: new Map([[name, call]]), isOpen: false } : UNKNOWN);
  }

  /** The keys that the method which is handed the object always puts in. */
  private addedByHelpers({ module, before }: WidenedTerm): Keys {
    const { evaluator } = this;
    const isObject = (term: Term | undefined): boolean => term?.kind === 'read' && term.value === before;
    const helper = module.terms.calls.find(
      ({ name, args }) => !module.libraries.effects.keepsArguments.has(name) && args.some(isObject),
    );
    const entered = helper && enter(evaluator, helper);
    for (const each of new Set([module, entered?.callee.module ?? module])) this.noteRemovalsIn(each);
    if (!entered || (helper.condition && !this.isImplied(helper.condition))) return UNKNOWN;
    const own = entered.calls.filter((call) => {
      const receiver = receiverOf(call);
      return receiver && rootOf(receiver) === rootOf(before);
    });
    const puts = own.flatMap((call) => {
      const name = PUTS.test(call.name) && !call.condition ? keyOf(evaluator, call) : undefined;
      return name === undefined ? [] : [[name, call] as const];
    });
    return own.some(({ name }) => name === 'clear') ? UNKNOWN : { puts: new Map(puts), isOpen: true };
  }

  /** Whether the test holds on every way that leads to the write. */
  private isImplied(test: Term): boolean {
    const given = this.condition ? conjuncts(this.condition) : [];
    return conjuncts(test).every((each) => given.includes(each));
  }

  /** Code that is given the object may take keys out. */
  private noteRemovalsIn(module: Module): void {
    for (const call of module.terms.calls) {
      const name = call.name === 'remove' ? keyOf(this.evaluator, call) : undefined;
      if (name !== undefined) this.removed.add(name);
    }
  }

  /** False when the test can't be true on a way that leads to the write. */
  private mayHold(test: Term): boolean {
    const { evaluator, condition } = this;
    const truth = truthOf(evaluator, test);
    if (truth !== undefined || !condition) return truth ?? true;
    const together = both(test, condition);
    return !everyCombination(
      MAX_COMBINATIONS,
      (choices) => evaluator.in(choices, () => truthOf(evaluator, together)) === false,
    );
  }
}

/** The field that holds the object. */
export function fieldHolding(evaluator: Evaluator, values: Term): Variable | undefined {
  const variable = sharedVariableOf(evaluator, rootOf(values));
  return variable?.scope.owner && variable.type && sourceOf(variable.type).endsWith('ContentValues')
    ? variable
    : undefined;
}

/** The keys that any method of the class puts into a field, and none takes out. */
export function keysOfField(evaluator: Evaluator, field: Variable): Keys {
  const calls = (field.scope.owner?.module.terms.calls ?? []).filter((call) => {
    const receiver = PUTS.test(call.name) || call.name === 'remove' ? receiverOf(call) : undefined;
    return receiver && fieldHolding(evaluator, receiver) === field;
  });
  const removed = calls.filter(({ name }) => name === 'remove').map((call) => keyOf(evaluator, call));
  const puts = calls.flatMap((call) => {
    const name = keyOf(evaluator, call);
    return name === undefined || removed.includes(name) ? [] : [[name, call] as const];
  });
  return removed.includes(undefined) ? UNKNOWN : { puts: new Map(puts), isOpen: true };
}
