import { names } from '../../../analysis/ir/standard-library';
import { alterUnknown, createTable } from '../ddl';
import type { SchemaBuilder } from './schema-builder';

/** In a migration of another tool, such as db-migrate, `db.createTable('pets', …)` shows only that the table exists. */
export const OTHER_BUILDERS: SchemaBuilder = {
  ownTables: '',
  methods: new Set(names('createTable renameTable addColumn addColumns renameColumn')),
  statementsOf(read, call) {
    const [first, second] = call.args;
    if (call.context.routine?.name !== 'up' || !second || read.text(first) === undefined) return undefined;
    // A link of another builder's chain, as in `createTable('pets').addColumn('name', 'text')`.
    if (read.chain(call.callee).names.includes('schema')) return undefined;
    if (!call.name.endsWith('Table')) return [alterUnknown(read.name(first, call))];
    return [createTable({ name: read.name(call.name === 'createTable' ? first : second, call), columns: [] })];
  },
};
