import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { RACING_DB, startClient } from '../support/lsp-client';
import { runSql, writeFiles } from '../support/project';

const python = (sql: string) =>
  `import sqlite3\ndb = sqlite3.connect("racing.db")\nmark = "🙂"; db.execute("${sql}")\n`;

test('a finding has its exact range, and follows edits', async (t) => {
  const client = await startClient(t, { 'racing.db': RACING_DB, 'a.py': python('SELECT secnds FROM lap') });
  await client.open('a.py');
  const [found] = await client.diagnostics('a.py', ['unknown-column']);
  assert.equal(client.textAt('a.py', found!.range), 'secnds');
  assert.deepEqual([found!.severity, found!.source], [1, 'rowcall']);
  assert.equal(client.describe(found!.relatedInformation![0]!.location), 'racing.db.sql:3 lap');
  await client.replace('a.py', 'secnds', 'seconds');
  await client.diagnostics('a.py', []);
});

test('a change to the database refreshes open documents, with no word from the client', async (t) => {
  const client = await startClient(t, { 'racing.db': RACING_DB, 'q.sql': 'SELECT tyre FROM lap' });
  await client.open('q.sql');
  await client.diagnostics('q.sql', ['unknown-column']);
  runSql(join(client.root, 'racing.db'), 'ALTER TABLE lap ADD COLUMN tyre');
  await client.diagnostics('q.sql', []);
});

test('databases and scripts that come and go count', async (t) => {
  const client = await startClient(t, { 'q.sql': 'SELECT b FROM t' });
  await client.open('q.sql');
  await client.diagnostics('q.sql', []);
  writeFiles(client.root, { 'data/new.db': 'CREATE TABLE t (a)' });
  await client.fileChanged('data', 'created');
  await client.diagnostics('q.sql', ['unknown-column']);
  writeFiles(client.root, { 'add.sql': 'ALTER TABLE t ADD COLUMN b' });
  await client.fileChanged('add.sql', 'created');
  await client.diagnostics('q.sql', []);
  rmSync(join(client.root, 'add.sql'));
  await client.fileChanged('add.sql', 'deleted');
  await client.diagnostics('q.sql', ['unknown-column']);
});

test('unsaved DDL counts until it is closed', async (t) => {
  const client = await startClient(t, { 'schema.sql': 'CREATE TABLE t (a);', 'q.sql': 'SELECT a FROM t' });
  await client.open('q.sql');
  await client.open('schema.sql');
  await client.diagnostics('q.sql', []);
  await client.replace('schema.sql', '(a)', '(b)');
  await client.diagnostics('q.sql', ['unknown-column']);
  await client.close('schema.sql');
  await client.diagnostics('q.sql', []);
});

test('an edit to a constant refreshes the files that use it', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'names.py': 'TABLE = "lap"\n',
    'a.py':
      'import sqlite3\nfrom names import TABLE\nsqlite3.connect("racing.db").execute(f"SELECT seconds FROM {TABLE}")\n',
  });
  await client.open('a.py');
  await client.open('names.py');
  await client.diagnostics('a.py', []);
  await client.replace('names.py', 'lap', 'driver');
  await client.diagnostics('a.py', ['unknown-column']);
});

test('nothing false is shown while the workspace is being read', async (t) => {
  const filler = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`a/f${n}.py`, python('SELECT 1')]));
  const client = await startClient(t, {
    ...filler,
    'racing.db': RACING_DB,
    'z/late.py': python('CREATE TABLE late (a)') + 'db.create_function("mine", 1, abs)\n',
    'a.py': python('SELECT mine(a) FROM late') + 'db.execute("SELECT * FORM lap")\n',
  });
  await client.openReady('a.py');
  await client.diagnostics('a.py', ['syntax-error']);
  assert.deepEqual(
    [...new Set(client.published.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code)))],
    ['syntax-error'],
  );
});

test('what is published belongs to the version that it names', async (t) => {
  const client = await startClient(t, { 'racing.db': RACING_DB, 'q.sql': 'SELECT id FROM lap' });
  await client.openReady('q.sql');
  for (let round = 0; round < 40; round++) {
    await client.replace('q.sql', round % 2 ? 'xx' : 'id', round % 2 ? 'id' : 'xx');
    if (round % 7 === 0) await client.hover('q.sql', 'FROM l|ap');
  }
  await client.diagnostics('q.sql', []);
  for (const { version, diagnostics } of client.published) assert.equal(diagnostics.length, (version! + 1) % 2);
});

test('settings apply, change, and are complained of', async (t) => {
  const files = { 'racing.db': RACING_DB, 'q.sql': 'SELECT nope FROM lap' };
  const client = await startClient(t, files, { settings: { rules: { 'unknown-column': 'warning' } } });
  await client.open('q.sql');
  assert.equal((await client.diagnostics('q.sql', ['unknown-column']))[0]!.severity, 2);
  client.settings = { rules: { 'unknown-column': 'off' }, dialect: 'sqlight' };
  await client.notify('workspace/didChangeConfiguration', { settings: null });
  await client.diagnostics('q.sql', []);
  assert.match(await client.until(() => client.shown[0]), /`dialect` must be .* not `"sqlight"`/);
});

test('a source that can not be used has a finding until it is mended, and hides nothing', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'broken.sqlite': Buffer.from('not a database'),
    'rowcall.json': '{ "rulez": {} }',
    'half.py': `${python('SELECT nope FROM lap')}def f(:\n  db.execute("SELECT`,
  });
  await client.open('half.py');
  await client.diagnostics('broken.sqlite', ['unreadable-source']);
  await client.diagnostics('rowcall.json', ['unreadable-source']);
  await client.until(() =>
    client.published.some(({ diagnostics }) => diagnostics.some(({ code }) => code === 'unknown-column')),
  );
  writeFiles(client.root, { 'rowcall.json': '{}' });
  await client.fileChanged('rowcall.json', 'changed');
  await client.diagnostics('rowcall.json', []);
});

test('the folders of a multi-root workspace keep their schemas apart', async (t) => {
  const files = {
    'a/x.db': 'CREATE TABLE t (a)',
    'b/x.db': 'CREATE TABLE t (b)',
    'a/q.sql': 'SELECT b FROM t',
    'b/q.sql': 'SELECT a FROM t',
  };
  const client = await startClient(t, files, { roots: ['a'] });
  await client.open('a/q.sql');
  await client.open('b/q.sql');
  await client.diagnostics('a/q.sql', ['unknown-column']);
  await client.diagnostics('b/q.sql', []);
  await client.notify('workspace/didChangeWorkspaceFolders', {
    event: { added: [{ name: 'b', uri: client.uri('b') }], removed: [] },
  });
  await client.diagnostics('b/q.sql', ['unknown-column']);
});

test('untitled documents and notebook cells are checked', async (t) => {
  const client = await startClient(t, { 'racing.db': RACING_DB });
  const cell = `${client.uri('notes.ipynb').replace('file://', 'vscode-notebook-cell:')}#W1`;
  await client.open('untitled:Untitled-1', 'SELECT nope FROM lap', 'sql');
  await client.open(cell, python('SELECT seconds FROM laps'), 'python');
  await client.diagnostics('untitled:Untitled-1', ['unknown-column']);
  await client.diagnostics(cell, ['unknown-table']);
  await client.close('untitled:Untitled-1');
  await client.until(
    () => client.published.findLast(({ uri }) => uri.startsWith('untitled'))?.diagnostics.length === 0,
  );
});

test('the whole workspace is checked on request, with progress, and that can be cancelled', async (t) => {
  const many = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`ok/${n}.py`, python('SELECT 1')]));
  const client = await startClient(t, {
    ...many,
    'racing.db': RACING_DB,
    'q.sql': 'SELECT nope FROM lap; PRAGMA strict;',
  });
  const source = new CancellationTokenSource();
  const cancelled = client.request('rowcall/checkWorkspace', {}, source.token);
  source.cancel();
  await assert.rejects(cancelled, { code: -32800 });
  const steps = new Set<string>();
  client.connection.onUnhandledProgress(({ value }) => void steps.add(value.kind));
  const summary = await client.request('rowcall/checkWorkspace', { workDoneToken: 'job' });
  assert.deepEqual(summary, { files: 201, statements: 202, skipped: 0, unread: 0, errors: 1, warnings: 1 });
  assert.deepEqual([...steps], ['begin', 'report', 'end']);
  await client.diagnostics('q.sql', ['unknown-column', 'unknown-pragma']);
});
