import type { Doubt } from '../../schema/model/doubt';

/** The user is told of it even without asking. `limit` names it: "it is longer than the limit of …". */
export const overLimit = (limit: string): Doubt => ({ code: 'limit', reason: limit });

export const isOverLimit = (doubt: Doubt | undefined): boolean => doubt?.code === 'limit';
