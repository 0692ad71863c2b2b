import type { CallTerm, FunctionTerm, Term } from '../../analysis/flow/terms';
import { truthOf } from '../../analysis/values/conditions';
import type { Evaluator } from '../../analysis/values/evaluator';
import { sharedVariableOf } from './objects';

/** What the term may stand for, one step back. Undefined where that isn't known. */
function candidatesFor(evaluator: Evaluator, term: Term): readonly (Term | undefined)[] | undefined {
  switch (term.kind) {
    case 'constant':
      return [];
    case 'changed':
      return [term.before];
    case 'widened':
      return term.change === 'set' ? [term.before, term.after] : [term.before];
    case 'choice': {
      const isTrue = truthOf(evaluator, term.test);
      return isTrue === undefined ? [term.then, term.otherwise] : [isTrue ? term.then : term.otherwise];
    }
    default: {
      const isLocal = term.kind === 'read' && term.value;
      const variable = isLocal ? term.variable : sharedVariableOf(evaluator, term);
      if (!variable || (variable.scope.owner && term.module.terms.assignedMembers.has(variable.name))) return undefined;
      const own = isLocal
        ? [term.value, term.inCallbackAt === undefined ? undefined : variable.value]
        : [variable.value];
      return [...own, ...variable.assignedElsewhere.map(({ value }) => value)];
    }
  }
}

/**
 * The calls and parameters that an object may come from, null aside. Undefined when it may come from anything else.
 * With `returnedBy`, the term is the result of that method.
 */
export function originsOf(evaluator: Evaluator, object: Term, returnedBy?: FunctionTerm): Term[] | undefined {
  const origins: Term[] = [];
  const terms = new Set([object]);
  for (const term of terms) {
    if (term.kind === 'call' || term.kind === 'parameter') origins.push(term);
    // A Java method with a result never runs to its end.
    else if (term.kind !== 'unknown' || term.start !== returnedBy?.start) {
      const candidates = candidatesFor(evaluator, term);
      if (!candidates) return undefined;
      for (const candidate of candidates) if (candidate) terms.add(candidate);
    }
  }
  return origins;
}

/** The results of `each` for all the items, unless one of them is not known. */
export function allOf<T, U>(
  items: readonly T[] | undefined,
  each: (item: T) => readonly U[] | undefined,
): U[] | undefined {
  const results: U[] = [];
  for (const item of items ?? []) {
    const result = each(item);
    if (!result) return undefined;
    results.push(...result);
  }
  return items && [...new Set(results)];
}

export const asCall = (term: Term): CallTerm | undefined => (term.kind === 'call' ? term : undefined);
