import { defaultTokens } from '../../schema/model/structure';
import { VALUE_WORDS } from '../../sql/keywords';
import { quoteString } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import { hasHole, type Token } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { isSound } from '../insert/cells';
import { compareVersions } from '../shared/sqlite-feature';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code, didYouMean } from '../shared/wording';

const BOOLEANS_SINCE = '3.23.0';
/** Other systems call these without brackets, and there quotes would turn a working default into text. */
const FUNCTION_ELSEWHERE = /^(?:(?:CURRENT|SESSION|SYSTEM|UTC)_\w+|LOCALTIME(?:STAMP)?|SYSTIMESTAMP|USER)$/;

function inspectWord({ projectFacts: { oldestSqlite } }: StatementContext, word: Token): Finding[] {
  const span = spanning(word);
  const quoted = quoteString(word.text);
  const change = (text: string, safe: boolean): Fix => ({
    title: `Change it to ${text}`,
    safe,
    edits: [replace(word, text)],
  });
  if (word.key === 'TRUE' || word.key === 'FALSE') {
    if (!oldestSqlite || compareVersions(oldestSqlite.version, BOOLEANS_SINCE) >= 0) return [];
    const message = `Before SQLite ${BOOLEANS_SINCE} this default is the text ${code(quoted)}, and ${oldestSqlite.reason}.`;
    return [{ span, message, fixes: () => [change(word.key === 'TRUE' ? '1' : '0', false)] }];
  }
  if (VALUE_WORDS.has(word.key)) return [];
  const meant = /^(?:NOW|SYSDATE|GETDATE)$/.test(word.key)
    ? ['CURRENT_TIMESTAMP']
    : word.key === 'NONE'
      ? ['NULL']
      : nearestNames(word.text, VALUE_WORDS, 1);
  const message = `This default is the text ${code(quoted)}: after DEFAULT, SQLite takes any word that it doesn't know for a string.${didYouMean(meant) || ' If that is meant, quote it.'}`;
  return [
    {
      span,
      message,
      fixes: () => [
        ...meant.map((text) => change(text, false)),
        change(quoted, meant.length === 0 && !FUNCTION_ELSEWHERE.test(word.key)),
      ],
    },
  ];
}

export const barewordDefault: Rule = {
  code: 'bareword-default',
  severity: 'warning',
  docs: {
    summary: "`DEFAULT word` stores the text `'word'`.",
    details: 'So `DEFAULT now` stores three letters, not the time. Below SQLite 3.23 the same goes for TRUE and FALSE.',
    fixes: ['Quote it', 'Use the keyword that was meant', 'Use 1 or 0'],
    wrong: { 'schema.sql': 'CREATE TABLE entry (state TEXT DEFAULT pending);' },
    right: { 'schema.sql': "CREATE TABLE entry (state TEXT DEFAULT 'pending');" },
  },
  inspects: 'definitions',
  inspect(context) {
    return context.statement.tableBody?.constraints.flatMap((constraint) => {
      const [word] = constraint.kind === 'default' ? defaultTokens(constraint) : [];
      return word?.kind === 'word' && !hasHole(word) && isSound(context) ? inspectWord(context, word) : [];
    });
  },
};
