import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('generated-column', {
  given: CLUB,
  valid: ['INSERT INTO court VALUES (1, 2)'],
  invalid: [
    {
      code: 'INSERT INTO court (area, w) VALUES (1, 2), (3, 4)',
      at: 'area',
      fixes: ['INSERT INTO court (w) VALUES (2), (4)'],
    },
    { code: 'INSERT INTO court VALUES (1, 2, 2)', at: '2', fixes: ['INSERT INTO court VALUES (1, 2)'] },
    { code: 'UPDATE court SET w = 1, area = 2', at: 'area', fixes: ['UPDATE court SET w = 1'] },
    { code: 'INSERT INTO court (w, area) VALUES (?, ?)', at: 'area' },
  ],
});
