import { directoryOf, type Paths } from '../../analysis/ir/source-paths';

/** The file of a top-level class. A name without a package is looked for beside the file that uses it. */
export function resolveJava(
  paths: Paths,
  from: string,
  specifier: string,
  read: (path: string) => string | undefined,
): string | undefined {
  const names = specifier.split('.');
  const file = `${names.pop()}.java`;
  if (names.length === 0) return paths.first([`${directoryOf(from)}/${file}`]);
  // Folders usually follow the package, but nothing makes them.
  const declares = (path: string): boolean => /^\s*package\s+([\w.]+)/m.exec(read(path) ?? '')?.[1] === names.join('.');
  return paths.nearest(from, [`${names.join('/')}/${file}`], () => true) ?? paths.nearest(from, [file], declares);
}
