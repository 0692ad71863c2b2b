import { ruleTest } from '../../support/rule-test';
import { android, better, fixed, jdbc, pg, python, SONGS, sqlite3 } from './programs';

const FIND = 'SELECT id FROM song WHERE';
const run = (rest: string): string => `def f(t, y): db.execute(${rest})`;
const inPython = (before: string, after: string): ReturnType<typeof fixed> => fixed(python, run(before), run(after));

ruleTest('interpolated-value', {
  given: SONGS,
  valid: [
    python(`T = "a"\ndb.execute(f"${FIND} title = '{T}'")`),
    python(run(`f"SELECT {y} FROM '{t}' ORDER BY {y}"`)),
    python(run(`f"CREATE TABLE t (a DEFAULT '{t}')"`)),
    python(run(`f"${FIND} 1 -- '{t}'"`)),
    python(`TEMPLATE = "${FIND} title = '%s'"`),
    better(`db.sql\`${FIND} title = \${t}\`;`),
    ...[
      `t.replace("'", "''")`,
      `str(t).replace("'", "''")`,
      `(t + " " + y).replace("'", "''")`,
      'int(y)',
      'y.isoformat()',
      'y.strftime("%Y-%m")',
      'datetime.now() - timedelta(days=y)',
      'datetime.date.today()',
      'str(uuid.uuid4())',
    ].map((value) => python(`def f(t, y):\n  v = ${value}\n  db.execute(f"${FIND} title = '{v}'")`)),
    python(`def f(y: int, d: datetime.date): db.execute(f"${FIND} year = {y} AND title = '{d}'")`),
    python(run(`f"${FIND} title = '{y:.2f}' OR title = '{t:%Y-%m}'"`)),
    python(`for y in range(n): db.execute("${FIND} title = '%s'" % y)`),
    ...[
      `t.replace(/'/g, "''")`,
      `String(t).replaceAll("'", "''")`,
      'new Date().toISOString().slice(0, 10)',
      "t.toISOString().split('T')[0]",
      'Date.now()',
      't.toFixed(2)',
    ].map((value) => better(`db.exec(\`${FIND} title = '\${${value}}'\`);`)),
    ...[
      `s.replace("'", "''")`,
      'b',
      'java.time.LocalDate.now().minusDays(1)',
      'new SimpleDateFormat("yyyy").format(new Date())',
      'System.currentTimeMillis()',
    ].map((value) => jdbc(`c.createStatement().executeQuery("${FIND} title = '" + ${value} + "'");`)),
    {
      file: 'Q.java',
      code: `class Q { String clean(String s) { return s.replace("'", "''"); }
        void run(android.database.sqlite.SQLiteDatabase db, String s) { db.rawQuery("${FIND} title = '" + clean(s) + "'", null); } }`,
    },
    python(`def clean(t): return t.replace("'", "''")\n${run(`f"${FIND} title = '{clean(t)}'"`)}`),
  ],
  invalid: [
    { ...better(`db.exec(\`${FIND} title = '\${t}' OR title = '\${t}!'\`);`), at: 't' },
    { ...better(`db.exec(\`${FIND} title = '\${t.replace("'", "''")}'\`);`), at: `t.replace("'", "''")` },
    {
      ...better(`db.exec(\`${FIND} title = '\${t.replace(/'/g, "''").slice(0, 9)}'\`);`),
      at: `t.replace(/'/g, "''").slice(0, 9)`,
    },
    { ...better(`const who = p.given + ' ' + p.family;\ndb.exec(\`${FIND} title = '\${who}'\`);`), at: 'who' },
    {
      ...python(`def f(t, y):\n  q = "${FIND} 1"\n  if t: q += f" AND title = '{t}'"\n  db.execute(q)\n  return q`),
      at: 't',
    },
    {
      ...python(
        `def f(t):\n  q = f"${FIND} year = {t} OR title = '{t}' OR title = '{t}!'"\n  db.execute(q)\n  return q`,
      ),
      at: 't',
      severity: 'warning',
    },
    {
      ...android(
        `db.rawQuery("${FIND} title = '" + s + "' OR title = '" + s + "'", null); db.execSQL("DELETE FROM song WHERE title = '" + s + "'");`,
      ),
      at: ['s', 's'],
      fixes: [
        android(
          `db.rawQuery("${FIND} title = ? OR title = '" + s + "'", new String[] {s}); db.execSQL("DELETE FROM song WHERE title = '" + s + "'");`,
        ).code,
      ],
    },
    { ...inPython(`f"${FIND} title = '{t}'"`, `"${FIND} title = ?", (t,)`), at: 't', severity: 'warning' },
    {
      ...inPython(
        `f"${FIND} title LIKE '%{t}%' AND id > ?", [0]`,
        `"${FIND} title LIKE '%' || ? || '%' AND id > ?", [t, 0]`,
      ),
      at: 't',
    },
    {
      ...inPython(`"${FIND} id > ? AND year = " + str(y), (0,)`, `"${FIND} id > ? AND year = ?", (0, y,)`),
      at: 'y',
      severity: 'hint',
    },
    { ...inPython(`"${FIND} title = '%s'" % t`, `"${FIND} title = ?", (t,)`), at: 't' },
    {
      ...inPython(`"${FIND} title = '%s' AND year = %s" % (t, y)`, `"${FIND} title = ? AND year = %s" % (y), (t,)`),
      at: ['t', 'y'],
    },
    { ...inPython(`"${FIND} title = '{}'".format(t)`, `"${FIND} title = ?", (t,)`), at: 't' },
    {
      ...inPython(`f"${FIND} title = '{t}' OR title = '{y}'"`, `f"${FIND} title = ? OR title = '{y}'", (t,)`),
      at: ['t', 'y'],
    },
    {
      ...fixed(
        python,
        `def f(t):\n  q = f"${FIND} title = '{t}'"\n  db.execute(q)`,
        `def f(t):\n  q = "${FIND} title = ?"\n  db.execute(q, (t,))`,
      ),
      at: 't',
    },
    { ...python(`def f(t):\n  q = f"${FIND} title = '{t}'"\n  db.execute(q)\n  return q`), at: 't' },
    {
      ...fixed(
        better,
        `db.prepare(\`${FIND} title = '\${a.t}' AND id > ?\`).all(0);`,
        `db.prepare(\`${FIND} title = ? AND id > ?\`).all(a.t, 0);`,
      ),
      at: 'a.t',
    },
    {
      ...fixed(
        sqlite3,
        `db.all("${FIND} title = '" + t + "'", () => {});`,
        `db.all("${FIND} title = ?", t, () => {});`,
      ),
      at: 't',
    },
    {
      ...fixed(
        pg,
        `pool.query(\`${FIND} title = '\${t}' AND id > $1\`, [0]);`,
        `pool.query(\`${FIND} title = $2 AND id > $1\`, [0, t]);`,
      ),
      at: 't',
    },
    { ...jdbc(`c.createStatement().executeQuery("${FIND} title = '" + s + "'");`), at: 's' },
  ],
});
