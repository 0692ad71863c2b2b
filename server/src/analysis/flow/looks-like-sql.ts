import { isTypoOf } from '../../sql/similar';
import { HOLE, tokenize } from '../../sql/tokens';
import type { Module } from './terms';

const COMMENTS = String.raw`(?:\s|--[^\n]*\n|/\*(?:[^*]|\*(?!/))*\*/)*`;
const VERBS =
  'select|insert|update|delete|replace|create|drop|alter|with|pragma|begin|commit|rollback|savepoint|release|vacuum|' +
  'analyze|reindex|attach|detach|explain|values|truncate|merge|end';
const STATEMENT_START = new RegExp(`^${COMMENTS}(?:${VERBS})(?![\\w-])`, 'i');
const CLAUSE =
  /\b(?:FROM|WHERE|JOIN|VALUES|ORDER BY|GROUP BY|UNION)\b|^\s*(?:where|(?:left |inner )?join|order by)\s|^\s+from\s|^\s*--/;
const MARKER_BEFORE = /(?:\/\*\s*sql(?:ite)?\s*\*\/\s*|(?:#|\/\/)\s*language\s*=\s*sql\w*[ \t]*\r?\n[^\n"'`]*\s*)$/i;
const MARKER_INSIDE = /^\s*(?:--\s*sql\b|\/\*\s*sql\s*\*\/)/i;

export function startsWithStatement(text: string): boolean {
  return STATEMENT_START.test(text);
}

const SQL_WORD = /\b(?:from|into|set|where|tables?|values|index|transaction)\b|^\s*(?:show|use|describe|call)\b/i;

/** Whether text could be SQL with a fault in it. `taskkill /F player.exe` could not. */
export function resemblesSql(text: string): boolean {
  const first = /^\s*([a-z]+)/i.exec(text)?.[1];
  const isVerb = (verb: string): boolean => first === undefined || isTypoOf(first.toLowerCase(), verb);
  return startsWithStatement(text) || SQL_WORD.test(text) || VERBS.split('|').some(isVerb);
}

/** Whether a comment before the literal at this offset, or at the start of its text, says that it is SQL. */
export function isMarked(text: string, file: Pick<Module, 'slice'>, offset: number): boolean {
  const before = file.slice(Math.max(0, offset - 120), offset);
  return MARKER_INSIDE.test(text) || (/\*\/|language/i.test(before) && MARKER_BEFORE.test(before));
}

/** Whether a literal with this opening may be a statement or a clause of one. */
export function startsLikeSql(opening: string, file: Pick<Module, 'slice'>, offset: number): boolean {
  return STATEMENT_START.test(opening) || CLAUSE.test(opening) || isMarked(opening, file, offset);
}

const PROSE_CALLEE = new RegExp(
  [
    String.raw`(?:^|\.)(?:print\w*|pprint|echo|log|debug|info|warn|warning|error|exception|critical|fatal|trace|severe|fine)$`,
    String.raw`(?:Error|Exception|Warning)$`,
    String.raw`(?:^|\.)_*(?:console|log|logger|logging|timber|toast|messagebox|assert|JOptionPane)\.\w+$`,
    String.raw`(?:^|\.)(?:_|t|tr|gettext|alert|confirm|prompt|input|add_argument|option|command|setText|setTitle|setMessage|J?Label|J?Button|show\w+)$`,
    String.raw`^(?:it|test|describe|suite)(?:\.\w+)?$`,
    String.raw`(?:^|\.)(?:assert\w*|expect|fail|to(?:Be|Equal|StrictEqual|Contain|Match|HaveBeen|Throw)\w*|isEqualTo|verify)$`,
    String.raw`(?:^|\.)(?:startswith|endswith|includes|contains|indexOf|equals\w*|match\w*|search|RegExp|querySelector\w*)$|^(?:re|Pattern)\.\w+$`,
    // Query languages that look like SQL: JPQL and HQL, SOQL, SPARQL, CQL.
    String.raw`(?:^|\.)(?:create(?:Named|Selection|Mutation)?Query|\w*(?:soql|hql|jpql|sparql|cql|cypher|gql)\w*)$`,
  ].join('|'),
  'i',
);

/** Whether the callee shows, compares or throws its arguments, or hands them to something that isn't SQL. */
export function takesProse(callee: string): boolean {
  return PROSE_CALLEE.test(callee);
}

const NAME = String.raw`(?:[\w$.{}%()\u0080-\uffff]|"[^"]*"|'[^']*'|\x60[^\x60]*\x60|\[[^\]]*\])+`;
const TABLE = String.raw`(?:[\w$.{}%\u0080-\uffff]|%\(\w+\)s|"[^"]*"|'[^']*'|\x60[^\x60]*\x60|\[[^\]]*\])+`;
const WHOLE_STATEMENT = new RegExp(
  `^${COMMENTS}(?:${[
    String.raw`select\s[^]*?\bfrom[\s(]`,
    String.raw`(?:insert(?:\s+or\s+\w+|\s+ignore)?|replace)\s+into\s+${TABLE}\s*(?:\(|values\b|select\b|default\s+values|${HOLE})`,
    String.raw`update\s+(?:or\s+\w+\s+)?${TABLE}\s+(?:(?:as\s+)?\w+\s+)?set\s+(?:${NAME}\s*=|${HOLE}|[({%])`,
    String.raw`delete\s+from\s+${TABLE}\s*(?:;|$|(?:as\s+\w+\s+)?where\b|returning\b|${HOLE})`,
    String.raw`create\s+(?:temp\w*\s+|virtual\s+)?table\s+(?:if\s+not\s+exists\s+)?${TABLE}\s*(?:\(|as\s+(?:select|with)\b|using\b|${HOLE})`,
    String.raw`create\s+(?:unique\s+)?index\s+(?:if\s+not\s+exists\s+)?${TABLE}\s+on\s+${TABLE}\s*\(`,
    String.raw`create\s+(?:temp\w*\s+)?(?:view|trigger)\s[^]*?\b(?:as\s+(?:select|with)|begin)\b`,
    String.raw`alter\s+table\s+${TABLE}\s+(?:add|drop|rename)\s`,
    String.raw`drop\s+(?:table|view|index|trigger)\s+(?:if\s+exists\s+)?${TABLE}\s*(?:;|$)`,
    String.raw`with\s+(?:recursive\s+)?${TABLE}\s*(?:\([^)]*\)\s*)?as\s*(?:(?:not\s+)?materialized\s*)?\(`,
    String.raw`pragma\s+[\w.]+\s*(?:[=(;]|$)`,
    String.raw`begin(?:\s+\w+){0,2}\s*;\s*\w`,
  ].join('|')})`,
  'i',
);

/** JPQL selects entities through their aliases, and SOQL names custom fields. */
const OTHER_LANGUAGE =
  /\bselect\s+(?:distinct\s+|count\s*\(\s*)?(\w+)\s*\)?\s+from\s+[\w.]+\s+(?:as\s+)?\1\b|\bjoin\s+fetch\b|\bselect\s+new\s|\w__[cr]\b|\bselect\s+(?:distinct\s+)?\?[a-z]/i;
const KEYWORDS = new Set(
  (
    'SELECT DISTINCT ALL AS FROM WHERE AND OR NOT IN IS NULL LIKE GLOB MATCH BETWEEN CASE WHEN THEN ELSE END JOIN LEFT INNER ' +
    'OUTER CROSS NATURAL ON USING GROUP ORDER BY HAVING LIMIT OFFSET ASC DESC UNION EXCEPT INTERSECT EXISTS COLLATE'
  ).split(' '),
);
const ENGLISH = /^(?:the|an|your|my|this|these|those|that|one|some|any|each|which)$/i;

/** A SELECT or DELETE in lower or mixed case may be a sentence, so it needs more than its keywords. */
function readsLikeEnglish(text: string): boolean {
  const tokens = tokenize(text.slice(0, 2000));
  const verb = tokens[0];
  if (!verb || !['SELECT', 'DELETE', 'DROP'].includes(verb.key)) return false;
  const isBare = (index: number): boolean => {
    const token = tokens[index];
    return token?.kind === 'word' && !KEYWORDS.has(token.key) && !token.text.includes(HOLE);
  };
  const isUpperCase = verb.text === verb.key && (verb.key !== 'SELECT' || text.includes('FROM'));
  const hasSyntax = /[*=;]|\w\(|\w_\w|\w\.\w|\?[\s,)]|\b(?:where|limit|order by|group by|if exists)\b/i.test(text);
  if (/[\w\s][.!:…]\s*$|[a-z]\?\s*$/i.test(text) && !/[*=]/.test(text)) return true;
  if (tokens.some((token, index) => ENGLISH.test(token.text) && isBare(index + 1))) return true;
  if (isUpperCase) return false;
  const hasRunOfWords = tokens.some((_, index) => isBare(index) && isBare(index + 1) && isBare(index + 2));
  return hasRunOfWords || !(hasSyntax || (verb.text === verb.text.toLowerCase() && text.includes(',')));
}

/** Whether text that is passed to no driver is clearly a whole SQL statement. */
export function readsLikeStatement(text: string): boolean {
  return WHOLE_STATEMENT.test(text.slice(0, 20_000)) && !isOtherLanguage(text) && !readsLikeEnglish(text);
}

export function isOtherLanguage(text: string): boolean {
  return OTHER_LANGUAGE.test(text.slice(0, 2000));
}

/** Whether the text stops where a statement can't, so that other code must add the rest. */
export function endsOpen(text: string): boolean {
  const tokens = tokenize(text);
  const depth = tokens.reduce((sum, { key }) => sum + Number(key === '(') - Number(key === ')'), 0);
  const last = tokens.at(-1);
  if (depth > 0 || last?.kind === 'illegal') return true;
  const isBareInsert = /^\s*(?:insert|replace)\b/i.test(text) && !/\b(?:values|select)\b/i.test(text);
  const endsInOperator = /^(?:[,=<>.+-]|<=|>=|<>|!=|\|\||SET|VALUES|INTO|ADD|COLUMN|TO)$/.test(last?.key ?? '');
  return (
    isBareInsert ||
    endsInOperator ||
    (KEYWORDS.has(last?.key ?? '') && !/^(?:NULL|END|ASC|DESC)$/.test(last?.key ?? ''))
  );
}
