import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('ambiguous-column', {
  given: CLUB,
  valid: ['SELECT id FROM member JOIN visit USING (id)', 'SELECT (SELECT id FROM visit) FROM member'],
  invalid: [
    {
      code: 'SELECT id FROM member AS "m m", visit WHERE id',
      at: ['id', 'id'],
      fixes: [
        'SELECT "m m".id FROM member AS "m m", visit WHERE id',
        'SELECT visit.id FROM member AS "m m", visit WHERE id',
      ],
    },
    {
      code: 'SELECT 1 FROM member m JOIN visit v ON id',
      at: 'id',
      fixes: ['SELECT 1 FROM member m JOIN visit v ON m.id', 'SELECT 1 FROM member m JOIN visit v ON v.id'],
    },
    { code: 'SELECT visit.id FROM visit, visit', at: 'visit.id', message: /alias of its own/ },
  ],
});
