import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { applyFix, expectErrors, open, remove, write } from './actions';
import { eventually, test } from './harness';

const INSERT_FIXES = [
  { code: 'column-count', title: /column list/i, result: '"INSERT INTO lap (driver_id, seconds) VALUES (?, ?)"' },
  { code: 'column-count', title: /NULL/, result: '"INSERT INTO lap VALUES (NULL, ?, ?)"' },
  { code: 'empty-values', title: /DEFAULT VALUES/, result: '"INSERT INTO race DEFAULT VALUES"' },
];
const FAULTS = ['column-count', 'empty-values', 'unknown-column'];

for (const { code, title, result } of INSERT_FIXES) {
  test(`the light bulb's fix gives ${result}`, async () => {
    const document = await open('laps.py');
    await expectErrors(document.uri, FAULTS);
    await applyFix(document, code, title);
    assert.ok(document.getText().includes(result), document.getText());
    const others = FAULTS.filter((other) => other !== code);
    await expectErrors(document.uri, others);
  });
}

// Not in an untitled document: VS Code 1.100 runs no code action in one that takes the place of a read-only document.
test('source.fixAll.rowcall applies the safe fixes and no other', async () => {
  await write('entries.sql', 'INSERT INTO race VALUES ();\nINSERT INTO race VALUES ();\nSELECT nmae FROM driver;');
  try {
    const document = await open('entries.sql');
    await expectErrors(document.uri, ['empty-values', 'empty-values', 'unknown-column']);
    const fixed = 'INSERT INTO race DEFAULT VALUES;\nINSERT INTO race DEFAULT VALUES;\nSELECT nmae FROM driver;';
    await eventually(async () => {
      await vscode.commands.executeCommand('editor.action.sourceAction', {
        kind: 'source.fixAll.rowcall',
        apply: 'first',
      });
      assert.equal(document.getText(), fixed);
    });
  } finally {
    await remove('entries.sql');
  }
});
