import { count } from '../../rules/shared/wording';
import type { Diagnostic } from './diagnostic';

export interface Grouped extends Diagnostic {
  readonly group: string;
  readonly once: boolean;
  readonly isHarmless?: boolean;
}

/** Up to this many repeats of a fault are all shown. Of more, only the first few. */
const MOST_REPEATS = 50;
const SHOWN_OF_MANY = 5;
/** Of more than this many harmless findings or hints of one kind, only the first is shown. */
const MOST_HARMLESS = 3;

/** Keeps a habit, or a fault that is repeated in every row of a dump, from burying everything else. */
export function foldRepeats(diagnostics: readonly Grouped[]): Diagnostic[] {
  const totals = new Map<string, number>();
  for (const { group } of diagnostics) totals.set(group, (totals.get(group) ?? 0) + 1);
  const seen = new Map<string, number>();
  return diagnostics.map((diagnostic) => {
    const { group, once, message } = diagnostic;
    const total = totals.get(group) ?? 0;
    const rank = (seen.get(group) ?? 0) + 1;
    seen.set(group, rank);
    const isNoise = (diagnostic.isHarmless === true || diagnostic.severity === 'hint') && total > MOST_HARMLESS;
    const shown = once || isNoise ? 1 : total > MOST_REPEATS ? SHOWN_OF_MANY : total;
    if (rank > shown) return { ...diagnostic, hidden: true };
    if (once || rank < shown || total === shown) return diagnostic;
    return {
      ...diagnostic,
      message: `${message} The same fault is in this file ${count(total - shown, 'more time')}.`,
    };
  });
}
