import type { Piece, Snippet } from '../../snippet/snippet';
import { alwaysQuote } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import type { Place } from '../../text/span';

/** A name in the database, and where Go to Definition lands for it. HOLE in the text stands for an unknown part. */
export interface Name {
  readonly text: string;
  readonly place: Place;
}

export interface Reference {
  readonly table: string;
  /** Without them, the parent's primary key is meant. */
  readonly columns?: readonly string[];
  /** As SQL: `CASCADE`, `SET NULL`. */
  readonly onDelete?: string;
  readonly onUpdate?: string;
}

export interface ColumnModel {
  readonly name: Name;
  /** As the ORM writes it for SQLite, or '' when that isn't known. */
  readonly type: string;
  readonly notNull?: boolean;
  /** It alone is the primary key. */
  readonly primaryKey?: boolean;
  readonly autoincrement?: boolean;
  readonly unique?: boolean;
  /** The database's own default as SQL, or HOLE when there is one that can't be read. Never one that the ORM fills in. */
  readonly defaultValue?: string;
  /** The database computes it. */
  readonly generated?: boolean;
  readonly references?: Reference;
}

export type KeyModel = { readonly columns: readonly string[]; readonly name?: string } & (
  { readonly kind: 'primary' | 'unique' } | { readonly kind: 'foreign'; readonly references: Reference }
);

export interface TableModel {
  readonly name: Name;
  readonly columns: readonly ColumnModel[];
  readonly keys?: readonly KeyModel[];
  /** It may have columns that the reader can't work out. Then no column name is an error in this table. */
  readonly isOpen?: boolean;
  readonly ifNotExists?: boolean;
  /** As SQL: `WITHOUT ROWID`, `STRICT`. */
  readonly options?: string;
}

/** What changes in a column. A `defaultValue` of null removes the default. */
export interface ColumnChanges {
  readonly type?: string;
  readonly notNull?: boolean;
  readonly defaultValue?: string | null;
}

/** One statement: SQL text, names that are quoted and mapped to their places, and text that has a place of its own. */
export type ModelStatement = readonly (string | Name | { readonly sql: string; readonly place: Place })[];

export const unknownName = (place: Place): Name => ({ text: HOLE, place });

const list = (names: readonly string[]): string => `(${names.map(alwaysQuote).join(', ')})`;

function referenceSql({ table, columns, onDelete, onUpdate }: Reference): string {
  const parentColumns = columns?.length && !columns.join().includes(HOLE) ? ` ${list(columns)}` : '';
  const actions = (onDelete ? ` ON DELETE ${onDelete}` : '') + (onUpdate ? ` ON UPDATE ${onUpdate}` : '');
  return `REFERENCES ${alwaysQuote(table)}${parentColumns}${actions}`;
}

/** A foreign key decides no verdict, so one that isn't fully known is left out rather than making its table open. */
const isWritable = (key: KeyModel): boolean =>
  key.columns.length > 0 && (key.kind !== 'foreign' || ![key.references.table, ...key.columns].join().includes(HOLE));

function keySql(key: KeyModel): string {
  const name = key.name && !key.name.includes(HOLE) ? `CONSTRAINT ${alwaysQuote(key.name)} ` : '';
  if (key.kind === 'foreign') return `${name}FOREIGN KEY ${list(key.columns)} ${referenceSql(key.references)}`;
  return `${name}${key.kind === 'primary' ? 'PRIMARY KEY' : 'UNIQUE'} ${list(key.columns)}`;
}

function columnSql(column: ColumnModel): ModelStatement {
  const { type, references, defaultValue } = column;
  const clauses = [
    type,
    column.notNull && 'NOT NULL',
    column.primaryKey && 'PRIMARY KEY',
    column.primaryKey && column.autoincrement && /^integer$/i.test(type) && 'AUTOINCREMENT',
    column.unique && 'UNIQUE',
    column.generated ? `GENERATED ALWAYS AS (${HOLE})` : defaultValue !== undefined && `DEFAULT ${defaultValue}`,
    references && !references.table.includes(HOLE) && referenceSql(references),
  ];
  return [column.name, clauses.map((clause) => (clause ? ` ${clause}` : '')).join('')];
}

export function createTable({ name, columns, keys = [], isOpen, ifNotExists, options }: TableModel): ModelStatement {
  const items: ModelStatement[] = [
    ...columns.map(columnSql),
    ...(isOpen || columns.length === 0 ? [[HOLE]] : []),
    ...keys.filter(isWritable).map((key) => [keySql(key)]),
  ];
  const body = items.flatMap((item, index) => [index > 0 ? ',\n  ' : ' (\n  ', ...item]);
  return [`CREATE TABLE ${ifNotExists ? 'IF NOT EXISTS ' : ''}`, name, ...body, options ? `\n) ${options}` : '\n)'];
}

export function createVirtualTable(name: Name, module: string, columns: readonly Name[], options = ''): ModelStatement {
  const body = columns.flatMap((column, index) => (index > 0 ? [', ', column] : [column]));
  return ['CREATE VIRTUAL TABLE ', name, ` USING ${module}(`, ...body, options && `, ${options}`, ')'];
}

/** Without its query, the view's columns are unknown. */
export function createView(name: Name, query = `SELECT ${HOLE}`): ModelStatement {
  return ['CREATE VIEW ', name, ` AS ${query}`];
}

export function createIndex(name: Name, table: Name, columns: readonly string[], isUnique = false): ModelStatement {
  return [`CREATE ${isUnique ? 'UNIQUE ' : ''}INDEX `, name, ' ON ', table, ` ${list(columns)}`];
}

export const dropTable = (table: Name): ModelStatement => ['DROP TABLE ', table];
export const dropView = (view: Name): ModelStatement => ['DROP VIEW ', view];
export const dropIndex = (index: Name): ModelStatement => ['DROP INDEX ', index];

// These also do what SQLite's own ALTER TABLE refuses, since an ORM rebuilds the table then.
const alter = (table: Name, ...action: ModelStatement): ModelStatement => ['ALTER TABLE ', table, ' ', ...action];

export const renameTable = (table: Name, to: Name): ModelStatement => alter(table, 'RENAME TO ', to);
export const dropColumn = (table: Name, column: Name): ModelStatement => alter(table, 'DROP COLUMN ', column);
export const dropKey = (table: Name, key: Name): ModelStatement => alter(table, 'DROP CONSTRAINT ', key);

export function addColumn(table: Name, column: ColumnModel): ModelStatement {
  return alter(table, 'ADD COLUMN ', ...columnSql(column));
}

export function renameColumn(table: Name, column: Name, to: Name): ModelStatement {
  return alter(table, 'RENAME COLUMN ', column, ' TO ', to);
}

export function moveColumnFirst(table: Name, column: Name): ModelStatement {
  return alter(table, 'ALTER COLUMN ', column, ' FIRST');
}

export function moveColumnLast(table: Name, column: Name): ModelStatement {
  return alter(table, 'ALTER COLUMN ', column, ' LAST');
}

/** For a change that the reader can't work out. The table is open from then on. */
export const alterUnknown = (table: Name): ModelStatement => alter(table, `ADD COLUMN ${HOLE}`);

/** A primary key takes the place of the one that the table has. */
export function addKey(table: Name, key: KeyModel): ModelStatement {
  return isWritable(key) ? alter(table, `ADD ${keySql(key)}`) : [];
}

export function alterColumn(table: Name, column: Name, changes: ColumnChanges): ModelStatement[] {
  const { type, notNull, defaultValue } = changes;
  const actions = [
    type && `TYPE ${type}`,
    notNull !== undefined && `${notNull ? 'SET' : 'DROP'} NOT NULL`,
    defaultValue === null ? 'DROP DEFAULT' : defaultValue !== undefined && `SET DEFAULT ${defaultValue}`,
  ];
  return actions.flatMap((action) => (action ? [alter(table, 'ALTER COLUMN ', column, ` ${action}`)] : []));
}

/** Tables that a framework makes for itself, as its own DDL. `place` is the code that brings them in. */
export function frameworkTables(place: Place, ddl: string): ModelStatement {
  return [{ sql: ddl, place }];
}

/** The statements as one snippet, in which they run in order. `expression` is the class or call that declares them. */
export function modelSnippet(
  expression: Place,
  statements: readonly ModelStatement[],
  details: Pick<Snippet, 'dialect' | 'migration' | 'connection' | 'routine' | 'isFallback'> = {},
): Snippet {
  const pieces: Piece[] = [];
  let text = '';
  const add = (sql: string, source: Place): void => {
    if (sql) pieces.push({ start: text.length, end: text.length + sql.length, source, via: [] });
    text += sql;
  };
  for (const part of statements.flatMap((statement) => (statement.length > 0 ? [...statement, ';\n'] : []))) {
    if (typeof part === 'string') add(part, expression);
    else add('sql' in part ? part.sql : alwaysQuote(part.text), part.place);
  }
  return { text, pieces, expression, evidence: 'model', assembled: true, ...details };
}
