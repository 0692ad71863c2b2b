import type { Term } from '../flow/terms';
import { MAX_COMBINATIONS, MAX_VARIANTS, pastLimit } from '../ir/limits';
import { type Branch, type BranchChoices, coveringCombinations, everyCombination } from '../values/branch-choices';
import { conjuncts, isDisproved } from '../values/conditions';
import { stringOf } from '../values/text';
import type { Value } from '../values/value';
import type { FileContext } from './file-context';

/** What an expression is when the branches before it go one way. */
export interface Variant {
  readonly value: Value;
  /** Holds those decisions, and leaves all others open. Undefined when there were none. */
  readonly choices: BranchChoices | undefined;
  readonly branches: readonly Branch[];
  /** The item of a known list that a loop is at. */
  readonly item: Term | undefined;
}

/** Whether code under this condition can be reached in the variant. It can, unless that is disproved. */
export function isReachable({ evaluator }: FileContext, { choices }: Variant, condition: Term | undefined): boolean {
  return !condition || !evaluator.in(choices, () => isDisproved(evaluator, condition));
}

/** A statement that adds to the schema, or one that is taken whole from a list. */
export const mayDefine = (value: Value): boolean =>
  value.kind === 'text' ? /^\s*(?:create|alter)\s/i.test(stringOf(value)) : value.kind === 'opaque';

/** All variants of a term, or enough of them to take each branch. Those in which the condition fails are left out. */
export function variantsOf(
  fileContext: FileContext,
  term: Term,
  condition?: Term,
  takesOptionalItems = false,
): Variant[] {
  const { evaluator } = fileContext;
  // Most strings are plain literals, which no branch can touch.
  if (term.kind === 'literal' && term.slots.length === 0)
    return [{ value: evaluator.value(term), choices: undefined, branches: [], item: undefined }];
  let variants: Variant[] = [];
  const filtered: Value[] = [];
  const visit = (choices: BranchChoices): boolean => {
    choices.takesOptionalItems = takesOptionalItems;
    const value = evaluator.in(choices, () => evaluator.value(term));
    if (choices.hasMetOptionalItems) filtered.push(value);
    variants.push({
      value,
      choices: choices.decisions.length > 0 ? choices.frozen() : undefined,
      branches: choices.branches,
      item: choices.pickedItem,
    });
    const limit =
      value.kind === 'text'
        ? value.parts.find((part) => part.limit)?.limit
        : value.kind === 'opaque'
          ? value.limit
          : undefined;
    if (limit) fileContext.limitReached = limit;
    return choices.decisions.length === 0 || !evaluator.isOverVariantBudget;
  };
  if (!everyCombination(MAX_COMBINATIONS, visit)) {
    const [first] = variants;
    variants = [];
    // A long list of statements is cheap and must be whole, so only branches count against the steps.
    const hasEnough = (): boolean => variants.length >= MAX_VARIANTS || (evaluator.isOverVariantBudget && !first?.item);
    if (!coveringCombinations(visit, hasEnough) && variants.length >= MAX_VARIANTS) {
      fileContext.limitReached = pastLimit('This string', MAX_VARIANTS, 'variants');
    }
  }
  // `WANTED.filter(isMissing)` may add any of its columns, but `OLD.filter(exists)` need not read all of its tables.
  if (!takesOptionalItems && filtered.length > 0 && filtered.every(mayDefine))
    return variantsOf(fileContext, term, condition, true);
  return variants.length > 1 ? variants.filter((variant) => isReachable(fileContext, variant, condition)) : variants;
}

/** The decisions that lead to a variant. None where a test guards the call, since that test may rule any of them out. */
export function branchesOf({ choices }: Variant, condition: Term | undefined): string[] | undefined {
  // Loops, callbacks and `try` add conditions that test nothing.
  const isTest = (term: Term): boolean =>
    term.kind === 'operation'
      ? term.operands.some(isTest) || !/^(?:and|or|not)$/.test(term.operator)
      : term.kind !== 'unknown';
  return choices && (condition && conjuncts(condition).some(isTest) ? [] : choices.taken);
}
