import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

const python = (sql: string) => ({ file: 'q.py', code: `def f(db, x):\n  db.execute(f"${sql}")` });

ruleTest('unknown-column', {
  given: CLUB,
  valid: [
    'SELECT rowid, day AS d FROM visit WHERE d > 1',
    python('SELECT {x} FROM visit ORDER BY total'),
    python('SELECT name FROM visit {x}'),
    python('SELECT m.name FROM visit JOIN {x} WHERE id'),
    python('SELECT total FROM (SELECT {x} FROM visit)'),
    python('SELECT day_{x} FROM visit'),
    python('WITH c AS (SELECT t.a, b FROM {x} t, visit) SELECT a, c.b FROM c UNION SELECT d, 1 FROM {x} ORDER BY d'),
  ],
  invalid: [
    {
      code: 'SELECT nmae, v.dya FROM member, visit v',
      at: ['nmae', 'dya'],
      fixes: ['SELECT name, v.dya FROM member, visit v'],
    },
    { code: 'SELECT ordr FROM visit', at: 'ordr', fixes: ['SELECT "order" FROM visit'] },
    {
      code: 'UPDATE visit SET dya = 1, nope = dya',
      at: ['dya', 'nope', 'dya'],
      fixes: ['UPDATE visit SET day = 1, nope = dya'],
    },
    {
      code: 'INSERT INTO visit (nope, membr) SELECT gone, 1 FROM member',
      at: ['nope', 'membr', 'gone'],
      message: /It has `id`, `member`/,
    },
    { code: 'INSERT INTO member (name) VALUES (Ann)', at: 'Ann', fixes: ["INSERT INTO member (name) VALUES ('Ann')"] },
    {
      code: 'SELECT visit.day FROM visit AS v',
      at: 'visit.day',
      message: /only the alias/,
      fixes: ['SELECT v.day FROM visit AS v'],
    },
    { code: 'SELECT 1 FROM visit JOIN member USING (nope)', at: 'nope' },
    { code: 'SELECT 1 FROM visit v JOIN member m ON m.nope = v.member AND gone', at: ['nope', 'gone'] },
    { code: 'INSERT INTO visit (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET day = excluded.nope', at: 'nope' },
    {
      code: "ATTACH 'x' AS x; SELECT a.gone, a.day, b.nope, a.mmeber FROM x.visit a, main.visit b",
      at: ['nope', 'mmeber'],
    },
    { code: 'SELECT nope FROM (SELECT nope FROM visit)', at: 'nope' },
    { code: 'UPDATE visit SET name = name FROM member', at: 'name' },
    { ...python('SELECT nope FROM (SELECT *, {x} AS score FROM visit)'), at: 'nope' },
    { code: 'CREATE INDEX i ON visit (dya)', at: 'dya', fixes: ['CREATE INDEX i ON visit (day)'] },
    { code: 'DELETE FROM visit ORDER BY nope LIMIT 1', at: 'nope' },
    { code: 'CREATE VIEW v AS SELECT nope FROM visit', at: 'nope', severity: 'warning' },
    {
      code: 'CREATE TRIGGER t AFTER INSERT ON visit WHEN new.dya BEGIN SELECT RAISE(ABORT, old.nope); SELECT gone; END',
      at: ['dya', 'gone'],
      severity: 'warning',
      fixes: [
        'CREATE TRIGGER t AFTER INSERT ON visit WHEN new.day BEGIN SELECT RAISE(ABORT, old.nope); SELECT gone; END',
      ],
    },
    { ...python('SELECT nope, {x} FROM visit WHERE id IN ({x})'), at: 'nope' },
    { ...python('SELECT v.nope FROM visit v {x}'), at: 'nope' },
    { ...python('UPDATE visit SET {x} WHERE nope = 1'), at: 'nope' },
  ],
});
