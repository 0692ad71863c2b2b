import { isAbsolute, relative, sep } from 'node:path';

/** The path from a folder, with `/`. A document without a path keeps its URI. */
export function relativePath(folder: string, path: string): string {
  if (!isAbsolute(path)) return path;
  const inner = path.startsWith(folder + sep) ? path.slice(folder.length + 1) : relative(folder, path);
  return sep === '/' ? inner : inner.replaceAll(sep, '/');
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}
