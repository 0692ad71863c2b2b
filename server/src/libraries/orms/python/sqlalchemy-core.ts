import { placeOf, type Term } from '../../../analysis/flow/terms';
import { quoteString } from '../../../sql/names';
import { HOLE } from '../../../sql/tokens';
import { type ColumnModel, type KeyModel, type Name, type Reference, type TableModel, unknownName } from '../ddl';
import { lineageOf, ownValue } from './classes';
import { argumentOf, type Declarations, lastOf, type LibraryCall, optionOf } from './declarations';

export const SQLALCHEMY = /^(?:sqlalchemy|flask_sqlalchemy|sqlmodel|alembic)\b/;

/** SQLite's names for the generic types. A type in capitals is written as it is. */
const TYPES: Readonly<Record<string, string>> = {
  ...{ Integer: 'INTEGER', BigInteger: 'BIGINT', SmallInteger: 'SMALLINT', Boolean: 'BOOLEAN' },
  ...{
    String: 'VARCHAR',
    Unicode: 'VARCHAR',
    AutoString: 'VARCHAR',
    Enum: 'VARCHAR',
    Text: 'TEXT',
    UnicodeText: 'TEXT',
  },
  ...{
    Float: 'FLOAT',
    Double: 'DOUBLE',
    Numeric: 'NUMERIC',
    Uuid: 'CHAR(32)',
    LargeBinary: 'BLOB',
    PickleType: 'BLOB',
  },
  ...{ Date: 'DATE', DateTime: 'DATETIME', Time: 'TIME', Interval: 'DATETIME' },
};
const NOT_A_TYPE =
  /^(?:ForeignKey|Sequence|Identity|Computed|CheckConstraint|DefaultClause|FetchedValue|ColumnDefault)$/;
const SAME_AS_ARGUMENT = /^(?:f|conv|quoted_name)$/;

/** A column, with `notNull` undefined where nothing says so. */
export interface DeclaredColumn extends ColumnModel {
  /** The name by which constraints may know it. */
  readonly key?: string;
}

export interface DeclaredTable extends TableModel {
  /** Its columns are read from the database at run time, so something else has made it. */
  readonly isReflected?: boolean;
}

/** What the arguments of `Table(…)`, or `__table_args__`, say. */
export interface TableItems {
  readonly columns: readonly DeclaredColumn[];
  readonly keys: readonly KeyModel[];
  readonly isOpen: boolean;
}

export const isColumn = (call: LibraryCall | undefined): call is LibraryCall & { name: 'Column' | 'mapped_column' } =>
  call?.name === 'Column' || call?.name === 'mapped_column';

/** Sees through `op.f("ix_kiln_code")`. */
export function nameIn(code: Declarations, term: Term | undefined): Name | undefined {
  const call = code.isText(term) ? undefined : code.callOf(term);
  return code.nameOf(call && SAME_AS_ARGUMENT.test(call.name) ? call.args.items[0] : term);
}

/** '' when it isn't known. */
export function typeOf(code: Declarations, term: Term | undefined): string {
  if (!term) return '';
  const call = code.callOf(term);
  if (call?.name === 'with_variant' && call.term.callee.kind === 'member') {
    const isForSqlite = call.args.items.slice(1).some((each) => code.textOf(each) === 'sqlite');
    return typeOf(code, isForSqlite ? call.args.items[0] : call.term.callee.object);
  }
  const value = code.evaluator.value(call?.term.callee ?? term);
  // A TypeDecorator names the type that it stores.
  const stored =
    value.kind === 'class'
      ? lineageOf(code, value.term)
          .classes.map((each) => ownValue(each, 'impl'))
          .find(Boolean)
      : undefined;
  if (stored) return code.evaluator.once(stored, () => typeOf(code, stored)) ?? '';
  const name = call?.name ?? lastOf(code.pathOf(value));
  const type = TYPES[name] ?? (/^[A-Z]+$/.test(name) && name !== 'ARRAY' ? name : '');
  const length =
    call && name !== 'Enum' && type.endsWith('CHAR') ? code.textOf(argumentOf(call, 0, 'length')) : undefined;
  return length && /^\d+$/.test(length) ? `${type}(${length})` : type;
}

/** The SQL of a `server_default`. */
export function defaultOf(code: Declarations, term: Term | undefined): string | undefined {
  if (!code.given(term)) return undefined;
  const call = code.isText(term) ? undefined : code.callOf(term);
  const text = code.textOf(call?.name === 'text' ? call.args.items[0] : term) ?? HOLE;
  if (call?.name === 'now' || call?.name === 'current_timestamp') return 'CURRENT_TIMESTAMP';
  if (call?.name === 'true' || call?.name === 'false') return call.name === 'true' ? '1' : '0';
  if (text.includes(HOLE)) return HOLE;
  return !call ? quoteString(text) : /^(?:-?[\d.]+|'[^']*'|true|false|null|current_\w+)$/i.test(text) ? text : HOLE;
}

/** The table and column in `"schema.table.column"`. An attribute such as `Kiln.id` gives them through its class. */
export function foreignKeyTargetOf(code: Declarations, term: Term | undefined): Reference {
  const owner = term?.kind === 'member' ? code.evaluator.value(term.object) : undefined;
  if (owner?.kind === 'class') return { table: code.textOf(ownValue(owner.term, '__tablename__')) ?? HOLE };
  const names = code.textOf(term)?.split('.') ?? [HOLE];
  return names.length > 1 ? { table: names.at(-2) ?? HOLE, columns: names.slice(-1) } : { table: names.join() };
}

export function withActions(code: Declarations, call: LibraryCall, reference: Reference): Reference {
  const action = (keyword: string): string | undefined =>
    /^(?:CASCADE|RESTRICT|NO ACTION|SET (?:NULL|DEFAULT))$/.exec(
      code.textOf(optionOf(call, keyword))?.toUpperCase() ?? '',
    )?.[0];
  return { ...reference, onDelete: action('ondelete'), onUpdate: action('onupdate') };
}

/** Reads `Column(…)` or `mapped_column(…)`. `attribute` is the name that it is assigned to in a class. */
export function readColumn(code: Declarations, call: LibraryCall, attribute?: Name): DeclaredColumn {
  const { items } = call.args;
  const [first, second] = items;
  // In `Column(NAME, Integer)`, the type shows that what stands before it is the name.
  const isNamed =
    first &&
    (code.isText(first) ||
      !attribute ||
      SAME_AS_ARGUMENT.test(code.callOf(first)?.name ?? '') ||
      typeOf(code, second) !== '');
  const written = nameIn(code, optionOf(call, 'name') ?? (isNamed ? first : undefined));
  const rest = items
    .slice(isNamed && !optionOf(call, 'name') ? 1 : 0)
    .map((term) => ({ term, call: code.callOf(term) }));
  const part = (name: string): LibraryCall | undefined => rest.find((each) => each.call?.name === name)?.call;
  const foreignKey = part('ForeignKey');
  const nullable = optionOf(call, 'nullable');
  const isUncertain =
    call.keywords.isOpen || call.isCustomized || (!!code.given(nullable) && code.flagOf(nullable) === undefined);
  const isNullable = isUncertain || code.flagOf(nullable);
  const name = written ?? attribute ?? unknownName(placeOf(call.term));
  return {
    name: { text: name.text, place: (attribute ?? name).place },
    key: code.textOf(optionOf(call, 'key')) ?? attribute?.text,
    type: typeOf(code, optionOf(call, 'type_') ?? rest.find((each) => !NOT_A_TYPE.test(each.call?.name ?? ''))?.term),
    notNull: isNullable === undefined ? undefined : !isNullable,
    primaryKey: code.flagOf(optionOf(call, 'primary_key')),
    unique: code.flagOf(optionOf(call, 'unique')),
    defaultValue: defaultOf(code, optionOf(call, 'server_default') ?? part('DefaultClause')?.args.items[0]),
    generated: part('Computed') && true,
    references:
      foreignKey && withActions(code, foreignKey, foreignKeyTargetOf(code, argumentOf(foreignKey, 0, 'column'))),
  };
}

/** The name of a column that a constraint lists as a string or as the attribute that holds it. */
function listedName(code: Declarations, term: Term): string {
  if (code.isText(term)) return code.textOf(term) ?? HOLE;
  return term.kind === 'read' ? term.variable.name : term.kind === 'member' ? term.name : HOLE;
}

export function listedNames(code: Declarations, { items, isOpen }: ReturnType<Declarations['itemsOf']>): string[] {
  return isOpen ? [HOLE] : items.map((item) => listedName(code, item));
}

function readKey(code: Declarations, call: LibraryCall): KeyModel | undefined {
  const name = nameIn(code, optionOf(call, 'name'))?.text;
  switch (call.name) {
    case 'PrimaryKeyConstraint':
      return { kind: 'primary', name, columns: listedNames(code, call.args) };
    case 'UniqueConstraint':
      return { kind: 'unique', name, columns: listedNames(code, call.args) };
    case 'Index':
      return code.flagOf(optionOf(call, 'unique'))
        ? {
            kind: 'unique',
            name: nameIn(code, call.args.items[0])?.text,
            columns: listedNames(code, call.args).slice(1),
          }
        : undefined;
    case 'ForeignKeyConstraint': {
      const targets = code
        .itemsOf(argumentOf(call, 1, 'refcolumns'))
        .items.map((each) => foreignKeyTargetOf(code, each));
      const reference = {
        table: targets[0]?.table ?? HOLE,
        columns: targets.flatMap(({ columns = [HOLE] }) => columns),
      };
      const columns = listedNames(code, code.itemsOf(argumentOf(call, 0, 'columns')));
      return { kind: 'foreign', name, columns, references: withActions(code, call, reference) };
    }
    default:
      return undefined;
  }
}

export function readItems(
  code: Declarations,
  { items, isOpen = false }: ReturnType<Declarations['itemsOf']>,
): TableItems {
  const calls = items.filter((item) => !code.mappingOf(item)).map((item) => code.callOf(item));
  return {
    columns: calls.filter(isColumn).map((call) => readColumn(code, call)),
    keys: calls.flatMap((call) => (call && readKey(code, call)) ?? []),
    isOpen: isOpen || calls.some((call) => !isColumn(call) && !/Constraint$|^Index$/.test(call?.name ?? '')),
  };
}

/** The table as SQLAlchemy creates it. `options` looks up the keywords of `Table`. */
export function tableOf(
  code: Declarations,
  name: Name,
  items: TableItems,
  options: (keyword: string) => Term | undefined,
): DeclaredTable {
  const find = (listed: string): string | undefined =>
    (items.columns.find((each) => each.name.text === listed) ?? items.columns.find(({ key }) => key === listed))?.name
      .text;
  const declared = items.keys.flatMap((key): KeyModel[] => {
    const columns = key.columns.flatMap((listed) => find(listed) ?? []);
    return columns.length === key.columns.length ? [{ ...key, columns }] : [];
  });
  const primary =
    declared.find(({ kind, columns }) => kind === 'primary' && columns.length > 0)?.columns ??
    items.columns.filter(({ primaryKey }) => primaryKey).map((column) => column.name.text);
  const columns = items.columns.map((column): ColumnModel => {
    const isInKey = primary.includes(column.name.text);
    const primaryKey = isInKey && primary.length === 1;
    return {
      ...column,
      primaryKey,
      notNull: column.notNull ?? isInKey,
      autoincrement: code.flagOf(options('sqlite_autoincrement')),
      // A key of unknown type may be an INTEGER, which numbers itself.
      defaultValue: column.defaultValue ?? (primaryKey && column.type === '' ? HOLE : undefined),
    };
  });
  const isReflected = !!code.given(options('autoload_with')) || code.flagOf(options('autoload'));
  const keys = declared.filter(({ kind }) => kind !== 'primary');
  return {
    name,
    columns,
    keys: primary.length > 1 ? [{ kind: 'primary', columns: primary }, ...keys] : keys,
    isReflected,
    isOpen: items.isOpen || isReflected,
    options: code.flagOf(options('sqlite_with_rowid')) === false && primary.length > 0 ? 'WITHOUT ROWID' : undefined,
  };
}

/** Reads `Table(name, metadata, …)` and `op.create_table(name, …)`. Flask's `db.Table` takes no metadata. */
export function readTableCall(code: Declarations, call: LibraryCall): DeclaredTable {
  const name = nameIn(code, argumentOf(call, 0, 'name', 'table_name')) ?? unknownName(placeOf(call.term));
  const second = call.args.items[1];
  const hasMetadata = call.name === 'Table' && !!second && !isColumn(code.callOf(second));
  const items = readItems(code, { ...call.args, items: call.args.items.slice(hasMetadata ? 2 : 1) });
  return tableOf(code, name, { ...items, isOpen: items.isOpen || call.keywords.isOpen }, (keyword) =>
    optionOf(call, keyword),
  );
}
