import { ruleTest } from '../../support/rule-test';

const minSdk = (level: number) => ({
  'build.gradle': `android {\n  defaultConfig { minSdkVersion ${level} }\n}`,
  'rowcall.json': '{}',
});
const android = minSdk(26);

ruleTest('needs-newer-sqlite', {
  given: {
    'club.db': `CREATE TABLE member (id INTEGER PRIMARY KEY, name TEXT NOT NULL, plan TEXT, country TEXT, level INT, email TEXT UNIQUE);
      CREATE TABLE visit (id INTEGER PRIMARY KEY, member INTEGER, day TEXT, "order" INT);`,
    'rowcall.json': '{ "sqliteVersion": "3.22" }',
  },
  valid: [
    "WITH c AS (SELECT printf('%d', 1)) SELECT 'RETURNING' FROM c",
    'CREATE TABLE format (a CHAR(2) NOT NULL ON CONFLICT IGNORE); INSERT INTO format (a) VALUES (1)',
    'SELECT (SELECT id FROM visit ORDER BY id)',
    'CREATE VIRTUAL TABLE s USING fts3(a, UNIQUE (a) ON CONFLICT REPLACE)',
    {
      file: 'A.java',
      given: android,
      code: 'import android.database.sqlite.*;\nclass A { void f(SQLiteDatabase db) { if (Build.VERSION.SDK_INT >= 30) db.rawQuery("SELECT rank() OVER () FROM visit", null); } }',
    },
    { file: 'assets/q.sql', code: "SELECT json_extract('1', '$'), sign(1)", given: minSdk(34) },
    { file: 'assets/q.sql', code: 'CREATE VIRTUAL TABLE s USING fts4(a)', given: android },
    'WITH format(a) AS (SELECT 1) SELECT a FROM format; CREATE VIEW log(a) AS SELECT 1',
    'SELECT day FROM visit GROUP BY (SELECT 1) HAVING count(*) > 1',
    { code: 'DELETE FROM visit RETURNING id', given: { 'rowcall.json': '{ "sqliteVersion": "3.35.0" }' } },
  ],
  invalid: [
    {
      code: 'INSERT INTO visit (id) VALUES (1) ON CONFLICT DO NOTHING RETURNING id',
      at: 'RETURNING',
      severity: 'error',
      message: /3\.35\.0/,
    },
    { code: 'SELECT iif(id, 1, 2) FROM visit', at: 'iif' },
    { code: 'PRAGMA main.table_xinfo(visit)', at: 'table_xinfo', severity: 'warning', message: /3\.26.*ignore it/ },
    { code: "SELECT strftime('%F', day) FROM visit", at: 'strftime', severity: 'warning', message: /%F.*give NULL/ },
    { file: 'assets/q.sql', code: "SELECT json('1')", given: minSdk(33), at: 'json', message: /3\.38\.0 on Android/ },
    ...[
      ['CREATE VIRTUAL TABLE s USING fts5(a)', 'fts5'],
      ['CREATE VIRTUAL TABLE s USING rtree(id, a, b)', 'rtree'],
      ['SELECT sqrt(2)', 'sqrt'],
    ].map(([code, at]) => ({ file: 'assets/q.sql', code, at, given: minSdk(35), message: /built without/ })),
    { code: 'CREATE TABLE t (a INT) STRICT', at: 'STRICT' },
    { code: 'ALTER TABLE visit DROP COLUMN day', at: 'DROP' },
    { code: 'UPDATE visit SET day = name FROM member', at: 'FROM' },
    { code: 'SELECT group_concat(day ORDER BY id) FROM visit', at: 'ORDER' },
    {
      file: 'assets/q.sql',
      code: 'SELECT rank() OVER () FROM visit',
      given: android,
      at: 'OVER',
      severity: 'warning',
      message: /minSdk 26 guarantees only 3\.18/,
    },
  ],
});
