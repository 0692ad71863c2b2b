import { ruleTest } from '../../support/rule-test';

ruleTest('column-count', {
  given: {
    'app.db': `
      CREATE TABLE lap (id INTEGER PRIMARY KEY, driver TEXT, seconds REAL);
      CREATE TABLE pit (lane TEXT NOT NULL, id INTEGER, "order" INT NOT NULL, PRIMARY KEY (id));
      CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT NOT NULL, made TEXT DEFAULT 'today');
      CREATE TABLE flag (code INT PRIMARY KEY, colour TEXT NOT NULL);
      CREATE TABLE back (id INTEGER PRIMARY KEY DESC, name TEXT NOT NULL);`,
  },
  valid: [
    "INSERT INTO lap VALUES (NULL, 'a', 1)",
    "INSERT INTO lap (driver) VALUES (coalesce(NULL, 'a, b'))",
    'INSERT INTO lap SELECT * FROM lap',
    { file: 'q.py', code: 'def f(db, marks):\n  db.execute(f"INSERT INTO lap VALUES (1, {marks})")' },
    { file: 'q.py', code: 'def f(db, names):\n  db.execute(f"INSERT INTO lap ({names}) VALUES (1, 2)")' },
  ],
  invalid: [
    {
      code: "INSERT INTO lap VALUES ('Ada', 61.5)",
      at: "VALUES ('Ada', 61.5)",
      message: /^`lap` has 3 columns but 2 values are given; `id` is filled in automatically only/,
      fixes: ["INSERT INTO lap (driver, seconds) VALUES ('Ada', 61.5)", "INSERT INTO lap VALUES (NULL, 'Ada', 61.5)"],
      safe: [true, false],
    },
    {
      code: "insert into pit as p values('a',/* first */1),\n('b',2) on conflict do nothing returning id",
      at: "values('a',/* first */1)",
      fixes: [
        "insert into pit as p (lane, \"order\") values('a',/* first */1),\n('b',2) on conflict do nothing returning id",
        "insert into pit as p values('a',/* first */null, 1),\n('b',null,2) on conflict do nothing returning id",
      ],
    },
    {
      code: "INSERT INTO lap VALUES (7, 'Ada')",
      at: "VALUES (7, 'Ada')",
      fixes: [
        "INSERT INTO lap (id, driver) VALUES (7, 'Ada')",
        "INSERT INTO lap (driver, seconds) VALUES (7, 'Ada')",
        "INSERT INTO lap VALUES (NULL, 7, 'Ada')",
        "INSERT INTO lap VALUES (7, 'Ada', NULL)",
      ],
      safe: [false, false, false, false],
    },
    {
      code: "INSERT INTO note VALUES ('x')",
      at: "VALUES ('x')",
      fixes: ["INSERT INTO note (body) VALUES ('x')"],
      safe: [false],
    },
    {
      code: "INSERT INTO note (id, body) VALUES ('x')",
      at: "VALUES ('x')",
      fixes: ["INSERT INTO note (body) VALUES ('x')", "INSERT INTO note (id, body) VALUES (NULL, 'x')"],
    },
    {
      code: "INSERT INTO note (body, made) VALUES ('x')",
      at: "VALUES ('x')",
      fixes: ["INSERT INTO note (body, made) VALUES ('x', 'today')"],
    },
    {
      code: 'WITH d AS (SELECT 1 AS n) INSERT INTO note SELECT n, n FROM d',
      at: 'SELECT n, n',
      message: /the query gives 2/,
      fixes: [
        'WITH d AS (SELECT 1 AS n) INSERT INTO note (body, made) SELECT n, n FROM d',
        'WITH d AS (SELECT 1 AS n) INSERT INTO note SELECT NULL, n, n FROM d',
        "WITH d AS (SELECT 1 AS n) INSERT INTO note SELECT n, n, 'today' FROM d",
      ],
    },
    { code: "INSERT INTO flag VALUES ('red')", at: "VALUES ('red')" },
    { code: "INSERT INTO back VALUES ('x')", at: "VALUES ('x')" },
    {
      code: "INSERT INTO flag VALUES (1, 'red', 3)",
      at: "VALUES (1, 'red', 3)",
      message: /Its columns are: `\(code, colour\)`/,
    },
    { code: 'UPDATE lap SET (driver, seconds) = (1, 2, 3)', at: '(driver, seconds) = (1, 2, 3)' },
    {
      file: 'Q.java',
      code: 'class Q { void f(java.sql.Connection c) { c.prepareStatement("INSERT INTO pit VALUES (\'a\', 1)"); } }',
      at: "VALUES ('a', 1)",
      fixes: [
        'class Q { void f(java.sql.Connection c) { c.prepareStatement("INSERT INTO pit (lane, \\"order\\") VALUES (\'a\', 1)"); } }',
        'class Q { void f(java.sql.Connection c) { c.prepareStatement("INSERT INTO pit VALUES (\'a\', NULL, 1)"); } }',
      ],
    },
  ],
});
