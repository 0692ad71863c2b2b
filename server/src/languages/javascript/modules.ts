import { directoryOf, type Paths, resolvePath } from '../../analysis/ir/source-paths';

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

/** The file that a relative import names, or one under the usual aliases for the source root. */
export function resolveJavaScript(paths: Paths, from: string, specifier: string): string | undefined {
  if (specifier.startsWith('.')) return paths.first(formsOf(resolvePath(directoryOf(from), specifier)));
  const rest = /^(?:[@~#]\/|\$(?=lib\/)|(?=src\/))(.+)/.exec(specifier)?.[1];
  return rest === undefined
    ? undefined
    : paths.nearest(from, formsOf(rest), (_, root) => directoryOf(from).startsWith(root));
}
