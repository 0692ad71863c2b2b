import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('missing-required-column', {
  given: { ...CLUB, 'more.db': 'CREATE TABLE pair (a, b, PRIMARY KEY (a, b)) WITHOUT ROWID' },
  valid: [
    "INSERT INTO member (name) VALUES ('a')",
    'CREATE TRIGGER t BEFORE INSERT ON member BEGIN SELECT RAISE(IGNORE); END; INSERT INTO member (id) VALUES (1)',
    { file: 'q.py', code: 'def f(db, a, b):\n  db.execute(f"INSERT INTO member (id, {a}) VALUES (1, {b})")' },
  ],
  invalid: [
    {
      code: 'INSERT INTO member (id) VALUES (1), (2)',
      at: '(id)',
      severity: 'error',
      fixes: ["INSERT INTO member (id, name) VALUES (1, ''), (2, '')"],
    },
    {
      code: 'INSERT INTO member DEFAULT VALUES',
      at: 'DEFAULT VALUES',
      fixes: ["INSERT INTO member (name) VALUES ('')"],
    },
    { code: 'INSERT INTO member (id) SELECT id FROM visit', at: '(id)', severity: 'warning' },
    {
      code: 'INSERT OR IGNORE INTO pair (a) VALUES (1)',
      at: '(a)',
      severity: 'warning',
      fixes: ["INSERT OR IGNORE INTO pair (a, b) VALUES (1, '')"],
    },
  ],
});
