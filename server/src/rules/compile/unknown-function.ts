import { additionsOf } from '../../libraries/drivers/additions';
import { readList } from '../../sql/lists';
import { nameKey, unquote } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { type Edit, insertAt, replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Rule } from '../shared/rule';
import { code, didYouMean } from '../shared/wording';
import { renameFixes } from './unknown-column';

/** What the sqlite3 shell, FTS3/4 and other common builds have, and ours lacks. */
const IN_OTHER_BUILDS =
  /^(?:offsets|matchinfo|optimize|fts3_tokenizer|load_extension|soundex|regexpi?|readfile|writefile|edit|lsmode|realpath|base64|base85|sha1b?|sha3\w*|ieee754\w*|decimal\w*|geopoly_\w+|sqlar_\w+|zipfile|icu_load_collation|sqlcipher_\w+)$/;

const RENAMED = new Map(
  Object.entries({
    length: 'len char_length character_length',
    ifnull: 'nvl',
    lower: 'lcase',
    upper: 'ucase',
    max: 'greatest',
    min: 'least',
    substr: 'mid',
    instr: 'strpos',
    unicode: 'ascii',
    char: 'chr',
    group_concat: 'listagg',
    last_insert_rowid: 'last_insert_id scope_identity lastval',
    unixepoch: 'unix_timestamp',
    json_group_array: 'json_agg json_arrayagg',
    json_object: 'json_build_object',
    sqlite_version: 'version',
  }).flatMap(([own, others]) => others.split(' ').map((other) => [other, own] as const)),
);
const CLOCKS = new Map(
  Object.entries({
    CURRENT_TIMESTAMP: 'now getdate getutcdate sysdate sysdatetime utc_timestamp',
    CURRENT_DATE: 'curdate today',
    CURRENT_TIME: 'curtime',
  }).flatMap(([own, others]) => others.split(' ').map((other) => [other, own] as const)),
);
const DATE_PARTS = new Map(Object.entries({ year: 'Y', month: 'm', day: 'd', hour: 'H', minute: 'M', second: 'S' }));

/** SQLite's way to write a function of another system. */
function equivalentOf(statement: Statement, token: Token): { shown: string; edits: Edit[] } | undefined {
  const name = nameKey(token);
  const list = readList(statement.tokens, statement.indexAt(token.end));
  const [renamed, clock, part] = [RENAMED.get(name), CLOCKS.get(name), DATE_PARTS.get(name)];
  if (renamed)
    return {
      shown: `${renamed}()`,
      edits: [replace(token, token.text === token.key ? renamed.toUpperCase() : renamed)],
    };
  if (clock && list?.items.length === 0)
    return { shown: clock, edits: [replace(spanning(token, list), statement.keywords(clock))] };
  if (!part || list?.items.length !== 1) return undefined;
  const opening = replace(
    { start: token.start, end: list.start + 1 },
    `${statement.keywords('CAST')}(strftime('%${part}', `,
  );
  return { shown: `strftime('%${part}', …)`, edits: [opening, insertAt(list.end, statement.keywords(' AS INTEGER)'))] };
}

export const unknownFunction: Rule = {
  code: 'unknown-function',
  severity: 'warning',
  docs: {
    summary: 'The function is neither built in nor registered anywhere in the workspace.',
    details:
      'It is a warning because a library may register functions unseen. Where the project loads an extension, only ' +
      'near misses of known names are reported.',
    fixes: ["Use SQLite's equivalent", 'Change it to the nearest name'],
    given: RACING,
    wrong: { 'report.sql': 'SELECT lenght(name) FROM driver;' },
    right: { 'report.sql': 'SELECT length(name) FROM driver;' },
  },
  explains: { kinds: ['function'], yieldsTo: ['syntax-error'] },
  explain({ kind, token, span }, { engine, statement, snippet, projectFacts }) {
    if (kind !== 'function' || !token) return undefined;
    const name = nameKey(token);
    const registered = projectFacts.registeredFunctions();
    const added = additionsOf(snippet.call?.driver).functions ?? [];
    if (IN_OTHER_BUILDS.test(name) || registered.names.has(name) || added.includes(name)) return [];
    const equivalent = equivalentOf(statement, token);
    const nearest = equivalent
      ? []
      : nearestNames(name, [...engine.functionNames, ...registered.names, ...(snippet.call?.driver ? added : [])]);
    if (!registered.areAll && (name.length < 5 || nearest.length === 0)) return [];
    const advice = equivalent ? ` Its equivalent is ${code(equivalent.shown)}.` : didYouMean(nearest);
    const inCase = nearest.map((each) => (token.text === token.key ? each.toUpperCase() : each));
    return [
      {
        span,
        message: `SQLite has no function ${code(unquote(token))}, and nothing in the workspace registers one.${advice}`,
        fixes: () =>
          equivalent
            ? [{ title: `Use ${equivalent.shown}`, safe: false, edits: equivalent.edits }]
            : renameFixes(statement, token, inCase),
      },
    ];
  },
};
