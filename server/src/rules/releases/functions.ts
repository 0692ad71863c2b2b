import { type Item, onlyToken, readList } from '../../sql/lists';
import { nameKey, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { hasHole } from '../../sql/tokens';
import { type Extension, type Feature, releasesOf } from '../shared/sqlite-feature';

const MATH =
  'acos acosh asin asinh atan atan2 atanh ceil ceiling cos cosh degrees exp floor ln log log10 log2 mod pi pow power radians sin sinh sqrt tan tanh trunc';
const PERCENTILES = 'median percentile percentile_cont percentile_disc';

/** Scalar, aggregate and table-valued. Window functions are known by their OVER. */
const FUNCTIONS = releasesOf({
  '3.7.15': 'instr',
  '3.7.16': 'char unicode',
  '3.8.1': 'likelihood unlikely',
  '3.8.3': 'printf',
  '3.8.6': 'likely',
  '3.9.0':
    'json json_array json_extract json_object json_set json_insert json_replace json_remove json_type json_valid json_each json_tree json_array_length',
  '3.10.0': 'json_group_array json_group_object',
  '3.14.0': 'json_quote',
  '3.18.0': 'json_patch',
  '3.22.0': 'sqlite_offset',
  '3.32.0': 'iif',
  '3.34.0': 'substring',
  '3.35.0': `sign ${MATH}`,
  '3.38.0': 'unixepoch format',
  '3.41.0': 'unhex',
  '3.42.0': 'json_error_position',
  '3.43.0': 'timediff octet_length',
  '3.44.0': 'concat concat_ws string_agg',
  '3.45.0':
    'jsonb jsonb_array jsonb_extract jsonb_object jsonb_set jsonb_insert jsonb_replace jsonb_remove jsonb_patch jsonb_group_array jsonb_group_object',
  '3.46.0': 'json_pretty',
  '3.47.0': 'fts5_locale fts5_get_locale',
  '3.48.0': 'if fts5_insttoken',
  '3.50.0': 'unistr unistr_quote',
  '3.51.0': `jsonb_each jsonb_tree ${PERCENTILES}`,
  '3.53.0': 'json_array_insert jsonb_array_insert',
});

const DATE_FUNCTIONS = new Set('date time datetime julianday unixepoch strftime'.split(' '));
const DATE_MODIFIERS: readonly (readonly [RegExp, string])[] = [
  [/^(?:auto|julianday)$/i, '3.38.0'],
  [/^subsec(?:ond)?$/i, '3.42.0'],
  [/^[-+]\d{4}-\d\d-\d\d/, '3.43.0'],
  [/^(?:ceiling|floor)$/i, '3.46.0'],
  [/^(?:end of |weekday -)/i, '3.54.0'],
];
const DATE_FORMATS = releasesOf({ '3.44.0': '%e %F %I %k %l %p %P %R %T %u', '3.46.0': '%G %g %U %V' });

function extensionOf(name: string): Extension | undefined {
  if (name.startsWith('json')) return 'JSON functions';
  if (name.startsWith('fts5')) return 'FTS5';
  if (MATH.split(' ').includes(name)) return 'math functions';
  return PERCENTILES.split(' ').includes(name) ? 'percentile functions' : undefined;
}

function sinceWithCount(name: string, count: number): string | undefined {
  if (name === 'json_valid') return count === 2 ? '3.45.0' : undefined;
  if (name !== 'iif' && name !== 'if') return undefined;
  return count > 3 ? '3.49.0' : count === 2 ? '3.48.0' : undefined;
}

function dateFeatures(name: string, args: readonly Item[]): Feature[] {
  const texts = args.map(onlyToken).map((token) => (token?.kind === 'string' ? unquote(token) : ''));
  const format = name === 'strftime' ? texts.shift() : undefined;
  const formats = (format?.match(/%./g) ?? []).flatMap((each) => {
    const since = DATE_FORMATS.get(each);
    return since === undefined ? [] : { name: `${each} in strftime()`, since };
  });
  // The time value comes first, and only `subsec` may take its place.
  const modifiers = texts
    .filter((text, at) => at > 0 || /^subsec/i.test(text))
    .flatMap((text) =>
      DATE_MODIFIERS.filter(([pattern]) => pattern.test(text)).map(([, since]) => ({
        name: `The modifier '${text}'`,
        since,
      })),
    );
  return [...formats, ...modifiers].map((feature) => ({ ...feature, before: 'give NULL' }));
}

/** `format (a)` is no call after CREATE TABLE or WITH, and `CHAR(2)` is none as a type. */
function isCall(statement: Statement, index: number): boolean {
  const token = statement.tokens[index];
  if (token?.kind !== 'word' || statement.key(index + 1) !== '(' || statement.key(index - 1) === 'AS') return false;
  const { relations, positions } = statement.outline;
  return (
    token !== statement.ddl?.name &&
    !relations.some(({ name, isFunction }) => name === token && !isFunction) &&
    positions[index + 2]?.clause !== 'columns' &&
    !statement.tableBody?.columns.some(({ type }) => type.tokens.includes(token))
  );
}

/** What a call of a built-in function needs, when its name is at the index. */
export function functionFeatures(
  statement: Statement,
  index: number,
  isRegistered: (name: string) => boolean,
): Feature[] {
  const token = statement.tokens[index];
  const name = token && statement.key(index + 1) === '(' ? nameKey(token) : '';
  const since = FUNCTIONS.get(name);
  if ((since === undefined && !DATE_FUNCTIONS.has(name)) || !isCall(statement, index) || isRegistered(name)) return [];
  const args = readList(statement.tokens, index + 1)?.items ?? [];
  const extension = extensionOf(name);
  const counted = args.some(({ tokens }) => tokens.some(hasHole)) ? undefined : sinceWithCount(name, args.length);
  return [
    ...(since === undefined ? [] : [{ name: `${name}()`, since, extension }]),
    ...(counted === undefined ? [] : [{ name: `${name}() with ${args.length} arguments`, since: counted, extension }]),
    ...(DATE_FUNCTIONS.has(name) ? dateFeatures(name, args) : []),
  ];
}
