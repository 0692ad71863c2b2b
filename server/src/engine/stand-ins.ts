import type { Database } from './database';
import type { Pointer, Runtime } from './runtime';

/** A virtual-table module whose arguments are its column definitions. It stands in for every other module. */
export const STAND_IN_MODULE = 'rowcall_stand_in';

const [UTF8, DETERMINISTIC, INNOCUOUS] = [1, 0x800, 0x200000];
const [ERROR, VTAB_SIZE, MODULE_SIZE] = [1, 12, 100];
/** The slots of `sqlite3_module`, in pointers from its start. */
const SLOT = { create: 1, connect: 2, bestIndex: 3, disconnect: 4, destroy: 5, update: 13 };

const modules = new WeakMap<Runtime, Pointer>();

function zeroed(runtime: Runtime, size: number): Pointer {
  const pointer = runtime.native.sqlite3_malloc(size);
  runtime.memory.fill(0, pointer, pointer + size);
  return pointer;
}

function createModule(runtime: Runtime): Pointer {
  const { native, library } = runtime;
  const declare = (...[db = 0, , count = 0, words = 0, table = 0]: number[]): number => {
    // The first three arguments name the module, the database and the table.
    const columns = Array.from({ length: count - 3 }, (_, at) =>
      runtime.read(runtime.readPointer(words + 4 * (at + 3))),
    );
    const code = runtime.withCString(`CREATE TABLE x (${columns.join(', ')})`, (sql) =>
      native.sqlite3_declare_vtab(db, sql),
    );
    if (code === 0) library.wasm.pokePtr(table, zeroed(runtime, VTAB_SIZE));
    return code;
  };
  const free = runtime.callback('vtab-free', 'i(p)', (table = 0) => (native.sqlite3_free(table), 0));
  const methods = {
    create: runtime.callback('vtab-create', 'i(ppippp)', declare),
    // Were it the same pointer as `create`, the module would also be a table.
    connect: runtime.callback('vtab-connect', 'i(ppippp)', declare),
    bestIndex: runtime.callback('vtab-best-index', 'i(pp)', () => 0),
    disconnect: free,
    destroy: free,
    update: runtime.callback('vtab-update', 'i(pipp)', () => ERROR),
  };
  const module = zeroed(runtime, MODULE_SIZE);
  for (const [name, slot] of Object.entries(SLOT)) {
    library.wasm.pokePtr(module + 4 * slot, methods[name as keyof typeof SLOT]);
  }
  modules.set(runtime, module);
  return module;
}

/** Gives a connection what users' connections may have and this one lacks: any collation, module and function. */
export class StandIns {
  private readonly functions = new Set<string>();

  constructor(
    private readonly runtime: Runtime,
    private readonly database: Database,
  ) {
    const { native } = runtime;
    const compare = runtime.callback('compare', 'i(pipip)', () => 1);
    const addCollation = runtime.callback('collation-needed', 'v(ppip)', (_data, db = 0, _encoding, name = 0) => {
      native.sqlite3_create_collation(db, name, UTF8, 0, compare);
      return undefined;
    });
    native.sqlite3_collation_needed(database.handle, 0, addCollation);
    const module = modules.get(runtime) ?? createModule(runtime);
    native.sqlite3_create_module(database.handle, runtime.pass(STAND_IN_MODULE), module, 0);
  }

  /** Adds a function that takes any arguments and fails when called, so that no result ever rests on it. */
  addFunction(name: string, kind: 'scalar' | 'window'): void {
    const { runtime, database } = this;
    const { native } = runtime;
    const fail = (context = 0): undefined => void native.sqlite3_result_error_code(context, ERROR);
    const step = runtime.callback('function-step', 'v(pip)', fail);
    const flags = UTF8 | DETERMINISTIC | INNOCUOUS;
    if (kind === 'scalar')
      native.sqlite3_create_function(database.handle, runtime.pass(name), -1, flags, 0, step, 0, 0);
    else {
      const final = runtime.callback('function-final', 'v(p)', fail);
      native.sqlite3_create_window_function(
        database.handle,
        runtime.pass(name),
        -1,
        flags,
        0,
        step,
        final,
        final,
        step,
        0,
      );
    }
    this.functions.add(name);
  }

  removeFunctions(): void {
    for (const name of this.functions) {
      this.runtime.native.sqlite3_create_function(this.database.handle, this.runtime.pass(name), -1, UTF8, 0, 0, 0, 0);
    }
    this.functions.clear();
  }
}
