import { type ClassTerm, sourceOf, type Term } from '../../../analysis/flow/terms';
import { HOLE } from '../../../sql/tokens';
import type { Name } from '../ddl';
import {
  type Attribute,
  attributesOf,
  basesOf,
  isDecoratedWith,
  haveRunTimeFields,
  type Lineage,
  lineageOf,
  namedAfter,
  ownValue,
  resultFor,
} from './classes';
import { type Declarations, lastOf, type LibraryCall, optionOf } from './declarations';
import { mappedType, readAnnotation } from './sqlalchemy-annotations';
import {
  type DeclaredColumn,
  type DeclaredTable,
  isColumn,
  readColumn,
  readItems,
  SQLALCHEMY,
  tableOf,
  foreignKeyTargetOf,
  typeOf,
  withActions,
} from './sqlalchemy-core';

const MAKES_BASE = /^(?:DeclarativeBase\w*|declarative_base\(\)|generate_base\(\)|automap_base\(\)|Model|SQLModel)$/;
const REFLECTS = /^(?:DeferredReflection|automap_base\(\))$/;
const WRAPS_COLUMNS = /^(?:deferred|column_property|composite)$/;
const NO_COLUMN = /^(?:\w+\.)*ClassVar\b/;

/** A mapped class. With `extends`, it has no table of its own, and its columns go into that of a parent. */
export interface MappedClass extends DeclaredTable {
  readonly extends?: ClassTerm;
}

type Columns = readonly (DeclaredColumn | 'unknown')[];

const isFlaskModel = (path: string): boolean => /^flask_sqlalchemy\b.*\.Model$|(?:^|\.)db\.Model$/.test(path);
const isSqlModel = (path: string): boolean => /^sqlmodel\b.*SQLModel$/.test(path);
const isKnownBase = (path: string): boolean =>
  (SQLALCHEMY.test(path) || isFlaskModel(path)) && !REFLECTS.test(lastOf(path));

/** Flask-SQLAlchemy's default: `HTTPRequest` gives `http_request`. */
function snakeCase(name: string): string {
  return name
    .replace(/(?<=[a-z0-9])[A-Z]|(?!^)[A-Z](?=[a-z])/g, '_$&')
    .toLowerCase()
    .replace(/^_+/, '');
}

function withoutUndefined<T extends object>(object: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(object).filter(([, value]) => value !== undefined && value !== ''),
  ) as Partial<T>;
}

/** Reads the declarative classes of SQLAlchemy, Flask-SQLAlchemy and SQLModel. */
export class SqlAlchemyModels {
  private readonly read = new Map<ClassTerm, MappedClass | undefined>();

  constructor(private readonly code: Declarations) {}

  of(term: ClassTerm): MappedClass | undefined {
    // Classes that extend each other would have no end.
    if (!this.read.has(term)) this.code.evaluator.once(term.scope, () => this.read.set(term, this.describe(term)));
    return this.read.get(term);
  }

  private isMapped(term: ClassTerm, { classes, libraries }: Lineage): boolean {
    const { code } = this;
    if (code.flagOf(ownValue(term, '__abstract__')) || ownValue(term, '__table__')) return false;
    if (libraries.some(isSqlModel)) return term.bases.some((base) => /^table\s*=\s*True/.test(sourceOf(base)));
    if (isDecoratedWith(term, /\bmapped(?:_as_dataclass)?$/)) return true;
    if (
      basesOf(code, term).some((base) => /^sqlalchemy.*\.DeclarativeBase\w*$/.test(code.pathOf(base))) &&
      !ownValue(term, '__tablename__')
    )
      return false;
    if (classes.slice(1).some((each) => isDecoratedWith(each, /\bas_declarative/))) return true;
    return libraries.some((path) =>
      SQLALCHEMY.test(path)
        ? MAKES_BASE.test(lastOf(path))
        : isFlaskModel(path) || classes.some((each) => ownValue(each, '__tablename__')),
    );
  }

  private describe(term: ClassTerm): MappedClass | undefined {
    const { code } = this;
    const lineage = lineageOf(code, term);
    if (!this.isMapped(term, lineage)) return undefined;
    const { classes, libraries } = lineage;
    const parent = classes.slice(1).find((each) => this.of(each) ?? ownValue(each, '__table__'));
    const inherited = parent ? lineageOf(code, parent).classes : [];
    const own = classes.filter((each) => !inherited.includes(each));
    const special = (name: string): Term | undefined => {
      // A plain value stays with the mapped class that has it, and a `declared_attr` runs again for each subclass.
      const { value, owner } = attributesOf(classes).find((each) => each.name === name) ?? {};
      return value?.kind === 'function'
        ? resultFor(code, value, term)
        : owner && own.includes(owner)
          ? value
          : undefined;
    };
    const read = libraries.some(isSqlModel)
      ? this.fieldsInOrder(own).flatMap((attribute) => this.sqlModelColumns(attribute))
      : attributesOf(own).flatMap((attribute) => this.columns(attribute, term));
    const tableArguments = special('__table_args__');
    const listed = code.mappingOf(tableArguments) ? { items: [] } : code.itemsOf(tableArguments);
    const options = code.mappingOf(listed.items.at(-1) ?? tableArguments);
    const items = readItems(code, listed);
    const columns = [...read.filter((column) => column !== 'unknown'), ...items.columns];
    const hasKey = columns.some(({ primaryKey }) => primaryKey) || items.keys.some(({ kind }) => kind === 'primary');
    const declared = special('__tablename__');
    const byDefault = libraries.some(isSqlModel)
      ? term.node.name.toLowerCase()
      : libraries.some(isFlaskModel) && (hasKey || !parent)
        ? snakeCase(term.node.name)
        : undefined;
    const name = declared ? code.textOf(declared) : byDefault;
    const parentName = parent && this.of(parent)?.name.text;
    if (name === undefined && parentName === undefined) return undefined;
    const isOpen =
      read.includes('unknown') || !libraries.every(isKnownBase) || haveRunTimeFields(own) || !!options?.isOpen;
    const table = tableOf(
      code,
      namedAfter(term, name ?? parentName ?? HOLE),
      { columns, keys: items.keys, isOpen },
      (keyword) => options?.fields.get(keyword)?.value,
    );
    const isReflected = table.isReflected || libraries.some((path) => REFLECTS.test(lastOf(path)));
    return name === undefined || name === parentName ? { ...table, extends: parent } : { ...table, isReflected };
  }

  private columns({ name, value, place, annotation, owner }: Attribute, model: ClassTerm): Columns {
    const { code } = this;
    if (name.startsWith('__') && name.endsWith('__')) return [];
    if (value?.kind === 'function' && !isDecoratedWith(value, /\bdeclared_attr\b/)) return [];
    const result = value?.kind === 'function' ? resultFor(code, value, model) : value;
    const call = code.callOf(result);
    const attribute: Name = { text: name, place };
    const mapped = mappedType(annotation);
    if (call && WRAPS_COLUMNS.test(call.name)) {
      // `composite(Point, x, y)` lists columns that are attributes already, and without any it makes its own.
      const inner = call.args.items
        .filter(({ kind }) => kind === 'call')
        .map((item) => code.callOf(item))
        .filter(isColumn);
      return call.name === 'composite' && call.args.items.length < 2
        ? ['unknown']
        : inner.map((each) => readColumn(code, each, attribute));
    }
    if (call?.name === 'Column')
      return result?.kind === 'read' && result.variable.scope === owner.scope
        ? []
        : [readColumn(code, call, attribute)];
    if (call?.name !== 'mapped_column' && (value !== undefined || mapped === undefined)) {
      const isUnread = call
        ? !SQLALCHEMY.test(call.path) &&
          !/relationship|proxy/i.test(call.name) &&
          (mapped !== undefined || /column|field/i.test(call.name))
        : value?.kind === 'function';
      return isUnread ? ['unknown'] : [];
    }
    const annotated = mapped === undefined ? undefined : readAnnotation(code, mapped, owner);
    const column = [
      ...(annotated?.extras.filter(isColumn).reverse() ?? []),
      ...(call ? [call] : []),
    ].reduce<DeclaredColumn>(
      (merged, each) => ({ ...merged, ...withoutUndefined(readColumn(code, each, attribute)) }),
      { name: attribute, type: '' },
    );
    const notNull = column.notNull ?? (column.primaryKey || annotated?.isOptional === false);
    return [{ ...column, type: column.type || (annotated?.type ?? ''), notNull }];
  }

  /** Pydantic puts the fields of bases first, and keeps a field's place when a subclass declares it again. */
  private fieldsInOrder(classes: readonly ClassTerm[]): Attribute[] {
    const order = attributesOf(classes.toReversed()).map(({ name }) => name);
    return attributesOf(classes).sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  }

  private sqlModelColumns({ name, value, place, annotation, owner }: Attribute): Columns {
    const { code } = this;
    const call = code.callOf(value);
    const isField =
      annotation !== undefined && value?.kind !== 'function' && !name.startsWith('_') && !NO_COLUMN.test(annotation);
    if (!isField || name === 'model_config' || call?.name === 'Relationship') return [];
    const attribute: Name = { text: name, place };
    const annotated = readAnnotation(code, annotation, owner);
    const field = [call, ...annotated.extras].find((each): each is LibraryCall => each?.name === 'Field');
    // In `id: Annotated[int, Field(primary_key=True)]`, the arguments are not at hand.
    if (!field && /\bField\(/.test(annotation))
      return /\bsa_column/.test(annotation) ? ['unknown'] : [{ name: attribute, type: annotated.type }];
    const option = (keyword: string): Term | undefined => field && code.given(optionOf(field, keyword));
    if (option('sa_column')) {
      const whole = code.callOf(option('sa_column'));
      return [isColumn(whole) ? readColumn(code, whole, attribute) : 'unknown'];
    }
    const further = code.mappingOf(option('sa_column_kwargs'));
    if (option('sa_column_kwargs') && (!further || further.isOpen)) return ['unknown'];
    const primaryKey = code.flagOf(option('primary_key'));
    const column: DeclaredColumn = {
      name: attribute,
      type: option('sa_type') ? typeOf(code, option('sa_type')) : annotated.type,
      primaryKey,
      notNull: option('nullable')
        ? code.flagOf(option('nullable')) === false
        : primaryKey || annotated.isOptional === false,
      unique: code.flagOf(option('unique')),
      references:
        field && option('foreign_key') && withActions(code, field, foreignKeyTargetOf(code, option('foreign_key'))),
    };
    const args = { kind: 'list', origin: owner, items: code.itemsOf(option('sa_column_args')).items } as const;
    const added =
      field &&
      readColumn(code, { ...field, args, keywords: further ?? { ...field.keywords, fields: new Map() } }, attribute);
    return [{ ...column, ...withoutUndefined(added ?? {}) }];
  }
}
