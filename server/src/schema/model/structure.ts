import { type Column, plainColumn } from '../../sql/column';
import { type Item, onlyToken, readList, spanOf } from '../../sql/lists';
import { fold, isNameOrString, nameKey, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import type { ColumnDefinition, Constraint, TableBody } from '../../sql/table-body';
import { hasHole, type Token } from '../../sql/tokens';

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly table: string;
  /** Empty when it points to the primary key. */
  readonly parentColumns: readonly string[];
}

export interface Structure {
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
  readonly withoutRowid: boolean;
  readonly strict: boolean;
  readonly dialectFacts?: DialectFacts;
}

/** What only a table of MySQL, PostgreSQL or SQL Server has. */
export interface DialectFacts {
  /** The schema or, in MySQL, the database that it is in, when the DDL says so. */
  readonly namespace?: string;
  /** Another namespace has a table of the same name. */
  readonly hasNamesake?: boolean;
  /** A trigger or rule sees each new row first, and may complete it or send it elsewhere. */
  readonly intercepted?: boolean;
  /** Nothing is known of its columns but their names, as when it is made from a query. */
  readonly derived?: boolean;
}

export function plainStructure(columns: readonly Column[]): Structure {
  return { columns, primaryKey: [], uniqueKeys: [], foreignKeys: [], withoutRowid: false, strict: false };
}

/** The tokens of a DEFAULT's value: one term, a signed number, or an expression in brackets. */
export function defaultTokens({ tokens }: Constraint): readonly Token[] {
  const first = tokens[1]?.key;
  return tokens.slice(1, first === '(' ? readList(tokens, 1)?.next : first === '-' || first === '+' ? 3 : 2);
}

/** Only a lone INTEGER key is the rowid, and by an old quirk not when the column itself says PRIMARY KEY DESC. */
export function rowidAliasOf(body: TableBody): ColumnDefinition | undefined {
  const key = body.constraints.find(({ kind }) => kind === 'primary');
  const [name, another] = key?.columns ?? [];
  if (!key || !name || another || body.withoutRowid || key.tokens[2]?.key === 'DESC') return undefined;
  const column = body.columns.find((each) => nameKey(each.name) === nameKey(name));
  const type = onlyToken(column?.type);
  return type && nameKey(type) === 'integer' ? column : undefined;
}

const leadingNames = (items: readonly Item[] = []): string[] =>
  items.flatMap(({ tokens }) => tokens.slice(0, 1)).map(unquote);

export function structureOf(statement: Statement, body: TableBody): Structure {
  const keys = (kind: Constraint['kind']): string[][] =>
    body.constraints.filter((each) => each.kind === kind).map(({ columns }) => columns.map(unquote));
  const [primaryKey = []] = keys('primary');
  const rowidAlias = rowidAliasOf(body);
  // In an open table, a hole stands for the columns that aren't known.
  const columns = body.columns
    .filter(({ name }) => !hasHole(name))
    .map((definition): Column => {
      const find = (kind: Constraint['kind']): Constraint | undefined =>
        definition.constraints.findLast((each) => each.kind === kind);
      const inKey = primaryKey.some((name) => fold(name) === nameKey(definition.name));
      const autoNumbered = definition === rowidAlias;
      const byDefault = find('default');
      return {
        name: unquote(definition.name),
        type: statement.textOf(definition.type),
        notNull: !!find('not-null') || (inKey && !autoNumbered && (body.withoutRowid || body.strict)),
        defaultValue: byDefault && statement.textOf(spanOf(defaultTokens(byDefault))),
        primaryKey: inKey,
        autoNumbered,
        generated: !!find('generated'),
        hidden: false,
      };
    });
  const foreignKeys = body.constraints.flatMap(({ columns: own, parent }) =>
    parent
      ? [
          {
            columns: own.map(unquote),
            table: unquote(parent.table),
            parentColumns: leadingNames(parent.columns?.items),
          },
        ]
      : [],
  );
  const { withoutRowid, strict } = body;
  return { columns, primaryKey, uniqueKeys: keys('unique'), foreignKeys, withoutRowid, strict };
}

/** The columns of a virtual table, or undefined when its module is not one that we know. */
export function virtualColumnsOf({ tokens, ddl }: Statement): Column[] | undefined {
  const module = ddl && tokens[ddl.next + 1];
  if (!module) return undefined;
  const parameters = readList(tokens, ddl.next + 2)?.items ?? [];
  const option = (name: string): Token | undefined =>
    parameters.find(({ tokens: [key, sign] }) => key?.key === name && sign?.key === '=')?.tokens[2];
  const named = parameters
    .filter(({ tokens: [first, second] }) => second?.key !== '=' && first?.key !== 'TOKENIZE')
    .flatMap(({ tokens: own }) => own.filter((token) => isNameOrString(token) || token.kind === 'word').slice(0, 1))
    .map((name) => plainColumn(unquote(name)));
  const hidden = (...names: string[]): Column[] =>
    [unquote(ddl.name), ...names]
      .filter((name) => !named.some((column) => fold(column.name) === fold(name)))
      .map((name) => plainColumn(name, '', true));
  switch (nameKey(module)) {
    case 'fts5':
      return [...named, ...hidden('rank')];
    case 'fts3':
    case 'fts4': {
      // With `content=` and no columns of its own, it takes those of the content table.
      if (named.length === 0 && option('CONTENT')) return undefined;
      const language = option('LANGUAGEID');
      return [
        ...(named.length > 0 ? named : [plainColumn('content')]),
        ...hidden('docid', language ? unquote(language) : '__langid'),
      ];
    }
    case 'vec0': {
      // sqlite-vec puts the key first, wherever it is declared.
      const key = parameters.find(({ tokens: own }) => own.some((token) => token.key === 'PRIMARY'))?.tokens[0];
      const keyName = key ? unquote(key) : 'rowid';
      const others = named.filter(({ name }) => name !== keyName);
      return [plainColumn(keyName), ...others, ...hidden('distance', 'k')];
    }
    case 'rtree':
    case 'rtree_i32':
      return named.map((column, index) => (index === 0 ? { ...column, primaryKey: true, autoNumbered: true } : column));
    default:
      return undefined;
  }
}

/** The columns that an INSERT without a column list gives values to. */
export function insertableColumns({ columns }: Structure): Column[] {
  return columns.filter((column) => !column.generated && !column.hidden);
}

export function hasDefault({ defaultValue }: Column): boolean {
  return defaultValue !== undefined && !/^\(*\s*null\s*\)*$/i.test(defaultValue);
}

/** An INSERT that leaves it out fails. */
export function isRequired(column: Column): boolean {
  const { notNull, autoNumbered, generated, hidden, fillsItself } = column;
  return notNull && !hasDefault(column) && !autoNumbered && !generated && !hidden && !fillsItself;
}
