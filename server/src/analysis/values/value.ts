import type { HoleShape, Literal } from '../../snippet/snippet';
import type { CallTerm, ClassTerm, FunctionTerm, Module, Origin, Term } from '../flow/terms';
import type { StringNode } from '../ir/nodes';

/** The uses through which text has passed, the outermost first. */
export interface UseChain {
  readonly use: Origin;
  readonly inner: UseChain | undefined;
}

/** A run of text with its source. A hole's source is the term of the run-time expression. */
export interface Part {
  readonly text: string;
  readonly source: Origin;
  readonly literal?: Literal | undefined;
  /** The literal that it is written in. */
  readonly node?: StringNode;
  readonly hole?: HoleShape;
  /** For a hole: the value that fills it. */
  readonly unknown?: Opaque | undefined;
  /** For a hole: the limit that made it one. */
  readonly limit?: string | undefined;
  /** For a hole: the `{…}` or `%s` that it fills. */
  readonly slot?: Origin | undefined;
  readonly useChain?: UseChain | undefined;
}

export interface Text {
  readonly kind: 'text';
  readonly parts: readonly Part[];
  /** The expression that makes it. */
  readonly origin: Origin;
  /** A StringBuilder, which can change in place. */
  readonly isBuilder?: boolean;
}

export interface Constant {
  readonly kind: 'constant';
  readonly value: number | boolean | null;
  readonly origin: Origin;
}

export interface List {
  readonly kind: 'list';
  readonly items: readonly Term[];
  readonly origin: Origin;
  /** Any number of further items follow. */
  readonly isOpen?: boolean;
  /** What each of those further items is. */
  readonly sample?: Term | undefined;
  /** These are among the further items, in this order, as when they are added in or after a loop. */
  readonly laterItems?: readonly Term[] | undefined;
  /** The further items are some of these, as after `TABLES.filter(isMissing)`. */
  readonly optionalItems?: readonly Term[] | undefined;
  readonly isTuple?: boolean | undefined;
}

/** What is known of the items that an open list has after its first ones. */
export const furtherItemsOf = ({ sample, laterItems = [] }: List): readonly Term[] =>
  sample ? [sample, ...laterItems] : laterItems;

export interface Field {
  readonly key: Term;
  readonly value: Term;
}

/** A dict, an object literal or a Map. */
export interface Fields {
  readonly kind: 'fields';
  readonly fields: ReadonlyMap<string, Field>;
  readonly origin: Origin;
  /** It may have other keys. */
  readonly isOpen: boolean;
}

/** Something known only at run time, with what is known of where it comes from. */
export interface Opaque {
  readonly kind: 'opaque';
  /** Equal for expressions that are taken to have the same value. */
  readonly key: string;
  /** The term that makes it: a call, a member, an import from outside the workspace, a parameter. */
  readonly term: Term;
  /** The callee of a call, the object of a member or index, the source of an element. */
  readonly from?: Opaque | undefined;
  /** The name of a member or global, or the specifier of an import. */
  readonly name?: string;
  /** The library class that it is declared as. */
  readonly type?: Opaque | undefined;
  /** It is one of these. */
  readonly alternatives?: readonly Opaque[];
  readonly isNumber?: boolean;
  /** It is declared as a string, a truth value or a date. */
  readonly isScalar?: boolean;
  /** It depends only on known values, as `"a".isdigit()` does. A branch on it goes one unknown way, so it gives no variants. */
  readonly isSettled?: boolean | undefined;
  /** The limit that kept it from being worked out. */
  readonly limit?: string | undefined;
  /** The last call that may have changed it, while that is certain. */
  readonly lastCall?: CallTerm | undefined;
  /** Code that wasn't followed may have changed it. */
  readonly isAltered?: boolean;
}

export interface Callable {
  readonly kind: 'function';
  readonly term: FunctionTerm;
  readonly self?: Term;
  /** Whether a subclass overrides it. Finding out takes a search of the workspace. */
  readonly isReplaceable?: () => boolean;
}

/** A class of the workspace or an instance of it. They have the same members. */
export interface ClassValue {
  readonly kind: 'class' | 'instance';
  readonly term: ClassTerm;
  readonly key?: string;
  /** The call that makes the instance. */
  readonly construction?: CallTerm | undefined;
}

export type Value =
  | Text
  | Constant
  | List
  | Fields
  | Opaque
  | Callable
  | ClassValue
  | { readonly kind: 'module'; readonly module: Module };

export function keyOf(origin: Origin): string {
  return `${origin.module.id}:${origin.start}:${origin.end}`;
}

/** Every field is written out: spreading objects of many shapes is several times slower. */
export function opaque(term: Term, details: Partial<Opaque> = {}): Opaque {
  const {
    key = keyOf(term),
    from,
    name,
    type,
    alternatives,
    isNumber,
    isScalar,
    isSettled,
    limit,
    lastCall,
    isAltered,
  } = details;
  return {
    kind: 'opaque',
    key,
    term,
    from,
    name,
    type,
    alternatives,
    isNumber,
    isScalar,
    isSettled,
    limit,
    lastCall,
    isAltered,
  };
}

/** The same object at a later time. */
export function revised(value: Opaque, key: string, isAltered: boolean | undefined, lastCall?: CallTerm): Opaque {
  const copy: { -readonly [Field in keyof Opaque]: Opaque[Field] } = opaque(value.term, value);
  copy.key = key;
  copy.isAltered = isAltered;
  copy.lastCall = lastCall;
  return copy;
}

/** Only this file knows that terms of the kinds `known` and `self` may carry their value. */
type ValuedTerm = Term & { readonly known?: Value };

/** A term for a value that is already worked out. */
export function known({ module, start, end }: Origin, value: Value): Term {
  const term: ValuedTerm = { kind: 'known', module, start, end, known: value };
  return term;
}

/** The `this` of a method of `owner` that runs on the object. */
export function selfTerm(owner: ClassTerm, { term: type, construction }: ClassValue): Term {
  const { module, start, end } = owner;
  const term: ValuedTerm = {
    kind: 'self',
    module,
    start,
    end,
    owner,
    known: { kind: 'instance', term: type, construction },
  };
  return term;
}

export function knownValue(term: ValuedTerm): Value {
  return term.known ?? (term.kind === 'self' ? { kind: 'instance', term: term.owner } : opaque(term));
}

export function isNull(value: Value): boolean {
  return value.kind === 'constant' && value.value === null;
}

/** The dotted name of something in a library, such as `os.path.join`. The package of a class is left out. */
export function libraryName(value: Value): string | undefined {
  let members = '';
  let step = value.kind === 'opaque' ? value : undefined;
  for (; step?.name !== undefined && step.from; step = step.from)
    if (step.name !== 'default') members = `.${step.name}${members}`;
  if (step?.name === undefined || (step.term.kind !== 'import' && step.term.kind !== 'free')) return undefined;
  const name = (step.name.startsWith('node:') ? step.name.slice('node:'.length) : step.name) + members;
  return step.term.module.language.imports.names === 'class' ? name.replace(/^(?:[a-z]\w*\.)+(?=[A-Z])/, '') : name;
}
