import { dirname } from 'node:path';
import { type CallTerm, type FunctionTerm, type Module, placeOf, type Term } from '../../../analysis/flow/terms';
import type { Snippet } from '../../../snippet/snippet';
import { HOLE } from '../../../sql/tokens';
import * as ddl from '../ddl';
import { argumentOf, type Declarations, type LibraryCall, optionOf } from './declarations';
import { type Operations, readStep } from './operations';
import {
  defaultOf,
  isColumn,
  listedNames,
  nameIn,
  readColumn,
  readTableCall,
  typeOf,
  withActions,
} from './sqlalchemy-core';

const VERSION_TABLE = 'CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL PRIMARY KEY)';

/** The parameters of each operation of `op`. In `batch_alter_table`, that for the table is left out. */
const PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  create_table: ['table_name'],
  drop_table: ['table_name'],
  rename_table: ['old_table_name', 'new_table_name'],
  add_column: ['table_name', 'column'],
  drop_column: ['table_name', 'column_name'],
  alter_column: ['table_name', 'column_name'],
  create_index: ['index_name', 'table_name', 'columns'],
  drop_index: ['index_name', 'table_name'],
  create_unique_constraint: ['constraint_name', 'table_name', 'columns'],
  create_primary_key: ['constraint_name', 'table_name', 'columns'],
  create_foreign_key: ['constraint_name', 'source_table', 'referent_table', 'local_cols', 'remote_cols'],
  drop_constraint: ['constraint_name', 'table_name'],
};
const TABLE = /^(?:(?:old_)?table_name|source_table)$/;

function functionsNamed({ scope }: Module, pattern: RegExp): FunctionTerm[] {
  return [...scope.variables].flatMap(([name, { value }]) =>
    pattern.test(name) && value?.kind === 'function' ? value : [],
  );
}

export function isRevision(module: Module): boolean {
  return ['revision', 'down_revision', 'upgrade'].every((name) => module.scope.variables.has(name));
}

function alterColumn(code: Declarations, call: LibraryCall, table: ddl.Name, column: ddl.Name): ddl.ModelStatement[] {
  if (call.keywords.isOpen) return [ddl.alterUnknown(table)];
  const nullable = code.given(optionOf(call, 'nullable'));
  const serverDefault = optionOf(call, 'server_default');
  const renamed = code.nameOf(optionOf(call, 'new_column_name'));
  const changes = {
    type: typeOf(code, code.given(optionOf(call, 'type_'))),
    notNull: nullable && code.flagOf(nullable) === false,
    // False is what leaves the default as it is, and None removes it.
    defaultValue:
      !serverDefault || code.flagOf(serverDefault) === false ? undefined : (defaultOf(code, serverDefault) ?? null),
  };
  return [...ddl.alterColumn(table, column, changes), ...(renamed ? [ddl.renameColumn(table, column, renamed)] : [])];
}

function createTable(code: Declarations, call: LibraryCall): ddl.ModelStatement[] {
  return [ddl.createTable({ ...readTableCall(code, call), ifNotExists: code.flagOf(optionOf(call, 'if_not_exists')) })];
}

function statementsOf(code: Declarations, term: CallTerm): ddl.ModelStatement[] {
  const call = code.describe(term);
  const batch = code.callsBefore(code.evaluator.value(term.callee)).find(({ name }) => name === 'batch_alter_table');
  if (!batch && !/^alembic\.op\.\w+$/.test(call.path)) return [];
  const parameters = PARAMETERS[call.name] ?? [];
  const argument = (keyword: string): Term | undefined =>
    batch && TABLE.test(keyword)
      ? argumentOf(batch, 0, 'table_name')
      : argumentOf(call, parameters.filter((each) => !batch || !TABLE.test(each)).indexOf(keyword), keyword);
  const name = (keyword = ''): ddl.Name => nameIn(code, argument(keyword)) ?? ddl.unknownName(placeOf(term));
  const columns = (keyword: string): string[] => listedNames(code, code.itemsOf(argument(keyword)));
  const table = name(parameters.find((each) => TABLE.test(each)));
  switch (call.name) {
    case 'create_table':
      return createTable(code, call);
    case 'drop_table':
      return [ddl.dropTable(table)];
    case 'rename_table':
      return [ddl.renameTable(table, name('new_table_name'))];
    case 'add_column': {
      const column = code.callOf(argument('column'));
      return [isColumn(column) ? ddl.addColumn(table, readColumn(code, column)) : ddl.alterUnknown(table)];
    }
    case 'drop_column':
      return [ddl.dropColumn(table, name('column_name'))];
    case 'alter_column':
      return alterColumn(code, call, table, name('column_name'));
    case 'create_index':
      return [ddl.createIndex(name('index_name'), table, columns('columns'), code.flagOf(optionOf(call, 'unique')))];
    case 'drop_index':
      return [ddl.dropIndex(name('index_name'))];
    case 'create_unique_constraint':
    case 'create_primary_key': {
      const kind = call.name === 'create_primary_key' ? 'primary' : 'unique';
      return [ddl.addKey(table, { kind, name: name('constraint_name').text, columns: columns('columns') })];
    }
    case 'create_foreign_key': {
      const references = withActions(code, call, {
        table: name('referent_table').text,
        columns: columns('remote_cols'),
      });
      return [
        ddl.addKey(table, {
          kind: 'foreign',
          name: name('constraint_name').text,
          columns: columns('local_cols'),
          references,
        }),
      ];
    }
    default:
      return name('constraint_name').text.includes(HOLE) ? [] : [ddl.dropKey(table, name('constraint_name'))];
  }
}

/** The snippets of a revision's operations, and the one that puts it in its chain. */
export function readRevision(code: Declarations): Snippet[] {
  const { module, fileContext } = code;
  const variable = (name: string): Term | undefined => module.scope.variables.get(name)?.value;
  const operations: Operations = {
    mayBeOne: ({ name }) => Object.hasOwn(PARAMETERS, name),
    statementsOf: (call) => statementsOf(code, call),
  };
  // With several databases, `upgrade` finds `upgrade_main` and the like by their names.
  const isDispatcher = module.text.includes('globals()');
  const up = readStep(code, functionsNamed(module, isDispatcher ? /^upgrade/ : /^upgrade$/), operations);
  const down = readStep(code, functionsNamed(module, isDispatcher ? /^downgrade/ : /^downgrade$/), operations);
  const id = fileContext.attempt(() => code.textOf(variable('revision'))) ?? module.path;
  const follows =
    fileContext.attempt(() => ['down_revision', 'depends_on'].flatMap((name) => code.textsOf(variable(name)) ?? [])) ??
    [];
  const place = placeOf(variable('revision') ?? { module, start: 0, end: 0 });
  // Revisions may be sorted into folders below `versions`.
  const folder = /^.*[\\/]versions(?=[\\/])/.exec(module.path)?.[0] ?? dirname(module.path);
  const migration = { folder, id, follows, up: [place, ...up.places], down: down.places };
  const own = follows.length === 0 ? [ddl.frameworkTables(place, VERSION_TABLE)] : [];
  return [ddl.modelSnippet(place, own, { migration }), ...up.snippets, ...down.snippets];
}
