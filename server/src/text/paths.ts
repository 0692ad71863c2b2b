// A path gets one spelling where it comes in: from a URI, an argument, a setting or a program's text. From there on,
// paths are equal when their strings are.
import { realpathSync } from 'node:fs';
import nodePath, { type PlatformPath } from 'node:path';
import { URI } from 'vscode-uri';
import { isSystemError } from './errors';

export interface FileSystem {
  readonly path: PlatformPath;
  readonly ignoresCase: boolean;
  /** As the disk spells it, without links. Undefined when there is no such file. */
  readonly realPath: (path: string) => string | undefined;
}

export class PathRules {
  constructor(private readonly system: FileSystem) {}

  /** Resolves the parts to an absolute path, spelt as on disk as far as it exists. Links are kept. */
  readonly canonicalPath = (...parts: string[]): string => {
    const path = this.system.path.resolve(...parts);
    return this.system.ignoresCase ? this.spelledAsOnDisk(path) : path;
  };

  /** A document without a path keeps its URI. */
  readonly pathOf = (uri: string): string => {
    const parsed = URI.parse(uri);
    return parsed.scheme === 'file' ? this.canonicalPath(parsed.fsPath) : uri;
  };

  /** The path from a folder, with `/`. */
  readonly relativePath = (folder: string, path: string): string => {
    const { sep } = this.system.path;
    if (!this.system.path.isAbsolute(path)) return path;
    const inner = path.startsWith(folder + sep)
      ? path.slice(folder.length + 1)
      : this.system.path.relative(folder, path);
    return sep === '/' ? inner : inner.replaceAll(sep, '/');
  };

  readonly isWithin = (folder: string, path: string): boolean => {
    const { sep } = this.system.path;
    return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
  };

  /** Whether the last names of a path are these, which have `/` between them and may be in any spelling. */
  readonly endsWithNames = (path: string, names: string): boolean => {
    const { sep } = this.system.path;
    return this.folded(path).endsWith(sep + this.folded(names).replaceAll('/', sep));
  };

  /** macOS also takes `é` as one character or as two. */
  private folded(path: string): string {
    return this.system.ignoresCase ? path.normalize().toLowerCase() : path;
  }

  private spelledAsOnDisk(path: string): string {
    const { dir, base } = this.system.path.parse(path);
    // A drive or a share: `C:\`, `\\server\share\`.
    if (base === '') return path.toLowerCase().replace(/^[a-z]:/, (drive) => drive.toUpperCase());
    const realName = this.system.path.basename(this.system.realPath(path) ?? path);
    const name = this.folded(realName) === this.folded(base) ? realName : base;
    return this.system.path.join(this.spelledAsOnDisk(dir), name);
  }
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    // Reading the file reports the cause, where the file matters.
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

export const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

export const { canonicalPath, pathOf, relativePath, isWithin, endsWithNames } = new PathRules({
  path: nodePath,
  ignoresCase: IGNORES_CASE,
  realPath,
});
