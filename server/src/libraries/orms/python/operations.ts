import { type CallTerm, type FunctionTerm, placeOf } from '../../../analysis/flow/terms';
import { MAX_VARIANTS } from '../../../analysis/ir/limits';
import { everyCombination } from '../../../analysis/values/branch-choices';
import { enter, isWithin } from '../../../analysis/values/objects';
import type { Snippet } from '../../../snippet/snippet';
import type { Place } from '../../../text/span';
import { modelSnippet, type ModelStatement } from '../ddl';
import type { Declarations } from './declarations';

/** The methods with which a schema builder changes tables. */
export interface Operations {
  /** A cheap test by the method's name. */
  mayBeOne(call: CallTerm): boolean;
  statementsOf(call: CallTerm): readonly ModelStatement[];
}

/** What the functions of a migration do. */
export interface Step {
  /** The calls in the order in which they run. A call's arguments are within it. */
  readonly places: readonly Place[];
  readonly snippets: readonly Snippet[];
}

/** The statements of an operation. In a loop over a known list, those for each item in turn. */
export function everyStatementOf(code: Declarations, read: () => readonly ModelStatement[]): ModelStatement[] {
  const found = new Map<string, readonly ModelStatement[]>();
  everyCombination(MAX_VARIANTS, (choices) => {
    const statements = code.evaluator.in(choices, read);
    found.set(JSON.stringify(statements), statements);
    return true;
  });
  return [...found.values()].flat();
}

/** Follows the functions through the project's own helpers, to the operations and the SQL that they run. */
export function readStep(code: Declarations, functions: readonly FunctionTerm[], operations: Operations): Step {
  const { module, fileContext, evaluator } = code;
  const places: Place[] = [];
  const snippets: Snippet[] = [];
  const visit = (call: CallTerm, outer: CallTerm, path: readonly FunctionTerm[]): void => {
    const entered = fileContext.attempt(() => enter(evaluator, call));
    if (entered && !path.includes(entered.callee))
      for (const inner of entered.calls) visit(inner, outer, [...path, entered.callee]);
    else if (operations.mayBeOne(call)) {
      const made = fileContext.snippetsAt(outer, true, () => [
        modelSnippet(
          placeOf(outer),
          everyStatementOf(code, () => operations.statementsOf(call)),
        ),
      ]);
      snippets.push(...made.filter(({ text }) => text !== ''));
    }
    // A helper's operations count as those of its caller, while SQL stays where it is written.
    if (call.module === module && (call === outer || !entered)) places.push(placeOf(call));
  };
  for (const each of functions)
    for (const call of module.terms.calls.filter((call) => isWithin(each, call))) visit(call, call, [each]);
  return { places, snippets };
}
