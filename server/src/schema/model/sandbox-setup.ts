import type { Engine } from '../../engine/engine';
import type { Sandbox, TableScript } from '../../engine/sandbox';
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

function hold(sandbox: Sandbox, open: Set<string>, table: Table, script: TableScript): void {
  const { key, temporary } = table;
  const failure = sandbox.hold(key, temporary, script);
  if (failure) sandbox.hold(key, temporary, openTableScript(table.name, temporary));
  if (failure ?? table.open) open.add(key);
}

const isAmong = (tables: readonly Table[], name: string, isTemporary: boolean): boolean =>
  tables.some(({ key, temporary }) => key === name && temporary === isTemporary);

/** The tables of these names. The names that the views and triggers among them mention are added to the list. */
function followMentions(names: string[], chosenSchema: ChosenSchema): Table[] {
  const tables: Table[] = [];
  const add = (table: Table | undefined): void => {
    if (!table || tables.includes(table)) return;
    tables.push(table);
    for (const mention of table.mentions) names.push(mention);
  };
  for (const name of names) {
    add(chosenSchema.main(name));
    add(chosenSchema.temporary(name));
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
  const names = possibleTableNames(statement);
  const tables = followMentions(names, chosenSchema);
  // A view may say INDEXED BY too.
  const withIndexes = needsIndexes || tables.some(({ mentions }) => mentions.includes('indexed'));
  const scriptOf = (table: Table): TableScript => (withIndexes ? table.script : table.scriptForReading);
  const sandbox = engine.queries((each) => !tables.some((table) => each.conflictsWith(table.key, scriptOf(table))));
  sandbox.makeRoom();
  sandbox.allowSchemaWrites(chosenSchema.catalog.isSchemaWritable === true);
  const open = new Set<string>();
  for (const name of names) {
    if (sandbox.has(name, false) && !isAmong(tables, name, false)) sandbox.hold(name, false, undefined);
    if (sandbox.has(name, true) && !isAmong(tables, name, true)) sandbox.hold(name, true, undefined);
  }
  for (const table of tables) hold(sandbox, open, table, scriptOf(table));
  return { sandbox, tables, open, limit: expansionLimit(engine, statement, tables, chosenSchema) };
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
  return followMentions(neededBy(ddl, statement, chosenSchema), chosenSchema).flatMap((table) => {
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
  for (const table of tables) hold(prepared.sandbox, prepared.open, table, table.script);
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
