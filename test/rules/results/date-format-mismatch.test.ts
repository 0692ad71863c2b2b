import { harmAndCure, node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

const given = { 'bees.db': 'CREATE TABLE ticket (until TEXT, made TEXT DEFAULT CURRENT_TIMESTAMP);' };
const writes = (value: string, ...rest: string[]) =>
  python(
    'from datetime import date, datetime, timedelta',
    `db.execute("INSERT INTO ticket (until) VALUES (?)", (${value},))`,
    ...rest,
  );
const WITH_T = { 'add.py': writes('(datetime.now() + timedelta(hours=1)).isoformat() + "Z"') };
const where = (condition: string) => `SELECT 1 FROM ticket WHERE ${condition}`;
const java = (sql: string) =>
  `import java.sql.*; import java.time.Instant;\nclass A { void f(Connection c) { PreparedStatement s = c.prepareStatement("${sql}"); s.setString(1, Instant.now().toString()); } }`;

ruleTest('date-format-mismatch', {
  given,
  valid: [
    where("until > datetime('now') AND made > datetime('now')"),
    ...[
      'date.today().isoformat()',
      'datetime.now().date().isoformat()',
      'datetime.now().isoformat(" ")',
      'datetime.now()',
    ].map((value) => ({
      code: where("until > datetime('now')"),
      given: { 'add.py': writes(value) },
    })),
    ...[
      "until > date('now')",
      'datetime(until) > made',
      "until > strftime('%Y-%m-%dT%H:%M:%S', 'now')",
      "until >= '2024-05-01 00:00:00'",
    ].map((condition) => ({
      code: where(condition),
      given: WITH_T,
    })),
    { code: where("made > '2024-05-01T09:00'"), given: { 'add.sql': 'INSERT INTO ticket (made) VALUES (?)' } },
    { file: 'a.js', code: node(`db.prepare("${where('made > ?')}").all(new Date().toISOString().slice(0, 10));`) },
  ],
  invalid: [
    {
      code: where('CURRENT_TIMESTAMP < until'),
      given: WITH_T,
      at: 'CURRENT_TIMESTAMP < until',
      fixes: [where('CURRENT_TIMESTAMP < datetime(until)')],
      safe: [false],
    },
    { code: where('until > made'), given: WITH_T, at: 'until > made', fixes: [where('datetime(until) > made')] },
    {
      code: where("made BETWEEN '2024-05-01T09:00' AND '2024-05-01T10:00'"),
      at: "made BETWEEN '2024-05-01T09:00'",
      fixes: [where("made BETWEEN datetime('2024-05-01T09:00') AND datetime('2024-05-01T10:00')")],
    },
    { file: 'A.java', code: java(where('made > ?')), at: 'made > ?', fixes: [java(where('made > datetime(?)'))] },
  ],
});

harmAndCure('date-format-mismatch', 'a ticket that ran out in the morning', {
  given,
  file: 'a.py',
  code: writes(
    'datetime(2024, 5, 1, 9).isoformat()',
    `print(db.execute("${where("until > datetime('2024-05-01 18:00')")}").fetchall())`,
  ),
  harm: '[(1,)]',
  cure: '[]',
});
harmAndCure('date-format-mismatch', "a column's default", {
  given,
  file: 'a.js',
  code: node(
    "db.exec('INSERT INTO ticket (until) VALUES (1)');",
    "const midnight = new Date(db.prepare('SELECT date(made) AS day FROM ticket').get().day).toISOString();",
    `console.log(JSON.stringify(db.prepare('${where('made >= ?')}').raw().all(midnight)));`,
  ),
  harm: '[]',
  cure: '[[1]]',
});
