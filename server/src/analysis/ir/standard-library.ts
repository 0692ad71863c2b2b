/** A question that strings, lists and mappings all answer. */
export type Question = 'length' | 'is-empty' | 'equals' | 'contains' | 'starts-with' | 'ends-with';

export type StringOperation =
  | 'same'
  | 'trim'
  | 'trim-start'
  | 'trim-end'
  | 'dedent'
  | 'trim-indent'
  | 'trim-margin'
  | 'remove-suffix'
  | 'brace-format'
  | 'brace-format-mapping'
  | 'printf-format'
  | 'join'
  | 'concat'
  | 'repeat'
  | 'replace-all'
  | 'replace-first'
  | 'replace-all-by-pattern'
  | 'replace-first-by-pattern'
  | 'split'
  | 'split-by-pattern'
  | 'slice'
  | 'lower-case'
  | 'upper-case'
  | 'join-path';

export type ListOperation = 'same' | 'join' | 'map' | 'filter' | 'fill' | 'concat';

/** `add` takes one item, `add-each` any number of them, and `add-all` a list. */
export type ListMutation = 'add' | 'add-each' | 'add-all';

export type MappingOperation = 'same' | 'keys' | 'values' | 'entries';

export type FunctionOperation =
  | 'same'
  | 'number'
  | 'string'
  | 'length'
  | 'is-list'
  | 'is-instance'
  | 'join-path'
  | 'copy-list'
  | 'list-of-arguments'
  | 'list-of-length'
  | 'repeat-item'
  | 'keys'
  | 'values'
  | 'entries'
  | 'empty-mapping'
  | 'mapping-of-arguments'
  | 'string-builder'
  | 'printf-format'
  | 'join'
  | 'dedent'
  | 'dedent-and-trim';

/** What calls do to their object and arguments. The object's type isn't known yet then, so these go by name alone. */
export interface CallEffects {
  /** A cursor runs another statement: `cur.execute(…)`. */
  readonly runsStatement: readonly string[];
  /** The object only grows: `parts.append(…)`. */
  readonly grows: readonly string[];
  /** The object changes in any way: `parts.sort()`. */
  readonly alters: readonly string[];
  /** The result is the object, so the next call of a chain changes it too: `sql.append(a).append(b)`. */
  readonly returnsObject: readonly string[];
  /** The arguments stay as they are: `len(columns)`. */
  readonly keepsArguments: readonly string[];
  /** The result is a string made of the object and the arguments: `sql.format(table)`. */
  readonly makesText: readonly string[];
  /** The callback is called with each item: `tables.forEach(…)`. */
  readonly visitsItems: readonly string[];
}

/** A language's names for the operations that analysis/values carries out. */
export interface StandardLibrary {
  readonly questions: ReadonlyMap<string, Question>;
  readonly stringMethods: ReadonlyMap<string, StringOperation>;
  readonly listMethods: ReadonlyMap<string, ListOperation>;
  readonly listMutations: ReadonlyMap<string, ListMutation>;
  readonly mappingMethods: ReadonlyMap<string, MappingOperation>;
  /** By their dotted names, such as `os.path.join`. */
  readonly functions: ReadonlyMap<string, FunctionOperation>;
  readonly effects: CallEffects;
  /** The method, which changes its object, builds text rather than a list. */
  buildsText(method: string): boolean;
}

/** Turns `{ trim: 'strip trim' }` into a map from each of the names to its operation. */
export function byName<Operation extends string>(
  names: Partial<Record<Operation, string>>,
): ReadonlyMap<string, Operation> {
  const entries = Object.entries(names) as [Operation, string][];
  return new Map(entries.flatMap(([operation, list]) => list.split(' ').map((name) => [name, operation] as const)));
}

export const names = (list: string): string[] => list.split(' ');
