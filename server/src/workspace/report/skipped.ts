import { isOnUnknownDatabase } from '../../doubts/schema/unknown-database';
import { count } from '../../rules/shared/wording';
import type { Doubt } from '../../schema/model/doubt';
import { type Place, placeKey } from '../../text/span';
import type { SkippedStatement } from './diagnostic';

export function skipAt(place: Place, { code, reason, cause = place }: Doubt): SkippedStatement {
  return { place, code, reason, cause };
}

/** A connection to an unknown database is listed once, at its first statement. */
export function foldByConnection(all: readonly SkippedStatement[]): SkippedStatement[] {
  const totals = new Map<string, number>();
  const keyOf = (skip: SkippedStatement): string | undefined =>
    isOnUnknownDatabase(skip) && skip.cause !== skip.place ? placeKey(skip.cause) : undefined;
  for (const key of all.flatMap((skip) => keyOf(skip) ?? [])) totals.set(key, (totals.get(key) ?? 0) + 1);
  return all.flatMap((skip) => {
    const key = keyOf(skip);
    if (key === undefined) return skip;
    const total = totals.get(key);
    totals.delete(key);
    if (total === undefined) return [];
    return total === 1
      ? skip
      : { ...skip, reason: `${skip.reason} (and ${count(total - 1, 'more statement')} on this connection)` };
  });
}
