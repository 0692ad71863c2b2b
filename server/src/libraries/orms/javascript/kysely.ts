import { type CallTerm, receiverOf, sourceOf, type Term, unknownAt } from '../../../analysis/flow/terms';
import { names } from '../../../analysis/ir/standard-library';
import { HOLE } from '../../../sql/tokens';
import {
  addColumn,
  alterUnknown,
  type ColumnModel,
  createIndex,
  createTable,
  createView,
  dropColumn,
  dropIndex,
  dropTable,
  dropView,
  type KeyModel,
  type ModelStatement,
  type Name,
  type Reference,
  renameColumn,
  renameTable,
} from '../ddl';
import { type Declarations, type Link, linkNamed } from './declarations';
import type { SchemaBuilder } from './schema-builder';

const MAPS_NAMES = /\bnew\s+CamelCasePlugin\(/;
const WITHOUT_COLUMNS =
  /^(?:execute|compile|ifNotExists|temporary|onCommit|modifyEnd|add\w+Constraint|(?:drop|rename)Constraint|(?:add|drop)Index)$/;

/** The calls that a callback such as `(column) => column.notNull()` makes on its argument. Undefined when unknown. */
function linksBy(read: Declarations, callback: Term | undefined, call: CallTerm): readonly Link[] | undefined {
  if (!callback) return [];
  const builder = unknownAt(callback);
  const { root, links } = read.chain(read.result(callback, call, builder));
  return root?.term === builder ? expanded(read, links) : undefined;
}

/** `.$call(withTimestamps)` stands for the calls that the function makes. */
function expanded(read: Declarations, links: readonly Link[]): Link[] {
  return links.flatMap((link) => (link.name === '$call' && linksBy(read, link.call.args[0], link.call)) || [link]);
}

function actionsIn(read: Declarations, links: readonly Link[]): Pick<Reference, 'onDelete' | 'onUpdate'> {
  const action = (name: string): string | undefined => read.action(linkNamed({ links }, name)?.args[0]);
  return { onDelete: action('onDelete'), onUpdate: action('onUpdate') };
}

function columnOf(read: Declarations, call: CallTerm): ColumnModel {
  const [name, type, build] = call.args;
  const links = linksBy(read, build, call) ?? [];
  const has = (method: string): CallTerm | undefined => linkNamed({ links }, method);
  const [table, column] = read.names(has('references')?.args[0])[0]?.split('.').slice(-2) ?? [];
  const sqlType = read.text(type);
  // Raw SQL for a type, or around the column, may give it a default.
  const isPlain = sqlType !== undefined && !has('modifyFront') && !has('modifyEnd');
  return {
    name: read.name(name, call),
    type: sqlType ?? '',
    notNull: !!has('notNull') && isPlain,
    primaryKey: !!has('primaryKey'),
    autoincrement: !!has('autoIncrement'),
    unique: !!has('unique'),
    defaultValue: read.defaultValue(has('defaultTo')?.args[0]),
    generated: !!has('generatedAlwaysAs'),
    references: table && column ? { table, columns: [column], ...actionsIn(read, links) } : undefined,
  };
}

function keyOf(read: Declarations, { name: method, call }: Link): KeyModel[] {
  const [name, columns, parent, parentColumns, build] = call.args;
  const key = { name: read.text(name), columns: read.names(columns) };
  if (method === 'addPrimaryKeyConstraint') return [{ ...key, kind: 'primary' }];
  if (method === 'addUniqueConstraint') return [{ ...key, kind: 'unique' }];
  if (method !== 'addForeignKeyConstraint') return [];
  const actions = actionsIn(read, linksBy(read, build, call) ?? []);
  const references = { table: read.name(parent, call).text, columns: read.names(parentColumns), ...actions };
  return [{ ...key, kind: 'foreign', references }];
}

function created(read: Declarations, name: Name, links: readonly Link[]): ModelStatement {
  const all = links.filter((link) => link.name === 'addColumn').map(({ call }) => columnOf(read, call));
  const columns = all.filter((column) => !column.name.text.includes(HOLE));
  const end = linkNamed({ links }, 'modifyEnd')?.args[0];
  return createTable({
    name,
    columns,
    keys: links.flatMap((link) => keyOf(read, link)),
    isOpen: columns.length < all.length || links.some((link) => link.name !== 'addColumn' && !WITHOUT_COLUMNS.test(link.name)),
    ifNotExists: !!linkNamed({ links }, 'ifNotExists'),
    options: end && sourceOf(end).match(/\bstrict\b|\bwithout rowid\b/gi)?.join(', '),
  });
}

function changeBy(read: Declarations, table: Name, { name, call }: Link): ModelStatement[] {
  const [first, second] = [read.name(call.args[0], call), read.name(call.args[1], call)];
  if (name === 'addColumn') return [addColumn(table, columnOf(read, call))];
  if (name === 'dropColumn') return [dropColumn(table, first)];
  if (name === 'renameColumn') return [renameColumn(table, first, second)];
  if (name === 'renameTo') return [renameTable(table, first)];
  // SQLite refuses these two, and of another system's tables only the names count.
  return WITHOUT_COLUMNS.test(name) || /^(?:alter|modify)Column$/.test(name) ? [] : [alterUnknown(table)];
}

function indexOf(read: Declarations, name: Name, links: readonly Link[]): ModelStatement[] {
  const on = linkNamed({ links }, 'on');
  const lists = links.filter((link) => /^(?:columns?|expression)$/.test(link.name)).map(({ call }) => read.names(call.args[0]));
  if (!on || lists.length === 0 || lists.some((list) => list.length === 0)) return [];
  const columns = lists.flat().map((column) => column.replace(/ (?:asc|desc)$/, ''));
  return [createIndex(name, read.name(on.args[0], on), columns, !!linkNamed({ links }, 'unique'))];
}

/** The calls from this one to its `execute()`. Undefined when a loop or a branch builds the statement. */
function linksAfter(read: Declarations, start: CallTerm, neighbours: readonly CallTerm[]): Link[] | undefined {
  for (const call of neighbours) {
    const { links } = read.chain(/^(?:execute|compile)$/.test(call.name) ? call : undefined);
    const index = links.findIndex((link) => link.call === start);
    if (index >= 0) return expanded(read, links.slice(index + 1));
  }
  return undefined;
}

export const KYSELY: SchemaBuilder = {
  sign: /\b[kK]ysely\b/,
  ownTables: `CREATE TABLE IF NOT EXISTS kysely_migration (name varchar(255) NOT NULL PRIMARY KEY,
      timestamp varchar(255) NOT NULL);
    CREATE TABLE IF NOT EXISTS kysely_migration_lock (id varchar(255) NOT NULL PRIMARY KEY,
      is_locked integer NOT NULL DEFAULT 0)`,
  methods: new Set(names('createTable alterTable dropTable createIndex dropIndex createView dropView')),
  statementsOf(plain, call, neighbours) {
    if (call.args.length !== 1 || !plain.chain(receiverOf(call)).names.includes('schema')) return undefined;
    const read = plain.isInWorkspace(MAPS_NAMES) ? plain.inSnakeCase() : plain;
    const name = read.name(call.args[0], call);
    const links = linksAfter(read, call, neighbours);
    // Knex has these too, and needs no `execute()`.
    if (!links && call.name.startsWith('drop')) return undefined;
    switch (call.name) {
      case 'createTable':
        return [created(read, name, links ?? [])];
      case 'alterTable':
        return links?.flatMap((link) => changeBy(read, name, link)) ?? [alterUnknown(name)];
      case 'createIndex':
        return indexOf(read, name, links ?? []);
      case 'createView':
        return [createView(name)];
      default:
        return [(call.name === 'dropTable' ? dropTable : call.name === 'dropView' ? dropView : dropIndex)(name)];
    }
  },
};
