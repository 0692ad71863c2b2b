import { directoryOf, type Paths, resolvePath } from '../../analysis/ir/source-paths';
import { Packages } from './packages';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];

/** TypeScript lets an import name the `.js` file that a `.ts` file becomes. */
function formsOf(path: string): string[] {
  const stem = path.replace(/\.[cm]?jsx?$/, '');
  return [
    path,
    ...EXTENSIONS.map((extension) => stem + extension),
    ...EXTENSIONS.map((extension) => `${path}/index${extension}`),
  ];
}

const knownPackages = new WeakMap<Paths, Packages>();

/** The file that an import names. Where no configuration says, the usual aliases stand for the source root. */
export function resolveJavaScript(
  paths: Paths,
  from: string,
  specifier: string,
  read: (path: string) => string | undefined,
): string | undefined {
  if (specifier.startsWith('.')) return paths.first(formsOf(resolvePath(directoryOf(from), specifier)));
  const packages = knownPackages.get(paths) ?? new Packages(paths, read);
  knownPackages.set(paths, packages);
  const configured = paths.first(packages.candidatesFor(from, specifier).flatMap(formsOf));
  if (configured !== undefined) return configured;
  const rest = /^(?:[@~#]\/|\$(?=lib\/)|(?=src\/))(.+)/.exec(specifier)?.[1];
  return rest === undefined
    ? undefined
    : paths.nearest(from, formsOf(rest), (_, root) => directoryOf(from).startsWith(root));
}
