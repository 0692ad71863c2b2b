import { ruleTest } from '../../support/rule-test';

ruleTest('not-rowid-alias', {
  given: {
    'app.db': 'CREATE TABLE stored (id BIGINT PRIMARY KEY, name TEXT)',
    'rowcall.json': '{ "dialect": "sqlite" }',
  },
  valid: [
    'INSERT INTO stored (id) VALUES (1)',
    'CREATE TABLE t (serial TEXT PRIMARY KEY, identity_card INT); INSERT INTO t DEFAULT VALUES',
  ],
  invalid: [
    {
      code: 'create table t (id bigserial not null)',
      at: 'bigserial',
      fixes: ['create table t (id integer primary key not null)'],
    },
    {
      code: 'CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY); INSERT INTO t DEFAULT VALUES',
      at: 'AUTO_INCREMENT',
      fixes: ['CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t DEFAULT VALUES'],
    },
    { code: 'CREATE TABLE t (k TEXT PRIMARY KEY, n SERIAL)', at: 'SERIAL' },
    { code: "INSERT INTO stored VALUES (NULL, 'a')", at: 'NULL', message: /declared `BIGINT`/ },
    {
      code: "INSERT INTO kit (name) VALUES ('a')",
      given: { 'schema.sql': 'CREATE TABLE kit (id INT, name TEXT, PRIMARY KEY (id))' },
      at: '(name)',
      fixes: ['CREATE TABLE kit (id INTEGER, name TEXT, PRIMARY KEY (id))'],
    },
  ],
});
