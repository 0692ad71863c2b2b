import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isSystemError } from '../text/errors';
import { Pacer } from '../workspace/files/pacing';

interface Seen {
  readonly stamp: string;
  readonly changedAt: number;
  /** What a folder holds. */
  readonly names?: readonly string[];
}

export interface Change {
  readonly path: string;
  /** False when it came or went. */
  readonly isModification: boolean;
}

/** Some file systems keep times to two seconds. */
const CLOCK_STEP_MILLISECONDS = 2000;

function look(path: string, before: Seen | undefined): Seen {
  try {
    const stats = statSync(path);
    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    if (stamp === before?.stamp) return before;
    return { stamp, changedAt: stats.ctimeMs, names: stats.isDirectory() ? readdirSync(path) : undefined };
  } catch (error) {
    // Reading the file reports the cause.
    if (!isSystemError(error)) throw error;
    return { stamp: error.code ?? '', changedAt: Infinity };
  }
}

function differences(path: string, before: Seen, now: Seen): Change[] {
  if (!before.names || !now.names) return [{ path, isModification: !before.names && !now.names }];
  const [old, current] = [new Set(before.names), new Set(now.names)];
  return [...now.names.filter((name) => !old.has(name)), ...before.names.filter((name) => !current.has(name))].map(
    (name) => ({ path: join(path, name), isModification: false }),
  );
}

/** Finds changes to files and folders by looking at them again. */
export class DiskPoller {
  private seen = new Map<string, Seen>();
  private lastPoll = Date.now();

  async poll(paths: Iterable<string>): Promise<Change[]> {
    const [since, pacer] = [this.lastPoll - CLOCK_STEP_MILLISECONDS, new Pacer()];
    const started = Date.now();
    const seen = new Map<string, Seen>();
    const changes: Change[][] = [];
    for (const path of paths) {
      if (pacer.isDue) await pacer.pause();
      const before = this.seen.get(path);
      const now = look(path, before);
      seen.set(path, now);
      if (before && before.stamp !== now.stamp) changes.push(differences(path, before, now));
      // It may have changed between being read and this first look.
      if (!before && now.changedAt >= since) changes.push([{ path, isModification: !now.names }]);
    }
    this.seen = seen;
    if (seen.size > 0) this.lastPoll = started;
    return changes.flat();
  }
}
