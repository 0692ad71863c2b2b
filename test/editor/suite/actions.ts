// What a user does and sees in the editor.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import type { Rowcall } from '../../../client/src/extension';
import type { DocumentHighlights } from '../../../client/src/highlights';
import { eventually } from './harness';

/** Waits for the editor to activate the extension by itself. */
export function rowcall(): Promise<Rowcall> {
  return eventually(() => {
    const extension = vscode.extensions.getExtension<Rowcall>('rowcall.rowcall');
    assert.ok(extension?.isActive, 'The extension is not active.');
    return extension.exports;
  });
}

export function uriOf(path: string): vscode.Uri {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0]!.uri, path);
}

export async function open(path: string): Promise<vscode.TextDocument> {
  return (await vscode.window.showTextDocument(uriOf(path))).document;
}

export async function openUntitled(language: string, content: string): Promise<vscode.TextDocument> {
  const document = await vscode.workspace.openTextDocument({ language, content });
  await vscode.window.showTextDocument(document);
  return document;
}

export async function write(path: string, text: string): Promise<void> {
  await vscode.workspace.fs.writeFile(uriOf(path), Buffer.from(text));
}

/** VS Code keeps a document that a test opened for some minutes, with its text, so it is emptied first. */
export async function remove(path: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uriOf(path));
  const edit = new vscode.WorkspaceEdit();
  edit.delete(document.uri, new vscode.Range(0, 0, document.lineCount, 0));
  await vscode.workspace.applyEdit(edit);
  await document.save();
  await vscode.workspace.fs.delete(document.uri);
}

/** Changes a database from another process, as a user's program would. */
export async function runSql(path: string, sql: string): Promise<void> {
  const script = 'require("better-sqlite3")(process.argv[1]).exec(process.argv[2]).close()';
  await promisify(execFile)(process.env.TEST_NODE!, ['-e', script, uriOf(path).fsPath, sql], {
    cwd: process.env.TEST_CHECKOUT,
  });
}

/** The position of the `|` in `marked`, which is otherwise text of the document. */
export function positionOf(document: vscode.TextDocument, marked: string): vscode.Position {
  const offset = document.getText().indexOf(marked.replace('|', ''));
  assert.notEqual(offset, -1, `The document lacks ${marked}`);
  return document.positionAt(offset + marked.indexOf('|'));
}

export async function typeAt(document: vscode.TextDocument, marked: string, text: string): Promise<void> {
  const position = positionOf(document, marked);
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(position, position) });
  for (const key of text) await vscode.commands.executeCommand('type', { text: key });
}

export function codeOf({ code }: vscode.Diagnostic): string {
  return String(typeof code === 'object' ? code.value : code);
}

export function errorsIn(uri: vscode.Uri): vscode.Diagnostic[] {
  return vscode.languages
    .getDiagnostics(uri)
    .filter(({ source, severity }) => source === 'rowcall' && severity === vscode.DiagnosticSeverity.Error)
    .sort((a, b) => a.range.start.compareTo(b.range.start));
}

export function expectErrors(uri: vscode.Uri, codes: string[]): Promise<void> {
  return eventually(() => assert.deepEqual(errorsIn(uri).map(codeOf), codes));
}

export function expectStatus(text: string | undefined): Promise<void> {
  return eventually(async () => assert.equal((await rowcall()).status.text?.split(' · ')[0], text));
}

export function hoverAt(document: vscode.TextDocument, marked: string): Promise<vscode.MarkdownString> {
  return eventually(async () => {
    const position = positionOf(document, marked);
    const [hover] = await vscode.commands.executeCommand<vscode.Hover[]>(
      'vscode.executeHoverProvider',
      document.uri,
      position,
    );
    assert.ok(hover, `Nothing is shown over ${marked}`);
    return hover.contents[0] as vscode.MarkdownString;
  });
}

/** Does something, then waits until the document's SQL has been found in its latest text. */
export async function highlightsAfter(act: () => Promise<vscode.TextDocument>): Promise<DocumentHighlights> {
  const updates: DocumentHighlights[] = [];
  const listener = (await rowcall()).highlights.onDidUpdate((update) => updates.push(update));
  try {
    const document = await act();
    return await eventually(() => {
      const latest = updates.findLast((update) => update.document === document);
      assert.ok(latest?.version === document.version && latest.regions.length > 0, 'No SQL was found.');
      return latest;
    });
  } finally {
    listener.dispose();
  }
}

export async function applyFix(document: vscode.TextDocument, code: string, title: RegExp): Promise<void> {
  const { range } = errorsIn(document.uri).find((error) => codeOf(error) === code)!;
  const edit = await eventually(async () => {
    const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
      'vscode.executeCodeActionProvider',
      document.uri,
      range,
      vscode.CodeActionKind.QuickFix.value,
      Number.MAX_SAFE_INTEGER,
    );
    const fix = actions.find((action) => title.test(action.title));
    assert.ok(fix?.edit, `Offered: ${actions.map((action) => action.title).join('; ')}`);
    return fix.edit;
  });
  assert.ok(await vscode.workspace.applyEdit(edit));
}
