import type { Paths } from '../../analysis/ir/source-paths';

const PREFIX = 'content provider ';
const FILLS_MATCHER = /\baddURI\s*\(/;
const found = new WeakMap<Paths, readonly string[]>();

/** No import leads from a URI to its provider, so the providers are asked for by number, under names no import has. */
export const providerSpecifier = (index: number): string => `${PREFIX}${index}`;

export const isProviderSpecifier = (specifier: string): boolean => specifier.startsWith(PREFIX);

/** The workspace is searched once for each set of files. A file that is named like a provider may become one later. */
export function resolveProvider(
  paths: Paths,
  specifier: string,
  read: (path: string) => string | undefined,
): string | undefined {
  const fillsMatcher = (path: string): boolean => FILLS_MATCHER.test(read(path) ?? '');
  let candidates = found.get(paths);
  candidates ??= paths.all.filter(
    (path) => path.endsWith('Provider.java') || (path.endsWith('.java') && fillsMatcher(path)),
  );
  found.set(paths, candidates);
  return candidates.filter(fillsMatcher)[Number(specifier.slice(PREFIX.length))];
}
