import { RUN_TIME_SQL } from '../doubts/statement/run-time-sql';
import { unknownColumnsOf } from '../doubts/statement/unknown-columns';
import type { Doubt } from '../schema/model/doubt';
import type { Table } from '../schema/model/table';
import { expectsExpression } from '../sql/holes';
import { nameKey, unquote } from '../sql/names';
import { type Block, type Clause, type Position, type Relation, relationsInScope, visibleName } from '../sql/outline';
import { comparesRowValues } from '../sql/row-values';
import { isTypoOf } from '../sql/similar';
import { hasHole, HOLE, type Token } from '../sql/tokens';
import { contains } from '../text/span';
import type { CompileInput } from './verdict';

const TAKES_ALIASES: ReadonlySet<Clause> = new Set(['group', 'having', 'order']);

/** A table of an attached database is another table than its namesake in the main one. */
export function openKey(name: Token, schema?: Token): string {
  const database = schema ? nameKey(schema) : 'main';
  return database === 'main' || database === 'temp' ? nameKey(name) : `${database}.${nameKey(name)}`;
}

/** Decides whether a hole or an unknown table could make right what SQLite refuses. */
export class UnknownParts {
  private knownHoles?: { token: Token; index: number; position: Position }[];

  constructor(
    private readonly compileInput: CompileInput,
    private readonly tables: readonly Table[],
    /** The names of the tables with unknown columns. It grows as SQLite meets them. */
    private readonly open: ReadonlySet<string>,
  ) {}

  /** Nothing about the statement or its tables is in doubt. */
  get none(): boolean {
    const { catalog } = this.compileInput.chosenSchema;
    const isSure = (table: Table): boolean => catalog.certainty(table) === 'exact';
    const changesShape = ({ position }: { position: Position }): boolean =>
      position.depth === 0 || position.clause === 'values';
    return this.open.size === 0 && this.tables.every(isSure) && !this.holes.some(changesShape) && !this.hidesWidth;
  }

  /** In `(a, b) > (…)`, a hole decides how many values a row has. */
  private get hidesWidth(): boolean {
    const isHole = (token: Token): boolean => this.holes.some((hole) => hole.token === token);
    return this.hasHoles && comparesRowValues(this.compileInput.statement.tokens, isHole);
  }

  /** Why `none` is false. */
  get doubt(): Doubt {
    const { chosenSchema } = this.compileInput;
    const [open] = this.open;
    if (open !== undefined) return unknownColumnsOf(open, chosenSchema);
    const doubts = this.hasHoles ? [] : this.tables.flatMap((table) => chosenSchema.catalog.doubtOnColumn(table) ?? []);
    return doubts[0] ?? RUN_TIME_SQL;
  }

  get hasHoles(): boolean {
    return this.holes.length > 0;
  }

  /** A hole may define common table expressions, unless it is inside the query of one: `WITH recent AS (…)`. */
  get hidesTables(): boolean {
    const { statement } = this.compileInput;
    const main = statement.outline.positions[0]?.block;
    return (
      statement.key(0) === 'WITH' &&
      this.holes.some(({ position }) => position.clause === 'head' && position.block === main)
    );
  }

  lacksColumn(column: Token, qualifier?: Token): boolean {
    const { statement, snippet } = this.compileInput;
    const position = statement.outline.positions[statement.indexAt(column.start)];
    if (hasHole(column) || (qualifier && hasHole(qualifier)) || !position) return false;
    const inScope = relationsInScope(position.block);
    const isClosed = (relation: Relation): boolean => !this.mayProvide(relation, unquote(column));
    if (!qualifier) return inScope.every(isClosed) && !this.mayComeFromHole(column, position);
    const isMeant = (relation: Relation): boolean => {
      const name = visibleName(relation);
      return (
        (!!name && nameKey(name) === nameKey(qualifier)) || (relation.role === 'target' && qualifier.key === 'EXCLUDED')
      );
    };
    if (inScope.some(isMeant)) return inScope.filter(isMeant).every(isClosed);
    const isNamedAtRunTime = ({ name, alias }: Relation): boolean =>
      [name, alias].some((token) => token && hasHole(token));
    return snippet.evidence !== 'looks-like-sql' && !inScope.some(isNamedAtRunTime) && !this.mayJoin(position.block);
  }

  /** A hole may hold a USING clause or an alias that settles it. */
  isAmbiguous(column: Token): boolean {
    const { statement } = this.compileInput;
    const position = statement.outline.positions[statement.indexAt(column.start)];
    const isExact = (table: Table): boolean => this.compileInput.chosenSchema.catalog.certainty(table) !== 'former';
    return (
      !!position &&
      !hasHole(column) &&
      !this.mayJoin(position.block) &&
      !this.mayBeAlias(position) &&
      this.tables.every(isExact)
    );
  }

  /** The holes that may be more than one value. */
  private get holes(): { token: Token; index: number; position: Position }[] {
    const { statement } = this.compileInput;
    if (!statement.hasHoles) return [];
    return (this.knownHoles ??= statement.tokens.flatMap((token, index) => {
      const position = statement.outline.positions[index];
      const isValue =
        token.text === HOLE &&
        this.compileInput.holeShape(token.start) === 'value' &&
        expectsExpression(statement, index);
      return position && token.kind === 'word' && hasHole(token) && !isValue ? { token, index, position } : [];
    }));
  }

  /** A hole may join a table or define an alias. The name must still come from somewhere, unless it stands where aliases do. */
  private mayComeFromHole(column: Token, position: Position): boolean {
    const mayBeAlias = this.mayBeAlias(position);
    if (!mayBeAlias && !this.mayJoin(position.block)) return false;
    if (relationsInScope(position.block).length === 0 || (mayBeAlias && TAKES_ALIASES.has(position.clause)))
      return true;
    return column.kind !== 'word' || this.compileInput.chosenSchema.mayBeSupplied(column.text, RUN_TIME_SQL);
  }

  private mayJoin(block: Block | undefined): boolean {
    if (!block) return false;
    const { statement } = this.compileInput;
    const joins = this.holes.some(({ token, index, position: { block: own, clause, depth } }) => {
      if (own !== block || depth > 0) return false;
      if (clause === 'from' || clause === 'head') return true;
      if (clause === 'select') return block.relations.length === 0;
      const startsEntry = expectsExpression(statement, index) || statement.key(index - 1) === 'SET';
      return (clause === 'on' || clause === 'set') && (token.text !== HOLE || !startsEntry);
    });
    return joins || this.mayJoin(block.outer);
  }

  private hasUnknownResults(block: Block | undefined): boolean {
    const isAliased = (hole: Token): boolean =>
      !!block?.results.some(
        (item) => contains(item, hole) && item.tokens.at(-2)?.key === 'AS' && item.tokens.at(-1) !== hole,
      );
    return this.holes.some(
      ({ token, position }) =>
        position.block === block && position.depth === 0 && position.clause === 'select' && !isAliased(token),
    );
  }

  private mayBeAlias({ block, clause }: Position): boolean {
    return (clause !== 'select' && this.hasUnknownResults(block)) || this.hasUnknownResults(block.outer);
  }

  /** An attached database may hold another version of a table that we know, but not one with a typing error. */
  private isTypoInNamesake(table: Token, column: string): boolean {
    const namesakes = this.compileInput.chosenSchema.catalog.lookup(nameKey(table));
    const hasSlipOf = ({ structure }: Table): boolean => structure.columns.some(({ name }) => isTypoOf(column, name));
    return namesakes.every((each) => !each.column(column)) && namesakes.some(hasSlipOf);
  }

  private mayProvide(relation: Relation, column: string, visited = new Set<Block>()): boolean {
    const { chosenSchema } = this.compileInput;
    const query = relation.query ?? relation.commonTable?.query;
    if (query ?? relation.commonTable) {
      if (this.none || relation.commonTable?.columns?.every((name) => !hasHole(name))) return false;
      if (!query || query.results.length === 0 || this.hasUnknownResults(query)) return true;
      if (!query.results.some(({ tokens }) => tokens.at(-1)?.key === '*') || visited.has(query)) return false;
      return this.mayJoin(query) || query.relations.some((inner) => this.mayProvide(inner, column, visited.add(query)));
    }
    if (!relation.name || hasHole(relation.name)) return true;
    const key = openKey(relation.name, relation.schema);
    if (this.open.has(key)) return key === nameKey(relation.name) || !this.isTypoInNamesake(relation.name, column);
    if (relation.role === 'defined' && this.compileInput.statement.verb === 'CREATE') return this.hasHoles;
    const table = chosenSchema.table(nameKey(relation.name), relation.schema && nameKey(relation.schema));
    if (table?.kind === 'view')
      return this.open.size > 0 || this.tables.some((each) => chosenSchema.mayHave(each, column));
    return !!table && chosenSchema.mayHave(table, column);
  }
}
