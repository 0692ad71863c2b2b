import { readdirSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import picomatch from 'picomatch';
import { IGNORES_CASE, canonicalPath, relativePath } from '../../text/paths';

const MATCHING = { dot: true, nocase: IGNORES_CASE };

const normalize = (glob: string): string => glob.replaceAll('\\', '/').replace(/^\.\/|\/$/g, '');

/** Tests paths against globs that are relative to a folder. One without a slash matches at any depth, and a folder takes in all below it. */
export function matcher(folder: string, globs: readonly string[]): (path: string) => boolean {
  const patterns = globs.flatMap((written) => {
    const glob = normalize(written);
    const anywhere = /[\\/]./.test(written) ? [] : [`**/${glob}`];
    return [glob, ...anywhere].flatMap((each) => [each, `${each}/**`]);
  });
  const isMatch = picomatch(patterns, MATCHING);
  return (path) => isMatch(relativePath(folder, path));
}

function filesUnder(folder: string, depth: number): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return path;
    return depth > 1 && entry.name !== 'node_modules' && entry.name !== '.git' ? filesUnder(path, depth - 1) : [];
  });
}

/** The files that a path or glob names, ignored or not. Of a folder's files, `isWanted` picks. */
export function expandGlob(folder: string, glob: string, isWanted: (path: string) => boolean): string[] {
  const literal = canonicalPath(folder, glob);
  const stats = statSync(literal, { throwIfNoEntry: false });
  if (stats) return stats.isDirectory() ? filesUnder(literal, Infinity).filter(isWanted).sort() : [literal];
  const {
    base,
    glob: pattern,
    isGlob,
  } = picomatch.scan(isAbsolute(glob) ? glob.replaceAll('\\', '/') : normalize(glob));
  const start = canonicalPath(folder, base);
  if (!isGlob || !statSync(start, { throwIfNoEntry: false })?.isDirectory()) return [];
  const isMatch = picomatch(pattern, MATCHING);
  const takesAnyName = pattern.endsWith('*');
  return filesUnder(start, pattern.includes('**') ? Infinity : pattern.split('/').length)
    .filter((path) => isMatch(relativePath(start, path)) && (!takesAnyName || isWanted(path)))
    .sort();
}
