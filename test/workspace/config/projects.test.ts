import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findingsIn, folderWith, openWorkspace, problems, summarize } from '../../support/project';

const BROKEN = 'SELECT FROM x';

test('the projects of a monorepo are kept apart, unless one uses the other', async () => {
  const found = await problems({
    'packages/shop/package.json': '{ "name": "@x/shop" }',
    'packages/shop/schema.sql': 'CREATE TABLE user (email)',
    'packages/shop/q.sql': 'SELECT score FROM user',
    'packages/game/package.json': '{}',
    'packages/game/game.db': 'CREATE TABLE user (score)',
    'packages/game/q.sql': 'SELECT email FROM user',
    'packages/report/package.json': '{ "dependencies": { "@x/shop": "*" } }',
    'packages/report/q.sql': 'SELECT email, score FROM user',
    'packages/alone/package.json': '{}',
    'packages/alone/q.sql': 'SELECT anything FROM user',
  });
  assert.deepEqual(found, [
    'packages/game/q.sql unknown-column email',
    'packages/report/q.sql unknown-column score',
    'packages/shop/q.sql unknown-column score',
  ]);
});

test('ignored, dependency and build folders are passed over, but not packages that share their names', async () => {
  const skipped = [
    'a.gen.sql',
    'sub/own.sql',
    'tmp/q.sql',
    'node_modules/x/q.sql',
    'dist/q.sql',
    '.cache/q.sql',
    'env/lib/q.sql',
  ];
  const kept = ['Q.SQL', 'coverage/q.sql', 'keep.gen.sql', 'own.sql', 'src/adapter/out/q.sql'];
  const found = await problems({
    '.gitignore': '\ufeff*.gen.sql\r\n!keep.gen.sql\r\n/tmp\r\n',
    'sub/.gitignore': 'own.sql',
    'env/pyvenv.cfg': '',
    ...Object.fromEntries([...skipped, ...kept].map((path) => [path, BROKEN])),
  });
  assert.deepEqual(
    found.map((each) => each.split(' ')[0]),
    kept,
  );
});

test('links are followed once, and loops end', async () => {
  const [root, outside] = [folderWith({ 'a/q.sql': BROKEN }), folderWith({ 'r.sql': BROKEN })];
  symlinkSync(root, join(root, 'a/loop'));
  symlinkSync(join(root, 'self'), join(root, 'self'));
  symlinkSync(join(root, 'nowhere'), join(root, 'broken.sql'));
  symlinkSync(outside, join(root, 'shared'));
  symlinkSync(outside, join(outside, 'again'));
  assert.deepEqual(summarize(await findingsIn(await openWorkspace(root))), [
    'a/q.sql syntax-error FROM',
    'shared/r.sql syntax-error FROM',
  ]);
});

test('a workspace or file that shows another system is not judged as SQLite', async () => {
  const query = 'SELECT SUBSTRING(name FROM 2) FROM t';
  assert.equal((await problems({ 'q.sql': query })).length, 1);
  for (const files of [
    { 'package.json': '{ "dependencies": { "pg": "8" } }' },
    { 'requirements.txt': 'PyMySQL==1.1' },
    { 'docker-compose.yml': 'services:\n  db:\n    image: postgres:16' },
    { 'App.java': 'class App { String url = "jdbc:oracle:thin:@host"; }' },
    { 'schema.sql': 'CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name TEXT) ENGINE=InnoDB' },
    { 'rowcall.json': '{ "dialect": "other" }' },
  ]) {
    assert.deepEqual(await problems({ ...files, 'q.sql': query } as never), [], Object.keys(files).join());
  }
});

test("beside another system, a script is SQLite's when its tables are", async () => {
  const found = await problems({
    'cache.db': 'CREATE TABLE entry (a)',
    'server.sql': 'CREATE TABLE account (id BIGSERIAL, data JSONB, made TIMESTAMPTZ)',
    'one.sql': 'SELECT nope FROM entry',
    'two.sql': 'SELECT EXTRACT(YEAR FROM made) FROM account',
  });
  assert.deepEqual(found, ['one.sql unknown-column nope']);
});

test('in a project with only SQLite, a lone AUTO_INCREMENT is a slip and not a MySQL script', async () => {
  const script = { 'new.sql': 'CREATE TABLE u (id INT AUTO_INCREMENT PRIMARY KEY)' };
  assert.deepEqual(await problems({ 'a.db': 'CREATE TABLE t (a)', ...script }), [
    'new.sql not-rowid-alias AUTO_INCREMENT',
  ]);
  assert.deepEqual(await problems(script), []);
});
