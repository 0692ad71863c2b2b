import type { SqlStrings } from './sql-strings';
import { baseOf, both, constantAt, negation, operationAt, type Origin, type Term, type WidenedTerm } from './terms';
import { type Mutation, type Variable, worse } from './variables';

export type Exit = 'return' | 'throw' | 'break' | 'continue';

interface Loop {
  readonly origin: Origin;
  readonly enteredAt: number;
  /** What each variable holds at the start of any iteration. */
  readonly carried: Map<Variable, WidenedTerm>;
  readonly changes: Map<Variable, { readonly before: Term | undefined; change: Mutation; after: Term }>;
}

interface Outcome {
  readonly values: ReadonlyMap<Variable, Term>;
  readonly exit: Exit | undefined;
  readonly condition: Term | undefined;
}

const UNCHANGED: ReadonlyMap<Variable, Term> = new Map();

/** The variables of one function as its code runs, through branches and loops. */
export class State {
  /** What must be true to get here. */
  condition: Term | undefined;
  exit: Exit | undefined;
  clock = 1;
  private readonly loops: Loop[] = [];
  private undo: Map<Variable, { readonly value: Term | undefined; readonly writtenAt: number }> | undefined;

  constructor(private readonly sqlStrings: SqlStrings) {}

  read(variable: Variable): Term | undefined {
    let { value } = variable;
    for (const loop of this.loops) {
      if (!value || loop.enteredAt <= variable.writtenAt) continue;
      const carried: WidenedTerm = loop.carried.get(variable) ?? widened(loop.origin, variable, value, undefined);
      loop.carried.set(variable, carried);
      value = carried;
    }
    return value;
  }

  write(variable: Variable, value: Term, change: Mutation): void {
    for (const loop of this.loops) {
      const known = loop.changes.get(variable);
      if (known) Object.assign(known, { change: worse(known.change, change), after: value });
      else loop.changes.set(variable, { before: this.readBefore(variable, loop), change, after: value });
    }
    this.store(variable, value);
    if (change === 'set') variable.assignedAt = this.clock;
  }

  /** Runs both sides, and leaves in each variable the choice between what they made of it. */
  branch(test: Term, then: (() => void) | undefined, otherwise?: () => void): void {
    const whenTrue = both(this.condition, test);
    const whenFalse = both(this.condition, negation(test));
    const yes = this.attempt(whenTrue, then);
    const no = this.attempt(whenFalse, otherwise);
    if (Boolean(yes.exit) !== Boolean(no.exit)) {
      const continuing = yes.exit ? no : yes;
      for (const [variable, value] of continuing.values) this.store(variable, value);
      this.condition = continuing.condition;
      return;
    }
    const changed = no.values.size === 0 ? yes.values.keys() : new Set([...yes.values.keys(), ...no.values.keys()]);
    for (const variable of changed) {
      const old = this.read(variable);
      const [first, second] = [yes.values.get(variable) ?? old, no.values.get(variable) ?? old];
      // After `if (x) sql = "…"`, `sql` is null on the other side. A value that isn't text is kept for both sides.
      const only = first ?? second;
      const unset = only?.kind === 'literal' || only?.kind === 'choice' ? constantAt(only, null) : undefined;
      const [ifTrue, ifFalse] = [first ?? unset, second ?? unset];
      const merged = ifTrue && ifFalse ? this.choice(test, ifTrue, ifFalse) : only;
      if (merged) this.store(variable, merged);
    }
    this.exit = no.exit === 'break' ? no.exit : yes.exit;
    if (yes.condition && no.condition && (yes.condition !== whenTrue || no.condition !== whenFalse)) {
      this.condition = operationAt(test, 'or', [yes.condition, no.condition]);
    }
  }

  /** Runs once a body that may run any number of times. What it changes is widened, inside it and after it. */
  loop(origin: Origin, body: () => void): void {
    const loop: Loop = { origin, enteredAt: ++this.clock, carried: new Map(), changes: new Map() };
    const { condition, exit } = this;
    this.loops.push(loop);
    body();
    this.loops.pop();
    const atEnd = this.condition;
    this.condition = condition;
    this.exit = exit;
    for (const [variable, { before, change, after }] of loop.changes) {
      if (!before) continue;
      const carried = loop.carried.get(variable);
      if (carried) Object.assign(carried, { change, after });
      const lastRound = change === 'append' ? { value: variable.value ?? after, before: condition, atEnd } : undefined;
      const result = Object.assign(widened(origin, variable, before, change), { after, lastRound });
      if (change === 'append' && addsItems(after)) result.mayBeSql ||= after.mayBeSql;
      else if (change === 'append') {
        this.sqlStrings.absorb(after);
        this.sqlStrings.combine(result, [before]);
      }
      this.store(variable, result);
    }
  }

  choice(test: Term, then: Term, otherwise: Term, origin: Origin = then): Term {
    // After `if (x) fill(columns)`, `columns` counts as escaped on both sides, which saves a variant.
    if (then.kind === 'widened' && then.change === 'escape' && then.before === otherwise) return then;
    const base = baseOf(then) === baseOf(otherwise) ? baseOf(then) : undefined;
    const { module, start, end } = origin;
    const mayBeSql = then.mayBeSql === true || otherwise.mayBeSql;
    return { kind: 'choice', module, start, end, test, then, otherwise, base, mayBeSql };
  }

  private readBefore(variable: Variable, loop: Loop): Term | undefined {
    const inner = this.loops.splice(this.loops.indexOf(loop));
    const value = this.read(variable);
    this.loops.push(...inner);
    return value;
  }

  private store(variable: Variable, value: Term): void {
    if (this.undo && !this.undo.has(variable)) {
      this.undo.set(variable, { value: variable.value, writtenAt: variable.writtenAt });
    }
    variable.value = value;
    variable.writtenAt = ++this.clock;
  }

  private attempt(assumed: Term, body: (() => void) | undefined): Outcome {
    if (!body) return { values: UNCHANGED, exit: undefined, condition: assumed };
    const { undo, condition } = this;
    const written: typeof undo = (this.undo = new Map());
    this.condition = assumed;
    this.exit = undefined;
    body();
    const values = new Map<Variable, Term>();
    const outcome: Outcome = { values, exit: this.exit, condition: this.condition };
    written.forEach(({ value, writtenAt }, variable) => {
      if (variable.value) values.set(variable, variable.value);
      variable.value = value;
      variable.writtenAt = writtenAt;
    });
    this.undo = undo;
    this.condition = condition;
    this.exit = undefined;
    return outcome;
  }
}

/** `steps.push(sql)` keeps each string whole, and `builder.append(sql)` makes it a piece of a longer one. */
function addsItems(last: Term): boolean {
  // What a round of a loop starts with leads back to what it ends with, so each term is visited once.
  const terms = new Set([last]);
  for (const term of terms) {
    if (term.kind === 'changed') return !term.writtenIn;
    if (term.kind === 'choice') terms.add(term.then).add(term.otherwise);
    else if (term.kind === 'widened') terms.add(term.after ?? term.before);
  }
  return false;
}

export function widened(origin: Origin, variable: Variable, before: Term, change: Mutation | undefined): WidenedTerm {
  const { module, start, end } = origin;
  return { kind: 'widened', module, start, end, name: variable.name, before, change, mayBeSql: before.mayBeSql };
}
