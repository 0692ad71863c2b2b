import type { Library } from '../../../analysis/extract/library';
import { annotationNamed } from '../../../analysis/flow/annotations';
import { type CallTerm, type ClassTerm, placeOf, sourceOf } from '../../../analysis/flow/terms';
import { byName } from '../../../analysis/ir/standard-library';
import { type ColumnModel, createIndex, createTable, type ModelStatement, type Name } from '../ddl';
import {
  Declarations,
  type Field,
  fieldPlace,
  hasModifier,
  importsAny,
  isPrimitive,
  ownFields,
  simpleType,
} from './declarations';
import { modelsOf } from './models';

const PACKAGES = ['org.greenrobot.greendao.annotation'];
const TYPES = byName({
  INTEGER: 'boolean byte short int long Boolean Byte Short Integer Long Date',
  REAL: 'float double Float Double',
  TEXT: 'String',
  BLOB: 'byte[]',
});

/** `createdAt` is `CREATED_AT`, and `baseURL` is `BASE_URL`. */
const defaultName = (name: string): string => name.replace(/(?<=\P{Lu})\p{Lu}/gu, '_$&').toUpperCase();

function columnOf(greenDao: Declarations, field: Field): ColumnModel | undefined {
  const [id, toOne] = [greenDao.on(field, 'Id'), greenDao.on(field, 'ToOne')];
  const isStoredElsewhere = greenDao.on(field, 'ToMany') ?? greenDao.argument(toOne, 'joinProperty');
  if (hasModifier(field.node, 'transient') || greenDao.on(field, 'Transient') || isStoredElsewhere) return undefined;
  const converted = greenDao.argument(greenDao.on(field, 'Convert'), 'columnType');
  const javaType = simpleType(converted ? sourceOf(converted) : field.node.typeSource);
  const isRowid = !!id && javaType.toLowerCase() === 'long';
  const text =
    greenDao.text(greenDao.on(field, 'Property'), 'nameInDb') ||
    (isRowid ? '_id' : defaultName(field.node.target.name));
  // A relation without a property of its own keeps the other entity's key in a column that is named after it.
  const type = toOne ? 'INTEGER' : (TYPES.get(javaType) ?? '');
  return {
    name: { text, place: fieldPlace(field) },
    type,
    notNull: isPrimitive(field) || !!annotationNamed('NotNull', field.owner, field.node) || (!!id && type === 'TEXT'),
    primaryKey: !!id,
    autoincrement: greenDao.flag(id, 'autoincrement'),
    unique: !!greenDao.on(field, 'Unique'),
  };
}

function indexOn(
  greenDao: Declarations,
  table: Name,
  index: CallTerm,
  columns: readonly (string | undefined)[],
): ModelStatement {
  const known = columns.filter((name) => name !== undefined);
  if (known.length < columns.length) return [];
  const text = greenDao.text(index, 'name') || ['IDX', table.text, ...known].join('_');
  return createIndex({ text, place: placeOf(index) }, table, known, greenDao.flag(index, 'unique'));
}

/** greenDAO stores no field of a base class. */
function ddlOfEntity(greenDao: Declarations, owner: ClassTerm): ModelStatement[] {
  const entity = greenDao.annotation('Entity', owner);
  if (!entity || greenDao.flag(entity, 'createInDb') === false) return [];
  const name = greenDao.tableName(owner, entity, 'nameInDb', defaultName(owner.node.name));
  const stored = ownFields(owner).flatMap((field) => {
    const column = columnOf(greenDao, field);
    return column ? [{ field, column }] : [];
  });
  // An index of the entity lists properties: `"name, createdAt DESC"`.
  const columnsIn = (index: CallTerm): (string | undefined)[] =>
    (greenDao.text(index, 'value') ?? '').split(',').map((item) => {
      const [property] = item.trim().split(/\s/);
      return stored.find(({ field }) => field.node.target.name === property)?.column.name.text;
    });
  return [
    createTable({ name, columns: stored.map(({ column }) => column) }),
    ...greenDao.nested(entity, 'indexes').map((index) => indexOn(greenDao, name, index, columnsIn(index))),
    ...stored.map(({ field, column }) => {
      const index = greenDao.on(field, 'Index');
      return index ? indexOn(greenDao, name, index, [column.name.text]) : [];
    }),
  ];
}

export const GREENDAO: Library = {
  languages: ['java'],
  mentions: [/\borg\.greenrobot\.greendao\b/],
  reader: {
    appliesTo: (module) => importsAny(module, PACKAGES),
    create: (fileContext) => {
      const greenDao = new Declarations(fileContext.evaluator, PACKAGES);
      return {
        remainingSnippets: () => modelsOf(fileContext, (owner) => ddlOfEntity(greenDao, owner)),
      };
    },
  },
};
