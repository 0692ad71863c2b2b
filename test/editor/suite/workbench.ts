import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { SchemaNode } from '../../../client/src/schema-tree';
import { expectErrors, expectStatus, open, openUntitled, rowcall, runSql, uriOf, write } from './actions';
import { eventually, test } from './harness';

const RACING = '$(database) SQLite: racing.db';

const labels = (nodes: SchemaNode[]): string[] => nodes.map(({ label }) => label as string);

/** Clicks the status item, and takes the first entry of each list that comes up. */
async function pickFirstSchema(): Promise<void> {
  let done = false;
  const picking = Promise.resolve(vscode.commands.executeCommand('rowcall.selectSchema')).finally(() => (done = true));
  const accepting = eventually(async () => {
    await vscode.commands.executeCommand('workbench.action.acceptSelectedQuickOpenItem');
    assert.ok(done, 'The list is still open.');
  });
  await Promise.all([picking, accepting]);
}

test('the status item shows the dialect and the schema, only for a file with SQL', async () => {
  await open('laps.py');
  await expectStatus(RACING);
  await openUntitled('python', 'print("Select a file")');
  await expectStatus(undefined);
});

test('the Schema tree lists sources, tables and columns, and opens their definitions', async () => {
  const { tree } = await rowcall();
  const tables = await eventually(() => {
    const sources = tree.getChildren();
    assert.deepEqual(labels(sources), ['racing.db']);
    const tables = tree.getChildren(sources[0]);
    assert.deepEqual(labels(tables).sort(), ['driver', 'lap', 'race', 'result']);
    return tables;
  });
  const columns = tree.getChildren(tables.find(({ label }) => label === 'lap'));
  assert.deepEqual(labels(columns), ['id', 'driver_id', 'seconds']);

  const { command, arguments: args = [] } = columns[2]!.command!;
  await vscode.commands.executeCommand(command, ...(args as unknown[]));
  await eventually(() => {
    const { document, selection } = vscode.window.activeTextEditor!;
    assert.match(document.lineAt(selection.start).text, /seconds REAL/);
  });
});

test('picking a schema saves it in the settings, and its name stays text', async () => {
  await runSql('$(bug).db', 'CREATE TABLE lap (driver_id, seconds)');
  await write('pick.sql', 'SELECT id FROM lap;');
  const { uri } = await open('pick.sql');
  await eventually(async () => assert.match((await rowcall()).status.text ?? '', /\.db \+1 · \d+\/\d+$/));
  await pickFirstSchema();
  await expectStatus('$(database) SQLite: \\$(bug).db');
  await expectErrors(uri, ['unknown-column']);

  await vscode.workspace.getConfiguration('rowcall').update('databases', undefined);
  await vscode.workspace.fs.delete(uriOf('$(bug).db'));
  await expectStatus(RACING);
});

test('picking a schema edits rowcall.json where there is one, and keeps its comments', async () => {
  await write('rowcall.json', '{\n  // Ours.\n  "dialect": "mysql"\n}\n');
  await open('season.sql');
  await eventually(async () => assert.match((await rowcall()).status.text ?? '', /MySQL/));
  await pickFirstSchema();
  const saved = Buffer.from(await vscode.workspace.fs.readFile(uriOf('rowcall.json'))).toString();
  assert.match(saved, /\/\/ Ours\.[^]*"databases": \[\s*"racing\.db"\s*\]/);
  assert.equal((await open('rowcall.json')).languageId, 'jsonc');
  await vscode.workspace.fs.delete(uriOf('rowcall.json'));
});

test('Open Manual shows the manual that ships with the extension', async () => {
  const { extensionUri } = vscode.extensions.getExtension('rowcall.rowcall')!;
  await vscode.workspace.fs.stat(vscode.Uri.joinPath(extensionUri, 'manual.md'));
  await vscode.commands.executeCommand('rowcall.openManual');
  await eventually(() => assert.match(vscode.window.tabGroups.activeTabGroup.activeTab?.label ?? '', /manual\.md/));
});
