import type { SourceFiles } from './extraction';

/** Which files have a match of each pattern that was asked for. It reads the text, so that no file is parsed to find out. */
export class TextMatches {
  private readonly known = new Map<RegExp, Map<string, boolean>>();

  constructor(private readonly files: SourceFiles) {}

  filesWith(pattern: RegExp, isCandidate: (path: string) => boolean): string[] {
    const answers = this.known.get(pattern) ?? new Map<string, boolean>();
    this.known.set(pattern, answers);
    return this.files.paths().filter((path) => {
      if (!isCandidate(path)) return false;
      const hasMatch = answers.get(path) ?? pattern.test(this.files.read(path) ?? '');
      answers.set(path, hasMatch);
      return hasMatch;
    });
  }

  forget(path: string): void {
    for (const answers of this.known.values()) answers.delete(path);
  }
}
