import type { Doubt } from '../../schema/model/doubt';

/** Nothing is seen to run the string, so other code may complete it: `base = "SELECT id FROM note WHERE"`. */
export const FRAGMENT: Doubt = {
  code: 'fragment',
  reason: 'it may be only a part of a statement; it is checked where it is seen to reach a driver',
};
