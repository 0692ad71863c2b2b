import { ruleTest } from '../../support/rule-test';

const CREATE = 'CREATE TABLE node (id INTEGER PRIMARY KEY, up REFERENCES node, next REFERENCES node)';
const python = `import sqlite3\nsqlite3.connect("x.db").execute("${CREATE}")`;

ruleTest('foreign-keys-off', {
  valid: [
    CREATE,
    { file: 'a.py', code: python, given: { 'b.py': 'def f(db):\n  db.execute("pragma foreign_keys=1")' } },
    { file: 'a.js', code: `require('better-sqlite3')('x.db').exec('${CREATE}')` },
  ],
  invalid: [
    { file: 'a.py', code: python, given: { 'b.sql': 'PRAGMA foreign_keys = OFF' }, at: 'REFERENCES', severity: 'info' },
  ],
});
