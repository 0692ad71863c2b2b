import { alwaysQuote, fold } from '../sql/names';
import { Database, type Failure, type Outcome } from './database';
import type { Runtime } from './runtime';
import { StandIns } from './stand-ins';

/** A table or view, with its indexes and triggers, as a sandbox creates it. */
export interface TableScript {
  readonly name: string;
  readonly temporary: boolean;
  readonly isView: boolean;
  readonly sql: string;
  readonly indexesAndTriggers: readonly { readonly name: string; readonly sql: string }[];
  /** Whatever indexes and triggers the table has already may stay. */
  readonly takesAnyIndexes?: boolean;
}

export interface Compiled extends Outcome {
  /** The functions that SQLite doesn't have. Stand-ins took their place. */
  readonly unknownFunctions: readonly string[];
}

export interface CompileOptions {
  readonly doubleQuotedStrings?: boolean;
  readonly withColumns?: boolean;
}

export interface SchemaRow {
  readonly type: string;
  readonly name: string;
  readonly table: string;
  readonly sql: string;
  readonly temporary: boolean;
}

const UNKNOWN_FUNCTION = /^(?:error in .*?: )?(?:no such function: (.+)|unknown function: (.+)\(\))$/s;
const NEEDS_AGGREGATE = /non-aggregate|as a window function/;
/** What makes SQLite create the tables that it otherwise creates on first need. */
const INTERNAL_TABLES = new Map([
  ['sqlite_sequence', ['CREATE TABLE " " (a INTEGER PRIMARY KEY AUTOINCREMENT)', 'DROP TABLE " "']],
  ['sqlite_stat1', ['ANALYZE sqlite_schema']],
]);
/** Creating a table takes time in proportion to those already there, so a full sandbox starts afresh. */
const MOST_TABLES = 4000;
const MOST_SHAPES = 5000;
const LONGEST_SHAPE = 1000;

/** A temporary table and a lasting one may share a name. */
export const slot = (name: string, temporary: boolean): string => (temporary ? `\0${name}` : name);

function sameScript(a: TableScript, b: TableScript): boolean {
  return (
    a.sql === b.sql &&
    a.indexesAndTriggers.length === b.indexesAndTriggers.length &&
    a.indexesAndTriggers.every(({ sql }, index) => sql === b.indexesAndTriggers[index]?.sql)
  );
}

/** Each table and index takes a page, though it has no rows. */
function openEmpty(runtime: Runtime): Database {
  const database = new Database(runtime);
  database.rows('PRAGMA page_size = 1024');
  return database;
}

/** An empty database in memory that holds just the tables that statements have needed so far. */
export class Sandbox {
  private database: Database;
  private standIns: StandIns;
  private readonly held = new Map<string, TableScript>();
  /** Indexes and triggers share a namespace with those of every other table. */
  private readonly indexAndTriggerOwners = new Map<string, TableScript>();
  /** The shapes of statements that compiled with the tables that are held now. */
  private readonly acceptedShapes = new Set<string>();
  private doubleQuotedStrings = false;
  private temporaryCount = 0;
  private isSchemaWritable = false;

  constructor(private readonly runtime: Runtime) {
    this.database = openEmpty(runtime);
    this.standIns = new StandIns(runtime, this.database);
  }

  /** Makes the folded name stand for this table, or for none. Returns the reason when the table can't be created. */
  hold(name: string, temporary: boolean, wanted: TableScript | undefined): Failure | undefined {
    const key = slot(name, temporary);
    const present = this.held.get(key);
    if (present === wanted || (wanted?.takesAnyIndexes && present?.sql === wanted.sql)) return undefined;
    if (present && wanted && sameScript(present, wanted)) {
      this.remember(key, wanted);
      return undefined;
    }
    if (present) this.drop(present);
    return wanted && this.create(key, wanted);
  }

  /** Holding the table would mean to drop another of its name. */
  conflictsWith(name: string, wanted: TableScript): boolean {
    const present = this.held.get(slot(name, wanted.temporary));
    if (!present || present === wanted) return false;
    return wanted.takesAnyIndexes ? present.sql !== wanted.sql : !sameScript(present, wanted);
  }

  has(name: string, temporary: boolean): boolean {
    return (!temporary || this.temporaryCount > 0) && this.held.has(slot(name, temporary));
  }

  /** Drops every table but these. */
  keepOnly(wanted: readonly TableScript[]): void {
    for (const present of [...this.held.values()]) {
      if (!wanted.some((each) => sameScript(each, present))) this.drop(present);
    }
  }

  /** Starts afresh when full. Call it between statements. */
  makeRoom(): void {
    if (this.held.size >= MOST_TABLES) this.reset();
  }

  compile(sql: string, { doubleQuotedStrings = false, withColumns = false }: CompileOptions = {}): Compiled {
    this.allowDoubleQuotedStrings(doubleQuotedStrings);
    if (this.isSchemaWritable) this.database.rows('PRAGMA writable_schema = ON');
    const compiled = this.withStandIns(() => this.database.compile(sql, withColumns));
    if (this.isSchemaWritable) this.database.rows('PRAGMA writable_schema = OFF');
    return compiled;
  }

  /** Compiles as if `writable_schema` were on. What is run never sees it. */
  allowSchemaWrites(allowed: boolean): void {
    if (allowed !== this.isSchemaWritable) this.acceptedShapes.clear();
    this.isSchemaWritable = allowed;
  }

  accepts(shape: string): boolean {
    return this.acceptedShapes.has(shape);
  }

  noteAccepted(shape: string): void {
    if (this.acceptedShapes.size >= MOST_SHAPES) this.acceptedShapes.clear();
    if (shape.length <= LONGEST_SHAPE) this.acceptedShapes.add(shape);
  }

  /** Runs a statement against the empty tables. */
  run(sql: string, onRow?: (row: string[]) => void): Failure | undefined {
    this.allowDoubleQuotedStrings(true);
    return this.withStandIns(() => ({ failure: this.database.run(sql, onRow) })).failure;
  }

  /** Does the work in a transaction, and undoes it. */
  rehearse<T>(work: () => T): T {
    this.database.rows('BEGIN');
    const result = work();
    // A statement that says OR ROLLBACK may have ended the transaction already.
    this.database.run('ROLLBACK');
    return result;
  }

  schemaRows(): SchemaRow[] {
    const select = (table: string, temporary: number): string =>
      `SELECT type, name, tbl_name, sql, ${temporary} FROM ${table} WHERE sql NOT NULL AND name NOT GLOB 'sqlite_*'`;
    return this.database
      .rows(`${select('sqlite_schema', 0)} UNION ALL ${select('sqlite_temp_schema', 1)}`)
      .map(([type = '', name = '', table = '', sql = '', temporary]) => ({
        type,
        name,
        table,
        sql,
        temporary: temporary === '1',
      }));
  }

  close(): void {
    this.database.close();
  }

  private reset(): void {
    this.close();
    this.database = openEmpty(this.runtime);
    this.standIns = new StandIns(this.runtime, this.database);
    this.held.clear();
    this.acceptedShapes.clear();
    this.indexAndTriggerOwners.clear();
    this.doubleQuotedStrings = false;
    this.temporaryCount = 0;
  }

  private withStandIns(attempt: () => Outcome): Compiled {
    const unknownFunctions: string[] = [];
    const tried = new Set<string>();
    let outcome = attempt();
    while (outcome.failure && !tried.has(outcome.failure.message)) {
      const { message } = outcome.failure;
      tried.add(message);
      const [, missing, missingInSchema] = UNKNOWN_FUNCTION.exec(message) ?? [];
      const name = missing ?? missingInSchema;
      const internal = INTERNAL_TABLES.get(fold(/^no such table: (?:main\.)?(.+)$/.exec(message)?.[1] ?? ''));
      if (name !== undefined && !this.isBuiltIn(name)) {
        unknownFunctions.push(name);
        this.standIns.addFunction(name, 'scalar');
      } else if (unknownFunctions.length > 0 && NEEDS_AGGREGATE.test(message)) {
        const named = unknownFunctions.filter((each) => message.includes(`${each}()`));
        for (const each of named.length > 0 ? named : unknownFunctions) this.standIns.addFunction(each, 'window');
      } else if (internal) for (const sql of internal) this.database.rows(sql);
      else break;
      outcome = attempt();
    }
    if (unknownFunctions.length > 0) this.standIns.removeFunctions();
    return { failure: outcome.failure, columns: outcome.columns, unknownFunctions };
  }

  /** Removing a stand-in would leave a built-in function of the same name hidden for good. */
  private isBuiltIn(name: string): boolean {
    return !this.database.compile(`SELECT ${alwaysQuote(name)}()`).failure?.message.startsWith('no such function');
  }

  private allowDoubleQuotedStrings(allowed: boolean): void {
    if (allowed !== this.doubleQuotedStrings) this.database.allowDoubleQuotedStrings(allowed);
    this.doubleQuotedStrings = allowed;
  }

  private remember(key: string, script: TableScript): void {
    this.held.set(key, script);
    for (const { name } of script.indexesAndTriggers) this.indexAndTriggerOwners.set(fold(name), script);
  }

  private create(key: string, script: TableScript): Failure | undefined {
    for (const { name } of [script, ...script.indexesAndTriggers]) {
      const rival = this.indexAndTriggerOwners.get(fold(name));
      if (rival) this.dropIndexOrTrigger(name, rival);
    }
    for (const { name, sql } of script.indexesAndTriggers) {
      const namesake = sql.startsWith('CREATE TRIGGER') ? undefined : this.held.get(slot(fold(name), script.temporary));
      if (namesake) this.drop(namesake);
    }
    const failure = this.run(script.sql);
    if (failure) return failure;
    // An index or trigger that SQLite refuses has a finding where it is written. The table is usable without it.
    for (const { sql } of script.indexesAndTriggers) this.run(sql);
    this.remember(key, script);
    if (!script.temporary) return undefined;
    this.temporaryCount++;
    this.acceptedShapes.clear();
    return undefined;
  }

  /** Its owner stays, since the same statement may need it, but is created again when next asked for. */
  private dropIndexOrTrigger(name: string, owner: TableScript): void {
    for (const kind of ['INDEX', 'TRIGGER']) this.run(`DROP ${kind} IF EXISTS ${alwaysQuote(name)}`);
    this.indexAndTriggerOwners.delete(fold(name));
    this.acceptedShapes.clear();
    const indexesAndTriggers = owner.indexesAndTriggers.filter((each) => fold(each.name) !== fold(name));
    this.remember(slot(fold(owner.name), owner.temporary), { ...owner, indexesAndTriggers });
  }

  private drop(script: TableScript): void {
    const { name, temporary, isView, indexesAndTriggers } = script;
    const failure = this.run(`DROP ${isView ? 'VIEW' : 'TABLE'} ${temporary ? 'temp' : 'main'}.${alwaysQuote(name)}`);
    if (failure) throw new Error(`The sandbox can't drop ${name}: ${failure.message}`);
    this.held.delete(slot(fold(name), temporary));
    this.acceptedShapes.clear();
    for (const indexOrTrigger of indexesAndTriggers) this.indexAndTriggerOwners.delete(fold(indexOrTrigger.name));
    if (temporary) this.temporaryCount--;
  }
}
