import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { findingsIn, folderWith, openWorkspace } from '../../support/project';
import { GARDEN, screen } from './app';

test('a provider is seen as soon as it is written', async () => {
  const root = folderWith({
    'Schema.java': GARDEN['Schema.java'],
    'Garden.java': 'class Garden { }',
    'Screen.java': screen(
      'resolver.delete(Uri.parse("content://" + BuildConfig.APPLICATION_ID + ".garden/beds"), "height = 1", null);',
    ),
  });
  const workspace = await openWorkspace(root);
  const errors = async () =>
    (await findingsIn(workspace)).filter(({ severity }) => severity === 'error').map(({ at }) => at);
  assert.deepEqual(await errors(), []);
  workspace.setDocument(join(root, 'Garden.java'), String(GARDEN['Garden.java']));
  assert.deepEqual(await errors(), ['height']);
});
