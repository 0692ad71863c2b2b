import { isEqual } from '../../incremental/equality';
import { memoizedByName, Signal, unrecorded } from '../../incremental/memo';
import type { SourceFiles } from './extraction';

/** Which files have which names of some kind. It reads the text, so that no file is parsed to find out. */
export class NameIndex {
  /** In the order of their paths. */
  readonly filesWith = memoizedByName((name): readonly string[] => this.findFiles(name), isEqual);
  readonly namesIn = memoizedByName((path): readonly string[] => this.findNames(path), isEqual);
  private readonly namesByFile = new Map<string, readonly string[]>();
  private readonly filesByName = new Map<string, Set<string>>();
  private readonly stale = new Set<string>();
  private readonly signal = new Signal();
  private paths: readonly string[] | undefined;

  constructor(
    private readonly files: SourceFiles,
    /** How to find the names in a file's text. Undefined for a file that needn't be read. */
    private readonly finderFor: (path: string) => ((text: string) => readonly string[]) | undefined,
  ) {}

  forget(path: string): void {
    for (const name of this.namesByFile.get(path) ?? []) this.filesByName.get(name)?.delete(path);
    this.namesByFile.delete(path);
    if (this.paths) this.stale.add(path);
    this.signal.change();
  }

  private findFiles(name: string): string[] {
    this.signal.read();
    const paths = this.files.paths();
    if (paths !== this.paths) for (const path of paths) if (!this.namesByFile.has(path)) this.stale.add(path);
    this.paths = paths;
    for (const path of this.stale) this.scan(path);
    this.stale.clear();
    return [...(this.filesByName.get(name) ?? [])].sort();
  }

  private findNames(path: string): readonly string[] {
    this.signal.read();
    if (!this.namesByFile.has(path)) this.scan(path);
    return this.namesByFile.get(path) ?? [];
  }

  private scan(path: string): void {
    const find = this.finderFor(path);
    const text = find && unrecorded(() => this.files.read(path));
    if (!find || text === undefined) return;
    // A substring would keep the whole text of the file alive.
    const names = [...new Set(find(text))].map((name) => Buffer.from(name).toString());
    this.namesByFile.set(path, names);
    for (const name of names) this.filesByName.set(name, (this.filesByName.get(name) ?? new Set<string>()).add(path));
  }
}
