/** Something that a result can be computed from. */
interface Dependency {
  hasChangedSince(revision: number): boolean;
}

/** Counts the changes to all inputs. */
let revision = 0;
/** What the computation under way has read so far. */
let reads: Set<Dependency> | undefined;

/** What one computation read, in order. */
export class Reads {
  constructor(
    private readonly dependencies: readonly Dependency[],
    private checkedAt: number,
  ) {}

  /** Stops at the first change, since what was read after it may no longer be asked for. */
  get areCurrent(): boolean {
    const { checkedAt } = this;
    if (checkedAt === revision) return true;
    if (this.dependencies.some((each) => each.hasChangedSince(checkedAt))) return false;
    this.checkedAt = revision;
    return true;
  }

  /** Makes them reads of the computation under way too. They must be current. */
  repeat(): void {
    if (reads) for (const dependency of this.dependencies) reads.add(dependency);
  }
}

function collecting<T>(found: Set<Dependency> | undefined, work: () => T): T {
  const outer = reads;
  reads = found;
  try {
    return work();
  } finally {
    reads = outer;
  }
}

export function recorded<T>(work: () => T): { value: T; reads: Reads } {
  const found = new Set<Dependency>();
  const startedAt = revision;
  const value = collecting(found, work);
  return { value, reads: new Reads([...found], startedAt) };
}

export function unrecorded<T>(work: () => T): T {
  return collecting(undefined, work);
}

/** Whether anybody is interested in what is being read. */
export function isRecording(): boolean {
  return reads !== undefined;
}

const EVERYTHING: Dependency = { hasChangedSince: (since) => revision > since };

/** The computation under way is done again after any change at all. */
export function readEverything(): void {
  reads?.add(EVERYTHING);
}

/** Stands for state that is kept elsewhere. Its owner says when that is read and when it changes. */
export class Signal implements Dependency {
  private changedAt = 0;

  read(): void {
    reads?.add(this);
  }

  change(): void {
    this.changedAt = ++revision;
  }

  hasChangedSince(since: number): boolean {
    return this.changedAt > since;
  }
}

type Comparison<T> = (before: T, now: T) => boolean;

/** A value that is set from outside. */
export class Input<T> {
  private readonly signal = new Signal();

  constructor(
    private value: T,
    private readonly isSame: Comparison<T> = Object.is,
  ) {}

  get(): T {
    this.signal.read();
    return this.value;
  }

  set(value: T): void {
    if (!this.isSame(this.value, value)) this.signal.change();
    this.value = value;
  }
}

/**
 * A result that is computed when it is asked for, and again only if something that it read has changed. When the new
 * result `isSame` as the old one, what was computed from that stays.
 */
export class Memo<T> implements Dependency {
  private last?: { value: T; reads: Reads };
  private changedAt = 0;

  constructor(
    private readonly compute: (last: T | undefined) => T,
    private readonly isSame: Comparison<T> = Object.is,
  ) {}

  get(): T {
    reads?.add(this);
    return this.refresh();
  }

  /** The last result, which may be out of date. */
  peek(): T | undefined {
    return this.last?.value;
  }

  hasChangedSince(since: number): boolean {
    this.refresh();
    return this.changedAt > since;
  }

  private refresh(): T {
    const { last } = this;
    if (last?.reads.areCurrent) return last.value;
    const now = recorded(() => this.compute(last?.value));
    if (!last || !this.isSame(last.value, now.value)) this.changedAt = revision;
    this.last = now;
    return now.value;
  }
}

/** Asks a question, so that the computation under way depends on the answer and not on all that led to it. */
export function observe<T>(question: () => T, isSame?: Comparison<T>): T {
  return reads ? new Memo(question, isSame).get() : question();
}

/** The function with a memo for each argument, which lasts as long as that does. */
export function memoized<Key extends object, T>(compute: (key: Key) => T, isSame?: Comparison<T>): (key: Key) => T {
  const memos = new WeakMap<Key, Memo<T>>();
  return (key) => {
    let memo = memos.get(key);
    if (!memo) memos.set(key, (memo = new Memo(() => compute(key), isSame)));
    return memo.get();
  };
}

/** The same for names. Typing makes up new ones all the time, so a memo lasts only while some result has read it. */
export function memoizedByName<Name extends string, T>(
  compute: (name: Name) => T,
  isSame?: Comparison<T>,
): (name: Name) => T {
  const memos = new Map<Name, WeakRef<Memo<T>>>();
  let sweepAt = 100;
  return (name) => {
    let memo = memos.get(name)?.deref();
    if (!memo) memos.set(name, new WeakRef((memo = new Memo(() => compute(name), isSame))));
    if (memos.size > sweepAt) {
      for (const [other, reference] of memos) if (!reference.deref()) memos.delete(other);
      sweepAt = 2 * memos.size + 100;
    }
    return memo.get();
  };
}
