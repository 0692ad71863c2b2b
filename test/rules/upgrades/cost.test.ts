import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { Trials } from '../../../server/src/schema/upgrades/trials';
import { findingsIn, folderWith, openWorkspace, sharedEngine, summarize } from '../../support/project';
import { exec, helper } from './support';

const STEPS = 500;
const stepOf = (prefix: string, number: number) =>
  number % 10 === 0
    ? `CREATE TABLE ${prefix}${number / 10} (id INTEGER PRIMARY KEY)`
    : `ALTER TABLE ${prefix}${Math.floor(number / 10)} ADD COLUMN c${number} TEXT`;
const stepsOf = (prefix: string) => Array.from({ length: STEPS }, (_, number) => stepOf(prefix, number));

/** The findings, and how many statements SQLite was given for them. */
async function replayed(workspace) {
  const trials = Trials.of(await sharedEngine());
  const before = trials.count;
  const findings = summarize(await findingsIn(workspace));
  return { findings, count: trials.count - before };
}

test('a folder of 500 steps is replayed once, and an edit of the last replays only that', async () => {
  const root = folderWith(
    Object.fromEntries(stepsOf('hive').map((sql, number) => [`migrations/${number}_step.sql`, sql])),
  );
  const workspace = await openWorkspace(root);
  assert.deepEqual(await replayed(workspace), { findings: [], count: STEPS });
  workspace.setDocument(join(root, 'migrations/499_step.sql'), 'ALTER TABLE hive0 ADD seen DEFAULT CURRENT_TIME');
  assert.deepEqual(await replayed(workspace), {
    findings: ['migrations/499_step.sql fails-on-existing-rows seen DEFAULT CURRENT_TIME'],
    // On the empty table, and on one with a row.
    count: 2,
  });
});

test('500 starting versions share their steps', async () => {
  const store = (steps: string[]) =>
    helper('Other.create(db);', steps.map((sql, number) => `if (from < ${number + 2}) ${exec(sql)}`).join('\n'));
  const root = folderWith({ 'Store.java': store(stepsOf('yard')) });
  const workspace = await openWorkspace(root);
  assert.deepEqual(await replayed(workspace), { findings: [], count: STEPS });
  workspace.setDocument(join(root, 'Store.java'), store(stepsOf('yard').with(-1, stepOf('yard', 1))));
  assert.deepEqual(await replayed(workspace), { findings: ['Store.java upgrade-fails c1'], count: 1 });
});
