import { node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';
import { after, exec, harmAndCureOfStep, helper, rebuild, ROWS, SAME, START, STEP } from './support';

const ADD = 'ALTER TABLE hive ADD COLUMN';
const STRICTER = 'id INTEGER PRIMARY KEY, site TEXT NOT NULL, queen TEXT';
const PLAIN_VISITS = 'CREATE TABLE visit (hive_id INTEGER REFERENCES hive);';
const IF_MISSING = 'CREATE TABLE IF NOT EXISTS yard (id INTEGER PRIMARY KEY';

ruleTest('fails-on-existing-rows', {
  given: after(START),
  file: STEP,
  valid: [
    `${ADD} frames INTEGER NOT NULL DEFAULT 0;`,
    `${ADD} frames INTEGER DEFAULT -1 CHECK (frames < 5);`,
    `${IF_MISSING});\nALTER TABLE yard ADD COLUMN name TEXT NOT NULL;`,
    `-- migrate:up\nSELECT 1;\n-- migrate:down\n${ADD} frames INTEGER NOT NULL;`,
    rebuild(STRICTER, "SELECT id, coalesce(site, ''), queen FROM hive"),
    `DELETE FROM hive WHERE site IS NULL;\n${rebuild(STRICTER, 'SELECT * FROM hive')}`,
    `${ADD} code TEXT;\nCREATE UNIQUE INDEX hive_code ON hive (code);`,
    'CREATE UNIQUE INDEX hive_id ON hive (id, site);',
    { code: `PRAGMA foreign_keys = OFF;\n${SAME}`, given: after(START, PLAIN_VISITS) },
    { file: 'test_hive.py', code: python(`db.execute("${ADD} frames INTEGER NOT NULL")`) },
    {
      file: 'app.py',
      code: python('db.execute("CREATE TABLE yard (id)")', 'db.execute("ALTER TABLE yard ADD n NOT NULL")'),
    },
  ],
  invalid: [
    {
      code: `${ADD} name TEXT NOT NULL;`,
      at: 'name TEXT NOT NULL',
      message: /only while `hive` is empty/,
      fixes: [`${ADD} name TEXT NOT NULL DEFAULT '';`],
      safe: [false],
    },
    { code: `${ADD} seen DEFAULT (date('now'));`, at: "seen DEFAULT (date('now'))", message: /not a constant/ },
    { code: `${ADD} n DEFAULT 0 CHECK (n > 0);`, at: 'n DEFAULT 0 CHECK (n > 0)', message: /CHECK/ },
    {
      code: rebuild(STRICTER, 'SELECT * FROM hive'),
      at: 'hive2',
      severity: 'hint',
      message: /NULL in `hive` for `site`/,
    },
    { code: 'CREATE UNIQUE INDEX hive_site ON hive (site);', at: 'hive_site', severity: 'hint' },
    {
      code: `${ADD} code TEXT DEFAULT '';\nCREATE UNIQUE INDEX hive_code ON hive (code);`,
      at: 'hive_code',
      severity: 'warning',
    },
    {
      code: `PRAGMA foreign_keys = ON;\n${SAME}`,
      given: after(START, PLAIN_VISITS),
      at: 'hive',
      message: /rows in `visit`/,
    },
    {
      file: 'app.js',
      code: node(
        `db.exec('${IF_MISSING}, name TEXT NOT NULL)');`,
        'function add(column) { try { db.exec(`ALTER TABLE yard ADD ${column}`); } catch {} }',
        "add('name TEXT DEFAULT CURRENT_TIME');",
      ),
      at: 'name TEXT DEFAULT CURRENT_TIME',
    },
    {
      file: 'app.py',
      code: python(
        'STEPS = ["CREATE TABLE yard (id)", "ALTER TABLE yard ADD seen DEFAULT CURRENT_DATE"]',
        'version = db.execute("PRAGMA user_version").fetchone()[0]',
        'for sql in STEPS[version:]: db.execute(sql)',
      ),
      at: 'seen DEFAULT CURRENT_DATE',
    },
    {
      file: 'steps.js',
      code: node(
        "const STEPS = ['CREATE TABLE yard (id)', 'ALTER TABLE yard ADD seen DEFAULT CURRENT_DATE'];",
        "for (let i = db.pragma('user_version', { simple: true }); i < STEPS.length; i++) db.exec(STEPS[i]);",
      ),
      at: 'seen DEFAULT CURRENT_DATE',
    },
    {
      file: 'objects.js',
      code: node(
        "const STEPS = [{ version: 1, sql: 'CREATE TABLE yard (id)' }, { version: 2, sql: 'ALTER TABLE yard ADD at DEFAULT CURRENT_DATE' }];",
        "const current = db.pragma('user_version', { simple: true });",
        'for (const step of STEPS) if (step.version > current) db.exec(step.sql);',
      ),
      at: 'at DEFAULT CURRENT_DATE',
    },
    {
      file: 'Store.java',
      code: helper(
        exec('CREATE TABLE yard (id, n INT)'),
        `if (from < 2) ${exec('ALTER TABLE yard ADD n INT NOT NULL')}`,
      ),
      at: 'n INT NOT NULL',
      fixes: [
        helper(
          exec('CREATE TABLE yard (id, n INT)'),
          `if (from < 2) ${exec('ALTER TABLE yard ADD n INT NOT NULL DEFAULT 0')}`,
        ),
      ],
    },
    {
      file: 'Steps.kt',
      code: `import androidx.room.migration.Migration
import androidx.sqlite.db.SupportSQLiteDatabase
val STEP = object : Migration(1, 2) {
  override fun migrate(db: SupportSQLiteDatabase) { db.execSQL("${ADD} seen TEXT DEFAULT CURRENT_TIME") }
}`,
      at: 'seen TEXT DEFAULT CURRENT_TIME',
    },
  ],
});

harmAndCureOfStep('fails-on-existing-rows', 'NOT NULL without a default', {
  start: START,
  rows: ROWS,
  code: `${ADD} frames INTEGER NOT NULL;`,
  query: 'SELECT frames FROM hive',
  harm: /Cannot add a NOT NULL column/,
  cure: '[[0],[0]]',
});
