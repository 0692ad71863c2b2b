import type { Engine } from '../../engine/engine';
import { type Column, plainColumn } from '../../sql/column';
import { HoleFiller } from '../../sql/holes';
import { alwaysQuote } from '../../sql/names';
import { Statement } from '../../sql/statement';
import { hasHole } from '../../sql/tokens';
import { applyEdits, offsetBefore, replace } from '../../text/edits';
import type { ChosenSchema } from './catalog';
import { prepareForQuery } from './sandbox-setup';
import type { Table } from './table';

const PROBE = alwaysQuote('rowcall probe');

/** The columns that a query gives, as SQLite names them in a table. It is not run. Undefined when they're unknown. */
export function columnsOfQuery(engine: Engine, query: string, chosenSchema: ChosenSchema): Column[] | undefined {
  const statement = new Statement(query);
  const { sandbox, open, limit } = prepareForQuery(engine, statement, chosenSchema);
  if (open.size > 0 || statement.hasHoles || limit !== undefined) return undefined;
  const parameters = statement.tokens.filter(({ kind }) => kind === 'parameter');
  const select = applyEdits(
    query,
    parameters.map((token) => replace(token, 'NULL')),
  );
  if (sandbox.run(`CREATE TEMP VIEW ${PROBE} AS ${select}`)) return undefined;
  const columns: Column[] = [];
  const failure = sandbox.run(`PRAGMA temp.table_info(${PROBE})`, ([, name = '', type]) =>
    columns.push(plainColumn(name, type)),
  );
  sandbox.run(`DROP VIEW temp.${PROBE}`);
  return failure ? undefined : columns;
}

/** The columns of a table or view, as far as they are known. */
export function columnsOf(engine: Engine, table: Table, chosenSchema: ChosenSchema): readonly Column[] {
  if (table.kind !== 'view' || table.dialect !== 'sqlite' || table.open) return table.structure.columns;
  return columnsOfQuery(engine, `SELECT * FROM ${alwaysQuote(table.name)}`, chosenSchema) ?? [];
}

/** The names that a driver gives a statement's result columns. Undefined when a hole or the schema leaves them open. */
export function resultColumnsOf(
  engine: Engine,
  statement: Statement,
  chosenSchema: ChosenSchema,
): readonly string[] | undefined {
  const { sandbox, tables, open, limit } = prepareForQuery(engine, statement, chosenSchema);
  const hasStar = statement.tokens.some(({ key }, index) => key === '*' && statement.key(index - 1) !== '(');
  const mayDiffer = hasStar && tables.some((table) => chosenSchema.catalog.certainty(table) !== 'exact');
  if (open.size > 0 || mayDiffer || limit !== undefined || statement.ddl || statement.verb === 'PRAGMA')
    return undefined;
  const holes = statement.tokens.flatMap((token, index) =>
    hasHole(token) ? (statement.outline.positions[index] ?? []) : [],
  );
  const results = statement.outline.positions.find(({ clause }) => clause === 'select' || clause === 'returning');
  if (
    holes.some(
      ({ clause }) =>
        clause === 'select' || clause === 'returning' || (hasStar && (clause === 'from' || clause === 'on')),
    )
  )
    return undefined;
  if (holes.length > 0 && !results) return undefined;
  const filler = new HoleFiller(statement);
  for (;;) {
    const { edits } = filler;
    const { failure, columns } = sandbox.compile(applyEdits(statement.text, edits), {
      doubleQuotedStrings: true,
      withColumns: true,
    });
    if (!failure) return columns;
    if (!filler.tryAnother(failure.offset < 0 ? statement.text.length : offsetBefore(edits, failure.offset)))
      return undefined;
  }
}
