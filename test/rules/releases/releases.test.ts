import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { compareVersions } from '../../../server/src/rules/shared/sqlite-feature';
import { check } from '../../support/project';

const SCHEMA = `CREATE TABLE t (id INTEGER PRIMARY KEY, a INT UNIQUE, j TEXT, up INT,
  CONSTRAINT small CHECK (a < 9), CONSTRAINT parent FOREIGN KEY (up) REFERENCES t);`;

/** By the release that first takes them. No query here gives NULL when it is understood. */
const STATEMENTS: Record<string, string[]> = {
  '3.7.11': ['INSERT INTO t (a) VALUES (1), (2)'],
  '3.8.3': ['VALUES (1)'],
  '3.8.6': ['SELECT 0x1F'],
  '3.9.0': ['CREATE INDEX i ON t (a + 1)', 'CREATE VIEW v (x) AS SELECT 1'],
  '3.14.0': ['SELECT json_quote(1)'],
  '3.24.0': [
    'INSERT INTO t (a) VALUES (1) ON CONFLICT (a) DO NOTHING',
    'CREATE VIRTUAL TABLE r USING rtree(i, a, b, +c)',
  ],
  '3.25.0': ['SELECT sum(a) OVER (ORDER BY a RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) FROM t'],
  '3.28.0': [
    'SELECT sum(a) OVER (ORDER BY a RANGE BETWEEN CURRENT ROW AND 1 FOLLOWING) FROM t',
    'SELECT sum(a) OVER (ORDER BY a GROUPS CURRENT ROW) FROM t',
    'SELECT sum(a) OVER (ROWS CURRENT ROW EXCLUDE TIES) FROM t',
  ],
  '3.32.0': ['SELECT iif(1, 2, 3)'],
  '3.34.0': [
    "CREATE VIRTUAL TABLE s USING fts5(a, tokenize = 'trigram')",
    'WITH c(n) AS (SELECT 1 UNION SELECT 2 FROM c UNION SELECT 3 FROM c) SELECT n FROM c',
  ],
  '3.35.0': [
    'INSERT INTO t (a) VALUES (1) ON CONFLICT DO UPDATE SET a = 2',
    'INSERT INTO t (a) VALUES (1) ON CONFLICT (a) DO NOTHING ON CONFLICT (id) DO NOTHING',
    'ALTER TABLE t DROP COLUMN j',
  ],
  '3.37.0': ['SELECT name FROM pragma_table_list'],
  '3.38.0': ["SELECT date(0, 'auto')"],
  '3.39.0': ['SELECT count(*) FROM t HAVING count(*) > 1'],
  '3.41.0': ["SELECT hex(unhex('41'))"],
  '3.42.0': ["SELECT time('now', 'subsec')", "SELECT json_error_position('1')"],
  '3.43.0': [
    "SELECT date('now', '+0001-02-03')",
    "SELECT octet_length('a')",
    "CREATE VIRTUAL TABLE s USING fts5(a, content = '', contentless_delete = 1)",
  ],
  '3.44.0': ["SELECT strftime('%F', 'now')", 'SELECT group_concat(a ORDER BY id) FROM t', 'SELECT concat(1, 2)'],
  '3.45.0': [
    "SELECT json_valid('1', 2)",
    "CREATE VIRTUAL TABLE s USING fts5(a, tokenize = 'trigram remove_diacritics 1', tokendata = 1)",
  ],
  '3.46.0': ['SELECT 1_000', "SELECT date('now', '+1 month', 'floor')", "SELECT strftime('%V', 'now')"],
  '3.47.0': [
    "CREATE TRIGGER g BEFORE DELETE ON t BEGIN SELECT RAISE(ABORT, 'no ' || old.a); END",
    'CREATE VIRTUAL TABLE s USING fts5(a, locale = 1)',
  ],
  '3.48.0': ['SELECT iif(1, 2)', 'SELECT if(1, 2, 3)'],
  '3.49.0': ['SELECT iif(0, 1, 0, 2, 3)'],
  '3.50.0': ["SELECT unistr('a')"],
  '3.51.0': ["SELECT value FROM jsonb_each('[1]')", "SELECT type FROM jsonb_tree('[1]')", 'SELECT median(1)'],
  '3.53.0': [
    'ALTER TABLE t ALTER COLUMN a SET NOT NULL',
    'ALTER TABLE t ALTER a DROP NOT NULL',
    'ALTER TABLE t ADD CHECK (a > 0)',
    'ALTER TABLE t ADD CONSTRAINT big CHECK (a > 0)',
    'ALTER TABLE t DROP CONSTRAINT small',
    'REINDEX EXPRESSIONS',
    "SELECT json_array_insert('[1]', '$[0]', 2)",
    'CREATE TEMP TRIGGER g AFTER INSERT ON t BEGIN DELETE FROM main.t; END',
  ],
  '3.54.0': ['ALTER TABLE t DROP CONSTRAINT parent', "SELECT date('now', 'end of month')"],
};

/** The shell of the system, which is older than the SQLite that Rowcall ships. */
const installed = execFileSync('sqlite3', [':memory:', 'SELECT sqlite_version()'], { encoding: 'utf8' }).trim();

function worksInInstalled(sql: string) {
  const { status, stdout } = spawnSync('sqlite3', ['-nullvalue', '<null>', ':memory:', SCHEMA, sql], {
    encoding: 'utf8',
  });
  return status === 0 && !stdout.includes('<null>');
}

async function findingsUnder(sqliteVersion: string, sql: string) {
  const findings = await check({ 'rowcall.json': JSON.stringify({ sqliteVersion }), 'a.db': SCHEMA, 'q.sql': sql });
  return findings.filter(
    ({ file, severity, code }) => file === 'q.sql' && (severity === 'error' || code === 'needs-newer-sqlite'),
  );
}

for (const [since, statements] of Object.entries(STATEMENTS)) {
  for (const sql of statements) {
    test(`${since}: ${sql}`, async () => {
      const [finding] = await findingsUnder('3.7.0', sql);
      assert.ok(finding?.message.includes(`needs SQLite ${since},`), finding?.message);
      assert.deepEqual(await findingsUnder(since, sql), []);
      assert.equal(worksInInstalled(sql), compareVersions(installed, since) >= 0, `in SQLite ${installed}`);
    });
  }
}
