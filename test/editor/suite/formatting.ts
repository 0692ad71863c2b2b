import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { openUntitled } from './actions';
import { eventually, test } from './harness';

test('Format Document formats SQL', async () => {
  const document = await openUntitled('sql', 'select id,seconds from lap where id=1');
  await eventually(async () => {
    await vscode.commands.executeCommand('editor.action.formatDocument');
    assert.equal(document.getText(), 'select id, seconds from lap where id = 1');
  });
});
