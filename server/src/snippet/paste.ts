import type { FileEdit } from '../text/edits';
import type { EditSlot } from './edit-slot';

/** A run-time value that the code pastes into the SQL. */
export interface Paste {
  /** The offset of its hole in the snippet. */
  readonly offset: number;
  /** The source text of its hole, and of each use in the hole's `via`. */
  readonly expressions: readonly string[];
  /** How to take it out: its source, where its placeholder goes, and what else must change. */
  readonly removal?: {
    readonly expression: string;
    readonly placeholder: EditSlot;
    readonly edits: readonly FileEdit[];
  };
}
