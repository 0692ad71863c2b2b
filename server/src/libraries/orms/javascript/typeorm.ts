import type { FileContext } from '../../../analysis/extract/file-context';
import type { Library } from '../../../analysis/extract/library';
import { annotationNamed } from '../../../analysis/flow/annotations';
import { type Origin, placeOf } from '../../../analysis/flow/terms';
import { NEUTRAL, UNKNOWN } from '../../../analysis/ir/driver-spec';
import type { Snippet } from '../../../snippet/snippet';
import { HOLE } from '../../../sql/tokens';
import {
  type ColumnModel,
  createIndex,
  createTable,
  createView,
  type KeyModel,
  modelSnippet,
  type ModelStatement,
  type Name,
} from '../ddl';
import { Declarations, nameAt, type Options } from './declarations';
import { type Column, DECLARES_ENTITY, Entities, type Entity, type Relation } from './typeorm-entities';
import { type Naming, namingFor, snakeCase } from './typeorm-naming';

/** A column that refers to a column of another table. */
interface Link {
  readonly name: string;
  readonly parent: Column;
}

/** Turns entities into tables. */
class EntityTables {
  constructor(
    private readonly read: Declarations,
    private readonly naming: Naming,
  ) {}

  nameOf({ name }: Entity): Name {
    return { ...name, text: this.naming.prefix + name.text };
  }

  statementsOf(entity: Entity): ModelStatement[] {
    const { read } = this;
    const table = this.nameOf(entity);
    const all = [...entity.columns];
    const keys: KeyModel[] = [];
    const joined = new Map<string, string[]>();
    let { isOpen } = entity;
    for (const relation of entity.relations) {
      const { kind, joinColumns, property, options } = relation;
      if (kind !== 'ManyToOne' && (kind !== 'OneToOne' || !joinColumns)) continue;
      const target = relation.target();
      const links = this.linksTo(target, joinColumns ?? [], (key) => this.naming.joinColumn(property, key.property));
      const columns = links.map(({ name }) => this.naming.column(property, name, relation.embeddedIn));
      isOpen ||= links.length === 0 || options.isOpen || this.naming.isUnknown === true;
      const notNull = read.flag(options.get('nullable')) === false;
      links.forEach(({ parent }, index) => {
        const name = nameAt(relation.origin, columns[index] ?? HOLE);
        if (![...all, ...entity.embedded].some((column) => column.name.text === name.text))
          all.push({ property, name, type: parent.type, notNull });
      });
      joined.set(property, columns);
      if (!target || read.flag(options.get('createForeignKeyConstraints')) === false) continue;
      keys.push(this.foreignKey(columns, target, links, read.action(options.get('onDelete'))));
      const isKey = columns.every((name) => all.some((column) => column.primaryKey && column.name.text === name));
      if (kind === 'OneToOne' && !isKey) keys.push({ kind: 'unique', columns });
    }
    all.splice(entity.columns.length, 0, ...this.treeColumns(entity));
    all.push(...entity.embedded);

    const indexes = entity.indexes.map(({ origin, name, properties, isUnique }) => {
      const columns = properties.flatMap(
        (property) => joined.get(property) ?? all.find((column) => column.property === property)?.name.text ?? HOLE,
      );
      if (columns.length === 0 || columns.includes(HOLE)) return [];
      return createIndex(nameAt(origin, name ?? ['IDX', table.text, ...columns].join('_')), table, columns, isUnique);
    });
    const options = read.flag(entity.options.get('withoutRowid')) ? 'WITHOUT ROWID' : undefined;
    return [
      this.table(table, all, keys, isOpen, options),
      ...indexes,
      ...entity.relations.map((relation) => this.joinTable(entity, relation)),
      entity.tree === 'closure-table' ? this.closureTable(entity) : [],
    ];
  }

  private table(
    name: Name,
    all: readonly ColumnModel[],
    keys: readonly KeyModel[],
    isOpen: boolean,
    options?: string,
  ): ModelStatement {
    const known = all.filter((column) => !column.name.text.includes(HOLE));
    const primary = known.filter(({ primaryKey }) => primaryKey).map((column) => column.name.text);
    const isComposite = primary.length > 1;
    return createTable({
      name,
      columns: isComposite ? known.map((column) => ({ ...column, primaryKey: false })) : known,
      keys: isComposite ? [...keys, { kind: 'primary', columns: primary }] : keys,
      isOpen: isOpen || known.length < all.length,
      options,
    });
  }

  /** Empty when the target or its key isn't known. */
  private linksTo(target: Entity | undefined, given: readonly Options[], defaultName: (key: Column) => string): Link[] {
    const { read } = this;
    const columns = target ? [...target.columns, ...target.embedded] : [];
    const referenced = (options: Options): string | undefined => read.text(options.get('referencedColumnName'));
    const keys = given.some(referenced)
      ? columns.filter(({ property }) => given.some((options) => referenced(options) === property))
      : columns.filter(({ primaryKey }) => primaryKey);
    return keys.map((parent) => {
      const name = given.find((options) => (referenced(options) ?? parent.property) === parent.property)?.get('name');
      return { parent, name: name ? read.name(name, name).text : defaultName(parent) };
    });
  }

  private foreignKey(columns: readonly string[], target: Entity, links: readonly Link[], onDelete?: string): KeyModel {
    const parents = links.map(({ parent }) => parent.name.text);
    return { kind: 'foreign', columns, references: { table: this.nameOf(target).text, columns: parents, onDelete } };
  }

  private treeColumns({ tree, name: { place } }: Entity): Column[] {
    const column = (text: string, rest: Omit<ColumnModel, 'name'>): Column => ({
      ...rest,
      property: text,
      name: { text, place },
    });
    if (tree === 'materialized-path') return [column('mpath', { type: 'varchar', defaultValue: "''" })];
    if (tree !== 'nested-set') return [];
    return ['nsleft', 'nsright'].map((text, index) =>
      column(text, { type: 'integer', notNull: true, defaultValue: String(index + 1) }),
    );
  }

  /** A table whose key is made of the keys of two entities. */
  private junction(name: Name, sides: readonly (readonly [Entity | undefined, readonly Link[]])[]): ModelStatement {
    const columns = sides.flatMap(([, links]) =>
      links.map(({ name: text, parent }) => ({
        name: { ...name, text },
        type: parent.type,
        notNull: true,
        primaryKey: true,
      })),
    );
    const keys = sides.flatMap(([entity, links]) =>
      entity
        ? [
            this.foreignKey(
              links.map((link) => link.name),
              entity,
              links,
              'CASCADE',
            ),
          ]
        : [],
    );
    const isOpen = sides.some(([, links]) => links.length === 0) || this.naming.isUnknown === true;
    return this.table({ ...name, text: this.naming.prefix + name.text }, columns, keys, isOpen);
  }

  private joinTable(entity: Entity, relation: Relation): ModelStatement {
    const { read } = this;
    const { joinTable, origin, property } = relation;
    if (relation.kind !== 'ManyToMany' || !joinTable || read.flag(joinTable.get('synchronize')) === false) return [];
    const target = relation.target();
    const side = (owner: Entity | undefined, key: string): Link[] => {
      const given = read.items(joinTable.get(`${key}s`) ?? joinTable.get(key)) ?? [];
      const defaultName = ({ name }: Column): string => this.naming.joinColumn(owner?.name.text ?? HOLE, name.text);
      return this.linksTo(
        owner,
        given.map((item) => read.options(item)),
        defaultName,
      );
    };
    const [own, other] = [side(entity, 'joinColumn'), side(target, 'inverseJoinColumn')];
    // An entity that is joined to itself gets `userId_1` and `userId_2`.
    const numbered = (links: readonly Link[], rivals: readonly Link[], number: number): Link[] =>
      links.map((link) =>
        rivals.some(({ name }) => name === link.name) ? { ...link, name: `${link.name}_${number}` } : link,
      );
    const given = joinTable.get('name');
    const usual = this.naming.isUnknown
      ? HOLE
      : snakeCase([entity.name.text, property, target?.name.text ?? HOLE].join('_'));
    return this.junction(nameAt(origin, given ? read.name(given, origin).text : usual), [
      [entity, numbered(own, other, 1)],
      [target, numbered(other, own, 2)],
    ]);
  }

  private closureTable(entity: Entity): ModelStatement {
    const side = (suffix: string): [Entity, Link[]] => [
      entity,
      this.linksTo(entity, [], ({ property }) => `${property}_${suffix}`),
    ];
    return this.junction({ ...entity.name, text: `${entity.name.text}_closure` }, [
      side('ancestor'),
      side('descendant'),
    ]);
  }
}

function modelsOf(fileContext: FileContext): Snippet[] {
  const { module } = fileContext;
  const read = new Declarations(fileContext);
  const naming = fileContext.attempt(() => namingFor(read, module), true);
  if (!naming) return [];
  const [entities, tables] = [new Entities(read, naming), new EntityTables(read, naming)];
  const snippetsOf = (origin: Origin, isView: boolean, find: () => Entity | undefined): readonly Snippet[] =>
    read.snippetsOf(origin, () => {
      const entity = find();
      if (!entity) return [];
      return [
        modelSnippet(placeOf(origin), isView ? [createView(tables.nameOf(entity))] : tables.statementsOf(entity)),
      ];
    });
  const classes = module.terms.classes.filter((term) => !annotationNamed('ChildEntity', term));
  const schemas = module.terms.calls.filter(({ name, node }) => name === 'EntitySchema' && node.form === 'new');
  return [
    ...classes.flatMap((term) => snippetsOf(term, !!annotationNamed('ViewEntity', term), () => entities.ofClass(term))),
    ...schemas.flatMap((call) => snippetsOf(call, false, () => entities.ofSchema(call))),
  ];
}

export const TYPEORM: Library = {
  languages: ['javascript'],
  mentions: [/["']typeorm["']/, DECLARES_ENTITY],
  drivers: [{ ...NEUTRAL, name: 'TypeORM', foreignKeys: 'on', modules: ['typeorm'], methods: { query: UNKNOWN } }],
  reader: {
    appliesTo: ({ text }) => DECLARES_ENTITY.test(text),
    create: (fileContext) => ({
      remainingSnippets: () => modelsOf(fileContext),
    }),
  },
};
