import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join, relative, resolve } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

const FILES = {
  'db/schema.sql': 'CREATE TABLE lap (id)',
  'src/deep/q.sql': 'SELECT nope FROM lap',
  'other.sql': 'SELECT gone FROM lap',
};
const REPOSITORY = { ...FILES, '.git/HEAD': '' };

function found(cwd: string, ...args: string[]) {
  const { diagnostics } = JSON.parse(runCli(cwd, ['check', '--format', 'json', ...args]).stdout);
  return diagnostics.map(({ file, code }) => `${file} ${code}`);
}

for (const marker of ['rowcall.json', 'package.json', '.git/HEAD']) {
  test(`the schema is found through ${marker} from a subfolder, from outside and through links`, () => {
    const root = folderWith({ ...FILES, [marker]: '{}' });
    const outside = folderWith({});
    symlinkSync(join(root, 'src'), join(outside, 'link'));
    assert.deepEqual(found(join(root, 'src')), ['deep/q.sql unknown-column']);
    assert.deepEqual(found(join(root, 'src'), '../other.sql', 'deep').sort(), [
      '../other.sql unknown-column',
      'deep/q.sql unknown-column',
    ]);
    assert.deepEqual(found(outside, join(root, 'src/deep/q.sql')), [
      `${relative(outside, root)}/src/deep/q.sql unknown-column`,
    ]);
    assert.deepEqual(found(outside, 'link'), ['link/deep/q.sql unknown-column']);
    assert.deepEqual(found(root, join(outside, 'link/deep/q.sql')), ['src/deep/q.sql unknown-column']);
  });
}

test("a package without a schema takes its repository's", () => {
  assert.deepEqual(found(join(folderWith({ ...REPOSITORY, 'src/package.json': '{}' }), 'src/deep')), [
    'q.sql unknown-column',
  ]);
});

test("a folder's own schema wins over the project's, but not over rowcall.json", () => {
  const files = { ...REPOSITORY, 'src/own.sql': 'CREATE TABLE lap (nope)' };
  assert.deepEqual(found(join(folderWith(files), 'src')), []);
  const configured = folderWith({ ...files, 'rowcall.json': '{ "schema": ["db"] }' });
  assert.ok(found(join(configured, 'src')).includes('deep/q.sql unknown-column'));
});

test('nothing above the repository is used', () => {
  assert.deepEqual(
    found(join(folderWith({ ...FILES, 'rowcall.json': '{}', 'src/.git/HEAD': '' }), 'src')).filter((each) =>
      each.endsWith('unknown-column'),
    ),
    [],
  );
});

test('GitHub annotations are relative to the repository', () => {
  const { stdout } = runCli(join(folderWith(REPOSITORY), 'src/deep'), ['check', '--format', 'github']);
  assert.match(stdout, /^::error file=src\/deep\/q\.sql,/);
});

test('the pre-commit hook runs the rowcall on the PATH', () => {
  const [command, ...args] = /entry: (.*)/.exec(readFileSync('.pre-commit-hooks.yaml', 'utf8'))![1]!.split(' ');
  const bin = folderWith({});
  symlinkSync(resolve('dist/rowcall.js'), join(bin, 'rowcall'));
  const env = { PATH: bin + delimiter + process.env.PATH };
  assert.equal(command, 'rowcall');
  const { status, stdout } = spawnSync(command, [...args, 'other.sql'], {
    cwd: folderWith(REPOSITORY),
    env,
    encoding: 'utf8',
  });
  assert.deepEqual([status, stdout.split(':')[0]], [1, 'other.sql']);
});
