import { changeBetween, type TextChange } from '../../text/changes';
import { changedParts } from '../flow/changed-parts';
import { type ChangedParts, FileWatch } from '../flow/file-watch';
import type { CodeType } from '../ir/host-language';
import { reasonFor } from '../ir/limits';
import type { LoadedFile, ModuleCache } from './module-cache';

interface Version {
  readonly type: CodeType;
  readonly text: string;
}

/** The files of code that results may have read. It tells their watches which parts an edit has changed. */
export class WatchedFiles {
  private readonly watches = new Map<string, FileWatch>();
  /** The version that each watch stands for. */
  private readonly versions = new Map<string, Version>();

  constructor(private readonly cache: ModuleCache) {}

  /** With a version, the file is about to be read in that. */
  watchOf(path: string, version?: Version): FileWatch {
    if (version && !this.versions.has(path)) this.versions.set(path, version);
    let watch = this.watches.get(path);
    if (!watch) this.watches.set(path, (watch = this.newWatch(path)));
    return watch;
  }

  /** `now` is asked only of a file that has been read. One that `isTyped` in is worth a comparison with its last version. */
  update(path: string, now: () => Version | undefined, isTyped: boolean): TextChange | undefined {
    const before = this.versions.get(path);
    const after = before && now();
    if (before && before.type === after?.type && before.text === after.text) return undefined;
    const change = before && after && changeBetween(before.text, after.text);
    const parts = change && isTyped && before.type === after.type && this.compare(path, before, after, change);
    if (after) this.versions.set(path, after);
    else this.versions.delete(path);
    if (parts) this.watches.get(path)?.changeParts(parts);
    else this.watches.get(path)?.changeAll();
    if (this.cache.get(path)?.text !== after?.text || before?.type !== after?.type) this.cache.forget(path);
    return change;
  }

  private newWatch(path: string): FileWatch {
    return new FileWatch(() => {
      const version = this.versions.get(path);
      return version && this.load(path, version, false)?.module;
    });
  }

  private compare(path: string, before: Version, after: Version, change: TextChange): ChangedParts | undefined {
    const [old, now] = [this.load(path, before, true), this.load(path, after, true)];
    return old && now && changedParts(old.module, now.module, change);
  }

  /** Undefined past a limit, which the file's own extraction reports. */
  private load(path: string, { type, text }: Version, keepsTree: boolean): LoadedFile | undefined {
    try {
      return this.cache.load(path, type, text, keepsTree);
    } catch (error) {
      if (reasonFor(error) === undefined) throw error;
      return undefined;
    }
  }
}
