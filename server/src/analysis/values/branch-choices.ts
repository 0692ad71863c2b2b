import type { Term } from '../flow/terms';
import type { Value } from './value';

export interface Decision {
  readonly key: string;
  readonly option: number;
  readonly options: number;
}

export interface Branch {
  readonly test: Term;
  readonly isTrue: boolean;
}

/** Chooses among the options of a decision, or leaves it open. */
export type Policy = (key: string, options: number) => number | undefined;

/** One way in which all the branches that a string depends on can go. Decisions are made as they come up. */
export class BranchChoices {
  readonly decisions: Decision[] = [];
  /** The branches that were taken because of them. */
  readonly branches: Branch[] = [];
  /** The values that depend on these choices. */
  readonly values = new Map<Term, Value>();
  readonly truths = new Map<Term, boolean | undefined>();
  /** The list item that a loop was last taken to be at. */
  pickedItem: Term | undefined;
  /** Whether a loop visits the items that a filter may have dropped, and whether it met any. */
  takesOptionalItems = false;
  hasMetOptionalItems = false;
  private readonly chosen = new Map<string, number>();
  /** For each unknown that was decided to equal a constant, that constant. */
  private readonly equalities = new Map<string, string>();

  constructor(private readonly policy: Policy = () => undefined) {}

  /** A copy with the same decisions, which makes no further ones. */
  frozen(): BranchChoices {
    const choices = new BranchChoices();
    for (const [key, option] of this.chosen) choices.chosen.set(key, option);
    for (const [key, constant] of this.equalities) choices.equalities.set(key, constant);
    for (const [term, value] of this.values) choices.values.set(term, value);
    return choices;
  }

  /** Each decision, as the option that was taken and its key. */
  get taken(): string[] {
    return [...this.chosen].map(([key, option]) => `${option} ${key.replace(/\b\d+:(?=\d+:\d+)/g, '')}`);
  }

  choose(key: string, options: number): number | undefined {
    let option = this.chosen.get(key);
    if (option !== undefined) return option;
    option = this.policy(key, options);
    if (option === undefined) return undefined;
    this.chosen.set(key, option);
    this.decisions.push({ key, option, options });
    return option;
  }

  chooseOptionalItem(key: string, options: number): number | undefined {
    this.hasMetOptionalItems = true;
    return this.takesOptionalItems ? this.choose(key, options) : this.chosen.get(key);
  }

  isTrue(key: string): boolean | undefined {
    const option = this.equalities.has(key) ? 0 : this.choose(key, 2);
    return option === undefined ? undefined : option === 0;
  }

  /** Whether an unknown equals a constant that counts as true. It can equal only one. */
  equals(key: string, constant: string): boolean | undefined {
    if (this.equalities.has(key)) return this.equalities.get(key) === constant;
    const isEqual = this.chosen.get(key) !== 1 && this.isTrue(`${key}==${constant}`);
    if (isEqual) this.equalities.set(key, constant);
    return isEqual;
  }
}

/** Visits every combination, while `visit` returns true. False when it is stopped, or there are more than `limit`. */
export function everyCombination(limit: number, visit: (choices: BranchChoices) => boolean): boolean {
  let plan: readonly Decision[] = [];
  for (let count = 0; count < limit; count++) {
    const planned = new Map(plan.map(({ key, option }) => [key, option]));
    const choices = new BranchChoices((key) => planned.get(key) ?? 0);
    if (!visit(choices)) return false;
    const open = choices.decisions.findLastIndex(({ option, options }) => option + 1 < options);
    if (open < 0) return true;
    // Each option that is left gives one combination at least.
    const left = choices.decisions.reduce((sum, { option, options }) => sum + options - option - 1, 0);
    if (count + 1 + left > limit) return false;
    plan = choices.decisions
      .slice(0, open + 1)
      .map((made, index) => (index < open ? made : { ...made, option: made.option + 1 }));
  }
  return false;
}

/** Visits combinations that together take each option of each decision. False when `hasEnough` stops it. */
export function coveringCombinations(visit: (choices: BranchChoices) => void, hasEnough: () => boolean): boolean {
  const covered = new Set<string>();
  const pending: { readonly before: readonly Decision[]; readonly change: Decision }[] = [];
  const explore = (policy: Policy): void => {
    const choices = new BranchChoices(policy);
    visit(choices);
    choices.decisions.forEach((made, index) => {
      for (let option = 0; option < made.options; option++) {
        const name = `${option} ${made.key}`;
        if (option !== made.option && !covered.has(name))
          pending.push({ before: choices.decisions.slice(0, index), change: { ...made, option } });
        covered.add(name);
      }
    });
  };
  explore(() => 0);
  explore((_, options) => options - 1);
  for (const { before, change } of pending) {
    if (hasEnough()) return false;
    const planned = new Map([...before, change].map(({ key, option }) => [key, option]));
    explore((key) => planned.get(key) ?? 0);
  }
  return true;
}
