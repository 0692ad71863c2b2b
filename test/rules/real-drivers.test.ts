import { BEES, harmAndCure, node, python } from '../support/real-drivers';
import { ruleTest } from '../support/rule-test';

const FIND = 'db.execute("SELECT id FROM hive WHERE site = ?"';
const spring = (call: string) =>
  `import org.springframework.jdbc.core.JdbcTemplate;\nclass A { JdbcTemplate jdbc; void f(Hive h, Object[] all) { jdbc.${call}; } }`;
const MOVE = '"UPDATE hive SET site = ?, queen = ? WHERE id = ?"';
const BY_BOTH = '"SELECT id FROM hive WHERE site = ? AND queen = ?"';

ruleTest('binding-count', {
  given: BEES,
  file: 'a.py',
  valid: [
    python(`def f(site): ${FIND}, site)`),
    python(`def f(params): ${FIND}, (params))`),
    python(`def f(site):\n  one = (site,)\n  ${FIND}, (one))`),
    python('def f(hive): db.execute("SELECT id FROM hive WHERE site = :site", (hive))'),
    ...[
      `update(${MOVE}, h.site(), h.queen(), h.id())`,
      `update(${MOVE}, all)`,
      `update(${MOVE}, all, h.types())`,
      `query(${BY_BOTH}, all, (rs, n) -> 1)`,
      `query(${BY_BOTH}, ps -> h.bind(ps), hiveMapper)`,
      `queryForObject(${BY_BOTH}, Long.class, h.site(), h.queen())`,
      'update("UPDATE hive SET site = :site, queen = :queen, id = :id", h.source(), h.keys())',
    ].map((call) => ({ file: 'A.java', code: spring(call) })),
  ],
  invalid: [
    ...[
      ['def f(site): ', '(site)', 'warning'],
      ['def f(site: str): ', 'site', 'warning'],
      ['def f(site: int): ', '(site)', 'error'],
      ['site = "roof"\n', '(site)', 'error'],
    ].map(([head, value, severity]) => ({
      code: python(`${head}${FIND}, ${value})`),
      at: 'site',
      severity,
      fixes: [python(`${head}${FIND}, (site,))`)],
      safe: [false],
    })),
    { file: 'A.java', code: spring(`update(${MOVE}, h.site(), h.id())`), at: 'h.site(), h.id()', severity: 'warning' },
    { file: 'A.java', code: spring(`queryForObject(${BY_BOTH}, Long.class, "roof")`), at: '"roof"' },
    { file: 'A.java', code: spring(`query(${BY_BOTH}, new Object[] {1}, (rs, n) -> 1)`), at: 'new Object[] {1}' },
  ],
});

harmAndCure('binding-count', 'brackets without a comma', {
  given: BEES,
  file: 'a.py',
  code: python(`def find(site): return ${FIND}, (site)).fetchall()`, 'print(find("roof"))'),
  harm: /Incorrect number of bindings/,
  cure: '[(1,)]',
});

harmAndCure('binding-name', 'a dict in a variable lacks a key', {
  given: BEES,
  file: 'a.py',
  code: python(
    'wanted = {"site": "roof"}',
    'print(db.execute("SELECT id FROM hive WHERE site = :site AND queen IS :queen", wanted).fetchall())',
  ),
  harm: /did not supply a value for binding/,
  cure: '[(1,)]',
});

harmAndCure('placeholder-style', 'a variable for a placeholder in quotes', {
  given: BEES,
  file: 'a.js',
  code: node(
    `const find = (word) => db.prepare("SELECT id FROM hive WHERE site LIKE '%?%'").all(word);`,
    "console.log(find('oo')[0].id + '');",
  ),
  harm: /Too many parameter values/,
  cure: '1',
});

harmAndCure('placeholder-style', 'a placeholder inside a date modifier', {
  given: BEES,
  file: 'a.py',
  code: python(`print(db.execute("SELECT date('2024-05-08', '-? days')", (7,)).fetchone()[0])`),
  harm: /Incorrect number of bindings/,
  cure: '2024-05-01',
});

harmAndCure('compile-error', 'an upsert against a partial index', {
  given: BEES,
  code: `CREATE UNIQUE INDEX one_queen ON hive (site) WHERE queen IS NOT NULL;
    INSERT INTO hive (site, queen) VALUES ('meadow', 'May') ON CONFLICT (site) DO UPDATE SET queen = excluded.queen;
    SELECT id, queen FROM hive WHERE site = 'meadow'`,
  harm: /ON CONFLICT clause does not match/,
  cure: '[[2,"May"]]',
});

harmAndCure('implicit-column-list', 'SELECT * in another order', {
  given: BEES,
  code: `CREATE TABLE former (id INT, queen TEXT, site TEXT);
    INSERT INTO former SELECT * FROM hive;
    SELECT queen FROM former WHERE id = 2`,
  harm: '[["meadow"]]',
  cure: '[["Bea"]]',
});

const JARS = { 'bees.db': "CREATE TABLE jar (grams INT NOT NULL DEFAULT 250, kind TEXT DEFAULT 'clover', note TEXT);" };
const fill = (column: string) => `INSERT INTO jar (note, ${column}) VALUES (?, ?)`;

ruleTest('constraint-violation', {
  given: JARS,
  file: 'a.py',
  valid: [
    python(`def f(grams=None): db.execute("${fill('grams')}", ("a", grams))`),
    python(`db.execute("${fill('grams').replace('INSERT', 'INSERT OR REPLACE')}", ("a", None))`),
    {
      file: 'A.java',
      code: `import java.sql.*; class A { void f(Connection c, Integer g) { PreparedStatement s = c.prepareStatement("${fill('grams')}"); if (g == null) s.setNull(2, 4); else s.setInt(2, g); } }`,
    },
  ],
  invalid: [
    { code: python(`db.executemany("${fill('grams')}", [("a", 1), ("b", None)])`), at: 'None', severity: 'error' },
    { code: python('db.execute("UPDATE jar SET grams = :grams", {"grams": None})'), at: 'None', severity: 'warning' },
  ],
});

harmAndCure('constraint-violation', 'a bound null', {
  given: JARS,
  file: 'a.js',
  code: node(`db.prepare('${fill('grams')}').run('a', null);`),
  query: 'SELECT grams FROM jar',
  harm: /NOT NULL constraint failed/,
  cure: '[[250]]',
});

harmAndCure('null-overrides-default', 'a bound None', {
  given: JARS,
  file: 'a.py',
  code: python(`db.execute("${fill('kind')}", ("a", None))`, 'db.commit()'),
  query: 'SELECT kind FROM jar',
  harm: '[[null]]',
  cure: '[["clover"]]',
});
