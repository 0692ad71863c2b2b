import { harmAndCure, node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

const HIVE = 'CREATE TABLE hive (id INTEGER PRIMARY KEY);\n';
const visit = (rest = '') => `${HIVE}CREATE TABLE visit (day TEXT, hive INT REFERENCES hive ON DELETE CASCADE${rest})`;
const PLAIN = `${HIVE}CREATE TABLE visit (hive INT REFERENCES hive)`;
const INDEX = 'CREATE INDEX IF NOT EXISTS visit_hive ON visit (hive)';

ruleTest('unindexed-foreign-key', {
  valid: [
    PLAIN,
    {
      file: 'a.js',
      given: { 'schema.sql': HIVE },
      code: node(
        "const version = db.prepare('PRAGMA user_version').get().user_version;",
        "if (version < 2) db.exec('CREATE TABLE visit (hive INT REFERENCES hive ON DELETE CASCADE)');",
      ),
    },
    visit(', PRIMARY KEY (hive, day)'),
    `${visit()};\nCREATE INDEX i ON visit (hive) WHERE hive IS NOT NULL`,
    { code: visit(), given: { 'a.js': node(`db.exec('${INDEX}');`) } },
    { file: 'a.py', code: python(`db.executescript("""${visit()}""")`) },
  ],
  invalid: [
    {
      code: visit(', UNIQUE (day, hive)'),
      at: 'REFERENCES hive',
      severity: 'hint',
      fixes: [`${visit(', UNIQUE (day, hive)')};\n${INDEX}`],
      safe: [false],
    },
    { code: PLAIN, given: { 'clean.sql': 'DELETE FROM hive' }, at: 'REFERENCES hive', fixes: [`${PLAIN};\n${INDEX}`] },
    { file: 'a.js', code: node("db.exec('DELETE FROM hive');"), given: { 'bees.db': PLAIN }, at: 'hive' },
  ],
});

harmAndCure('unindexed-foreign-key', "SQLite's plan", {
  file: 'a.js',
  code: node(
    `db.exec(\`${visit()}\`);`,
    "const steps = db.prepare('EXPLAIN QUERY PLAN DELETE FROM hive WHERE id = 1').all();",
    'console.log(JSON.stringify(steps).match(/\\w+ visit/)[0]);',
  ),
  harm: 'SCAN visit',
  cure: 'SEARCH visit',
});
