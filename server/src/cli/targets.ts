import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { Engine } from '../engine/engine';
import { LANGUAGE_TITLES } from '../languages/index';
import { canonicalPath, isWithin, relativePath } from '../text/paths';
import { plain } from '../text/plain';
import { discover } from '../workspace/files/discovery';
import { kindsOf, sourceTypeOf } from '../workspace/files/file-kinds';
import { hasConfiguration, rootsFor } from '../workspace/files/roots';
import type { Document } from '../workspace/index/source-index';
import { Workspace } from '../workspace/workspace';
import { UsageError } from './failure';
import type { Progress } from './progress';

export interface SourceFlags {
  readonly db?: readonly string[];
  readonly schema?: readonly string[];
  readonly isolated?: boolean;
}

/** A workspace, and the files and folders in it that the command is about. */
export interface Target {
  readonly workspace: Workspace;
  readonly includes: (path: string) => boolean;
  /** The path from the current folder, through the link that the command named if there was one. */
  readonly nameOf: (path: string) => string;
}

export function logToStandardError(message: string): void {
  process.stderr.write(`rowcall: ${message.split('\n').map(plain).join('\n')}\n`);
}

interface Given {
  readonly path: string;
  readonly isFolder: boolean;
}

function inspect(argument: string): Given {
  const path = canonicalPath(argument);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`There is no file or folder ${argument}.`);
  if (
    !stats.isDirectory() &&
    !sourceTypeOf(path) &&
    !kindsOf(path).some((kind) => kind === 'database' || kind === 'configuration')
  ) {
    throw new UsageError(
      `${argument} is not a kind of file that Rowcall reads: SQL, ${LANGUAGE_TITLES} or a database.`,
    );
  }
  return { path, isFolder: stats.isDirectory() };
}

/** The path without links. It need not exist: standard input may be given any name. */
function realPath(path: string): string {
  if (existsSync(path)) return canonicalPath(realpathSync(path));
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** A workspace that a given path may belong to, and what the path is called there. */
interface Placement extends Given {
  readonly root: string;
  readonly asGiven: string;
}

/** Where each path may belong, with the first choice first. */
function placementsOf(given: readonly Given[], folder: string): Placement[][] {
  const folders = [folder, ...given.filter(({ isFolder }) => isFolder).map(({ path }) => realPath(path))].sort(
    (a, b) => a.length - b.length,
  );
  return given.map(({ path: asGiven, isFolder }) => {
    const placed = (path: string): Placement[] => {
      const start = folders.find((each) => isWithin(each, path)) ?? dirname(path);
      return rootsFor(start).map((root) => ({ root, path, isFolder, asGiven }));
    };
    const target = realPath(asGiven);
    const real =
      isFolder || sourceTypeOf(target) === sourceTypeOf(asGiven)
        ? target
        : join(realPath(dirname(asGiven)), basename(asGiven));
    const own = placed(real);
    // A link that leads out of the current folder may be part of this project, or of the one that it leads to.
    const leadsOut = isWithin(folder, asGiven) && !isWithin(folder, real);
    return leadsOut && !own.some(({ root }) => hasConfiguration(root)) ? [...placed(asGiven), ...own] : own;
  });
}

function targetOf(workspace: Workspace, own: readonly Placement[], folder: string): Target {
  const links = own.filter(({ path, asGiven }) => path !== asGiven && !isWithin(folder, path));
  return {
    workspace,
    includes: (path) => own.some((each) => isWithin(each.path, path)),
    nameOf: (path) => {
      const link = links.find((each) => isWithin(each.path, path));
      return relativePath(folder, link ? join(link.asGiven, relative(link.path, path)) : path);
    },
  };
}

async function sourcesIn({ root, path, isFolder }: Placement): Promise<string[]> {
  if (!isFolder) return sourceTypeOf(path) ? [path] : [];
  return path === root ? [] : (await discover(path)).source;
}

/** Opens the workspace of each path: that of its rowcall.json, or else the nearest one that has a schema. */
export async function openTargets(
  paths: readonly string[],
  flags: SourceFlags,
  progress: Progress,
  input?: { path: string; document: Document },
): Promise<Target[]> {
  const folder = canonicalPath('.');
  const given = input ? [{ path: input.path, isFolder: false }] : (paths.length > 0 ? paths : ['.']).map(inspect);
  const engine = await Engine.start(logToStandardError);
  const open = async (root: string, own: readonly Placement[]): Promise<Workspace> => {
    const options = {
      flags: { folder, databases: flags.db ?? [], schema: flags.schema ?? [] },
      isolated: flags.isolated,
      checksOnce: true,
      extraFiles: (await Promise.all(own.map(sourcesIn))).flat(),
      namedFiles: own.filter(({ isFolder }) => !isFolder).map(({ path }) => path),
    };
    const workspace = new Workspace(engine, root, options, logToStandardError);
    if (input) for (const { path } of own) workspace.index.setDocument(path, input.document);
    await workspace.load(options, (done, total) => progress.show('Reading', done, total));
    const [problem] = workspace.optionProblems();
    if (problem !== undefined) throw new UsageError(problem);
    return workspace;
  };

  const targets: Target[] = [];
  let waiting = placementsOf(given, folder);
  while (waiting.length > 0) {
    // The deepest root goes first, so that paths which move up from it can join those that wait above.
    const root = waiting.map(([first]) => first?.root ?? folder).reduce((a, b) => (b.length > a.length ? b : a));
    const here = waiting.filter(([first]) => first?.root === root);
    const workspace = await open(
      root,
      here.flatMap(([first]) => first ?? []),
    );
    const isFinal = flags.isolated || here.every(({ length }) => length === 1) || (await workspace.hasSchema());
    const moving = isFinal ? [] : here.filter(({ length }) => length > 1);
    const staying = here.filter((each) => !moving.includes(each)).flatMap(([first]) => first ?? []);
    if (staying.length > 0) targets.push(targetOf(workspace, staying, folder));
    waiting = [...waiting.filter((each) => !here.includes(each)), ...moving.map((each) => each.slice(1))];
  }
  return targets;
}
