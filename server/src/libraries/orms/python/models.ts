import { type CallTerm, type ClassTerm, placeOf, receiverOf } from '../../../analysis/flow/terms';
import type { Snippet } from '../../../snippet/snippet';
import type { Place } from '../../../text/span';
import {
  addColumn,
  alterUnknown,
  type ColumnModel,
  type Name,
  createTable,
  modelSnippet,
  type ModelStatement,
  type TableModel,
  unknownName,
} from '../ddl';
import { isRevision, readRevision } from './alembic';
import type { Declarations } from './declarations';
import { DjangoModels } from './django';
import { contribTables, SETS_APPS, tablesOfSettings } from './django-settings';
import { PeeweeModels } from './peewee';
import { everyStatementOf } from './operations';
import { isColumn, readColumn, readTableCall, SQLALCHEMY } from './sqlalchemy-core';
import { type MappedClass, SqlAlchemyModels } from './sqlalchemy-models';
import { SqliteUtils } from './sqlite-utils';
import { HOLE } from '../../../sql/tokens';
import { isDecoratedWith, lineageOf } from './classes';

const MODEL_BASE = /^(?:(?:flask_)?sqlalchemy|sqlmodel|peewee|django\.db)\b.*(?:Model|[bB]ase(?:\(\))?)$/;

/** The table of a model that is put together at run time: `type(name, (Base,), fields)`. */
function tableOfMadeClass(code: Declarations, call: CallTerm): Name | undefined {
  const [, bases, fields] = call.args;
  const paths = code.itemsOf(bases).items.flatMap((base) => {
    const value = code.evaluator.value(base);
    return value.kind === 'class' ? lineageOf(code, value.term).libraries : code.pathOf(value);
  });
  const text = code.textOf(code.mappingOf(fields)?.fields.get('__tablename__')?.value) ?? HOLE;
  return paths.some((path) => MODEL_BASE.test(path)) ? { text, place: placeOf(call) } : undefined;
}

/** Finds the tables that one file declares. */
export class PythonModels {
  private readonly sqlAlchemy: SqlAlchemyModels;
  private readonly django: DjangoModels;
  private readonly peewee: PeeweeModels;
  /** A migration declares only those parts of a table that it needs for moving data. */
  private readonly isMigration: boolean;
  private firstDjangoModel: ClassTerm | undefined;

  constructor(private readonly code: Declarations) {
    this.sqlAlchemy = new SqlAlchemyModels(code);
    this.django = new DjangoModels(code);
    this.peewee = new PeeweeModels(code);
    this.isMigration = isRevision(code.module);
  }

  snippets(): Snippet[] {
    const { code } = this;
    const { module, fileContext } = code;
    const classes = module.terms.classes.filter((term) => term.bases.length > 0 || isDecoratedWith(term, /\bmapped/));
    const calls = module.terms.calls.filter(
      ({ name, args }) => /^(?:Table|append_column)$/.test(name) || (name === 'type' && args.length === 3),
    );
    // Each is read on a budget of its own here, since a table later asks about all the others.
    for (const term of classes) fileContext.attempt(() => this.sqlAlchemy.of(term));
    return [
      ...classes.flatMap((term) => this.withinLimits(term, () => this.ofClass(term))),
      ...calls.flatMap((call) => this.withinLimits(call, () => this.ofCall(call))),
      ...(fileContext.attempt(() => this.ofDjangoItself(), true) ?? []),
      ...(this.isMigration ? readRevision(code) : new SqliteUtils(code).snippets()),
    ];
  }

  /** Past a limit, all that is known is that there may be some table. */
  private withinLimits(origin: ClassTerm | CallTerm, read: () => Snippet[]): Snippet[] {
    const { fileContext } = this.code;
    const place = placeOf(origin);
    const snippets = fileContext.attempt(read) ?? fileContext.attempt(read, true);
    return snippets ?? this.snippet(place, [createTable({ name: unknownName(place), columns: [] })]);
  }

  private snippet(place: Place, statements: readonly ModelStatement[], isFallback = false): Snippet[] {
    return statements.length > 0
      ? [modelSnippet(place, statements, { isFallback: isFallback || this.isMigration })]
      : [];
  }

  private tables(tables: readonly TableModel[]): ModelStatement[] {
    return tables.map((table) =>
      createTable({
        ...table,
        columns: table.columns.map((column) => this.withKeyType(column)),
        isOpen: table.isOpen || this.isMigration,
      }),
    );
  }

  /** `Column(ForeignKey("kiln.id"))` has the type of the column that it refers to. */
  private withKeyType(column: ColumnModel): ColumnModel {
    const { type, references } = column;
    if (type !== '' || !references) return column;
    const parent = this.code.module.terms.classes
      .map((term) => this.sqlAlchemy.of(term))
      .find((each) => each?.name.text === references.table);
    const found = parent?.columns.find(({ name, primaryKey }) =>
      references.columns ? name.text === references.columns[0] : primaryKey,
    )?.type;
    return found
      ? { ...column, type: found, defaultValue: column.primaryKey ? undefined : column.defaultValue }
      : column;
  }

  private ofClass(term: ClassTerm): Snippet[] {
    const place = placeOf(term);
    const mapped = this.sqlAlchemy.of(term);
    if (mapped) return this.snippet(place, this.statementsOfMapped(term, mapped), mapped.isReflected);
    const tables = this.django.tablesOf(term);
    if (tables.length > 0) {
      this.firstDjangoModel ??= term;
      return this.snippet(place, this.tables(tables), this.django.isUnmanaged(term));
    }
    return this.snippet(place, this.peewee.statementsOf(term));
  }

  /** Subclasses that share their parent's table are part of its CREATE when they are in its file. */
  private statementsOfMapped(term: ClassTerm, mapped: MappedClass): ModelStatement[] {
    const ownerOf = (each: ClassTerm): ClassTerm => {
      const parent = this.sqlAlchemy.of(each)?.extends;
      return parent ? ownerOf(parent) : each;
    };
    const { name, columns, isOpen } = mapped;
    if (mapped.extends)
      return ownerOf(term).module === term.module
        ? []
        : [...columns.map((column) => addColumn(name, column)), ...(isOpen ? [alterUnknown(name)] : [])];
    const family = term.module.terms.classes.flatMap(
      (each) => (ownerOf(each) === term && this.sqlAlchemy.of(each)) || [],
    );
    const all = new Map(family.flatMap((each) => each.columns).map((column) => [column.name.text, column]));
    return this.tables([{ ...mapped, columns: [...all.values()], isOpen: family.some((each) => each.isOpen) }]);
  }

  private ofCall(term: CallTerm): Snippet[] {
    const { code } = this;
    const place = placeOf(term);
    const isTable = (call = code.describe(term)): boolean =>
      call.name === 'Table' && (SQLALCHEMY.test(call.path) || /\bdb\.Table$/.test(call.path));
    if (term.name === 'append_column') {
      const [table, column] = [receiverOf(term), term.args[0]].map((each) => code.callOf(each));
      if (!table || !isTable(table)) return [];
      const { name } = readTableCall(code, table);
      return this.snippet(place, [isColumn(column) ? addColumn(name, readColumn(code, column)) : alterUnknown(name)]);
    }
    if (term.name === 'type') {
      const name = tableOfMadeClass(code, term);
      return this.snippet(place, name ? [createTable({ name, columns: [] })] : [], true);
    }
    if (!isTable()) return [];
    const read = (): ReturnType<typeof readTableCall> => readTableCall(code, code.describe(term));
    const statements = everyStatementOf(code, () => this.tables([read()]));
    return this.snippet(place, statements, read().isReflected);
  }

  /** Django's own tables come with the settings, and in a reusable app, which has none, with its models. */
  private ofDjangoItself(): Snippet[] {
    const { code, firstDjangoModel } = this;
    const apps = code.module.scope.variables.get('INSTALLED_APPS')?.value;
    const origin = apps ?? firstDjangoModel;
    if (!origin || (!apps && code.evaluator.moduleGraph.matching(SETS_APPS).length > 0)) return [];
    const place = placeOf(origin);
    return this.snippet(place, apps ? tablesOfSettings(code, apps) : contribTables(code, place), true);
  }
}
