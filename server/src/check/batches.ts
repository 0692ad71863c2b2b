import { BATCHED_ROWS } from '../doubts/statement/batched-rows';
import { isOverLimit } from '../doubts/statement/limit';
import type { Doubt } from '../schema/model/doubt';
import type { Batch } from '../sql/batches';
import type { Dialect } from '../sql/dialect';
import { Statement } from '../sql/statement';
import { type CheckInput, checkStatement, type RuleFinding } from './statement';

/**
 * The findings of an INSERT that is checked in batches. Each kind of fault is taken from the first batch that has it.
 * None has a fix, which could be proved for one batch only.
 */
export function checkBatches(
  batches: readonly Batch[],
  dialect: Dialect,
  checkInputFor: (statement: Statement) => CheckInput,
): { found: RuleFinding[]; skipped: Doubt } {
  const found: RuleFinding[] = [];
  const kindOf = ({ rule, finding }: RuleFinding): string => `${rule.code} ${finding.group ?? finding.message}`;
  let skipped: Doubt | undefined;
  for (const batch of batches) {
    const known = new Set(found.map(kindOf));
    const result = checkStatement({ ...checkInputFor(new Statement(batch.text, dialect)), holeShape: () => 'unknown' });
    skipped ??= result.verdict.skipped;
    if (result.verdict.skipped && isOverLimit(result.verdict.skipped))
      return { found, skipped: result.verdict.skipped };
    for (const each of result.found.filter((one) => !known.has(kindOf(one)))) {
      const { start, end } = each.finding.span;
      const span = { start: batch.offsetInWhole(start), end: batch.offsetInWhole(end) };
      found.push({ ...each, finding: { ...each.finding, span, fixes: undefined } });
    }
  }
  return { found, skipped: skipped ?? BATCHED_ROWS };
}
