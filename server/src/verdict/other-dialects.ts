import { type ColumnReference, columnReferencesIn, mayNameColumns } from '../dialects/column-references';
import { isObscure } from '../dialects/ddl/elements';
import { parseNames } from '../dialects/parser';
import { unparsedAs, writtenFor } from '../doubts/statement/other-system';
import { RUN_TIME_SQL } from '../doubts/statement/run-time-sql';
import { unknownColumnsOf } from '../doubts/statement/unknown-columns';
import type { Doubt } from '../schema/model/doubt';
import type { Table } from '../schema/model/table';
import { readUpsertAssignments } from '../sql/insert';
import { words } from '../sql/keywords';
import { onlyToken } from '../sql/lists';
import { nameKey, unquote } from '../sql/names';
import { type Clause, type Relation, visibleName } from '../sql/outline';
import { HOLE, type Token } from '../sql/tokens';
import { readAssignments } from '../sql/update';
import { spanning } from '../text/span';
import { missingTablesIn } from './other-dialect-missing-tables';
import { otherDialectTableAt, writtenTableName } from './other-dialect-tables';
import type { CompileInput, Refusal, Verdict } from './verdict';

const VERBS = words('SELECT INSERT REPLACE UPDATE DELETE');
const AFTER_TABLES = new Set<Clause>(['where', 'group', 'having', 'order', 'limit']);
const BEFORE_ITEM = words('SET VALUES ( , =');
/** These bring in columns by ways that the outline doesn't follow. */
const OTHER_SOURCES = words(
  'APPLY LATERAL PIVOT UNPIVOT STRAIGHT_JOIN MATCH_RECOGNIZE SEARCH CYCLE SYSTEM_TIME OUTPUT XML',
);
/** PostgreSQL reads `t.f` as the call `f(t)`. */
const ROW_FUNCTIONS = /^(?:count|to_jsonb?|row_to_json|jsonb?_agg|array_agg|hstore)$/;
/** The names that PostgreSQL and MySQL give to a subquery's columns that have none. */
const IMPLIED_NAME =
  /^(?:column_?\d+|timezone|btrim|ltrim|rtrim|date_part|int[248]|float[48]|bool|bpchar|varchar|timestamptz|array|case|exists|row|interval|.*[^\p{L}\d_ ].*)$/u;

/** Finds the names that are certainly no column or table, in a statement of MySQL, PostgreSQL or SQL Server. */
class OtherDialectCheck {
  private readonly unknown: ColumnReference[] = [];
  private doubt?: Doubt;

  constructor(private readonly compileInput: CompileInput) {}

  run(): Verdict {
    const { statement } = this.compileInput;
    const { insert, tokens } = statement;
    const written = this.checkWrittenColumns();
    const rest = insert ? statement.indexAt((insert.columns ?? insert.targetEnd).end) : 0;
    const hidden = tokens.map((token, index) => this.hiddenBy(token, index));
    if (hidden.some(Boolean)) this.doubt ??= RUN_TIME_SQL;
    const isCertain = ({ token, qualifier }: ColumnReference): boolean =>
      !written.has(token) && (!!qualifier || !hidden.includes('tables'));
    if (!hidden.includes('anything') && mayNameColumns(statement, rest))
      this.checkReferences(columnReferencesIn(statement).filter(isCertain));
    const refusals = this.unknown.map(({ token, qualifier }): Refusal => {
      const message = `no such column: ${unquote(token)}`;
      return { kind: 'column', message, span: spanning(qualifier ?? token, token), token, qualifier };
    });
    for (const token of missingTablesIn(this.compileInput))
      refusals.push({ kind: 'table', message: `no such table: ${unquote(token)}`, span: spanning(token), token });
    return { refusals, skipped: refusals.length > 0 ? undefined : this.doubt, accepted: false };
  }

  /** What a run-time piece may hold. In `WHERE ${test}` it brings no table, and in `FROM a ${join}` no other `a`. */
  private hiddenBy(token: Token, index: number): 'expressions' | 'tables' | 'anything' | undefined {
    const { statement } = this.compileInput;
    const isValue = token.text === HOLE && this.compileInput.holeShape(token.start) === 'value';
    if (!isObscure(token) || isValue || token.kind === 'parameter') return undefined;
    const clause = statement.outline.positions[index]?.clause ?? 'head';
    if (token.kind !== 'word' || clause === 'head') return 'anything';
    const isItem = (clause === 'set' || clause === 'values') && BEFORE_ITEM.has(statement.key(index - 1));
    return isItem || AFTER_TABLES.has(clause) ? 'expressions' : 'tables';
  }

  private tableAt(name: Token): Table | undefined {
    const table = otherDialectTableAt(this.compileInput, name);
    if (!table) this.doubt ??= unknownColumnsOf(unquote(name), this.compileInput.chosenSchema);
    return table;
  }

  private lacks(table: Table, column: Token): boolean {
    const name = unquote(column);
    return !table.column(name) && !this.compileInput.chosenSchema.mayHave(table, name);
  }

  /** The columns that an INSERT or a plain UPDATE writes to can only be its table's. */
  private checkWrittenColumns(): Set<Token> {
    const { statement } = this.compileInput;
    const { insert, update, tokens } = statement;
    const name = writtenTableName(statement);
    const table = name && this.tableAt(name);
    if (!table) return new Set();
    const assignments = [
      ...(update?.assignments ?? []),
      ...(insert?.set ? readAssignments(tokens, statement.indexAt(insert.set.start)) : []),
      ...(insert?.upsert ? readUpsertAssignments(tokens, statement.indexAt(insert.upsert.start)) : []),
    ];
    const names = [...(insert?.columns?.items.map(onlyToken) ?? []), ...assignments.map(({ column }) => column)].filter(
      (token): token is Token => (token?.kind === 'word' || token?.kind === 'quoted') && !isObscure(token),
    );
    this.unknown.push(...names.filter((token) => this.lacks(table, token)).map((token) => ({ token })));
    return new Set(names);
  }

  private checkReferences(references: readonly ColumnReference[]): void {
    for (const reference of references)
      if (reference.qualifier && this.isUnknownIn(reference.qualifier, reference.token)) this.unknown.push(reference);
    const bare = references.filter(({ qualifier }) => !qualifier);
    this.unknown.push(...this.unknownAmong(bare));
  }

  private tableOf({ name, commonTable, isFunction, alias }: Relation): Table | undefined {
    const { statement } = this.compileInput;
    const renamesColumns = alias && statement.key(statement.indexAt(alias.end)) === '(';
    return !name || commonTable || isFunction || renamesColumns ? undefined : this.tableAt(name);
  }

  /** Every relation that the qualifier may stand for, anywhere in the statement, lacks the column. */
  private isUnknownIn(qualifier: Token, column: Token): boolean {
    const { statement } = this.compileInput;
    const { relations } = statement.outline;
    const key = nameKey(qualifier);
    const isMeant = (relation: Relation): boolean =>
      nameKey(visibleName(relation) ?? column) === key || (key === 'excluded' && relation.role === 'target');
    const meant = relations.filter(isMeant);
    // Such a name may be an alias that the outline has missed.
    const isStray = (token: Token, index: number): boolean =>
      token.kind !== 'string' &&
      nameKey(token) === key &&
      statement.key(index + 1) !== '.' &&
      statement.key(index - 1) !== '.' &&
      !relations.some(({ name, alias }) => name === token || alias === token);
    const lacksIt = (relation: Relation): boolean => {
      const table = this.tableOf(relation);
      return !!table && this.lacks(table, column);
    };
    return (
      meant.length > 0 &&
      meant.every(lacksIt) &&
      !ROW_FUNCTIONS.test(nameKey(column)) &&
      !statement.tokens.some(isStray)
    );
  }

  /** No table of the statement has the name, and the parser agrees both on the tables and that the name is a column. */
  private unknownAmong(references: readonly ColumnReference[]): ColumnReference[] {
    const { statement } = this.compileInput;
    const { relations } = statement.outline;
    const stored = relations.filter(({ query, commonTable }) => !query && !commonTable);
    const tables = stored.flatMap((relation) => this.tableOf(relation) ?? []);
    if (tables.length === 0 || tables.length < stored.length) return [];
    const mayBeImplied = (token: Token): boolean =>
      stored.length < relations.length && IMPLIED_NAME.test(nameKey(token));
    const suspects = references.filter(
      ({ token }) => tables.every((table) => this.lacks(table, token)) && !mayBeImplied(token),
    );
    if (suspects.length === 0) return [];
    const parsed = this.hasOtherSources() ? undefined : parseNames(statement);
    const named = new Set(relations.flatMap(({ name }) => (name ? nameKey(name) : [])));
    if (parsed && [...parsed.tables].every((name) => named.has(name)))
      return suspects.filter(({ token }) => parsed.columns.has(nameKey(token)));
    this.doubt ??= unparsedAs(statement.dialect);
    return [];
  }

  private hasOtherSources(): boolean {
    const { statement } = this.compileInput;
    const { positions } = statement.outline;
    return statement.tokens.some(({ key }, index) => {
      const isJoinList = statement.key(index + 1) === '(' && positions[index]?.clause === 'on';
      const isNestedJoin = key === 'JOIN' && positions[index]?.depth !== 0;
      return OTHER_SOURCES.has(key) || isNestedJoin || (key === 'USING' && !isJoinList);
    });
  }
}

export function judgeOtherDialect(compileInput: CompileInput): Verdict {
  const { verb, dialect, ddl } = compileInput.statement;
  if (dialect !== 'other' && VERBS.has(verb)) return new OtherDialectCheck(compileInput).run();
  const isRead = dialect !== 'other' && ddl?.object === 'table';
  return { refusals: [], skipped: isRead ? undefined : writtenFor(dialect), accepted: false };
}
