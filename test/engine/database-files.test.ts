import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  copyFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { readDatabaseFile } from '../../server/src/schema/sources/database-file';
import { check, folderWith, problems, runSql, sharedEngine } from '../support/project';

async function tablesIn(path: string) {
  const { tables, problem } = readDatabaseFile(await sharedEngine(), path, false);
  return (
    problem ??
    tables.map(({ name, structure }) => `${name}(${structure.columns.map((column) => column.name)})`).join(' ')
  );
}

function stateOf(folder: string) {
  return readdirSync(folder).map((name) => [
    name,
    statSync(join(folder, name)).mtimeMs,
    readFileSync(join(folder, name)).toString('hex'),
  ]);
}

/** A second process that has run the code with `db` open, and goes on until the test ends. */
async function writer(context: TestContext, path: string, code: string) {
  const script = `const db = require('better-sqlite3')(process.argv[1], { timeout: 0 }); ${code}; console.log('ready'); setInterval(() => {}, 1000);`;
  const child = spawn(process.execPath, ['-e', script, path], { stdio: ['ignore', 'pipe', 'inherit'] });
  context.after(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

test('a schema that is only in the log of a live database, which stays untouched', async (t) => {
  const folder = folderWith({});
  await writer(
    t,
    join(folder, 'a.db'),
    "db.exec('PRAGMA journal_mode = WAL; CREATE TABLE t (a); BEGIN; CREATE TABLE pending (a)')",
  );
  const before = stateOf(folder);
  assert.equal(await tablesIn(join(folder, 'a.db')), 't(a)');
  assert.deepEqual(stateOf(folder), before);
});

test('a log without its -shm, a closed WAL database, and a link to one', async (t) => {
  const [live, copy] = [folderWith({}), folderWith({ 'closed.db': 'PRAGMA journal_mode = WAL; CREATE TABLE c (a)' })];
  await writer(t, join(live, 'a.db'), "db.exec('PRAGMA journal_mode = WAL; CREATE TABLE t (a)')");
  for (const name of ['a.db', 'a.db-wal']) copyFileSync(join(live, name), join(copy, name));
  symlinkSync(join(live, 'a.db'), join(copy, 'link.db'));
  assert.deepEqual(await Promise.all(['a.db', 'closed.db', 'link.db'].map((name) => tablesIn(join(copy, name)))), [
    't(a)',
    'c(a)',
    't(a)',
  ]);
  assert.deepEqual(readdirSync(copy).sort(), ['a.db', 'a.db-wal', 'closed.db', 'link.db']);
});

test('a database under an exclusive lock, with a journal, shows what is committed', async (t) => {
  const path = join(folderWith({ 'a.db': 'CREATE TABLE t (a)' }), 'a.db');
  await writer(t, path, "db.exec('BEGIN EXCLUSIVE; INSERT INTO t VALUES (1); CREATE TABLE pending (a)')");
  assert.equal(await tablesIn(path), 't(a)');
});

for (const mode of ['WAL', 'DELETE']) {
  test(`reading never fails or blocks a process that keeps writing in ${mode} mode`, async (t) => {
    const path = join(folderWith({ 'a.db': `PRAGMA journal_mode = ${mode}; CREATE TABLE t (a)` }), 'a.db');
    const churn =
      "db.exec('INSERT INTO t VALUES (randomblob(9000)); CREATE TABLE x (a); DROP TABLE x; DELETE FROM t WHERE rowid % 3')";
    const child = await writer(
      t,
      path,
      `db.exec('PRAGMA synchronous = OFF; PRAGMA wal_autocheckpoint = 20'); setInterval(() => ${churn}, 0)`,
    );
    for (let round = 0; round < 200; round++) assert.match(await tablesIn(path), /^t\(a\)( x\(a\))?$/);
    await new Promise((resolve) => setImmediate(resolve));
    assert.equal(child.exitCode, null);
  });
}

test('any encoding, page size and path', async () => {
  const settings = [
    "encoding = 'UTF-16le'",
    "encoding = 'UTF-16be'",
    'page_size = 512',
    'page_size = 65536',
    'auto_vacuum = FULL',
  ];
  for (const setting of settings) {
    const name = `${'long '.repeat(30)}/é 🙂 #%20&'/a.DB`;
    const folder = folderWith({ [name]: `PRAGMA ${setting}; CREATE TABLE café (größe, "${'x'.repeat(900)}")` });
    assert.equal(await tablesIn(join(folder, name)), `café(größe,${'x'.repeat(900)})`, setting);
  }
});

test('the cost of reading depends on the schema alone', async () => {
  const folder = folderWith({
    'small.db': 'CREATE TABLE t (a)',
    'large.db': 'CREATE TABLE t (a); INSERT INTO t VALUES (zeroblob(30e6))',
  });
  const engine = await sharedEngine();
  const [small, large] = ['small.db', 'large.db'].map((name) => engine.readSchema(join(folder, name)));
  assert.deepEqual(large, small);
});

const noise = (size: number) =>
  Buffer.concat(Array.from({ length: size / 32 }, (_, n) => createHash('sha256').update(String(n)).digest()));

test('a damaged, encrypted or LFS file gives one finding with the cause, and hides nothing', async () => {
  const tables = Array.from({ length: 200 }, (_, n) => `CREATE TABLE table_${n} (a_long_column_name);`).join('');
  const cut = join(folderWith({ 'a.db': `BEGIN; ${tables} COMMIT` }), 'a.db');
  truncateSync(cut, 5000);
  const found = await check({
    'cut.db': readFileSync(cut),
    'lfs.db': Buffer.from('version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n'),
    'secret.db': noise(8192),
    'text.sqlite': Buffer.from('hello'),
    'q.sql': 'SELECT FROM x',
  });
  assert.deepEqual(
    found.map(({ file, code }) => `${file} ${code}`),
    [
      'cut.db unreadable-source',
      'lfs.db unreadable-source',
      'q.sql syntax-error',
      'secret.db unreadable-source',
      'text.sqlite unreadable-source',
    ],
  );
  assert.match(
    found.map(({ message }) => message).join('\n'),
    /damaged.*\n.*LFS pointer.*\n.*\n.*encrypted.*\n.*not a SQLite database/,
  );
});

test('an empty or unrelated file is no evidence and no noise', async () => {
  const files = {
    'empty.db': Buffer.alloc(0),
    'bare.db': 'PRAGMA user_version = 1',
    'Thumbs.db': noise(4096),
    'zone.db': Buffer.from('$TTL 86400\n'),
  };
  assert.deepEqual(await problems({ ...files, 'q.sql': 'SELECT a FROM anything' }), []);
});

test('a database is found by the name that the code gives it, whatever its extension', async () => {
  const made = join(folderWith({}), 'made');
  runSql(made, 'CREATE TABLE t (a)');
  const code = 'import sqlite3\nsqlite3.connect("data/store.dat").execute("SELECT b FROM t")';
  assert.deepEqual(await problems({ 'data/store.dat': readFileSync(made), 'a.py': code }), ['a.py unknown-column b']);
});

test('a table that this SQLite can not create costs only itself', async () => {
  const path = join(folderWith({ 'a.db': 'CREATE TABLE t (a); CREATE TABLE odd (aaaaaaaaaa)' }), 'a.db');
  writeFileSync(path, readFileSync(path, 'latin1').replace('(aaaaaaaaaa)', '(a) NEWFANGL'), 'latin1');
  assert.deepEqual(await problems({ 'a.db': readFileSync(path), 'q.sql': 'SELECT b FROM odd; SELECT c FROM t' }), [
    'q.sql unknown-column c',
  ]);
});

test('a database that is cut anywhere says so', async () => {
  const path = join(folderWith({ 'a.db': 'CREATE TABLE t (a); INSERT INTO t VALUES (1)' }), 'a.db');
  for (const size of [8191, 4096, 4095, 512, 150, 100, 99, 17, 16, 5]) {
    truncateSync(path, size);
    assert.match(await tablesIn(path), /damaged/, `${size} bytes`);
  }
});

for (const setting of ['synchronous = FULL', 'synchronous = OFF', 'journal_mode = PERSIST']) {
  test(`a hot journal gives the committed schema, with ${setting}`, async (t) => {
    const tables = Array.from({ length: 300 }, (_, n) => `CREATE TABLE t${n} (a, b${'b'.repeat(100)});`).join('');
    const folder = folderWith({ 'a.db': `BEGIN; ${tables} COMMIT` });
    const path = join(folder, 'a.db');
    const committed = await tablesIn(path);
    const changes = Array.from({ length: 300 }, (_, n) => `DROP TABLE t${n}; CREATE TABLE u${n} (c);`).join('');
    const spill = 'INSERT INTO u0 VALUES (zeroblob(3e6))';
    const child = await writer(
      t,
      path,
      `db.exec('PRAGMA ${setting}; PRAGMA cache_size = 1; BEGIN; ${changes} ${spill}')`,
    );
    child.kill('SIGKILL');
    await once(child, 'exit');
    const before = stateOf(folder);
    assert.equal(await tablesIn(path), committed);
    assert.deepEqual(stateOf(folder), before);
    rmSync(`${path}-journal`);
    assert.notEqual(await tablesIn(path), committed);
  });
}

test('a journal with nothing to undo changes nothing', async () => {
  const folder = folderWith({ 'a.db': 'PRAGMA journal_mode = PERSIST; CREATE TABLE t (a); CREATE TABLE u (b)' });
  const path = join(folder, 'a.db');
  assert.equal(await tablesIn(path), 't(a) u(b)');
  writeFileSync(`${path}-journal`, noise(4096));
  assert.equal(await tablesIn(path), 't(a) u(b)');
});
