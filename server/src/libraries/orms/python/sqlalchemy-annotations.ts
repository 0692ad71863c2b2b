import type { ClassTerm, Term } from '../../../analysis/flow/terms';
import { sourceOf } from '../../../analysis/flow/terms';
import { lineageOf } from './classes';
import { type Declarations, lastOf, type LibraryCall } from './declarations';

const PYTHON_TYPES: Readonly<Record<string, string>> = {
  ...{ int: 'INTEGER', str: 'VARCHAR', bool: 'BOOLEAN', float: 'FLOAT', bytes: 'BLOB', Decimal: 'NUMERIC' },
  ...{ datetime: 'DATETIME', date: 'DATE', time: 'TIME', timedelta: 'DATETIME', UUID: 'CHAR(32)' },
  ...{ EmailStr: 'VARCHAR', Path: 'VARCHAR' },
};
const MOST_ALIASES = 5;

/** What an annotation such as `Optional[int]` says about a column. */
export interface AnnotatedType {
  /** '' when it isn't known. */
  readonly type: string;
  /** Undefined for an alias that can't be looked into. */
  readonly isOptional: boolean | undefined;
  /** The calls in an alias such as `Key = Annotated[int, mapped_column(primary_key=True)]`. */
  readonly extras: readonly LibraryCall[];
}

/** What stands inside `Mapped[…]`. */
export function mappedType(annotation: string | undefined): string | undefined {
  return /^["']?(?:\w+\.)*Mapped\[\s*([^]*?)\s*\]["']?$/.exec(annotation ?? '')?.[1];
}

/** `where` is the class, or the alias, in which the annotation is written. */
export function readAnnotation(code: Declarations, source: string, where: ClassTerm | Term, depth = 0): AnnotatedType {
  const isOptional = /\bOptional\[|\|\s*None\b|\bNone\s*\||\bUnion\[[^]*\bNone\b/.test(source);
  const path = /^(?:["'\s(]|(?:\w+\.)?(?:Optional|Union|Annotated)\[|None\s*[|,])*([\w.]*)/.exec(source)?.[1] ?? '';
  const builtIn = PYTHON_TYPES[lastOf(path)];
  if (builtIn !== undefined || /^(?:\w+\.)?(?:dict|list|Dict|List|Literal)$/.test(path))
    return {
      type: builtIn ?? '',
      isOptional: source.includes('Annotated[') ? isOptional || undefined : isOptional,
      extras: [],
    };
  const { module, start, end } = where;
  const [root = '', ...members] = path.split('.');
  const free: Term = { kind: 'free', module, start, end, name: root, scope: module.scope, isCalled: false };
  const value = code.evaluator.value(
    members.reduce(
      (object: Term, name): Term => ({ kind: 'member', module, start, end, object, name, isCalled: false }),
      free,
    ),
  );
  if (value.kind === 'class') {
    const isEnum = lineageOf(code, value.term).libraries.some((each) => each.endsWith('Enum'));
    return { type: isEnum ? 'VARCHAR' : '', isOptional, extras: [] };
  }
  if (value.kind !== 'opaque' || value.term.kind !== 'index' || depth >= MOST_ALIASES)
    return { type: '', isOptional: isOptional || undefined, extras: [] };
  const alias = value.term;
  const [first = alias, ...extras] =
    lastOf(sourceOf(alias.object)) === 'Annotated' ? code.itemsOf(alias.index).items : [];
  const inner = readAnnotation(code, sourceOf(first), alias, depth + 1);
  return {
    type: inner.type,
    isOptional: isOptional || inner.isOptional,
    extras: [...extras.flatMap((each) => code.callOf(each) ?? []), ...inner.extras],
  };
}
