import { posix } from 'node:path';
import { commands, Disposable, Uri, ViewColumn, type WebviewPanel, window, workspace } from 'vscode';
import type { SchemaNode } from '../schema-tree';
import type { Server } from '../server';
import { DIAGRAM_EDITOR, replaceBinaryTabs } from './binary-tabs';
import { DiagramPanel } from './panel';

async function pickFolder(): Promise<Uri | undefined> {
  const [first, second] = workspace.workspaceFolders ?? [];
  if (second) return (await window.showWorkspaceFolderPick())?.uri;
  const uri = first?.uri ?? window.activeTextEditor?.document.uri;
  if (!uri) void window.showInformationMessage('Open a folder or a .sql file to draw its schema.');
  return uri;
}

/** The ways to open a schema diagram: the commands, and a database file. */
export class Diagrams {
  readonly open = new Set<DiagramPanel>();
  private readonly subscriptions: Disposable;

  constructor(
    private readonly server: Server,
    private readonly assets: Uri,
  ) {
    this.subscriptions = Disposable.from(
      commands.registerCommand('rowcall.showDiagram', (target?: Uri | SchemaNode) =>
        this.show(target instanceof Uri ? target : target?.source),
      ),
      // A view's title passes its selected entry to a command, so the whole workspace needs one of its own.
      commands.registerCommand('rowcall.showWorkspaceDiagram', () => this.show()),
      window.registerCustomEditorProvider(DIAGRAM_EDITOR, {
        openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
        resolveCustomEditor: ({ uri }, panel) => this.attach(uri, panel),
      }),
      replaceBinaryTabs(server),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async show(given?: Uri): Promise<void> {
    const source = given ?? (await pickFolder());
    if (!source) return;
    const known = [...this.open].find((each) => each.source.toString() === source.toString());
    if (known) return known.panel.reveal();
    const title = `Schema of ${posix.basename(source.path)}`;
    const column = window.tabGroups.activeTabGroup.activeTab ? ViewColumn.Beside : ViewColumn.Active;
    this.attach(source, window.createWebviewPanel('rowcall.diagram', title, column));
  }

  private attach(source: Uri, panel: WebviewPanel): void {
    const diagram = new DiagramPanel(this.server, source, panel, this.assets);
    this.open.add(diagram);
    panel.onDidDispose(() => this.open.delete(diagram));
  }
}
