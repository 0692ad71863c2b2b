import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('values-column-name', {
  given: CLUB,
  valid: ['SELECT (SELECT column1 FROM (VALUES (w + 0), (h))) FROM court'],
  invalid: [
    {
      code: 'select (select column2 from (values(1, court.w),(2, h))) from court',
      at: 'column2',
      fixes: [
        'select (select column2 from (select 1 as column1, court.w as column2 union all select 2, h)) from court',
      ],
    },
  ],
});
