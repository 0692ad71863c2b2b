import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import type { Extraction } from '../../server/src/analysis/extract/extraction';
import { extract, type Files, java, python, Sources, testTexts, textsOf, typescript } from '../support/extraction';

describe('half-typed code', () => {
  const after = ['    db.execute("SELECT 2")', 'def g(db):', '    db.execute("SELECT 3")'];
  testTexts({
    'an open string in Python': [
      python('def f(db):', '    db.execute("SELECT a FROM ', ...after),
      'SELECT a FROM ',
      'SELECT 2',
      'SELECT 3',
    ],
    'an open string before its bracket': [
      python('def f(db):', '    db.execute("SELECT max(a) FROM )', ...after),
      'SELECT max(a) FROM ',
      'SELECT 2',
      'SELECT 3',
    ],
    'an open bracket in Python': [
      python('def f(db):', '    db.execute("SELECT 1", (', ...after),
      'SELECT 1',
      'SELECT 2',
      'SELECT 3',
    ],
    'an open string in a script': [
      typescript('function f() {', "  db.prepare('SELECT a", "  db.exec('SELECT 2');", '}'),
      'SELECT a',
      'SELECT 2',
    ],
    'an open string in Java': [
      java('    s.executeQuery("SELECT a', '    s.executeQuery("SELECT 2");'),
      'SELECT a',
      'SELECT 2',
    ],
    'a dangling dot': [java('    s.', '    s.executeQuery("SELECT 2");'), 'SELECT 2'],
  });
});

describe('limits', () => {
  const doubling = Array.from({ length: 60 }, (_, index) => `A${index + 1} = A${index} + A${index}`);
  const rows: Readonly<Record<string, readonly [Files, RegExp]>> = {
    'nested brackets': [
      python(`x = ${'('.repeat(100_000)}1${')'.repeat(100_000)}`, 'db.execute("SELECT 1")'),
      /levels of nesting/,
    ],
    'a long chain of calls': [typescript(`x${'.f()'.repeat(20_000)};`, 'db.exec("SELECT 1");'), /levels of nesting/],
    'a long concatenation': [
      java(`s.execute("SELECT "${' + "a"'.repeat(50_000)});`, 's.execute("SELECT 1");'),
      /pieces/,
    ],
    'many appends': [
      python(
        'q = "SELECT a"',
        ...Array<string>(5000).fill('if c: q += ", a"'),
        'db.execute(q)',
        'db.execute("SELECT 1")',
      ),
      /nested references/,
    ],
    'constants that double': [python('A0 = "x"', ...doubling, 'db.execute(A60)', 'db.execute("SELECT 1")'), /pieces/],
    'endless recursion': [
      python('def f(n): return f(n) + f(n) + "a"', 'db.execute("SELECT " + f(1))', 'db.execute("SELECT 1")'),
      /nested calls/,
    ],
  };
  for (const [name, [files, limit]] of Object.entries(rows)) {
    test(`${name}: the limit is named and the rest is found`, async () => {
      const found = await extract(files);
      assert.match(found.skipped[0]?.reason ?? '', limit);
      assert.ok(textsOf(found).includes('SELECT 1'));
    });
  }

  test('recursion that can end is a hole and no cause for a warning', async () => {
    const found = await extract(
      python('def w(t): return w(t.left) + " OR a" if t.left else "a"', 'db.execute("SELECT " + w(tree))'),
    );
    assert.deepEqual([found.skipped, textsOf(found).at(-1)], [[], 'SELECT a']);
  });

  test('a value that is defined by itself is a hole', async () => {
    const imports = await extract({
      'b.py': 'from a import A\nB = A + "b"',
      'a.py': 'from b import B\nA = B + "a"\ndb.execute("SELECT 1, " + A)',
    });
    assert.deepEqual(imports.skipped, []);
    assert.match(textsOf(imports).join(), /^SELECT 1, §b?a?$/);
    const named = await extract(java('T T = new T();', 's.execute("SELECT " + T);'));
    assert.deepEqual([named.skipped, textsOf(named)], [[], ['SELECT §']]);
  });

  const aliases = (first: string) => [`v0 = ${first}`, ...Array.from({ length: 2000 }, (_, n) => `v${n + 1} = v${n}`)];

  test('no limit is reported on text that is not SQL', async () => {
    const appends = Array<string>(5000).fill('if c: m += " and more"');
    for (const lines of [
      [...aliases('print'), 'v2000("Update finished")', 'v2000.say("Select a file")'],
      ['m = "Update finished"', ...appends, 'notes.say(m)'],
      ['A0 = "Delete it "', ...doubling, 'jobs.execute(A60)'],
    ])
      assert.deepEqual((await extract(python(...lines))).skipped, [], lines.at(-1));
  });

  test('a limit is reported on SQL that is not sent', async () => {
    const found = await extract(
      python('q = "SELECT a FROM t WHERE 1"', ...Array<string>(5000).fill('if c: q += " AND a"')),
    );
    assert.match(found.skipped[0]?.reason ?? '', /limit/);
  });

  test('literal SQL is read whatever its connection, values or condition cost', async () => {
    for (const use of [
      'v2000.execute("SELECT 1")',
      'db.execute("SELECT 1", v2000)',
      'if v2000: db.execute("SELECT 1")',
    ]) {
      const found = await extract(python(...aliases('connect()'), use));
      assert.deepEqual([found.skipped, textsOf(found)], [[], ['SELECT 1']], use);
    }
  });

  test('a file that the parser finds no way through is skipped', async () => {
    const pieces = fc.constantFrom('a ', '(', '<', '{', ')', '=>', ',', 'class ', '"x" ', '\n', '.', ':');
    const noise = fc.sample(pieces, { seed: 1, numRuns: 100_000, unbiased: true }).join('');
    assert.match((await extract(typescript(noise))).skipped[0].reason, /recover from syntax errors/);
  });

  test('a huge file is skipped', async () => {
    assert.match((await extract(python(`# ${'x'.repeat(4_000_000)}`))).skipped[0].reason, /4,000,000 characters/);
  });

  testTexts({
    'lines of a string that look like comments': [
      python('db.execute("""SELECT 1', '# a', '', '# b""")', '# c', '# d', 'db.execute("SELECT 2")'),
      'SELECT 1\n# a\n\n# b',
      'SELECT 2',
    ],
    'wrappers that call each other': [
      python('def a(q): b(q); b(q)', 'def b(q): a(q); a(q)', 'a("SELECT a FROM t")'),
      'SELECT a FROM t',
    ],

    'a string of many comments': [python(`x = "${'/**/'.repeat(90)}"`, 'db.execute("SELECT 1")'), 'SELECT 1'],
    'classes that extend each other': [
      {
        'A.java':
          'class B extends A {} class A extends B { void f(java.sql.Statement s) { s.execute("SELECT " + X); } }',
      },
      'SELECT §',
    ],
  });
});

const PROGRAMS: Files = {
  ...python(
    'T = "t"  # rowcall-ignore',
    'class S:',
    '    def f(self, db, a):',
    '        q = f"SELECT a FROM {T}"',
    '        if a:',
    '            q += " WHERE b = \'%s\'" % a',
    '        for r in db.execute(q, (1,)):',
    '            print(r["a"])',
    '    def g(self, db):',
    '        db.execute("""DELETE',
    '            FROM t""")',
  ),
  ...typescript(
    "const T = { a: 't' };",
    'export function f(a: string) {',
    '  const s = db.prepare(`SELECT a FROM ${T.a}` + (a ? " LIMIT 1" : ""));',
    '  return s.all({ a }).map((r) => r.a);',
    '}',
    "db.exec('DELETE FROM t');",
  ),
  ...java(
    'StringBuilder q = new StringBuilder("SELECT a");',
    'switch (n) { case 1: q.append(" FROM t"); break; }',
    'try (ResultSet r = s.executeQuery(q.toString())) { r.getInt(1); }',
    's.execute("""',
    '  DELETE FROM t""");',
  ),
};

function assertInside(value: unknown, length: number): void {
  if (typeof value !== 'object' || value === null) return;
  if ('file' in value && 'start' in value && 'end' in value) {
    const { start, end } = value as { start: number; end: number };
    assert.ok(start >= 0 && start <= end && end <= length, `${start}-${end} in ${length}`);
  }
  for (const inner of Object.values(value)) assertInside(inner, length);
}

const plain = (found: Extraction): unknown => JSON.parse(JSON.stringify(found));

for (const [name, program] of Object.entries(PROGRAMS)) {
  test(`${name}: every prefix gives only places inside the file`, async () => {
    const sources = new Sources({ [name]: '' });
    for (let length = 0; length <= program.length; length++) {
      sources.write(name, program.slice(0, length));
      assertInside(await sources.extract(name), length);
    }
  });

  test(`${name}: after any edits, the result is that of a fresh parse`, async () => {
    const typed = fc.constantFrom('', 'x', ' ', '\n', '"', "'", '(', ')', '{', '}', '\\', '🙂', '\r\n', '    ');
    const edits = fc.array(fc.tuple(fc.nat(program.length), fc.nat(3), typed, fc.boolean()), {
      minLength: 1,
      maxLength: 5,
    });
    const property = fc.asyncProperty(edits, async (steps) => {
      const sources = new Sources({ [name]: program });
      await sources.extract(name);
      let text = program;
      for (const [at, removed, added, startsOver] of steps) {
        const before = startsOver ? program : text;
        text = before.slice(0, at) + added + before.slice(at + removed);
        sources.write(name, text);
        const found = await sources.extract(name);
        assertInside(found, text.length);
        assert.deepEqual(plain(found), plain(await extract({ [name]: text })));
      }
    });
    await fc.assert(property, { seed: 11, numRuns: Number(process.env.FUZZ_RUNS ?? 80) });
  });
}
