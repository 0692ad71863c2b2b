import type { Snippet } from '../../snippet/snippet';
import type { CallTerm, Module } from '../flow/terms';
import type { LibraryFacts } from '../ir/library-set';
import type { CallRewrite } from '../values/evaluator';
import type { FileContext } from './file-context';

/** Finds, in one file, the statements that a library builds from arguments or declarations. */
export interface LibraryReader {
  /** The snippets of a call. `otherwise` gives those that it would have without this library. With it, each edit reads the whole file again. */
  snippetsOf?(call: CallTerm, otherwise: () => readonly Snippet[]): readonly Snippet[];
  /** The snippets that belong to no one call. It is asked after every call has been shown. */
  remainingSnippets(): readonly Snippet[];
}

/** Other people's code: data, and where data won't do, a reader. */
export interface Library extends LibraryFacts {
  readonly reader?: {
    appliesTo(module: Module): boolean;
    create(fileContext: FileContext): LibraryReader;
    readonly rewrites?: Readonly<Record<string, CallRewrite>>;
    /** The SQL functions that the library registers on every connection. */
    readonly functions?: readonly string[];
  };
}
