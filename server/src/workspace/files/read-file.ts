import { readFileSync, statSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { decode } from '../../text/encoding';
import { isSystemError } from '../../text/errors';
import type { EncodingGuess } from '../../text/guess-encoding';
import { LIMITS, megabytes } from '../../text/limits';
import { hasBundleName, hasBundleText, mayBeBundle } from './bundles';

/** Without a text, the file is a bundle, has a problem, or is not there. */
export interface FileContent {
  readonly text?: string;
  readonly guess?: EncodingGuess;
  readonly problem?: string;
  readonly isBundle?: boolean;
}

export function readFromDisk(path: string, limit: number, skipsBundles = false): FileContent {
  const looksForBundle = skipsBundles && mayBeBundle(path);
  try {
    const stats = isAbsolute(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
    if (!stats?.isFile()) return {};
    if (looksForBundle && hasBundleName(path)) return { isBundle: true };
    const tooLarge = {
      problem: `at ${megabytes(stats.size)} it is over the limit of ${megabytes(limit)} for its kind of file`,
    };
    if (stats.size > (looksForBundle ? LIMITS.scriptSize : limit)) return tooLarge;
    const { text, guess, problem } = decode(readFileSync(path));
    if (looksForBundle && hasBundleText(text)) return { isBundle: true };
    return stats.size > limit ? tooLarge : problem === undefined ? { text, guess } : { problem };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return { problem: error.message };
  }
}

export function problemWithScript(text: string): string | undefined {
  if (text.startsWith('version https://git-lfs')) return 'it is a Git LFS pointer; `git lfs pull` fetches the script';
  if (text.startsWith('SQLite format 3\0')) return 'it is a database, not a script';
  return text.slice(0, 2000).includes('\0') ? 'it is binary, not text' : undefined;
}
