import { node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';
import { after, exec, harmAndCureOfStep, helper, ROWS, SAME, START, STEP, VISITS } from './support';

const OFF = 'PRAGMA foreign_keys = OFF';
const ON = 'PRAGMA foreign_keys = ON';
const WRITE = 'db.execute("DELETE FROM hive")';

ruleTest('ignored-pragma', {
  given: after(START),
  file: STEP,
  valid: [
    `${OFF};\nBEGIN;\nDELETE FROM hive;\nCOMMIT;\n${ON};`,
    'BEGIN;\nPRAGMA defer_foreign_keys = ON;\nPRAGMA foreign_keys;\nPRAGMA user_version = 2;\nCOMMIT;',
    `-- +goose NO TRANSACTION\n-- +goose Up\n${OFF};`,
    `-- +goose Up\nCOMMIT;\n${OFF};\nBEGIN;`,
    { file: 'app.py', code: python(WRITE, 'db.commit()', `db.execute("${ON}")`) },
    { file: 'app.py', code: python(`with db:\n  ${WRITE}`, `db.execute("${ON}")`) },
    { file: 'app.py', code: python(WRITE, `db.executescript("${ON}")`) },
    { file: 'app.py', code: python('db.isolation_level = None', WRITE, `db.execute("${ON}")`) },
    { file: 'app.js', code: node("if (process.env.A) db.exec('BEGIN');", `else db.exec('${ON}');`) },
    { file: 'Store.java', code: helper('', '', `public void onConfigure(SQLiteDatabase db) { ${exec(ON)} }`) },
  ],
  invalid: [
    {
      code: `BEGIN;\n${OFF};\nDELETE FROM hive;\n${ON};\nCOMMIT;`,
      at: 'foreign_keys',
      fixes: [`${OFF};\nBEGIN;\nDELETE FROM hive;\nCOMMIT;\n${ON};`],
    },
    {
      code: `${OFF};\nBEGIN;\nDELETE FROM hive;\n${ON};\nCOMMIT;`,
      at: 'foreign_keys',
      message: /stay off/,
      fixes: [`${OFF};\nBEGIN;\nDELETE FROM hive;\nCOMMIT;\n${ON};`],
    },
    { code: 'SAVEPOINT a;\nPRAGMA journal_mode = WAL;\nRELEASE a;', at: 'journal_mode', message: /refuses/ },
    { code: `-- +goose Up\n${OFF};`, at: 'foreign_keys', message: /that goose opens/ },
    { code: `${OFF};--> statement-breakpoint\nDELETE FROM hive;`, at: 'foreign_keys', message: /Drizzle/ },
    {
      file: 'app.py',
      code: python(WRITE, `db.execute("${ON}")`, 'db.commit()'),
      at: 'foreign_keys',
      message: /for the DELETE/,
    },
    {
      file: 'app.js',
      code: node("db.transaction(() => { db.pragma('foreign_keys = OFF'); db.exec('DELETE FROM hive'); })();"),
      at: "db.pragma('foreign_keys = OFF')",
      message: /stay on/,
    },
    {
      file: 'Store.java',
      code: helper('', `if (from < 2) ${exec(OFF)}`),
      at: 'foreign_keys',
      message: /`onUpgrade` opens/,
    },
    { file: 'Store.java', code: helper(exec(ON), ''), at: 'foreign_keys', message: /`onCreate` opens/ },
  ],
});

harmAndCureOfStep('ignored-pragma', 'the DROP of a rebuild cascades', {
  start: `${START}\n${VISITS}`,
  rows: `${ROWS} INSERT INTO visit VALUES (1, 1);`,
  code: `BEGIN;\n${OFF};\n${SAME}\nCOMMIT;`,
  query: 'SELECT count(*) FROM visit',
  harm: /^\[\[0\]\]$/,
  cure: '[[1]]',
});
