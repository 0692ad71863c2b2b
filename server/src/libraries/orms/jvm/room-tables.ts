import { type CallTerm, type ClassTerm, placeOf } from '../../../analysis/flow/terms';
import { lineageOf } from '../../../analysis/values/instances';
import { alwaysQuote, fold } from '../../../sql/names';
import { HOLE } from '../../../sql/tokens';
import {
  createIndex,
  createTable,
  createView,
  createVirtualTable,
  frameworkTables,
  type KeyModel,
  type ModelStatement,
  type Name,
  unknownName,
} from '../ddl';
import { classPlace, type Declarations } from './declarations';
import { type RoomColumn, RoomColumnReader } from './room-columns';

const MASTER_TABLE = 'CREATE TABLE IF NOT EXISTS room_master_table (id INTEGER PRIMARY KEY, identity_hash TEXT)';
const ACTION = /^(?:CASCADE|RESTRICT|SET_NULL|SET_DEFAULT)$/;

/** Makes the DDL that Room makes of annotated classes. */
export class RoomTables {
  private readonly columns: RoomColumnReader;

  constructor(private readonly room: Declarations) {
    this.columns = new RoomColumnReader(room);
  }

  statementsOf(owner: ClassTerm): ModelStatement[] {
    const { room } = this;
    const [entity, view, database] = ['Entity', 'DatabaseView', 'Database'].map((name) => room.annotation(name, owner));
    if (entity) return this.entity(owner, entity);
    if (view) return [createView(room.tableName(owner, view, 'viewName', owner.node.name), room.text(view, 'value'))];
    if (!database) return [];
    // An entity from a library has a table too, whose name can't be read.
    const unseen = [...room.items(database, 'entities'), ...room.items(database, 'views')].filter(
      (each) => !room.classOf(each),
    );
    return [
      frameworkTables(classPlace(owner), MASTER_TABLE),
      ...unseen.map((each) => createTable({ name: unknownName(placeOf(each)), columns: [] })),
    ];
  }

  private nameOf(owner: ClassTerm): Name {
    return this.room.tableName(owner, this.room.annotation('Entity', owner), 'tableName', owner.node.name);
  }

  private entity(owner: ClassTerm, entity: CallTerm): ModelStatement[] {
    const { room } = this;
    const name = this.nameOf(owner);
    const { columns: all, isOpen } = this.columns.columnsOf(owner);
    const ignored = room.texts(entity, 'ignoredColumns');
    const columns = all.filter((column) => !ignored.includes(column.name.text));
    const search = room.annotation('Fts4', owner) ?? room.annotation('Fts3', owner);
    if (search && !isOpen) return [this.searchTable(name, search, columns)];
    const key = this.primaryKey(owner, columns);
    const isOwnKey = (column: RoomColumn): boolean => key.length === 1 && key[0] === column.name.text;
    const keys: KeyModel[] = [
      { kind: 'primary', columns: key.length > 1 ? key : [] },
      ...room.nested(entity, 'foreignKeys').map((each) => this.foreignKey(each)),
    ];
    // A key on a column that couldn't be read would make SQLite refuse the whole table.
    const areKnown = (names: readonly string[]): boolean =>
      names.every((each) => columns.some((column) => fold(column.name.text) === fold(each)));
    const table = createTable({
      name,
      columns: columns.map((column) => ({ ...column, primaryKey: isOwnKey(column) })),
      keys: keys.filter((each) => areKnown(each.columns)),
      isOpen,
    });
    const indexes = [
      ...this.indexAnnotations(owner, entity).map((index) => ({ index, names: room.texts(index, 'value') })),
      ...columns.flatMap((column) => (column.isIndexed ? [{ index: undefined, names: [column.name.text] }] : [])),
    ];
    return [
      table,
      ...indexes.flatMap(({ index, names }) => {
        const text = room.text(index, 'name') || ['index', name.text, ...names].join('_');
        const indexName = { text, place: index ? placeOf(index) : name.place };
        return names.length > 0 && areKnown(names)
          ? [createIndex(indexName, name, names, room.flag(index, 'unique'))]
          : [];
      }),
    ];
  }

  /** The entities that a class is or extends, the nearest first. */
  private entitiesAbove(owner: ClassTerm): CallTerm[] {
    return lineageOf(this.room.evaluator, owner).flatMap((each) => this.room.annotation('Entity', each) ?? []);
  }

  private primaryKey(owner: ClassTerm, columns: readonly RoomColumn[]): readonly string[] {
    const [own = [], ...inherited] = this.entitiesAbove(owner).map((each) => this.room.texts(each, 'primaryKeys'));
    const marked = columns.filter(({ isKey }) => isKey);
    // A class's own key overrides that of its base class.
    const nearest = marked[0]?.autoincrement ? marked.slice(0, 1) : marked;
    return [own, nearest.map(({ name }) => name.text), ...inherited].find(({ length }) => length > 0) ?? [];
  }

  private indexAnnotations(owner: ClassTerm, entity: CallTerm): CallTerm[] {
    const entities = this.room.flag(entity, 'inheritSuperIndices') ? this.entitiesAbove(owner) : [entity];
    return entities.flatMap((each) => this.room.nested(each, 'indices'));
  }

  private foreignKey(key: CallTerm): KeyModel {
    const { room } = this;
    const parent = room.classOf(room.argument(key, 'entity'));
    const action = (name: string): string | undefined =>
      ACTION.exec(room.constantName(key, name) ?? '')?.[0].replace('_', ' ');
    return {
      kind: 'foreign',
      columns: room.texts(key, 'childColumns'),
      references: {
        table: parent ? this.nameOf(parent).text : HOLE,
        columns: room.texts(key, 'parentColumns'),
        onDelete: action('onDelete'),
        onUpdate: action('onUpdate'),
      },
    };
  }

  /** The fields for the rowid and the language are no columns of their own. */
  private searchTable(name: Name, search: CallTerm, columns: readonly RoomColumn[]): ModelStatement {
    const language = this.room.text(search, 'languageId');
    const names = columns.map((column) => column.name).filter(({ text }) => text !== 'rowid' && text !== language);
    return createVirtualTable(
      name,
      search.name.toUpperCase(),
      names,
      language && `languageid=${alwaysQuote(language)}`,
    );
  }
}
