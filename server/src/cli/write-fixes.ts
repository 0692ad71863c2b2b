import {
  accessSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { applyEdits } from '../text/edits';
import { isSystemError } from '../text/errors';
import { contentOf, editContent } from '../workspace/files/read-file';
import type { Repair } from '../workspace/fix-all';

const CHANGED = 'it changed while it was being checked';
export const CANNOT_ENCODE = "its encoding can't hold the new text, or keep the rest as it is";

function overwrite(path: string, bytes: Buffer): void {
  const file = openSync(path, 'r+');
  try {
    writeFileSync(file, bytes);
    ftruncateSync(file, bytes.length);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

function writeInPlace(path: string, before: Buffer, after: Buffer): void {
  try {
    overwrite(path, after);
  } catch (error) {
    // On a full disk, the old text still fits where it was.
    overwrite(path, before);
    throw error;
  }
}

/** A new file in its place would part it from its other names, or give it another owner. */
function mustStayInPlace({ nlink, uid, gid }: Stats): boolean {
  const user = process.getuid?.() ?? 0;
  return nlink > 1 || (user !== 0 && (uid !== user || gid !== process.getgid?.()));
}

/** Writes the file, keeping its encoding, mode, owner and links to it. Returns the reason when it doesn't. */
export function writeRepair(path: string, { original, edits }: Repair): string | undefined {
  let temporary: string | undefined;
  try {
    const target = realpathSync(path);
    accessSync(target, constants.W_OK);
    const bytes = readFileSync(target);
    const { text } = contentOf(path, bytes);
    // It may have been repaired already, under another of its names.
    if (text !== original) return text === applyEdits(original, edits) ? undefined : CHANGED;
    const edited = editContent(path, bytes, edits);
    if (!edited) return CANNOT_ENCODE;
    const stats = statSync(target);
    if (mustStayInPlace(stats)) return void writeInPlace(target, bytes, edited);
    const { mode, uid, gid } = stats;
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    writeFileSync(temporary, edited, { flag: 'wx', mode, flush: true });
    if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
    chmodSync(temporary, mode);
    if (!readFileSync(target).equals(bytes)) return CHANGED;
    renameSync(temporary, target);
    return undefined;
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return error.message;
  } finally {
    if (temporary !== undefined) rmSync(temporary, { force: true });
  }
}
