import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('ragged-values', {
  given: CLUB,
  valid: [
    "VALUES (1, 'a, b'), (max(1, 2), 3)",
    { file: 'q.py', code: 'def f(db, x):\n  db.execute(f"SELECT * FROM (VALUES (1, 2), ({x}))")' },
  ],
  invalid: [
    {
      code: 'insert into court values (1), (2), (3,4)',
      at: ['(1)', '(2)'],
      fixes: ['insert into court values (1, null), (2, null), (3,4)'],
    },
    { code: 'SELECT * FROM (VALUES (1), (2), (3, 4))', at: '(3, 4)' },
    { code: "INSERT INTO member (id, name) VALUES (1, 'a'), (2)", at: '(2)' },
    {
      code: 'CREATE VIEW v AS SELECT (SELECT 1 FROM (VALUES (1, 2), (3)))',
      at: '(3)',
      fixes: ['CREATE VIEW v AS SELECT (SELECT 1 FROM (VALUES (1, 2), (3, NULL)))'],
    },
  ],
});
