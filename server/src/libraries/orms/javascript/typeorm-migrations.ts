import { type CallTerm, receiverOf, sourceOf, type Term } from '../../../analysis/flow/terms';
import { names } from '../../../analysis/ir/standard-library';
import { HOLE } from '../../../sql/tokens';
import {
  addColumn,
  addKey,
  alterColumn,
  alterUnknown,
  type ColumnModel,
  createIndex,
  createTable,
  createView,
  dropColumn,
  dropIndex,
  dropKey,
  dropTable,
  dropView,
  type KeyModel,
  type ModelStatement,
  type Name,
  renameColumn,
  renameTable,
} from '../ddl';
import { type Declarations, linkNamed, nameAt, type Options } from './declarations';
import type { SchemaBuilder } from './schema-builder';

/** Reads one call of a QueryRunner. */
class RunnerCall {
  private readonly table: Name;

  constructor(
    private readonly read: Declarations,
    private readonly call: CallTerm,
  ) {
    this.table = this.nameOf(call.args[0]);
  }

  statements(): ModelStatement[] {
    const { read, table, call } = this;
    const [first, second, third] = call.args;
    const each = (work: (item: Term) => ModelStatement): ModelStatement[] =>
      (call.name.endsWith('s') ? read.items(second) : second && [second])?.map(work) ?? [alterUnknown(table)];
    switch (call.name.replace(/Indices$/, 'Index').replace(/s$/, '')) {
      case 'createTable':
        return this.created(this.optionsOf(first), read.flag(second));
      case 'dropTable':
        return [dropTable(table)];
      case 'renameTable':
        return [renameTable(table, this.nameOf(second))];
      case 'createView':
        return [createView(table)];
      case 'dropView':
        return [dropView(table)];
      case 'addColumn':
        return each((item) => addColumn(table, this.column(item)));
      case 'dropColumn':
        return each((item) => dropColumn(table, this.nameOf(item)));
      case 'renameColumn':
        return [renameColumn(table, this.nameOf(second), this.nameOf(third))];
      case 'changeColumn':
        return call.name.endsWith('s') ? [alterUnknown(table)] : this.changed(this.nameOf(second), this.column(third));
      case 'createIndex':
        return each((item) => this.index(item));
      case 'dropIndex':
        return each((item) => (this.nameOf(item).text.includes(HOLE) ? [] : dropIndex(this.nameOf(item))));
      case 'createForeignKey':
        return each((item) => addKey(table, this.foreignKey(item)));
      case 'createUniqueConstraint':
        return each((item) => addKey(table, this.uniqueKey(item)));
      default:
        return each((item) => (this.nameOf(item).text.includes(HOLE) ? [] : dropKey(table, this.nameOf(item))));
    }
  }

  /** An object literal, or the one in `new TableColumn({ … })`. */
  private optionsOf(term: Term | undefined): Options {
    const made = this.read.chain(term).links.at(-1)?.call;
    return this.read.options(made?.node.form === 'new' ? made.args[0] : term);
  }

  /** A string, `new Table({ name })`, or the result of `getTable(name)` or `findColumnByName(name)`. */
  private nameOf(term: Term | undefined): Name {
    const found = linkNamed(this.read.chain(term), 'getTable', 'findColumnByName');
    return this.read.name(found?.args[0] ?? this.optionsOf(term).get('name') ?? term, this.call);
  }

  private column(term: Term | undefined): ColumnModel {
    const { read } = this;
    const options = this.optionsOf(term);
    const written = options.get('default');
    const type = read.text(options.get('type')) ?? '';
    return {
      name: this.nameOf(term),
      type: /^[\w ]+(?:\([\d, ]+\))?$/.test(type) ? type : '',
      notNull: !options.isOpen && !read.isGiven(options.get('isNullable')) ? true : read.flag(options.get('isNullable')) === false,
      primaryKey: read.flag(options.get('isPrimary')),
      autoincrement: read.text(options.get('generationStrategy')) === 'increment',
      unique: read.flag(options.get('isUnique')),
      // Here a string is SQL, such as `"'draft'"` or `'now()'`.
      defaultValue: read.text(written) === undefined ? read.defaultValue(written) : HOLE,
      generated: !!options.get('asExpression'),
    };
  }

  private changed(old: Name, { name, type, notNull, defaultValue }: ColumnModel): ModelStatement[] {
    const renamed = old.text === name.text ? [] : [renameColumn(this.table, old, name)];
    return [...renamed, ...alterColumn(this.table, name, { type, notNull, defaultValue: defaultValue ?? null })];
  }

  private uniqueKey(term: Term): KeyModel {
    const options = this.optionsOf(term);
    return { kind: 'unique', name: this.read.text(options.get('name')), columns: this.read.names(options.get('columnNames')) };
  }

  private foreignKey(term: Term): KeyModel {
    const { read } = this;
    const options = this.optionsOf(term);
    const references = {
      table: read.name(options.get('referencedTableName'), term).text,
      columns: read.names(options.get('referencedColumnNames')),
      onDelete: read.action(options.get('onDelete')),
      onUpdate: read.action(options.get('onUpdate')),
    };
    return { ...this.uniqueKey(term), kind: 'foreign', references };
  }

  private index(term: Term): ModelStatement {
    const { columns, name = ['IDX', this.table.text, ...columns].join('_') } = this.uniqueKey(term);
    const isUnique = this.read.flag(this.optionsOf(term).get('isUnique'));
    return columns.length > 0 ? createIndex(nameAt(term, name), this.table, columns, isUnique) : [];
  }

  private created(options: Options, ifNotExists: boolean | undefined): ModelStatement[] {
    const listed = (key: string): readonly Term[] => this.read.items(options.get(key)) ?? [];
    const all = listed('columns').map((item) => this.column(item));
    const known = all.filter(({ name }) => !name.text.includes(HOLE));
    const primary = known.filter(({ primaryKey }) => primaryKey).map(({ name }) => name.text);
    const keys: KeyModel[] = [
      { kind: 'primary', columns: primary.length > 1 ? primary : [] },
      ...listed('uniques').map((item) => this.uniqueKey(item)),
      ...listed('foreignKeys').map((item) => this.foreignKey(item)),
    ];
    const columns = primary.length > 1 ? known.map((column) => ({ ...column, primaryKey: false })) : known;
    return [
      createTable({ name: this.table, columns, keys, ifNotExists, isOpen: known.length < all.length }),
      ...listed('indices').map((item) => this.index(item)),
    ];
  }
}

export const QUERY_RUNNER: SchemaBuilder = {
  sign: /\bqueryRunner\b|\bMigrationInterface\b/,
  ownTables: `CREATE TABLE IF NOT EXISTS migrations (id integer PRIMARY KEY AUTOINCREMENT NOT NULL,
    timestamp bigint NOT NULL, name varchar NOT NULL)`,
  methods: new Set([
    ...names('createTable dropTable renameTable createView dropView renameColumn'),
    ...names('createIndex createIndices dropIndex dropIndices'),
    ...names('addColumn dropColumn changeColumn createForeignKey dropForeignKey createUniqueConstraint dropUniqueConstraint').flatMap(
      (name) => [name, `${name}s`],
    ),
  ]),
  statementsOf(read, call) {
    const receiver = receiverOf(call);
    const declared = receiver && read.evaluator.asOpaque(receiver)?.type?.name;
    const isRunner = declared === 'QueryRunner' || (!!receiver && /queryRunner$/i.test(sourceOf(receiver)));
    return isRunner ? new RunnerCall(read, call).statements() : undefined;
  },
};
