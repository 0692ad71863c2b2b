import ignore, { type Ignore } from 'ignore';
import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '../../text/encoding';
import { isSystemError } from '../../text/errors';
import { canonicalPath, isWithin, relativePath } from '../../text/paths';
import { type FileKind, kindsOf } from './file-kinds';
import { Pacer } from './pacing';

export type Discovery = Record<FileKind, string[]> & {
  /** The folders that were searched for sources. */
  readonly folders: Set<string>;
  readonly unreadable: { path: string; reason: string }[];
};

const DEPENDENCY_FOLDERS = new Set(
  'node_modules bower_components jspm_packages site-packages __pycache__ __pypackages__ vendor third_party Pods'.split(
    ' ',
  ),
);
const BUILD_FOLDERS = new Set('build dist out target htmlcov lcov-report'.split(' '));
/** Hidden folders hold tools' caches, whose databases are not the project's. These hold the project's own. */
const SEARCHED_HIDDEN_FOLDERS = new Set(['.data', '.db', '.github', '.sql', '.server', '.wrangler']);
/** Ignored folders are searched for databases only, and can be huge. */
const MOST_IGNORED_ENTRIES = 20_000;

interface Folder {
  readonly path: string;
  readonly ignores: readonly { folder: string; rules: Ignore }[];
  readonly isIgnored: boolean;
}

export function emptyDiscovery(): Discovery {
  return {
    source: [],
    database: [],
    configuration: [],
    manifest: [],
    note: [],
    'other-code': [],
    data: [],
    folders: new Set(),
    unreadable: [],
  };
}

/** In `src/main/java/com/shop/build`, `build` is a package and not compiler output. */
export function isSkippedFolder(name: string, parentFromRoot: string): boolean {
  if (name.startsWith('.')) return !SEARCHED_HIDDEN_FOLDERS.has(name);
  return DEPENDENCY_FOLDERS.has(name) || (BUILD_FOLDERS.has(name) && !/(?:^|\/)src(?:\/|$)/.test(parentFromRoot));
}

class Walk {
  readonly found = emptyDiscovery();
  private readonly queue: Folder[];
  private readonly followed = new Set<string>();
  private readonly realRoot: string;
  private ignoredEntries = 0;

  constructor(private readonly root: string) {
    this.queue = [{ path: root, ignores: [], isIgnored: false }];
    this.realRoot = canonicalPath(realpathSync(root));
  }

  async run(): Promise<Discovery> {
    const pacer = new Pacer();
    for (const folder of this.queue) {
      if (pacer.isDue) await pacer.pause();
      try {
        if (!folder.isIgnored || this.ignoredEntries < MOST_IGNORED_ENTRIES) this.visit(folder);
      } catch (error) {
        if (!isSystemError(error)) throw error;
        if (!folder.isIgnored && error.code !== 'ENOENT')
          this.found.unreadable.push({ path: folder.path, reason: error.message });
      }
    }
    return this.found;
  }

  private visit(folder: Folder): void {
    const entries = readdirSync(folder.path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    if (folder.path !== this.root && (has('pyvenv.cfg') || has('conda-meta'))) return;
    let { ignores } = folder;
    if (folder.isIgnored) this.ignoredEntries += entries.length;
    else {
      this.found.folders.add(folder.path);
      const patterns = has('.gitignore') ? decode(readFileSync(join(folder.path, '.gitignore'))).text : undefined;
      if (patterns)
        ignores = [...ignores, { folder: folder.path, rules: ignore({ allowRelativePaths: true }).add(patterns) }];
    }
    for (const entry of entries) {
      const path = join(folder.path, entry.name);
      const type = this.typeOf(entry, path);
      if (type === 'folder' && !isSkippedFolder(entry.name, relativePath(this.root, folder.path))) {
        this.queue.push({ path, ignores, isIgnored: folder.isIgnored || isIgnored(ignores, path, '/') });
      }
      for (const kind of type === 'file' ? kindsOf(path) : []) {
        const isKept =
          kind === 'database' || (!folder.isIgnored && (kind === 'configuration' || !isIgnored(ignores, path, '')));
        if (isKept) this.found[kind].push(path);
      }
    }
  }

  /** A symbolic link is followed once, and only to a target that the walk wouldn't visit anyway. */
  private typeOf(entry: Dirent, path: string): 'file' | 'folder' | undefined {
    if (!entry.isSymbolicLink()) return entry.isDirectory() ? 'folder' : entry.isFile() ? 'file' : undefined;
    try {
      const target = canonicalPath(realpathSync(path));
      const stats = statSync(target);
      const isOwn = isWithin(this.realRoot, target) && (stats.isDirectory() || kindsOf(target).length > 0);
      if (isOwn || isWithin(target, this.realRoot) || this.followed.has(target)) return undefined;
      this.followed.add(target);
      return stats.isDirectory() ? 'folder' : stats.isFile() ? 'file' : undefined;
    } catch (error) {
      // A broken or circular link leads to nothing that could be checked.
      if (isSystemError(error)) return undefined;
      throw error;
    }
  }
}

function isIgnored(ignores: Folder['ignores'], path: string, suffix: string): boolean {
  for (const { folder, rules } of ignores.toReversed()) {
    const { ignored, unignored } = rules.test(relativePath(folder, path) + suffix);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Lists a folder's files by kind. Databases are found even where git ignores them, since it usually does. */
export function discover(root: string): Promise<Discovery> {
  return new Walk(root).run();
}
