import { pluralize, singularize, underscore } from 'inflection';
import {
  type CallTerm,
  type ClassTerm,
  type Module,
  type Origin,
  receiverOf,
  sourceOf,
  type Term,
} from '../../../analysis/flow/terms';
import { classChainOf, isWithin } from '../../../analysis/values/objects';
import { HOLE } from '../../../sql/tokens';
import type { ModelStatement, Name } from '../ddl';
import { type Declarations, nameAt, nearestTo, type Options } from './declarations';
import { type Attribute, attributeOf, indexOf, tableOf } from './sequelize-attributes';

export const DEFINES_MODEL = /^(?=[^]*(?:[sS]equelize|DataTypes))[^]*?\.(?:define|init)\s*[(<]/;

/** A model, with the attributes that it declares and those that Sequelize and associations add. */
export class Model {
  readonly module: Module;
  readonly table: Name;
  /** Its `id` is the one that Sequelize adds. */
  hasAddedId = false;
  isOpen: boolean;
  private known?: Map<string, Attribute>;

  constructor(
    private readonly read: Declarations,
    private readonly all: Models,
    /** The call of `define` or `init`, or the association that makes a join table. */
    readonly call: CallTerm,
    readonly name: Name,
    private readonly declared: Options,
    readonly options: Options,
    readonly owner?: ClassTerm,
  ) {
    this.module = call.module;
    this.isOpen = declared.isOpen || options.isOpen;
    const given = options.get('tableName');
    const text = this.flag('freezeTableName') ? name.text : this.spell(pluralize(name.text));
    this.table = read.isGiven(given) ? read.name(given, call) : { ...name, text: name.text.includes(HOLE) ? HOLE : text };
  }

  get singular(): string {
    const given = this.read.options(this.options.get('name')).get('singular');
    return this.read.text(given) ?? singularize(this.name.text);
  }

  get attributes(): Map<string, Attribute> {
    return (this.known ??= this.readAttributes());
  }

  get primaryKey(): string {
    return [...this.attributes].find(([, { primaryKey }]) => primaryKey)?.[0] ?? HOLE;
  }

  /** The column of an attribute without a `field`. */
  columnAt(origin: Origin, attribute: string): Name {
    return nameAt(origin, this.spell(attribute));
  }

  statements(): ModelStatement[] {
    const { read, table } = this;
    const indexes = (read.items(this.options.get('indexes')) ?? []).map((item) => read.options(item));
    return [
      tableOf(table, [...this.attributes.values()], [], this.isOpen),
      ...indexes.map((index) => indexOf(read, table, index.get('fields'), index)),
    ];
  }

  private flag(key: string): boolean | undefined {
    return this.read.flag(this.options.get(key));
  }

  private spell(name: string): string {
    return this.flag('underscored') ? underscore(name) : name;
  }

  private readAttributes(): Map<string, Attribute> {
    const { read, call, options } = this;
    const tableOfModel = (model: Term): string | undefined => this.all.referredToBy(model)?.table.text;
    const declared = [...this.declared.fields].map(
      ([name, { key, value }]) => [name, attributeOf(read, this.columnAt(key, name), value, tableOfModel)] as const,
    );
    this.hasAddedId = !declared.some(([, { primaryKey }]) => primaryKey);
    const id = { name: nameAt(call.callee, 'id'), type: 'INTEGER', primaryKey: true, autoincrement: true };
    const attributes = new Map<string, Attribute>(this.hasAddedId ? [['id', id], ...declared] : declared);
    const add = (key: string, column: Omit<Attribute, 'name'>): void => {
      const name = read.text(options.get(key)) ?? key;
      if (this.flag(key) !== false && !attributes.has(name))
        attributes.set(name, { ...column, name: this.columnAt(options.get(key) ?? call.callee, name) });
    };
    if (this.flag('timestamps') !== false) {
      for (const key of ['createdAt', 'updatedAt']) add(key, { type: 'DATETIME', notNull: true });
      if (this.flag('paranoid')) add('deletedAt', { type: 'DATETIME' });
    }
    if (read.isGiven(options.get('version'))) add('version', { type: 'INTEGER', notNull: true, defaultValue: '0' });
    const settings = ['timestamps', 'underscored', 'paranoid', 'createdAt', 'updatedAt', 'deletedAt'];
    this.isOpen ||= settings.some((key) => read.value(options.get(key))?.kind === 'opaque');
    return attributes;
  }
}

const isSamePlace = (a: Origin | undefined, b: Origin): boolean => a?.module === b.module && a.start === b.start && a.end === b.end;
const stemOf = (name: string): string => singularize(name.replace(/Model$/, '')).replaceAll('_', '').toLowerCase();

/** The models of the workspace. */
export class Models {
  readonly list: Model[];

  constructor(
    private readonly read: Declarations,
    readonly shared: Options,
  ) {
    const modules = read.evaluator.moduleGraph.matching(DEFINES_MODEL);
    this.list = modules.flatMap(({ terms }) => terms.calls.flatMap((call) => this.definedBy(call) ?? []));
  }

  /** The model of `User`, `this`, `models.User` or `sequelize.model('User')`. Where its value isn't known, its name tells. */
  referredToBy(term: Term): Model | undefined {
    const { read, list } = this;
    const value = read.value(term);
    const made = value && 'term' in value ? value.term : undefined;
    const exact = made && list.find(({ call, owner }) => isSamePlace(call, made) || isSamePlace(owner, made));
    if (exact) return exact;
    if (made?.kind === 'call' && /^(?:scope|unscoped|schema)$/.test(made.name))
      return this.referredToBy(receiverOf(made) ?? made.callee);
    // In `User.associate = function () { this.hasMany(…) }`, `this` is the file's model.
    const own = list.filter(({ module }) => module === term.module);
    if (sourceOf(term) === 'this') return own.length === 1 ? own[0] : undefined;
    const key = made?.kind === 'index' ? made.index : made?.kind === 'call' && made.name === 'model' ? made.args[0] : term;
    const names = [read.text(key), value?.kind === 'opaque' ? value.name : undefined, /[\w$]+$/.exec(sourceOf(term))?.[0]];
    return names.map((name) => name && this.named(name, term.module)).find((model) => model instanceof Model);
  }

  named(name: string, from: Module, isExact = false): Model | undefined {
    const exact = this.list.filter((model) => model.name.text === name);
    const isAlike = ({ name: { text }, owner }: Model): boolean => stemOf(text) === stemOf(name) || owner?.node.name === name;
    return nearestTo(from, exact.length > 0 || isExact ? exact : this.list.filter(isAlike))[0];
  }

  private definedBy(call: CallTerm): Model | undefined {
    const { read } = this;
    const receiver = receiverOf(call);
    const [first, second, third] = call.args;
    if (!receiver || !first || !second) return undefined;
    if (call.name === 'define') {
      const { root, names } = read.chain(receiver);
      const attributes = read.options(second);
      const isOfSequelize = [root?.name ?? '', sourceOf(receiver), ...names].some((name) => /sequelize/i.test(name));
      if (!isOfSequelize && attributes.fields.size === 0) return undefined;
      return new Model(read, this, call, read.name(first, call), attributes, read.options(third).over(this.shared));
    }
    if (call.name !== 'init') return undefined;
    // `super.init(…)` stands in the class that it sets up.
    const value = sourceOf(receiver) === 'super' ? undefined : read.value(receiver);
    const owner = !value
      ? call.module.terms.classes.findLast((each) => isWithin(each, call))
      : value.kind === 'class' || value.kind === 'instance'
        ? value.term
        : undefined;
    if (!owner || !this.extendsModel(owner)) return undefined;
    const options = read.options(second).over(this.shared);
    const given = options.get('modelName');
    const name = given ? read.name(given, call) : nameAt(receiver, owner.node.name || HOLE);
    return new Model(read, this, call, name, read.options(first), options, owner);
  }

  private extendsModel(term: ClassTerm): boolean {
    const base = classChainOf(this.read.evaluator, { kind: 'class', term }).classes.at(-1)?.bases[0];
    return !!base && /Model$/.test(this.read.chain(base).names.at(-1) ?? sourceOf(base));
  }
}
