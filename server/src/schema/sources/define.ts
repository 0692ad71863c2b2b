import type { Engine } from '../../engine/engine';
import { LIBSQL_ADDITIONS } from '../../libraries/drivers/additions';
import type { Ddl } from '../../sql/ddl';
import { quoteName, quoteString, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { hasHole, HOLE } from '../../sql/tokens';
import { applyEdits, replace } from '../../text/edits';
import { ChosenSchema } from '../model/catalog';
import { columnsOfQuery } from '../model/query-columns';
import { prepareForDefinition } from '../model/sandbox-setup';
import { type IndexOrTrigger, type PlacedStatement, type Source, Table } from '../model/table';

/** The text with an unknown string for each hole that is only a value. Undefined when a hole may hide a column. */
export function withoutHoles(statement: Statement): string | undefined {
  if (!statement.hasHoles) {
    // libSQL's RANDOM ROWID stands after the columns, and changes none of them.
    const { text } = statement;
    const { clauses } = LIBSQL_ADDITIONS;
    const end = text.lastIndexOf(')') + 1;
    return clauses && end > 0 && statement.ddl?.query === undefined
      ? text.slice(0, end) + text.slice(end).replace(clauses, ' ')
      : text;
  }
  const { tokens, ddl } = statement;
  const valueDepth = ddl?.verb === 'ALTER' ? 1 : 2;
  const edits = [];
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.key === '(') depth++;
    else if (token.key === ')') depth--;
    if (!hasHole(token) || (token.kind === 'string' && !ddl?.virtual)) continue;
    // sqlite-vec's `float[${size}]`
    if (ddl?.virtual && token.text === `[${HOLE}]`) {
      edits.push(replace(token, '[1]'));
      continue;
    }
    const isTypeSize = statement.key(index - 1) === '(' && /CHAR|DECIMAL|NUMERIC/.test(statement.key(index - 2));
    const isValue = statement.key(index - 1) === 'DEFAULT' || (depth >= valueDepth && ddl?.query === undefined);
    if (token.text !== HOLE || !isValue) {
      const added = ddl?.alteration?.action === 'add-column' ? ddl.alteration.column : undefined;
      return added && added.end <= token.start ? statement.text.slice(0, added.end) : undefined;
    }
    edits.push(replace(token, isTypeSize ? '0' : quoteString(HOLE)));
  }
  return applyEdits(statement.text, edits);
}

/** SQLite stores a CREATE statement without TEMP, IF NOT EXISTS or a database name. */
function storedForm(text: string, { object, name, virtual, unique }: Ddl): string {
  const modifier = virtual ? 'VIRTUAL ' : unique ? 'UNIQUE ' : '';
  return `CREATE ${modifier}${object.toUpperCase()} ${text.slice(name.start)}`;
}

export function defineIndexOrTrigger(placed: PlacedStatement, ddl: Ddl): IndexOrTrigger {
  const { statement } = placed;
  const definition = storedForm(withoutHoles(statement) ?? statement.text, ddl);
  const kind = ddl.object === 'index' ? 'index' : 'trigger';
  return { kind, name: unquote(ddl.name), definition, temporary: ddl.temporary, createdIn: placed.snippet };
}

export function compiles(engine: Engine, placed: PlacedStatement, ddl: Ddl, chosenSchema: ChosenSchema): boolean {
  const { statement, snippet } = placed;
  const text = withoutHoles(statement);
  if (text === undefined) return false;
  const { sandbox, limit } = prepareForDefinition(engine, statement, ddl, chosenSchema, snippet);
  return limit === undefined && !sandbox.compile(text, { doubleQuotedStrings: true }).failure;
}

/** The table or view that a CREATE makes. One that SQLite refuses is open, so that its fault is not repeated. */
export function defineTable(
  engine: Engine,
  placed: PlacedStatement,
  ddl: Ddl,
  chosenSchema: ChosenSchema,
  source: Source,
): Table | undefined {
  const { statement } = placed;
  const name = unquote(ddl.name);
  const table = new Table({
    name,
    kind: ddl.object === 'view' ? 'view' : ddl.virtual ? 'virtual' : 'table',
    definition: storedForm(withoutHoles(statement) ?? statement.text, ddl),
    source,
    temporary: ddl.temporary,
    history: [placed],
  });
  if (!compiles(engine, placed, ddl, chosenSchema)) {
    return chosenSchema.catalog.closed && !statement.hasHoles ? undefined : table.with({ open: true });
  }
  const query = ddl.object === 'table' && ddl.query !== undefined ? statement.tokens[ddl.query] : undefined;
  if (!query) return table;
  const copied = new ChosenSchema(chosenSchema.catalog);
  const known = columnsOfQuery(engine, statement.text.slice(query.start), copied);
  // In an upgrade, `CREATE TABLE copy AS SELECT * FROM pet` has whatever columns `pet` had then.
  const mayDiffer = (name: string): boolean =>
    copied.catalog.lookup(name).some((each) => copied.catalog.certainty(each) !== 'exact');
  const isWhole = statement.tokens.some(({ key }, index) => key === '*' && statement.key(index - 1) !== '(');
  const columns = isWhole && copied.met.some(mayDiffer) ? undefined : known;
  const list = columns?.map((column) => `${quoteName(column.name)} ${column.type}`.trim()).join(', ');
  return table.with(list === undefined ? { open: true } : { definition: `CREATE TABLE ${quoteName(name)} (${list})` });
}
