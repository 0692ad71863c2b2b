import { spanning } from '../../text/span';
import type { Rule } from '../shared/rule';
import { removeWords } from './rowid-edits';

export const needlessAutoincrement: Rule = {
  code: 'needless-autoincrement',
  severity: 'hint',
  offByDefault: true,
  docs: {
    summary: '`AUTOINCREMENT` costs a write to `sqlite_sequence` for each insert.',
    details:
      "An INTEGER PRIMARY KEY numbers itself without it. The keyword only ensures that a deleted row's id is never used again.",
    fixes: ['Remove the keyword'],
    given: { 'rowcall.json': '{ "rules": { "needless-autoincrement": "hint" } }' },
    wrong: { 'schema.sql': 'CREATE TABLE team (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT);' },
    right: { 'schema.sql': 'CREATE TABLE team (id INTEGER PRIMARY KEY, name TEXT);' },
  },
  inspects: 'definitions',
  inspect({ statement, verdict }) {
    const keyword =
      statement.ddl && verdict.accepted ? statement.tokens.find(({ key }) => key === 'AUTOINCREMENT') : undefined;
    if (!keyword) return undefined;
    const message =
      "An INTEGER PRIMARY KEY numbers itself without AUTOINCREMENT. The keyword only keeps deleted rows' ids from being used again, at the cost of an extra write for each insert.";
    return [
      {
        span: spanning(keyword),
        message,
        fixes: () => [{ title: 'Remove AUTOINCREMENT', safe: false, edits: [removeWords(statement, keyword)] }],
      },
    ];
  },
};
