import { type Paths, directoryOf, resolvePath } from '../../analysis/ir/source-paths';

/** The file that `import a.b` or `from ..a import b` names. */
export function resolvePython(paths: Paths, from: string, specifier: string): string | undefined {
  const name = specifier.replace(/^\.+/, '');
  const dots = specifier.length - name.length;
  const stem = name.replaceAll('.', '/');
  const forms = stem ? [`${stem}/__init__.py`, `${stem}.py`] : ['__init__.py'];
  if (dots > 0) {
    const folder = resolvePath(directoryOf(from), '../'.repeat(dots - 1));
    return paths.first(forms.map((form) => `${folder}/${form}`));
  }
  // A file inside a package can't be imported by its bare name, except from beside it when run as a script.
  const isImportable = (path: string, root: string): boolean =>
    (path !== from || path.endsWith('__init__.py')) &&
    (root === directoryOf(from) || !paths.first([`${root}/__init__.py`]));
  return paths.nearest(from, forms, isImportable);
}
