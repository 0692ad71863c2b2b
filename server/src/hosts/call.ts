import type { Dialect } from '../sql/dialect';
import type { FileEdit } from '../text/edits';
import type { Place } from '../text/span';
import type { Blank } from './blank';
import type { Paste } from './paste';

export type { Blank };

export interface Driver {
  readonly name: string;
  /** Undefined when the driver serves several systems. */
  readonly dialect?: Dialect;
  /** What its SQLite does with a "text" that names no column. */
  readonly doubleQuotedStrings: 'accepted' | 'refused';
  /** Whether a new connection enforces foreign keys. */
  readonly foreignKeys: 'on' | 'off' | 'unknown';
}

/** How a driver matches values with placeholders, and which mismatches it refuses. */
export interface Convention {
  /** `question` also stands for all that SQLite knows: `?1`, `:name`, `@name`, `$name`. */
  readonly style: 'question' | 'percent' | 'dollar';
  readonly refuses: readonly ('too few' | 'too many' | 'missing key' | 'unknown key')[];
  /** Whether a key is written with the placeholder's first character. */
  readonly keys?: 'bare' | 'prefixed' | 'either';
  /** Values in a list fill only the plain `?`, and every other placeholder needs a key. */
  readonly keepsNamesApart?: boolean;
}

export interface Key {
  readonly name: string;
  readonly rename?: Blank;
}

/** One set of values that the statement is run with. */
export interface Binding {
  readonly place: Place;
  /** The bounds on the number of values without keys. */
  readonly least: number;
  readonly most: number;
  /** Undefined when there is no mapping, and 'unknown' when there may be one whose keys aren't all known. */
  readonly keys?: readonly Key[] | 'unknown';
  readonly newKey?: Blank;
  /** The argument is one literal where Python wants a sequence. These edits make it a tuple. */
  readonly makeTuple?: readonly FileEdit[];
}

/** A call that binds one value by its position, counted from 1. */
export interface BoundPosition {
  readonly place: Place;
  readonly position: number;
}

/** Code that takes a column from a row of the result. */
export interface ResultRead {
  readonly place: Place;
  readonly column: string | number;
  /** The number of the first column. */
  readonly base: 0 | 1;
  readonly ignoresCase: boolean;
  readonly rename?: Blank;
}

/** A URI that reaches a content provider of the workspace and fits none of its patterns. */
export interface UnmatchedUri {
  readonly place: Place;
  readonly provider: string;
  readonly path: string;
  readonly patterns: readonly string[];
}

/** What the call site says about the SQL that it sends. */
export interface Call {
  /** Undefined when the method's name shows that it takes SQL but not whose method it is. */
  readonly driver?: Driver;
  readonly method: string;
  readonly place: Place;
  readonly convention?: Convention;
  readonly bindings?: readonly Binding[];
  readonly positions?: readonly BoundPosition[];
  /** Where a further value would go, for each index that it could have among the values. */
  readonly newValue?: readonly Blank[];
  readonly pastes?: readonly Paste[];
  readonly reads?: readonly ResultRead[];
  /** Where the result is given to an adapter that tells rows apart by `_id`. */
  readonly adapters?: readonly Place[];
  /** Where a further result column would go, when the columns are given as a list. */
  readonly newColumn?: Blank;
  readonly unmatchedUri?: UnmatchedUri;
  /** The code around it tests the version of the platform, so it may use more than the oldest one has. */
  readonly checksVersion?: boolean;
  /** Set when the method runs one statement: what it does with more, and how to call the method for scripts. */
  readonly single?: {
    readonly others: 'refused' | 'ignored';
    readonly script?: { readonly method: string; readonly edits: readonly FileEdit[] };
  };
}
