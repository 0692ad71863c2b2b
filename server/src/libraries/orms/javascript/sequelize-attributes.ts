import { underscore } from 'inflection';
import { type CallTerm, placeOf, type Term } from '../../../analysis/flow/terms';
import { each } from '../../../analysis/ir/driver-spec';
import { HOLE } from '../../../sql/tokens';
import { type ColumnModel, createIndex, createTable, type KeyModel, type ModelStatement, type Name } from '../ddl';
import { type Declarations, linkNamed, nameAt, Options } from './declarations';

/** What Sequelize writes for SQLite. */
const TYPES = new Map(
  Object.entries({
    ...Object.fromEntries(
      'TINYINT SMALLINT MEDIUMINT INTEGER BIGINT FLOAT REAL DECIMAL TIME UUID BLOB JSON JSONB NUMBER'
        .split(' ')
        .map((name) => [name, name]),
    ),
    ...each('TEXT CITEXT ENUM', 'TEXT'),
    ...{ STRING: 'VARCHAR', CHAR: 'CHAR', DOUBLE: 'DOUBLE PRECISION', BOOLEAN: 'TINYINT(1)' },
    ...{ DATE: 'DATETIME', DATEONLY: 'DATE' },
  }),
);
/** Sequelize itself fills these in. */
const CLIENT_DEFAULT = /^(?:NOW|UUIDV1|UUIDV4)$/;

export interface Attribute extends ColumnModel {
  /** It has no column. */
  readonly isVirtual?: boolean;
  /** Its definition can't be read, so its column may have another name. */
  readonly isUnknown?: boolean;
  /** `allowNull` is written out. */
  readonly statesNull?: boolean;
  readonly isFromAssociation?: boolean;
  /** Attributes with the same one are unique together. */
  readonly uniqueGroup?: string;
}

function typeOf(read: Declarations, term: Term | undefined): string | undefined {
  const written = read.text(term);
  if (written !== undefined) return /^\w+(?:\([\d, ]+\))?$/.test(written) ? written : '';
  const chain = read.chain(term);
  const name = chain.names.find((each) => /^[A-Z]{3,}$/.test(each));
  if (name === undefined || name === 'VIRTUAL') return name;
  const type = TYPES.get(name) ?? '';
  const size = linkNamed(chain, name)?.args[0];
  const length = size ? read.number(size) : 255;
  return type.endsWith('CHAR') && length ? `${type}(${length})` : type;
}

function defaultOf(read: Declarations, term: Term | undefined): string | undefined {
  const isClients = read.value(term)?.kind === 'function' || CLIENT_DEFAULT.test(read.chain(term).names.at(-1) ?? '');
  return isClients ? undefined : read.defaultValue(term);
}

/** `references: { model: 'users' }`, and also `{ model: { tableName: 'users' } }`. */
export function tableNamed(read: Declarations, term: Term | undefined, call: CallTerm): Name {
  return read.name(read.options(term).get('tableName') ?? term, call);
}

/** Reads `DataTypes.TEXT` or `{ type: DataTypes.TEXT, allowNull: false }`. `name` is its column's, unless it has a `field`. */
export function attributeOf(
  read: Declarations,
  name: Name,
  term: Term | undefined,
  tableOfModel: (model: Term) => string | undefined = () => undefined,
): Attribute {
  const isRecord = read.value(term)?.kind === 'fields';
  const options = isRecord ? read.options(term) : new Options();
  const type = typeOf(read, isRecord ? options.get('type') : term);
  const field = options.get('field');
  const unique = options.get('unique');
  const target = read.options(options.get('references'));
  const model = target.get('model');
  const table = model && (read.text(read.options(model).get('tableName') ?? model) ?? tableOfModel(model));
  const text = field ? read.name(field, field).text : name.text;
  return {
    name: { ...name, text },
    type: type ?? '',
    isVirtual: type === 'VIRTUAL',
    isUnknown: text.includes(HOLE) || (isRecord ? options.isOpen : type === undefined),
    notNull: read.flag(options.get('allowNull')) === false,
    statesNull: !!options.get('allowNull'),
    primaryKey: read.flag(options.get('primaryKey')),
    autoincrement: read.flag(options.get('autoIncrement')),
    unique: read.flag(unique),
    uniqueGroup:
      read.text(read.options(unique).get('name') ?? unique) ?? (read.value(unique)?.kind === 'fields' ? text : undefined),
    defaultValue: defaultOf(read, options.get('defaultValue')),
    references:
      table === undefined
        ? undefined
        : {
            table,
            columns: [read.text(target.get('key')) ?? 'id'],
            onDelete: read.action(options.get('onDelete')),
            onUpdate: read.action(options.get('onUpdate')),
          },
  };
}

export function tableOf(name: Name, all: readonly Attribute[], keys: readonly KeyModel[], isOpen: boolean): ModelStatement {
  const stored = all.filter((attribute) => !attribute.isVirtual && !attribute.name.text.includes(HOLE));
  // Two attributes may share a column, as `userId` and `user_id` do in an underscored model.
  const attributes = [...new Map(stored.map((attribute) => [attribute.name.text, attribute])).values()];
  const primary = attributes.filter(({ primaryKey }) => primaryKey).map((attribute) => attribute.name.text);
  const columns = attributes.map((attribute): ColumnModel => {
    const { name, type, primaryKey, autoincrement, references } = attribute;
    if (primaryKey && primary.length > 1) return { ...attribute, primaryKey: false, notNull: true };
    // Sequelize makes a key of any integer type number itself, and drops its other constraints.
    return primaryKey && type.includes('INT') ? { name, type: 'INTEGER', primaryKey, autoincrement, references } : attribute;
  });
  const groups = [...new Set(attributes.flatMap(({ uniqueGroup }) => uniqueGroup ?? []))].map(
    (group): KeyModel => ({
      kind: 'unique',
      columns: attributes.filter(({ uniqueGroup }) => uniqueGroup === group).map((attribute) => attribute.name.text),
    }),
  );
  return createTable({
    name,
    columns,
    keys: [...groups, ...keys, { kind: 'primary', columns: primary.length > 1 ? primary : [] }],
    isOpen: isOpen || all.some(({ isUnknown }) => isUnknown),
  });
}

/** `['a', { name: 'b', order: 'DESC' }]`. Empty unless all are known. */
export function indexedColumns(read: Declarations, list: Term | undefined): string[] {
  const columns = (read.items(list) ?? []).map((item) => {
    const options = read.options(item);
    return read.text(options.get('name') ?? options.get('attribute') ?? item);
  });
  return columns.every((column) => column !== undefined) ? columns : [];
}

export function indexName(table: Name, columns: readonly string[]): string {
  return underscore([table.text, ...columns].join('_'));
}

export function indexOf(read: Declarations, table: Name, fields: Term | undefined, options: Options): ModelStatement {
  const columns = indexedColumns(read, fields);
  if (!fields || columns.length === 0) return [];
  const name = read.text(options.get('name') ?? options.get('indexName')) ?? indexName(table, columns);
  const isUnique = read.flag(options.get('unique')) ?? /^unique$/i.test(read.text(options.get('type')) ?? '');
  return createIndex(nameAt(fields, name), { ...table, place: placeOf(fields) }, columns, isUnique);
}
