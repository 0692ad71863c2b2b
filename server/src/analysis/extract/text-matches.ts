import { haveSameItems } from '../../incremental/equality';
import { memoized, Signal, unrecorded } from '../../incremental/memo';
import type { HostLanguage } from '../ir/host-language';
import type { SourceFiles } from './extraction';

/** Which files have a match of each pattern that was asked for. It reads the text, so that no file is parsed to find out. */
export class TextMatches {
  /** Among the files that a language can import. */
  readonly filesFor = memoized((language: HostLanguage) =>
    memoized((pattern: RegExp): readonly string[] => this.findFiles(pattern, language), haveSameItems),
  );
  private readonly known = new Map<RegExp, Map<string, boolean>>();
  private readonly signal = new Signal();

  constructor(
    private readonly files: SourceFiles,
    private readonly isImportable: (path: string, language: HostLanguage) => boolean,
  ) {}

  forget(path: string): void {
    for (const answers of this.known.values()) answers.delete(path);
    this.signal.change();
  }

  private findFiles(pattern: RegExp, language: HostLanguage): string[] {
    this.signal.read();
    const answers = this.known.get(pattern) ?? new Map<string, boolean>();
    this.known.set(pattern, answers);
    return this.files.paths().filter((path) => {
      if (answers.get(path) === false || !this.isImportable(path, language)) return false;
      if (!answers.has(path)) answers.set(path, pattern.test(unrecorded(() => this.files.read(path)) ?? ''));
      return answers.get(path);
    });
  }
}
