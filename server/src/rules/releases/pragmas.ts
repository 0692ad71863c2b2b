import { nameKey, readQualifiedName } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { compareVersions, type Feature, releasesOf } from '../shared/sqlite-feature';

const PRAGMAS = releasesOf({
  '3.7.10': 'shrink_memory',
  '3.7.15': 'busy_timeout',
  '3.7.16': 'foreign_key_check',
  '3.7.17': 'application_id mmap_size',
  '3.8.0': 'cache_spill defer_foreign_keys query_only',
  '3.8.1': 'soft_heap_limit',
  '3.8.7': 'threads',
  '3.8.8': 'data_version',
  '3.8.9': 'index_xinfo',
  '3.8.11': 'cell_size_check',
  '3.18.0': 'optimize',
  '3.25.2': 'legacy_alter_table',
  '3.26.0': 'table_xinfo',
  '3.30.0': 'function_list module_list pragma_list',
  '3.31.0': 'hard_heap_limit trusted_schema',
  '3.32.0': 'analysis_limit',
  '3.37.0': 'table_list',
});
const AS_TABLE_SINCE = '3.16.0';

/** A pragma that is named at the index, in its own statement or as a table such as `pragma_table_list`. */
export function pragmaFeatures(statement: Statement, index: number): Feature[] {
  const token = statement.tokens[index];
  if (!token) return [];
  if (statement.verb === 'PRAGMA') {
    const isName = readQualifiedName(statement.tokens, 1)?.name === token;
    const since = isName ? PRAGMAS.get(nameKey(token)) : undefined;
    return since === undefined ? [] : [{ name: `PRAGMA ${nameKey(token)}`, since, before: 'ignore it' }];
  }
  if (!token.key.startsWith('PRAGMA_') || statement.outline.positions[index]?.clause !== 'from') return [];
  const since = PRAGMAS.get(nameKey(token).slice('pragma_'.length)) ?? AS_TABLE_SINCE;
  return compareVersions(since, AS_TABLE_SINCE) > 0
    ? [{ name: nameKey(token), since }]
    : [{ name: 'A pragma as a table', since: AS_TABLE_SINCE }];
}
