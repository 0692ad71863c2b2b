import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RACING_DB, startClient } from '../support/lsp-client';
import { problems } from '../support/project';

const python = (...lines: string[]) =>
  `import sqlite3\r\ndef add(db, row):\r\n${lines.map((line) => `    ${line}\r\n`).join('')}`;

test('the fixes come preferred first, then the ignore comment', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'a.py': python('db.execute("INSERT INTO lap VALUES (?, ?)", row)'),
  });
  await client.openReady('a.py');
  const actions = await client.actions('a.py', 'INSERT| INTO');
  assert.deepEqual(actions.map(({ isPreferred }) => isPreferred).slice(0, 2), [true, false]);
  assert.equal(
    client.after('a.py', actions[0]!),
    python('db.execute("INSERT INTO lap (driver, seconds) VALUES (?, ?)", row)'),
  );
  assert.ok(actions.some((action) => client.after('a.py', action).includes('lap VALUES (NULL, ?, ?)')));
  const ignored = client.after('a.py', actions.at(-1)!);
  assert.equal(ignored, python('# rowcall-ignore: column-count', 'db.execute("INSERT INTO lap VALUES (?, ?)", row)'));
  assert.deepEqual(await problems({ 'racing.db': RACING_DB, 'a.py': ignored }), []);
});

for (const [name, text] of Object.entries({
  'first.sql': '  SELECT nope FROM lap;',
  'second.sql': 'SELECT 1; SELECT nope FROM lap;',
  'chain.ts': "import { db } from './db';\nconst rows = db\n  .prepare(`\n    SELECT nope FROM lap`)\n  .all();",
  'continued.py': 'import sqlite3\nrows = \\\n  sqlite3.connect("racing.db").execute("SELECT nope FROM lap")',
  'Q.java':
    'class Q {\n  static final String S = "SELECT nope FROM lap";\n  void f(java.sql.Connection c) {\n    c.prepareStatement(S);\n  }\n}',
})) {
  test(`the ignore action silences the finding in ${name}`, async (t) => {
    const client = await startClient(t, { 'racing.db': RACING_DB, [name]: text });
    await client.openReady(name);
    const ignored = client.after(name, (await client.actions(name, 'no|pe')).at(-1)!);
    assert.deepEqual(await problems({ 'racing.db': RACING_DB, [name]: ignored }), []);
    assert.doesNotMatch(ignored, /\\\n\s*#/);
  });
}

test('fix-all repeats until only unsafe fixes are left, and changes nothing by itself', async (t) => {
  const text = 'INSERT INTO lap VALUES ();\nINSERT INTO lap VALUES (1.5, ?) RETURNING id,;\nSELECT secnds FROM lap;';
  const client = await startClient(t, { 'racing.db': RACING_DB, 'q.sql': text.replace('id,', 'id') });
  await client.openReady('q.sql');
  const [action, another] = await client.actions('q.sql', '|INSERT', ['source.fixAll']);
  assert.equal(another, undefined);
  assert.equal(action!.kind, 'source.fixAll.rowcall');
  assert.equal(
    client.after('q.sql', action!),
    'INSERT INTO lap DEFAULT VALUES;\nINSERT INTO lap (driver, seconds) VALUES (1.5, ?) RETURNING id;\nSELECT secnds FROM lap;',
  );
  await client.edit('q.sql', 0, 0, ' ');
  await client.diagnostics('q.sql', ['empty-values', 'column-count', 'unknown-column']);
});

test('an INSERT without a hint of its own still offers its column list', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'q.sql': 'INSERT INTO lap VALUES (1, 1, 1);\nINSERT INTO lap VALUES (2, 2, 2);',
  });
  await client.openReady('q.sql');
  await client.diagnostics('q.sql', ['implicit-column-list']);
  const [action] = await client.actions('q.sql', '(2, |2');
  assert.match(client.after('q.sql', action!), /\nINSERT INTO lap \(id, driver, seconds\) VALUES \(2/);
});

test('a star is expanded to the same columns, escaped for its literal', async (t) => {
  const text = python(
    'db.execute("SELECT * FROM driver")',
    'db.execute("SELECT l.*, 1 FROM lap l")',
    'db.execute("SELECT * FROM lap JOIN best USING (driver)")',
    'db.execute("SELECT count(*) FROM lap")',
  );
  const client = await startClient(t, { 'racing.db': RACING_DB, 'a.py': text });
  await client.openReady('a.py');
  const expanded = async (marked: string) => client.after('a.py', (await client.actions('a.py', marked))[0]!);
  assert.match(await expanded('|* FROM driver'), /"SELECT id, name, \\"group\\" FROM driver"/);
  assert.match(await expanded('l.|*'), /SELECT l.id, l.driver, l.seconds, 1 FROM/);
  assert.match(await expanded('|* FROM lap JOIN'), /SELECT lap.id, lap.driver, lap.seconds, best.fastest FROM/);
  assert.deepEqual(await client.actions('a.py', 'count(|*'), []);
});

test('fix-all works in an untitled document', async (t) => {
  const uri = 'untitled:Untitled-1';
  const client = await startClient(t, { 'racing.db': RACING_DB });
  await client.open(uri, 'INSERT INTO lap VALUES ();\nINSERT INTO lap VALUES ();', 'sql');
  await client.diagnostics(uri, ['empty-values', 'empty-values']);
  const [action] = await client.actions(uri, '|INSERT', ['source.fixAll']);
  assert.equal(client.after(uri, action!), 'INSERT INTO lap DEFAULT VALUES;\nINSERT INTO lap DEFAULT VALUES;');
});
