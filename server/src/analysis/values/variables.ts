import { type ClassTerm, type Module, type ReadTerm, sourceOf, type Term } from '../flow/terms';
import type { Variable } from '../flow/variables';
import { afterChange } from './changes';
import type { Evaluator } from './evaluator';
import { constructedField, lineageOf, objectOf } from './instances';
import { exactString, through } from './text';
import { type ClassValue, isNull, keyOf, libraryName, type Opaque, opaque, revised, type Value } from './value';

const NUMBER_TYPE = /^(?:int|long|short|float|double|number|bigint|Integer|Long|Double|Float)$/;
const SCALAR_TYPE = /^(?:str|string|String|bool|boolean|Boolean|bytes|Date)$/;
const MAX_ALTERNATIVES = 8;

/** A value that is one of several. Text is lost, but the library that an object comes from is kept. */
export function merge(term: Term, values: readonly Value[], key = keyOf(term)): Value {
  const present = values.filter((value) => !isNull(value));
  const [first] = present;
  if (first?.kind === 'instance' || first?.kind === 'module' || first?.kind === 'class') {
    const isSame = (value: Value): boolean =>
      value === first || ('term' in value && 'term' in first && value.term === first.term);
    const isMadeAlike = (value: Value): boolean =>
      value.kind !== 'instance' || first.kind !== 'instance' || value.construction === first.construction;
    if (present.every(isSame))
      return first.kind === 'module' || present.every(isMadeAlike) ? first : { ...first, construction: undefined };
  }
  const options = new Map<Term, Opaque>();
  for (const value of present) {
    const option = value.kind === 'opaque' ? value : opaque(term);
    for (const each of option.alternatives ?? [option]) options.set(each.term, each);
  }
  const alternatives = [...options.values()];
  const [only] = alternatives;
  const isAltered = present.some((value) => value.kind !== 'opaque' || value.isAltered === true || value.lastCall);
  if (only && alternatives.length === 1) return revised(only, key, isAltered);
  const isNumber =
    present.length > 0 &&
    present.every((value) => (value.kind === 'opaque' ? value.isNumber : value.kind === 'constant'));
  return opaque(term, {
    key,
    isNumber,

    alternatives: alternatives.length <= MAX_ALTERNATIVES ? alternatives : undefined,
  });
}

/** Adds what a declared type says about a value that is otherwise unknown. */
export function withType(evaluator: Evaluator, value: Value, typeTerm: Term | undefined): Value {
  if (!typeTerm || value.kind !== 'opaque') return value;
  const type = evaluator.value(typeTerm);
  if (type.kind === 'class') return { kind: 'instance', term: type.term, key: value.key };
  if (type.kind !== 'opaque') return value;
  if (value.type === type) return value;
  const name = libraryName(type) ?? '';
  return { ...value, type, isNumber: NUMBER_TYPE.test(name) || value.isNumber, isScalar: SCALAR_TYPE.test(name) };
}

function withAssignments(
  evaluator: Evaluator,
  { assignedElsewhere }: Variable,
  first: Value | undefined,
  use: Term,
  key: string,
): Value {
  const assigned = assignedElsewhere.map(({ value }) => evaluator.value(value));
  const isSetOnce = assigned.length === 1 && assignedElsewhere[0]?.inConstructor && (!first || isNull(first));
  if (isSetOnce && assigned[0] && !isNull(assigned[0])) return assigned[0];
  return merge(use, first ? [first, ...assigned] : assigned, key);
}

/** What a variable or field holds at any time, given all that the file does to it. */
export function sharedValue(evaluator: Evaluator, variable: Variable, use: Term, own = variable.value): Value {
  const { assignedElsewhere, elsewhere } = variable;
  const key = (): string => (own ? `${keyOf(own)}${variable.name}` : `this.${variable.name}`);
  let value = own && evaluator.value(own);
  if (assignedElsewhere.length > 0) {
    const first = value;
    value = evaluator.once(variable, () => withAssignments(evaluator, variable, first, use, key()));
  } else if (value && isNull(value) && variable.scope.parent) {
    // A field that starts as null and is never assigned here is filled in by other code.
    value = undefined;
  }
  value ??= opaque(use, { key: key() });
  return withType(evaluator, elsewhere ? afterChange(value, elsewhere, use, key()) : value, variable.type);
}

/** Whether a subclass, or code that holds the object, may put something else in a field that looks constant. */
export function isReplaceable(evaluator: Evaluator, owner: ClassTerm, field: Variable, value: Value): boolean {
  const { name } = field;
  if (!['text', 'list', 'fields', 'constant'].includes(value.kind)) return false;
  const { module } = owner;
  const kind = module.language.semantics.fieldKind(name, field.type && sourceOf(field.type));
  if (kind === 'constant') return false;
  return (
    kind === 'default' ||
    isBlank(value) ||
    isAssigned(evaluator, module, name) ||
    evaluator.moduleGraph.isOverridden(owner, name)
  );
}

/** An empty field, such as `table = ""`, stands in for what a subclass supplies. */
function isBlank(value: Value): boolean {
  return value.kind === 'list'
    ? value.items.length === 0
    : value.kind === 'fields'
      ? value.fields.size === 0
      : exactString(value) === '';
}

export function isAssigned(evaluator: Evaluator, owner: Module, name: string): boolean {
  return owner.terms.assignedMembers.has(name) || evaluator.moduleGraph.home.terms.assignedMembers.has(name);
}

/** What the constructor's arguments add to the `general` value of a field, unless other code may assign it too. */
export function fieldOfInstance(
  evaluator: Evaluator,
  object: ClassValue,
  field: Variable,
  general: Value,
): Value | undefined {
  const value = constructedField(evaluator, object, field, general);
  const isChanged = (): boolean =>
    isAssigned(evaluator, (field.scope.owner ?? object.term).module, field.name) ||
    lineageOf(evaluator, object.term).some(
      ({ scope }) => scope !== field.scope && !!scope.variables.get(field.name)?.assignedElsewhere.length,
    );
  return value && !isChanged() ? value : undefined;
}

export function evaluateRead(evaluator: Evaluator, term: ReadTerm): Value {
  const { variable } = term;
  const { owner } = variable.scope;
  let value: Value;
  if (term.value && term.inCallbackAt !== undefined && variable.assignedAt > term.inCallbackAt) {
    // The callback may run after a later assignment.
    const both = evaluator.once(variable, () =>
      [term.value, variable.value].flatMap((held) => (held ? [evaluator.value(held)] : [])),
    );
    value = withType(evaluator, merge(term, both ?? []), variable.type);
  } else if (term.value && !variable.elsewhere && variable.assignedElsewhere.length === 0)
    value = withType(evaluator, evaluator.value(term.value), variable.type);
  else value = sharedValue(evaluator, variable, term, term.value);
  const object = owner && !term.value ? objectOf(evaluator, term.self, owner) : undefined;
  const own = object && fieldOfInstance(evaluator, object, variable, value);
  if (own) return own.kind === 'text' ? through(own, term) : own;
  if (value.kind === 'opaque' || value.kind === 'instance') return value;
  if (owner && !term.value && isReplaceable(evaluator, owner, variable, value))
    return opaque(term, { key: `${keyOf(owner)}.${variable.name}` });
  return value.kind === 'text' ? through(value, term) : value;
}
