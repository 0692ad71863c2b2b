import { annotationNamed } from '../../../analysis/flow/annotations';
import type { ClassTerm } from '../../../analysis/flow/terms';
import { byName } from '../../../analysis/ir/standard-library';
import { HOLE } from '../../../sql/tokens';
import type { ColumnModel } from '../ddl';
import { type Declarations, type Field, fieldPlace, hasModifier, isPrimitive, simpleType } from './declarations';

/** A column with what its field says about keys and indexes. */
export interface RoomColumn extends ColumnModel {
  readonly isKey: boolean;
  readonly isIndexed: boolean;
}

export interface RoomColumns {
  readonly columns: readonly RoomColumn[];
  readonly isOpen: boolean;
}

const TYPES = byName({
  INTEGER: 'boolean byte short int long char Boolean Byte Short Int Integer Long Char Character',
  REAL: 'float double Float Double',
  TEXT: 'String',
  BLOB: 'byte[] ByteArray ByteBuffer',
});
const DECLARES_CONVERTER = /@(?:[\w.]+\.)?TypeConverter\b/;
const UNKNOWN: RoomColumns = { columns: [], isOpen: true };

const hasAnnotation = ({ owner, node }: Field, ...names: readonly string[]): boolean =>
  names.some((name) => annotationNamed(name, owner, node));

function isNotNull(field: Field): boolean {
  const { node } = field;
  // A Kotlin property, which is a `val` or a `var`, may hold null only if its type says so.
  if (hasModifier(node, 'val') || hasModifier(node, 'var'))
    return node.typeSource
      ? !node.typeSource.endsWith('?')
      : node.value?.kind === 'string' || node.value?.kind === 'constant';
  return isPrimitive(field) || hasAnnotation(field, 'NonNull', 'NotNull');
}

/** Room quotes the default of a text column unless it is written as SQL. */
function defaultSql(given: string, type: string): string {
  const text = given.trim();
  if (given.includes(HOLE)) return HOLE;
  if (/^[('"]|^(?:null|current_(?:time|date|timestamp)|true|false)$/i.test(text)) return text;
  return type !== 'TEXT' && /^[-+]?\.?\d|^x'/i.test(text) ? text : `'${given.replaceAll("'", "''")}'`;
}

/** Works out the columns that Room makes of a class's fields. */
export class RoomColumnReader {
  private converted: Map<string, string> | undefined;

  constructor(private readonly room: Declarations) {}

  columnsOf(owner: ClassTerm): RoomColumns {
    const { fields, isOpen } = this.room.allFields(owner);
    const parts = fields.map((field) => this.columnsOfField(field));
    return { columns: parts.flatMap(({ columns }) => columns), isOpen: isOpen || parts.some((part) => part.isOpen) };
  }

  private columnsOfField(field: Field): RoomColumns {
    const { room } = this;
    const [info, embedded, key] = ['ColumnInfo', 'Embedded', 'PrimaryKey'].map((name) => room.on(field, name));
    const isTransient = hasModifier(field.node, 'transient') || hasAnnotation(field, 'Transient');
    if (room.on(field, 'Ignore') ?? room.on(field, 'Relation') ?? (isTransient && !info && !embedded))
      return { columns: [], isOpen: false };
    if (embedded) return this.embeddedColumns(field, room.text(embedded, 'prefix') ?? '', !!key);
    const name = room.text(info, 'name') ?? room.text(info, 'value') ?? field.node.target.name;
    if (name.includes(HOLE)) return UNKNOWN;
    const type =
      /^(?:TEXT|INTEGER|REAL|BLOB)$/.exec(room.constantName(info, 'typeAffinity') ?? '')?.[0] ?? this.typeOf(field);
    const collation = /^(?:BINARY|NOCASE|RTRIM)$/.exec(room.constantName(info, 'collate') ?? '')?.[0];
    const given = room.text(info, 'defaultValue');
    const autoincrement = room.flag(key, 'autoGenerate');
    const column: RoomColumn = {
      name: { text: name, place: fieldPlace(field) },
      type: autoincrement ? 'INTEGER' : collation ? `${type} COLLATE ${collation}` : type,
      notNull: isNotNull(field),
      autoincrement,
      defaultValue: given === undefined ? undefined : defaultSql(given, type),
      isKey: !!key,
      isIndexed: room.flag(info, 'index') ?? false,
    };
    return { columns: [column], isOpen: false };
  }

  private embeddedColumns(field: Field, prefix: string, isKey: boolean): RoomColumns {
    const type = this.room.typeOf(field);
    const inner =
      type && !prefix.includes(HOLE) ? this.room.evaluator.once(type, () => this.columnsOf(type)) : undefined;
    if (!inner) return UNKNOWN;
    const columns = inner.columns.map((column) => ({
      ...column,
      name: { ...column.name, text: prefix + column.name.text },
      notNull: column.notNull && isNotNull(field),
      autoincrement: false,
      isKey,
      isIndexed: false,
    }));
    return { columns, isOpen: inner.isOpen };
  }

  private typeOf(field: Field): string {
    const { typeSource, value } = field.node;
    if (!typeSource) return value?.kind === 'string' ? 'TEXT' : '';
    const name = simpleType(typeSource);
    const type = TYPES.get(name) ?? (this.converted ??= this.converters()).get(name);
    if (type !== undefined) return type;
    const owner = this.room.typeOf(field);
    return owner && hasModifier(owner.node, 'enum') ? 'TEXT' : name === 'UUID' ? 'BLOB' : '';
  }

  /** The column type that the workspace's `@TypeConverter` methods give each class, or '' where they disagree. */
  private converters(): Map<string, string> {
    const types = new Map<string, string>();
    const classes = this.room.evaluator.moduleGraph.matching(DECLARES_CONVERTER).flatMap(({ terms }) => terms.classes);
    for (const method of classes.flatMap(({ methods }) => methods)) {
      const type = TYPES.get(simpleType(method.node.typeSource));
      const from = simpleType(method.node.parameters[0]?.typeSource);
      if (type && annotationNamed('TypeConverter', method))
        types.set(from, (types.get(from) ?? type) === type ? type : '');
    }
    return types;
  }
}
