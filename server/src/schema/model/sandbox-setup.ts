import type { Engine } from '../../engine/engine';
import type { Sandbox } from '../../engine/sandbox';
import type { Snippet } from '../../snippet/snippet';
import type { Ddl } from '../../sql/ddl';
import { fold, isName, nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import type { ChosenSchema } from './catalog';
import { expansionLimit } from './expansion';
import { openTableScript, type Table } from './table';

/** A sandbox that holds what one statement needs. */
export interface PreparedSandbox {
  readonly sandbox: Sandbox;
  readonly tables: readonly Table[];
  /** The names of tables whose columns are unknown, or that this SQLite can't create. */
  readonly open: Set<string>;
  /** Set when the statement must not be compiled. */
  readonly limit?: string;
}

const BEFORE_TABLE = new Set(['FROM', 'JOIN', 'INTO', 'UPDATE', 'TABLE', '.', ',', 'IN', 'EXISTS', 'ON']);

/** A superset of the tables that the statement names. Telling them from columns would cost more than it saves. */
function possibleTableNames({ tokens }: Statement): string[] {
  const names: string[] = [];
  let previous = '';
  for (const token of tokens) {
    if (isName(token) || (token.kind === 'string' && token.text.length < 80 && BEFORE_TABLE.has(previous))) {
      names.push(nameKey(token));
    }
    previous = token.key;
  }
  return names;
}

function hold(
  prepared: PreparedSandbox,
  name: string,
  temporary: boolean,
  table: Table | undefined,
  needsIndexes = true,
): void {
  const failure = prepared.sandbox.hold(name, temporary, needsIndexes ? table?.script : table?.scriptForReading);
  if (table && failure) prepared.sandbox.hold(name, temporary, openTableScript(table.name, temporary));
  if (table && (failure ?? table.open)) prepared.open.add(name);
}

/** Visits each name, and each that the views and triggers among them mention. */
function followMentions(
  names: string[],
  chosenSchema: ChosenSchema,
  visit: (name: string, main?: Table, temporary?: Table) => void,
): Table[] {
  const tables: Table[] = [];
  const add = (table: Table): void => {
    if (tables.includes(table)) return;
    tables.push(table);
    for (const mention of table.mentions) names.push(mention);
  };
  for (const name of names) {
    const main = chosenSchema.main(name);
    const temporary = chosenSchema.temporary(name);
    visit(name, main, temporary);
    if (main) add(main);
    if (temporary) add(temporary);
  }
  return tables;
}

const isPlainQuery = ({ verb, tokens }: Statement): boolean =>
  verb === 'SELECT' && !tokens.some(({ key }) => key === 'INDEXED');

export function prepareForQuery(
  engine: Engine,
  statement: Statement,
  chosenSchema: ChosenSchema,
  needsIndexes = !isPlainQuery(statement),
): PreparedSandbox {
  const sandbox = engine.queries;
  sandbox.makeRoom();
  sandbox.allowSchemaWrites(chosenSchema.catalog.isSchemaWritable === true);
  const prepared: { -readonly [K in keyof PreparedSandbox]: PreparedSandbox[K] } = {
    sandbox,
    tables: [],
    open: new Set(),
  };
  prepared.tables = followMentions(possibleTableNames(statement), chosenSchema, (name, main, temporary) => {
    // A view may say INDEXED BY of the tables that are visited after it.
    needsIndexes ||= (temporary ?? main)?.mentions.includes('indexed') === true;
    hold(prepared, name, false, main, needsIndexes);
    if (temporary ?? sandbox.holdsTemporaryTables) hold(prepared, name, true, temporary, needsIndexes);
  });
  prepared.limit = expansionLimit(engine, statement, prepared.tables, chosenSchema);
  return prepared;
}

/** Renaming rewrites the views, triggers and foreign keys that name the table. */
function dependantsOf(table: Table, chosenSchema: ChosenSchema): string[] {
  const depends = (other: Table): boolean =>
    other.mentions.includes(table.key) || other.structure.foreignKeys.some((key) => fold(key.table) === table.key);
  return chosenSchema.catalog
    .tables()
    .filter((other) => other.source === table.source && other.dialect === 'sqlite' && depends(other))
    .map((other) => other.key);
}

function neededBy(ddl: Ddl, statement: Statement, chosenSchema: ChosenSchema): string[] {
  const name = nameKey(ddl.name);
  const { alteration } = ddl;
  const names = [name, ...(ddl.on ? [nameKey(ddl.on)] : [])];
  if (alteration?.action === 'rename-table') names.push(nameKey(alteration.to));
  const owners = names.flatMap((each) => chosenSchema.catalog.ownerOf(each)?.key ?? []);
  const altered = alteration && alteration.action !== 'add-column' ? chosenSchema.table(name) : undefined;
  const queried = ddl.object === 'table' && ddl.query !== undefined ? possibleTableNames(statement) : [];
  return [...names, ...owners, ...queried, ...(altered ? dependantsOf(altered, chosenSchema) : [])];
}

/** The name that a statement gives to something new. */
function newName({ verb, name, alteration }: Ddl): string | undefined {
  if (alteration?.action === 'rename-table') return nameKey(alteration.to);
  return verb === 'CREATE' ? nameKey(name) : undefined;
}

/** Creating what another file also has is how it got there, so only the snippet's own objects are in the way. */
export function tablesForDefinition(
  statement: Statement,
  ddl: Ddl,
  chosenSchema: ChosenSchema,
  snippet: Snippet,
): Table[] {
  const taken = newName(ddl);
  const isTarget = (table: Table): boolean => !!ddl.on && table.key === nameKey(ddl.on);
  return followMentions(neededBy(ddl, statement, chosenSchema), chosenSchema, () => undefined).flatMap((table) => {
    const isShadowed = ddl.temporary && !table.temporary;
    if (table.key === taken && !isTarget(table) && !isShadowed && (table.open || !table.isCreatedIn(snippet)))
      return [];
    const indexesAndTriggers = table.indexesAndTriggers.filter(
      (each) => fold(each.name) !== taken || each.createdIn === snippet,
    );
    return [indexesAndTriggers.length < table.indexesAndTriggers.length ? table.with({ indexesAndTriggers }) : table];
  });
}

/** The sandbox for DDL, with just these tables. */
export function holdingOnly(engine: Engine, tables: readonly Table[], isSchemaWritable = false): PreparedSandbox {
  const prepared = { sandbox: engine.definitions, tables, open: new Set<string>() };
  prepared.sandbox.allowSchemaWrites(isSchemaWritable);
  prepared.sandbox.keepOnly(tables.map((table) => table.script));
  for (const table of tables) hold(prepared, table.key, table.temporary, table);
  return prepared;
}

export function prepareForDefinition(
  engine: Engine,
  statement: Statement,
  ddl: Ddl,
  chosenSchema: ChosenSchema,
  snippet: Snippet,
): PreparedSandbox {
  const tables = tablesForDefinition(statement, ddl, chosenSchema, snippet);
  const limit =
    ddl.object === 'table' && ddl.query !== undefined
      ? expansionLimit(engine, statement, tables, chosenSchema)
      : undefined;
  return { ...holdingOnly(engine, tables, chosenSchema.catalog.isSchemaWritable), limit };
}
