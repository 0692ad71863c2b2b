import { BEES, harmAndCure, node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

const WRITE = 'execute("DELETE FROM sting")';
const inFunction = (...lines: string[]) =>
  ['import sqlite3, contextlib', 'def clear(flag=1):', ...lines.map((line) => `  ${line}`), 'clear()'].join('\n');
const OPEN = 'db = sqlite3.connect("bees.db")';
const android = (...lines: string[]) =>
  [
    'import android.database.sqlite.SQLiteDatabase;',
    'class A { void f(SQLiteDatabase db) {',
    'db.beginTransaction();',
    'try {',
    '  db.delete("sting", null, null);',
    ...lines,
    '} finally {',
    '  db.endTransaction();',
    '} } }',
  ].join('\n');
const jdbc = (first: string, ...lines: string[]) =>
  [
    'import java.sql.*;',
    'class A { void f() throws Exception {',
    'try (Connection c = DriverManager.getConnection("jdbc:sqlite:bees.db")) {',
    first,
    '  PreparedStatement s = c.prepareStatement("DELETE FROM sting");',
    '  s.executeUpdate();',
    ...lines,
    '} } }',
  ].join('\n');
const aiosqlite = (...lines: string[]) =>
  [
    'import aiosqlite',
    'async def clear():',
    '  async with aiosqlite.connect("bees.db") as db:',
    `    await db.${WRITE}`,
    ...lines,
  ].join('\n');
const SHARED = python(`def clear(): db.${WRITE}`, 'clear()', 'db.close()');

ruleTest('missing-commit', {
  given: BEES,
  file: 'a.py',
  valid: [
    inFunction(OPEN, `db.${WRITE}`, 'if flag: db.commit()', 'db.close()'),
    inFunction(OPEN, `db.${WRITE}`, 'db.execute("COMMIT")', 'db.close()'),
    inFunction(OPEN, `db.${WRITE}`, 'db.executescript("SELECT 1")', 'db.close()'),
    inFunction(OPEN, `db.${WRITE}`, 'db.rollback()', 'db.close()'),
    inFunction(OPEN, `db.${WRITE}`, 'finish(db)', 'db.close()'),
    inFunction(OPEN, `db.${WRITE}`, 'if flag: return db', 'db.close()'),
    inFunction(OPEN, 'db.executescript("DELETE FROM sting")', 'db.close()'),
    inFunction(OPEN, 'db.isolation_level = None', `db.${WRITE}`, 'db.close()'),
    inFunction(OPEN, 'with db:', `  db.${WRITE}`, 'db.close()'),
    inFunction('with sqlite3.connect("bees.db") as db:', `  db.${WRITE}`, 'db.close()'),
    inFunction('db = sqlite3.connect("bees.db", **flag)', `db.${WRITE}`, 'db.close()'),
    inFunction(OPEN, 'cur = db.cursor()', `cur.${WRITE}`, 'cur.close()'),
    python('def save(): db.commit()', `db.${WRITE}`, 'save()', 'db.close()'),
    { code: SHARED, given: { 'b.py': 'import sqlite3, a\na.db.commit()' } },
    aiosqlite('    await db.commit()'),
    { file: 'A.java', code: android('  db.setTransactionSuccessful();') },
    { file: 'A.java', code: jdbc('') },
    { file: 'A.java', code: jdbc('c.setAutoCommit(false);', 'c.commit();') },
    { file: 'a.js', code: node("db.exec('DELETE FROM sting');", 'db.close();') },
  ],
  invalid: [
    { code: SHARED, at: 'db.close()', fixes: [SHARED.replace('db.close', 'db.commit()\ndb.close')], safe: [false] },
    { code: aiosqlite(), at: 'aiosqlite.connect("bees.db")', fixes: [aiosqlite('    await db.commit()')] },
    {
      file: 'A.java',
      code: android(),
      at: 'db.endTransaction()',
      fixes: [android('  db.setTransactionSuccessful();')],
    },
    {
      file: 'A.java',
      code: jdbc('c.setAutoCommit(false);'),
      at: 'c.setAutoCommit(false)',
      fixes: [jdbc('c.setAutoCommit(false);', '  c.commit();')],
    },
  ],
});

const lost = { given: BEES, query: 'SELECT count(*) FROM sting', harm: '[[1]]', cure: '[[0]]' };
const PROGRAMS = {
  'a cursor, after an earlier commit': inFunction(
    OPEN,
    'cur = db.cursor()',
    'db.commit()',
    `cur.${WRITE}`,
    'cur.close()',
    'db.close()',
  ),
  'closed in a finally': inFunction(
    OPEN,
    'try:',
    `  db.${WRITE}`,
    'except OSError:',
    '  db.rollback()',
    'finally:',
    '  db.close()',
  ),
  'closing()': inFunction('with contextlib.closing(sqlite3.connect("bees.db")) as db:', `  db.${WRITE}`),
  'opened by a helper': [
    'import sqlite3',
    'def connect(): return sqlite3.connect("bees.db")',
    'db = connect()',
    `db.${WRITE}`,
    'db.close()',
  ].join('\n'),
  'inside a wrapper': [
    'import sqlite3',
    'def run(sql):',
    `  ${OPEN}`,
    '  db.execute(sql)',
    '  db.close()',
    'run("DELETE FROM sting")',
  ].join('\n'),
};
for (const [title, code] of Object.entries(PROGRAMS))
  harmAndCure('missing-commit', title, { ...lost, file: 'a.py', code });
harmAndCure('missing-commit', 'after BEGIN', {
  ...lost,
  file: 'a.js',
  code: node("db.exec('BEGIN');", "db.exec('DELETE FROM sting');", 'db.close();'),
});
