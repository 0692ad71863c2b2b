import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { extract, java, python, testTexts, textsOf, typescript } from '../support/extraction';

describe('variables', () => {
  testTexts({
    'a parameter hides a constant': [
      python('T = "a"', 'def f(db, T):', '    db.execute(f"SELECT * FROM {T}")'),
      'SELECT * FROM §',
    ],
    'a constant may follow its use': [
      python('def f(db):', '    db.execute(f"SELECT * FROM {T}")', 'T = "a"'),
      'SELECT * FROM a',
    ],
    'a block hides a constant only inside': [
      typescript("const t = 'a';", "{ const t = 'b'; db.exec(`DELETE FROM ${t}`); }", 'db.exec(`DELETE FROM ${t}`);'),
      'DELETE FROM b',
      'DELETE FROM a',
    ],
    'a variable has its latest value': [
      python('q = "SELECT 1"', 'db.execute(q)', 'q = "SELECT 2"', 'db.execute(q)'),
      'SELECT 1',
      'SELECT 2',
    ],
    'a global that a function assigns is no constant': [
      python('T = "a"', 'def use(t):', '    global T', '    T = t', 'def f(db):', '    db.execute("DELETE FROM " + T)'),
      'DELETE FROM §',
    ],
    'a callback may run after a later assignment': [
      typescript("let t = 'a';", 'on(() => db.exec(`DELETE FROM ${t}`));', 't = pick();'),
      'DELETE FROM §',
    ],
    'an inner function may append': [
      typescript(
        'function f() {',
        "  let q = 'SELECT a FROM t ';",
        '  const add = (s) => { q += s; };',
        "  add('x');",
        '  db.exec(q);',
        '}',
      ),
      'SELECT a FROM t §',
    ],
    'a field set in the constructor': [
      python(
        'class S:',
        '    def __init__(self):',
        '        self.t = "a"',
        '    def f(self, db):',
        '        db.execute(f"DELETE FROM {self.t}")',
      ),
      'DELETE FROM a',
    ],
    'a field that a method sets too': [
      python(
        'class S:',
        '    t = "a"',
        '    def use(self, t):',
        '        self.t = t',
        '    def f(self, db):',
        '        db.execute(f"DELETE FROM {self.t}")',
      ),
      'DELETE FROM §',
    ],
    'a field set from outside': [
      python('class S:', '    t = "a"', 'S.t = pick()', 'def f(db):', '    db.execute(f"DELETE FROM {S.t}")'),
      'DELETE FROM §',
    ],
    'a field of a dataclass is only a default': [
      python(
        '@dataclass',
        'class S:',
        '    t: str = "a"',
        '    def f(self, db):',
        '        db.execute(f"DELETE FROM {self.t}")',
      ),
      'DELETE FROM §',
    ],
    'an empty class attribute waits for a subclass': [
      python('class S:', '    t = ""', '    def f(self, db):', '        db.execute(f"DELETE FROM {self.t}")'),
      'DELETE FROM §',
    ],
    'enums, objects and static fields': [
      typescript(
        "enum E { A = 'a' }",
        "const O = { b: { c: 'c' } } as const;",
        "class K { static D = 'd'; }",
        'const { b: { c } } = O;',
        'db.exec(`SELECT ${E.A}, ${O.b.c}, ${c}, ${K.D}`);',
      ),
      'SELECT a, c, c, d',
    ],
    'numbers before a string are added': [java('s.executeQuery("SELECT " + (1 + 2) + 4 + (n + 1));'), 'SELECT 34§'],
  });
});

describe('branches', () => {
  testTexts({
    'equal conditions go the same way': [
      python(
        'def f(db, a):',
        '    q = "SELECT 1"',
        '    if a is not None: q += " A"',
        '    if not a: q += " B"',
        '    if a: q += " C"',
        '    db.execute(q)',
      ),
      'SELECT 1 A C',
      'SELECT 1 B',
    ],
    'a compound condition follows its parts': [
      typescript(
        'function f(a, b) {',
        "  let q = 'SELECT 1';",
        "  if (a || b) q += ' W';",
        "  if (a) q += ' A';",
        "  if (b) q += ' B';",
        '  db.exec(q);',
        '}',
      ),
      'SELECT 1 W A B',
      'SELECT 1 W A',
      'SELECT 1 W B',
      'SELECT 1',
    ],
    'one value equals one constant': [
      java(
        'String q = "SELECT 1";',
        'if (x.equals("a")) q += " A";',
        'if ("b".equals(x)) q += " B";',
        's.executeQuery(q);',
      ),
      'SELECT 1 A',
      'SELECT 1 B',
      'SELECT 1',
    ],
    'an early return rules a variant out': [
      python(
        'def f(db, a):',
        '    q = "UPDATE t SET"',
        '    if a: q += " a = 1"',
        '    if not a: return',
        '    db.execute(q)',
      ),
      'UPDATE t SET a = 1',
    ],
    'a test of a list follows what was added': [
      python(
        'def f(db, a):',
        '    w = []',
        '    if a: w.append("a")',
        '    q = "SELECT 1"',
        '    if w: q += " WHERE " + " AND ".join(w)',
        '    db.execute(q)',
      ),
      'SELECT 1 WHERE a',
      'SELECT 1',
    ],
    'an empty list is not taken at its word': [
      typescript(
        'function f(a) {',
        '  const sets = [];',
        "  a && sets.push('a = 1');",
        "  db.exec(`UPDATE t SET ${sets.join(', ')}`);",
        '}',
      ),
      'UPDATE t SET a = 1',
      'UPDATE t SET §',
    ],
    'a switch falls through and breaks': [
      java(
        'String q = "SELECT";',
        'switch (n) { case 1: q += " A"; case 2: q += " B"; break; case 3: return; default: q += " D"; }',
        's.executeQuery(q);',
      ),
      'SELECT A B',
      'SELECT B',
      'SELECT D',
    ],
    'text that one side assigns is unknown on the other': [
      python('def f(db, a):', '    if a: c = "a"', '    db.execute(f"SELECT {c} FROM " + ("t" if a else "u"))'),
      'SELECT a FROM t',
      'SELECT § FROM u',
    ],
    'clauses that are filtered out': [
      typescript("const f = (a) => db.exec(['SELECT 1', a && 'WHERE a', null].filter(Boolean).join(' '));"),
      'SELECT 1 WHERE a',
      'SELECT 1',
    ],
    'elif and else': [
      python(
        'def f(db, a, b):',
        '    if a: t = "a"',
        '    elif b: t = "b"',
        '    else: t = "c"',
        '    db.execute("DELETE FROM " + t)',
      ),
      'DELETE FROM a',
      'DELETE FROM b',
      'DELETE FROM c',
    ],
    'a test of known text has one answer': [
      python(
        'import re',
        'def key(c):',
        '    return "A" if c.startswith("#") else "B"',
        'def odd(c):',
        '    return "A" if re.match("#", c) else "B"',
        "db.execute(f\"SELECT {key('id')}, {odd('id')}\")",
      ),
      'SELECT B, §',
    ],
  });

  test('many branches give few variants that take each of them', async () => {
    const names = Array.from({ length: 30 }, (_, index) => `c${index}`);
    const lines = names.map((name) => `    q += " ${name}" if o.${name} else " no${name}"`);
    const texts = textsOf(await extract(python('def f(db, o):', '    q = "SELECT"', ...lines, '    db.execute(q)')));
    assert.ok(texts.length <= 32);
    assert.deepEqual(
      new Set(texts.flatMap((text) => text.split(' ').slice(1))),
      new Set(names.flatMap((name) => [name, `no${name}`])),
    );
  });
});

describe('loops and lists', () => {
  testTexts({
    'a loop that appends leaves a hole': [
      python(
        'def f(db, xs):',
        '    q = "SELECT a FROM t "',
        '    for x in xs: q += "JOIN u "',
        '    db.execute(q + "LIMIT 1")',
      ),
      'SELECT a FROM t §JOIN u §LIMIT 1',
    ],
    'so does a callback': [
      typescript("let q = 'SELECT a FROM t ';", 'xs.forEach((x) => { q += x; });', 'db.exec(q);'),
      'SELECT a FROM t §',
    ],
    'a loop sees what its later lines did': [
      python(
        'def f(db, xs):',
        '    t = "a"',
        '    for x in xs:',
        '        db.execute("DELETE FROM " + t)',
        '        t = x',
      ),
      'DELETE FROM §',
    ],
    'a builder that is handed away may grow': [
      java(
        'StringBuilder q = new StringBuilder("SELECT a FROM t ");',
        'addFilter(q);',
        's.executeQuery(q.toString());',
      ),
      'SELECT a FROM t §',
    ],
    'a builder that is cut is lost': [
      java(
        'StringBuilder q = new StringBuilder(64);',
        'q.append("SELECT a FROM t,");',
        'q.setLength(n);',
        's.executeQuery(q.toString());',
      ),
      '§',
    ],
    'a list that is handed away may grow': [
      python('def f(db):', '    cs = ["a"]', '    more(cs)', '    db.execute("SELECT " + ", ".join(cs))'),
      'SELECT §',
    ],
    'a table of texts under an unknown key, which picks alike in each table': [
      python(
        'TABLES = {"p": "pot", "l": "lid"}',
        'ORDERS = {"l": "width", "p": "height"}',
        'def f(db, kind): db.execute(f"SELECT 1 FROM {TABLES[kind]} ORDER BY {ORDERS[kind]}")',
      ),
      'SELECT 1 FROM pot ORDER BY height',
      'SELECT 1 FROM lid ORDER BY width',
      'SELECT 1 FROM § ORDER BY §',
    ],
    'what a loop adds to a string': [
      python(
        'def f(db, ts):',
        '    q = "SELECT 1 WHERE 0"',
        '    for t in ts: q += " OR tag = ?"',
        '    db.execute(q)',
      ),
      'SELECT 1 WHERE 0§ OR tag = ?§',
    ],
    'what a loop adds to a list, and what is added after it': [
      python(
        'def f(db, ts):',
        '    w = []',
        '    for t in ts: w.append("tag = ?")',
        '    w.append("shown")',
        '    db.execute("SELECT 1 WHERE " + " AND ".join(w))',
      ),
      'SELECT 1 WHERE tag = ? AND shown §',
    ],
    'an item that leaves its round early': [
      python(
        'def f(db):',
        '    w = []',
        '    for key in ["tag", "tag__in"]:',
        '        if key.endswith("__in"): continue',
        '        w.append(key + " = ?")',
        '    db.execute("SELECT 1 WHERE " + " AND ".join(w))',
      ),
      'SELECT 1 WHERE tag = ? §',
      'SELECT 1 WHERE §',
    ],
    'what each item of an unknown list is mapped to': [
      typescript("const f = (ts) => db.exec(`SELECT 1 WHERE ${ts.map(() => 'tag = ?').join(' OR ')}`);"),
      'SELECT 1 WHERE tag = ? §',
    ],
    'known items around an unknown list': [
      typescript("const f = (sets) => db.exec(`UPDATE t SET ${['seen = 1', ...sets, 'at = ?'].join(', ')}`);"),
      'UPDATE t SET seen = 1, §, at = ?',
    ],
    'unknown lines stay between known ones': [
      typescript("const f = (joins) => db.exec(['SELECT 1 FROM t', ...joins, 'WHERE shown'].join(' '));"),
      'SELECT 1 FROM t § WHERE shown §',
    ],
    'a constant list that a function changes': [
      python('CS = ["a"]', 'def add(c): CS.append(c)', 'def f(db): db.execute("SELECT " + ", ".join(CS))'),
      'SELECT §',
    ],
    'comprehensions and repetition': [
      python(
        'CS = ("a", "b")',
        `db.execute(f"UPDATE t SET {', '.join(c + '=?' for c in CS)} WHERE x IN ({','.join('?' * len(CS))})")`,
      ),
      'UPDATE t SET a=?, b=? WHERE x IN (?,?)',
    ],
    'keys and map': [
      typescript(
        'const R = { a: 1, b: 2 };',
        "db.exec(`SELECT ${Object.keys(R).map((k, i) => `${k} = $${i + 1}`).join(', ')}`);",
      ),
      'SELECT a = $1, b = $2',
    ],
    'joins in Java': [
      java('s.executeQuery("SELECT " + String.join(",", "a", "b") + String.join(",", java.util.List.of("c", "d")));'),
      'SELECT a,bc,d',
    ],
    'a trailing comma is cut off': [
      python(
        'def f(db, x):',
        '    db.execute("SELECT a,"[:-1])',
        '    db.execute(("SELECT a," + x)[:-2])',
        '    db.execute(("SELECT a" + x)[3:])',
      ),
      'SELECT a',
      'SELECT a,§',
      '§',
    ],
    'and so it is from a builder': [
      java(
        'StringBuilder q = new StringBuilder("SELECT a, ");',
        'q.setLength(q.length() - 2);',
        's.execute(q.toString());',
      ),
      'SELECT a',
    ],
    'a list that is put into another may grow': [
      python(
        'def f(db):',
        '    cs = ["a"]',
        '    all = {"cs": cs}',
        '    all["cs"].append("b")',
        '    db.execute("SELECT " + ",".join(cs))',
      ),
      'SELECT §',
    ],
    'a comprehension over a dict': [
      python('D = {"a": 1}', 'db.execute("SELECT " + ",".join(":" + k for k in D))'),
      'SELECT :a',
    ],
    replace: [typescript("db.exec('SELECT X, X'.replace('X', 'a') + ' X X'.replaceAll('X', 'b'));"), 'SELECT a, X b b'],
  });

  test('placeholders for a list of unknown length are a list hole', async () => {
    const { snippets } = await extract(
      typescript(
        'function f(ids) {',
        "  db.exec(`SELECT ${ids.map(() => '?').join()}, ${Array(ids.length).fill('?').join(', ')}, ${ids.join()}, ${ids.length}`);",
        '}',
      ),
    );
    assert.deepEqual(
      snippets[0].pieces.flatMap(({ hole }) => hole ?? []),
      ['list', 'list', 'unknown', 'value'],
    );
  });

  test('each statement that a loop sends is a site of its own', async () => {
    const statements = Array.from({ length: 40 }, (_, index) => `CREATE TABLE t${index} (a)`);
    const found = await extract(
      python(`ALL = ${JSON.stringify(statements)}`, 'def f(db):', '    for s in ALL: db.execute(s)'),
    );
    assert.deepEqual(textsOf(found), statements);
    assert.equal(new Set(found.snippets.map(({ expression }) => expression.start)).size, statements.length);
  });
});

describe('functions', () => {
  testTexts({
    'arguments and defaults': [
      python(
        'def q(t, c="a"):',
        '    return f"SELECT {c} FROM {t}"',
        'db.execute(q("t"))',
        'db.execute(q(c="b", t="u"))',
      ),
      'SELECT a FROM t',
      'SELECT b FROM u',
    ],
    'a property and a getter': [
      typescript("class S { get t() { return 'a'; } f() { db.exec(`DELETE FROM ${this.t}`); } }"),
      'DELETE FROM a',
    ],
    'an overload is chosen by its arguments': [
      {
        'A.java':
          'class A { static String t() { return "a"; } static String t(int n) { return "b"; } void f(java.sql.Statement s) { s.executeQuery("DELETE FROM " + t(1)); } }',
      },
      'DELETE FROM b',
    ],
    'a decorated function may return anything': [
      python('@wrap', 'def t(): return "a"', 'db.execute("DELETE FROM " + t())'),
      'DELETE FROM §',
    ],
  });
});
