import { FRAGMENT } from '../doubts/statement/fragment';
import { RUN_TIME_SQL } from '../doubts/statement/run-time-sql';
import type { Doubt } from '../schema/model/doubt';
import { piecesIn } from '../snippet/mapping';
import type { Snippet } from '../snippet/snippet';
import { STATEMENT_STARTS } from '../sql/keywords';
import { isName, nameKey } from '../sql/names';
import type { Statement } from '../sql/statement';
import type { Span } from '../text/span';
import type { StatementResult } from './statement';

/** Why a string that is not known to be sent as it is can't be held to this verdict. */
export function doubtOnFragment(
  { evidence, call }: Snippet,
  statement: Statement,
  { verdict, chosenSchema }: StatementResult,
): Doubt | undefined {
  if (evidence === 'script' || evidence === 'driver-call') return undefined;
  const syntax = verdict.refusals.find(({ kind }) => kind === 'syntax');
  if (!syntax) return undefined;

  if (!call && (!syntax.token || !STATEMENT_STARTS.has(statement.key(0)))) return FRAGMENT;
  if (evidence === 'marked') return undefined;
  const namesKnownTable = statement.tokens.some((token) => token.kind === 'word' && chosenSchema.table(nameKey(token)));
  const isShouted = statement.tokens[0]?.text === statement.key(0);
  return isShouted &&
    namesKnownTable &&
    !/[%{}<>$#]|\.\.\.|…/.test(statement.text.slice(syntax.span.start, syntax.span.start + 3))
    ? undefined
    : FRAGMENT;
}

/** The statement passes, but only with a column that the newest definition of its table doesn't have. */
export function doubtOnStaleNames({ tokens, ddl }: Statement, { chosenSchema }: StatementResult): Doubt | undefined {
  if (ddl || chosenSchema.disputed.size === 0) return undefined;
  const tables = chosenSchema.met
    .filter((name) => !chosenSchema.disputed.has(name))
    .flatMap((name) => chosenSchema.main(name) ?? []);
  const names = tokens
    .filter(isName)
    .map(nameKey)
    .filter((name) => !tables.some((table) => table.column(name)));
  return [...chosenSchema.disputed.keys()].flatMap(
    (table) => chosenSchema.catalog.doubtOnStaleColumns(table, names) ?? [],
  )[0];
}

/** The evidence for SQL that is built at run time is the expression that fills it in. */
export function withHoleAsCause(doubt: Doubt, snippet: Snippet, statement: Span): Doubt {
  if (doubt.code !== RUN_TIME_SQL.code) return doubt;
  const holes = piecesIn(snippet, statement).filter(({ hole }) => hole);
  return { ...doubt, cause: (holes.find(({ hole }) => hole === 'unknown') ?? holes[0])?.source };
}
