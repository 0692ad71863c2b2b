import { piecesIn } from '../../snippet/mapping';
import { NameResolver } from '../../schema/model/name-resolver';
import { KEYWORDS, RESERVED, STATEMENT_STARTS } from '../../sql/keywords';
import { alwaysQuote, nameKey } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { type Edit, insertAt, remove, replace } from '../../text/edits';
import type { Span } from '../../text/span';
import type { Finding, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import { syntaxErrorAfter } from './syntax-probe';

/** A common cause of a syntax error, and its cure. */
interface Mistake {
  readonly span: Span;
  readonly message: string;
  readonly title: string;
  readonly safe: boolean;
  readonly edit: Edit;
}

const USUAL_NAMES = new Set(
  'ORDER GROUP INDEX DEFAULT CHECK TRANSACTION TABLE LIMIT TO VALUES REFERENCES COMMIT PRIMARY UNIQUE'.split(' '),
);
const AFTER_LIST = new Set([
  '',
  ')',
  'FROM',
  'WHERE',
  'GROUP',
  'ORDER',
  'HAVING',
  'LIMIT',
  'RETURNING',
  'ON',
  'SELECT',
  'UNION',
]);
/** No system takes these as bare names, so a statement that does can't be working anywhere. */
const RESERVED_EVERYWHERE = new Set(
  'ORDER GROUP DEFAULT CHECK TABLE TO FROM WHERE SELECT REFERENCES PRIMARY UNIQUE'.split(' '),
);
const BEFORE_NAME_ONLY = new Set(['.', 'FROM', 'JOIN', 'INTO', 'UPDATE', 'SET', 'TABLE']);
const MOST_MISTAKES = 20;

function trailingComma({ statement: { tokens }, snippet, offset }: StatementContext, index: number): Mistake[] {
  const [comma, next] = [tokens[index - 1], tokens[index]];
  if (comma?.key !== ',' || (next && (next.key === '' || !AFTER_LIST.has(next.key)))) return [];
  const message = `Nothing follows this comma${next ? ` before ${code(next.text)}` : ''}. SQL allows no comma after the last entry of a list.`;
  // Where a string ends in the comma, the code may still cut it off: `sql = "a, b,"; sql = cut(sql) + ")"`.
  const gap = next && piecesIn(snippet, { start: offset + comma.start, end: offset + next.end });
  const safe =
    snippet.evidence === 'script' ||
    gap?.every(({ source }, at) => at === 0 || source.start === gap[at - 1]?.source.end) === true;
  return [{ span: comma, message, title: 'Remove the trailing comma', safe, edit: remove(comma) }];
}

function keywordAsName({ engine, statement, chosenSchema }: StatementContext, token: Token | undefined): Mistake[] {
  if (!token || !KEYWORDS.has(token.key)) return [];
  const hasColumn = (name: string): boolean => !!chosenSchema.table(name)?.column(token.text);
  const isKnown =
    !!chosenSchema.table(nameKey(token)) ||
    new NameResolver(engine, statement, chosenSchema).resolve(token).length > 0 ||
    statement.tokens.map(nameKey).some(hasColumn);
  const isDefined = statement.tableBody?.list?.items.some((item) => item.start === token.start) === true;
  if (!isKnown && !isDefined && !USUAL_NAMES.has(token.key)) return [];
  const quoted = alwaysQuote(token.text);
  // In an expression, SQLite would take the quoted word for text if the real table had no such column.
  const index = statement.indexAt(token.start);
  const isNameOnly =
    isDefined ||
    (BEFORE_NAME_ONLY.has(statement.key(index - 1)) && statement.key(index - 2) !== 'DISTINCT') ||
    statement.insert?.columns?.items.some(({ start }) => start === token.start) === true;
  const safe = (isKnown || isDefined) && isNameOnly && RESERVED_EVERYWHERE.has(token.key);
  const message = `${code(token.text)} is a keyword of SQL, so it is read as a name only in double quotes: ${code(quoted)}.`;
  return [{ span: token, message, title: `Quote it: ${quoted}`, safe, edit: replace(token, quoted) }];
}

function misspeltKeyword(statement: Statement, token: Token | undefined): Mistake[] {
  if (token?.kind !== 'word' || RESERVED.has(token.key)) return [];
  return nearestNames(token.text, KEYWORDS, 5).map((keyword) => {
    const text = token.text === token.text.toLowerCase() ? statement.keywords(keyword) : keyword;
    const message = `${code(token.text)} is not a keyword. Did you mean ${code(text)}?`;
    return { span: token, message, title: `Change it to ${text}`, safe: false, edit: replace(token, text) };
  });
}

function missingSemicolon({ tokens, text }: Statement, index: number, isScript: boolean): Mistake[] {
  const [last, next] = [tokens[index - 1], tokens[index]];
  if (
    !isScript ||
    !last ||
    !next ||
    !STATEMENT_STARTS.has(next.key) ||
    !/[\r\n]/.test(text.slice(last.end, next.start))
  )
    return [];
  const message = `A new statement starts at ${code(next.text)}, but the one before it has no semicolon at its end.`;
  return [{ span: next, message, title: 'Add the semicolon', safe: false, edit: insertAt(last.end, ';') }];
}

/** The mistake at or just before a token whose cure takes SQLite's parser past the following token. */
function mistakeAt(
  context: StatementContext,
  index: number,
  earlier: readonly Edit[],
): { mistake: Mistake; nextError: number } | undefined {
  const { statement, engine, snippet } = context;
  const [previous, token] = [statement.tokens[index - 1], statement.tokens[index]];
  const candidates = [
    ...trailingComma(context, index),
    ...missingSemicolon(statement, index, snippet.evidence === 'script'),
    ...[token, previous].flatMap((each) => keywordAsName(context, each)),
    ...[token, previous].flatMap((each) => misspeltKeyword(statement, each)),
  ];
  const tried = candidates
    .filter(({ edit }) => earlier.every(({ end }) => end <= edit.start))
    .map((mistake) => ({ mistake, nextError: syntaxErrorAfter(engine, statement, [...earlier, mistake.edit]) }));
  const goal = statement.tokens[index + 1]?.start ?? statement.text.length + 1;
  return tried.find(({ nextError }) => nextError === Infinity) ?? tried.find(({ nextError }) => nextError > goal);
}

/** Explains the error by a common mistake. The fix cures the mistakes after it too, since only a statement that parses proves it. */
export function explainByCommonMistake(context: StatementContext, index: number): Finding | undefined {
  const first = mistakeAt(context, index, []);
  if (!first) return undefined;
  const { span, message, title } = first.mistake;
  const fixes: Finding['fixes'] = () => {
    const mistakes = [first.mistake];
    for (let at = first.nextError; at < Infinity && mistakes.length < MOST_MISTAKES;) {
      const next = mistakeAt(
        context,
        context.statement.indexAt(at),
        mistakes.map(({ edit }) => edit),
      );
      if (!next) return [];
      mistakes.push(next.mistake);
      at = next.nextError;
    }
    const more = mistakes.length > 1 ? `, and mend ${mistakes.length - 1} more in this statement` : '';
    return [{ title: title + more, safe: mistakes.every(({ safe }) => safe), edits: mistakes.map(({ edit }) => edit) }];
  };
  return { span: { start: span.start, end: span.end }, message, fixes };
}
