import { readList } from '../../sql/lists';
import type { Statement } from '../../sql/statement';
import type { Feature } from '../shared/sqlite-feature';

const MODULES = new Map<string, Feature>([
  ['FTS4', { name: 'FTS4', since: '3.7.4' }],
  ['FTS5', { name: 'FTS5', since: '3.9.0', extension: 'FTS5' }],
  ['FTS5VOCAB', { name: 'fts5vocab', since: '3.9.0', extension: 'FTS5' }],
  ['RTREE', { name: 'rtree', since: '3.6.0', extension: 'R*Tree' }],
  ['RTREE_I32', { name: 'rtree_i32', since: '3.6.0', extension: 'R*Tree' }],
  ['GEOPOLY', { name: 'geopoly', since: '3.25.0', extension: 'R*Tree' }],
]);

/** Arguments that a module learned later than its first release. */
const OPTIONS: readonly (readonly [module: string, argument: RegExp, name: string, since: string])[] = [
  ['FTS5', /^detail\s*=/i, "FTS5's option detail", '3.11.0'],
  ['RTREE', /^\+/, 'An auxiliary column of an R*Tree', '3.24.0'],
  ['FTS5', /^tokenize\s*=.*\btrigram\b/is, "FTS5's trigram tokenizer", '3.34.0'],
  ['FTS5', /^contentless_delete\s*=/i, "FTS5's option contentless_delete", '3.43.0'],
  ['FTS5', /^tokendata\s*=/i, "FTS5's option tokendata", '3.45.0'],
  ['FTS5', /^tokenize\s*=.*\btrigram\b.*\bremove_diacritics\b/is, 'remove_diacritics for trigrams', '3.45.0'],
  ['FTS5', /^locale\s*=/i, "FTS5's option locale", '3.47.0'],
  ['FTS5', /^contentless_unindexed\s*=/i, "FTS5's option contentless_unindexed", '3.47.0'],
];

/** What the module that is named at the index needs, with its arguments. */
export function moduleFeatures(statement: Statement, index: number): Feature[] {
  const key = statement.key(index);
  const module = statement.key(index - 1) === 'USING' ? MODULES.get(key) : undefined;
  if (!module) return [];
  const args = readList(statement.tokens, index + 1)?.items.map((item) => statement.textOf(item)) ?? [];
  const options = OPTIONS.filter(([owner, pattern]) => owner === key && args.some((arg) => pattern.test(arg)));
  return [module, ...options.map(([, , name, since]) => ({ name, since }))];
}
