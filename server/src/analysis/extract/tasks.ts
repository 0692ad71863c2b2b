import { type Reads, recorded } from '../../incremental/memo';
import type { Interner } from '../../incremental/places';
import { stoppingPoint } from '../../incremental/slices';
import type { ModuleGraph } from '../values/module-graph';
import type { FileContext } from './file-context';
import { addNotes, type Notes, notesAddedBy } from './notes';

/** The outcome of a task. All of it is plain data, in which an edit can move the places. */
export interface Task {
  readonly value: unknown;
  readonly notes: Partial<Notes>;
  /** The file's own helpers when it began. */
  readonly helpers: string;
  readonly reads: Reads;
}

export interface TaskSetting {
  /** The tasks of the file's last extraction, by their keys. */
  readonly earlier: ReadonlyMap<string, Task>;
  /** Collects those of this one. */
  readonly done: Map<string, Task>;
  readonly interner: Interner;
  /** Does the work with a graph of its own, and records what it reads through that. */
  withGraph<T>(work: (graph: ModuleGraph) => T): T;
}

/**
 * Divides an extraction into tasks, mostly a few for each function. A task is not done again while all that it read
 * stays the same. Without a setting, nothing is recorded and all tasks share one context.
 */
export class Tasks {
  constructor(private readonly setting?: TaskSetting) {}

  /** The key must tell all that the work is given, apart from what it reads and what `holds` checks. */
  run<T>(shared: FileContext, key: string, work: (context: FileContext) => T, holds?: (value: T) => boolean): T {
    const { setting } = this;
    if (!setting || shared.isUndivided) return work(shared);
    const helpers = shared.helpers.signature;
    let task = setting.earlier.get(key);
    if (task?.helpers === helpers && task.reads.areCurrent && holds?.(task.value as T) !== false)
      addNotes(shared.notes, task.notes);
    else {
      let value: T | undefined;
      // What an evaluator remembers from another task would not be read again, so each has its own.
      const { value: notes, reads } = recorded(() =>
        notesAddedBy(shared.notes, () => (value = setting.withGraph((graph) => work(shared.withGraph(graph))))),
      );
      task = { value, notes, helpers, reads };
      setting.done.set(key, task);
      stoppingPoint();
    }
    task.reads.repeat();
    setting.done.set(key, task);
    return task.value as T;
  }

  /** The items, with the last extraction's objects in place of those that equal them. What rests on those then stays. */
  intern<T extends object>(items: readonly T[]): readonly T[] {
    const { setting } = this;
    return setting ? items.map((item) => setting.interner.intern(item)) : items;
  }
}
