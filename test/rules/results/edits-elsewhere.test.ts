import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { findingsIn, folderWith, openWorkspace } from '../../support/project';
import { BEES, python } from '../../support/real-drivers';

/** The codes that are found before and after one file is edited, with every file open in the editor. */
async function beforeAndAfter(files: Record<string, string>, edited: string, text: string) {
  const root = folderWith({ ...BEES, ...files });
  const workspace = await openWorkspace(root);
  const codes = async () => (await findingsIn(workspace)).map(({ code }) => code);
  for (const [name, content] of Object.entries(files)) workspace.setDocument(join(root, name), content);
  const before = await codes();
  workspace.setDocument(join(root, edited), text);
  return [before, await codes()];
}

test('a write in another file brings a finding to a statement that was clean', async () => {
  const files = {
    'find.py': python('db.execute("SELECT id FROM hive WHERE id NOT IN (SELECT hive_id FROM sting)")'),
    'clear.py': python('db.execute("UPDATE sting SET hive_id = 1")'),
  };
  const cleared = python('db.execute("UPDATE sting SET hive_id = NULL")');
  assert.deepEqual(await beforeAndAfter(files, 'clear.py', cleared), [[], ['null-comparison']]);
});

test('a bound value brings a finding to a statement whose text is the same', async () => {
  const find = (value: string) => python(`db.execute("SELECT id FROM hive WHERE queen = ?", (${value},))`);
  assert.deepEqual(await beforeAndAfter({ 'find.py': find('1') }, 'find.py', find('None')), [[], ['null-comparison']]);
});
