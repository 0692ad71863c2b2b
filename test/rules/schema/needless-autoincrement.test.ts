import { ruleTest } from '../../support/rule-test';

const code = 'CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT)';

ruleTest('needless-autoincrement', {
  valid: [code],
  invalid: [
    {
      code,
      given: { 'rowcall.json': '{ "rules": { "needless-autoincrement": "hint" } }' },
      at: 'AUTOINCREMENT',
      fixes: ['CREATE TABLE t (id INTEGER PRIMARY KEY)'],
    },
  ],
});
