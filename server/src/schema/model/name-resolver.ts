import type { Engine } from '../../engine/engine';
import { type Column, plainColumn } from '../../sql/column';
import { alwaysQuote, fold, nameKey, unquote } from '../../sql/names';
import { type Block, type Relation, relationsInScope, resultName, visibleName } from '../../sql/outline';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import type { ChosenSchema } from './catalog';
import { columnsOf, columnsOfQuery } from './query-columns';
import { qualifiedName } from './other-dialect-lookup';
import { structureOf } from './structure';
import type { Table } from './table';

/** A column that can be named, and the table that it comes from in the end, if it is one's. */
export interface ResolvedColumn {
  readonly column: Column;
  readonly table?: Table;
  /** Where the statement itself names it: an alias, or an entry in a column list. */
  readonly declaration?: Token;
}

export interface ColumnInScope extends ResolvedColumn {
  readonly relation: Relation;
}

/** Tells what a statement's names stand for, for suggestions, hovers and completion. It gives no verdicts. */
export class NameResolver {
  private readonly known = new Map<Relation, readonly ResolvedColumn[]>();

  constructor(
    private readonly engine: Engine,
    private readonly statement: Statement,
    private readonly chosenSchema: ChosenSchema,
  ) {}

  tableOf({ name, schema, commonTable }: Relation): Table | undefined {
    if (!name || commonTable) return undefined;
    const { dialect } = this.statement;
    if (dialect === 'sqlite') return this.chosenSchema.table(nameKey(name), schema && nameKey(schema));
    const qualified = qualifiedName({ namespace: schema && nameKey(schema), name: nameKey(name) }, dialect);
    return this.chosenSchema.main(qualified) ?? this.chosenSchema.table(nameKey(name));
  }

  /** The relations that can be named at a token, narrowed to the one that a qualifier means. */
  relationsAt(index: number, qualifier?: Token): Relation[] {
    const { positions, relations } = this.statement.outline;
    const all = relationsInScope(positions[Math.min(index, positions.length - 1)]?.block);
    if (!qualifier) return all;
    const key = nameKey(qualifier);
    const named = all.find((relation) => nameKey(visibleName(relation) ?? qualifier) === key && visibleName(relation));
    const isRowOfTrigger = (key === 'new' || key === 'old') && this.statement.ddl?.object === 'trigger';
    const implied = isRowOfTrigger
      ? relations[0]
      : key === 'excluded'
        ? all.find(({ role }) => role === 'target')
        : undefined;
    const relation = named ?? implied;
    return relation ? [relation] : [];
  }

  columnsAt(index: number, qualifier?: Token): ColumnInScope[] {
    return this.relationsAt(index, qualifier).flatMap((relation) =>
      this.columnsOf(relation).map((each) => ({ ...each, relation })),
    );
  }

  /** The columns that a name may mean, the nearest first. */
  resolve(name: Token, qualifier?: Token): ColumnInScope[] {
    const key = nameKey(name);
    return this.relationsAt(this.statement.indexAt(name.start), qualifier).flatMap((relation) =>
      this.columnsOf(relation)
        .filter(({ column }) => fold(column.name) === key)
        .map((each) => ({ ...each, relation })),
    );
  }

  columnsOf(relation: Relation): readonly ResolvedColumn[] {
    let columns = this.known.get(relation);
    if (!columns) {
      // A recursive common table expression meets itself here.
      this.known.set(relation, []);
      columns = this.readColumns(relation);
      this.known.set(relation, columns);
    }
    return columns;
  }

  /** What `*` or `qualifier.*` stands for in a block. */
  expandStar(block: Block, qualifier?: Token): ColumnInScope[] {
    const isMeant = (relation: Relation): boolean =>
      !qualifier || nameKey(visibleName(relation) ?? qualifier) === nameKey(qualifier);
    return block.relations
      .filter(isMeant)
      .flatMap((relation) => this.columnsOf(relation).map((each) => ({ ...each, relation })))
      .filter(({ column }) => !column.hidden);
  }

  private readColumns(relation: Relation): readonly ResolvedColumn[] {
    const { statement, engine, chosenSchema } = this;
    const listed = relation.commonTable?.columns;
    if (listed) return listed.map((declaration) => ({ column: plainColumn(unquote(declaration)), declaration }));
    const query = relation.query ?? relation.commonTable?.query;
    if (query) return this.resultsOf(query);
    if (relation.role === 'defined' && statement.verb === 'CREATE') {
      const body = statement.tableBody;
      return body
        ? structureOf(statement, body).columns.map((column, at) => ({ column, declaration: body.columns[at]?.name }))
        : [];
    }
    const table = this.tableOf(relation);
    if (table) return columnsOf(engine, table, chosenSchema).map((column) => ({ column, table }));
    const isBuiltIn =
      relation.name &&
      statement.dialect === 'sqlite' &&
      (relation.isFunction ?? false) !== nameKey(relation.name).startsWith('sqlite_');
    const builtIn =
      isBuiltIn && relation.name
        ? columnsOfQuery(engine, `SELECT * FROM ${alwaysQuote(unquote(relation.name))}`, chosenSchema)
        : [];
    return builtIn?.map((column) => ({ column })) ?? [];
  }

  private resultsOf(block: Block): ResolvedColumn[] {
    if (block.isValues) return block.results.map((_, index) => ({ column: plainColumn(`column${index + 1}`) }));
    return block.results.flatMap((item): ResolvedColumn[] => {
      const { tokens } = item;
      if (tokens.at(-1)?.key === '*') return this.expandStar(block, tokens.at(-3));
      const name = resultName(item);
      if (!name) return [];
      const isAlias = tokens.length > 1 && tokens.at(-2)?.key !== '.';
      const [origin] = isAlias ? [] : this.resolve(name, tokens.at(-3));
      return [origin ?? { column: plainColumn(unquote(name)), declaration: name }];
    });
  }
}
