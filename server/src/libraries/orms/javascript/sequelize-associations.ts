import { singularize, underscore } from 'inflection';
import { type CallTerm, constantAt, receiverOf, type Term } from '../../../analysis/flow/terms';
import { HOLE } from '../../../sql/tokens';
import { addColumn, createTable, type ModelStatement, unknownName } from '../ddl';
import { type Declarations, nameAt, Options } from './declarations';
import { type Attribute, attributeOf } from './sequelize-attributes';
import { Model, type Models } from './sequelize-models';

/** A model's name starts with a capital, unlike that of a web page's element, which has `removeAttribute` too. */
export const ASSOCIATES = /\.(?:belongsTo|hasOne|hasMany|belongsToMany)\s*\(|\b[A-Z]\w*\.removeAttribute\(/;
const METHOD = /^(?:belongsTo|hasOne|hasMany|belongsToMany|removeAttribute)$/;

const camelize = (...words: readonly string[]): string =>
  words.join('_').replace(/[-_\s]+(.)/g, (_, letter: string) => letter.toUpperCase());

interface Association {
  readonly call: CallTerm;
  readonly source: Model | undefined;
  readonly target: Model | undefined;
  readonly options: Options;
}

/** Adds to the models the foreign keys and join tables that their associations make. */
export class Associations {
  /** What the associations do whose models aren't known. */
  readonly unresolved = new Map<CallTerm, ModelStatement[]>();
  private readonly manyToMany: (Association & { through: Model })[] = [];

  constructor(
    private readonly read: Declarations,
    private readonly models: Models,
  ) {
    const calls = read.evaluator.moduleGraph.matching(ASSOCIATES).flatMap(({ terms }) => terms.calls);
    const associations = calls
      .filter(({ name }) => METHOD.test(name))
      .flatMap((call) => read.forEachItem(() => this.describe(call)));
    for (const association of associations) this.apply(association);
    for (const association of this.manyToMany) this.join(association, association.through);
  }

  private describe(call: CallTerm): Association[] {
    const receiver = receiverOf(call);
    const [target, options] = call.args;
    if (!receiver || !target) return [];
    const [source, other] = [receiver, target].map((term) => this.models.referredToBy(term));
    return [{ call, source, target: other, options: this.read.options(options) }];
  }

  private apply(association: Association): void {
    const { read } = this;
    const { call, source, target, options } = association;
    const alias = this.aliasOf(association);
    if (call.name === 'removeAttribute') source?.attributes.delete(read.text(call.args[0]) ?? '');
    else if (call.name === 'belongsToMany') this.noteManyToMany(association);
    else if (call.name === 'belongsTo') {
      const name = camelize(alias ?? target?.singular ?? HOLE, target?.primaryKey ?? HOLE);
      this.addKey(association, source, target, name, read.text(options.get('targetKey')));
    } else {
      const prefix = call.name === 'hasOne' ? singularize(alias ?? source?.name.text ?? HOLE) : source?.singular;
      const name = camelize(prefix ?? HOLE, source?.primaryKey ?? HOLE);
      this.addKey(association, target, source, name, read.text(options.get('sourceKey')));
    }
  }

  private aliasOf({ options, call }: Association): string | undefined {
    const alias = options.get('as');
    return alias && this.read.name(this.read.options(alias).get('singular') ?? alias, call).text;
  }

  /** `foreignKey: 'ownerId'` or `foreignKey: { name: 'ownerId' }`. */
  private keyName(given: Term | undefined): string | undefined {
    const isRecord = this.read.value(given)?.kind === 'fields';
    const name = isRecord ? this.read.options(given).get('name') : given;
    return name && this.read.name(name, name).text;
  }

  /** The attribute in `child` that refers to `parent`. */
  private keyAttribute(
    { call, options }: Association,
    [child, parent]: readonly [Model, Model | undefined],
    name: string,
    given: Term | undefined,
    parentKey: string | undefined,
  ): Attribute {
    const { read } = this;
    const referenced = parent?.attributes.get(parentKey ?? parent.primaryKey);
    const column = child.columnAt(given ?? call, name);
    const own = read.value(given)?.kind === 'fields' ? attributeOf(read, column, given) : { name: column, type: '' };
    const isConstrained = parent && referenced && read.flag(options.get('constraints')) !== false;
    const references = isConstrained
      ? { table: parent.table.text, columns: [referenced.name.text], onDelete: read.action(options.get('onDelete')) }
      : undefined;
    const type = own.type || (referenced?.type ?? '');
    return { ...own, type, references, isUnknown: name.includes(HOLE) || options.isOpen };
  }

  private addKey(
    association: Association,
    child: Model | undefined,
    parent: Model | undefined,
    defaultName: string,
    parentKey: string | undefined,
  ): void {
    const { call, options } = association;
    const given = options.get('foreignKey');
    const name = this.keyName(given) ?? defaultName;
    if (!child) {
      const spellings = [...new Set([name, underscore(name)])].map((text) => nameAt(call, text));
      const added = spellings.map((column) => addColumn(unknownName(column.place), { name: column, type: '' }));
      this.unresolved.set(call, added);
      return;
    }
    const added = this.keyAttribute(association, [child, parent], name, given, parentKey);
    const old = child.attributes.get(name);
    // An association that says nothing allows NULL. Which of two comes first depends on the order of the files.
    const isOwn = old && !old.isFromAssociation;
    const notNull = isOwn && old.statesNull ? old.notNull : added.notNull && (isOwn || (old?.notNull ?? true));
    const merged = old
      ? { ...old, references: old.references ?? added.references }
      : { ...added, isFromAssociation: true };
    child.attributes.set(name, { ...merged, notNull });
  }

  private noteManyToMany(association: Association): void {
    const { read, models } = this;
    const { call, source, options } = association;
    const given = read.options(options.get('through')).get('model') ?? options.get('through');
    const name = read.text(given);
    let through = given && (name === undefined ? models.referredToBy(given) : models.named(name, call.module, true));
    if (!through && name !== undefined && given) {
      // It takes the options of the association, and for the rest those of the source model.
      const inherited = [...(source?.options ?? models.shared).fields].filter(([key]) =>
        /^(?:underscored|timestamps|createdAt|updatedAt|version)$/.test(key),
      );
      const own = new Map([...inherited, ...options.fields]).set('tableName', { key: given, value: given });
      own.set('indexes', { key: given, value: constantAt(given, null) });
      through = new Model(read, models, call, read.name(given, call), new Options(), new Options(own, options.isOpen));
      models.list.push(through);
    }
    if (through) this.manyToMany.push({ ...association, through });
    else this.unresolved.set(call, [createTable({ name: nameAt(call, HOLE), columns: [] })]);
  }

  private join(association: Association, through: Model): void {
    const { read } = this;
    const { source, target, options } = association;
    const opposite = this.manyToMany.find(
      (other) =>
        other !== association && other.through === through && other.source === target && other.target === source,
    );
    const sourceKey = read.text(options.get('sourceKey'));
    const targetKey = read.text(options.get('targetKey') ?? opposite?.options.get('sourceKey'));
    const foreignKey = options.get('foreignKey');
    const otherKey = options.get('otherKey') ?? opposite?.options.get('foreignKey');
    const other = source === target && !opposite ? singularize(this.aliasOf(association) ?? HOLE) : target?.singular;
    const sides = [
      { parent: source, given: foreignKey, key: sourceKey, prefix: source?.singular },
      { parent: target, given: otherKey, key: targetKey, prefix: other },
    ];
    const { attributes } = through;
    const isKeyedByPair = through.hasAddedId;
    if (isKeyedByPair) attributes.delete('id');
    const isUnique = !isKeyedByPair && read.flag(read.options(options.get('through')).get('unique')) !== false;
    for (const { parent, given, key, prefix } of sides) {
      const name = this.keyName(given) ?? camelize(prefix ?? HOLE, key ?? parent?.primaryKey ?? HOLE);
      const added = this.keyAttribute(association, [through, parent], name, given, key);
      const old = attributes.get(name) ?? added;
      const primaryKey = isKeyedByPair || old.primaryKey;
      const uniqueGroup = isUnique ? through.table.text : old.uniqueGroup;
      attributes.set(name, { ...old, type: added.type, references: added.references, primaryKey, uniqueGroup });
    }
  }
}
