import { type CallTerm, receiverOf, sourceOf } from '../../../analysis/flow/terms';
import { names } from '../../../analysis/ir/standard-library';
import {
  addColumn,
  addKey,
  alterColumn,
  dropColumn,
  dropIndex,
  dropKey,
  dropTable,
  type KeyModel,
  type ModelStatement,
  moveColumnLast,
  type Name,
  renameColumn,
  renameTable,
} from '../ddl';
import { type Declarations, nameAt } from './declarations';
import type { SchemaBuilder } from './schema-builder';
import { attributeOf, indexedColumns, indexName, indexOf, tableNamed, tableOf } from './sequelize-attributes';

function isQueryInterface(read: Declarations, call: CallTerm): boolean {
  const receiver = receiverOf(call);
  if (!receiver) return false;
  const chain = read.chain(receiver);
  if ([sourceOf(receiver), ...chain.names].some((name) => /queryInterface/i.test(name))) return true;
  // In a migration it is a parameter, of any name. Umzug passes it as `context`.
  const isParameter = chain.links.length === 0 && chain.root?.term.kind === 'parameter';
  return isParameter && !chain.names.includes('schema') && /sequelize/i.test(call.module.text);
}

function created(read: Declarations, table: Name, { args }: CallTerm): ModelStatement {
  const { fields, isOpen } = read.options(args[1]);
  // Only a model makes a key of `unique: 'name'`.
  const attributes = [...fields].map(([name, { key, value }]) => ({
    ...attributeOf(read, nameAt(key, name), value),
    uniqueGroup: undefined,
  }));
  const keys = [...read.options(read.options(args[2]).get('uniqueKeys')).fields.values()].map(
    ({ value }): KeyModel => ({ kind: 'unique', columns: read.names(read.options(value).get('fields')) }),
  );
  return tableOf(table, attributes, keys, isOpen);
}

function constraintOf(read: Declarations, table: Name, call: CallTerm): ModelStatement {
  const options = read.options(call.args[call.args.length > 2 ? 2 : 1]);
  const columns = indexedColumns(read, options.get('fields') ?? call.args[1]);
  const type = read.text(options.get('type'))?.toLowerCase();
  const target = read.options(options.get('references'));
  const parent = tableNamed(read, target.get('table'), call).text;
  const suffix = type === 'unique' ? 'uk' : type === 'primary key' ? 'pk' : `${parent}_fk`;
  const key = { columns, name: read.text(options.get('name')) ?? [table.text, ...columns, suffix].join('_') };
  if (type === 'unique') return addKey(table, { ...key, kind: 'unique' });
  if (type === 'primary key') return addKey(table, { ...key, kind: 'primary' });
  const references = {
    table: parent,
    columns: read.names(target.get('field') ?? target.get('fields')),
    onDelete: read.action(options.get('onDelete')),
    onUpdate: read.action(options.get('onUpdate')),
  };
  return type === 'foreign key' ? addKey(table, { ...key, kind: 'foreign', references }) : [];
}

function statementsOf(read: Declarations, call: CallTerm): ModelStatement[] | undefined {
  if (!isQueryInterface(read, call)) return undefined;
  const [first, second, third] = call.args;
  const table = tableNamed(read, first, call);
  const name = read.name(second, call);
  switch (call.name) {
    case 'createTable':
      return [created(read, table, call)];
    case 'dropTable':
      return [dropTable(table)];
    case 'renameTable':
      return [renameTable(table, tableNamed(read, second, call))];
    case 'addColumn':
      return [addColumn(table, { ...attributeOf(read, name, third), name })];
    case 'removeColumn':
      return [dropColumn(table, name)];
    case 'renameColumn':
      // On SQLite it makes the table anew, with this column at the end.
      return [moveColumnLast(table, name), renameColumn(table, name, read.name(third, call))];
    case 'changeColumn': {
      const { type, notNull, unique, defaultValue = null } = attributeOf(read, name, third);
      const key = addKey(table, { kind: 'unique', columns: unique ? [name.text] : [] });
      return [...alterColumn(table, name, { type, notNull, defaultValue }), key];
    }
    case 'addIndex': {
      const options = read.options(read.value(second)?.kind === 'fields' ? second : third);
      return [indexOf(read, table, options.get('fields') ?? second, options)];
    }
    case 'removeIndex':
      return [
        dropIndex(read.value(second)?.kind === 'list' ? nameAt(call, indexName(table, read.names(second))) : name),
      ];
    case 'addConstraint':
      return [constraintOf(read, table, call)];
    default:
      return [dropKey(table, name)];
  }
}

export const QUERY_INTERFACE: SchemaBuilder = {
  sign: /\bqueryInterface\b|\b[sS]equelize\b/,
  ownTables: 'CREATE TABLE IF NOT EXISTS SequelizeMeta (name VARCHAR(255) NOT NULL UNIQUE PRIMARY KEY)',
  methods: new Set([
    ...names('createTable dropTable renameTable addColumn removeColumn renameColumn changeColumn'),
    ...names('addIndex removeIndex addConstraint removeConstraint'),
  ]),
  statementsOf,
};
