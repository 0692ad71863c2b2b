import { BEES, harmAndCure, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

const where = (condition: string) => `SELECT id FROM hive WHERE ${condition}`;
const CLEARS = { 'clear.sql': 'UPDATE sting SET hive_id = NULL' };
const UNSTUNG = where('id NOT IN (SELECT hive_id FROM sting)');

ruleTest('null-comparison', {
  given: BEES,
  valid: [
    'UPDATE hive SET queen = NULL, site = NULL WHERE id = 1',
    'INSERT INTO hive (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET queen = NULL',
    'CREATE TRIGGER t AFTER INSERT ON sting BEGIN UPDATE hive SET queen = NULL; END',
    where('queen IS NOT NULL = 1'),
    where('id IN (NULL)'),
    'SELECT CASE WHEN id = 1 THEN NULL END FROM hive',
    UNSTUNG,
    { code: where('id NOT IN (SELECT hive_id FROM sting WHERE hive_id > 0)'), given: CLEARS },
    { file: 'a.py', code: python(`db.execute("${where(':q IS NULL OR queen = :q')}", {"q": None})`) },
    { file: 'a.py', code: python(`def f(q, known): db.execute("${where('queen = ?')}", (q if known else None,))`) },
  ],
  invalid: [
    { code: where('queen!=NULL'), at: '!=NULL', fixes: [where('queen IS NOT NULL')], safe: [false] },
    { code: where('NULL = queen'), at: 'NULL =', fixes: [where('NULL IS queen')] },
    { code: where('id > NULL'), at: '> NULL' },
    { code: where("site NOT IN ('a', NULL)"), at: 'NULL', fixes: [where("site NOT IN ('a')")] },
    { code: where("site IN ('', NULL)"), at: 'NULL' },
    {
      code: 'UPDATE hive SET site = CASE WHEN queen = NULL THEN 1 END',
      at: '= NULL',
      fixes: ['UPDATE hive SET site = CASE WHEN queen IS NULL THEN 1 END'],
    },
    {
      code: 'CREATE TABLE box (n CHECK (n <> NULL))',
      at: '<> NULL',
      fixes: ['CREATE TABLE box (n CHECK (n IS NOT NULL))'],
    },
    {
      code: 'CREATE TRIGGER t AFTER INSERT ON sting WHEN new.day = NULL BEGIN SELECT 1; END',
      at: '= NULL',
      fixes: ['CREATE TRIGGER t AFTER INSERT ON sting WHEN new.day IS NULL BEGIN SELECT 1; END'],
    },
    {
      code: where("id NOT IN (SELECT hive_id FROM sting WHERE day = 'a' OR day = 'b')"),
      given: { 'a.py': python('db.execute("INSERT INTO sting VALUES (?, ?)", (None, "a"))') },
      at: 'hive_id',
      fixes: [where("id NOT IN (SELECT hive_id FROM sting WHERE (day = 'a' OR day = 'b') AND hive_id IS NOT NULL)")],
    },
    {
      file: 'a.py',
      code: python(`db.execute("${where('queen = ?')}", (None,))`),
      at: '= ?',
      fixes: [python(`db.execute("${where('queen IS ?')}", (None,))`)],
    },
  ],
});

harmAndCure('null-comparison', '= NULL', { given: BEES, code: where('queen = NULL'), harm: '[]', cure: '[[1]]' });
harmAndCure('null-comparison', 'CASE', {
  given: BEES,
  code: "SELECT CASE queen WHEN NULL THEN 'none' WHEN 'Bea' THEN 'old' ELSE 'new' END FROM hive",
  harm: '[["new"],["old"]]',
  cure: '[["none"],["old"]]',
});
harmAndCure('null-comparison', 'NOT IN', {
  given: BEES,
  code: `INSERT INTO sting (hive_id) VALUES (NULL);\n${UNSTUNG}`,
  harm: '[]',
  cure: '[[2]]',
});
