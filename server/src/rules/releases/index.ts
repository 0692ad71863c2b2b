import type { Table } from '../../schema/model/table';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import type { OldestSqlite, Severity } from '../shared/rule';
import { compareVersions, type Feature } from '../shared/sqlite-feature';
import { functionFeatures } from './functions';
import { pragmaFeatures } from './pragmas';
import { syntaxFeatures } from './syntax';
import { moduleFeatures } from './virtual-tables';

export interface MissingFeature {
  readonly token: Token;
  readonly message: string;
  readonly severity: Severity;
}

/** What the workspace knows of the names in a statement. */
export interface Names {
  readonly isRegistered: (name: string) => boolean;
  readonly tables: (name: string) => readonly Table[];
}

/** Later than every release, for what a build never has. */
const NEVER = '4';

function featuresAt(statement: Statement, index: number, { isRegistered, tables }: Names): Feature[] {
  // The arguments of a virtual table are the module's own language.
  if (statement.ddl?.virtual) return moduleFeatures(statement, index);
  return [
    ...functionFeatures(statement, index, isRegistered),
    ...pragmaFeatures(statement, index),
    ...syntaxFeatures(statement, index, tables),
  ];
}

function firstRelease({ since, extension }: Feature, { build }: OldestSqlite): string {
  const added = extension && build?.extensions[extension];
  if (added === undefined) return since;
  return added === false ? NEVER : compareVersions(added, since) > 0 ? added : since;
}

function describe({ name, since, before, extension }: Feature, needed: string, oldest: OldestSqlite): string {
  const { build, reason } = oldest;
  if (needed === NEVER) return `${build?.name}'s own SQLite is built without ${extension}, on every version.`;
  const where = needed === since ? '' : ` on ${build?.name}`;
  return `${name} needs SQLite ${needed}${where}, but ${reason}.${before ? ` Older releases ${before}, without an error.` : ''}`;
}

/** The newest thing in a statement that the oldest SQLite lacks. What it refuses comes before what it passes over. */
export function missingFeature(statement: Statement, oldest: OldestSqlite, names: Names): MissingFeature | undefined {
  const [newest] = statement.tokens
    .flatMap((token, index) =>
      (token.kind === 'string' ? [] : featuresAt(statement, index, names))
        .map((feature) => ({ token, feature, needed: firstRelease(feature, oldest) }))
        .filter(({ needed }) => compareVersions(needed, oldest.version) > 0),
    )
    .sort((a, b) => Number(!!a.feature.before) - Number(!!b.feature.before) || compareVersions(b.needed, a.needed));
  if (!newest) return undefined;
  const { token, feature, needed } = newest;
  const severity = oldest.isEstimate || feature.before ? 'warning' : 'error';
  return { token, message: describe(feature, needed, oldest), severity };
}
