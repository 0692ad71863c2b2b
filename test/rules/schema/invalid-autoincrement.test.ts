import { ruleTest } from '../../support/rule-test';

const RIGHT = 'CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT)';

ruleTest('invalid-autoincrement', {
  valid: [RIGHT, 'CREATE TABLE t (id INTEGER, PRIMARY KEY (id AUTOINCREMENT))'],
  invalid: [
    {
      code: 'CREATE TABLE t (id INT PRIMARY KEY AUTOINCREMENT)',
      at: 'AUTOINCREMENT',
      fixes: [RIGHT, 'CREATE TABLE t (id INT PRIMARY KEY)'],
      safe: [true, false],
    },
    {
      code: 'CREATE TABLE t (id INTEGER AUTOINCREMENT PRIMARY KEY)',
      at: 'AUTOINCREMENT',
      fixes: [RIGHT, 'CREATE TABLE t (id INTEGER PRIMARY KEY)'],
    },
    {
      code: 'CREATE TABLE t (id INTEGER AUTOINCREMENT, PRIMARY KEY (id))',
      at: 'AUTOINCREMENT',
      fixes: [RIGHT, 'CREATE TABLE t (id INTEGER, PRIMARY KEY (id))'],
    },
    {
      code: 'CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, n INTEGER PRIMARY KEY AUTOINCREMENT)',
      at: 'AUTOINCREMENT',
      fixes: ['CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, n INTEGER)'],
    },
    {
      code: `${RIGHT} WITHOUT ROWID`,
      at: 'AUTOINCREMENT',
      fixes: ['CREATE TABLE t (id INTEGER PRIMARY KEY) WITHOUT ROWID'],
    },
  ],
});
