import {
  type Disposable,
  ProgressLocation,
  type QuickPickItem,
  QuickPickItemKind,
  type Uri,
  window,
  workspace,
} from 'vscode';
import type { FileStatus } from '../../server/src/lsp/protocol';
import { escapeIcons } from './plain-text';
import { type Choice, saveForEveryFile, saveForFile } from './save-choice';
import type { Server } from './server';
import { settingsStoreFor } from './settings-store';
import { SOURCE_KINDS } from './source-kinds';

const DIALECTS = {
  sqlite: 'SQLite',
  mysql: 'MySQL',
  postgresql: 'PostgreSQL',
  sqlserver: 'SQL Server',
  other: 'Another system',
};
const EVERY_FILE = 'For every file';
const THIS_FILE = 'For this file only';

interface Option extends QuickPickItem {
  choice?: Choice;
}

function options({ available, sources, dialect }: FileStatus): Option[] {
  const inUse = (used: boolean): string => (used ? 'in use' : '');
  return [
    { label: 'Schema', kind: QuickPickItemKind.Separator },
    ...available
      .toSorted((a, b) => a.path.localeCompare(b.path))
      .map((source) => ({
        label: `$(${SOURCE_KINDS[source.kind].icon}) ${escapeIcons(source.path)}`,
        description: inUse(sources.some(({ uri }) => uri === source.uri)),
        choice: { source },
      })),
    { label: '$(search) Find the schema automatically', choice: { source: undefined } },
    { label: 'Dialect', kind: QuickPickItemKind.Separator },
    ...Object.entries(DIALECTS).map(([id, label]) => ({
      label,
      description: inUse(id === dialect.id),
      choice: { dialect: id },
    })),
    { label: '$(search) Detect the dialect automatically', choice: { dialect: undefined } },
  ];
}

/** The list of sources is incomplete until the workspace has been read. */
async function statusOnceRead(server: Server, uri: Uri): Promise<FileStatus | null> {
  for (;;) {
    let listener: Disposable | undefined;
    const changed = new Promise<void>((resolve) => (listener = server.onDidChange(resolve)));
    try {
      const status = await server.request('rowcall/status', { uri: uri.toString() });
      if (!status?.indexing) return status;
      await window.withProgress(
        { location: ProgressLocation.Window, title: 'Rowcall: reading the workspace' },
        () => changed,
      );
    } finally {
      listener?.dispose();
    }
  }
}

/** Asks which schema or dialect the active file, or its whole folder, should be checked with. */
export async function selectSchema(server: Server): Promise<void> {
  const uri = window.activeTextEditor?.document.uri;
  const status = uri && (await statusOnceRead(server, uri));
  if (!uri || !status) return void window.showInformationMessage('Open a file that holds SQL first.');

  const picked = await window.showQuickPick(options(status), { placeHolder: 'Choose a schema or a dialect' });
  if (!picked?.choice) return;

  const isInFolder = uri.scheme === 'file' && workspace.getWorkspaceFolder(uri) !== undefined;
  const extent = isInFolder
    ? await window.showQuickPick([EVERY_FILE, THIS_FILE], { placeHolder: 'Where should it apply?' })
    : EVERY_FILE;
  if (!extent) return;
  const store = await settingsStoreFor(uri, status.configurationUri);
  await (extent === THIS_FILE ? saveForFile(store, picked.choice, uri) : saveForEveryFile(store, picked.choice));
}
