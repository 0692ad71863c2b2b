import { ruleTest } from '../../support/rule-test';

ruleTest('surprising-affinity', {
  valid: ['CREATE TABLE t (a DATE, b BOOLEAN, c NVARCHAR(3), d JSON, e UUID, f, string TEXT)'],
  invalid: [
    { code: 'create table t (a string not null)', at: 'string', fixes: ['create table t (a text not null)'] },
    {
      code: 'CREATE TABLE t (a); ALTER TABLE t ADD b VARCAHR(9)',
      at: 'VARCAHR',
      fixes: ['CREATE TABLE t (a); ALTER TABLE t ADD b TEXT(9)'],
    },
  ],
});
