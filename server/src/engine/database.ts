import { LIMITS } from '../text/limits';
import { withCommas } from '../text/numbers';
import type { Pointer, Runtime } from './runtime';

export interface Failure {
  readonly code: number;
  readonly message: string;
  /** Where SQLite points in the SQL, in UTF-16 units, or -1. */
  readonly offset: number;
}

export interface Outcome {
  readonly failure?: Failure;
  /** The names of the result's columns, when asked for. */
  readonly columns?: readonly string[];
}

export const RESULT = { ok: 0, noMemory: 7, interrupt: 9, corrupt: 11, tooBig: 18, notADatabase: 26 } as const;
const [ROW, DONE] = [100, 101];
const [OPEN_READ_ONLY, OPEN_READ_WRITE] = [1, 6];
const [DQS_DML, DQS_DDL] = [1013, 1014];
const [AUTHORIZE_PRAGMA, IGNORE] = [19, 2];
const STEPS_BETWEEN_CHECKS = 2000;

/** SQLite's module failed in a way that leaves its memory unusable. */
export class EngineTrap extends Error {
  constructor(
    readonly sql: string,
    cause: unknown,
  ) {
    super(`SQLite trapped (${cause instanceof Error ? cause.message : String(cause)}) on: ${sql.slice(0, 200)}`, {
      cause,
    });
  }
}

/** One call runs at a time, so all connections share its budget. */
let stepsLeft = 0;

function isOverBudget(): number {
  return (stepsLeft -= STEPS_BETWEEN_CHECKS) < 0 ? 1 : 0;
}

/** A connection, to an empty database in memory unless a file and its VFS are given. */
export class Database {
  readonly handle: Pointer;

  constructor(
    private readonly runtime: Runtime,
    file?: { name: string; vfs: string },
  ) {
    const { native, output } = runtime;
    const open = (vfs: Pointer): number =>
      native.sqlite3_open_v2(
        runtime.pass(file?.name ?? ':memory:'),
        output,
        file ? OPEN_READ_ONLY : OPEN_READ_WRITE,
        vfs,
      );
    const code = file ? runtime.withCString(file.vfs, open) : open(0);
    this.handle = runtime.readPointer(output);
    if (code !== RESULT.ok) throw new Error(this.failure(code, '').message);
    const onProgress = runtime.callback('progress', 'i(p)', isOverBudget);
    native.sqlite3_progress_handler(this.handle, STEPS_BETWEEN_CHECKS, onProgress, 0);
  }

  allowDoubleQuotedStrings(allowed: boolean): void {
    for (const option of [DQS_DML, DQS_DDL]) {
      this.runtime.native.sqlite3__wasm_db_config_ip(this.handle, option, allowed ? 1 : 0, 0);
    }
  }

  /** Compiles a statement and never runs it. Pragmas, some of which act while being compiled, are made inert. */
  compile(sql: string, withColumns = false): Outcome {
    const { runtime } = this;
    const { native } = runtime;
    const mayBePragma = /pragma\b/i.test(sql);
    if (mayBePragma) {
      const authorize = runtime.callback('authorize', 'i(pipppp)', (_, action) =>
        action === AUTHORIZE_PRAGMA ? IGNORE : 0,
      );
      native.sqlite3_set_authorizer(this.handle, authorize, 0);
    }
    let columns: string[] | undefined;
    const failure = this.prepared(sql, (statement) => {
      if (!withColumns) return RESULT.ok;
      const length = native.sqlite3_column_count(statement);
      columns = Array.from({ length }, (_, index) => runtime.read(native.sqlite3_column_name(statement, index)));
      return RESULT.ok;
    });
    if (mayBePragma) native.sqlite3_set_authorizer(this.handle, 0, 0);
    return { failure, columns };
  }

  /** Runs one statement. */
  run(sql: string, onRow?: (row: string[]) => void): Failure | undefined {
    const { runtime } = this;
    const { native } = runtime;
    return this.prepared(sql, (statement) => {
      let code;
      while ((code = native.sqlite3_step(statement)) === ROW) {
        const length = native.sqlite3_column_count(statement);
        onRow?.(Array.from({ length }, (_, index) => runtime.read(native.sqlite3_column_text(statement, index))));
      }
      return code === DONE ? RESULT.ok : code;
    });
  }

  /** Runs a statement of our own, which only a fault of ours can make fail. */
  rows(sql: string): string[][] {
    const rows: string[][] = [];
    const failure = this.run(sql, (row) => rows.push(row));
    if (failure) throw new Error(`${failure.message}, in: ${sql}`);
    return rows;
  }

  close(): void {
    this.runtime.native.sqlite3_close_v2(this.handle);
  }

  private prepared(sql: string, use: (statement: Pointer) => number): Failure | undefined {
    const { runtime } = this;
    if (runtime.trappedOn.has(sql)) return { code: RESULT.tooBig, message: 'SQLite fails on it', offset: -1 };
    const scale = 1 + sql.length / 1_000_000;
    stepsLeft = LIMITS.compileSteps * scale;
    try {
      let code = runtime.native.sqlite3_prepare_v2(this.handle, runtime.pass(sql), -1, runtime.output, 0);
      const statement = runtime.readPointer(runtime.output);
      stepsLeft = LIMITS.runSteps * scale;
      if (code === RESULT.ok && statement !== 0) code = use(statement);
      const failure = code === RESULT.ok ? undefined : this.failure(code, sql);
      runtime.native.sqlite3_finalize(statement);
      return failure;
    } catch (error) {
      throw new EngineTrap(sql, error);
    }
  }

  private failure(code: number, sql: string): Failure {
    const { native } = this.runtime;
    const bytes = native.sqlite3_error_offset(this.handle);
    const offset = bytes <= 0 ? bytes : Buffer.from(sql.slice(0, bytes)).toString('utf8', 0, bytes).length;
    return { code, message: this.runtime.read(native.sqlite3_errmsg(this.handle)), offset };
  }
}

/** Names the limit that a failure comes from, if it does. */
export function limitBehind({ code, message }: Failure): string | undefined {
  if (code === RESULT.interrupt)
    return `compiling it takes more than the limit of ${withCommas(LIMITS.compileSteps)} steps`;
  if (code === RESULT.noMemory) return `compiling it needs more than the limit of ${LIMITS.engineMemory / 1e6} MB`;
  return code === RESULT.tooBig ? `it is past a limit of SQLite: ${message}` : undefined;
}
