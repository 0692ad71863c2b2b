import { randomUUID } from 'node:crypto';
import { commands, ProgressLocation, window } from 'vscode';
import type { WorkspaceSummary } from '../../server/src/lsp/protocol';
import { count } from './count';
import type { Server } from './server';

function describe({ files, statements, skipped, unread, errors, warnings }: WorkspaceSummary): string {
  const found = `Rowcall found ${count(errors, 'error')} and ${count(warnings, 'warning')}`;
  const missed = unread ? ` Not checked: ${count(unread, 'file')} with SQL in a language that it doesn't read.` : '';
  return `${found} in ${count(statements, 'statement')} of ${count(files, 'file')}${skipped ? `, and skipped ${skipped}` : ''}.${missed}`;
}

/** Fills the Problems panel for every file. */
export async function checkWorkspace(server: Server): Promise<void> {
  const summary = await window.withProgress(
    { location: ProgressLocation.Notification, title: 'Rowcall: checking the workspace', cancellable: true },
    async (progress, cancellation) => {
      const workDoneToken = randomUUID();
      let shown = 0;
      // The server's progress messages are left out: a notification would make links of what a file's name holds.
      const reporting = server.onPercentage(workDoneToken, (percentage) => {
        progress.report({ increment: percentage - shown });
        shown = percentage;
      });
      try {
        const result = await server.request('rowcall/checkWorkspace', { workDoneToken }, cancellation);
        return cancellation.isCancellationRequested ? undefined : result;
      } catch (error) {
        if (cancellation.isCancellationRequested) return undefined;
        throw error;
      } finally {
        reporting.dispose();
      }
    },
  );
  if (!summary) return;
  void window.showInformationMessage(describe(summary));
  if (summary.errors + summary.warnings > 0) await commands.executeCommand('workbench.panel.markers.view.focus');
}
