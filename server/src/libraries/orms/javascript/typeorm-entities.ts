import { annotationNamed, annotationsOf, declaredFields, type FieldNode } from '../../../analysis/flow/annotations';
import { type CallTerm, type ClassTerm, type Origin, sourceOf, type Term } from '../../../analysis/flow/terms';
import { isWithinModule } from '../../../analysis/ir/library-set';
import { classChainOf } from '../../../analysis/values/objects';
import { HOLE } from '../../../sql/tokens';
import type { ColumnModel, Name } from '../ddl';
import { type Declarations, nameAt, nearestTo, Options } from './declarations';
import { type Naming, snakeCase } from './typeorm-naming';

export const DECLARES_ENTITY = /@(?:\w+\.)?(?:Child|View)?Entity\(|\bnew\s+(?:\w+\.)?EntitySchema\b/;

const TYPES = new Map(
  Object.entries({
    ...{ number: 'integer', Number: 'integer', int: 'integer', string: 'varchar', String: 'varchar' },
    ...{ boolean: 'boolean', Boolean: 'boolean', Date: 'datetime', uuid: 'varchar' },
    ...{ 'simple-array': 'text', 'simple-json': 'text', 'simple-enum': 'varchar' },
  }),
);
const DATE = { type: 'datetime', defaultValue: "(datetime('now'))" };

/** The decorators that make a column, and what each says about it. */
const COLUMN_KINDS = new Map<string, Partial<ColumnModel>>(
  Object.entries({
    Column: {},
    PrimaryColumn: { primaryKey: true },
    PrimaryGeneratedColumn: { primaryKey: true, type: 'integer', autoincrement: true },
    CreateDateColumn: DATE,
    UpdateDateColumn: DATE,
    DeleteDateColumn: { type: 'datetime', notNull: false },
    VersionColumn: { type: 'integer' },
    TreeLevelColumn: { type: 'integer' },
  }),
);
/** The options that stand for those decorators in an EntitySchema. */
const COLUMN_FLAGS = { createDate: 'CreateDateColumn', updateDate: 'UpdateDateColumn', deleteDate: 'DeleteDateColumn' };
const RELATION = /^(?:ManyToOne|OneToOne|ManyToMany|TreeParent)$/;

export interface Column extends ColumnModel {
  /** Its path in the code, such as `name.first`. */
  readonly property: string;
}

export interface Relation {
  /** `ManyToOne`, `OneToOne` or `ManyToMany`. */
  readonly kind: string;
  readonly property: string;
  readonly origin: Origin;
  readonly target: () => Entity | undefined;
  readonly options: Options;
  /** The options of `@JoinColumn`, one for each column. Undefined without that decorator. */
  readonly joinColumns: readonly Options[] | undefined;
  readonly joinTable: Options | undefined;
  readonly embeddedIn: readonly string[];
}

export interface Index {
  readonly origin: Origin;
  readonly name: string | undefined;
  readonly properties: readonly string[];
  readonly isUnique: boolean;
}

/** What the decorators of a class, or the options of an EntitySchema, declare. */
export class Entity {
  readonly columns: Column[] = [];
  readonly embedded: Column[] = [];
  readonly relations: Relation[] = [];
  readonly indexes: Index[] = [];
  /** The type of `@Tree`. */
  tree: string | undefined;
  isOpen = false;

  constructor(
    /** Without the prefix that all tables may have. */
    readonly name: Name,
    readonly options: Options,
  ) {}
}

/** Reads the entities of the workspace as they are asked for. */
export class Entities {
  private readonly known = new Map<ClassTerm | CallTerm, Entity>();

  constructor(
    private readonly read: Declarations,
    private readonly naming: Naming,
  ) {}

  /** For a `@ChildEntity`, that of the table which it shares. */
  ofClass(term: ClassTerm): Entity | undefined {
    const { read } = this;
    const lineage = this.lineageOf(term);
    const owner = annotationNamed('ChildEntity', term) ? lineage.find((each) => annotationNamed('Entity', each)) : term;
    const decorator = owner && this.decoratorsOf(owner).find(({ name }) => /^(?:View)?Entity$/.test(name));
    if (!owner || !decorator) return undefined;
    let entity = this.known.get(owner);
    if (entity) return entity;
    const { name: className } = owner.node;
    const [first, second] = decorator.args;
    const isRecord = read.value(first)?.kind === 'fields';
    const options = read.options(isRecord ? first : second);
    const given = isRecord ? options.get('name') : first;
    const start = owner.start + Math.max(0, sourceOf(owner).search(new RegExp(`(?<=\\bclass\\s+)\\w`)));
    const text = given ? read.name(given, decorator).text : this.naming.isUnknown ? HOLE : snakeCase(className);
    entity = new Entity(nameAt({ module: owner.module, start, end: start + className.length }, text), options);
    this.known.set(owner, entity);
    this.addMembers(entity, this.lineageOf(owner), [], '');
    this.addChildren(entity, owner);
    return entity;
  }

  /** `new EntitySchema({ name, columns, relations })`. */
  ofSchema(call: CallTerm): Entity {
    const { read } = this;
    const known = this.known.get(call);
    if (known) return known;
    const options = read.options(call.args[0]);
    const className = read.name(options.get('name'), call);
    const given = options.get('tableName');
    const entity = new Entity(given ? read.name(given, call) : { ...className, text: snakeCase(className.text) }, options);
    this.known.set(call, entity);
    const [columns, relations] = [read.options(options.get('columns')), read.options(options.get('relations'))];
    entity.isOpen = options.isOpen || columns.isOpen || relations.isOpen || ['embeddeds', 'inheritance', 'trees'].some((key) => options.get(key));
    for (const [property, { key, value }] of columns.fields) {
      const own = read.options(value);
      const kind = Object.entries(COLUMN_FLAGS).find(([flag]) => read.flag(own.get(flag)))?.[1] ?? 'Column';
      if (!read.flag(own.get('virtualProperty'))) entity.columns.push(this.column(entity, kind, property, key, own, []));
    }
    for (const [property, { key, value }] of relations.fields) {
      const own = read.options(value);
      const [joinColumn, joinTable] = [own.get('joinColumn'), own.get('joinTable')];
      entity.relations.push({
        kind: (read.text(own.get('type')) ?? '').replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()),
        property,
        origin: key,
        target: () => this.targetOf(own.get('target'), call),
        options: own,
        joinColumns: joinColumn && (read.items(joinColumn) ?? []).map((item) => read.options(item)),
        joinTable: joinTable && read.options(joinTable),
        embeddedIn: [],
      });
    }
    for (const list of ['indices', 'uniques']) {
      for (const origin of read.items(options.get(list)) ?? []) {
        const own = read.options(origin);
        const isUnique = list === 'uniques' || read.flag(own.get('unique')) === true;
        entity.indexes.push({ origin, name: read.text(own.get('name')), properties: read.names(own.get('columns')), isUnique });
      }
    }
    return entity;
  }

  /** The class and its superclasses, the oldest first. */
  private lineageOf(term: ClassTerm): ClassTerm[] {
    return classChainOf(this.read.evaluator, { kind: 'class', term }).classes.toReversed();
  }

  /** TypeORM's own decorators, under its own names for them. */
  private decoratorsOf(owner: ClassTerm, field?: FieldNode): CallTerm[] {
    return annotationsOf(owner, field).flatMap((call) => {
      const { root, names } = this.read.chain(call.callee);
      return isWithinModule(root?.name ?? '', 'typeorm') ? [{ ...call, name: names.at(-1) ?? call.name }] : [];
    });
  }

  /** `() => User`, or `'User'`. */
  private targetOf(given: Term | undefined, call: CallTerm): Entity | undefined {
    const { read } = this;
    const term = read.result(given, call);
    const value = read.value(term);
    if (value?.kind === 'class') return this.ofClass(value.term);
    if (value?.kind === 'opaque' && value.term.kind === 'call' && value.term.name === 'EntitySchema') return this.ofSchema(value.term);
    const name = read.text(term) ?? (term && sourceOf(term));
    const files = read.evaluator.moduleGraph.matching(DECLARES_ENTITY).map(({ terms }) => terms);
    const [owner] = nearestTo(call.module, files.flatMap(({ classes }) => classes.filter(({ node }) => node.name === name)));
    const isNamed = (each: CallTerm): boolean => each.name === 'EntitySchema' && read.text(read.options(each.args[0]).get('name')) === name;
    const [schema] = nearestTo(call.module, files.flatMap(({ calls }) => calls.filter(isNamed)));
    return schema ? this.ofSchema(schema) : owner && this.ofClass(owner);
  }

  private addMembers(entity: Entity, lineage: readonly ClassTerm[], embeddedIn: readonly string[], path: string): void {
    const { read } = this;
    const base = lineage[0]?.bases[0];
    entity.isOpen ||= !!base && read.chain(base).root?.name !== 'typeorm';
    // A subclass may declare a property anew.
    const fields = new Map<string, { owner: ClassTerm; field: FieldNode }>();
    for (const owner of lineage) {
      for (const field of declaredFields(owner))
        if (field.annotations?.length) fields.set(field.target.name, { owner, field });
      entity.isOpen ||= owner.methods.some((method) => annotationsOf(method).some(({ name }) => COLUMN_KINDS.has(name)));
      for (const decorator of this.decoratorsOf(owner)) {
        if (decorator.name === 'Tree') entity.tree = read.text(decorator.args[0]);
        this.addIndex(entity, decorator, undefined);
      }
    }
    for (const { owner, field } of fields.values()) this.addField(entity, owner, field, embeddedIn, path);
  }

  private addField(entity: Entity, owner: ClassTerm, field: FieldNode, embeddedIn: readonly string[], path: string): void {
    const { read } = this;
    const { name, start, end } = field.target;
    const origin = { module: owner.module, start, end };
    const decorators = this.decoratorsOf(owner, field);
    const named = (wanted: string): CallTerm | undefined => decorators.find((each) => each.name === wanted);
    const optionsOf = ({ args }: CallTerm): Options => {
      const last = args.at(-1);
      return last && /^(?:Number|String|Date|Boolean)$/.test(sourceOf(last)) ? new Options() : read.options(last);
    };
    const maker = decorators.find((each) => COLUMN_KINDS.has(each.name) || RELATION.test(each.name));
    for (const decorator of decorators) this.addIndex(entity, decorator, path + name);
    if (!maker) {
      // A decorator of the project's own may call Column.
      entity.isOpen ||= annotationsOf(owner, field).some(({ callee, name: called }) => {
        const value = read.value(callee);
        if (value?.kind === 'function') return /\btypeorm\b/.test(value.term.module.text);
        return decorators.length === 0 && /Column|(?:One|Many)To/.test(called);
      });
      return;
    }
    const options = optionsOf(maker);
    const [first] = maker.args;
    if (RELATION.test(maker.name)) {
      const [joinColumn, joinTable] = [named('JoinColumn'), named('JoinTable')];
      const isParent = maker.name === 'TreeParent';
      entity.relations.push({
        kind: isParent ? 'ManyToOne' : maker.name,
        property: name,
        origin,
        target: () => (isParent ? entity : this.targetOf(first, maker)),
        options,
        joinColumns: joinColumn && (read.items(joinColumn.args[0]) ?? []).map((item) => read.options(item)),
        joinTable: joinTable && optionsOf(joinTable),
        embeddedIn,
      });
    } else if (read.value(first)?.kind === 'function') {
      const inner = read.value(read.result(first, maker));
      const prefix = read.flag(options.get('prefix')) === false ? '' : (read.text(options.get('prefix')) ?? name);
      if (inner?.kind !== 'class' || path.split('.').includes(name)) entity.isOpen = true;
      else this.addMembers(entity, this.lineageOf(inner.term), [...embeddedIn, prefix].filter(Boolean), `${path}${name}.`);
    } else {
      const written = read.value(first)?.kind === 'fields' ? undefined : first;
      const column = this.column(entity, maker.name, name, origin, options, embeddedIn, written, field.typeSource);
      const generated = named('Generated');
      const autoincrement = column.autoincrement === true || (!!generated && read.text(generated.args[0]) !== 'uuid');
      (path ? entity.embedded : entity.columns).push({ ...column, autoincrement, property: path + name });
    }
  }

  /** `written` is the type or strategy in `@Column('text')`, and `declared` the type of the property. */
  private column(
    entity: Entity,
    kind: string,
    property: string,
    origin: Origin,
    options: Options,
    embeddedIn: readonly string[],
    written?: Term,
    declared?: string,
  ): Column {
    const { read } = this;
    const { type: impliedType, notNull = true, ...implied } = COLUMN_KINDS.get(kind) ?? {};
    const given = options.get('name');
    const text = this.naming.column(property, given && read.name(given, given).text, embeddedIn);
    const typeTerm = options.get('type') ?? written;
    const type = typeTerm && (read.text(typeTerm) ?? TYPES.get(sourceOf(typeTerm)) ?? '');
    const isUuid = type === 'uuid' || read.text(options.get('generated')) === 'uuid';
    const autoincrement = !isUuid && (implied.autoincrement ?? read.isGiven(options.get('generated')));
    const sqlType = autoincrement ? 'integer' : type === undefined ? (impliedType ?? TYPES.get(declared ?? '')) : (TYPES.get(type) ?? type);
    const length = read.number(options.get('length'));
    const nullable = options.get('nullable');
    entity.isOpen ||= options.isOpen || text.includes(HOLE) || (this.naming.isUnknown === true && !given);
    return {
      property,
      name: nameAt(origin, text),
      type: sqlType && /^[\w ]+$/.test(sqlType) ? sqlType + (length ? `(${length})` : '') : '',
      notNull: nullable ? read.flag(nullable) === false : notNull,
      primaryKey: implied.primaryKey ?? read.flag(options.get('primary')),
      autoincrement,
      unique: read.flag(options.get('unique')),
      defaultValue: read.defaultValue(options.get('default')) ?? implied.defaultValue,
      generated: !!options.get('asExpression'),
    };
  }

  private addIndex(entity: Entity, decorator: CallTerm, property: string | undefined): void {
    const { read } = this;
    if (decorator.name !== 'Index' && decorator.name !== 'Unique') return;
    const { args } = decorator;
    const properties = property ? [property] : read.names(args.find((arg) => read.value(arg)?.kind === 'list'));
    const isUnique = decorator.name === 'Unique' || read.flag(read.options(args.at(-1)).get('unique')) === true;
    entity.indexes.push({ origin: decorator, name: read.text(args[0]), properties, isUnique });
  }

  /** With `@TableInheritance`, the table also has the columns of each `@ChildEntity`, and one that tells them apart. */
  private addChildren(entity: Entity, owner: ClassTerm): void {
    const { read } = this;
    const inheritance = annotationNamed('TableInheritance', owner);
    if (!inheritance) return;
    const classes = read.evaluator.moduleGraph.matching(DECLARES_ENTITY).flatMap(({ terms }) => terms.classes);
    for (const child of classes.filter((each) => annotationNamed('ChildEntity', each))) {
      const lineage = this.lineageOf(child);
      if (!lineage.includes(owner)) continue;
      const part = new Entity(entity.name, entity.options);
      this.addMembers(part, lineage, [], '');
      const isNew = ({ property }: Column | Relation): boolean =>
        ![...entity.columns, ...entity.embedded, ...entity.relations].some((each) => each.property === property);
      entity.columns.push(...[...part.columns, ...part.embedded].filter(isNew).map((each) => ({ ...each, notNull: false })));
      entity.relations.push(...part.relations.filter(isNew));
      entity.isOpen ||= part.isOpen;
    }
    const given = read.options(inheritance.args[0]).get('column');
    const property = read.text(read.options(given).get('name') ?? given) ?? 'type';
    if (!entity.columns.some((column) => column.property === property))
      entity.columns.push(this.column(entity, 'Column', property, inheritance, read.options(given), [], undefined, 'string'));
  }
}
