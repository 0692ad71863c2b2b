import { ruleTest } from '../../support/rule-test';

ruleTest('bareword-default', {
  valid: [
    "CREATE TABLE t (a DEFAULT NULL, b DEFAULT true, c DEFAULT CURRENT_TIME, d DEFAULT -1, e DEFAULT (abs(1)), f DEFAULT 'x')",
  ],
  invalid: [
    { code: 'CREATE TABLE t (a DEFAULT open)', at: 'open', fixes: ["CREATE TABLE t (a DEFAULT 'open')"], safe: [true] },
    {
      code: 'CREATE TABLE t (a DEFAULT now)',
      at: 'now',
      fixes: ['CREATE TABLE t (a DEFAULT CURRENT_TIMESTAMP)', "CREATE TABLE t (a DEFAULT 'now')"],
      safe: [false, false],
    },
    {
      code: 'CREATE TABLE t (a DEFAULT FALSE)',
      given: { 'rowcall.json': '{ "sqliteVersion": "3.19" }' },
      at: 'FALSE',
      fixes: ['CREATE TABLE t (a DEFAULT 0)'],
    },
  ],
});
