import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { insertAt } from '../../text/edits';
import { spanning } from '../../text/span';
import { type Refusal, REFUSAL_KINDS } from '../../verdict/verdict';
import type { Finding, Rule, StatementContext } from '../shared/rule';
import { code, listOf } from '../shared/wording';
import { explainLookalikes } from './lookalikes';
import { syntaxErrorAfter } from './syntax-probe';
import { explainByCommonMistake } from './syntax-mistakes';

/** What to try in the place of the error, and what to call it when SQLite's parser takes it. */
const PROBES: readonly (readonly [text: string, name: string])[] = [
  ...['INTO', 'BY', 'SET', 'VALUES', 'KEY', 'TABLE', 'THEN', 'FROM', 'JOIN'].map((word) => [word, code(word)] as const),
  [',', 'a comma'],
  [')', code(')')],
  ['(', code('(')],
];

function expectedAt({ engine, statement }: StatementContext, offset: number): string[] {
  const takes = (text: string): boolean =>
    syntaxErrorAfter(engine, statement, [{ start: offset, end: statement.text.length, text: ` ${text} ` }]) > offset;
  if (offset === 0) return ['a keyword that starts a statement, such as `SELECT`'];
  if (takes('1')) return ['a value or a column'];
  const isComplete = takes('|| 1');
  const takesName = takes('"x"');
  // Where a name can stand, so can a keyword that doubles as one.
  const isTelling = (text: string): boolean =>
    !(isComplete && text === '(') && !(takesName && (text === 'BY' || text === 'KEY'));
  const found = PROBES.filter(([text]) => isTelling(text) && takes(text)).map(([, name]) => name);
  if (takesName && !takes(';') && !found.includes('a comma')) return ['a name'];
  return [
    ...(isComplete ? ['an operator'] : []),
    ...found.slice(0, 3),
    ...(takes(';') ? ['the end of the statement'] : []),
  ];
}

function unclosedBracket({ tokens }: Statement): Token | undefined {
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.key === '(') open.push(token);
    else if (token.key === ')') open.pop();
  }
  return open.at(-1);
}

function explainToken(token: Token): Finding {
  const first = token.text.charAt(0);
  if (!`'"\`[`.includes(first)) {
    const why = /^\d/.test(first) ? ' A name that starts with a digit needs double quotes.' : '';
    return { span: spanning(token), message: `SQLite can't read ${code(token.text)}.${why}` };
  }
  const end = token.start + token.text.search(/[\r\n]|$/);
  const advice = first === "'" ? " To put a quote inside a string, double it: `'it''s'`." : '';
  return { span: { start: token.start, end }, message: `This ${first} is never closed.${advice}` };
}

function explainSyntax({ token, span }: Refusal, context: StatementContext): Finding {
  const { statement, engine } = context;
  const { tokens, text } = statement;
  const unclosedQuote = tokens.find((each) => each.kind === 'illegal' && each.text.startsWith("'"));
  const illegal = token?.kind === 'illegal' ? token : unclosedQuote;
  if (illegal) return explainToken(illegal);
  const index = token ? statement.indexAt(token.start) : tokens.length;
  const mistake = explainByCommonMistake(context, index);
  if (mistake) return mistake;

  const bracket = unclosedBracket(statement);
  const closer = insertAt(tokens[index - 1]?.end ?? 0, ')');
  if (
    bracket &&
    bracket.start < closer.start &&
    (!token || syntaxErrorAfter(engine, statement, [closer]) === Infinity)
  ) {
    const opening = code(text.slice(bracket.start, Math.min(closer.start, bracket.start + 25)));
    const message = `The bracket that opens at ${opening} is never closed. A \`)\` is missing ${token ? `before ${code(token.text)}` : 'at the end'}.`;
    return {
      span: token ? span : spanning(bracket, span),
      message,
      fixes: () => [{ title: 'Close the bracket', safe: false, edits: [closer] }],
    };
  }
  const expected = listOf(expectedAt(context, token?.start ?? text.length), 'or');
  const problem = token
    ? `SQLite doesn't expect ${code(token.text)} here.`
    : `The statement ends too soon, after ${code(statement.textOf(span))}.`;
  return { span, message: expected === '' ? problem : `${problem} It expects ${expected}.` };
}

export const syntaxError: Rule = {
  code: 'syntax-error',
  severity: 'error',
  docs: {
    summary: "SQLite can't parse the statement.",
    details:
      'The message names the likely slip, or what SQLite expects at that point. Curly quotes and invisible characters ' +
      'count too, since SQLite reads them as letters. An error that a run-time piece could put right is not reported.',
    fixes: [
      'Remove a trailing comma',
      'Quote a keyword that is used as a name',
      'Replace curly quotes and invisible characters',
      'Correct a misspelt keyword, close a bracket, or add a missing semicolon',
    ],
    wrong: { 'schema.sql': 'CREATE TABLE lap (id INTEGER PRIMARY KEY, driver TEXT,);' },
    right: { 'schema.sql': 'CREATE TABLE lap (id INTEGER PRIMARY KEY, driver TEXT);' },
  },
  explains: { kinds: REFUSAL_KINDS, yieldsTo: ['invalid-autoincrement'] },
  explain(refusal, context) {
    const lookalikes = explainLookalikes(context.statement, refusal.kind === 'syntax');
    if (lookalikes) return refusal === context.verdict.refusals[0] ? [lookalikes] : [];
    return refusal.kind === 'syntax' ? [explainSyntax(refusal, context)] : undefined;
  },
};
