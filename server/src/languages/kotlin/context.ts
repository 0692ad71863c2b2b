import { childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import { type CallNode, lastName, type Node, withoutGroups } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { kindMadeBy, type ObjectKind } from './receivers';

/** What `this` means inside an extension function or a block such as `apply { … }`. */
export interface Receiver {
  /** The variable that holds it. */
  readonly variable: string;
  /** The name that `this@label` calls it by. */
  readonly label: string;
}

/** A function that the file declares. */
export interface Signature {
  readonly isExtension: boolean;
  readonly isMember: boolean;
  /** How many arguments it takes, without the receiver. */
  readonly least: number;
  readonly most: number;
}

/** What surrounds the code that is being lowered. */
export interface Enclosing {
  /** The innermost comes first. */
  readonly receivers: readonly Receiver[];
  /** In `values.also { it.put(…) }`, `it` is `values`: a change through one name must be seen through the other. */
  readonly aliases: ReadonlyMap<string, string>;
  /** The labels of the blocks that are lowered in place, which `return@let` leaves. */
  readonly inlinedLabels: readonly string[];
}

export const unquoted = (name: string): string => name.replaceAll('`', '');

/** The type before the name of an extension function or property. */
export function receiverTypeOf(declaration: Syntax): Syntax | undefined {
  const children = childrenOf(declaration);
  const name = children.findIndex(({ type }) => type === 'identifier' || type === 'variable_declaration');
  return children.slice(0, Math.max(0, name)).find(({ type }) => type.endsWith('_type'));
}

function signatureOf(declaration: Syntax, isMember: boolean, lower: Lowering): Signature {
  const list = childOfType(declaration, 'function_value_parameters');
  const count = childrenOf(list).filter(({ type }) => type === 'parameter').length;
  const defaults = list?.children.filter((child) => child.type === '=').length ?? 0;
  const hasVararg = /\bvararg\s/.test(lower.source(list));
  return {
    isExtension: receiverTypeOf(declaration) !== undefined,
    isMember,
    least: count - defaults - Number(hasVararg),
    most: hasVararg ? Infinity : count,
  };
}

/** What the meaning of a name or call depends on, while one file is lowered. */
export class FileScope {
  enclosing: Enclosing = { receivers: [], aliases: new Map(), inlinedLabels: [] };
  /** The kind of object in each variable, by its latest declaration. */
  readonly kinds = new Map<string, ObjectKind | undefined>();
  /** The names that are imported one by one, with their full names. */
  readonly imported = new Map<string, string>();
  /** The offsets of the prefix operators that have been moved out of a chain of calls. */
  readonly hoisted = new Set<number>();
  /** By the offset of the word that follows them. */
  annotations = new Map<number, CallNode[]>();
  private readonly functions = new Map<string, Signature[]>();
  private temporaries = 0;

  noteFunctions(parent: Syntax, lower: Lowering, isMember = false): void {
    for (const child of childrenOf(parent)) {
      if (child.type === 'function_declaration') this.noteFunction(child, isMember, lower);
      else if (/^(?:(?:class|object)_declaration|companion_object|(?:enum_)?class_body|ERROR)$/.test(child.type))
        this.noteFunctions(child, lower, isMember || child.type !== 'ERROR');
    }
  }

  noteFunction(declaration: Syntax, isMember: boolean, lower: Lowering): void {
    const name = unquoted(lower.fieldSource(declaration, 'name'));
    this.functions.set(name, [...this.functionsNamed(name), signatureOf(declaration, isMember, lower)]);
  }

  /** The file's functions of this name, or those of them that take so many arguments. */
  functionsNamed(name: string, count?: number): readonly Signature[] {
    const all = this.functions.get(name) ?? [];
    return count === undefined ? all : all.filter(({ least, most }) => least <= count && count <= most);
  }

  /** A variable's name that no program can spell. */
  temporary(): string {
    return `value ${this.temporaries++}`;
  }

  within<T>(changes: Partial<Enclosing>, body: () => T): T {
    const outer = this.enclosing;
    this.enclosing = { ...outer, ...changes };
    const result = body();
    this.enclosing = outer;
    return result;
  }

  kindOf(expression: Node | undefined): ObjectKind | undefined {
    const node = expression && withoutGroups(expression);
    if (node?.kind === 'name') return this.kinds.get(node.name);
    if (node?.kind === 'block') return this.kindOf(node.body.at(-1));
    if (node?.kind === 'if') return this.kindOf(node.then);
    if (node?.kind === 'list') return 'list';
    if (node?.kind === 'record') return 'map';
    return node?.kind === 'call' ? kindMadeBy(lastName(node.callee)) : undefined;
  }
}

const scopes = new WeakMap<Lowering, FileScope>();

export function scopeOf(lower: Lowering): FileScope {
  const scope = scopes.get(lower) ?? new FileScope();
  scopes.set(lower, scope);
  return scope;
}
