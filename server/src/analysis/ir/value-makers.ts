import type { ValueType } from '../../snippet/call';

/** A way in which code makes a value of a type. Every condition that is given must hold. */
export interface ValueMaker {
  readonly gives: ValueType;
  /** The name that the value is declared with: `boolean`. */
  readonly declared?: RegExp;
  /** The dotted name of the function or class that is called: `datetime.datetime.now`. */
  readonly callee?: RegExp;
  readonly method?: RegExp;
  /** The type of the object that the method is called on. */
  readonly on?: ValueType;
  /** What the source of the call must look like. For a joined list, the group `items` is the list. */
  readonly form?: RegExp;
}

/** How to turn a value into one that drivers take. `%` stands for its expression. */
export interface Conversion {
  readonly template: string;
  /** The module that the template uses, and the line that imports it. */
  readonly needs?: { readonly module: string; readonly line: string };
}

export interface ValueFacts {
  /** The first that fits counts. */
  readonly makers: readonly ValueMaker[];
  readonly conversions?: Partial<Record<ValueType, Conversion>>;
}
