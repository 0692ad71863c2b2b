import type { ClassTerm, Module } from '../flow/terms';

/** Where a function is written whose SQL is partly given by its callers. */
export interface HelperDefinition {
  /** The name of its class. */
  readonly owner: string | undefined;
  open(): Module | undefined;
}

/** The rest of the workspace, as the evaluator sees it. */
export interface ModuleGraph {
  /** The file being extracted. */
  readonly home: Module;
  /** The workspace file that an import names. */
  resolve(from: Module, specifier: string): Module | undefined;
  /** The files, in the home file's language or one that it can import, whose text has a match. */
  matching(pattern: RegExp): Module[];
  /** The helpers outside the home file that a call of this name may mean. */
  helpersNamed(name: string, from: Module): readonly HelperDefinition[];
  /** The text of a file that isn't code, such as a JSON file of settings. */
  textOf(path: string): string | undefined;
  /** Whether a subclass anywhere in the workspace defines or assigns the member. */
  isOverridden(owner: ClassTerm, member: string): boolean;
}
