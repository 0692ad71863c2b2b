import type { Convention, Driver } from '../../snippet/call';
import type { ValueFacts } from './value-makers';

/**
 * How a method is given the values for its placeholders. `next`: in the argument after the SQL, as a list or a mapping.
 * `batch`: there, as a list of those. `rest`: in all further arguments. `later`: through the statement that it returns.
 */
export type Takes = 'next' | 'batch' | 'rest' | 'later' | 'nothing' | 'unknown';

/** What the result is: one row, something to loop over, or a cursor that moves from row to row. */
export type Gives = 'row' | 'rows' | 'cursor';

export interface Method {
  readonly takes: Takes;
  /** What it does with several statements. `lines`: it runs each line by itself. */
  readonly runs?: 'refuses' | 'first' | 'lines';
  /** The index of the first argument with values, where that is not the one after the SQL. */
  readonly valuesFrom?: number;
  /** It takes more values than there are placeholders, although the driver's other methods don't. */
  readonly ignoresExtraValues?: boolean;
  /** With `rest`: the start of an argument that may stand between the SQL and the values, as a row mapper does. */
  readonly valuesFollow?: RegExp;
  readonly gives?: Gives;
}

/** A method of a prepared statement. `position` binds one value, and says in its first argument where. */
export interface StatementMethod {
  readonly takes: 'next' | 'rest' | 'position' | 'nothing' | 'unknown';
  /** With `position`: the value is NULL, whatever follows the position. */
  readonly bindsNull?: boolean;
  readonly gives?: Gives;
}

/** A setting that changes what a driver takes. */
export interface DriverOption {
  /** Its key among the options of the call that opens a database. */
  readonly key: string;
  /** Other code that turns it on. */
  readonly setBy?: RegExp;
  /**
   * When the changes apply. `certain`: it is seen to be on. `mentioned`: also when the code names it and its value isn't
   * known. `possible`: also when the call that opens the database isn't found.
   */
  readonly when: 'certain' | 'mentioned' | 'possible';
  readonly changes: Partial<Pick<DriverSpec, 'convention' | 'doubleQuotedStrings' | 'methods' | 'statementMethods'>>;
}

/** How a driver's transactions begin and end. A `BEGIN` in SQL, and a method with `commit` in its name, need no entry. */
export interface Transactions {
  /** Set when a write begins a transaction by itself: the code that may turn that off. */
  readonly autocommit?: RegExp;
  /** The calls that begin one and that commit one, from the method's name on. */
  readonly begins?: RegExp;
  readonly commits?: RegExp;
  /** The method that rolls back what is not committed. */
  readonly endedBy: string;
  /** Leaving `with connect(…):` closes the connection. Otherwise it is taken to commit. */
  readonly isClosedByScope?: boolean;
  /** The statement that a fix writes. `%` stands for the connection. */
  readonly commit: string;
}

export interface DriverSpec extends Driver {
  /** The imports that bring it in. Each also stands for what lies below it. */
  readonly modules: readonly string[];
  /** The classes and globals that stand for it without an import of their own. */
  readonly globals?: readonly string[];
  /** Methods that no other library has, so that they show the driver without an import: `execSQL`. */
  readonly ownMethods?: readonly string[];
  /** Says from the source of a callee and of its file that it is this driver's, where nothing is imported. */
  readonly isCalledBy?: (callee: string, file: { has(pattern: RegExp): boolean }) => boolean;
  /** The driver that it wraps. A file that imports both uses this one. */
  readonly wraps?: string;
  /** Its `Statement` objects take SQL, as JDBC's do, and not values. */
  readonly statementsTakeSql?: boolean;
  /** The values must come in a sequence, and a string counts as a sequence of its characters. */
  readonly needsSequence?: boolean;
  /** The functions that open a database. `default` is the module itself. */
  readonly opens?: readonly string[];
  /** The methods whose first argument is SQL. */
  readonly methods: Readonly<Record<string, Method>>;
  readonly statementMethods?: Readonly<Record<string, StatementMethod>>;
  readonly convention?: Convention;
  readonly options?: readonly DriverOption[];
  readonly transactions?: Transactions;
  /** How its language makes the values that it is given. */
  readonly values?: ValueFacts;
  /** What differs when the database is not known to be SQLite. */
  readonly onOtherSystems?: DriverOption['changes'];
  /** A call among the values may give any number of them: `$sth->execute(split /,/, $line)`. */
  readonly callsGiveLists?: boolean;
  /** Keyword arguments fill the placeholders that have their names. */
  readonly takesKeywords?: boolean;
  /** What an array among the further arguments is: several values wherever it stands, or only in first place. `varargs`: the compiler lets one stand only for all of them. */
  readonly arrays?: 'anywhere' | 'first' | 'varargs';
  /** The last argument may be a callback, which is given an error and then the result. */
  readonly takesCallback?: boolean;
  /** The method that runs several statements. */
  readonly script?: string;
  /** Syntax that the library expands before the database sees it. */
  readonly expands?: RegExp;
  /** It also takes parts of statements. */
  readonly takesFragments?: boolean;
}

/** The same entry under each of several names. */
export function each<T>(names: string, entry: T): Record<string, T> {
  return Object.fromEntries(names.split(' ').map((name) => [name, entry]));
}

export const EXACT_COUNT = ['too few', 'too many'] as const;

export const UNKNOWN: Method = { takes: 'unknown' };

/** For a driver that isn't tied to SQLite: nothing is claimed about how SQLite would be set up. */
export const NEUTRAL = { doubleQuotedStrings: 'accepted', foreignKeys: 'unknown' } as const;

/** `IN :ids`, which becomes a bracketed list. */
export const LIST_PARAMETER = /(?<=\bIN\s{1,40}):\w+/gi;
