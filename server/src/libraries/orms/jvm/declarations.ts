import { annotationsOf, declaredFields, type FieldNode } from '../../../analysis/flow/annotations';
import {
  type CallTerm,
  type ClassTerm,
  type FunctionTerm,
  keywordOf,
  type Module,
  placeOf,
  sourceOf,
  type Term,
} from '../../../analysis/flow/terms';
import { isWithinModule } from '../../../analysis/ir/library-set';
import type { Declared } from '../../../analysis/ir/nodes';
import type { Evaluator } from '../../../analysis/values/evaluator';
import { stringOf } from '../../../analysis/values/text';
import { HOLE } from '../../../sql/tokens';
import type { Place } from '../../../text/span';
import type { Name } from '../ddl';

/** A field of an instance, with the class that declares it. */
export interface Field {
  readonly owner: ClassTerm;
  readonly node: FieldNode;
}

export interface Fields {
  readonly fields: readonly Field[];
  /** A base class that isn't in the workspace may add more. */
  readonly isOpen: boolean;
}

const PRIMITIVE = /^(?:boolean|byte|short|int|long|char|float|double)$/;
const PLATFORM = /^(?:javax?|kotlin|androidx?)\.|^(?:Any|Object|Cloneable|Comparable|Serializable|Parcelable)$/;

/** Kotlin may give the first parameters of Room's annotations without their names: `@Entity("plant")`. */
const PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  Entity: ['tableName', 'indices'],
  Database: ['entities', 'views'],
  DatabaseView: ['value', 'viewName'],
  Embedded: ['prefix'],
  PrimaryKey: ['autoGenerate'],
  ForeignKey: ['entity', 'parentColumns', 'childColumns', 'onDelete', 'onUpdate'],
};

const positionOf = (annotation: CallTerm, name: string): number =>
  name === 'value' ? 0 : (PARAMETERS[annotation.name]?.indexOf(name) ?? -1);

export const importsAny = ({ terms }: Module, packages: readonly string[]): boolean =>
  terms.imports.some(({ specifier }) => packages.some((name) => isWithinModule(specifier, name)));

export const isPrimitive = ({ node }: Field): boolean => PRIMITIVE.test(node.typeSource ?? '');

/** A type without its package, arguments and `?`: `List` for `java.util.List<Long>?`. */
export const simpleType = (typeSource = ''): string => typeSource.replace(/<.*>|[\s?]/gs, '').replace(/^.*\./, '');

export const hasModifier = ({ modifiers }: Declared, word: string): boolean => modifiers?.includes(word) ?? false;

export const fieldPlace = ({ owner, node }: Field): Place => placeOf({ ...node.target, module: owner.module });

/** Where the class's own name stands. */
export function classPlace({ module, start, end, node }: ClassTerm): Place {
  const from = Math.max(start, node.annotations?.at(-1)?.end ?? start);
  const index = module.text.indexOf(` ${node.name}`, from) + 1;
  return placeOf(
    index > 0 && index < end ? { module, start: index, end: index + node.name.length } : { module, start, end },
  );
}

/** The fields that the class declares for its instances. */
export function ownFields(owner: ClassTerm): Field[] {
  if (hasModifier(owner.node, 'interface')) return [];
  return declaredFields(owner).flatMap((node) => (hasModifier(node, 'static') ? [] : [{ owner, node }]));
}

/** Reads the annotations of one library, and the values in them. */
export class Declarations {
  constructor(
    readonly evaluator: Evaluator,
    private readonly packages: readonly string[],
  ) {}

  /** The library's own annotation of this name. Room, greenDAO and JPA each have an `@Entity`. */
  annotation(name: string, owner: ClassTerm | FunctionTerm, declared: Declared = owner.node): CallTerm | undefined {
    return annotationsOf(owner, declared).find((each) => each.name === name && this.isOwn(each));
  }

  on({ owner, node }: Field, name: string): CallTerm | undefined {
    return this.annotation(name, owner, node);
  }

  /** `@Index("a")` is short for `@Index(value = "a")`. */
  argument(annotation: CallTerm | undefined, name: string): Term | undefined {
    return annotation && (keywordOf(annotation, name) ?? annotation.args[positionOf(annotation, name)]);
  }

  /** With HOLE for what can't be worked out. */
  textOf(term: Term): string {
    const value = this.evaluator.value(term);
    return value.kind === 'text' ? stringOf(value) : HOLE;
  }

  text(annotation: CallTerm | undefined, name: string): string | undefined {
    const term = this.argument(annotation, name);
    return term && this.textOf(term);
  }

  flag(annotation: CallTerm | undefined, name: string): boolean | undefined {
    const term = this.argument(annotation, name);
    const value = term && this.evaluator.value(term);
    return value?.kind === 'constant' ? Boolean(value.value) : undefined;
  }

  /** The last word of a library's constant: `CASCADE` for `ForeignKey.CASCADE`. */
  constantName(annotation: CallTerm | undefined, name: string): string | undefined {
    const term = this.argument(annotation, name);
    return term && /\w+$/.exec(sourceOf(term))?.[0];
  }

  /** An array's items. One item may stand for an array of one. */
  items(annotation: CallTerm | undefined, name: string): readonly Term[] {
    const named = name === 'value' ? annotation && keywordOf(annotation, name) : this.argument(annotation, name);
    const given = named ? [named] : name === 'value' ? (annotation?.args ?? []) : [];
    return given.flatMap((term) => {
      const value = this.evaluator.value(term);
      return value.kind === 'list' ? value.items : [term];
    });
  }

  texts(annotation: CallTerm | undefined, name: string): string[] {
    return this.items(annotation, name).map((item) => this.textOf(item));
  }

  nested(annotation: CallTerm | undefined, name: string): CallTerm[] {
    return this.items(annotation, name).filter((item) => item.kind === 'call');
  }

  classOf(term: Term | undefined): ClassTerm | undefined {
    const value = term && this.evaluator.value(term);
    return value?.kind === 'class' ? value.term : undefined;
  }

  typeOf({ owner, node }: Field): ClassTerm | undefined {
    return this.classOf(owner.scope.variables.get(node.target.name)?.type);
  }

  /** The name that an annotation gives a class's table, or else the default. */
  tableName(owner: ClassTerm, annotation: CallTerm | undefined, key: string, fallback: string): Name {
    return { text: this.text(annotation, key) || fallback, place: classPlace(owner) };
  }

  /** A class's own fields, and then those that it inherits and doesn't hide. */
  allFields(start: ClassTerm): Fields {
    const classes = new Set([start]);
    let isOpen = false;
    for (const owner of classes) {
      for (const base of owner.bases) {
        const value = this.evaluator.value(base);
        if (value.kind === 'class') classes.add(value.term);
        else if (!/\bimplements\b/.test(owner.module.text.slice(classPlace(owner).end, base.start)))
          isOpen ||= value.kind !== 'opaque' || !PLATFORM.test(value.key);
      }
    }
    const all = [...classes].flatMap(ownFields);
    const isNearest = (field: Field): boolean =>
      all.find(({ node }) => node.target.name === field.node.target.name) === field;
    return { fields: all.filter(isNearest), isOpen };
  }

  private isOwn({ callee, name, module }: CallTerm): boolean {
    const { imports } = module.terms;
    const isInLibrary = (path: string): boolean => this.packages.some((each) => isWithinModule(path, each));
    if (callee.kind === 'member') return isInLibrary(sourceOf(callee));
    const named = imports.find(({ specifier }) => specifier.endsWith(`.${name}`));
    return named ? isInLibrary(named.specifier) : imports.some(({ all, specifier }) => all && isInLibrary(specifier));
  }
}
