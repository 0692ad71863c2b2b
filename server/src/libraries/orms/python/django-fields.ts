import type { Term } from '../../../analysis/flow/terms';
import { byName } from '../../../analysis/ir/standard-library';
import { HOLE } from '../../../sql/tokens';
import type { Place } from '../../../text/span';
import type { ColumnModel } from '../ddl';
import type { Attribute } from './classes';
import { argumentOf, type Declarations, optionOf } from './declarations';

const TYPES = byName({
  integer: 'AutoField BigAutoField SmallAutoField IntegerField',
  bigint: 'BigIntegerField DurationField',
  smallint: 'SmallIntegerField',
  'integer unsigned': 'PositiveIntegerField',
  'bigint unsigned': 'PositiveBigIntegerField',
  'smallint unsigned': 'PositiveSmallIntegerField',
  varchar: 'CharField EmailField SlugField URLField FileField ImageField FilePathField',
  text: 'TextField JSONField',
  bool: 'BooleanField NullBooleanField',
  date: 'DateField',
  datetime: 'DateTimeField',
  time: 'TimeField',
  decimal: 'DecimalField',
  real: 'FloatField',
  BLOB: 'BinaryField',
  'char(32)': 'UUIDField',
  'char(39)': 'GenericIPAddressField',
});
const NO_COLUMN = /^(?:GenericForeignKey|GenericRelation|ForeignObject)$/;

/** A field of a model. */
export type Field = { readonly name: string; readonly place: Place } & (
  | {
      readonly kind: 'column';
      readonly column: ColumnModel;
      /** For a relation: the other model, as a class or a string. */
      readonly target?: Term;
      /** It refers to another column than the primary key. */
      readonly hasOwnTargetField?: boolean;
      readonly isParentLink?: boolean;
      /** It comes from another package, and may make further columns, as a MoneyField does. */
      readonly isForeign?: boolean;
    }
  | { readonly kind: 'many'; readonly target: Term | string; readonly table?: string }
  | { readonly kind: 'composite-key'; readonly fields: readonly string[] }
);

export function plainField(name: string, place: Place, type: string, details: Partial<ColumnModel> = {}): Field {
  return { kind: 'column', name, place, column: { name: { text: name, place }, type, notNull: true, ...details } };
}

export function readField(code: Declarations, { name, place, value }: Attribute): Field | undefined {
  const call = value?.kind === 'function' ? undefined : code.callOf(value);
  if (!call || NO_COLUMN.test(call.name) || !/(?:Field|Key)$/.test(call.name)) return undefined;
  const flag = (keyword: string): boolean | undefined => code.flagOf(optionOf(call, keyword));
  if (call.name === 'CompositePrimaryKey')
    return { kind: 'composite-key', name, place, fields: call.args.items.map((item) => code.textOf(item) ?? HOLE) };
  const target = /ForeignKey|OneToOne|ManyToMany/.test(call.name)
    ? (argumentOf(call, 0, 'to') ?? call.term)
    : undefined;
  if (target && call.name.includes('ManyToMany'))
    return code.given(optionOf(call, 'through'))
      ? undefined
      : { kind: 'many', name, place, target, table: code.textOf(optionOf(call, 'db_table')) };
  const isForeign = !call.path.startsWith('django.');
  const generated = call.name === 'GeneratedField';
  const isUncertain =
    call.keywords.isOpen || call.isCustomized || isForeign || (!!optionOf(call, 'null') && flag('null') === undefined);
  const type = TYPES.get((generated && code.callOf(optionOf(call, 'output_field'))?.name) || call.name) ?? '';
  const length = type === 'varchar' ? code.textOf(optionOf(call, 'max_length')) : undefined;
  const primaryKey = flag('primary_key');
  const column: ColumnModel = {
    name: { text: code.textOf(optionOf(call, 'db_column')) ?? (target ? `${name}_id` : name), place },
    type: length && /^\d+$/.test(length) ? `${type}(${length})` : type,
    notNull: !isUncertain && !generated && !flag('null') && call.name !== 'NullBooleanField',
    primaryKey,
    autoincrement: call.name.endsWith('AutoField'),
    unique: !primaryKey && (flag('unique') === true || call.name.includes('OneToOne')),
    defaultValue: optionOf(call, 'db_default') && HOLE,
    generated,
  };
  return {
    kind: 'column',
    name,
    place,
    column,
    target,
    isForeign,
    isParentLink: flag('parent_link'),
    hasOwnTargetField: !!optionOf(call, 'to_field'),
  };
}

/** The fields of the abstract models of `django.contrib.auth`. Undefined for any other base. */
export function contribFields(base: string, place: Place): Field[] | undefined {
  const field = (name: string, type: string, details?: Partial<ColumnModel>): Field =>
    plainField(name, place, type, details);
  switch (base) {
    case 'AbstractBaseUser':
      return [field('password', 'varchar(128)'), field('last_login', 'datetime', { notNull: false })];
    case 'PermissionsMixin':
      return [
        field('is_superuser', 'bool'),
        { kind: 'many', name: 'groups', place, target: 'auth.Group' },
        { kind: 'many', name: 'user_permissions', place, target: 'auth.Permission' },
      ];
    case 'AbstractUser':
      return [
        ...['AbstractBaseUser', 'PermissionsMixin'].flatMap((each) => contribFields(each, place) ?? []),
        field('username', 'varchar(150)', { unique: true }),
        field('first_name', 'varchar(150)'),
        field('last_name', 'varchar(150)'),
        field('email', 'varchar(254)'),
        field('is_staff', 'bool'),
        field('is_active', 'bool'),
        field('date_joined', 'datetime'),
      ];
    default:
      return undefined;
  }
}
