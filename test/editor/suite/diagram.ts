import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { DiagramPanel } from '../../../client/src/diagram/panel';
import { open, remove, rowcall, runSql, uriOf, write } from './actions';
import { eventually, test } from './harness';

const TABLES = ['driver', 'lap', 'race', 'result'];

/** Waits until the page of the one open diagram has drawn these tables. */
function expectDrawn(tables: string[]): Promise<DiagramPanel> {
  return eventually(async () => {
    const [diagram, another] = (await rowcall()).diagrams.open;
    assert.ok(diagram && !another, 'There is not exactly one diagram.');
    assert.deepEqual(diagram.drawn?.tables.toSorted(), tables.toSorted());
    return diagram;
  });
}

test('the diagram opens from the Schema view, follows the database, and leads to a definition', async () => {
  const { tree } = await rowcall();
  const source = await eventually(() => {
    const found = tree.getChildren().find(({ label }) => label === 'racing.db');
    assert.ok(found, 'The Schema view lacks racing.db.');
    return found;
  });
  await vscode.commands.executeCommand('rowcall.showDiagram', source);
  const diagram = await expectDrawn(TABLES);
  const lines = diagram.drawn!.lines;

  await runSql('racing.db', 'CREATE TABLE "<b>pit</b>" (lap_id REFERENCES lap)');
  try {
    await expectDrawn([...TABLES, '<b>pit</b>']);
    assert.equal(diagram.drawn!.lines, lines + 1);
  } finally {
    await runSql('racing.db', 'DROP TABLE "<b>pit</b>"');
  }
  await expectDrawn(TABLES);

  await diagram.reveal('lap', 'seconds');
  await eventually(() => {
    const { document, selection } = vscode.window.activeTextEditor!;
    assert.match(document.lineAt(selection.start).text, /seconds REAL/);
  });
  diagram.panel.dispose();
});

test('the diagram of the workspace follows DDL that is not saved', async () => {
  await write('garage.sql', 'CREATE TABLE garage (id INTEGER PRIMARY KEY);\n');
  try {
    const { uri } = await open('garage.sql');
    await vscode.commands.executeCommand('rowcall.showWorkspaceDiagram');
    const diagram = await expectDrawn([...TABLES, 'garage']);
    const edit = new vscode.WorkspaceEdit();
    edit.insert(uri, new vscode.Position(1, 0), 'CREATE TABLE car (garage_id REFERENCES garage);\n');
    await vscode.workspace.applyEdit(edit);
    await expectDrawn([...TABLES, 'garage', 'car']);
    diagram.panel.dispose();
    await (await open('garage.sql')).save();
  } finally {
    await remove('garage.sql');
  }
});

test('a database file opens as a diagram, unless the user has chosen another editor', async () => {
  const inputs = () => vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  await vscode.commands.executeCommand('vscode.open', uriOf('racing.db'));
  const diagram = await expectDrawn(TABLES);
  await eventually(() => assert.ok(inputs().every((input) => input instanceof vscode.TabInputCustom)));
  diagram.panel.dispose();
  await eventually(() => assert.deepEqual(inputs(), []));

  const associate = (value?: object) =>
    vscode.workspace.getConfiguration('workbench').update('editorAssociations', value, true);
  await associate({ '*.db': 'default' });
  try {
    await vscode.commands.executeCommand('vscode.open', uriOf('racing.db'));
    await eventually(() => assert.equal(inputs().length, 1));
    // The server answers in order, so a diagram would be opening by now.
    await (await rowcall()).server.request('rowcall/schemaDiagram', { uri: uriOf('racing.db').toString() });
    assert.equal((await rowcall()).diagrams.open.size, 0);
    await vscode.commands.executeCommand('vscode.openWith', uriOf('racing.db'), 'rowcall.databaseDiagram');
    (await expectDrawn(TABLES)).panel.dispose();
  } finally {
    await associate(undefined);
  }
});
