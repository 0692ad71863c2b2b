import { nameKey, unquote } from '../../sql/names';
import { contains, spanning } from '../../text/span';
import type { Fix, Rule } from '../shared/rule';
import { code } from '../shared/wording';
import { makeRowidAlias, removeWords } from './rowid-edits';

export const invalidAutoincrement: Rule = {
  code: 'invalid-autoincrement',
  severity: 'error',
  docs: {
    summary: '`AUTOINCREMENT` stands anywhere but on the one `INTEGER PRIMARY KEY`.',
    details:
      'The words must be exactly `INTEGER PRIMARY KEY AUTOINCREMENT`, in that order, in a table that has a rowid.',
    fixes: ['Make the column `INTEGER PRIMARY KEY AUTOINCREMENT`', 'Remove the keyword'],
    wrong: { 'schema.sql': 'CREATE TABLE team (id INT PRIMARY KEY AUTOINCREMENT, name TEXT);' },
    right: { 'schema.sql': 'CREATE TABLE team (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT);' },
  },
  explains: { kinds: ['syntax', 'other'], yieldsTo: ['foreign-syntax'] },
  explain(refusal, { statement }) {
    const body = statement.tableBody;
    const keywords = statement.tokens.filter(({ key }) => key === 'AUTOINCREMENT');
    const isSecondKey = refusal.message.endsWith('more than one primary key') && keywords.length > 1;
    const isOurs =
      refusal.kind === 'syntax' ? refusal.token?.key === 'AUTOINCREMENT' : refusal.message.startsWith('AUTOINCREMENT');
    const keyword = isSecondKey ? keywords[1] : refusal.kind === 'syntax' ? refusal.token : keywords[0];
    if (!body || !keyword || !(isOurs || isSecondKey)) return undefined;
    const constraint = body.constraints.find((each) => contains(each, keyword));
    const column = body.columns.find(
      ({ name }) =>
        constraint?.columns.length === 1 && constraint.columns.every((each) => nameKey(each) === nameKey(name)),
    );
    const edits = column && !isSecondKey ? makeRowidAlias(statement, body, column, true) : undefined;
    const name = column ? code(unquote(column.name)) : 'This key';
    const why = body.withoutRowid
      ? 'A WITHOUT ROWID table has none.'
      : edits
        ? `${name} must say exactly INTEGER PRIMARY KEY AUTOINCREMENT.`
        : `${name} is not that column, and a table has only one.`;
    const removal = isSecondKey && constraint ? constraint : keyword;
    const fixes = (): Fix[] => [
      ...(edits
        ? [
            {
              title: 'Make it INTEGER PRIMARY KEY AUTOINCREMENT',
              safe: /^(?:\w*INT\w*|)$/i.test(column?.type.tokens[0]?.text ?? ''),
              edits,
            },
          ]
        : []),
      { title: `Remove ${statement.textOf(removal)}`, safe: false, edits: [removeWords(statement, removal)] },
    ];
    return [
      {
        span: spanning(keyword),
        message: `AUTOINCREMENT works only on the rowid, which is a table's INTEGER PRIMARY KEY. ${why}`,
        fixes,
      },
    ];
  },
};
