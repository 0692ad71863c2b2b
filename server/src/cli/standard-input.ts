import { buffer } from 'node:stream/consumers';
import { canonicalPath } from '../text/paths';
import { sourceTypeOf } from '../workspace/files/file-kinds';
import { contentOf } from '../workspace/files/read-file';
import type { Document } from '../workspace/index/source-index';
import { UsageError } from './failure';

/** Standard input as a file, when `-` or `--stdin-filename` asks for it. */
export async function readInput(
  paths: readonly string[],
  givenName: string | undefined,
): Promise<{ path: string; document: Document; bytes: Buffer } | undefined> {
  if (!paths.includes('-') && givenName === undefined) return undefined;
  const name = givenName ?? 'stdin.sql';
  if (paths.some((path) => path !== '-')) throw new UsageError("Standard input can't be checked together with files.");
  if (!sourceTypeOf(name))
    throw new UsageError(`--stdin-filename needs the extension of a language that Rowcall reads, not ${name}.`);
  const bytes = await buffer(process.stdin);
  return { path: canonicalPath(name), document: contentOf(name, bytes), bytes };
}
