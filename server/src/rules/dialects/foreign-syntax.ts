import type { Statement } from '../../sql/statement';
import { spanning } from '../../text/span';
import type { Refusal } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import { inPython } from '../shared/host-code';
import type { Fix, Rule, StatementContext } from '../shared/rule';
import { code, listOf } from '../shared/wording';
import { translateStatement, translationAt } from './translations/index';
import { tableTranslations } from './translations/tables';
import type { Translation } from './translations/translation';

/** Some constructs parse as something else, and fail only later. */
function translationBehind({ kind, token, message }: Refusal, statement: Statement): Translation | undefined {
  const index = token ? statement.indexAt(token.start) : statement.tokens.length;
  if (kind === 'syntax') return translationAt(statement, index);
  if ((kind === 'function' || kind === 'column') && (token?.key === 'TOP' || token?.key === 'N'))
    return translationAt(statement, index);
  return /^unknown (?:table option|database)/.test(message)
    ? tableTranslations(statement).find(({ span }) =>
        message.includes(statement.tokens[statement.indexAt(span.start)]?.text ?? ''),
      )
    : undefined;
}

function fixesOf({ engine, statement }: StatementContext, translation: Translation): Fix[] {
  const whole = translateStatement(engine, statement, translation);
  if (!whole) return [];
  const lost = whole.translations.flatMap(({ loses }) => loses ?? []);
  const title = `Port the ${statement.tableBody?.list ? 'table' : 'statement'} to SQLite`;
  return [
    {
      title: lost.length > 0 ? `${title}, without ${listOf(lost, 'and', 4)}` : title,
      safe: whole.translations.every(({ safe }) => safe),
      edits: whole.edits,
    },
  ];
}

export const foreignSyntax: Rule = {
  code: 'foreign-syntax',
  severity: 'error',
  docs: {
    summary: 'Syntax of MySQL, PostgreSQL or SQL Server is sent to SQLite.',
    details:
      'The message names the system and says what SQLite has instead. One fix ports the whole statement, a ' +
      "`CREATE TABLE` included, and its title lists anything that SQLite's form leaves out. No fix is offered where " +
      'the result would mean something else. If the file is meant for the other system, set `dialect`.',
    fixes: [
      '`AUTO_INCREMENT`, `IDENTITY`, `ENGINE=` and the rest of a table',
      '`INSERT` without `INTO`, `INSERT IGNORE`, `INSERT … SET` and `ON DUPLICATE KEY UPDATE`',
      '`TOP`, `FETCH FIRST`, `SELECT … INTO` and `TRUNCATE`',
      "`::`, `ILIKE`, `EXTRACT`, `SEPARATOR` and `N'…'`",
    ],
    given: RACING,
    wrong: inPython('db.execute("SELECT TOP 3 name FROM driver")'),
    right: inPython('db.execute("SELECT name FROM driver LIMIT 3")'),
  },
  explains: {
    kinds: ['syntax', 'function', 'column', 'other'],
    yieldsTo: ['missing-space', 'empty-values', 'default-in-values'],
  },
  explain(refusal, context) {
    const { statement, verdict } = context;
    const translation = translationBehind(refusal, statement);
    if (!translation) return undefined;
    // One fix translates them all, so a statement gets one finding.
    if (verdict.refusals.find((each) => translationBehind(each, statement)) !== refusal) return [];
    const construct = translation.construct ?? code(statement.textOf(translation.span));
    const message = `${construct} is ${listOf(translation.systems)} syntax, and this goes to SQLite. ${translation.advice}`;
    return [{ span: spanning(translation.span), message, fixes: () => fixesOf(context, translation) }];
  },
};
