import type { Doubt } from '../../schema/model/doubt';

/** `if a: sql += " JOIN tag"` and `if b: sql += " WHERE tag.id = 1"` fail when only `b` holds, but `b` may imply `a`. */
export function faultInSomeBranches(message: string): Doubt {
  return {
    code: 'exclusive-branches',
    reason: `it fails only when conditions meet that may exclude each other (${message.replace(/\.$/, '')}); one condition for both parts would settle it`,
  };
}
