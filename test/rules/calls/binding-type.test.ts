import { BEES, harmAndCure, node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

const SET = "db.prepare('UPDATE hive SET queen = ? WHERE id = 1')";
const NAMED = "db.prepare('UPDATE hive SET queen = :queen WHERE id = 1')";
const STORE = 'db.execute("UPDATE hive SET queen = ? WHERE id = 1"';
const changed = (template: string, from: string, to: string) => ({
  code: node(template.replace('@', from)),
  at: from,
  severity: 'error',
  fixes: [node(template.replace('@', to))],
  safe: [false],
});

ruleTest('binding-type', {
  given: BEES,
  file: 'a.ts',
  valid: [
    node(`(x) => ${SET}.run(x ? 1 : 0);`),
    node(`(x, y) => ${SET}.run(x && y);`),
    node(`${SET}.run([1]); ${SET}.run(Date.now()); ${SET}.run(Date()); ${SET}.run(Buffer.from('a'));`),
    node(`${NAMED}.run({ queen: 1, unused: true });`),
    node(`(ids) => ${SET}.run(ids.join(','));`),
    node(`(x) => { let queen = false; queen = x.name; ${SET}.run(queen); };`),
    node(`expect(() => ${SET}.run(true)).toThrow();`),
    "import sqlite3 from 'sqlite3';\nnew sqlite3.Database('bees.db').run('UPDATE hive SET queen = ?', true);",
    { file: 'a.py', code: python(`${STORE}, (True,))`) },
    {
      file: 'a.py',
      code: python(`${STORE}, ([1],))`),
      given: { 'b.py': 'import sqlite3\nsqlite3.register_adapter(list, str)' },
    },
  ],
  invalid: [
    changed(`(x) => ${SET}.run(@);`, 'x > 1', 'Number(x > 1)'),
    changed(`(x: boolean) => ${SET}.run(@);`, 'x', 'Number(x)'),
    changed(`${SET}.run(@);`, 'new Date()', 'new Date().toISOString()'),
    changed(`${NAMED}.run({ queen: @ });`, '[1]', 'JSON.stringify([1])'),
    { ...changed(`const queen = !process.argv; ${NAMED}.run({ @ });`, 'queen', 'queen: Number(queen)') },
    {
      code: `import { DatabaseSync } from 'node:sqlite';\nconst db = new DatabaseSync('bees.db');\n${SET}.run(true);`,
      at: 'true',
      severity: 'warning',
      fixes: [`import { DatabaseSync } from 'node:sqlite';\nconst db = new DatabaseSync('bees.db');\n${SET}.run(1);`],
    },
    {
      file: 'a.py',
      code: python('import uuid', `${STORE}, (uuid.uuid4(),))`),
      at: 'uuid.uuid4()',
      fixes: [python('import uuid', `${STORE}, (str(uuid.uuid4()),))`)],
    },
    {
      file: 'A.java',
      code: `import android.database.sqlite.SQLiteDatabase; import android.text.TextUtils;
        class A { void f(SQLiteDatabase db, Long[] ids) { db.delete("hive", "id IN (?)", new String[] {TextUtils.join(",", ids)}); } }`,
      at: 'TextUtils.join(",", ids)',
      severity: 'warning',
    },
    {
      file: 'A.kt',
      code: `import android.database.sqlite.SQLiteDatabase
        fun f(db: SQLiteDatabase, ids: List<Long>) { db.execSQL("DELETE FROM hive WHERE id IN (?)", arrayOf(ids.joinToString(","))) }`,
      at: 'ids.joinToString(",")',
    },
  ],
});

const SOME = 'SELECT site FROM hive WHERE id IN (?)';

harmAndCure('binding-type', 'a boolean', {
  given: BEES,
  file: 'a.js',
  code: node("db.prepare('UPDATE sting SET hive_id = ?').run(false);"),
  query: 'SELECT hive_id FROM sting',
  harm: /can only bind/,
  cure: '[[0]]',
});
harmAndCure('binding-type', 'a joined list in JavaScript', {
  given: BEES,
  file: 'a.js',
  code: node(
    `const some = (ids) => db.prepare('${SOME}').pluck().all(ids.join(','));`,
    'console.log(JSON.stringify(some([1, 2])));',
  ),
  harm: '[]',
  cure: '["roof","meadow"]',
});
for (const [value, harm] of [
  ['",".join(map(str, ids))', '[]'],
  ['ids', /not supported|unsupported/],
] as const) {
  harmAndCure('binding-type', `${value} in Python`, {
    given: BEES,
    file: 'a.py',
    code: python('ids = [1, 2]', `print(db.execute("${SOME}", (${value},)).fetchall())`),
    harm,
    cure: "[('roof',), ('meadow',)]",
  });
}
