import { statSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import type { Engine } from '../../engine/engine';
import { fingerprint } from '../../engine/read-schema';
import { Signal } from '../../incremental/memo';
import type { Connection } from '../../snippet/snippet';
import { type DatabaseFile, readDatabaseFile } from '../../schema/sources/database-file';
import { HOLE } from '../../sql/tokens';
import { isSystemError } from '../../text/errors';
import { canonicalPath, endsWithNames, isWithin } from '../../text/paths';

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    // Reading the file itself reports the cause, where the file matters.
    if (isSystemError(error) || (error instanceof TypeError && 'code' in error)) return undefined;
    throw error;
  }
}

const isFile = (path: string): boolean => unlessUnreadable(() => statSync(path).isFile()) === true;
const contentOf = ({ tables, problem }: DatabaseFile): string =>
  JSON.stringify([problem, tables.map((table) => [table.definition, table.indexesAndTriggers])]);

/** The schemas of database files, each read again only when the file has changed. */
export class Databases {
  private readonly known = new Map<string, { stamp: string | undefined; isAskedFor: boolean; file: DatabaseFile }>();
  private readonly schemas = new Signal();

  constructor(private readonly engine: Engine) {}

  read(path: string, isAskedFor: boolean): DatabaseFile {
    this.schemas.read();
    const known = this.known.get(path);
    return known?.isAskedFor === isAskedFor ? known.file : this.readAgain(path, isAskedFor);
  }

  keepOnly(paths: ReadonlySet<string>): void {
    for (const path of this.known.keys()) if (!paths.has(path)) this.known.delete(path);
  }

  /** Looks at every file, and says whether any schema has changed. New rows are no change. */
  refresh(): boolean {
    const changed = [...this.known].filter(([path, { stamp, isAskedFor, file }]) => {
      const mayDiffer = file.busy === true || stamp !== unlessUnreadable(() => fingerprint(path));
      return mayDiffer && this.readAgain(path, isAskedFor) !== file;
    });
    if (changed.length > 0) this.schemas.change();
    return changed.length > 0;
  }

  private readAgain(path: string, isAskedFor: boolean): DatabaseFile {
    const before = this.known.get(path)?.file;
    const stamp = unlessUnreadable(() => fingerprint(path));
    const now: DatabaseFile = isFile(path)
      ? readDatabaseFile(this.engine, path, isAskedFor)
      : { source: { kind: 'database', path }, tables: [] };
    // While another process holds a write lock, the last schema that was read stays in force.
    const isKept = before && (now.busy ? before.tables.length > 0 : contentOf(before) === contentOf(now));
    const file = isKept ? before : now;
    this.known.set(path, { stamp: now.busy ? undefined : stamp, isAskedFor, file });
    return file;
  }
}

/** The existing file that a connection opens. The working folder is unknown, so only one may fit. */
export function fileOpenedBy(
  { path, place }: Connection,
  projectFolder: string,
  root: string,
  discovered: readonly string[],
): string | undefined {
  const tail = path.slice(path.lastIndexOf(HOLE) + 1);
  // Looking at a network share would be a use of the network.
  if (path === ':memory:' || /^[\\/]{2}/.test(path) || tail === '' || (tail !== path && !/^[\\/]/.test(tail)))
    return undefined;
  if (isAbsolute(path) && tail === path) return isFile(path) ? canonicalPath(path) : undefined;
  const name = tail.replaceAll('\\', '/').replace(/^\/+/, '');
  const folders: string[] = [];
  for (
    let folder = isAbsolute(place.file) ? dirname(place.file) : root;
    isWithin(root, folder);
    folder = dirname(folder)
  ) {
    folders.push(folder);
    if (folder === root) break;
  }
  const from = (bases: readonly string[]): string[] =>
    [...new Set(bases.map((base) => resolve(base, name)))].filter(isFile).map((file) => canonicalPath(file));
  const ending = name.replace(/^(?:\.\.?\/)+/, '');
  const searches = [
    () => from(folders.filter((folder) => isWithin(projectFolder, folder))),
    () => from(folders),
    () => discovered.filter((each) => isWithin(projectFolder, each) && endsWithNames(each, ending)),
  ];
  for (const search of searches) {
    const found = search();
    if (found.length > 0) return found.length === 1 ? found[0] : undefined;
  }
  return undefined;
}
