import type { Dialect } from '../sql/dialect';
import type { Place, Span } from '../text/span';
import type { Call } from './call';

/** How to write SQL into one string literal. */
export interface Literal {
  /** The source text that spells `sql` inside this literal, or undefined when the literal can't hold it. */
  escape(sql: string): string | undefined;
  /** The indentation that its lines share is no part of the text, as in Java's text blocks. */
  readonly losesMargin?: boolean;
}

/** What is certain about a piece of SQL that is known only at run time. */
export type HoleShape =
  /** Anything: a value, a list, a name, a clause or nothing at all. */
  | 'unknown'
  /** Exactly one value: a number, or an expression that a tagged template binds. */
  | 'value'
  /** Any number of placeholders or values with commas between them. */
  | 'list';

/** What is known of a piece of text that exists only at run time. */
export interface RunTimeName {
  /** Equal for expressions that have the same value. */
  readonly id: string;
  /** The last word of the expression, in lower case: `prefix` for `Config.getPrefix()`. */
  readonly label: string;
}

/**
 * A run of a snippet's text, and the source that it comes from. When both have the same length they match character by
 * character. Otherwise (an escape, a hole, text that a library adds) they match only as wholes.
 */
export interface Piece extends Span {
  readonly source: Place;
  /** The literal that the text is written in. Without one, no fix edits the piece. */
  readonly literal?: Literal;
  /** Set when the text is the one character HOLE. `source` is then the run-time expression. */
  readonly hole?: HoleShape;
  /** For a hole that an expression fills. It stays when a symbol takes the hole's place. */
  readonly runTimeName?: RunTimeName | undefined;
  /** The uses of constants, variables and functions through which the text got here, the innermost first. */
  readonly via: readonly Place[];
}

/** A place in the code that opens a database. */
export interface Connection {
  readonly place: Place;
  /** The file name as the code gives it, with HOLE for unknown parts, or ':memory:'. */
  readonly path: string;
  /** Equal for connections that open one file, even if its name is known only at run time, as with `connect(db_path())`. */
  readonly fileId: string;
  /** It is opened inside a function and never leaves it, so its tables are nobody else's. */
  readonly local: boolean;
}

/** The function or method that a snippet is written in. */
export interface Routine {
  readonly name: string;
  readonly span: Span;
}

/** A migration that is written in code. */
export interface MigrationStep {
  /** The steps with the same folder make one chain. */
  readonly folder: string;
  /** Steps run in the natural order of their ids, but each after those that it `follows`. */
  readonly id: string;
  readonly follows?: readonly string[];
  /** It makes the whole schema anew. */
  readonly isBaseline?: boolean;
  /** The functions or calls that run on the way up, in order. All of the file's snippets in them change the schema. */
  readonly up: readonly Place[];
  /** Those that undo it. Their snippets, models too, change only what later SQL on the way down meets. */
  readonly down: readonly Place[];
}

/** SQL text with a map back to the files that it is written in. */
export interface Snippet {
  readonly text: string;
  /** In order, and covering the text. An empty literal gives an empty piece. */
  readonly pieces: readonly Piece[];
  /** The expression that yields the SQL. Snippets with the same expression are variants: branches of one string. */
  readonly expression: Place;
  /**
   * Why the text is taken for SQL. `script`: it is a .sql file. `driver-call`: it reaches a driver, directly or through
   * a wrapper. `marked`: it has a tag or a marker comment, and may be a fragment. `looks-like-sql`: it only reads so.
   * `model`: it is the DDL of an ORM's declarations. It defines tables, and is never checked or shown as SQL.
   */
  readonly evidence: 'script' | 'driver-call' | 'marked' | 'looks-like-sql' | 'model';
  /** The system that a model is declared for, as `pgTable` shows. Without it, a model follows its project's. */
  readonly dialect?: Dialect;
  /** A model whose tables count only where no other source defines them, as for one that is reflected from a database. */
  readonly isFallback?: boolean;
  /** On one model snippet of each migration that is written in code. That snippet may be empty. */
  readonly migration?: MigrationStep;
  readonly call?: Call;
  readonly connection?: Connection;
  /** Without a connection: equal for statements that run on the same object. */
  readonly handle?: string | undefined;
  readonly routine?: Routine;
  /** The name of the function that it stands in, when that function's callers may fill its holes. */
  readonly helper?: string | undefined;
  /** When symbols stand for the run-time names of its tables: the snippet as it was before. */
  readonly withHoles?: Snippet;
  /** It is a template whose tag is known to make a parameter of each `value` hole. */
  readonly bindsValues?: boolean;
  /** The only systems that the tests around it leave possible, as in `if (type === "mysql")`. */
  readonly guard?: readonly Dialect[];
  /** For a variant: the branches that lead to it, each as a key and the option taken. Empty when a test guards the call itself. */
  readonly branches?: readonly string[] | undefined;
  /** It runs whenever its function does: no condition stands before it. */
  readonly isUnconditional?: boolean;
  /** The code expects this SQL to fail, as in `pytest.raises` or `expect(…).toThrow()`. */
  readonly expectsFailure?: boolean;
  /** A library assembles the statement from arguments, so nobody wrote it as SQL. */
  readonly assembled?: boolean;
}
