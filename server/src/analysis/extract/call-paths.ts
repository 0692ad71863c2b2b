import { both, type CallTerm, type Term } from '../flow/terms';
import { isDisproved } from '../values/conditions';
import type { Evaluator } from '../values/evaluator';
import type { Entered } from '../values/objects';
import { allOf } from '../values/origins';

/** The way from a call in the file, through functions of the workspace, to a call of a library. */
export interface CallPath {
  /** What must be true to get there. */
  readonly condition: Term | undefined;
  /** The functions that it leads through, the outermost first, each as it runs with the arguments that it is given. */
  readonly entered: readonly Entered[];
}

/** What to look for, and which calls are worth following to find it. */
export interface CallSearch<Target> {
  /** The call itself is what is looked for. */
  targetAt(call: CallTerm, path: CallPath): Target | undefined;
  /** Runs the function of the workspace that the call leads to, if that is worth it. */
  enter(call: CallTerm, path: CallPath): Entered | undefined;
  /** What the call is taken for when nothing is found inside it. */
  fallback?(call: CallTerm, path: CallPath): Target | undefined;
  /** The calls of a function to go on with; by default, all. Undefined makes the whole result unknown. */
  callsIn?(entered: Entered): readonly CallTerm[] | undefined;
  /** A call that leads to no target makes the whole result unknown. */
  readonly mustBeComplete?: boolean;
}

export type Reached<Target> = CallPath & { readonly target: Target };

const START: CallPath = { condition: undefined, entered: [] };

/** Follows a call through the project's own functions to the targets that it reaches. */
export function followCall<Target>(
  evaluator: Evaluator,
  call: CallTerm,
  search: CallSearch<Target>,
  before: CallPath = START,
): Reached<Target>[] | undefined {
  const path = call.condition ? { condition: both(before.condition, call.condition), entered: before.entered } : before;
  const target = search.targetAt(call, path);
  const entered = target === undefined ? search.enter(call, path) : undefined;
  const isNeverMade = (): boolean =>
    before.entered.length > 0 && !!call.condition && isDisproved(evaluator, call.condition);
  if (target !== undefined) return isNeverMade() ? [] : [{ ...path, target }];

  if (entered && !path.entered.some(({ callee }) => callee === entered.callee)) {
    if (isNeverMade()) return [];
    const inside = { condition: path.condition, entered: [...path.entered, entered] };
    const calls = search.callsIn ? search.callsIn(entered) : entered.calls;
    const reached = allOf(calls, (inner) => followCall(evaluator, inner, search, inside));
    if (reached?.length !== 0 || search.mustBeComplete) return reached;
  }
  const fallback = search.fallback?.(call, path);
  if (fallback !== undefined) return isNeverMade() ? [] : [{ ...path, target: fallback }];
  return search.mustBeComplete && !isNeverMade() ? undefined : [];
}
