import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('syntax-error', {
  given: CLUB,
  valid: [
    "SELECT 'it''s; ‘fine’', \"order\" FROM visit -- a “comment”",
    'DELETE FROM visit WHERE member = 1 ORDER BY day LIMIT 1',
    'UPDATE visit AS v SET member = 2 RETURNING id LIMIT 1',
    '.mode csv\n# a note for the shell\nSELECT 1;',
    "SELECT * FROM {{ ref('x') }} {% if a %} WHERE {% else %} LIMIT {% endif %} 1",
    {
      file: 'q.py',
      code: 'def f(db, op, rest):\n  db.execute(f"SELECT id FROM visit WHERE day {op} 1 {rest} AND id")',
    },
  ],
  invalid: [
    { code: 'SELECT id, FROM visit', at: ',', fixes: ['SELECT id FROM visit'], safe: [true] },
    {
      code: 'CREATE TABLE t (\n  group TEXT, -- which\n  index INT,\n)',
      at: 'group',
      fixes: ['CREATE TABLE t (\n  "group" TEXT, -- which\n  "index" INT\n)'],
    },
    { code: 'select order from visit', at: 'order', fixes: ['select "order" from visit'], safe: [false] },
    { code: 'select id form visit', at: 'form', fixes: ['select id from visit'] },
    { code: 'SELCT 1', at: 'SELCT', fixes: ['SELECT 1'] },
    {
      code: 'SELECT id FROM member WHERE name = ‘Ann Lee’',
      at: '‘Ann Lee’',
      fixes: ["SELECT id FROM member WHERE name = 'Ann Lee'"],
    },
    { code: 'SELECT id\u00a0FROM vi\u200bsit', at: '\u00a0', message: /U\+00A0/, fixes: ['SELECT id FROM visit'] },
    { code: 'SELECT max(id FROM visit', at: 'FROM', message: /opens at `\(id`/, fixes: ['SELECT max(id) FROM visit'] },
    { code: 'SELECT (1 + 2', at: '(1 + 2', fixes: ['SELECT (1 + 2)'] },
    { code: 'SELECT id FROM visit WHERE', at: 'WHERE', message: /ends too soon.*expects a value or a column/ },
    { code: 'SELECT id FROM visit ORDER id', at: 'id', message: /expects `BY`/ },
    { code: "SELECT 'open FROM visit;\nSELECT 1;", at: "'open FROM visit", message: /never closed/ },
    { code: 'SELECT 1 AS 2nd', at: '2nd', message: /starts with a digit/ },
    { code: 'DELETE FROM visit\nDELETE FROM member', at: 'DELETE', fixes: ['DELETE FROM visit;\nDELETE FROM member'] },
    { file: 'q.py', code: 'def f(db, t):\n  db.execute(f"SELECT id FROM {t} WHERE id = = 1")', at: '=' },
  ],
});
