import type { OldestSqlite } from '../../rules/shared/rule';
import type { Project } from './projects';

/**
 * The first API level with each SQLite, from the reference of the package android.database.sqlite. It gives two numbers
 * only, but 3.7.x and 3.8.x gained features, so those rows name the earliest release reported for the level.
 */
const SQLITE_BY_API_LEVEL: readonly (readonly [number, string])[] = [
  [37, '3.50'],
  [35, '3.44'],
  [34, '3.39'],
  [31, '3.32'],
  [30, '3.28'],
  [28, '3.22'],
  [27, '3.19'],
  [26, '3.18'],
  [24, '3.9'],
  [21, '3.8.4'],
  [16, '3.7.11'],
  [11, '3.7.4'],
  [8, '3.6'],
  [3, '3.5'],
  [1, '3.4'],
];
/** The flags in AOSP's external/sqlite/dist/Android.bp turn none of these on. JSON needs no flag from 3.38. */
const ANDROID_BUILD: OldestSqlite['build'] = {
  name: 'Android',
  extensions: {
    FTS5: false,
    'R*Tree': false,
    'math functions': false,
    'percentile functions': false,
    'JSON functions': '3.38.0',
  },
};
const MIN_SDK = /^(?!\s*(?:\/\/|#)).*?min[-_.]?sdk(?:[-_.]?version)?["']?\s*[=:(]?\s*["']?(\d+)/gim;
/** These ship a SQLite of their own. */
const BUNDLED_SQLITE = /requery:sqlite-android|sqlcipher|sqlite-bundled|sqlite-android-\d|wcdb/i;

/** The SQLite that `minSdk` guarantees, from the first of the projects that sets it. */
export function androidSqlite(nearestFirst: readonly Project[]): OldestSqlite | undefined {
  const texts = nearestFirst.map(({ notes }) => [...notes.values()].join('\n'));
  if (texts.some((text) => BUNDLED_SQLITE.test(text))) return undefined;
  const levels = texts
    .map((text) => [...text.matchAll(MIN_SDK)].map((match) => Number(match[1])))
    .find(({ length }) => length > 0);
  const level = levels && Math.min(...levels);
  const version = SQLITE_BY_API_LEVEL.find(([first]) => level !== undefined && first <= level)?.[1];
  return version === undefined
    ? undefined
    : { version, reason: `minSdk ${level} guarantees only ${version}`, isEstimate: true, build: ANDROID_BUILD };
}
