// Inside `x.apply { put(…) }`, only types say whose method `put` is. Without them, it goes by these names.
import { names } from '../../analysis/ir/standard-library';

interface KnownClass {
  /** The names of its types, and of the functions that make one. */
  readonly madeBy: RegExp;
  readonly methods: readonly string[];
  /** Its Java getters and setters that Kotlin writes as properties. */
  readonly accessors?: readonly string[];
  /** An extension function may add to it: `values.putAuthor(author)`. */
  readonly isMutable?: boolean;
}

const CLASSES = {
  text: {
    madeBy: /^(?:StringBuilder|StringBuffer)$/,
    methods: names(
      'append appendLine appendln insert replace delete deleteCharAt deleteAt deleteRange setLength clear toString ' +
        'isEmpty isNotEmpty',
    ),
    isMutable: true,
  },
  list: {
    madeBy: /^(?:(?:Mutable|Array|Linked)List|MutableSet|(?:mutable(?:List|Set)|arrayList|linkedSet)Of|toMutableList)$/,
    methods: names(
      'add addAll remove removeAt removeAll removeLast clear sort reverse isEmpty isNotEmpty joinToString toTypedArray ' +
        'toList forEach forEachIndexed',
    ),
    isMutable: true,
  },
  map: {
    madeBy: /^(?:(?:Mutable|Hash|LinkedHash)Map|(?:mutable|hash|linked)MapOf)$/,
    methods: names('put putAll remove clear forEach'),
    isMutable: true,
  },
  contentValues: {
    madeBy: /^(?:ContentValues|contentValuesOf)$/,
    methods: names('put putNull putAll remove clear containsKey'),
    isMutable: true,
  },
  database: {
    madeBy: /^(?:\w*SQLiteDatabase|get(?:Writable|Readable)Database|open(?:OrCreate)?Database)$/,
    methods: names(
      'execSQL rawQuery rawQueryWithFactory compileStatement query queryWithFactory insert insertOrThrow ' +
        'insertWithOnConflict replace replaceOrThrow update updateWithOnConflict delete setForeignKeyConstraintsEnabled',
    ),
  },
  statement: {
    madeBy: /^(?:\w*Statement)$/,
    methods: names(
      'bindString bindLong bindDouble bindBlob bindNull execute executeQuery executeUpdate executeInsert addBatch ' +
        'setString setInt setLong setBoolean setDouble setFloat setBytes setObject setNull setTimestamp setDate',
    ),
  },
  connection: { madeBy: /^(?:get)?Connection$/, methods: names('prepareStatement createStatement') },
  cursor: {
    madeBy: /^(?:Cursor|ResultSet|query|rawQuery|executeQuery)$/,
    methods: names(
      'getColumnIndex getColumnIndexOrThrow getString getInt getLong getShort getFloat getDouble getBlob getBoolean ' +
        'getBytes getObject getTimestamp isNull moveToFirst moveToNext moveToPosition next',
    ),
  },
  queryBuilder: {
    madeBy: /^SQLiteQueryBuilder$/,
    methods: names(
      'setTables setProjectionMap setDistinct appendWhere appendWhereEscapeString appendWhereStandalone query insert ' +
        'update delete',
    ),
    accessors: names('setTables setProjectionMap setDistinct'),
    isMutable: true,
  },
  operationBuilder: {
    madeBy: /^new(?:Insert|Update|Delete)$/,
    methods: names('withValue withValues withValueBackReference withSelection withYieldAllowed build'),
    isMutable: true,
  },
  loader: { madeBy: /^CursorLoader$/, methods: [], accessors: names('setProjection setUri') },
  matcher: { madeBy: /^UriMatcher$/, methods: names('addURI match'), isMutable: true },
  resolver: { madeBy: /^(?:get)?ContentResolver$/, methods: names('query insert update delete bulkInsert') },
} satisfies Record<string, KnownClass>;

/** `other` is a class that is named and is none of these. */
export type ObjectKind = keyof typeof CLASSES | 'other';

const KINDS = Object.entries(CLASSES) as [ObjectKind, KnownClass][];
const classOf = (kind: ObjectKind | undefined): KnownClass | undefined => KINDS.find(([each]) => each === kind)?.[1];

export function kindMadeBy(name: string): ObjectKind | undefined {
  return KINDS.find(([, { madeBy }]) => madeBy.test(name))?.[0] ?? (/^[A-Z]/.test(name) ? 'other' : undefined);
}

export const hasMethod = (kind: ObjectKind | undefined, method: string): boolean =>
  classOf(kind)?.methods.includes(method) === true;

export const isKnownMethod = (method: string): boolean => KINDS.some(([, { methods }]) => methods.includes(method));

export const isMutable = (kind: ObjectKind | undefined): boolean => classOf(kind)?.isMutable === true;

/** The method that an assignment to the property calls: `setTables` for `builder.tables = …`. */
export function setterOf(kind: ObjectKind | undefined, property: string): string | undefined {
  const name = property.replace(/^is(?=[A-Z])/, '');
  const setter = `set${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  return classOf(kind)?.accessors?.includes(setter) ? setter : undefined;
}

/** The properties that are a library's getters, whatever the object is. */
export const GETTERS: ReadonlyMap<string, string> = new Map([
  ['writableDatabase', 'getWritableDatabase'],
  ['readableDatabase', 'getReadableDatabase'],
]);

/** Methods that only a database has. In another library's block, as in `helper.use { execSQL(…) }`, it is the receiver. */
export const DATABASE_ONLY = names('execSQL rawQuery compileStatement');
