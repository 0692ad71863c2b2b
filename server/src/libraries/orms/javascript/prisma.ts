import { posix } from 'node:path';
import type { FileContext } from '../../../analysis/extract/file-context';
import type { Library } from '../../../analysis/extract/library';
import { annotationNamed, annotationsOf, declaredFields, type FieldNode } from '../../../analysis/flow/annotations';
import {
  type CallTerm,
  type ClassTerm,
  keywordOf,
  type Module,
  placeOf,
  sourceOf,
  type Term,
} from '../../../analysis/flow/terms';
import { each, NEUTRAL, UNKNOWN } from '../../../analysis/ir/driver-spec';
import { directoryOf } from '../../../analysis/ir/source-paths';
import { names } from '../../../analysis/ir/standard-library';
import type { Snippet } from '../../../snippet/snippet';
import type { Dialect } from '../../../sql/dialect';
import { quoteString } from '../../../sql/names';
import { HOLE } from '../../../sql/tokens';
import {
  type ColumnModel,
  createIndex,
  createTable,
  createView,
  frameworkTables,
  type KeyModel,
  modelSnippet,
  type ModelStatement,
  type Name,
} from '../ddl';
import { Declarations, nameAt } from './declarations';

const BLOCK = /^\s*(?:model|view|enum|datasource)\s+\w+\s*\{/m;
const PROVIDER = /\bdatasource\s+\w+\s*\{[^}]*?^\s*provider\s*=\s*"(\w+)"|\bdatasource\s+\w+\s*\{\s*provider\s*=\s*"(\w+)"/m;
const DIALECTS: Readonly<Record<string, Dialect>> = {
  sqlite: 'sqlite',
  postgresql: 'postgresql',
  postgres: 'postgresql',
  cockroachdb: 'postgresql',
  mysql: 'mysql',
  sqlserver: 'sqlserver',
};

const TYPES = new Map(
  Object.entries({
    ...{ String: 'TEXT', Boolean: 'BOOLEAN', Int: 'INTEGER', BigInt: 'BIGINT', Float: 'REAL', Decimal: 'DECIMAL' },
    ...{ DateTime: 'DATETIME', Json: 'JSONB', Bytes: 'BLOB', Unsupported: '' },
  }),
);
/** Defaults that the client fills in, or that are no DEFAULT clause. */
const NOT_IN_DATABASE = /^(?:autoincrement|cuid|uuid|ulid|nanoid)\(|^dbgenerated\(\s*\)/;

const MIGRATIONS_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (id TEXT PRIMARY KEY NOT NULL,
  checksum TEXT NOT NULL, finished_at DATETIME, migration_name TEXT NOT NULL, logs TEXT, rolled_back_at DATETIME,
  started_at DATETIME NOT NULL DEFAULT current_timestamp, applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

const kindOf = ({ node }: ClassTerm): string | undefined => node.modifiers?.[0];
const typeOf = ({ typeSource = '' }: FieldNode): string => /^[\p{L}\d_]*/u.exec(typeSource)?.[0] ?? '';
const isList = ({ typeSource }: FieldNode): boolean => typeSource?.endsWith('[]') === true;
const isOptional = ({ typeSource }: FieldNode): boolean => typeSource?.endsWith('?') === true;
const providerIn = ({ text }: Module): string | undefined => PROVIDER.exec(text)?.slice(1).find(Boolean);

/** The files of one schema: all that lie in or below the folder of the nearest file with a datasource. */
function filesOfSchema(home: Module, all: readonly Module[]): Module[] {
  const roots = all.filter(providerIn);
  const rootOf = (module: Module): Module | undefined => {
    const depth = (root: Module): number => directoryOf(root.path).length;
    const isAbove = (root: Module): boolean =>
      !posix.relative(directoryOf(root.path), directoryOf(module.path)).startsWith('..');
    return roots.includes(module) ? module : roots.filter(isAbove).sort((a, b) => depth(b) - depth(a))[0];
  };
  const root = rootOf(home);
  return [...new Set([home, ...all.filter((module) => rootOf(module) === root)])];
}

class PrismaSchema {
  private readonly read: Declarations;
  private readonly blocks = new Map<string, ClassTerm>();
  private readonly provider: string | undefined;

  constructor(private readonly fileContext: FileContext) {
    this.read = new Declarations(fileContext);
    const files = filesOfSchema(fileContext.module, fileContext.evaluator.moduleGraph.matching(BLOCK));
    this.provider = files.map(providerIn).find(Boolean);
    for (const block of files.toReversed().flatMap(({ terms }) => terms.classes))
      if (!/^(?:datasource|generator)$/.test(kindOf(block) ?? '')) this.blocks.set(block.node.name, block);
  }

  snippets(): Snippet[] {
    if (this.provider === 'mongodb') return [];
    const dialect = this.provider === undefined ? undefined : (DIALECTS[this.provider] ?? 'other');
    return this.fileContext.module.terms.classes.flatMap((block) =>
      this.read.snippetsOf(block, () => {
        const statements = this.statementsOf(block);
        return statements.length > 0 ? [modelSnippet(placeOf(block), statements, { dialect })] : [];
      }),
    );
  }

  private statementsOf(block: ClassTerm): ModelStatement[] {
    const kind = kindOf(block);
    if (kind === 'datasource') return [frameworkTables(placeOf(block), MIGRATIONS_TABLE)];
    if (kind !== 'model' && kind !== 'view') return [];
    const name = this.tableName(block);
    const fields = declaredFields(block).filter(({ typeSource }) => typeSource);
    const scalars = fields.filter((field) => this.sqlType(field) !== undefined);
    const columns = scalars.map((field) => this.column(block, field));
    if (kind === 'view') {
      const list = columns.flatMap((column, index) => [index > 0 ? ', NULL AS ' : 'NULL AS ', column.name]);
      return [columns.length > 0 ? [...createView(name, 'SELECT '), ...list] : createView(name)];
    }
    const primary = this.primaryKey(block).map((field) => this.columnName(block, field).text);
    const keys: KeyModel[] = primary.length > 1 ? [{ kind: 'primary', columns: primary }] : [];
    keys.push(...fields.flatMap((field) => this.foreignKey(block, field) ?? []));
    // A type that no file declares may be an enum, and so a column.
    const isOpen = fields.some((field) => !scalars.includes(field) && !this.blocks.has(typeOf(field)));
    return [
      createTable({ name, columns, keys, isOpen }),
      ...this.indexesOf(block, name),
      ...fields.flatMap((field) => this.joinTable(block, field)),
    ];
  }

  private mapped(block: ClassTerm, field?: FieldNode): string | undefined {
    const map = annotationNamed('map', block, field);
    return map && this.read.text(map.args[0] ?? keywordOf(map, 'name'));
  }

  private tableName(block: ClassTerm): Name {
    const { name } = block.node;
    return nameAt({ ...block, end: block.start + name.length }, this.mapped(block) ?? name);
  }

  private columnName(block: ClassTerm, field: FieldNode): Name {
    const { start, end, name } = field.target;
    return nameAt({ module: block.module, start, end }, this.mapped(block, field) ?? name);
  }

  /** Undefined for a relation. */
  private sqlType(field: FieldNode): string | undefined {
    const block = this.blocks.get(typeOf(field));
    return TYPES.get(typeOf(field)) ?? (block && kindOf(block) === 'enum' ? 'TEXT' : undefined);
  }

  /** The fields in a list such as `[title, createdAt(sort: Desc)]`. */
  private fieldsIn(block: ClassTerm, list: Term | undefined): FieldNode[] {
    const named = (item: Term): string => sourceOf(item.kind === 'call' ? item.callee : item);
    const items = list?.kind === 'list' ? list.items : list ? [list] : [];
    return items.flatMap((item) => declaredFields(block).find(({ target }) => target.name === named(item)) ?? []);
  }

  private columnsIn(block: ClassTerm, list: Term | undefined): string[] {
    return this.fieldsIn(block, list).map((field) => this.columnName(block, field).text);
  }

  private primaryKey(block: ClassTerm): FieldNode[] {
    const id = annotationNamed('id', block);
    if (id) return this.fieldsIn(block, id.args[0] ?? keywordOf(id, 'fields'));
    return declaredFields(block).filter((field) => annotationNamed('id', block, field));
  }

  private column(block: ClassTerm, field: FieldNode): ColumnModel {
    const [key, otherKey] = this.primaryKey(block);
    const primaryKey = key === field && !otherKey;
    return {
      name: this.columnName(block, field),
      type: this.sqlType(field) ?? '',
      notNull: !isOptional(field) && !isList(field),
      primaryKey,
      autoincrement: primaryKey,
      defaultValue: this.defaultOf(block, field),
    };
  }

  private defaultOf(block: ClassTerm, field: FieldNode): string | undefined {
    const attribute = annotationNamed('default', block, field);
    const given = attribute && (attribute.args[0] ?? keywordOf(attribute, 'value'));
    if (!given || NOT_IN_DATABASE.test(sourceOf(given))) return undefined;
    if (given.kind === 'call') return given.name === 'now' ? 'CURRENT_TIMESTAMP' : HOLE;
    const choices = this.blocks.get(typeOf(field));
    const [choice] = choices ? this.fieldsIn(choices, given) : [];
    return choices && choice ? quoteString(this.columnName(choices, choice).text) : this.read.defaultValue(given);
  }

  private foreignKey(block: ClassTerm, field: FieldNode): KeyModel | undefined {
    const relation = annotationNamed('relation', block, field);
    const parent = this.blocks.get(typeOf(field));
    if (!relation || !parent) return undefined;
    const action = (key: string): string | undefined => {
      const word = keywordOf(relation, key);
      const match = word && /^(Cascade|Restrict)$|^(No|Set)(Action|Null|Default)$/.exec(sourceOf(word));
      return match?.slice(1).filter(Boolean).join(' ').toUpperCase();
    };
    const references = {
      table: this.tableName(parent).text,
      columns: this.columnsIn(parent, keywordOf(relation, 'references')),
      onDelete: action('onDelete') ?? (isOptional(field) ? 'SET NULL' : 'RESTRICT'),
      onUpdate: action('onUpdate') ?? 'CASCADE',
    };
    return { kind: 'foreign', columns: this.columnsIn(block, keywordOf(relation, 'fields')), references };
  }

  private indexesOf(block: ClassTerm, table: Name): ModelStatement[] {
    const index = (attribute: CallTerm, columns: readonly string[]): ModelStatement => {
      const isUnique = attribute.name === 'unique';
      const given = keywordOf(attribute, 'map') ?? (isUnique ? undefined : keywordOf(attribute, 'name'));
      const name = this.read.text(given) ?? [table.text, ...columns, isUnique ? 'key' : 'idx'].join('_');
      return columns.length > 0 ? createIndex(nameAt(attribute, name), table, columns, isUnique) : [];
    };
    const ofFields = declaredFields(block).map((field) => {
      const unique = annotationNamed('unique', block, field);
      return unique ? index(unique, [this.columnName(block, field).text]) : [];
    });
    const ofModel = annotationsOf(block)
      .filter(({ name }) => name === 'unique' || name === 'index')
      .map((each) => index(each, this.columnsIn(block, each.args[0] ?? keywordOf(each, 'fields'))));
    return [...ofFields, ...ofModel];
  }

  private relationName(block: ClassTerm, field: FieldNode): string | undefined {
    const relation = annotationNamed('relation', block, field);
    return relation && this.read.text(relation.args[0] ?? keywordOf(relation, 'name'));
  }

  /** Lists on both sides make a table with the columns A and B. The side that comes first by name makes it. */
  private joinTable(block: ClassTerm, field: FieldNode): ModelStatement[] {
    const other = isList(field) ? this.blocks.get(typeOf(field)) : undefined;
    if (!other || kindOf(other) !== 'model') return [];
    const relation = this.relationName(block, field);
    const opposite = declaredFields(other).find(
      (each) => each !== field && typeOf(each) === block.node.name && this.relationName(other, each) === relation,
    );
    if (!opposite || !isList(opposite)) return [];
    if (block === other ? opposite.start < field.start : other.node.name < block.node.name) return [];
    const { place } = this.columnName(block, field);
    const table = { text: `_${relation ?? `${block.node.name}To${other.node.name}`}`, place };
    const side = (name: Name, model: ClassTerm): ColumnModel => {
      const [key] = this.primaryKey(model);
      const columns = key && [this.columnName(model, key).text];
      const references = { table: this.tableName(model).text, columns, onDelete: 'CASCADE', onUpdate: 'CASCADE' };
      return { name, type: (key && this.sqlType(key)) ?? '', notNull: true, references };
    };
    const columns = [side({ text: 'A', place }, block), side({ ...this.columnName(other, opposite), text: 'B' }, other)];
    return [
      createTable({ name: table, columns }),
      createIndex({ text: `${table.text}_AB_unique`, place }, table, ['A', 'B'], true),
      createIndex({ text: `${table.text}_B_index`, place }, table, ['B']),
    ];
  }
}

export const PRISMA_SCHEMA: Library = {
  languages: ['prisma'],
  mentions: [BLOCK],
  reader: {
    appliesTo: () => true,
    create: (fileContext) => ({
      snippetsOf: () => [],
      remainingSnippets: () => new PrismaSchema(fileContext).snippets(),
    }),
  },
};

const RAW_METHODS = '$queryRawUnsafe $executeRawUnsafe';

export const PRISMA_CLIENT: Library = {
  languages: ['javascript'],
  mentions: [/["']@prisma\/client["']/],
  drivers: [
    {
      ...NEUTRAL,
      name: 'Prisma',
      foreignKeys: 'on',
      modules: ['@prisma/client'],
      ownMethods: names(RAW_METHODS),
      methods: each(RAW_METHODS, UNKNOWN),
    },
  ],
};
