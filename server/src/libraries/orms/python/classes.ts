import { declaredFields } from '../../../analysis/flow/annotations';
import { invoke } from '../../../analysis/flow/functions';
import {
  type ClassTerm,
  constantAt,
  type FunctionTerm,
  type Origin,
  placeOf,
  sourceOf,
  type Term,
} from '../../../analysis/flow/terms';
import type { Node } from '../../../analysis/ir/nodes';
import { evaluateRecord } from '../../../analysis/values/collections';
import { known, type Value } from '../../../analysis/values/value';
import type { Place } from '../../../text/span';
import type { Name } from '../ddl';
import { type Declarations, optionOf } from './declarations';

/** Bases from other packages that are known to bring no columns. */
const HARMLESS_BASE = /(?:^|\.)(?:object|ABC|Generic|Protocol|SerializerMixin)$|^(?:flask_login|pydantic|typing)\b/;

/** A name that a class body assigns, annotates or defines. */
export interface Attribute {
  readonly name: string;
  readonly place: Place;
  readonly owner: ClassTerm;
  /** Undefined when it is only annotated. */
  readonly value: Term | undefined;
  readonly annotation?: string;
}

/** A class with all that it inherits from. */
export interface Lineage {
  /** Itself and its bases in the workspace, in the order in which Python looks attributes up. */
  readonly classes: readonly ClassTerm[];
  /** The paths of its bases outside the workspace, but for the harmless ones. */
  readonly libraries: readonly string[];
}

export function placeOfName(term: ClassTerm | FunctionTerm): Place {
  const { name } = term.node;
  const start = term.start + (/^(?:async\s+)?(?:class|def)\s+/.exec(sourceOf(term))?.[0].length ?? 0);
  return { file: term.module.path, start, end: start + name.length };
}

export const namedAfter = (term: ClassTerm, text: string): Name => ({ text, place: placeOfName(term) });

/** The values of the bases. `table=True` and `metaclass=…` stand among them, and are none. */
export function basesOf(code: Declarations, term: ClassTerm): Value[] {
  return term.bases.flatMap((base) => {
    if (/^\w+\s*=/.test(sourceOf(base))) return [];
    const value = code.evaluator.value(base);
    // In `declarative_base(cls=Common)` and `SQLAlchemy(model_class=Common).Model`, every model inherits from Common.
    const common = code.callsBefore(value).flatMap((call) => optionOf(call, 'cls', 'model_class') ?? []);
    return [...common.map((each) => code.evaluator.value(each)), value];
  });
}

export function lineageOf(code: Declarations, start: ClassTerm): Lineage {
  const classes = new Set<ClassTerm>();
  const libraries = new Set<string>();
  // The reverse of the order in which a search from the right finishes with them has each class before its bases.
  const seen = new Set<ClassTerm>();
  const visit = (term: ClassTerm): void => {
    seen.add(term);
    for (const base of basesOf(code, term).reverse()) {
      if (base.kind !== 'class') libraries.add(code.pathOf(base));
      else if (!seen.has(base.term)) visit(base.term);
    }
    classes.add(term);
  };
  visit(start);
  return { classes: [...classes].reverse(), libraries: [...libraries].filter((path) => !HARMLESS_BASE.test(path)) };
}

/** In the order of the source. */
export function ownAttributes(owner: ClassTerm): Attribute[] {
  const fields = new Map(declaredFields(owner).map((field) => [field.target.name, field]));
  const variables = [...owner.scope.variables].flatMap(([name, { value }]): Attribute[] => {
    if (!value) return [];
    const field = fields.get(name);
    const origin: Origin = field ? { module: owner.module, start: field.target.start, end: field.target.end } : value;
    const isOnlyAnnotated = field && !field.value;
    return [
      {
        name,
        owner,
        place: placeOf(origin),
        value: isOnlyAnnotated ? undefined : value,
        annotation: field?.typeSource,
      },
    ];
  });
  const methods = owner.methods.map((value): Attribute => ({
    name: value.name,
    owner,
    place: placeOfName(value),
    value,
    annotation: value.node.typeSource,
  }));
  return [...variables, ...methods].sort((a, b) => a.place.start - b.place.start);
}

/** The attributes of the classes in their order. Of several with one name, the first hides the rest. */
export function attributesOf(classes: readonly ClassTerm[]): Attribute[] {
  const found = new Map<string, Attribute>();
  for (const attribute of classes.flatMap(ownAttributes))
    if (!found.has(attribute.name)) found.set(attribute.name, attribute);
  return [...found.values()];
}

export function ownValue(owner: ClassTerm | undefined, name: string): Term | undefined {
  return owner?.scope.variables.get(name)?.value;
}

/** The inner class `Meta`, and then those that it extends. */
export function metaClassesOf(code: Declarations, owner: ClassTerm): readonly ClassTerm[] {
  const meta = ownValue(owner, 'Meta');
  return meta?.kind === 'class' ? lineageOf(code, meta).classes : [];
}

/** What a function of the class returns for a model, as in `def __tablename__(cls): return cls.__name__.lower()`. */
export function resultFor(code: Declarations, method: FunctionTerm, model: ClassTerm): Term {
  const entry = { ...model, key: constantAt(model, '__name__'), value: constantAt(model, model.node.name) };
  const standIn = known(model, evaluateRecord(code.evaluator, model, [entry]));
  return invoke(method, standIn, { args: [standIn], keywords: [] }, { depth: 1 }).result;
}

export function isDecoratedWith({ node, module }: ClassTerm | FunctionTerm, pattern: RegExp): boolean {
  return (node.annotations ?? []).some(({ callee }) => pattern.test(module.text.slice(callee.start, callee.end)));
}

const MAKES_FIELD = /(?:Column|mapped_column|Field|ForeignKey)\(/;

/** Code beside the class adds to it: `setattr(Book, name, Column(…))`, `Book.extra = Column(…)`. */
function isExtendedLater({ module, node: { name } }: ClassTerm): boolean {
  const column = String.raw`(?:\w+\.)*(?:Column|mapped_column)\(`;
  return new RegExp(
    String.raw`\b${name}\.(?:\w+\s*=\s*${column}|add_to_class\(|_meta\.add_field\(|__table__\.append_column\()|` +
      String.raw`\bsetattr\(\s*${name}\s*,[^\n]*,\s*${column}|\.contribute_to_class\(\s*${name}\b`,
  ).test(module.text);
}

/** Its body makes fields in a branch, in a loop or through `locals()`. */
function choosesFields({ module, node }: ClassTerm): boolean {
  const isPlain = (member: Node): boolean =>
    member.kind === 'string' ||
    (member.kind === 'assign' && member.target.kind !== 'index' && member.value?.kind !== 'if');
  return node.body.some((member) => !isPlain(member) && MAKES_FIELD.test(module.text.slice(member.start, member.end)));
}

/** Which fields these classes have is settled only at run time. */
export function haveRunTimeFields(classes: readonly ClassTerm[]): boolean {
  return classes.some((term) => choosesFields(term) || isExtendedLater(term));
}
