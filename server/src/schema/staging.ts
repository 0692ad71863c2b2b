import type { Engine } from '../engine/engine';
import type { Sandbox } from '../engine/sandbox';
import type { Snippet } from '../hosts/snippet';
import type { Ddl } from '../sql/ddl';
import { fold, isName, nameKey } from '../sql/names';
import type { Statement } from '../sql/statement';
import type { Reading } from './catalog';
import { expansionLimit } from './expansion';
import { openBlueprint, type Table } from './table';

/** A sandbox that holds what one statement needs. */
export interface Stage {
  readonly sandbox: Sandbox;
  readonly tables: readonly Table[];
  /** The names of tables whose columns are unknown, or that this SQLite can't create. */
  readonly open: Set<string>;
  /** Set when the statement must not be compiled. */
  readonly limit?: string;
}

const BEFORE_TABLE = new Set(['FROM', 'JOIN', 'INTO', 'UPDATE', 'TABLE', '.', ',', 'IN', 'EXISTS', 'ON']);

/** A superset of the tables that the statement names. Telling them from columns would cost more than it saves. */
function namesIn({ tokens }: Statement): string[] {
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

function hold(stage: Stage, name: string, temporary: boolean, table: Table | undefined): void {
  const failure = stage.sandbox.hold(name, temporary, table?.blueprint);
  if (table && failure) stage.sandbox.hold(name, temporary, openBlueprint(table.name, temporary));
  if (table && (failure ?? table.open)) stage.open.add(name);
}

/** Visits each name, and each that the views and triggers among them mention. */
function followMentions(
  names: string[],
  reading: Reading,
  visit: (name: string, main?: Table, temporary?: Table) => void,
): Table[] {
  const tables: Table[] = [];
  const add = (table: Table): void => {
    if (tables.includes(table)) return;
    tables.push(table);
    for (const mention of table.mentions) names.push(mention);
  };
  for (const name of names) {
    const main = reading.main(name);
    const temporary = reading.temporary(name);
    visit(name, main, temporary);
    if (main) add(main);
    if (temporary) add(temporary);
  }
  return tables;
}

export function stageQuery(engine: Engine, statement: Statement, reading: Reading): Stage {
  const sandbox = engine.queries;
  sandbox.makeRoom();
  sandbox.allowSchemaWrites(reading.catalog.isSchemaWritable === true);
  const stage: { -readonly [K in keyof Stage]: Stage[K] } = { sandbox, tables: [], open: new Set() };
  stage.tables = followMentions(namesIn(statement), reading, (name, main, temporary) => {
    hold(stage, name, false, main);
    if (temporary ?? sandbox.holdsTemporaryTables) hold(stage, name, true, temporary);
  });
  stage.limit = expansionLimit(engine, statement, stage.tables, reading);
  return stage;
}

/** Renaming rewrites the views, triggers and foreign keys that name the table. */
function dependantsOf(table: Table, reading: Reading): string[] {
  const depends = (other: Table): boolean =>
    other.mentions.includes(table.key) || other.structure.foreignKeys.some((key) => fold(key.table) === table.key);
  return reading.catalog
    .tables()
    .filter((other) => other.source === table.source && other.dialect === 'sqlite' && depends(other))
    .map((other) => other.key);
}

function neededBy(ddl: Ddl, statement: Statement, reading: Reading): string[] {
  const name = nameKey(ddl.name);
  const { alteration } = ddl;
  const names = [name, ...(ddl.on ? [nameKey(ddl.on)] : [])];
  if (alteration?.action === 'rename-table') names.push(nameKey(alteration.to));
  const owners = names.flatMap((each) => reading.catalog.ownerOf(each)?.key ?? []);
  const altered = alteration && alteration.action !== 'add-column' ? reading.table(name) : undefined;
  const queried = ddl.object === 'table' && ddl.query !== undefined ? namesIn(statement) : [];
  return [...names, ...owners, ...queried, ...(altered ? dependantsOf(altered, reading) : [])];
}

/** The name that a statement gives to something new. */
function newName({ verb, name, alteration }: Ddl): string | undefined {
  if (alteration?.action === 'rename-table') return nameKey(alteration.to);
  return verb === 'CREATE' ? nameKey(name) : undefined;
}

/** Creating what another file also has is how it got there, so only the snippet's own objects are in the way. */
export function stageDefinition(
  engine: Engine,
  statement: Statement,
  ddl: Ddl,
  reading: Reading,
  snippet: Snippet,
): Stage {
  const taken = newName(ddl);
  const isTarget = (table: Table): boolean => !!ddl.on && table.key === nameKey(ddl.on);
  const tables = followMentions(neededBy(ddl, statement, reading), reading, () => undefined).flatMap((table) => {
    const isShadowed = ddl.temporary && !table.temporary;
    if (table.key === taken && !isTarget(table) && !isShadowed && (table.open || !table.isCreatedIn(snippet)))
      return [];
    const attachments = table.attachments.filter((each) => fold(each.name) !== taken || each.createdIn === snippet);
    return [attachments.length < table.attachments.length ? table.with({ attachments }) : table];
  });
  const limit =
    ddl.object === 'table' && ddl.query !== undefined ? expansionLimit(engine, statement, tables, reading) : undefined;
  const stage = { sandbox: engine.definitions, tables, open: new Set<string>(), limit };
  stage.sandbox.allowSchemaWrites(reading.catalog.isSchemaWritable === true);
  stage.sandbox.keepOnly(tables.map((table) => table.blueprint));
  for (const table of tables) hold(stage, table.key, table.temporary, table);
  return stage;
}
