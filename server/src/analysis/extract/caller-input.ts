import { contains } from '../../text/span';
import { type CallTerm, type Origin, receiverOf, sourceOf, type Term } from '../flow/terms';
import { classAround } from '../values/instances';

const MAX_TERMS = 400;

/** A call that the evaluator carries out when it knows the operands: `", ".join(row.keys())`, but not `db.fetch(id)`. */
function isComputed({ module, name, callee }: CallTerm): boolean {
  const { stringMethods, listMethods, mappingMethods, functions } = module.language.standardLibrary;
  return (
    [stringMethods, listMethods, mappingMethods, functions].some((names) => names.has(name)) ||
    (callee.end - callee.start < 40 && functions.has(sourceOf(callee)))
  );
}

/** The terms that a value is made of. Those that only decide a branch are left out. */
export function operandsOf(term: Term): readonly (Term | undefined)[] {
  switch (term.kind) {
    case 'read':
    case 'spread':
      return [term.value];
    case 'literal':
      return term.slots;
    case 'member':
      return [term.object];
    case 'index':
      return [term.object, term.index];
    case 'element':
      return [term.source];
    case 'operation':
      return term.operands;
    case 'list':
      return term.items;
    case 'record':
      return term.entries.map(({ value }) => value);
    case 'choice':
      return [term.then, term.otherwise];
    case 'widened':
      return [term.before];
    case 'changed':
      return [term.before, ...(term.call?.args ?? [])];
    case 'call':
      return isComputed(term) ? [receiverOf(term), ...term.args, ...term.keywords.map(({ value }) => value)] : [];
    default:
      return [];
  }
}

function isFieldOfSelf(term: Term): boolean {
  if (term.kind === 'member') return term.object.kind === 'self' && !term.isCalled;
  return term.kind === 'read' && !term.value && term.variable.assignedElsewhere.some((each) => each.inConstructor);
}

/**
 * Whether the callers of the function that makes this call could tell more about these unknown values. They come from
 * its parameters, or from fields of its object.
 */
export function dependsOnCallers(call: CallTerm, unknowns: readonly Origin[]): boolean {
  const { routine } = call.context;
  if (!routine) return false;
  const isOwn = (term: Term): boolean => term.module === call.module && contains(routine, term);
  // Java's `load()` is `this.load()`. Python's `Store()` makes another object, whose fields no caller can set.
  const receiver = receiverOf(call);
  const isOnSelf =
    call.node.form === 'call' && (receiver ? receiver.kind === 'self' : classAround(call)?.node.opensScope === true);
  const terms = new Set(unknowns.filter((origin): origin is Term => 'kind' in origin));
  for (const term of terms) {
    if (term.kind === 'parameter' && !term.givenTo && isOwn(term)) return true;
    if (isFieldOfSelf(term) && (isOwn(term) || isOnSelf)) return true;
    if (terms.size < MAX_TERMS) for (const operand of operandsOf(term)) if (operand) terms.add(operand);
  }
  return false;
}
