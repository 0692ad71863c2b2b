import type { SourceFiles } from './extraction';

/** Which files have a match of each pattern that was asked for. It reads the text, so that no file is parsed to find out. */
export class TextMatches {
  private readonly known = new Map<RegExp, Map<string, boolean>>();
  private readonly searchers = new Map<RegExp, Set<string>>();

  constructor(private readonly files: SourceFiles) {}

  filesWith(pattern: RegExp, isCandidate: (path: string) => boolean, searcher: string): string[] {
    this.searchers.set(pattern, (this.searchers.get(pattern) ?? new Set<string>()).add(searcher));
    const answers = this.known.get(pattern) ?? new Map<string, boolean>();
    this.known.set(pattern, answers);
    return this.files.paths().filter((path) => {
      if (!isCandidate(path)) return false;
      const hasMatch = answers.get(path) ?? pattern.test(this.files.read(path) ?? '');
      answers.set(path, hasMatch);
      return hasMatch;
    });
  }

  /** The files that have asked for a pattern which the text has a match of. */
  searchersOf(text: string): string[] {
    return [...this.searchers].flatMap(([pattern, paths]) => (paths.size > 0 && pattern.test(text) ? [...paths] : []));
  }

  forgetSearchesBy(path: string): void {
    for (const paths of this.searchers.values()) paths.delete(path);
  }

  forget(path: string): void {
    for (const answers of this.known.values()) answers.delete(path);
  }
}
