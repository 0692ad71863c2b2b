import { dirname, isAbsolute } from 'node:path';
import type { Engine } from '../engine/engine';
import { canonicalPath, isWithin } from '../text/paths';
import { Workspace } from '../workspace/workspace';

/** The workspace of each root folder, and one for each other folder that an open document is in. */
export class Folders {
  private readonly roots = new Map<string, Workspace>();
  private readonly loose = new Map<string, Workspace>();

  constructor(
    private readonly engine: Engine,
    private readonly log: (message: string) => void,
    /** Reads the settings and loads the workspace. */
    private readonly load: (workspace: Workspace, withoutDiscovery: boolean) => void,
  ) {}

  get all(): Workspace[] {
    return [...this.roots.values(), ...this.loose.values()];
  }

  get rooted(): Workspace[] {
    return [...this.roots.values()];
  }

  setRoots(paths: readonly string[]): void {
    this.loose.clear();
    for (const root of this.roots.keys()) if (!paths.includes(root)) this.roots.delete(root);
    for (const root of paths) if (!this.roots.has(root)) this.open(this.roots, root);
  }

  /** `path` is a file's, or the URI of a document without one. That belongs with the first folder. */
  of(path: string): Workspace {
    const around = this.rooted.filter(({ root }) => !isAbsolute(path) || isWithin(root, path));
    const [nearest] = isAbsolute(path) ? around.sort((a, b) => b.root.length - a.root.length) : around;
    const folder = isAbsolute(path) ? dirname(path) : canonicalPath('.');
    return nearest ?? this.loose.get(folder) ?? this.open(this.loose, folder);
  }

  /** Lets go of the workspaces outside the roots that no document needs any more. */
  keepOnly(needed: ReadonlySet<Workspace>): void {
    for (const [folder, workspace] of this.loose) if (!needed.has(workspace)) this.loose.delete(folder);
  }

  reload(workspace: Workspace): void {
    this.load(workspace, !this.rooted.includes(workspace));
  }

  private open(into: Map<string, Workspace>, root: string): Workspace {
    const workspace = new Workspace(this.engine, root, {}, this.log);
    into.set(root, workspace);
    this.reload(workspace);
    return workspace;
  }
}
