import { type CallTerm, receiverOf, sourceOf } from '../../../analysis/flow/terms';
import { names } from '../../../analysis/ir/standard-library';
import { createTable, createView, dropTable, dropView, type ModelStatement, renameTable } from '../ddl';
import type { Declarations } from './declarations';
import { KnexTable } from './knex-table';
import type { SchemaBuilder } from './schema-builder';

/** Objection's mappers, and others like them, turn each name to snake case on its way to the database. */
const MAPS_NAMES = /\bknexSnakeCaseMappers\(|\bknex-stringcase\b|\bwrapIdentifier\b[^]{0,200}?[sS]nake/;

function statementsOf(read: Declarations, call: CallTerm): ModelStatement[] | undefined {
  const receiver = receiverOf(call);
  const [first, second] = call.args;
  const isOfSchema =
    (!!receiver &&
      (read.chain(receiver).names.includes('schema') || /\bschema(?:Builder)?$/.test(sourceOf(receiver)))) ||
    (/^(?:create|alter)Table$/.test(call.name) && second?.kind === 'function' && /knex/i.test(call.module.text));
  if (!isOfSchema || !first) return undefined;
  const name = read.name(first, call);
  switch (call.name) {
    case 'createTable':
    case 'createTableIfNotExists':
      return second && new KnexTable(read, name, call, second).created(call.name !== 'createTable');
    case 'alterTable':
    case 'table':
      return second && new KnexTable(read, name, call, second).altered();
    case 'createTableLike':
      return [createTable({ name, columns: [] })];
    case 'renameTable':
      return [renameTable(name, read.name(second, call))];
    case 'dropTable':
    case 'dropTableIfExists':
      return [dropTable(name)];
    case 'dropView':
    case 'dropViewIfExists':
      return [dropView(name)];
    default:
      return second && [createView(name)];
  }
}

export const KNEX: SchemaBuilder = {
  sign: /\b[kK]nex\b|\.raw\(/,
  ownTables: `CREATE TABLE IF NOT EXISTS knex_migrations (id integer NOT NULL PRIMARY KEY AUTOINCREMENT,
      name varchar(255), batch integer, migration_time datetime);
    CREATE TABLE IF NOT EXISTS knex_migrations_lock ("index" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
      is_locked integer)`,
  methods: new Set([
    ...names('createTable createTableIfNotExists createTableLike alterTable table renameTable'),
    ...names('dropTable dropTableIfExists createView createViewOrReplace dropView dropViewIfExists'),
  ]),
  statementsOf(read, call) {
    return statementsOf(read.isInWorkspace(MAPS_NAMES) ? read.inSnakeCase() : read, call);
  },
};
