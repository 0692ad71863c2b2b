import type { Rehearsal } from '../../schema/upgrades/rehearsal';
import type { RunStatement } from '../../schema/upgrades/statements';

/** Who is hit, as the subject of a sentence. */
export function whoUpgrades({ route: { from } }: Rehearsal): string {
  if (from === undefined) return 'Upgrading an older database';
  return from === 0 ? 'A fresh install' : `Upgrading from version ${from}`;
}

/** What runs the statement, as the subject of a clause. */
export function whatRuns(
  { action: { step } }: RunStatement,
  from: RunStatement,
  when: 'an earlier' | 'a later',
): string {
  return step === undefined || step === from.action.step ? `${when} statement` : `step ${step}`;
}
