import { isOverLimit } from '../doubts/statement/limit';
import type { Fix } from '../rules/shared/rule';
import { Statement } from '../sql/statement';
import { applyEdits, type Edit, offsetBefore } from '../text/edits';
import { hasSyntaxError } from '../verdict/verdict';
import { type CheckInput, checkStatement, type RuleFinding } from './statement';

interface Coded {
  readonly rule: { readonly code: string };
  readonly severity: string;
}

/** The finding is gone, and no error has come in its place. */
export function isImprovement(code: string, before: readonly Coded[], after: readonly Coded[]): boolean {
  const count = (all: readonly Coded[], wanted: string, errorsOnly: boolean): number =>
    all.filter(({ rule, severity }) => rule.code === wanted && (!errorsOnly || severity === 'error')).length;
  const isNew = ({ rule, severity }: Coded): boolean =>
    severity === 'error' && count(after, rule.code, true) > count(before, rule.code, true);
  return count(after, code, false) < count(before, code, false) && !after.some(isNew);
}

function checkEdited(checkInput: CheckInput, edits: readonly Edit[]): ReturnType<typeof checkStatement> {
  const { statement } = checkInput;
  return checkStatement({
    ...checkInput,
    statement: new Statement(applyEdits(statement.text, edits), statement.dialect),
    holeShape: (offset) => checkInput.holeShape(offsetBefore(edits, offset)),
  });
}

/** Checks the edited statement again. A fix of another statement's CREATE TABLE must leave that one free of errors. */
export function proves(checkInput: CheckInput, found: RuleFinding, fix: Fix): boolean {
  if (fix.definition) {
    const { statement, snippet, offset } = fix.definition;
    const there = {
      ...checkInput,
      statement,
      snippet: { ...snippet },
      offset,
      trigger: undefined,
      holeShape: () => 'unknown' as const,
    };
    return !checkEdited(there, fix.edits).found.some(({ severity }) => severity === 'error');
  }
  const before = checkStatement(checkInput);
  const after = checkEdited(checkInput, fix.edits);
  const isHidden =
    isOverLimit(after.verdict.skipped) || (hasSyntaxError(after.verdict) && !hasSyntaxError(before.verdict));
  return !isHidden && isImprovement(found.rule.code, before.found, after.found);
}
