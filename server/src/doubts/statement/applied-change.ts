import type { Doubt } from '../../schema/model/doubt';

/** `ALTER TABLE note ADD COLUMN tag` is refused by a database file that it has already run on. */
export const APPLIED_CHANGE: Doubt = { code: 'applied-change', reason: 'the schema has this change already' };

export const DROPS_UNKNOWN: Doubt = { ...APPLIED_CHANGE, reason: 'what it drops is in no schema that was found' };
