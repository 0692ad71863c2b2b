import { posix } from 'node:path';
import { commands, Disposable, StatusBarAlignment, window, workspace } from 'vscode';
import type { FileStatus } from '../../server/src/lsp/protocol';
import { coalesce } from './coalesce';
import { isChecked } from './documents';
import { escapeIcons } from './plain-text';
import type { Server } from './server';

function label({ dialect, sources, indexing, statements, checked }: FileStatus): string {
  const [first, ...others] = sources;
  const schema = first ? posix.basename(first.path) + (others.length ? ` +${others.length}` : '') : 'no schema';
  return `${indexing ? '$(loading~spin)' : '$(database)'} ${escapeIcons(`${dialect.name}: ${schema}`)}${indexing ? '' : ` · ${checked}/${statements}`}`;
}

function tooltip({ dialect, sources, indexing, statements, checked }: FileStatus): string {
  const advice = checked < statements ? ' Hover on another to see why it was not.' : '';
  const schema = sources.length
    ? ['Schema:', ...sources.map(({ path }) => `  ${path}`)]
    : ['No schema was found, so table and column names are not checked.'];
  return [
    `Rowcall reads this file's SQL as ${dialect.name}.`,
    ...(indexing
      ? ['The workspace is still being read.']
      : [`${checked} of its ${statements} statements were checked in full.${advice}`, ...schema]),
    'Click to choose another schema or dialect.',
  ].join('\n');
}

/** Shows the dialect and the schema of the active file, when it holds SQL. */
export class StatusItem {
  private readonly item = window.createStatusBarItem('rowcall.status', StatusBarAlignment.Right, 101);
  private visible = false;
  private readonly subscriptions: Disposable;

  constructor(private readonly server: Server) {
    this.item.name = 'Rowcall';
    this.item.command = 'rowcall.selectSchema';
    const refresh = coalesce(() => this.refresh());
    this.subscriptions = Disposable.from(
      this.item,
      server.onDidChange(refresh),
      window.onDidChangeActiveTextEditor(refresh),
      workspace.onDidOpenTextDocument(refresh),
      workspace.onDidChangeTextDocument(({ document }) => {
        if (document === window.activeTextEditor?.document) refresh();
      }),
    );
  }

  /** What the status bar shows, if anything. */
  get text(): string | undefined {
    return this.visible ? this.item.text : undefined;
  }

  private async refresh(): Promise<void> {
    const document = window.activeTextEditor?.document;
    const uri = document && isChecked(document) ? document.uri.toString() : undefined;
    const status = uri ? await this.server.poll('rowcall/status', { uri }) : undefined;
    if (status?.hasSql) {
      this.item.text = label(status);
      this.item.tooltip = tooltip(status);
    }
    this.setVisible(status?.hasSql ?? false);
  }

  private setVisible(visible: boolean): void {
    if (visible === this.visible) return;
    this.visible = visible;
    if (visible) this.item.show();
    else this.item.hide();
    void commands.executeCommand('setContext', 'rowcall.fileHasSql', visible);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
