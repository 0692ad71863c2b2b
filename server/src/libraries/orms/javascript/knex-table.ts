import { type CallTerm, type Term, unknownAt } from '../../../analysis/flow/terms';
import { each } from '../../../analysis/ir/driver-spec';
import { argumentList } from '../../../analysis/values/formats';
import { enter } from '../../../analysis/values/objects';
import { HOLE } from '../../../sql/tokens';
import {
  addColumn,
  addKey,
  alterColumn,
  alterUnknown,
  type ColumnModel,
  createIndex,
  createTable,
  dropColumn,
  dropIndex,
  dropKey,
  type KeyModel,
  type ModelStatement,
  type Name,
  renameColumn,
} from '../ddl';
import { type Declarations, type Link, linkNamed, nameAt } from './declarations';
import { isDoubtful, underCondition } from './schema-builder';

/** What Knex writes for SQLite. */
const TYPES = new Map(
  Object.entries({
    ...each('increments bigincrements integer smallint mediumint', 'integer'),
    ...each('biginteger bigint', 'bigint'),
    ...each('string varchar', 'varchar'),
    ...each('text enu enum bit', 'text'),
    ...each('float double decimal', 'float'),
    ...each('boolean bool', 'boolean'),
    ...each('datetime timestamp', 'datetime'),
    ...each('json jsonb', 'json'),
    ...{ tinyint: 'tinyint', date: 'date', time: 'time', binary: 'blob', uuid: 'char(36)' },
    ...each('specifictype int real serial year geometry geography point char set varbinary', ''),
    ...each('tinytext mediumtext longtext tinyblob mediumblob blob longblob', ''),
  }),
);
const WITHOUT_EFFECT = /^(?:comment|engine|charset|collate|check|dropChecks|queryContext|setSchema)$/;
const isIncrements = ({ name }: Link): boolean => /increments$/i.test(name);

/** A call on the table builder, with the calls that refine its result: `table.string('title').notNullable()`. */
interface Entry extends Link {
  readonly links: Link[];
}

/** Reads the callback of `createTable` or `alterTable`. */
export class KnexTable {
  private readonly entries = new Map<CallTerm, Entry>();
  private isOpen = false;

  constructor(
    private readonly read: Declarations,
    private readonly table: Name,
    call: CallTerm,
    callback: Term,
  ) {
    const builder = unknownAt(callback);
    const value = read.value(callback);
    // A `function` also gets the builder as `this`.
    const callee = value?.kind === 'function' && (value.term.node.role === 'function' ? { ...value, self: builder } : value);
    const run = callee ? read.evaluator.follow(callee, call, { args: [builder], keywords: [] }) : undefined;
    // Without choices, so that a loop in the callback repeats its own calls and not the whole table.
    if (run) read.evaluator.in(undefined, () => this.collect(run.calls, builder));
    else this.isOpen = true;
  }

  created(ifNotExists: boolean): ModelStatement[] {
    const all = this.fromEntries((entry) => this.columnsOf(entry));
    const known = all.filter(({ name }) => !name.text.includes(HOLE));
    const columns = known.filter(({ name }, index) => known.findIndex((other) => other.name.text === name.text) === index);
    const numbersRows = columns.some(({ primaryKey }) => primaryKey);
    const keys = this.fromEntries((entry) => this.keysOf(entry));
    const [primary] = keys.filter(({ kind }) => kind === 'primary');
    const kept = keys.filter(({ kind }) => kind !== 'primary');
    if (primary) kept.push({ ...primary, kind: numbersRows ? 'unique' : 'primary' });
    const isOpen = this.isOpen || known.length < all.length;
    return [
      createTable({ name: this.table, columns, keys: kept, isOpen, ifNotExists }),
      ...this.fromEntries((entry) => this.indexesOf(entry)),
    ];
  }

  /** Knex adds all columns first, whatever the order of the calls. */
  altered(): ModelStatement[] {
    const { read, table } = this;
    const guarded = (work: (entry: Entry) => readonly ModelStatement[]): ModelStatement[] =>
      this.fromEntries((entry) => underCondition(read, entry.call, entry.call.condition, work(entry)));
    return [
      ...guarded((entry) =>
        this.columnsOf(entry).flatMap((column) => {
          if (!linkNamed(entry, 'alter')) return [addColumn(table, column)];
          const { type, notNull = false, defaultValue = null } = column;
          return alterColumn(table, column.name, { type, notNull, defaultValue });
        }),
      ),
      ...guarded((entry) => [
        ...this.keysOf(entry).map((key) => addKey(table, key)),
        ...this.indexesOf(entry),
        ...this.changesBy(entry),
      ]),
      ...(this.isOpen ? [alterUnknown(table)] : []),
    ];
  }

  private fromEntries<T>(work: (entry: Entry) => readonly T[]): T[] {
    return [...this.entries.values()].flatMap((entry) => this.read.forEachItem(() => work(entry)));
  }

  private collect(calls: readonly CallTerm[], builder: Term): void {
    const { read } = this;
    const isOfBuilder = (term: Term): boolean => read.chain(term).root?.term === builder;
    for (const call of calls) {
      const { root, links } = read.chain(call.callee);
      const link = { name: call.name, call };
      if (root?.term !== builder) {
        if (!call.args.some(isOfBuilder)) continue;
        const helper = enter(read.evaluator, call);
        if (helper) this.collect(helper.calls, builder);
        else this.isOpen = true;
      } else if (links[0]) this.entries.get(links[0].call)?.links.push(link);
      else {
        this.entries.set(call, { ...link, links: [] });
        const isKnown = /^(?:timestamps|primary|unique|index|foreign|renameColumn|setNullable|drop\w+)$/.test(call.name);
        this.isOpen ||= !isKnown && !TYPES.has(call.name.toLowerCase()) && !WITHOUT_EFFECT.test(call.name);
      }
    }
  }

  private columnsOf(entry: Entry): ColumnModel[] {
    const { read } = this;
    const { call } = entry;
    const [first, second] = call.args;
    if (entry.name === 'timestamps') return this.timestamps(call);
    let type = TYPES.get(entry.name.toLowerCase());
    if (type === undefined) return [];
    const name = isIncrements(entry) && !read.isGiven(first) ? nameAt(call, 'id') : read.name(first, call);
    if (isIncrements(entry)) return [{ name, type, notNull: true, primaryKey: true, autoincrement: true }];
    if (type === 'varchar') type = read.isGiven(second) && !read.number(second) ? 'varchar' : `varchar(${read.number(second) ?? 255})`;
    const written = entry.name === 'specificType' ? (read.text(second) ?? '') : undefined;
    const isPlainType = written === undefined || /^\w+(?:\([\d, ]+\))?$/.test(written);
    const nullability = linkNamed(entry, 'nullable', 'notNullable', 'notNull');
    const isRequired = !!nullability && (nullability.name !== 'nullable' || read.flag(nullability.args[0]) === false);
    return [
      {
        name,
        type: isPlainType ? (written ?? type) : '',
        // A type such as `integer default 0` or `text generated always as (…)` may bring a value of its own.
        notNull: isRequired && isPlainType && !isDoubtful(read, nullability.condition),
        defaultValue: read.defaultValue(linkNamed(entry, 'defaultTo', 'defaultsTo', 'default')?.args[0]),
      },
    ];
  }

  private timestamps(call: CallTerm): ColumnModel[] {
    const { read } = this;
    const options = read.options(call.args[0]);
    const notNull = read.flag(options.get('defaultToNow') ?? call.args[1]);
    const isCamel = read.flag(options.get('useCamelCase') ?? call.args[2]);
    return (isCamel ? ['createdAt', 'updatedAt'] : ['created_at', 'updated_at']).map((name) => ({
      name: nameAt(call, read.spell(name)),
      type: 'datetime',
      notNull,
      defaultValue: notNull ? 'CURRENT_TIMESTAMP' : undefined,
    }));
  }

  /** The name that Knex gives an index or a key, unless the code gives one. */
  private nameFor(kind: string, columns: readonly string[], given: Term | undefined, call: CallTerm): Name {
    const options = this.read.options(given);
    const term = options.fields.size > 0 ? (options.get('indexName') ?? options.get('constraintName')) : given;
    if (this.read.isGiven(term)) return this.read.name(term, call);
    return nameAt(call, [this.table.text.replace(/[.-]/g, '_'), ...columns, kind].join('_').toLowerCase());
  }

  /** The uses of a method, both as `table.unique('a', name)` and as `table.string('a').unique(name)`. */
  private usesOf(entry: Entry, method: string): { call: CallTerm; columns: string[]; name: Term | undefined }[] {
    const columns = this.read.names(entry.call.args[0]);
    if (entry.name === method) return [{ call: entry.call, columns, name: entry.call.args[1] }];
    const call = isIncrements(entry) ? undefined : linkNamed(entry, method);
    return call ? [{ call, columns, name: call.args[0] }] : [];
  }

  private keysOf(entry: Entry): KeyModel[] {
    const { read } = this;
    const keys = this.usesOf(entry, 'primary').map(
      ({ columns, call }): KeyModel => ({ kind: 'primary', columns, name: this.nameFor('pkey', [], undefined, call).text }),
    );
    const target = linkNamed(entry, 'references');
    if (!target) return keys;
    const columns = read.names(entry.call.args[0]);
    const parents = read.names(target.args[0]);
    const [table, column] = parents[0]?.split('.') ?? [];
    const references = {
      table: table && column ? table : read.name(linkNamed(entry, 'inTable', 'on')?.args[0], target).text,
      columns: column ? [column] : parents,
      onDelete: read.action(linkNamed(entry, 'onDelete')?.args[0]),
      onUpdate: read.action(linkNamed(entry, 'onUpdate')?.args[0]),
    };
    const given = linkNamed(entry, 'withKeyName')?.args[0] ?? (entry.name === 'foreign' ? entry.call.args[1] : undefined);
    return [...keys, { kind: 'foreign', columns, references, name: this.nameFor('foreign', columns, given, target).text }];
  }

  private indexesOf(entry: Entry): ModelStatement[] {
    return ['unique', 'index'].flatMap((kind) =>
      this.usesOf(entry, kind)
        .filter(({ columns }) => columns.length > 0)
        .map(({ call, columns, name }) =>
          createIndex(this.nameFor(kind, columns, name, call), this.table, columns, kind === 'unique'),
        ),
    );
  }

  private changesBy({ name, call }: Entry): ModelStatement[] {
    const { read, table } = this;
    const [first, second] = call.args;
    const named = (kind: string): Name => this.nameFor(kind, read.names(first), second, call);
    switch (name.replace(/IfExists$/, '')) {
      case 'renameColumn':
        return [renameColumn(table, read.name(first, call), read.name(second, call))];
      case 'dropColumn':
      case 'dropColumns': {
        const given = argumentList(read.evaluator, call, call.args);
        const columns = given.isOpen ? undefined : call.args.length === 1 && first?.kind !== 'spread' ? read.items(first) : given.items;
        return columns?.map((column) => dropColumn(table, read.name(column, call))) ?? [alterUnknown(table)];
      }
      case 'dropTimestamps': {
        const columns = read.flag(first) ? ['createdAt', 'updatedAt'] : ['created_at', 'updated_at'];
        return columns.map((column) => dropColumn(table, nameAt(call, read.spell(column))));
      }
      case 'setNullable':
      case 'dropNullable':
        return alterColumn(table, read.name(first, call), { notNull: name === 'dropNullable' });
      case 'dropUnique':
        return [dropIndex(named('unique'))];
      case 'dropIndex':
        return [dropIndex(named('index'))];
      case 'dropForeign':
        return [dropKey(table, named('foreign'))];
      case 'dropPrimary':
        return [dropKey(table, this.nameFor('pkey', [], undefined, call))];
      default:
        return [];
    }
  }
}
