import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('null-overrides-default', {
  given: CLUB,
  valid: [
    'INSERT INTO visit (id, member) VALUES (NULL, NULL)',
    'UPDATE member SET plan = NULL',
    'INSERT INTO visit (day) VALUES (NULL);\n'.repeat(50),
  ],
  invalid: [
    {
      code: 'INSERT INTO visit VALUES (1, 2, NULL, 3)',
      at: 'NULL',
      fixes: ['INSERT INTO visit (id, member, "order") VALUES (1, 2, 3)'],
      safe: [false],
    },
    { code: 'INSERT INTO visit (day) VALUES (NULL)', at: 'NULL', fixes: ['INSERT INTO visit DEFAULT VALUES'] },
    { code: "INSERT INTO visit (day) VALUES ('x'), (NULL), (NULL)", at: 'NULL' },
  ],
});
