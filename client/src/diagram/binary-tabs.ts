import { posix } from 'node:path';
import { commands, type Disposable, type Tab, TabInputText, type Uri, window, workspace } from 'vscode';
import type { Server } from '../server';

export const DIAGRAM_EDITOR = 'rowcall.databaseDiagram';

function isUnclaimedDatabase(uri: Uri): boolean {
  const extension = posix.extname(uri.path).toLowerCase();
  const associations = workspace.getConfiguration('workbench').get<object>('editorAssociations') ?? {};
  return (
    uri.scheme === 'file' &&
    /^\.(?:db3?|sqlite3?)$/.test(extension) &&
    !Object.keys(associations).some((pattern) => pattern.toLowerCase().endsWith(extension))
  );
}

/**
 * Shows a database's diagram where VS Code would only say that the file is binary. A custom editor with the priority
 * "default" would do that too, but would compete with a viewer that the user has installed.
 */
export function replaceBinaryTabs(server: Server): Disposable {
  const replace = async (tab: Tab): Promise<void> => {
    const { input, group } = tab;
    if (!(input instanceof TabInputText) || !isUnclaimedDatabase(input.uri)) return;
    const { tables } = await server.request('rowcall/schemaDiagram', { uri: input.uri.toString() });
    if (tables.length === 0 || group.activeTab !== tab) return;
    const options = { viewColumn: group.viewColumn, preview: tab.isPreview, preserveFocus: true };
    await commands.executeCommand('vscode.openWith', input.uri, DIAGRAM_EDITOR, options);
    if (group.tabs.includes(tab)) await window.tabGroups.close(tab, true);
  };
  const replaceAll = (tabs: readonly Tab[]): void => {
    for (const tab of tabs) replace(tab).catch((error: unknown) => server.logFailure('Opening the diagram', error));
  };
  replaceAll(window.tabGroups.all.flatMap(({ activeTab }) => activeTab ?? []));
  return window.tabGroups.onDidChangeTabs(({ opened }) => replaceAll(opened));
}
