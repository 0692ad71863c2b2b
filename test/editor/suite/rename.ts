import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { expectErrors, hoverAt, open, openUntitled, positionOf, remove, uriOf, write } from './actions';
import { eventually, test } from './harness';

const SCRIPT = 'CREATE TABLE sponsor (id INTEGER PRIMARY KEY, brand TEXT);\nCREATE TABLE tyre (brand TEXT);\n';
const CODE = `import sqlite3

def brands(db, brand):
    db.execute("SELECT brand FROM sponsor WHERE id = ?", (brand,))
    db.execute("SELECT brand FROM tyre")
`;

test('Rename Symbol changes a column in a script and in code, and leaves its namesakes', async () => {
  await write('sponsors.sql', SCRIPT);
  await write('sponsors.py', CODE);
  try {
    const script = await vscode.workspace.openTextDocument(uriOf('sponsors.sql'));
    const code = await open('sponsors.py');
    const marked = 'SELECT br|and FROM sponsor';
    await eventually(async () => assert.match((await hoverAt(code, marked)).value, /sponsor\.brand/));

    const position = positionOf(code, marked);
    const prepared = await vscode.commands.executeCommand<{ placeholder: string }>(
      'vscode.prepareRename',
      code.uri,
      position,
    );
    assert.equal(prepared.placeholder, 'brand');
    const edit = await eventually(() =>
      vscode.commands.executeCommand<vscode.WorkspaceEdit>(
        'vscode.executeDocumentRenameProvider',
        code.uri,
        position,
        'company',
      ),
    );
    assert.ok(await vscode.workspace.applyEdit(edit));
    await Promise.all([script.save(), code.save()]);
    assert.equal(script.getText(), SCRIPT.replace('brand', 'company'));
    assert.equal(code.getText(), CODE.replace('SELECT brand', 'SELECT company'));
    await eventually(async () => assert.match((await hoverAt(code, 'SELECT com|pany')).value, /sponsor\.company/));
    await expectErrors(code.uri, []);
  } finally {
    for (const path of ['sponsors.sql', 'sponsors.py']) await remove(path);
  }
});

test('Show Query Plan opens the tree beside the statement', async () => {
  await openUntitled('sql', 'SELECT seconds FROM lap WHERE seconds > 60;');
  await eventually(async () => {
    await vscode.commands.executeCommand('rowcall.showQueryPlan');
    const plan = vscode.window.visibleTextEditors.find(({ document }) => document.uri.scheme === 'rowcall-plan');
    assert.match(plan?.document.getText() ?? '', /SCAN lap.*FULL SCAN/);
  });
});
