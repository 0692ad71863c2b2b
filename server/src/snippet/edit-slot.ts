import type { Place } from '../text/span';

/** Where a fix may write: `place` is replaced by `before`, the fix's own text, and `after`. */
export interface EditSlot {
  readonly place: Place;
  readonly before: string;
  readonly after: string;
}
