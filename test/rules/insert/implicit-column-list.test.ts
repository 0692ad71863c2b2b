import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('implicit-column-list', {
  given: CLUB,
  valid: [
    'INSERT INTO court (w) VALUES (1)',
    'INSERT INTO visit DEFAULT VALUES',
    'INSERT INTO court VALUES (1, 2);\n'.repeat(50),
  ],
  invalid: [
    {
      code: 'INSERT INTO court VALUES (1, 2); INSERT INTO court VALUES (3, 4); INSERT INTO visit SELECT * FROM visit',
      at: ['court', 'visit'],
      severity: 'hint',
      fixes: [
        'INSERT INTO court (w, h) VALUES (1, 2); INSERT INTO court VALUES (3, 4); INSERT INTO visit SELECT * FROM visit',
      ],
    },
  ],
});
