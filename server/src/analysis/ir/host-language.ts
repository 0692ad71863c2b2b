import type { Span } from '../../text/span';
import type { Node } from './nodes';
import type { Paths } from './source-paths';
import type { StandardLibrary } from './standard-library';

/** A notebook is checked as one text: its code cells, with this between them. */
export const CELL_BREAK = '\n\f\n';

/** A file in the shared form of nodes.ts. */
export interface ParsedFile {
  readonly body: readonly Node[];
  /** Where the nesting went past its limit. */
  readonly tooDeep: readonly Span[];
  /** The comments that hold `rowcall-ignore`. */
  readonly ignoreComments: readonly Span[];
  /** Frees what was kept to speed up the next parse. The nodes stay valid. */
  dispose(): void;
}

export interface Parser {
  /** The files of npm packages that it reads at run time. The build copies them to dist/. */
  readonly assets: readonly string[];
  /** Must have finished before the first `parse`. */
  load(): Promise<void>;
  /** A previous version of the file is used up: its nodes are moved into the result. */
  parse(text: string, previous?: ParsedFile): ParsedFile;
}

/** One kind of file of a language, such as `.tsx`. */
export interface FileType {
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /** Its files, where the extension alone doesn't tell them. */
  readonly paths?: RegExp;
  /** The identifiers that editors give such documents. */
  readonly editorIds: readonly string[];
  readonly parser: Parser;
}

export interface ImportRules {
  /** The names of the other languages whose files an import may lead to. */
  readonly otherLanguages: readonly string[];
  /** The workspace file that an import names. */
  resolve(
    paths: Paths,
    from: string,
    specifier: string,
    read: (path: string) => string | undefined,
  ): string | undefined;
  /**
   * What a specifier names. `module`: a file, as in `from db import TABLE`. `class`: a class and perhaps its members, as
   * in `import static shop.Db.TABLE`; the classes of a file's own package then need no import.
   */
  readonly names: 'module' | 'class';
  /** `from db import *` puts names in the file's scope. JavaScript's `export * from` only passes them on. */
  readonly starBindsNames: boolean;
  /** The file stands for its folder, so that `shop.db` may be the file beside it. */
  isPackageFile(path: string): boolean;
  /** For a language in which any file may add classes, functions and constants to a package, as Kotlin's do. */
  readonly packageMembers?: {
    /** Their dotted names, read from the text without parsing it. An import of such a name leads to the file. */
    namesDeclaredIn(path: string, text: string): readonly string[];
    /** The class whose members the functions and constants are for other languages: `NotesKt` for Notes.kt. */
    fileClassOf(path: string, text: string): string;
  };
}

export interface Semantics {
  /** The compiler checks calls, so a driver's method that is given text is given SQL. */
  readonly isStaticallyTyped: boolean;
  /** A function inside a method sees that method's instance, as a Python `def` does and a JavaScript `function` doesn't. */
  readonly innerFunctionsShareSelf: boolean;
  /** Methods of one name differ by their parameters, and a field may have that name too. */
  readonly hasOverloads: boolean;
  /** An array may be passed for variable arguments: `String.format(sql, new Object[] {a, b})`. */
  readonly arraysFillVarargs: boolean;
  /** `[]` and `{}` count as false. */
  readonly emptyCollectionsAreFalse: boolean;
  /** `*`, `%` and `/` also work on strings, lists and paths, and `+` never turns a number into text. */
  readonly hasOverloadedOperators: boolean;
  /** Mapping over a dictionary visits its keys: `[k for k in row]`. */
  readonly mapsOverKeys: boolean;
  /** Matches the start of a class. Its groups hold the names of the bases, and may hold others. It needs the `g` flag. */
  readonly classHeader: RegExp;
  /** What the name and declared type of a field show: that it never changes, or that each instance may have its own. */
  fieldKind(name: string, type: string | undefined): 'constant' | 'default' | 'unknown';
}

/** How calls to drivers are written, for reading them and for fixes that change them. */
export interface CallSyntax {
  /** How a column is taken from a row: `row["id"]`, `row.id` or `row.getInt("id")`. */
  readonly rowAccess: 'index' | 'property' | 'getter';
  /** Braces around a bare word take a key, as in `$row->{id}`, and are no pattern as in `const { id } = row`. */
  readonly subscriptsWithBraces?: boolean;
  /** Its MySQL drivers turn one `?` into as many values as an array has. */
  readonly listsFillPlaceholders: boolean;
  readonly nullLiteral: string;
  /** What surrounds a key in a literal mapping. */
  readonly keyQuote: string;
  /** What surrounds the one value of a new list of values. Undefined where fixes can't write one. */
  readonly listOfOne: readonly [open: string, close: string] | undefined;
  /** Turns an expression of any type into a string, where a list of values has to hold strings. */
  readonly asString?: (expression: string) => string;
}

export interface CommentSyntax {
  readonly lineOpener: string;
  /** Matches lines that plainly hold nothing but comment, without a parse. It needs the `g` flag. */
  readonly wholeLines: RegExp;
  /** A comment can stand above a line that starts with this text. In JSX, `// …` above `<td>` would be shown. */
  fitsAbove(lineStart: string): boolean;
}

/** The source of a TextMate grammar that colours marked SQL in one kind of string, before the server has answered. */
export interface StringInjection {
  /** Names the file in syntaxes/ and the scope `rowcall.NAME`. The manifest says which grammars it is injected into. */
  readonly name: string;
  /** The scopes that the editor's own grammar gives these strings. */
  readonly scopes: readonly string[];
  /** Regular expressions for the quotes of literals that may span lines, and the quote characters of the others. */
  readonly multiLineQuotes: readonly string[];
  readonly singleLineQuotes: readonly string[];
  /** What may stand before the quote to mark it as SQL: a block comment, or also a tag such as `sql`. */
  readonly markedBy?: 'comment' | 'comment-or-tag';
  /** The rules of the editor's grammar for the run-time pieces of a string, such as `source.python#fstring-formatting`. */
  readonly slotRules?: readonly string[];
  /** A scope for punctuation, where the literal as a whole has none that starts with `string`. */
  readonly stringScope?: string;
}

/** All that differs between the languages that SQL is written in. Each literal brings its own escapes in the IR. */
export interface HostLanguage {
  /** What libraries list to say that they serve it. */
  readonly name: string;
  /** For messages. */
  readonly title: string;
  readonly fileTypes: readonly FileType[];
  /** The names of files that hold tests, and of those that only serve tests. */
  readonly testFiles: { readonly cases: RegExp; readonly support: readonly string[] };
  readonly comments: CommentSyntax;
  readonly injections: readonly StringInjection[];
  readonly imports: ImportRules;
  readonly semantics: Semantics;
  readonly standardLibrary: StandardLibrary;
  readonly calls: CallSyntax;
}

/** A file type together with its language. */
export interface CodeType extends FileType {
  readonly language: HostLanguage;
}
