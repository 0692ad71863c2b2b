import type { Place } from '../../text/span';

/** A reason not to judge. Each kind has its file in doubts/. */
export interface Doubt {
  /** Stable, for programs that read the output. */
  readonly code: string;
  /** What is unknown and what would settle it, as the end of "This is not checked: …". */
  readonly reason: string;
  /** Where the evidence is. Without it, that is the statement itself. */
  readonly cause?: Place | undefined;
}

/** A doubt about a name that the schema lacks. */
export interface NameDoubt extends Doubt {
  /** Something in the workspace could supply the name. Then it is not checked; otherwise it is a warning. */
  readonly hasOrigin: boolean;
}
