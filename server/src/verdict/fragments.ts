import { FRAGMENT } from '../doubts/statement/fragment';
import { nameKey } from '../sql/names';
import { visibleName } from '../sql/outline';
import type { CompileInput, Refusal, Verdict } from './verdict';

/** `END`, `replace(a, b, c)` and MySQL's `VALUES(a)` are parts of expressions, which start as statements do. */
function isExpression({ statement }: CompileInput): boolean {
  const first = statement.key(0);
  return first === 'END' || ((first === 'REPLACE' || first === 'VALUES') && statement.key(1) === '(');
}

/** A query that goes into another may get its FROM later, and may use the tables of the outer one. */
function mayNeedOtherPart({ statement, chosenSchema }: CompileInput, { kind, qualifier, message }: Refusal): boolean {
  if (statement.verb !== 'SELECT' || (kind !== 'column' && message !== 'no tables specified')) return false;
  const names = statement.outline.relations.flatMap((relation) => [relation.name, visibleName(relation)]);
  if (names.length === 0) return true;
  const outer = qualifier && nameKey(qualifier);
  return !!outer && !!chosenSchema.table(outer) && !names.some((name) => name && nameKey(name) === outer);
}

/** Takes back what is wrong only if a marked string that nothing is seen to run is a whole statement. */
export function allowForFragment(compileInput: CompileInput, verdict: Verdict): Verdict {
  const { evidence, call } = compileInput.snippet;
  if (evidence !== 'marked' || call) return verdict;
  const refusals = isExpression(compileInput)
    ? []
    : verdict.refusals.filter((each) => !mayNeedOtherPart(compileInput, each));
  if (refusals.length === verdict.refusals.length) return verdict;
  return { ...verdict, refusals, skipped: FRAGMENT };
}
