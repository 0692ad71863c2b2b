import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

const CREATE = 'CREATE TABLE IF NOT EXISTS court (w INT, h INT, roof INT)';

ruleTest('schema-drift', {
  given: CLUB,
  valid: [
    'CREATE TABLE IF NOT EXISTS court (W INT)',
    `DROP TABLE IF EXISTS court; ${CREATE}`,
    { code: CREATE, given: { 'a.py': 'def f(db):\n  db.execute("ALTER TABLE court ADD roof INT")' } },
  ],
  invalid: [
    { code: `${CREATE}; SELECT roof FROM court`, at: 'roof', message: /`court` in club\.db has no column `roof`/ },
  ],
});
