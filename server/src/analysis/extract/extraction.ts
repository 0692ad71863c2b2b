import type { Connection, Routine, Snippet } from '../../snippet/snippet';
import type { UnreadSchema } from '../../snippet/unread-schema';
import type { UpgradePlan } from '../../snippet/upgrade-plan';
import type { UpgradeSign } from '../../snippet/upgrade-sign';
import type { Dialect } from '../../sql/dialect';
import type { Place, Span } from '../../text/span';
import type { HelperFacts } from './helper-index';

/** The workspace's code as extraction sees it, unsaved edits included. */
export interface SourceFiles {
  /** Every source file. The same array is returned until a file is added or removed. */
  paths(): readonly string[];
  /** Undefined when there is no such source file. */
  read(path: string): string | undefined;
}

/** All that one source file tells about SQL. */
export interface Extraction {
  /** In the order of the file. */
  readonly snippets: readonly Snippet[];
  /** The host-language comments that hold `rowcall-ignore`. */
  readonly ignoreComments: readonly Span[];
  /** The other files whose text went into this result. */
  readonly dependencies: readonly string[];
  /** The database systems that its imports and connection strings show. */
  readonly systems: readonly Dialect[];
  readonly connections: readonly Connection[];
  /** The SQL functions and aggregates that it registers. */
  readonly functions: readonly string[];
  /** It loads an extension, or registers functions under names that can't be read. */
  readonly addsUnknownFunctions: boolean;
  readonly unreadTables: readonly UnreadSchema[];
  /** Its named functions and methods. */
  readonly routines: readonly Routine[];
  readonly upgradeSigns: readonly UpgradeSign[];
  readonly upgradePlans: readonly UpgradePlan[];
  /** It turns foreign keys on by other means than a PRAGMA in a snippet. */
  readonly enablesForeignKeys: boolean;
  readonly helpers: HelperFacts;
  /** The strings that read like SQL and are part of no snippet. */
  readonly unchecked: readonly Place[];
  /** What was given up at a limit. Each message names the limit. */
  readonly skipped: readonly { readonly place: Place; readonly reason: string }[];
}
