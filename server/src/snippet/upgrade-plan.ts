import type { Place } from '../text/span';
import type { Piece } from './snippet';

interface Circumstances {
  /** The versions from which an upgrade gets here. Undefined when no test of the version controls it. */
  readonly versions?: readonly number[] | undefined;
  /** The number of its step, in a list of steps that doesn't show their versions. */
  readonly listIndex?: number | undefined;
  /** A key for each other condition that it runs under. */
  readonly guards: readonly string[];
  /** The code carries on when it fails. */
  readonly isCaught: boolean;
}

/** One thing that code does to its database. `end` ends any transaction, and `unknown` may change any table. */
export interface PlannedAction extends Circumstances {
  readonly kind: 'sql' | 'begin' | 'end' | 'unknown';
  /** The calls that lead to it, the innermost first. */
  readonly calls: readonly Place[];
  /** Left out when the snippets of the innermost call give it. */
  readonly text?: string | undefined;
  readonly pieces?: readonly Piece[] | undefined;
  /** The driver begins a transaction before a write. */
  readonly beginsOnWrite?: boolean;
}

/** What one function does to the schema, in order, with the calls that it makes followed. */
export interface UpgradePlan {
  /** `helper`: Android's `onUpgrade`. `migration`: Room's. `code`: any other function, or a file's top level. */
  readonly kind: 'helper' | 'migration' | 'code';
  readonly actions: readonly PlannedAction[];
  /** The starting versions that its tests tell apart, in ascending order. */
  readonly versions: readonly number[];
  /** What `onCreate` does, and what `onConfigure` does before either. */
  readonly install?: readonly PlannedAction[] | undefined;
  readonly setup?: readonly PlannedAction[] | undefined;
  /** The versions that a migration leads from and to. */
  readonly between?: readonly [number, number] | undefined;
}
