import type { HostLanguage } from '../analysis/extract/extraction';
import { resolveJava } from './java/modules';
import { JAVA_LOWERING } from './java/lower';
import { resolveJavaScript } from './javascript/modules';
import { JAVASCRIPT_LOWERING } from './javascript/lower';
import type { Paths } from '../analysis/ir/source-paths';
import { resolvePython } from './python/modules';
import { PYTHON_LOWERING } from './python/lower';
import type { LoweringTable } from '../analysis/ir/lowering';

export interface Language {
  readonly extensions: readonly string[];
  readonly rules: LoweringTable;
  /** The languages that its imports may lead to, itself included. */
  readonly reaches: readonly HostLanguage[];
  /** The workspace file that an import names. */
  resolve(
    paths: Paths,
    from: string,
    specifier: string,
    read: (path: string) => string | undefined,
  ): string | undefined;
}

const SCRIPT = {
  rules: JAVASCRIPT_LOWERING,
  reaches: ['javascript', 'typescript', 'tsx'],
  resolve: resolveJavaScript,
} as const;

export const LANGUAGES: Readonly<Record<HostLanguage, Language>> = {
  python: { extensions: ['py', 'pyw'], rules: PYTHON_LOWERING, reaches: ['python'], resolve: resolvePython },
  java: { extensions: ['java'], rules: JAVA_LOWERING, reaches: ['java'], resolve: resolveJava },
  javascript: { ...SCRIPT, extensions: ['js', 'mjs', 'cjs', 'jsx'] },
  typescript: { ...SCRIPT, extensions: ['ts', 'mts', 'cts'] },
  tsx: { ...SCRIPT, extensions: ['tsx'] },
};

const BY_EXTENSION = new Map(
  Object.entries(LANGUAGES).flatMap(([name, { extensions }]) =>
    extensions.map((extension) => [extension, name as HostLanguage] as const),
  ),
);

export function hostLanguageOf(path: string): HostLanguage | undefined {
  const dot = path.lastIndexOf('.');
  return dot < 0 ? undefined : BY_EXTENSION.get(path.slice(dot + 1).toLowerCase());
}
