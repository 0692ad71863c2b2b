import { LIMITS } from '../text/limits';
import { Database, EngineTrap } from './database';
import { ReadOnlyVfs } from './read-only-vfs';
import { readSchema, type SchemaRead } from './read-schema';
import { Runtime } from './runtime';
import { Sandbox } from './sandbox';

/** Tests and upgrades give a table many definitions, and to swap one for another costs as much as ten compiles. */
const MOST_QUERY_SANDBOXES = 48;

/** Everything that lives in one instance of the module, and goes when it traps. */
class Instance {
  private readonly sandboxes = new Map<string, Sandbox>();
  private knownVfs?: ReadOnlyVfs;
  readonly plain: Database;
  /** The last used first. */
  readonly querySandboxes: Sandbox[] = [];

  constructor(readonly runtime: Runtime) {
    this.plain = new Database(runtime);
    this.plain.rows(`PRAGMA hard_heap_limit = ${LIMITS.engineMemory}`);
  }

  sandbox(purpose: string): Sandbox {
    const sandbox = this.sandboxes.get(purpose) ?? new Sandbox(this.runtime);
    this.sandboxes.set(purpose, sandbox);
    return sandbox;
  }

  get vfs(): ReadOnlyVfs {
    return (this.knownVfs ??= new ReadOnlyVfs(this.runtime));
  }
}

/** Real SQLite. It keeps nothing that can't be made again, so it can be replaced between any two calls. */
export class Engine {
  /** The statements that have run into a limit. A view with such a query is not tried again. */
  readonly tooCostly = new Set<string>();
  private readonly names = new Map<string, ReadonlySet<string>>();
  private restarting?: Promise<void>;

  private constructor(
    private instance: Instance,
    private readonly trappedOn: Set<string>,
    private readonly log: (message: string) => void,
  ) {}

  static async start(log: (message: string) => void): Promise<Engine> {
    const trappedOn = new Set<string>();
    return new Engine(new Instance(await Runtime.start(trappedOn)), trappedOn, log);
  }

  /** For queries. It keeps its tables from one statement to the next, so it is one that `fits` where there is any. */
  queries(fits: (sandbox: Sandbox) => boolean = () => true): Sandbox {
    const { querySandboxes: all, runtime } = this.instance;
    const index = all.findIndex(fits);
    if (index === 0 && all[0]) return all[0];
    const [kept] = index > 0 ? all.splice(index, 1) : all.splice(MOST_QUERY_SANDBOXES - 1);
    const sandbox = kept ?? new Sandbox(runtime);
    all.unshift(sandbox);
    return sandbox;
  }

  /** For DDL, whose verdict depends on every object present. It holds only what one statement needs. */
  get definitions(): Sandbox {
    return this.instance.sandbox('definitions');
  }

  /** For trying literal values against constraints. */
  get trials(): Sandbox {
    return this.instance.sandbox('trials');
  }

  /** Does the work in a database of its own, which is gone afterwards. */
  inNewDatabase<T>(work: (sandbox: Sandbox) => T): T {
    const sandbox = new Sandbox(this.instance.runtime);
    const result = work(sandbox);
    sandbox.close();
    return result;
  }

  get functionNames(): ReadonlySet<string> {
    return this.list('SELECT name FROM pragma_function_list');
  }

  get pragmaNames(): ReadonlySet<string> {
    return this.list('PRAGMA pragma_list');
  }

  readSchema(path: string): SchemaRead {
    return readSchema(this.instance.runtime, this.instance.vfs, path);
  }

  /** Does the work. When SQLite traps, starts a new one and does the work again, without the SQL that it trapped on. */
  async surviving<T>(work: () => T): Promise<T> {
    for (;;) {
      await this.restarting;
      try {
        return work();
      } catch (error) {
        if (!(error instanceof EngineTrap) || this.trappedOn.has(error.sql)) throw error;
        this.log(error.message);
        this.trappedOn.add(error.sql);
        this.restarting = Runtime.start(this.trappedOn).then((runtime) => void (this.instance = new Instance(runtime)));
      }
    }
  }

  private list(sql: string): ReadonlySet<string> {
    const names = this.names.get(sql) ?? new Set(this.instance.plain.rows(sql).map(([name = '']) => name));
    this.names.set(sql, names);
    return names;
  }
}
