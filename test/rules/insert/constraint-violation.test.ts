import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('constraint-violation', {
  given: {
    ...CLUB,
    'more.db': `
      CREATE TABLE span (a INT, b INT DEFAULT 5, made DEFAULT (random()), CHECK (a < b), CHECK (a < made)) ;
      CREATE TABLE typed (n INTEGER, t TEXT) STRICT;
      CREATE TABLE tag (label TEXT COLLATE NOCASE); CREATE UNIQUE INDEX one_label ON tag (label);
      CREATE TABLE soft (k UNIQUE ON CONFLICT REPLACE);`,
  },
  valid: [
    "INSERT INTO member (name, level, email) VALUES ('a', ?, NULL), ('b', abs(random()), NULL), ('c', (SELECT 9), ?)",
    'INSERT OR IGNORE INTO member (name) VALUES (NULL)',
    "INSERT OR REPLACE INTO member (id, name, level) VALUES (1, 'a', NULL), (1, 'b', 2)",
    "INSERT INTO member (id, name) VALUES (1, 'a'), (1, 'b') ON CONFLICT DO NOTHING",
    "INSERT INTO member (id, name) VALUES ('7', 'a'), (NULL, 'b'), (8, 'c')",
    'INSERT INTO span (a, b) VALUES (9, ?), (1, NULL)',
    'INSERT INTO soft (k) VALUES (1), (1)',
    'UPDATE span SET a = 9',
    { file: 'q.ts', code: "db.prepare(`INSERT INTO typed (n) VALUES ('${n}')`)" },
  ],
  invalid: [
    {
      code: "INSERT INTO member (name, level) VALUES ('a', NULL)",
      at: 'NULL',
      message: /default applies only when/,
      fixes: ["INSERT INTO member (name) VALUES ('a')"],
    },
    {
      code: 'INSERT INTO member (name, level) VALUES (?, 2), (?, 2 * 3)',
      at: '2 * 3',
      message: /fails `CHECK \(level BETWEEN 1 AND 5\)`/,
      fixes: ['INSERT INTO member (name, level) VALUES (?, 2), (?, 1)'],
    },
    { code: 'INSERT INTO span (a) VALUES (5)', at: '5' },
    {
      code: "INSERT INTO visit (id, day) VALUES (1.5, 'x')",
      at: '1.5',
      fixes: ["INSERT INTO visit (day) VALUES ('x')"],
    },
    { code: "INSERT OR IGNORE INTO typed (n, t) VALUES ('x', 1)", at: "'x'", message: /STRICT/ },
    { code: "INSERT INTO tag (label) VALUES ('a'), ('b'), ('A')", at: "'A'", message: /earlier row/ },
    { code: 'INSERT OR REPLACE INTO member (name) VALUES (NULL)', at: 'NULL' },
    { code: 'UPDATE member SET name = NULL', at: 'NULL', severity: 'warning' },
  ],
});
