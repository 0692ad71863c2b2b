import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { findingsIn, folderWith, openWorkspace, runSql, summarize } from '../support/project';

const problemsOf = async (name: string) => summarize(await findingsIn(await openWorkspace(resolve('examples', name))));

test('the components have the faults that their README lists', async () => {
  const found = await problemsOf('components');
  assert.deepEqual(
    found.map((each) => each.split(' ', 2).join(' ')),
    ['NewRecipe.svelte column-count', 'Recipes.vue unknown-column', 'quick.astro unknown-table'],
  );
});

test('the notebook has its one fault', async () => {
  assert.deepEqual(await problemsOf('notebook'), ['rainfall.ipynb unknown-column milimetres']);
});

test('the Perl example fails with the real DBD::SQLite, and runs after --fix', () => {
  const root = folderWith({});
  cpSync('examples/perl', root, { recursive: true });
  runSql(join(root, 'choir.db'), readFileSync(join(root, 'schema.sql'), 'utf8'));
  const run = () => spawnSync('perl', ['join.pl', 'Okafor', 'Leeds'], { cwd: root, encoding: 'utf8' });
  assert.match(run().stderr, /table member has 3 columns but 2 values were supplied/);
  assert.match(runCli(root, ['check']).stdout, /^join\.pl:11:\d+: error \[column-count\]/);
  assert.equal(runCli(root, ['check', '--fix', '--unsafe-fixes']).status, 0);
  const { stdout, stderr } = run();
  assert.deepEqual({ stdout, stderr }, { stdout: '1 Okafor\n', stderr: '' });
});
