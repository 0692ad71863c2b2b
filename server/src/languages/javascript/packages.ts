import { parse } from 'jsonc-parser';
import { directoryOf, type Paths, resolvePath } from '../../analysis/ir/source-paths';

type Read = (path: string) => string | undefined;
type Json = Readonly<Record<string, unknown>>;

interface Manifest {
  readonly folder: string;
  readonly json: Json;
}

/** The options of a tsconfig.json that say where imports lead, with those of the files that it extends. */
interface Aliases {
  readonly baseUrl?: string;
  readonly paths?: Manifest;
}

const recordOf = (value: unknown): Json | undefined =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Json) : undefined;

/** Every path in a target: a string, a list of fallbacks, or one for each condition such as `import`. */
function targetsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(targetsIn) : [];
}

/** Looks a name up among keys such as `#data/*`. An exact key wins, and then the longest start. */
function mapped(map: Json | undefined, name: string): string[] {
  if (!map) return [];
  if (Object.hasOwn(map, name)) return targetsIn(map[name]);
  const [best] = Object.keys(map)
    .map((key) => ({ key, ends: key.split('*') }))
    .filter(({ ends: [start = '', end] }) => end !== undefined && name.startsWith(start) && name.endsWith(end))
    .sort((a, b) => (b.ends[0]?.length ?? 0) - (a.ends[0]?.length ?? 0));
  const [start = '', end = ''] = best?.ends ?? [];
  const middle = name.slice(start.length, name.length - end.length);
  return best ? targetsIn(map[best.key]).map((target) => target.replaceAll('*', () => middle)) : [];
}

function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let folder = directoryOf(path); folder; folder = directoryOf(folder)) folders.push(folder);
  return folders;
}

/** A package names its built files, and the workspace has their sources: `dist/db.js` is `src/db.ts`. */
function withSources(folder: string, targets: readonly string[]): string[] {
  const sources = targets.flatMap((target) => {
    const rest = /^(?:\.\/)?(?:dist|build|lib|out)\/(?:(?:esm|cjs|types|src)\/)?(.*?)(?:\.d\.[cm]?ts)?$/.exec(
      target,
    )?.[1];
    return rest === undefined ? [target] : [`src/${rest}`, target, rest];
  });
  return sources.map((target) => resolvePath(folder, target));
}

/** What the workspace's tsconfig.json and package.json files say about imports that aren't relative. */
export class Packages {
  private readonly files = new Map<string, Json | undefined>();
  private readonly aliases = new Map<string, Aliases>();
  private byName: Map<string, Manifest | undefined> | undefined;

  constructor(
    private readonly paths: Paths,
    private readonly read: Read,
  ) {}

  /** The paths that the import may name, the likeliest first. They may lack their extensions. */
  candidatesFor(from: string, specifier: string): string[] {
    const folders = foldersAbove(from);
    const { baseUrl, paths } = this.aliasesIn(folders);
    return [
      ...(paths ? mapped(paths.json, specifier).map((target) => resolvePath(baseUrl ?? paths.folder, target)) : []),
      ...(baseUrl === undefined ? [] : [resolvePath(baseUrl, specifier)]),
      ...(specifier.startsWith('#') ? this.inOwnPackage(folders, specifier) : this.inNamedPackage(specifier)),
    ];
  }

  private json(path: string): Json | undefined {
    if (!this.files.has(path)) this.files.set(path, recordOf(parse(this.read(path) ?? '')));
    return this.files.get(path);
  }

  private aliasesIn(folders: readonly string[]): Aliases {
    for (const folder of folders) {
      const path = [`${folder}/tsconfig.json`, `${folder}/jsconfig.json`].find((each) => this.json(each));
      if (path !== undefined) return this.aliasesOf(path);
    }
    return {};
  }

  private aliasesOf(path: string): Aliases {
    const known = this.aliases.get(path);
    if (known) return known;
    // Files that extend each other find this entry, which ends the search.
    this.aliases.set(path, {});
    const folder = directoryOf(path);
    const json = this.json(path) ?? {};
    const options = recordOf(json.compilerOptions) ?? {};
    const paths = recordOf(options.paths);
    const inherited = (name: string): Aliases => {
      const stems = name.startsWith('.') ? [resolvePath(folder, name)] : this.inNamedPackage(name);
      const base = stems
        .flatMap((stem) => [`${stem}.json`, `${stem}/tsconfig.json`, stem])
        .find((each) => this.json(each));
      return base === undefined ? {} : this.aliasesOf(base);
    };
    // Vite's tsconfig.json only lists `references`, and the options are in tsconfig.app.json.
    const siblings = targetsIn(json.references).filter((name) => /^\.\/[^/]+\.json$/.test(name));
    const aliases = [...siblings, ...targetsIn(json.extends)]
      .map(inherited)
      .reduce((all, each) => ({ ...all, ...each }), {});
    this.aliases.set(path, {
      ...aliases,
      ...(typeof options.baseUrl === 'string' && { baseUrl: resolvePath(folder, options.baseUrl) }),
      ...(paths && { paths: { folder, json: paths } }),
    });
    return this.aliasesOf(path);
  }

  private inOwnPackage(folders: readonly string[], specifier: string): string[] {
    const folder = folders.find((each) => this.json(`${each}/package.json`));
    const imports = recordOf(this.json(`${folder}/package.json`)?.imports);
    return folder === undefined ? [] : withSources(folder, mapped(imports, specifier));
  }

  private inNamedPackage(specifier: string): string[] {
    const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    const manifest = this.manifests().get(name);
    if (!manifest) return [];
    const { exports, source, module, main } = manifest.json;
    const subpaths = recordOf(exports);
    const hasSubpaths = Object.keys(subpaths ?? {}).some((key) => key.startsWith('.'));
    const exported = hasSubpaths ? mapped(subpaths, `.${rest}`) : rest ? [] : targetsIn(exports);
    const plain = rest ? [`.${rest}`, `src${rest}`] : [...targetsIn([source, module, main]), 'index', 'src/index'];
    return withSources(manifest.folder, [...exported, ...plain]);
  }

  /** A name that two packages have stands for neither. */
  private manifests(): ReadonlyMap<string, Manifest | undefined> {
    if (this.byName) return this.byName;
    const byName = new Map<string, Manifest | undefined>();
    const files = this.paths.all.filter((path) => /\.[cm]?[jt]sx?$/.test(path));
    const oneInEachFolder = new Map(files.map((path) => [directoryOf(path), path]));
    for (const folder of new Set([...oneInEachFolder.values()].flatMap(foldersAbove))) {
      const json = this.json(`${folder}/package.json`);
      if (typeof json?.name === 'string') byName.set(json.name, byName.has(json.name) ? undefined : { folder, json });
    }
    return (this.byName = byName);
  }
}
