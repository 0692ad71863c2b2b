import type { Arguments, Invocation } from '../flow/functions';
import type { CallTerm, ClassTerm, FunctionTerm, Term } from '../flow/terms';
import type { Variable } from '../flow/variables';
import { lastName } from '../ir/nodes';
import type { Evaluator } from './evaluator';
import { exactString } from './text';
import { type Callable, type ClassValue, selfTerm, type Value } from './value';

/** A constructor, bound to the object that it makes, with the arguments that it gets. */
export interface ConstructorRun {
  readonly callee: Callable;
  readonly owner: ClassTerm;
  /** Set when they differ from the call's own. */
  readonly given?: Arguments;
}

/** The class and its first bases in the workspace, the nearest first. */
export function lineageOf(evaluator: Evaluator, start: ClassTerm): ClassTerm[] {
  const classes = [start];
  for (const { bases } of classes) {
    const base = bases[0] && evaluator.value(bases[0]);
    if (base?.kind === 'class' && !classes.includes(base.term)) classes.push(base.term);
  }
  return classes;
}

/** The object that `self` stands for, if it is of this class or of a subclass. */
export function objectOf(evaluator: Evaluator, self: Term | undefined, owner: ClassTerm): ClassValue | undefined {
  const object = self && evaluator.value(self);
  return object?.kind === 'instance' && lineageOf(evaluator, object.term).includes(owner) ? object : undefined;
}

/** The innermost class that the code at this place stands in. */
export function classAround({ module, start }: Pick<Term, 'module' | 'start'>): ClassTerm | undefined {
  return module.terms.classes.findLast((each) => each.start <= start && start < each.end);
}

/** The class whose constructor passes on to its base's here: `super(table)` or `super().__init__(table)`. */
function delegatingClass(call: CallTerm): ClassTerm | undefined {
  const isNamedAsCaller = call.name === call.context.routine?.name || call.context.depth > 0;
  if (call.name !== 'super' && !(isNamedAsCaller && call.name.startsWith('__'))) return undefined;
  const owner = classAround(call);
  if (!owner?.node.passesSelf) return call.name === 'super' ? owner : undefined;
  return owner.methods.some(({ name, node }) => name === call.name && node.role === 'constructor') ? owner : undefined;
}

/** The name of the function that a call runs. For a constructor, that is the name of its class. */
export function calledName(call: CallTerm): string {
  const base = delegatingClass(call)?.node.bases[0];
  return base ? lastName(base.kind === 'index' ? base.object : base) : call.name;
}

function constructorIn(classes: readonly ClassTerm[], object: ClassValue, count?: number): ConstructorRun | undefined {
  const isConstructor = ({ node }: FunctionTerm): boolean => node.role === 'constructor';
  const owner = classes.find(({ methods }) => methods.some(isConstructor));
  const all = owner?.methods.filter(isConstructor) ?? [];
  const [term, other] = all.length > 1 ? all.filter(({ node }) => node.parameters.length === count) : all;
  return owner && term && !other
    ? { owner, callee: { kind: 'function', term, self: selfTerm(owner, object) } }
    : undefined;
}

/** The constructor that a call runs, when it makes an object of the workspace or passes on to a base class. */
export function constructorRunBy(evaluator: Evaluator, call: CallTerm, self?: ClassValue): ConstructorRun | undefined {
  const child = delegatingClass(call);
  if (!child) {
    const made = evaluator.value(call.callee).kind === 'class' ? evaluator.value(call) : undefined;
    return made?.kind === 'instance'
      ? constructorIn(lineageOf(evaluator, made.term), made, call.args.length)
      : undefined;
  }
  // `Repo.__init__(self, table)` passes the object itself.
  const passesSelf = child.node.passesSelf && call.callee.kind === 'member' && call.callee.object.kind !== 'call';
  const args = call.args.slice(passesSelf ? 1 : 0);
  const object = self ?? { kind: 'instance', term: child };
  const run = constructorIn(lineageOf(evaluator, child).slice(1), object, args.length);
  return run && passesSelf ? { ...run, given: { args, keywords: call.keywords } } : run;
}

/** Runs the object's constructors, from its own class down to `owner`. */
function construct(evaluator: Evaluator, object: ClassValue, owner: ClassTerm): Invocation | undefined {
  let call = object.construction;
  let run = constructorIn(lineageOf(evaluator, object.term), object, call?.args.length);
  for (const seen = new Set<ClassTerm>(); run && !seen.has(run.owner);) {
    seen.add(run.owner);
    const invocation = call ? evaluator.follow(run.callee, call, run.given) : evaluator.runWithUnknowns(run.callee);
    if (!invocation || run.owner === owner) return invocation;
    const [only, other] = invocation.calls.filter(delegatingClass);
    call = other ? undefined : only;
    run = call && constructorRunBy(evaluator, call, object);
  }
  return undefined;
}

/** What a field holds that only a constructor sets: `"member"` for `self.table` of `Repo("member")`. */
export function constructedField(
  evaluator: Evaluator,
  object: ClassValue,
  field: Variable,
  general: Value,
): Value | undefined {
  const { owner } = field.scope;
  const [only, other] = field.assignedElsewhere;
  const isOpen = general.kind === 'opaque' || (general.kind === 'text' && exactString(general) === undefined);
  if (!isOpen && general.kind !== 'instance') return undefined;
  if (!owner || !only?.inConstructor || other || (!object.construction && object.term === owner)) return undefined;
  const value = evaluator.once(only, () => {
    const term = construct(evaluator, object, owner)?.fields.get(field);
    return term && evaluator.value(term);
  });
  if (!value || value.kind === 'opaque' || (value.kind === 'constant' && value.value === null)) return undefined;
  return field.elsewhere && value.kind !== 'instance' ? undefined : value;
}
