import { readFileSync, statSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Edit } from '../../text/edits';
import { decode, editBytes } from '../../text/encoding';
import { isSystemError } from '../../text/errors';
import type { EncodingGuess } from '../../text/guess-encoding';
import { LIMITS, megabytes } from '../../text/limits';
import { hasBundleName, hasBundleText, mayBeBundle } from './bundles';
import { isNotebook, Notebook } from './notebook';
import { holdsStatement } from './unread-sql';

/** Without a text, the file is a bundle, has a problem, or is not there. */
export interface FileContent {
  readonly text?: string;
  readonly guess?: EncodingGuess;
  readonly problem?: string;
  readonly isBundle?: boolean;
  /** Set when the text is a notebook's code, and not the JSON that the file holds. */
  readonly notebook?: Notebook;
}

/** The text that is checked for a file with these bytes. */
export function contentOf(path: string, bytes: Buffer): FileContent & { readonly text: string } {
  const { text, guess, problem } = decode(bytes);
  if (problem !== undefined || !isNotebook(path)) return { text, guess, problem };
  const notebook = Notebook.read(text);
  if (typeof notebook === 'string') return { text: '', problem: notebook };
  if (notebook.isRead) return { text: notebook.text, guess, notebook };
  const isMissed = holdsStatement(notebook.text);
  return { text: '', problem: isMissed ? `its kernel's language is ${notebook.language}, not Python` : undefined };
}

/** The file's bytes after edits of the text that `contentOf` gives. Undefined when its encoding can't hold them. */
export function editContent(path: string, bytes: Buffer, edits: readonly Edit[]): Buffer | undefined {
  const { notebook } = contentOf(path, bytes);
  return editBytes(bytes, notebook ? edits.flatMap((edit) => notebook.storedEdits(edit)) : edits);
}

export function readFromDisk(path: string, textLimit: number, skipsBundles = false): FileContent {
  // Most of a notebook is the output of its cells.
  const limit = isNotebook(path) ? LIMITS.scriptSize : textLimit;
  const looksForBundle = skipsBundles && mayBeBundle(path);
  try {
    const stats = isAbsolute(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
    if (!stats?.isFile()) return {};
    if (looksForBundle && hasBundleName(path)) return { isBundle: true };
    const tooLarge = {
      problem: `at ${megabytes(stats.size)} it is over the limit of ${megabytes(limit)} for its kind of file`,
    };
    if (stats.size > (looksForBundle ? LIMITS.scriptSize : limit)) return tooLarge;
    const { text, guess, problem, notebook } = contentOf(path, readFileSync(path));
    if (looksForBundle && hasBundleText(text)) return { isBundle: true };
    return stats.size > limit ? tooLarge : problem === undefined ? { text, guess, notebook } : { problem };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return { problem: error.message };
  }
}

/** In bytes. 0 for a file that can't be looked at: reading it tells why. */
export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch (error) {
    if (isSystemError(error)) return 0;
    throw error;
  }
}

export function problemWithScript(text: string): string | undefined {
  if (text.startsWith('version https://git-lfs')) return 'it is a Git LFS pointer; `git lfs pull` fetches the script';
  if (text.startsWith('SQLite format 3\0')) return 'it is a database, not a script';
  return text.slice(0, 2000).includes('\0') ? 'it is binary, not text' : undefined;
}
