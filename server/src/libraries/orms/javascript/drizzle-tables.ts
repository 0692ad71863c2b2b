import { type CallTerm, constantAt, placeOf, type Term, unknownAt } from '../../../analysis/flow/terms';
import type { Field } from '../../../analysis/values/value';
import type { Dialect } from '../../../sql/dialect';
import { HOLE } from '../../../sql/tokens';
import {
  type ColumnModel,
  createIndex,
  createTable,
  createView,
  type KeyModel,
  type ModelStatement,
  type Name,
  type Reference,
} from '../ddl';
import { type Chain, type Declarations, linkNamed, nameAt, type Options } from './declarations';

const CORE_MODULE = /^drizzle-orm\/(\w+)-core\b/;
const DIALECTS: Readonly<Record<string, Dialect>> = { sqlite: 'sqlite', pg: 'postgresql', mysql: 'mysql' };
const SNAKE_CASING = /\bcasing\s*:\s*["']snake_case/;
const CAMEL_CASING = /\bcasing\s*:\s*["']camelCase/;
const SQLITE_TYPES = new Set(['integer', 'real', 'text', 'blob', 'numeric']);

type Casing = (key: string) => string;

const wordsOf = (key: string): string[] => key.match(/[\da-z]+|[A-Z]+(?![a-z])|[A-Z][\da-z]+/g) ?? [];
const snakeCase: Casing = (key) => wordsOf(key).join('_').toLowerCase();
const camelCase: Casing = (key) =>
  wordsOf(key)
    .map((word, index) => (index === 0 ? word.toLowerCase() : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');

/** A call of `sqliteTable`, `sqliteView` or their like. */
export interface DrizzleTable {
  readonly call: CallTerm;
  readonly name: Name;
  readonly dialect: Dialect;
  readonly isView: boolean;
  /** By their keys in the code. */
  readonly columns: Options;
  /** Stands for the argument in `(t) => ({ id: t.integer() })`. */
  readonly builders: Term;
  readonly casing: Casing;
}

/** Reads the tables that Drizzle's schema files declare. */
export class DrizzleTables {
  private readonly tables = new Map<CallTerm, DrizzleTable | undefined>();
  private knownCasing?: Casing;

  constructor(private readonly read: Declarations) {}

  declaredBy(call: CallTerm): DrizzleTable | undefined {
    if (!this.tables.has(call)) this.tables.set(call, this.describe(call));
    return this.tables.get(call);
  }

  /** The table that an expression holds. */
  tableOf(term: Term | undefined): DrizzleTable | undefined {
    const value = this.read.value(term);
    if (value?.kind !== 'opaque' || value.term.kind !== 'call') return undefined;
    // A view ends in `.as(…)` or `.existing()`.
    const maker = /^(?:as|existing|enableRLS)$/.test(value.term.name) ? value.from?.from?.term : value.term;
    return maker?.kind === 'call' ? this.declaredBy(maker) : undefined;
  }

  /** The table and key of an expression such as `users.id`. */
  memberOf(term: Term | undefined): { table: DrizzleTable; key: string } | undefined {
    const value = this.read.value(term);
    if (value?.kind !== 'opaque' || value.term.kind !== 'member') return undefined;
    const table = this.tableOf(value.term.object);
    return table && { table, key: value.term.name };
  }

  /** Undefined when the table has no such key, or its column isn't known. */
  columnName(table: DrizzleTable, key: string): string | undefined {
    const field = table.columns.fields.get(key);
    return field && this.nameOf(table, key, field)?.text;
  }

  statementsOf(table: DrizzleTable): ModelStatement[] {
    const { name, columns: declared } = table;
    const read = [...declared.fields].map(([key, field]) => this.column(table, key, field));
    const columns = read.filter((column) => column !== undefined);
    const isOpen = declared.isOpen || columns.length < read.length;
    if (table.isView) {
      const list = columns.flatMap((column, index) => [index > 0 ? ', NULL AS ' : 'NULL AS ', column.name]);
      return [isOpen || columns.length === 0 ? createView(name) : [...createView(name, 'SELECT '), ...list]];
    }
    const { keys, indexes } = this.constraintsOf(table);
    return [createTable({ name, columns, keys, isOpen }), ...indexes];
  }

  private describe(call: CallTerm): DrizzleTable | undefined {
    const { read } = this;
    const [given, columns] = call.args;
    const { root, names, links } = read.chain(given && call.callee);
    const core = CORE_MODULE.exec(root?.name ?? '')?.[1];
    const last = names.at(-1) ?? '';
    const creator = last.endsWith('TableCreator') ? links[0]?.call : undefined;
    const isView = /[vV]iew$/.test(last);
    if (!given || !core || !(creator ?? (isView || /[tT]able$|^withRLS$/.test(last)))) return undefined;
    const written = read.name(given, call);
    const customized = creator && read.name(read.result(creator.args[0], creator, given), call);
    const builders = unknownAt(call);
    const casing = names.includes('snakeCase') ? snakeCase : names.includes('camelCase') ? camelCase : this.casing();
    return {
      call,
      name: { ...written, text: (customized ?? written).text },
      dialect: DIALECTS[core] ?? 'other',
      isView,
      columns: read.options(read.result(columns ?? constantAt(call, null), call, builders) ?? builders),
      builders,
      casing,
    };
  }

  private casing(): Casing {
    const { read } = this;
    const find = (): Casing =>
      read.isInWorkspace(SNAKE_CASING) ? snakeCase : read.isInWorkspace(CAMEL_CASING) ? camelCase : (key) => key;
    return (this.knownCasing ??= find());
  }

  /** The call that makes a column, and those that refine it. */
  private builderOf(table: DrizzleTable, term: Term): Chain | undefined {
    const chain = this.read.chain(term);
    const { root, links } = chain;
    const isDrizzle = root?.term === table.builders || CORE_MODULE.test(root?.name ?? '');
    // `customType(…)` and `pgEnum(…)` give the function that makes the column.
    const skipped = /^(?:customType|pgEnum)$/.test(links[0]?.name ?? '') ? 1 : 0;
    return isDrizzle && links.length > skipped ? { ...chain, links: links.slice(skipped) } : undefined;
  }

  private nameOf(table: DrizzleTable, key: string, field: Field): Name | undefined {
    const maker = this.builderOf(table, field.value)?.links[0]?.call;
    if (!maker) return undefined;
    const [first] = maker.args;
    const isNamed = this.read.isGiven(first) && !/^(?:fields|list)$/.test(this.read.value(first)?.kind ?? '');
    const text = (isNamed && this.read.name(first, maker).text) || table.casing(key);
    return text.includes(HOLE) ? undefined : nameAt(field.key, text);
  }

  private column(table: DrizzleTable, key: string, field: Field): ColumnModel | undefined {
    const { read } = this;
    const name = this.nameOf(table, key, field);
    const chain = this.builderOf(table, field.value);
    const maker = chain?.links[0];
    if (!name || !chain || !maker) return undefined;
    const type = maker.name === 'int' ? 'integer' : maker.name;
    const length = type === 'text' ? read.number(read.options(maker.call.args.at(-1)).get('length')) : undefined;
    const primaryKey = linkNamed(chain, 'primaryKey');
    const references = linkNamed(chain, 'references');
    return {
      name,
      type: !SQLITE_TYPES.has(type) ? '' : length ? `text(${length})` : type,
      notNull: !!(primaryKey ?? linkNamed(chain, 'notNull')),
      primaryKey: !!primaryKey,
      autoincrement: read.flag(read.options(primaryKey?.args[0]).get('autoIncrement')),
      unique: !!linkNamed(chain, 'unique'),
      defaultValue: linkNamed(chain, 'defaultNow') ? HOLE : read.defaultValue(linkNamed(chain, 'default')?.args[0]),
      generated: !!linkNamed(chain, 'generatedAlwaysAs'),
      references: references && this.referenceBy(references),
    };
  }

  private referenceBy(call: CallTerm): Reference | undefined {
    const { read } = this;
    const parent = this.memberOf(read.result(call.args[0], call));
    const actions = read.options(call.args[1]);
    return (
      parent && {
        table: parent.table.name.text,
        columns: [this.columnName(parent.table, parent.key) ?? HOLE],
        onDelete: read.action(actions.get('onDelete')),
        onUpdate: read.action(actions.get('onUpdate')),
      }
    );
  }

  /** The third argument: `(t) => [primaryKey({ columns: [t.a, t.b] }), index('by_a').on(t.a)]`. */
  private constraintsOf(table: DrizzleTable): { keys: KeyModel[]; indexes: ModelStatement[] } {
    const { read } = this;
    const { call } = table;
    const self = unknownAt(call);
    const result = read.result(call.args[2], call, self);
    const record = read.options(result).fields;
    const entries = record.size > 0 ? [...record.values()].map(({ value }) => value) : (read.items(result) ?? []);
    const ownerOf = (term: Term | undefined): DrizzleTable | undefined =>
      read.chain(term).root?.term === self ? table : this.memberOf(term)?.table;
    const namesOf = (terms: readonly Term[] = []): string[] => {
      const names = terms.map((term) => {
        const owner = ownerOf(term);
        const { names: members } = read.chain(term);
        return owner && this.columnName(owner, (owner === table ? members[0] : members.at(-1)) ?? '');
      });
      return names.every((name) => name !== undefined) ? names : [];
    };

    const keys: KeyModel[] = [];
    const indexes: ModelStatement[] = [];
    for (const entry of entries) {
      const chain = read.chain(entry);
      const [first] = chain.links;
      if (!first) continue;
      const { args } = first.call;
      const options = read.options(args[0]);
      const columns = namesOf(options.fields.size > 0 ? read.items(options.get('columns')) : linkNamed(chain, 'on')?.args);
      if (first.name === 'primaryKey') keys.push({ kind: 'primary', columns: options.isOpen ? namesOf(args) : columns });
      else if (first.name === 'unique') keys.push({ kind: 'unique', columns });
      else if (first.name === 'foreignKey') {
        const parents = read.items(options.get('foreignColumns'));
        const references = {
          table: ownerOf(parents?.[0])?.name.text ?? HOLE,
          columns: namesOf(parents),
          onDelete: read.action(linkNamed(chain, 'onDelete')?.args[0]),
          onUpdate: read.action(linkNamed(chain, 'onUpdate')?.args[0]),
        };
        keys.push({ kind: 'foreign', columns, references });
      } else if (/^(?:index|uniqueIndex)$/.test(first.name) && columns.length > 0) {
        const owner = { ...table.name, place: placeOf(first.call) };
        indexes.push(createIndex(read.name(args[0], first.call), owner, columns, first.name === 'uniqueIndex'));
      }
    }
    return { keys, indexes };
  }
}
