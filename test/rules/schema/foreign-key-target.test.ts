import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('foreign-key-target', {
  given: CLUB,
  valid: [
    'CREATE TABLE t (a REFERENCES member, b REFERENCES member (email), c REFERENCES t (d), d UNIQUE)',
    'CREATE TABLE a (x, y, FOREIGN KEY (x, y) REFERENCES b (q, p)); CREATE TABLE b (p, q); CREATE UNIQUE INDEX i ON b (p, q)',
    {
      file: 'migrations/1.sql',
      code: 'CREATE TABLE a (x REFERENCES later (id))',
      given: { 'migrations/2.sql': 'CREATE TABLE later (id PRIMARY KEY)' },
    },
  ],
  invalid: [
    {
      code: 'CREATE TABLE t (a REFERENCES member (name))',
      at: 'name',
      fixes: ['CREATE TABLE t (a REFERENCES member (id))'],
    },
    {
      code: 'CREATE TABLE t (a, FOREIGN KEY (a) REFERENCES member (member_id))',
      at: 'member_id',
      fixes: ['CREATE TABLE t (a, FOREIGN KEY (a) REFERENCES member (id))'],
    },
    { code: 'CREATE TABLE t (a REFERENCES members)', at: 'members', fixes: ['CREATE TABLE t (a REFERENCES member)'] },
    { code: 'CREATE TABLE t (a REFERENCES court)', at: 'court', message: /no primary key/ },
  ],
});
