import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HOLE } from '../../server/src/sql/tokens';
import { extract, type Files, java, python, typescript } from '../support/extraction';

const pathsIn = async (files: Files): Promise<string[]> =>
  (await extract(files)).connections.map(({ path }) => path.replaceAll(HOLE, '§'));

test('the paths of connections', async () => {
  const opened = [
    'os.path.join(here, "data", "a.db")',
    'Path(__file__).parent / "b.db"',
    '"file:my%20c.db?mode=ro", uri=True',
    'database="file::memory:"',
    'name',
  ];
  const files = python(
    'import os',
    'from pathlib import Path',
    ...opened.map((argument) => `sqlite3.connect(${argument})`),
  );
  assert.deepEqual(await pathsIn(files), ['§/data/a.db', '§/b.db', 'my c.db', ':memory:', '§']);
  assert.deepEqual(
    await pathsIn(typescript("import path from 'node:path';", "new Database(path.join(__dirname, 'b.db'));")),
    ['a.db', '§/b.db'],
  );
  assert.deepEqual(
    await pathsIn(
      java('DriverManager.getConnection("jdbc:sqlite:a.db?x=1");', 'DriverManager.getConnection("jdbc:mysql://h/a");'),
    ),
    ['a.db'],
  );
});

test('a statement knows its connection through fields, functions and imports', async () => {
  const { snippets } = await extract({
    'db.py':
      'import sqlite3, contextlib\nshared = sqlite3.connect("a")\n@contextlib.contextmanager\ndef session(name):\n    yield sqlite3.connect(name)',
    'use.py': [
      'import sqlite3, db',
      'db.shared.cursor().execute("SELECT 1")',
      'with db.session("b") as c: c.execute("SELECT 2")',
      'class S:',
      '    def __init__(self): self.c = None',
      '    def open(self): self.c = sqlite3.connect("c")',
      '    def f(self, other):',
      '        self.c.execute("SELECT 3")',
      '        other.execute("SELECT 4")',
    ].join('\n'),
  });
  assert.deepEqual(
    snippets.map(({ connection }) => connection?.path),
    ['a', 'b', 'c', undefined],
  );
});

test('a connection is local until it leaves its function', async () => {
  const uses = ['c.cursor().execute("SELECT 1")', 'return c', 'fill(c.cursor())', 'state.db = c'];
  const { connections } = await extract(
    python(
      ...uses.flatMap((use) => ['def f():', '    c = sqlite3.connect(":memory:")', `    ${use}`]),
      'sqlite3.connect("a")',
    ),
  );
  assert.deepEqual(
    connections.toSorted((a, b) => a.place.start - b.place.start).map(({ local }) => local),
    [true, false, false, false, false],
  );
});

test('a JDBC URL gives the system of its connection', async () => {
  const { snippets, systems } = await extract(
    java(
      '// "jdbc:mysql://old"',
      'int port; // was "jdbc:sqlserver://old"',
      'DriverManager.getConnection("jdbc:postgresql://h/a").prepareStatement("SELECT 1");',
      'String u = "jdbc:oracle:thin";',
    ),
  );
  assert.equal(snippets[0].call?.driver?.dialect, 'postgresql');
  assert.deepEqual(systems, ['postgresql', 'other']);
});

test('registered functions', async () => {
  const known = await extract(
    python('for name in ("a", "b"): db.create_function(name, 1, f)', 'db.create_aggregate("c", 1, C)'),
  );
  assert.deepEqual([known.functions, known.addsUnknownFunctions], [['a', 'b', 'c'], false]);
  assert.deepEqual((await extract(typescript("db.function('d', () => 1);"))).functions, ['d']);
  assert.ok((await extract(python('db.create_function(f.__name__, 1, f)'))).addsUnknownFunctions);
  assert.ok((await extract(typescript("db.loadExtension('x');"))).addsUnknownFunctions);
});

test('foreign keys turned on without a statement', async () => {
  assert.ok((await extract(typescript("db.pragma('foreign_keys = ON');"))).enablesForeignKeys);
  assert.ok(!(await extract(typescript("db.pragma('journal_mode = WAL');"))).enablesForeignKeys);
});

test('failures that tests expect', async () => {
  const expected = async (files: Files): Promise<boolean[]> =>
    (await extract(files)).snippets.map(({ expectsFailure }) => expectsFailure === true);
  assert.deepEqual(
    await expected(python('with pytest.raises(E) as e: db.execute("SELECT 1")', 'db.execute("SELECT 2")')),
    [true, false],
  );
  const script = [
    "expect(() => db.exec('a')).toThrow();",
    "assert.throws(() => db.exec('b'));",
    "expect(() => db.exec('c')).not.toThrow();",
  ];
  assert.deepEqual(await expected(typescript(...script)), [true, true, false]);
  assert.deepEqual(
    await expected(
      java('try { s.execute("a"); fail(); } catch (SQLException e) {}', 'try { s.execute("b"); } finally {}'),
    ),
    [true, false],
  );
});

test('ignore comments are comments, not strings', async () => {
  const files = typescript("const a = '// rowcall-ignore'; /* rowcall-ignore: x */");
  const { ignoreComments } = await extract(files);
  assert.deepEqual(
    ignoreComments.map(({ start, end }) => files['a.ts'].slice(start, end)),
    ['/* rowcall-ignore: x */'],
  );
});

test('a branch limits the systems of its SQL', async () => {
  const { snippets } = await extract(
    java(
      'if (type.isMySQL()) s.execute("START TRANSACTION"); else s.execute("BEGIN");',
      's.execute("SELECT " + (x.equals("sqlite") ? "random()" : "rand()"));',
      'switch (kind) { case POSTGRES: String q = "SELECT a::int FROM t"; }',
    ),
  );
  assert.deepEqual(
    snippets.map(({ guard }) => guard?.join(' ')),
    ['mysql', 'sqlite postgresql sqlserver other', 'sqlite', 'mysql postgresql sqlserver other', 'postgresql'],
  );
});
