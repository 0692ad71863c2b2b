import type { Literal } from '../../snippet/snippet';

/** Offsets in the file. They are moved in place when an edit above leaves the node itself unchanged. */
export interface Located {
  start: number;
  end: number;
}

/** Decoded text that matches its source character by character, or one escape. */
export interface RunNode extends Located {
  readonly kind: 'run';
  readonly text: string;
}

/** An expression in a template or f-string, with its braces. */
export interface SlotNode extends Located {
  readonly kind: 'slot';
  readonly value: Node;
}

export interface StringNode extends Located {
  readonly kind: 'string';
  readonly parts: readonly (RunNode | SlotNode)[];
  readonly literal: Literal;
  /** The prefix and opening quote, such as `f"""`. */
  readonly opener: string;
  /** The last name of a template's tag. */
  readonly tag?: string;
}

export interface NameNode extends Located {
  readonly kind: 'name';
  readonly name: string;
  /** Java keeps methods and variables apart. */
  readonly isMethod?: boolean;
}

/** `object.name`; the name ends where the node does. */
export interface MemberNode extends Located {
  readonly kind: 'member';
  readonly object: Node;
  readonly name: string;
}

/** A pair in a record, or a keyword argument. Without a key, the value is spread. */
export interface EntryNode extends Located {
  readonly kind: 'entry';
  readonly key: Node | undefined;
  readonly value: Node;
}

export interface CallNode extends Located {
  readonly kind: 'call';
  readonly callee: Node;
  readonly args: readonly Node[];
  readonly keywords: readonly EntryNode[];
  readonly form: 'call' | 'new' | 'tag';
}

/** `+` takes any number of operands. `other` is a number or truth value that isn't followed. */
export type Operator = '+' | '-' | '*' | '/' | '%' | 'and' | 'or' | '??' | 'not' | '==' | '<' | 'in' | 'other';

export interface OperationNode extends Located {
  readonly kind: 'operation';
  readonly operator: Operator;
  readonly operands: readonly Node[];
}

export interface ListNode extends Located {
  readonly kind: 'list';
  readonly items: readonly Node[];
  readonly isTuple?: boolean;
}

/** What the declaration of a class, function, field or parameter says besides its name. See flow/annotations.ts. */
export interface Declared {
  /** Annotations and decorators. One without brackets, such as `@Id`, is a call without arguments. */
  readonly annotations?: readonly CallNode[];
  /** Such as `static` and `transient`. Also `enum` or `interface` for such a class, and `?` for `name?: string`. */
  readonly modifiers?: readonly string[];
  /** The type as it is written, such as `List<Long>` or `Mapped[int]`. For a function, that of its result. */
  readonly typeSource?: string;
}

/** The target is a name, a member, an index, or a list or record of targets. */
export interface AssignNode extends Located, Declared {
  readonly kind: 'assign';
  readonly target: Node;
  readonly value: Node | undefined;
  /** Where it makes a new variable. */
  readonly declares?: 'block' | 'function';
  readonly type?: Node;
  /** The operator of `+=` and its like. */
  readonly operator?: Operator;
}

export interface ParameterNode extends Located, Declared {
  readonly kind: 'parameter';
  readonly target: Node;
  readonly type?: Node;
  readonly fallback?: Node;
  readonly gathers?: 'positional' | 'keywords';
}

export interface FunctionNode extends Located, Declared {
  readonly kind: 'function';
  readonly name: string;
  readonly parameters: readonly ParameterNode[];
  readonly body: readonly Node[];
  readonly role: 'function' | 'lambda' | 'method' | 'static' | 'getter' | 'constructor';
  /** The parameter that stands for the instance, in Python. */
  readonly selfName?: string;
  readonly returnType?: Node;
  /** A decorator may put anything in its place. */
  readonly isDecorated?: boolean;
}

export interface ClassNode extends Located, Declared {
  readonly kind: 'class';
  readonly name: string;
  readonly bases: readonly Node[];
  readonly methods: readonly FunctionNode[];
  /** Field initialisers, static blocks and nested classes. */
  readonly body: readonly Node[];
  /** Its methods see its fields by their bare names. */
  readonly opensScope: boolean;
  /** Its methods take the instance as their first parameter. */
  readonly passesSelf?: boolean;
}

export interface CaseNode extends Located {
  readonly kind: 'case';
  /** Empty for the default. */
  readonly tests: readonly Node[];
  readonly body: readonly Node[];
  readonly fallsThrough: boolean;
}

export interface ImportNode extends Located {
  readonly kind: 'import';
  readonly module: string;
  /** It brings in every name: `from m import *`, `export * from`, `import a.b.*`. */
  readonly all?: boolean;
}

type Shape<Kind extends string, Fields = unknown> = Located & { readonly kind: Kind } & Readonly<Fields>;

export type RecordNode = Shape<'record', { entries: readonly EntryNode[] }>;
export type IndexNode = Shape<'index', { object: Node; index: Node }>;
export type IfNode = Shape<'if', { test: Node; then: Node; otherwise: Node | undefined }>;
/** `each` assigns every item of its value in turn. */
export type LoopNode = Shape<'loop', { each?: AssignNode; test?: Node; body: Node }>;
/** Without a subject, each test is a condition: a chain of `elif`. */
export type SwitchNode = Shape<'switch', { subject: Node | undefined; cases: readonly CaseNode[] }>;
export type TryNode = Shape<'try', { body: Node; handlers: readonly Node[]; cleanup: Node | undefined }>;
export type WithNode = Shape<'with', { resources: readonly Node[]; body: Node }>;
export type ExitNode = Shape<
  'exit',
  { how: 'return' | 'yield' | 'throw' | 'break' | 'continue'; value: Node | undefined }
>;

/** The one tree that every host language is lowered to. Statements and expressions are not kept apart. */
export type Node =
  | StringNode
  | NameNode
  | MemberNode
  | IndexNode
  | CallNode
  | OperationNode
  | ListNode
  | RecordNode
  | AssignNode
  | FunctionNode
  | ClassNode
  | ImportNode
  /** Also the conditional operator. */
  | IfNode
  | LoopNode
  | SwitchNode
  | TryNode
  | WithNode
  | ExitNode
  /** A string here is a key that was written as a bare word. */
  | Shape<'constant', { value: string | number | boolean | null }>
  | Shape<'this'>
  | Shape<'spread', { value: Node }>
  /** Brackets, a cast or `await`: the value is the inner one. */
  | Shape<'group', { value: Node }>
  /** With `hasValue`, it stands for its last statement, as Kotlin's `run { … }` does. */
  | Shape<'block', { body: readonly Node[]; isScope?: boolean; hasValue?: boolean }>
  /** Python's `global` and `nonlocal`. */
  | Shape<'outer', { names: readonly string[] }>
  /** Anything else. Its parts are searched for SQL, and its value is unknown. */
  | Shape<'other', { parts: readonly Node[] }>;

/** Exports are kept as module variables whose names no program can spell. */
export const exportName = (name: string): string => `export ${name}`;
/** The name under which `module.exports = …` is kept. */
export const WHOLE_EXPORT = exportName('=');

export function withoutGroups(node: Node): Node {
  while (node.kind === 'group') node = node.value;
  return node;
}

/** The name that a callee or type ends in. */
export function lastName(node: Node): string {
  const inner = withoutGroups(node);
  return inner.kind === 'name' || inner.kind === 'member' ? inner.name : '';
}
