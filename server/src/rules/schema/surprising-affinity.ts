import { affinityOf } from '../../schema/model/affinity';
import { unquote } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { isSound } from '../insert/cells';
import type { Rule } from '../shared/rule';
import { code } from '../shared/wording';

const MEANT_AS_TEXT = /^(?:\w*STRING|STR|MEMO|ALPHANUMERIC)$/;

export const surprisingAffinity: Rule = {
  code: 'surprising-affinity',
  severity: 'warning',
  docs: {
    summary: 'A type such as `STRING` has numeric affinity, so text that looks like a number is turned into one.',
    details:
      "Only a type with CHAR, CLOB or TEXT in its name holds text as it is. In a `STRING` column, `'007'` becomes `7`. Misspellings of TEXT and VARCHAR count too.",
    fixes: ['Use `TEXT`'],
    wrong: { 'schema.sql': 'CREATE TABLE team (phone STRING);' },
    right: { 'schema.sql': 'CREATE TABLE team (phone TEXT);' },
  },
  inspects: 'definitions',
  inspect(context) {
    const { statement } = context;
    return statement.tableBody?.columns.flatMap(({ name, type }) => {
      const [word] = type.tokens;
      if (!word || affinityOf(statement.textOf(type)) !== 'NUMERIC' || !isSound(context)) return [];
      if (!MEANT_AS_TEXT.test(word.key) && nearestNames(word.text, ['text', 'varchar', 'string']).length === 0)
        return [];
      const text = word.text === word.text.toLowerCase() ? 'text' : 'TEXT';
      return {
        span: spanning(word),
        message: `SQLite doesn't know the type ${code(word.text)} and treats it as numeric: \`'007'\` in ${code(unquote(name))} is stored as \`7\`. Use TEXT.`,
        group: word.key,
        fixes: () => [{ title: `Change it to ${text}`, safe: false, edits: [replace(word, text)] }],
      };
    });
  },
};
