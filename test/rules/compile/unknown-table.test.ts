import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('unknown-table', {
  given: CLUB,
  valid: [
    'WITH c AS (SELECT 1) SELECT * FROM c, main.MEMBER, sqlite_master, sqlite_stat1, generate_series(1, 2)',
    "ATTACH 'x.db' AS x; SELECT * FROM x.anything, whatever",
    'DROP TABLE long_gone; DROP INDEX long_gone_too',
    'SELECT version FROM schema_migrations',
    { code: 'SELECT * FROM log_2024', given: { 'a.py': 'def f(db, y):\n  db.execute(f"CREATE TABLE log_{y} (a)")' } },
    { code: 'SELECT * FROM orders', given: { 'Db.kt': 'db.execSQL("CREATE TABLE orders (a)")' } },
    {
      file: 'q.py',
      code: 'import sqlite3\ndef f(path):\n  sqlite3.connect(path).execute("SELECT url FROM moz_places")',
    },
  ],
  invalid: [
    {
      code: 'SELECT members.id FROM members',
      at: 'members',
      message: /in club\.db\. Did you mean `member`/,
      fixes: ['SELECT member.id FROM member'],
    },
    { code: 'SELECT * FROM nowhere JOIN elsewhere', at: ['nowhere', 'elsewhere'] },
    { code: 'INSERT INTO [vist] (id) VALUES (1)', at: '[vist]', fixes: ['INSERT INTO [visit] (id) VALUES (1)'] },
    { code: 'SELECT id FROM archive.visit', at: 'archive.visit', fixes: ['SELECT id FROM visit'] },
    { code: 'SELECT v.* FROM visit', at: 'v' },
    { code: 'DROP TABLE visit; SELECT * FROM visit', at: 'visit' },
    { code: 'SELECT v.nope FROM nowhere, visit v', at: 'nowhere', also: ['unknown-column'] },
  ],
});
