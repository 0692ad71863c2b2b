/** Something that old releases of SQLite lack. */
export interface Feature {
  readonly name: string;
  /** The release that brought it, from SQLite's release history. */
  readonly since: string;
  /** What older releases do with it, when they don't refuse it. */
  readonly before?: 'ignore it' | 'give NULL';
  /** The part of SQLite that it is in, when a build can be without that. */
  readonly extension?: Extension;
}

export type Extension = 'FTS5' | 'R*Tree' | 'JSON functions' | 'math functions' | 'percentile functions';

/** Turns lists of names by release into the release of each name. */
export function releasesOf(names: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(names).flatMap(([since, list]) => list.split(' ').map((name) => [name, since])));
}

/** Negative when the first version is the older. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split('.').map(Number), b.split('.').map(Number)];
  return [0, 1, 2].map((part) => (left[part] ?? 0) - (right[part] ?? 0)).find((difference) => difference !== 0) ?? 0;
}
