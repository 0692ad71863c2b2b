import type { Arguments, Invocation } from '../../analysis/flow/functions';
import type { CallTerm, ClassTerm, FunctionTerm, Origin, Term } from '../../analysis/flow/terms';
import type { Scope, Variable } from '../../analysis/flow/variables';
import type { Evaluator } from '../../analysis/values/evaluator';
import { calleeOf } from '../../analysis/values/members';
import { type Callable, type ClassValue, libraryName, type Value } from '../../analysis/values/value';
import { contains } from '../../text/span';

/** A class with its superclasses in the workspace, and the library class that they end in. */
export interface ClassChain {
  readonly classes: readonly ClassTerm[];
  readonly library: string | undefined;
}

/** A function of the workspace, run with the arguments of one call. */
export interface Entered extends Pick<Invocation, 'result' | 'calls'> {
  readonly callee: FunctionTerm;
  /** The object that it runs on. */
  readonly self?: ClassValue | undefined;
}

export const isWithin = (outer: Origin, inner: Origin): boolean =>
  outer.module === inner.module && contains(outer, inner);

/** The name of the method, without its object and arguments. */
export function nameOrigin({ module, callee, name }: CallTerm): Origin {
  return { module, start: callee.end - name.length, end: callee.end };
}

export function classChainOf(evaluator: Evaluator, start: Value): ClassChain {
  const classes: ClassTerm[] = [];
  let value: Value | undefined = start;
  while ((value?.kind === 'class' || value?.kind === 'instance') && !classes.includes(value.term)) {
    classes.push(value.term);
    const base: Term | undefined = value.term.bases[0];
    value = base && evaluator.value(base);
  }
  return { classes, library: value && libraryName(value) };
}

/** The nearest method with this name and number of parameters. */
export function methodIn({ classes }: ClassChain, name: string, count: number): FunctionTerm | undefined {
  return classes
    .flatMap(({ methods }) => methods)
    .find((method) => method.name === name && method.node.parameters.length === count);
}

export function boundTo(owner: ClassTerm, term: FunctionTerm): Callable {
  const { module, start, end } = owner;
  return { kind: 'function', term, self: { kind: 'self', module, start, end, owner } };
}

function ownerOf(scope: Scope | undefined): ClassTerm | undefined {
  return scope && (scope.owner ?? ownerOf(scope.parent));
}

/** The class whose constructor a `new`, `super(…)` or `this(…)` calls. */
export function constructedBy(evaluator: Evaluator, call: CallTerm): Value | undefined {
  const { callee, name, node } = call;
  if (node.form === 'new' || name === 'super') return evaluator.value(callee);
  const owner = name === 'this' && callee.kind === 'free' ? ownerOf(callee.scope) : undefined;
  return owner && { kind: 'class', term: owner };
}

function constructorOf(owner: ClassTerm, count: number): Callable | undefined {
  const [only, other] = owner.methods.filter(
    ({ node }) => node.role === 'constructor' && node.parameters.length === count,
  );
  return only && !other ? boundTo(owner, only) : undefined;
}

/** Follows a call into the method or constructor of the workspace that it is sure to run. */
export function enter(evaluator: Evaluator, call: CallTerm): Entered | undefined {
  const made = constructedBy(evaluator, call);
  const callee = made?.kind === 'class' ? constructorOf(made.term, call.args.length) : calleeOf(evaluator, call);
  if (callee?.kind !== 'function' || callee.term.node.body.length === 0 || callee.isReplaceable?.()) return undefined;
  return enterFunction(evaluator, callee, call);
}

export function enterFunction(
  evaluator: Evaluator,
  callee: Callable,
  call: CallTerm,
  given?: Arguments,
): Entered | undefined {
  const invocation = evaluator.follow(callee, call, given);
  const object = callee.self && evaluator.value(callee.self);
  const self = object?.kind === 'instance' ? object : undefined;
  return invocation && { result: invocation.result, calls: invocation.calls, callee: callee.term, self };
}

/** The field, or the variable of an outer function, that a term reads. Other code may have assigned it at any time. */
export function sharedVariableOf(evaluator: Evaluator, term: Term): Variable | undefined {
  if (term.kind === 'read') return term.value ? undefined : term.variable;
  if (term.kind === 'free') return term.scope.find(term.name);
  const object = term.kind === 'member' ? evaluator.value(term.object) : undefined;
  return term.kind === 'member' && (object?.kind === 'class' || object?.kind === 'instance')
    ? object.term.scope.variables.get(term.name)
    : undefined;
}

/** The expression that gave a local variable its object, before any method changed it. */
export function rootOf(term: Term): Term {
  for (;;) {
    if (term.kind === 'read' && term.value) term = term.value;
    else if (term.kind === 'changed' || (term.kind === 'widened' && term.change !== 'set')) term = term.before;
    else if (term.kind === 'choice' && term.base) term = term.base;
    else return term;
  }
}
