import type { FileContext } from '../../../analysis/extract/file-context';
import type { Library } from '../../../analysis/extract/library';
import { annotationNamed } from '../../../analysis/flow/annotations';
import { type CallTerm, type ClassTerm, placeOf, sourceOf } from '../../../analysis/flow/terms';
import { type DriverSpec, each, NEUTRAL, UNKNOWN } from '../../../analysis/ir/driver-spec';
import { byName } from '../../../analysis/ir/standard-library';
import type { Snippet } from '../../../snippet/snippet';
import { HOLE } from '../../../sql/tokens';
import { type ColumnModel, createIndex, createTable, modelSnippet, type ModelStatement, unknownName } from '../ddl';
import { Declarations, type Field, fieldPlace, importsAny, simpleType } from './declarations';
import { modelsOf } from './models';

const PACKAGES = ['com.j256.ormlite'];
const TYPES = byName({
  INTEGER: 'int Integer Int',
  BIGINT: 'long Long',
  SMALLINT: 'short Short boolean Boolean',
  TINYINT: 'byte Byte',
  FLOAT: 'float Float',
  'DOUBLE PRECISION': 'double Double',
  VARCHAR: 'String UUID BigDecimal BigInteger',
  BLOB: 'byte[] ByteArray',
});

const DRIVER: DriverSpec = {
  ...NEUTRAL,
  name: 'ORMLite',
  modules: PACKAGES,
  convention: { style: 'question', refuses: ['too many'] },
  ownMethods: ['queryRawValue', 'executeRawNoArgs', 'executeRaw', 'updateRaw'],
  arrays: 'first',
  methods: {
    ...each('queryRawValue executeRaw updateRaw executeRawNoArgs', { takes: 'rest' }),
    // Its overloads put a row mapper or the columns' types before the values.
    queryRaw: UNKNOWN,
  },
};

function columnOf(ormLite: Declarations, field: Field, options: CallTerm): ColumnModel {
  const parentColumn = ormLite.text(options, 'foreignColumnName');
  const isForeign = ormLite.flag(options, 'foreign') || ormLite.flag(options, 'foreignAutoRefresh') || parentColumn;
  const text =
    ormLite.text(options, 'columnName') || field.node.target.name + (isForeign ? `_${parentColumn ?? 'id'}` : '');
  const name = { text, place: fieldPlace(field) };
  const definition = ormLite.text(options, 'columnDefinition');
  if (definition !== undefined) return { name, type: definition.includes(HOLE) ? '' : definition };
  const autoincrement = ormLite.flag(options, 'generatedId') ?? false;
  const type = ormLite.argument(options, 'dataType') ? '' : (TYPES.get(simpleType(field.node.typeSource)) ?? '');
  const given = ormLite.text(options, 'defaultValue');
  return {
    name,
    type: autoincrement && type !== 'VARCHAR' ? 'INTEGER' : type,
    notNull: ormLite.flag(options, 'canBeNull') === false,
    primaryKey: autoincrement || ormLite.flag(options, 'id'),
    autoincrement,
    unique: ormLite.flag(options, 'unique'),
    defaultValue: given === undefined ? undefined : given.includes(HOLE) ? HOLE : `'${given.replaceAll("'", "''")}'`,
  };
}

function ddlOfClass(ormLite: Declarations, owner: ClassTerm): ModelStatement[] {
  const name = ormLite.tableName(
    owner,
    ormLite.annotation('DatabaseTable', owner),
    'tableName',
    owner.node.name.toLowerCase(),
  );
  const { fields, isOpen } = ormLite.allFields(owner);
  const stored = fields.flatMap((field) => {
    const options = ormLite.on(field, 'DatabaseField');
    return options && ormLite.flag(options, 'persisted') !== false
      ? [{ options, column: columnOf(ormLite, field, options) }]
      : [];
  });
  const known = stored.filter(({ column }) => !column.name.text.includes(HOLE));
  // ORMLite also takes JPA's annotations, which aren't read.
  const usesJpa = fields.some((field) =>
    ['Column', 'Id', 'Basic'].some((each) => annotationNamed(each, field.owner, field.node)),
  );
  const combined = known
    .filter(({ options }) => ormLite.flag(options, 'uniqueCombo'))
    .map(({ column }) => column.name.text);
  const table = createTable({
    name,
    columns: known.map(({ column }) => column),
    keys: [{ kind: 'unique', columns: combined }],
    isOpen: isOpen || usesJpa || known.length < stored.length,
  });
  const indexes = ['index', 'uniqueIndex'].flatMap((option) => {
    // Fields that give the same name share one index.
    const columns = new Map<string, string[]>();
    for (const { options, column } of known) {
      const ownName = ormLite.flag(options, option) ? `${name.text}_${column.name.text}_idx` : undefined;
      const index = ormLite.text(options, `${option}Name`) ?? ownName;
      if (index) columns.set(index, [...(columns.get(index) ?? []), column.name.text]);
    }
    return [...columns].map(([text, names]) => createIndex({ ...name, text }, name, names, option !== 'index'));
  });
  return [table, ...indexes];
}

/** `TableUtils.createTable(source, Plant.class)` also takes a class without `@DatabaseTable`. */
function createdBy(fileContext: FileContext, ormLite: Declarations, call: CallTerm): Snippet[] {
  const isCreation = /^(?:TableUtils\.)?createTable(?:IfNotExists)?$/.test(sourceOf(call.callee));
  const given = isCreation ? call.args[1] : undefined;
  if (!given) return [];
  const owner = fileContext.attempt(() => ormLite.classOf(given));
  if (owner && ormLite.annotation('DatabaseTable', owner)) return [];
  const isJpa = owner && annotationNamed('Entity', owner);
  const statements = owner && !isJpa ? fileContext.attempt(() => ddlOfClass(ormLite, owner)) : undefined;
  return [modelSnippet(placeOf(call), statements ?? [createTable({ name: unknownName(placeOf(given)), columns: [] })])];
}

export const ORMLITE: Library = {
  languages: ['java', 'kotlin'],
  mentions: [/\bcom\.j256\.ormlite\b/],
  drivers: [DRIVER],
  reader: {
    appliesTo: (module) => importsAny(module, PACKAGES),
    create: (fileContext) => {
      const ormLite = new Declarations(fileContext.evaluator, PACKAGES);
      return {
        snippetsOf: (call, otherwise) => [...otherwise(), ...createdBy(fileContext, ormLite, call)],
        remainingSnippets: () =>
          modelsOf(fileContext, (owner) =>
            ormLite.annotation('DatabaseTable', owner) ? ddlOfClass(ormLite, owner) : [],
          ),
      };
    },
  },
};
