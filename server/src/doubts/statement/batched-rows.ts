import type { Doubt } from '../../schema/model/doubt';

export const BATCHED_ROWS: Doubt = {
  code: 'batched-rows',
  reason: 'its rows are so many that they are checked in batches, and compared only within a batch',
};
