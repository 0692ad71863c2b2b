import { readFileSync } from 'node:fs';
import initSqlite, { type Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import { assetPath } from '../text/assets';

export type Pointer = number;

/** The C functions that are called directly. The library's wrappers cost more than a compile does. */
export interface NativeApi {
  sqlite3_malloc(size: number): Pointer;
  sqlite3_free(memory: Pointer): void;
  sqlite3_open_v2(name: Pointer, handle: Pointer, flags: number, vfs: Pointer): number;
  sqlite3_close_v2(db: Pointer): number;
  sqlite3_prepare_v2(db: Pointer, sql: Pointer, size: number, statement: Pointer, tail: Pointer): number;
  sqlite3_step(statement: Pointer): number;
  sqlite3_finalize(statement: Pointer): number;
  sqlite3_errmsg(db: Pointer): Pointer;
  sqlite3_error_offset(db: Pointer): number;
  sqlite3_column_count(statement: Pointer): number;
  sqlite3_column_name(statement: Pointer, index: number): Pointer;
  sqlite3_column_text(statement: Pointer, index: number): Pointer;
  sqlite3_limit(db: Pointer, limit: number, value: number): number;
  sqlite3_set_authorizer(db: Pointer, callback: Pointer, data: Pointer): number;
  sqlite3_progress_handler(db: Pointer, interval: number, callback: Pointer, data: Pointer): void;
  sqlite3_collation_needed(db: Pointer, data: Pointer, callback: Pointer): number;
  sqlite3_create_collation(db: Pointer, name: Pointer, encoding: number, data: Pointer, compare: Pointer): number;
  sqlite3_create_function(db: Pointer, name: Pointer, arity: number, flags: number, ...callbacks: Pointer[]): number;
  sqlite3_create_window_function(db: Pointer, name: Pointer, arity: number, ...rest: number[]): number;
  sqlite3_create_module(db: Pointer, name: Pointer, module: Pointer, data: Pointer): number;
  sqlite3_declare_vtab(db: Pointer, sql: Pointer): number;
  sqlite3_result_error_code(context: Pointer, code: number): void;
  sqlite3__wasm_db_config_ip(db: Pointer, option: number, value: number, result: Pointer): number;
}

type Init = (options: {
  instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void;
}) => Promise<Sqlite3Static>;

const encoder = new TextEncoder();
let compiled: WebAssembly.Module | undefined;

/** One instance of SQLite's WebAssembly module, and the passing of values to and from its memory. */
export class Runtime {
  readonly native: NativeApi;
  /** Four bytes for a C function to write a result to. */
  readonly output: Pointer;
  private bytes: Uint8Array = new Uint8Array(0);
  private scratch = { pointer: 0, size: 0 };
  private readonly callbacks = new Map<string, Pointer>();

  private constructor(
    readonly library: Sqlite3Static,
    /** The SQL that an earlier instance trapped on. It is refused unseen. */
    readonly trappedOn: ReadonlySet<string>,
  ) {
    this.native = library.wasm.exports as NativeApi;
    this.output = this.native.sqlite3_malloc(8);
  }

  static async start(trappedOn: ReadonlySet<string>): Promise<Runtime> {
    const module = (compiled ??= new WebAssembly.Module(readFileSync(assetPath('sqlite3.wasm'))));
    const library = await (initSqlite as Init)({
      instantiateWasm: (imports, done) => done(new WebAssembly.Instance(module, imports)),
    });
    return new Runtime(library, trappedOn);
  }

  get memory(): Uint8Array {
    // A view is emptied when the memory grows.
    if (this.bytes.length === 0) this.bytes = this.library.wasm.heap8u();
    return this.bytes;
  }

  /** Copies text into a buffer that the next call reuses. */
  pass(text: string): Pointer {
    const size = text.length * 3 + 1;
    if (size > this.scratch.size) {
      this.native.sqlite3_free(this.scratch.pointer);
      this.scratch = { pointer: this.native.sqlite3_malloc(size + 4096), size: size + 4096 };
    }
    const { pointer } = this.scratch;
    if (pointer === 0) throw new WebAssembly.RuntimeError('SQLite is out of memory');
    const { memory } = this;
    memory[pointer + encoder.encodeInto(text, memory.subarray(pointer, pointer + size)).written] = 0;
    return pointer;
  }

  /** Passes a temporary copy of the text, for use while the shared buffer is taken. */
  withCString<T>(text: string, use: (pointer: Pointer) => T): T {
    const pointer = this.library.wasm.allocCString(text, false);
    const result = use(pointer);
    this.library.wasm.dealloc(pointer);
    return result;
  }

  read(text: Pointer): string {
    return this.library.wasm.cstrToJs(text) ?? '';
  }

  readPointer(address: Pointer): Pointer {
    return this.library.wasm.peekPtr(address);
  }

  /** A C function pointer, made once for each name. */
  callback(name: string, signature: string, body: (...parameters: number[]) => number | undefined): Pointer {
    const pointer = this.callbacks.get(name) ?? this.library.wasm.installFunction(body, signature);
    this.callbacks.set(name, pointer);
    return pointer;
  }
}
