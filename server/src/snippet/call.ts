import type { Dialect } from '../sql/dialect';
import type { FileEdit } from '../text/edits';
import type { Place } from '../text/span';
import type { EditSlot } from './edit-slot';
import type { Paste } from './paste';

export type { EditSlot };

/** What a driver, or its own build of SQLite, takes although SQLite doesn't. */
export interface Additions {
  /** The start of each statement that only it has. */
  readonly statements?: RegExp;
  /** Words in a statement that have no effect on its names. A global pattern. */
  readonly clauses?: RegExp;
  readonly functions?: readonly string[];
  readonly tables?: readonly string[];
}

export interface Driver {
  readonly name: string;
  /** Undefined when the driver serves several systems. */
  readonly dialect?: Dialect;
  /** What its SQLite does with a "text" that names no column. */
  readonly doubleQuotedStrings: 'accepted' | 'refused';
  /** Whether a new connection enforces foreign keys. */
  readonly foreignKeys: 'on' | 'off' | 'unknown';
  readonly adds?: Additions | undefined;
}

/** `question` also stands for all that SQLite knows: `?1`, `:name`, `@name`, `$name`. */
export type PlaceholderStyle = 'question' | 'percent' | 'dollar';

export type Mismatch =
  | 'too few'
  | 'too many'
  | 'missing key'
  | 'unknown key'
  /** The values come in an array rather than as arguments. */
  | 'array'
  /** A value without a key is meant for a placeholder with a name. */
  | 'unnamed value';

/** How a driver matches values with placeholders, and which mismatches it refuses. */
export interface Convention {
  readonly style: PlaceholderStyle;
  /** A second style, which holds for a statement that is written in it. */
  readonly otherStyle?: PlaceholderStyle;
  readonly refuses: readonly Mismatch[];
  /** The release from which an unnamed value is refused, when older ones in use still take it. */
  readonly needsNamesFrom?: string;
  /** It compares the counts only when there are both values and placeholders. */
  readonly allowsNone?: boolean;
  /** A `%s` in quotes is not known to be a placeholder. */
  readonly skipsQuotes?: boolean;
  /** Whether a key is written with the placeholder's first character. */
  readonly keys?: 'bare' | 'prefixed' | 'either';
  /** Values in a list fill only the plain `?`, and every other placeholder needs a key. */
  readonly keepsNamesApart?: boolean;
  /** With too few values it runs on SQLite, which takes NULL for the rest, and fails on other systems. */
  readonly leavesRestUnbound?: boolean;
  readonly refusesTypes?: readonly ValueType[];
  /** The types that only its newest releases take. */
  readonly onceRefusedTypes?: readonly ValueType[];
  /** Code can teach it further types. */
  readonly takesAdapters?: boolean;
}

/** The two ways to write a moment as text: `2024-05-01T09:30:00` and `2024-05-01 09:30:00`. */
export type DateFormat = 'date-with-t' | 'date-with-space';

/** The kinds of value that some rule cares about. */
export type ValueType =
  | DateFormat
  | 'null'
  | 'boolean'
  | 'list'
  | 'mapping'
  /** An object that no driver of SQLite turns into text: JavaScript's `Date`. */
  | 'date'
  /** An object that is stored as text with a space: Python's `datetime`. */
  | 'datetime'
  | 'decimal'
  | 'uuid'
  /** Text that holds the items of a list, with commas between them. */
  | 'joined-list';

/** What is known of one value that the code binds to a placeholder. */
export interface BoundValue {
  readonly place: Place;
  readonly type?: ValueType | undefined;
  /** Set when it is a string that is known in full. */
  readonly text?: string | undefined;
  /** Edits that make it something that any driver takes. A list becomes JSON. */
  readonly conversion?: { readonly title: string; readonly edits: readonly FileEdit[] } | undefined;
  /** Takes it out of the call. */
  readonly removal?: FileEdit | undefined;
}

export interface Key {
  readonly name: string;
  readonly rename?: EditSlot;
  readonly value?: BoundValue | undefined;
}

/** One set of values that the statement is run with. */
export interface Binding {
  readonly place: Place;
  /** The bounds on the number of values without keys. */
  readonly least: number;
  readonly most: number;
  /** Undefined when there is no mapping, and 'unknown' when there may be one whose keys aren't all known. */
  readonly keys?: readonly Key[] | 'unknown';
  readonly newKey?: EditSlot;
  /** The keys are the parameters of the method that the statement is written on. */
  readonly areParameters?: boolean;
  /** The values without keys, in order, as far as their positions are certain. */
  readonly values?: readonly (BoundValue | undefined)[] | undefined;
  /** The argument is one value where Python wants a sequence, or looks like one: `(name)`. These edits make it a tuple. */
  readonly makeTuple?: readonly FileEdit[];
  /** That value is written out in the call. */
  readonly isLiteral?: boolean;
  /** The values are one array among the arguments. `spread` makes arguments of them. */
  readonly array?: { readonly spread?: FileEdit };
}

/** A call that binds one value by its position, counted from 1. */
export interface BoundPosition {
  readonly place: Place;
  readonly position: number;
  readonly value?: BoundValue | undefined;
}

/** Code that takes a column from a row of the result. */
export interface ResultRead {
  readonly place: Place;
  readonly column: string | number;
  /** The number of the first column. */
  readonly base: 0 | 1;
  readonly ignoresCase: boolean;
  readonly rename?: EditSlot;
}

/** A URI that reaches a content provider of the workspace and fits none of its patterns. */
export interface UnmatchedUri {
  readonly place: Place;
  readonly provider: string;
  readonly path: string;
  readonly patterns: readonly string[];
}

/** A write whose transaction ends without a commit. */
export interface UncommittedWrite {
  /** Where the transaction ends, or else where it begins. */
  readonly place: Place;
  /** The method that ends it, when one is called. */
  readonly endedBy?: string | undefined;
  readonly commit?: FileEdit | undefined;
  /** Other files can get at the connection, and might commit. */
  readonly isShared?: boolean;
}

/** What the code around a driver call says about the SQL that it passes. */
export interface Call {
  /** Undefined when the method's name shows that it takes SQL but not whose method it is. */
  readonly driver?: Driver;
  /** The object was followed to the call that opens its database, so the driver is no guess. */
  readonly isDriverCertain?: boolean;
  /** The driver may be another system's: only the file's imports name it, or the caller's tests rule it out. */
  readonly isDriverGuessed?: boolean;
  readonly method: string;
  readonly place: Place;
  readonly convention?: Convention;
  readonly bindings?: readonly Binding[];
  readonly positions?: readonly BoundPosition[];
  /** Where a further value would go, for each index that it could have among the values. */
  readonly newValue?: readonly EditSlot[];
  readonly pastes?: readonly Paste[];
  readonly reads?: readonly ResultRead[];
  /** Where the result is given to an adapter that tells rows apart by `_id`. */
  readonly adapters?: readonly Place[];
  /** Where a further result column would go, when the columns are given as a list. */
  readonly newColumn?: EditSlot;
  readonly unmatchedUri?: UnmatchedUri;
  readonly uncommitted?: UncommittedWrite;
  /** The code around it tests the version of the platform, so it may use more than the oldest one has. */
  readonly checksVersion?: boolean;
  /** The method takes each line for a statement. */
  readonly runsByLine?: boolean;
  /** Set when the method runs one statement: what it does with more, and how to call the method for scripts. */
  readonly single?: {
    readonly others: 'refused' | 'ignored';
    readonly script?: { readonly method: string; readonly edits: readonly FileEdit[] };
  };
}
