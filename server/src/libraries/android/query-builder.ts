import { type CallTerm, receiverOf, type Term } from '../../analysis/flow/terms';
import { truthOf } from '../../analysis/values/conditions';
import type { Evaluator } from '../../analysis/values/evaluator';
import { enter, sharedVariableOf } from '../../analysis/values/objects';

/** The calls that have set a builder up, the latest first. */
export interface History {
  readonly calls: readonly CallTerm[];
  /** They go back to the making of the builder, which is the last of them. */
  readonly isWhole: boolean;
}

const CREATES = /^(?:SQLiteQueryBuilder|newInsert|newUpdate|newDelete)$/;
const RETURNS_ITSELF = /^with[A-Z]/;

/** What the object was one step earlier, or undefined when that isn't known. */
function earlier(evaluator: Evaluator, term: Term): Term | undefined {
  switch (term.kind) {
    case 'changed':
      return term.before;
    case 'widened':
      return term.change ? undefined : term.before;
    case 'choice': {
      const isTrue = truthOf(evaluator, term.test);
      return isTrue === undefined ? undefined : isTrue ? term.then : term.otherwise;
    }
    case 'call':
      return RETURNS_ITSELF.test(term.name) ? receiverOf(term) : enter(evaluator, term)?.result;
    default: {
      if (term.kind === 'read' && term.value) return term.variable.elsewhere ? undefined : term.value;
      const shared = sharedVariableOf(evaluator, term);
      return shared && !shared.elsewhere && shared.assignedElsewhere.length === 0 ? shared.value : undefined;
    }
  }
}

/** The history of a `SQLiteQueryBuilder` or a `ContentProviderOperation.Builder`, under the evaluator's current choices. */
export function historyOf(evaluator: Evaluator, builder: Term): History {
  const calls: CallTerm[] = [];
  const seen = new Set<Term>();
  for (let term: Term | undefined = builder; term && !seen.has(term); term = earlier(evaluator, term)) {
    seen.add(term);
    const call = term.kind === 'changed' ? term.call : term.kind === 'call' ? term : undefined;
    if (call) calls.push(call);
    if (call && CREATES.test(call.name)) return { calls, isWhole: true };
  }
  return { calls, isWhole: false };
}

/** The argument of the latest call of a setter. */
export function lastArgumentOf({ calls }: History, setter: string): Term | undefined {
  return calls.find(({ name }) => name === setter)?.args[0];
}
