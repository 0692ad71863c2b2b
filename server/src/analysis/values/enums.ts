import { declaredFields } from '../flow/annotations';
import { type ClassTerm, constantAt, type Origin, sourceOf, type Term } from '../flow/terms';
import type { Evaluator } from './evaluator';
import type { Value } from './value';

interface EnumConstant {
  readonly name: string;
  /** The `new` that makes it. */
  readonly term: Term;
}

const isEnum = ({ node }: ClassTerm): boolean => node.modifiers?.includes('enum') ?? false;

const knownConstants = new WeakMap<ClassTerm, readonly EnumConstant[]>();

/** A constant is a field with the modifier `enum`, whose value is a `new` of its own class. */
function constantsOf(owner: ClassTerm): readonly EnumConstant[] {
  if (!isEnum(owner)) return [];
  const constants =
    knownConstants.get(owner) ??
    declaredFields(owner).flatMap(({ target: { name }, modifiers }) => {
      const term = modifiers?.includes('enum') ? owner.scope.variables.get(name)?.value : undefined;
      return term ? [{ name, term }] : [];
    });
  knownConstants.set(owner, constants);
  return constants;
}

/** Which constant of its enum the value is known to be. */
function ordinalOf(value: Value): number | undefined {
  const index =
    value.kind === 'instance' ? constantsOf(value.term).findIndex(({ term }) => term === value.construction) : -1;
  return index < 0 ? undefined : index;
}

/** `ordinal` and `name` of a constant, and `values` of the enum. */
export function enumMember(evaluator: Evaluator, object: Value, name: string, use: Origin): Value | undefined {
  if ((object.kind !== 'class' && object.kind !== 'instance') || !isEnum(object.term)) return undefined;
  const constants = constantsOf(object.term);
  if ((name === 'values' || name === 'entries') && constants.length > 0)
    return { kind: 'list', origin: use, items: constants.map(({ term }) => term) };
  const ordinal = ordinalOf(object);
  const value = name === 'ordinal' ? ordinal : name === 'name' ? constants[ordinal ?? -1]?.name : undefined;
  return value === undefined ? undefined : evaluator.value(constantAt(use, value));
}

/** Whether an enum's constant equals another, or a label of a switch, which is a bare name: `case PLANTS:`. */
export function isSameConstant(subject: Value, other: Value, otherTerm: Term): boolean | undefined {
  const ordinal = ordinalOf(subject);
  if (ordinal === undefined || subject.kind !== 'instance') return undefined;
  const label = constantsOf(subject.term).findIndex(({ name }) => name === sourceOf(otherTerm));
  const otherOrdinal = label < 0 ? ordinalOf(other) : label;
  return otherOrdinal === undefined ? undefined : otherOrdinal === ordinal;
}
