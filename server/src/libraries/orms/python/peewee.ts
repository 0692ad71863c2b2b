import type { ClassTerm, Term } from '../../../analysis/flow/terms';
import { byName } from '../../../analysis/ir/standard-library';
import { HOLE } from '../../../sql/tokens';
import {
  type ColumnModel,
  createTable,
  createVirtualTable,
  type KeyModel,
  type ModelStatement,
  type TableModel,
} from '../ddl';
import {
  type Attribute,
  attributesOf,
  haveRunTimeFields,
  lineageOf,
  metaClassesOf,
  namedAfter,
  ownAttributes,
  ownValue,
  placeOfName,
  resultFor,
} from './classes';
import { argumentOf, type Declarations, lastOf, type LibraryCall, optionOf } from './declarations';

const PEEWEE = /^(?:peewee|playhouse)\b/;
const MODEL_BASE = /^(?:peewee|playhouse)\b.*Model$/;
const TYPES = byName({
  INTEGER:
    'AutoField BigAutoField PrimaryKeyField AutoIncrementField IntegerField BigIntegerField SmallIntegerField ' +
    'BooleanField TimestampField BitField IPField',
  REAL: 'FloatField DoubleField',
  DECIMAL: 'DecimalField',
  'VARCHAR(255)': 'CharField',
  'CHAR(255)': 'FixedCharField',
  TEXT: 'TextField UUIDField',
  BLOB: 'BlobField BigBitField BinaryUUIDField PickleField CompressedField',
  DATETIME: 'DateTimeField',
  DATE: 'DateField',
  TIME: 'TimeField',
  JSON: 'JSONField',
});
const IS_KEY = /^(?:(?:Big)?Auto|PrimaryKey|AutoIncrement|Identity)Field$/;
const IS_RELATION = /^(?:ForeignKeyField|DeferredForeignKey)$/;
const NO_COLUMN = /^(?:ManyToMany|RowID|DocID|Virtual)Field$/;

interface Field extends Attribute {
  readonly call: LibraryCall;
}

function snakeCase(name: string): string {
  return name
    .replace(/(.)_*([A-Z][a-z]+)/g, '$1_$2')
    .replace(/([a-z0-9])_*([A-Z])/g, '$1_$2')
    .toLowerCase();
}

/** Reads peewee's models. */
export class PeeweeModels {
  constructor(private readonly code: Declarations) {}

  /** The model's table and its join tables. */
  statementsOf(term: ClassTerm): ModelStatement[] {
    const { classes, libraries } = lineageOf(this.code, term);
    const base = libraries.find((path) => MODEL_BASE.test(path));
    const fields = base ? this.fieldsOf(term) : [];
    // A class without fields, which only names the database, is no table.
    if (!base || fields.length === 0) return [];
    const name = namedAfter(term, this.tableName(term));
    const stored = fields.filter(({ call }) => !NO_COLUMN.test(call.name));
    const columns = stored.map((field) => this.columnOf(field, term));
    const module = { FTSModel: 'fts4', FTS5Model: 'fts5' }[lastOf(base)];
    if (module)
      return [
        createVirtualTable(
          name,
          module,
          columns.map((column) => column.name),
        ),
      ];
    const columnsFor = (names: readonly string[] | undefined): string[] =>
      (names ?? [HOLE]).map(
        (each) =>
          columns.find((column, index) => [stored[index]?.name, column.name.text].includes(each))?.name.text ?? HOLE,
      );
    const keys = this.keysOf(term).map((key) => ({ ...key, columns: columnsFor(key.columns) }));
    const own = columns.find(({ primaryKey }) => primaryKey);
    const id: ColumnModel = {
      name: { text: 'id', place: placeOfName(term) },
      type: 'INTEGER',
      notNull: true,
      primaryKey: true,
    };
    const first =
      own ?? (this.option(term, 'primary_key') || fields.some(({ name }) => name === 'id') ? undefined : id);
    const table: TableModel = {
      name,
      columns: [...(first ? [first] : []), ...columns.filter((column) => column !== first)],
      keys: keys.filter((key) => !key.columns.includes(HOLE)),
      isOpen: lastOf(base) !== 'Model' || !libraries.every((path) => PEEWEE.test(path)) || haveRunTimeFields(classes),
      options: this.code.flagOf(this.option(term, 'without_rowid')) ? 'WITHOUT ROWID' : undefined,
    };
    return [table, ...fields.flatMap((field) => this.joinTable(field, term) ?? [])].map(createTable);
  }

  /** In the order in which they are created. */
  private fieldsOf(term: ClassTerm): Field[] {
    const { classes } = lineageOf(this.code, term);
    const winners = attributesOf(classes);
    return classes
      .toReversed()
      .sort((a, b) => (a.module === b.module ? a.start - b.start : 0))
      .flatMap(ownAttributes)
      .filter(({ name, owner }) => winners.some((winner) => winner.name === name && winner.owner === owner))
      .flatMap((attribute) => {
        const call = this.code.callOf(attribute.value);
        return call && /Field$|^DeferredForeignKey$/.test(call.name) ? { ...attribute, call } : [];
      });
  }

  /** An option that a model inherits from the Meta of its bases. */
  private option(term: ClassTerm, name: string): Term | undefined {
    const metas = lineageOf(this.code, term).classes.flatMap((each) => metaClassesOf(this.code, each));
    return attributesOf(metas).find((attribute) => attribute.name === name)?.value;
  }

  private tableName(term: ClassTerm): string {
    const { code } = this;
    const [meta] = metaClassesOf(code, term);
    const written = code.textOf(ownValue(meta, 'table_name') ?? ownValue(meta, 'db_table'));
    const maker = code.given(this.option(term, 'table_function'));
    if (written !== undefined || !maker)
      return (
        written ??
        (code.flagOf(this.option(term, 'legacy_table_names')) === false
          ? snakeCase(term.node.name)
          : term.node.name.toLowerCase())
      );
    const value = code.evaluator.value(maker);
    return (value.kind === 'function' ? code.textOf(resultFor(code, value.term, term)) : undefined) ?? HOLE;
  }

  private otherModel({ call }: Field, model: ClassTerm): ClassTerm | undefined {
    const { code } = this;
    const term = argumentOf(call, 0, 'model', 'rel_model', 'rel_model_name');
    const name = code.isText(term) ? code.textOf(term)?.toLowerCase() : undefined;
    if (name !== undefined)
      return name === 'self' ? model : model.module.terms.classes.find(({ node }) => node.name.toLowerCase() === name);
    const value = term && code.evaluator.value(term);
    return value?.kind === 'class' ? value.term : undefined;
  }

  private keyType(term: ClassTerm): string {
    const key = this.fieldsOf(term).find(({ call }) => this.code.flagOf(optionOf(call, 'primary_key')));
    return key ? (this.code.evaluator.once(term.node, () => this.columnOf(key, term).type) ?? '') : 'INTEGER';
  }

  /** The text of `constraints=[SQL("DEFAULT 0")]`. */
  private constraintsIn(term: Term | undefined): string[] {
    return this.code.itemsOf(term).items.flatMap((item) => {
      const call = this.code.callOf(item);
      if (call?.name === 'Default') return `DEFAULT ${HOLE}`;
      return call?.name === 'SQL' ? (this.code.textOf(call.args.items[0]) ?? []) : [];
    });
  }

  private columnOf(field: Field, model: ClassTerm): ColumnModel {
    const { code } = this;
    const { name, place, call } = field;
    const flag = (keyword: string): boolean | undefined => code.flagOf(optionOf(call, keyword));
    const isRelation = IS_RELATION.test(call.name);
    const other = isRelation ? this.otherModel(field, model) : undefined;
    const length = code.textOf(optionOf(call, 'max_length'));
    const ownType = (TYPES.get(call.name) ?? '').replace('255', length && /^\d+$/.test(length) ? length : '255');
    const type = other && !optionOf(call, 'field', 'to_field') ? this.keyType(other) : ownType;
    const primaryKey = flag('primary_key') ?? IS_KEY.test(call.name);
    const constraints = this.constraintsIn(optionOf(call, 'constraints')).join(' ');
    const isUncertain =
      call.keywords.isOpen || call.isCustomized || (!!optionOf(call, 'null') && flag('null') === undefined);
    const hasDefault = /\bdefault\b/i.test(constraints) || constraints.includes(HOLE) || (primaryKey && type === '');
    return {
      name: {
        text:
          code.textOf(optionOf(call, 'column_name', 'db_column')) ??
          (isRelation && !name.endsWith('_id') ? `${name}_id` : name),
        place,
      },
      type,
      notNull: !isUncertain && !flag('null') && call.name !== 'BareField',
      primaryKey,
      autoincrement: call.name === 'AutoIncrementField',
      unique: !primaryKey && flag('unique'),
      defaultValue: hasDefault
        ? (/\bdefault\s+(-?[\d.]+|'[^']*'|current_\w+)(?:\s|$)/i.exec(constraints)?.[1] ?? HOLE)
        : undefined,
      generated: /\bas\s*\(/i.test(constraints),
      references: other && call.name === 'ForeignKeyField' ? { table: this.tableName(other) } : undefined,
    };
  }

  private keysOf(term: ClassTerm): KeyModel[] {
    const { code } = this;
    const composite = code.callOf(this.option(term, 'primary_key'));
    const indexes = code.itemsOf(this.option(term, 'indexes')).items.flatMap((index) => {
      const [fields, isUnique] = code.itemsOf(index).items;
      return code.flagOf(isUnique) ? [code.textsOf(fields) ?? [HOLE]] : [];
    });
    const written = this.constraintsIn(this.option(term, 'constraints')).flatMap((sql) => {
      const list = /\bunique\s*\(([^()]*)\)/i.exec(sql)?.[1];
      return list === undefined ? [] : [list.split(',').map((name) => name.replace(/["'\s]/g, ''))];
    });
    return [
      ...(composite
        ? [{ kind: 'primary', columns: composite.args.items.map((item) => code.textOf(item) ?? HOLE) } as const]
        : []),
      ...[...indexes, ...written].map((columns): KeyModel => ({ kind: 'unique', columns })),
    ];
  }

  private joinTable(field: Field, model: ClassTerm): TableModel | undefined {
    const { call, place } = field;
    if (call.name !== 'ManyToManyField' || this.code.given(argumentOf(call, 2, 'through_model'))) return undefined;
    const models = [model, this.otherModel(field, model)];
    const links = models.map((each): ColumnModel => ({
      name: { text: `${each?.node.name.toLowerCase() ?? HOLE}_id`, place },
      type: each ? this.keyType(each) : '',
      notNull: true,
      references: each && { table: this.tableName(each) },
    }));
    return {
      name: { text: `${models.map((each) => (each ? this.tableName(each) : HOLE)).join('_')}_through`, place },
      columns: [{ name: { text: 'id', place }, type: 'INTEGER', notNull: true, primaryKey: true }, ...links],
      keys: [{ kind: 'unique', columns: links.map(({ name }) => name.text) }],
    };
  }
}
