import { Disposable, Uri, ViewColumn, type WebviewPanel, window } from 'vscode';
import type { SchemaDiagram } from '../../../server/src/lsp/protocol';
import { coalesce } from '../coalesce';
import { toRange } from '../ranges';
import type { Server } from '../server';
import { diagramHtml } from './html';
import type { FromPage, ToPage } from './messages';

/** One open diagram, which follows the schema. */
export class DiagramPanel {
  /** What the page last said that it shows. */
  drawn?: { tables: string[]; lines: number };

  constructor(
    private readonly server: Server,
    readonly source: Uri,
    readonly panel: WebviewPanel,
    assets: Uri,
  ) {
    const { webview } = panel;
    let isOpen = true;
    const refresh = coalesce(async () => {
      const diagram: ToPage = await this.read().catch((error: unknown) => {
        server.logFailure('Reading the schema', error);
        return { tables: [], relationships: [], problem: 'The schema could not be read. See "Rowcall: Show Output".' };
      });
      if (isOpen) await webview.postMessage(diagram);
    });
    const subscriptions = Disposable.from(
      server.onDidChange(() => {
        if (server.running && panel.visible) refresh();
      }),
      // A hidden page is unloaded, and says that it is ready each time that it is shown.
      webview.onDidReceiveMessage((message: FromPage) => {
        if (message.kind === 'ready') refresh();
        else if (message.kind === 'drawn') this.drawn = { tables: message.tables, lines: message.lines };
        else
          this.reveal(message.table, message.column).catch((error: unknown) =>
            server.logFailure('Opening the definition', error),
          );
      }),
    );
    panel.onDidDispose(() => {
      isOpen = false;
      subscriptions.dispose();
    });
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    webview.html = diagramHtml(webview.asWebviewUri(Uri.joinPath(assets, 'diagram.js')).toString());
  }

  /** Asks again, since an edit may have moved the definition without changing the schema. */
  async reveal(id: string, columnName?: string): Promise<void> {
    const table = (await this.read()).tables.find((each) => each.id === id);
    const location = (table?.columns.find(({ name }) => name === columnName) ?? table)?.location;
    if (!location) return;
    const viewColumn = this.panel.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
    await window.showTextDocument(Uri.parse(location.uri), { selection: toRange(location.range), viewColumn });
  }

  private read(): Promise<SchemaDiagram> {
    return this.server.request('rowcall/schemaDiagram', { uri: this.source.toString() });
  }
}
