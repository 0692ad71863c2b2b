import { words } from '../../sql/keywords';
import type { Mutation } from './variables';

const RUNS = words('execute executemany executescript');
const GROWS = words(
  'append push add addAll extend put putAll putNull update setdefault write appendWhere appendWhereEscapeString ' +
    'appendWhereStandalone withValue withValues withValueBackReference withSelection',
);
const ALTERS =
  /^(?:insert|unshift|pop|popitem|shift|splice|remove\w*|discard|clear|delete\w*|replace|reverse|sort|fill|pluck|raw|expand|set(?:Length|CharAt|Tables|ProjectionMap|Distinct|ReturnArrays)?)$/;

/** What a method of this name may do to its object. */
export function changeMadeBy(method: string): Mutation | undefined {
  return RUNS.has(method) ? 'use' : GROWS.has(method) ? 'append' : ALTERS.test(method) ? 'mutate' : undefined;
}

/** Methods that return their object, so that the next call in a chain changes it too. */
export const CHAINED = words(
  'append add insert delete deleteCharAt replace withValue withValues withValueBackReference withSelection',
);

/** Functions and methods that leave their arguments as they are. */
export const READS_ONLY = words(
  'len str list tuple dict set sorted enumerate zip print isinstance join format formatted concat keys values entries ' +
    'freeze stringify log debug info extend addAll push append execute executemany run get all iterate bind query ' +
    'runAsync getAllAsync getFirstAsync executeSql execSQL rawQuery insert insertOrThrow insertWithOnConflict replace ' +
    'replaceOrThrow update updateWithOnConflict delete asList valueOf closing',
);

/** Calls whose result is a string made of their object and arguments. */
export const MAKES_TEXT = words(
  'format formatted format_map join concat replace replaceAll replaceFirst strip lstrip rstrip trim trimEnd trimStart ' +
    'stripIndent removesuffix removeprefix slice substring substr dedent cleandoc toString StringBuilder StringBuffer ' +
    'append sub filter',
);

/** Methods that call their callback with each item of their object. */
export const VISITS_ITEMS = words('map forEach filter flatMap find some every');

export const ASSERTS_FAILURE =
  /^(?:raises|assert_?(?:Raises|Throws|Rejects)\w*|throws|throwsAsync|rejects|assertThatThrownBy|suppress)$/i;
export const FAILURE_MATCHER = /^(?:rejects|toThrow\w*|throws?)$/;
export const TEST_BLOCK = /^(?:it|test|describe|suite|before(?:Each|All)?|after(?:Each|All)?)$/;
export const VERSION_TEST =
  /(?<!sqlite_?|sys\.|python_?|node_?|api_?|build\.|validate_?|verify_?)version(?!_info|_codes)|\b(?:old|from)_?v(?:er)?\b/i;
