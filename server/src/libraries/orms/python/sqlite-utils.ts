import { routineOf } from '../../../analysis/extract/file-context';
import {
  type CallTerm,
  type FunctionTerm,
  placeOf,
  receiverOf,
  sourceOf,
  type Term,
} from '../../../analysis/flow/terms';
import { isWithin } from '../../../analysis/values/objects';
import type { Snippet } from '../../../snippet/snippet';
import { HOLE } from '../../../sql/tokens';
import * as ddl from '../ddl';
import { isDecoratedWith } from './classes';
import { argumentOf, type Declarations, type LibraryCall, optionOf } from './declarations';
import { everyStatementOf, type Operations, readStep } from './operations';
import { type Arguments, entriesOf, literalOf, tableOf, typeNamed } from './sqlite-utils-tables';

const NEW_TABLE = 'pk foreign_keys column_order not_null defaults';
/** The positional parameters of the methods that change the schema. */
const CHANGES: Readonly<Record<string, string>> = {
  create: `columns ${NEW_TABLE}`,
  transform: '',
  add_column: 'col_name col_type fk fk_col not_null_default',
  add_foreign_key: 'column other_table other_column',
  add_missing_columns: 'records',
  create_index: 'columns index_name unique',
  enable_fts: 'columns fts_version',
  extract: 'columns table fk_column rename',
  duplicate: 'new_name',
  drop: '',
  create_table: `name columns ${NEW_TABLE}`,
  create_view: 'name sql',
  rename_table: 'name new_name',
};
/** Those of the methods that make their table when it is missing. */
const WRITES: Readonly<Record<string, string>> = {
  insert: `record ${NEW_TABLE}`,
  upsert: `record ${NEW_TABLE}`,
  insert_all: `records ${NEW_TABLE}`,
  upsert_all: `records ${NEW_TABLE}`,
  lookup: 'record extra_values',
  update: 'pk_values record',
  m2m: 'other_table',
  convert: 'columns fn output',
};
const ON_DATABASE = /^(?:create_table|create_view|rename_table)$/;
const DATABASE_NAME = /(?:^|[._])(?:db|database)(?:\(\))?$/i;

/** A call of a method, with the table that it is about. */
interface TableCall {
  readonly call: LibraryCall;
  readonly table: ddl.Name;
  readonly argument: Arguments;
  /** The database was followed to sqlite-utils. Otherwise it is only named like one, as a parameter `db` is. */
  readonly isTraced: boolean;
}

/** Reads what sqlite-utils does to the schema: `db["kiln"].create({"id": int}, pk="id")`. */
export class SqliteUtils {
  private readonly changes: Operations = {
    mayBeOne: ({ name }) => Object.hasOwn(CHANGES, name),
    statementsOf: (term) => this.about(term, (call) => this.change(call)),
  };
  private readonly writes: Operations = {
    mayBeOne: ({ name }) => Object.hasOwn(WRITES, name),
    statementsOf: (term) => this.about(term, (call) => this.write(call)),
  };

  constructor(private readonly code: Declarations) {}

  snippets(): Snippet[] {
    const { module, fileContext } = this.code;
    const numbered = [...module.scope.variables.values()].flatMap(({ value }) =>
      value?.kind === 'function' && isDecoratedWith(value, /migrat/i) ? value : [],
    );
    const chain = this.chainOf(numbered);
    const others = module.terms.calls.flatMap((call) => {
      const isWrite = this.writes.mayBeOne(call);
      if (!isWrite && (!this.changes.mayBeOne(call) || numbered.some((step) => isWithin(step, call)))) return [];
      const details = { dialect: 'sqlite', isFallback: isWrite, routine: routineOf(call.context) } as const;
      const statements = fileContext.attempt(
        () => everyStatementOf(this.code, () => (isWrite ? this.writes : this.changes).statementsOf(call)),
        true,
      );
      return statements?.length ? ddl.modelSnippet(placeOf(call), statements, details) : [];
    });
    return [...chain, ...others];
  }

  /** Functions that a decorator registers as migrations run in the order of the file. */
  private chainOf(functions: readonly FunctionTerm[]): Snippet[] {
    const { path } = this.code.module;
    const { places, snippets } = readStep(this.code, functions, this.changes);
    const migration = { folder: path, id: '', up: places, down: [] };
    return snippets.map((snippet, index) => ({
      ...snippet,
      dialect: 'sqlite',
      migration: index === 0 ? migration : undefined,
    }));
  }

  private about(term: CallTerm, read: (call: TableCall) => ddl.ModelStatement[]): ddl.ModelStatement[] {
    const { code } = this;
    const receiver = receiverOf(term);
    const found = receiver && (ON_DATABASE.test(term.name) ? { database: receiver } : this.tableIn(receiver));
    if (!found) return [];
    const path = code.pathOf(code.evaluator.value(found.database));
    const isTraced = path.startsWith('sqlite_utils');
    if (!isTraced && (!DATABASE_NAME.test(sourceOf(found.database)) || /^(?!dataset\b)\w/.test(path))) return [];
    const call = { ...code.describe(term), name: term.name };
    const parameters = (CHANGES[term.name] ?? WRITES[term.name] ?? '').split(' ');
    const argument: Arguments = (parameter) =>
      code.given(
        argumentOf(call, parameters.indexOf(parameter), parameter) ??
          ('options' in found ? found.options && optionOf(found.options, parameter) : undefined),
      );
    const table = code.nameOf('name' in found ? found.name : argument('name'));
    return table ? read({ call, table, argument, isTraced }) : [];
  }

  /** For `db["kiln"]` and `db.table("kiln", pk="id")`. A table's methods return it, so they may stand in between. */
  private tableIn(receiver: Term): { database: Term; name: Term | undefined; options?: LibraryCall } | undefined {
    for (let step = this.code.evaluator.asOpaque(receiver); step; step = step.from) {
      const { term } = step;
      if (term.kind === 'index') return { database: term.object, name: term.index };
      if (term.kind !== 'call') continue;
      const database = receiverOf(term);
      if (database && /^(?:table|create_table)$/.test(term.name))
        return { database, name: term.args[0], options: this.code.describe(term) };
      if (!this.changes.mayBeOne(term) && !this.writes.mayBeOne(term)) return undefined;
    }
    return undefined;
  }

  private change(tableCall: TableCall): ddl.ModelStatement[] {
    const { code } = this;
    const { call, table, argument, isTraced } = tableCall;
    const name = (parameter: string): ddl.Name => code.nameOf(argument(parameter)) ?? ddl.unknownName(table.place);
    const listed = (): ddl.Name[] => {
      const { items, isOpen } = code.itemsOf(argument('columns'));
      return isOpen ? [ddl.unknownName(table.place)] : items.flatMap((item) => code.nameOf(item) ?? []);
    };
    switch (call.name) {
      case 'create':
      case 'create_table': {
        if (!isTraced && !code.mappingOf(argument('columns'))) return [];
        const model = tableOf(code, table, argument);
        const ifNotExists = code.flagOf(argument('if_not_exists') ?? argument('ignore'));
        return [ddl.createTable({ ...model, ifNotExists, isOpen: model.isOpen || call.keywords.isOpen })];
      }
      case 'create_view':
        return [
          ddl.dropView(table),
          ddl.createView(table, code.textOf(argument('sql'))?.replace(/;\s*$/, '').concat('\n')),
        ];
      case 'rename_table':
        return [ddl.renameTable(table, name('new_name'))];
      case 'duplicate':
        return [ddl.createTable({ name: name('new_name'), columns: [] })];
      case 'drop':
        // After `if not db["old"].count: db["old"].drop()`, the table may still be there.
        return call.term.condition ? [] : [ddl.dropTable(table)];
      case 'add_column': {
        const [type, parent, required] = ['col_type', 'fk', 'not_null_default'].map(argument);
        const references = parent && { table: name('fk').text, columns: code.textsOf(argument('fk_col')) };
        const column = {
          name: name('col_name'),
          type: type ? typeNamed(code, type) : parent ? '' : 'TEXT',
          references,
        };
        return [
          ddl.addColumn(table, { ...column, notNull: !!required, defaultValue: required && literalOf(code, required) }),
        ];
      }
      case 'add_foreign_key': {
        const references = { table: name('other_table').text, columns: code.textsOf(argument('other_column')) };
        return [ddl.addKey(table, { kind: 'foreign', columns: [name('column').text], references })];
      }
      case 'create_index': {
        const columns = listed().map(({ text }) => text);
        const index = code.nameOf(argument('index_name')) ?? {
          ...table,
          text: ['idx', table.text, ...columns].join('_'),
        };
        return [ddl.createIndex(index, table, columns, code.flagOf(argument('unique')))];
      }
      case 'enable_fts': {
        const module = /^fts4$/i.test(code.textOf(argument('fts_version')) ?? '') ? 'fts4' : 'fts5';
        return [ddl.createVirtualTable({ ...table, text: `${table.text}_fts` }, module, listed())];
      }
      case 'extract':
        return this.extract(tableCall, listed());
      case 'transform':
        return this.transform(tableCall);
      default:
        return [ddl.alterUnknown(table)];
    }
  }

  /** Moves columns into a table of their own, and puts a key to it in their place. */
  private extract({ table, argument }: TableCall, columns: readonly ddl.Name[]): ddl.ModelStatement[] {
    const { code } = this;
    const other = code.nameOf(argument('table')) ?? { ...table, text: columns.map(({ text }) => text).join('_') };
    const key = code.nameOf(argument('fk_column')) ?? { ...other, text: `${other.text}_id` };
    const renamed = (column: ddl.Name): ddl.Name =>
      code.nameOf(code.mappingOf(argument('rename'))?.fields.get(column.text)?.value) ?? column;
    const moved = columns.map((column) => ({ name: renamed(column), type: '' }));
    const unique = { kind: 'unique', columns: moved.map(({ name }) => name.text) } as const;
    const id = { name: { ...other, text: 'id' }, type: 'INTEGER', primaryKey: true };
    return [
      ddl.createTable({ name: other, columns: [id, ...moved], keys: [unique], ifNotExists: true }),
      ddl.addColumn(table, { name: key, type: 'INTEGER', references: { table: other.text } }),
      ...columns.map((column) => ddl.dropColumn(table, column)),
    ];
  }

  private transform({ call, table, argument }: TableCall): ddl.ModelStatement[] {
    const { code } = this;
    const isUnread = (parameter: string): boolean => !!code.itemsOf(argument(parameter)).isOpen;
    if (call.keywords.isOpen || ['rename', 'drop', 'pk', 'not_null', 'defaults'].some(isUnread))
      return [ddl.alterUnknown(table)];
    const names = (parameter: string): ddl.Name[] =>
      code.itemsOf(argument(parameter)).items.flatMap((item) => code.nameOf(item) ?? []);
    const renames = entriesOf(code, argument('rename')).map(([from, to]) => ({
      from,
      to: code.nameOf(to) ?? ddl.unknownName(from.place),
    }));
    const isRequired = (column: ddl.Name): boolean =>
      code.flagOf(code.mappingOf(argument('not_null'))?.fields.get(column.text)?.value) ?? true;
    const key = names('pk');
    return [
      ...entriesOf(code, argument('types')).flatMap(([column, type]) =>
        ddl.alterColumn(table, column, { type: typeNamed(code, type) }),
      ),
      ...names('not_null').flatMap((column) => ddl.alterColumn(table, column, { notNull: isRequired(column) })),
      ...entriesOf(code, argument('defaults')).flatMap(([column, value]) =>
        ddl.alterColumn(table, column, { defaultValue: code.given(value) ? literalOf(code, value) : null }),
      ),
      ...names('drop').map((column) => ddl.dropColumn(table, column)),
      ...renames.map(({ from, to }) => ddl.renameColumn(table, from, to)),
      // A key that names no column is added.
      ...(key.length === 1 ? key : []).map((name) => ddl.addColumn(table, { name, type: 'INTEGER' })),
      ddl.addKey(table, { kind: 'primary', columns: key.map(({ text }) => text) }),
      ...names('column_order')
        .reverse()
        .map((column) =>
          ddl.moveColumnFirst(table, renames.find(({ from }) => from.text === column.text)?.to ?? column),
        ),
    ];
  }

  private write({ call, table, argument, isTraced }: TableCall): ddl.ModelStatement[] {
    const { code } = this;
    const unread = (name: ddl.Name): ddl.ModelStatement => ddl.createTable({ name, columns: [], ifNotExists: true });
    if (call.name === 'convert') return (argument('output') ?? argument('multi')) ? [ddl.alterUnknown(table)] : [];
    if (call.name === 'm2m') {
      const given = argument('other_table');
      const other = code.nameOf((given && this.tableIn(given)?.name) ?? given) ?? ddl.unknownName(table.place);
      return [
        other,
        code.nameOf(argument('m2m_table')) ?? { ...other, text: [table.text, other.text].sort().join('_') },
      ].map(unread);
    }
    const one = [
      argument('record') ?? argument('lookup_values') ?? argument('updates'),
      argument('extra_values'),
    ].flatMap((each) => each ?? []);
    const records = one.length > 0 ? { items: one } : code.itemsOf(argument('records'));
    const isLookup = call.name === 'lookup';
    const id: Term = {
      kind: 'constant',
      module: call.term.module,
      start: call.term.start,
      end: call.term.end,
      value: 'id',
    };
    const model = tableOf(
      code,
      table,
      (parameter) => argument(parameter) ?? (isLookup && parameter === 'pk' ? id : undefined),
      records,
    );
    const isOpen = model.isOpen || call.keywords.isOpen;
    const alters = isLookup || (!!argument('alter') && code.flagOf(argument('alter')) !== false);
    const added = isOpen
      ? [ddl.alterUnknown(table)]
      : model.columns.map(({ name, type }) => ddl.addColumn(table, { name, type }));
    // Without a trace it may be another library's, such as dataset, which adds columns of its own.
    const made =
      call.name === 'update' || (!isTraced && table.text === HOLE)
        ? []
        : [ddl.createTable({ ...model, isOpen: isOpen || !isTraced, ifNotExists: true })];
    const extracted = code.mappingOf(argument('extracts'))
      ? entriesOf(code, argument('extracts')).map(([, other]) => other)
      : code.itemsOf(argument('extracts')).items;
    // The ALTERs come first, so that they are for the table of whichever source has it.
    return [...(alters ? added : []), ...made, ...extracted.flatMap((other) => code.nameOf(other) ?? []).map(unread)];
  }
}
