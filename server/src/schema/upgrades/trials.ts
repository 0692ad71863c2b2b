import type { Engine } from '../../engine/engine';
import type { Sandbox } from '../../engine/sandbox';
import { alwaysQuote, fold } from '../../sql/names';
import { affinityOf } from '../model/affinity';
import { tablesFromRows } from '../model/stored';
import { insertableColumns } from '../model/structure';
import type { Table } from '../model/table';

/** A made-up row: SQL for the value of each column, by folded name. A column that is left out gets its default. */
export type Row = ReadonlyMap<string, string>;

export interface Trial {
  /** The only tables in the database. */
  readonly tables: readonly Table[];
  readonly rows?: readonly (readonly [Table, Row])[];
  /** The assignments of the pragmas that the statement runs under. */
  readonly pragmas?: readonly string[];
  readonly sql: string;
  /** A query to run afterwards. */
  readonly query?: string;
}

export interface TrialResult {
  /** Why SQLite refuses the statement. Undefined too when it refuses the tables or the rows. */
  readonly refusal?: string | undefined;
  /** The schema afterwards. Undefined unless the statement ran. */
  readonly tables?: readonly Table[];
  readonly rows: readonly (readonly string[])[];
}

const SOURCE = { kind: 'migrations', path: '' } as const;
const MOST_REMEMBERED = 10_000;

/** A row with another value in every column. Numbers fit every type, so that a value can be traced through a copy. */
export function madeUpRow({ structure }: Table, first = 1001): Map<string, string> {
  return new Map(
    insertableColumns(structure).map(({ name, type }, index) => {
      const isBlob = structure.strict && affinityOf(type) === 'BLOB';
      return [fold(name), isBlob ? `CAST('${first + index}' AS BLOB)` : String(first + index)];
    }),
  );
}

function insertOf({ name }: Table, row: Row): string {
  const values = `(${[...row.keys()].map(alwaysQuote).join(', ')}) VALUES (${[...row.values()].join(', ')})`;
  return `INSERT INTO ${alwaysQuote(name)} ${row.size > 0 ? values : 'DEFAULT VALUES'}`;
}

function runIn(sandbox: Sandbox, { tables, rows = [], pragmas = [], sql, query }: Trial): TrialResult {
  // The rows stand for ones that passed the checks, and that no trigger is run for again.
  const scripts = tables.map((table) =>
    rows.length === 0
      ? table
      : table.with({ indexesAndTriggers: table.indexesAndTriggers.filter(({ kind }) => kind === 'index') }),
  );
  sandbox.run('PRAGMA ignore_check_constraints = ON');
  const isReady =
    scripts.every(({ key, script }) => !sandbox.hold(key, false, script)) &&
    rows.every(([table, row]) => !sandbox.run(insertOf(table, row)));
  if (!isReady) return { rows: [] };
  for (const pragma of pragmas) sandbox.run(`PRAGMA ${pragma}`);
  const refusal = sandbox.run(sql)?.message;
  if (refusal !== undefined) return { refusal, rows: [] };
  const found: string[][] = [];
  if (query !== undefined) sandbox.run(query, (row) => found.push(row));
  const stored = sandbox.schemaRows().map((row) => ({ ...row, temporary: false }));
  return { tables: tablesFromRows(stored, SOURCE), rows: found };
}

const byEngine = new WeakMap<Engine, Trials>();

/**
 * Has SQLite run single statements, each in a new database with just the tables that it needs. So a statement costs the
 * same however large the schema is, and one that meets the same tables again is not run again.
 */
export class Trials {
  /** How many statements SQLite has been given. */
  count = 0;
  private recent = new Map<string, TrialResult>();
  private older = new Map<string, TrialResult>();

  private constructor(private readonly engine: Engine) {}

  static of(engine: Engine): Trials {
    const trials = byEngine.get(engine) ?? new Trials(engine);
    byEngine.set(engine, trials);
    return trials;
  }

  run(trial: Trial): TrialResult {
    const { tables, rows = [], pragmas, sql, query } = trial;
    const inserts = rows.map(([table, row]) => insertOf(table, row));
    const key = [sql, query, pragmas, ...inserts, ...tables.map(({ signature }) => signature)].join('\0');
    let result = this.recent.get(key) ?? this.older.get(key);
    if (!result) {
      this.count++;
      result = this.engine.inNewDatabase((sandbox) => runIn(sandbox, trial));
    }
    if (this.recent.size >= MOST_REMEMBERED) [this.older, this.recent] = [this.recent, new Map<string, TrialResult>()];
    this.recent.set(key, result);
    return result;
  }
}
