// Makes the *.tmLanguage.json files from each language's `injections`. `npm run languages` writes them.
// Each grammar is injected inside the host's strings, so the host alone decides where a string begins and ends.
import type { StringInjection } from '../server/src/analysis/ir/host-language';
import { LANGUAGES } from '../server/src/languages/index';
import { type Literal, type Rule, SQL_SCOPE, sqlIn, WORDS } from './sql-rules';

export interface Grammar {
  scopeName: string;
  injectionSelector: string;
  patterns: Rule[];
  repository: Record<'host' | 'words', Rule>;
}

const MARK = '(?:language=)?(?:sql|SQL)(?:ite)?';
const BLOCK_MARK = `/\\*\\s*${MARK}\\s*\\*/`;
const LEADING_MARK = `(?=\\s*(?:--\\s*${MARK}\\b|${BLOCK_MARK}))`;
const MARK_ON_ITS_OWN_LINE = `^(?=\\s*(?:--\\s*${MARK}|${BLOCK_MARK})\\s*$)`;
const COMMENT_BEFORE = `${BLOCK_MARK}\\s*`;
const TAG_OR_COMMENT_BEFORE = `(?:\\b(?:sql|SQL)(?:<[^\`]*>)?|${COMMENT_BEFORE})`;
const MARKS_BEFORE = { comment: COMMENT_BEFORE, 'comment-or-tag': TAG_OR_COMMENT_BEFORE };

const ESCAPE: Rule = {
  name: 'constant.character.escape',
  match: '\\\\(?:x\\h{2}|u\\h{4}|u\\{\\h+\\}|U\\h{8}|N\\{[\\w ]+\\}|[0-7]{1,3}|.)',
};

/** Matches just after the opening quote, when a mark follows it or `before` stands in front of it. */
function afterMarked(quote: string, before?: string): string {
  return `\\G(?<=${quote})${before ? `(?:(?<=${before}${quote})|${LEADING_MARK})` : LEADING_MARK}`;
}

function multiLine(quote: string, before?: string): Literal {
  return { start: `${afterMarked(quote, before)}|${MARK_ON_ITS_OWN_LINE}`, close: quote };
}

// Hosts recover from an unclosed string in their own ways, so one is left to them.
function singleLine(quote: string, before?: string): Literal {
  return { start: `${afterMarked(quote, before)}(?=(?:[^${quote}\\\\]|\\\\.)*${quote})`, close: quote };
}

function grammar(injection: StringInjection): Grammar {
  const { name, scopes, multiLineQuotes, singleLineQuotes, markedBy, slotRules = [], stringScope } = injection;
  const before = markedBy && MARKS_BEFORE[markedBy];
  // The second selector is for SQL inside a run-time piece of other SQL.
  const selectors = scopes.flatMap((string) => [
    `L:${string} - ${SQL_SCOPE}`,
    `L:${SQL_SCOPE} meta.embedded ${string} - (${SQL_SCOPE} ${SQL_SCOPE})`,
  ]);
  const literals = [
    ...multiLineQuotes.map((quote) => multiLine(quote, before)),
    ...singleLineQuotes.map((quote) => singleLine(quote, before)),
  ];
  return {
    scopeName: `rowcall.${name}`,
    injectionSelector: selectors.join(', '),
    patterns: literals.map(sqlIn),
    repository: {
      host: { patterns: [ESCAPE, ...slotRules.map((include) => ({ include }))] },
      // Without a string scope, the editor would pair the SQL's brackets with those of the code.
      words: { patterns: stringScope ? [...WORDS, { name: stringScope, match: '\\S' }] : WORDS },
    },
  };
}

export const GRAMMARS: Record<string, Grammar> = Object.fromEntries(
  LANGUAGES.flatMap(({ injections }) => injections).map((injection) => [injection.name, grammar(injection)]),
);
