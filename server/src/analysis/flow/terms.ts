import type { Place, Span } from '../../text/span';
import type { HostLanguage } from '../ir/host-language';
import type { LibrarySet } from '../ir/library-set';
import type { CallNode, ClassNode, FunctionNode, ListNode, Operator, StringNode } from '../ir/nodes';
import type { Mutation, Scope, Variable } from './variables';

/** The terms that symbolic execution produced, in execution order. */
export class TermIndex {
  readonly calls: CallTerm[] = [];
  /** Members and indexes that are read. */
  readonly reads: (MemberTerm | IndexTerm)[] = [];
  /** Strings that may be SQL. */
  readonly sqlStrings: Term[] = [];
  /** The starts of the strings that begin with a scheme, such as `jdbc:` or `mysql://`. */
  readonly urls = new Set<string>();
  readonly imports: ImportTerm[] = [];
  readonly classes: ClassTerm[] = [];
  /** Those that are not written as an argument. */
  readonly functions: FunctionTerm[] = [];
  /** Code whose errors are caught, and the code that says which. */
  readonly tries: { readonly body: Span; readonly handlers: Span }[] = [];
  /** Values that are returned, or kept anywhere but in a local variable. */
  readonly kept: Term[] = [];
  /** Those among them that a field or an outer variable is given. */
  readonly shared: Term[] = [];
  /** What each `with` manages, and the variable that it is given to. */
  readonly scopes: { readonly resource: Term; readonly name: string | undefined; readonly body: Span }[] = [];
  /** The `finally` of each `try`. */
  readonly cleanups: Span[] = [];
  /** Names of members that are assigned or changed through anything but `this`. */
  readonly assignedMembers = new Set<string>();
  /** In the run for one call: what was last assigned to each field or outer variable. */
  readonly fields = new Map<Variable, Term>();
  /** What the run does to variables outside its outermost function, in words that have no offsets. */
  readonly effects = new Set<string>();
}

/** The terms in a part of a file, or in all of it. */
export type BodyTerms = Readonly<
  Pick<TermIndex, 'calls' | 'reads' | 'sqlStrings' | 'functions' | 'tries' | 'kept' | 'shared' | 'scopes' | 'cleanups'>
>;

export interface FileTerms extends BodyTerms, Readonly<Pick<TermIndex, 'imports' | 'classes' | 'urls'>> {
  /** Those that stand in no function. */
  readonly outerFunctions: readonly FunctionTerm[];
  readonly outerClasses: readonly ClassTerm[];
  readonly assignedMembers: Pick<ReadonlySet<string>, 'has'>;
}

/** An outermost function with all that is inside it, or without a term, the rest of the file. */
export interface Section extends Span {
  readonly term: FunctionTerm | undefined;
  readonly terms: BodyTerms;
}

/**
 * One source file after symbolic execution. Nothing in it depends on another file.
 *
 * A result that reads `text`, or the BodyTerms in `terms`, is worked out again after every edit of the file. The
 * methods make it depend on less.
 */
export interface Module {
  readonly id: number;
  readonly path: string;
  readonly language: HostLanguage;
  readonly libraries: LibrarySet;
  readonly text: string;
  readonly length: number;
  readonly scope: Scope;
  readonly terms: FileTerms;
  /** The top level, and then the functions in the order of the text. */
  readonly sections: readonly Section[];
  slice(start: number, end: number): string;
  lineStartAt(offset: number): number;
  has(sought: RegExp | string): boolean;
  /** Those of the section around the offset. */
  termsAt(offset: number): BodyTerms;
  /** The answer must be plain data without offsets. Equal keys mean equal questions. */
  ask<T>(key: string, question: (module: Module) => T): T;
}

export interface RoutineInfo extends Span {
  readonly name: string;
}

/** Where a call stands, and how it was reached. */
export interface CallContext {
  readonly routine?: RoutineInfo;
  readonly expectsFailure?: boolean;

  /** How many calls were followed to get here. */
  readonly depth: number;
}

export interface Origin extends Span {
  readonly module: Module;
}

interface SqlFlags {
  /** Some text in it looks like SQL. */
  mayBeSql?: boolean;
  /** It is part of a longer string, or is used as prose, so it is not a statement by itself. */
  isAbsorbed?: boolean;
  /** Set on the strings that may be SQL. */
  writtenIn?: { readonly context: CallContext; readonly condition: Term | undefined };
}

type Shape<Kind extends string, Fields = unknown> = Origin & SqlFlags & { readonly kind: Kind } & Readonly<Fields>;

export interface Entry extends Span {
  /** Without a key, the value is spread. */
  readonly key: Term | undefined;
  readonly value: Term;
}

/** A bare name may be a member, as `table` is `this.table` in Java. In the run for one call, `self` is the object. */
interface OnObject {
  self?: Term | undefined;
}

export type LiteralTerm = Shape<'literal', { node: StringNode; slots: readonly Term[] }>;
export type MemberTerm = Shape<'member', { object: Term; name: string; isCalled: boolean }>;
export type IndexTerm = Shape<'index', { object: Term; index: Term }>;
export type OperationTerm = Shape<'operation', { operator: Operator; operands: readonly Term[] }>;
export type ListTerm = Shape<'list', { items: readonly Term[]; node?: ListNode }>;
export type RecordTerm = Shape<'record', { entries: readonly Entry[] }>;
export type ImportTerm = Shape<'import', { specifier: string; all: boolean }>;
export type ClassTerm = Shape<
  'class',
  { node: ClassNode; bases: readonly Term[]; scope: Scope; methods: FunctionTerm[] }
>;
export type FunctionTerm = Shape<
  'function',
  { node: FunctionNode; scope: Scope; self: Term | undefined; name: string; returnType: Term | undefined }
>;

export type CallTerm = Shape<
  'call',
  {
    node: CallNode;
    callee: Term;
    /** The name that the callee ends in. */
    name: string;
    args: Term[];
    keywords: readonly Entry[];
    /** What must be true for the call to be reached. */
    condition: Term | undefined;
    context: CallContext;
  }
>;

/** The use of a variable. `value` is what it held then, unless the use is in another function and may come at any time. */
export type ReadTerm = Shape<'read', { variable: Variable; value: Term | undefined; inCallbackAt?: number } & OnObject>;

/** An object after a method call that may change it, or after the assignment of one of its members. */
export type ChangedTerm = Shape<'changed', { before: Term; base: Term; call?: CallTerm; entry?: Entry }>;

/** What a variable holds at the end of a loop's round, and what is true before the loop and at that end. */
export interface Round {
  readonly value: Term;
  readonly before: Term | undefined;
  readonly atEnd: Term | undefined;
}

/** A value after changes that weren't followed one by one. In a loop, they are known only at its end. */
export type WidenedTerm = Shape<'widened', { before: Term; name: string }> & {
  change: Mutation | undefined;
  after?: Term;
  /** After a loop that adds to the value. */
  lastRound?: Round | undefined;
};

/** An expression over literals and unknowns, in which every local variable is replaced by what it held. */
export type Term =
  | LiteralTerm
  | MemberTerm
  | IndexTerm
  | OperationTerm
  | ListTerm
  | RecordTerm
  | ImportTerm
  | ClassTerm
  | FunctionTerm
  | CallTerm
  | ReadTerm
  | ChangedTerm
  | WidenedTerm
  | Shape<'constant', { value: string | number | boolean | null }>
  | Shape<'unknown'>
  /** A placeholder for a value that the evaluator has already computed. */
  | Shape<'known'>
  /** A parameter without an argument. A callback knows the call that it is given to. */
  | Shape<'parameter', { index: number; givenTo: CallTerm | undefined }>
  /** A name that no enclosing scope declares yet: declared later, inherited, imported with `*`, or built in. */
  | Shape<'free', { name: string; scope: Scope; isCalled: boolean } & OnObject>
  | Shape<'self', { owner: ClassTerm }>
  | Shape<'spread', { value: Term }>
  /** What a generator returns. As a context manager, it stands for the value. */
  | Shape<'yield', { value: Term }>
  | Shape<'element', { source: Term }>
  | Shape<'choice', { test: Term; then: Term; otherwise: Term; base?: Term }>;

export function placeOf(origin: Origin): Place {
  return { file: origin.module.path, start: origin.start, end: origin.end };
}

export function sourceOf(origin: Origin | Term): string {
  // The object of a method has the span of its whole class.
  if ('kind' in origin && origin.kind === 'self') return origin.owner.node.passesSelf ? 'self' : 'this';
  return origin.module.slice(origin.start, origin.end);
}

/** Those of the outermost function that the code stands in, or of the top level. */
export function termsAround({ module, start }: Origin): BodyTerms {
  return module.termsAt(start);
}

export function originOf({ module, start, end }: Origin): Origin {
  return { module, start, end };
}

export function unknownAt({ module, start, end }: Origin): Term {
  return { kind: 'unknown', module, start, end };
}

export function constantAt({ module, start, end }: Origin, value: string | number | boolean | null): Term {
  return { kind: 'constant', module, start, end, value };
}

export function operationAt({ module, start, end }: Origin, operator: Operator, operands: readonly Term[]): Term {
  return { kind: 'operation', module, start, end, operator, operands };
}

export function both(first: Term | undefined, second: Term): Term {
  return first ? operationAt(second, 'and', [first, second]) : second;
}

export function negation(term: Term): Term {
  return operationAt(term, 'not', [term]);
}

/** The object that a method is called on. */
export function receiverOf(call: CallTerm): Term | undefined {
  return call.callee.kind === 'member' ? call.callee.object : undefined;
}

export function keywordOf(call: CallTerm, ...names: readonly string[]): Term | undefined {
  return call.keywords.find(({ key }) => key?.kind === 'constant' && names.includes(String(key.value)))?.value;
}

/** The value as it was first assigned, before any method changed it. */
export function baseOf(term: Term): Term {
  while (term.kind === 'widened' && (term.change === 'escape' || term.change === 'use')) term = term.before;
  return term.kind === 'changed' || term.kind === 'choice' ? (term.base ?? term) : term;
}
