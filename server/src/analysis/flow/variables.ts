import { isRecording } from '../../incremental/memo';
import type { ClassTerm, Term } from './terms';

/**
 * What may have happened to a variable, from the least to the most information lost. `use`: a cursor ran another statement.
 * `escape`: other code got hold of the object. `append`: it grew. `mutate`: it changed in place. `set`: it was assigned.
 */
const CHANGES = ['use', 'escape', 'append', 'mutate', 'set'] as const;

export type Mutation = (typeof CHANGES)[number];

export function worse(a: Mutation | undefined, b: Mutation): Mutation {
  return a && CHANGES.indexOf(a) > CHANGES.indexOf(b) ? a : b;
}

interface Assignment {
  readonly value: Term;
  readonly inConstructor: boolean;
  /** Where it stands. */
  readonly offset: number;
}

export class Variable {
  /** Undefined until it is assigned. Once its function has been run, this is its last value. */
  value: Term | undefined;
  /** The clock of the run when `value` was written, and when it was last assigned on any branch. */
  writtenAt = 0;
  assignedAt = 0;
  type: Term | undefined;
  /** What other functions do to it, besides assigning it. */
  elsewhere: Mutation | undefined;
  readonly assignments: Assignment[] = [];

  constructor(
    readonly name: string,
    readonly scope: Scope,
  ) {}

  /** What other functions assign to it. Whoever looks at that depends on those functions. */
  get assignedElsewhere(): readonly Assignment[] {
    if (isRecording()) for (const { value, offset } of this.assignments) value.module.termsAt(offset);
    return this.assignments;
  }
}

export class Scope {
  readonly variables = new Map<string, Variable>();
  /** The class whose members these are. */
  owner: ClassTerm | undefined;

  constructor(
    readonly parent: Scope | undefined,
    /** Identifies the function execution that made the scope. */
    readonly run: symbol,
  ) {}

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.parent?.find(name);
  }

  /** The variable of this name in this very scope, made if need be. */
  own(name: string): Variable {
    let variable = this.variables.get(name);
    if (!variable) this.variables.set(name, (variable = new Variable(name, this)));
    return variable;
  }
}
