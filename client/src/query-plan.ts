import { commands, Disposable, EventEmitter, Uri, ViewColumn, window, workspace } from 'vscode';
import { withoutLinks } from './plain-text';
import type { Server } from './server';

const PLAN = Uri.from({ scheme: 'rowcall-plan', path: 'Query Plan' });

/** Shows the plan of the statement at the cursor in one read-only document beside the editor. */
export function provideQueryPlans(server: Server): Disposable {
  const changed = new EventEmitter<Uri>();
  let text = '';
  const show = async (): Promise<void> => {
    const editor = window.activeTextEditor;
    const { line = 0, character = 0 } = editor?.selection.start ?? {};
    const uri = editor?.document.uri.toString();
    const plan = uri ? await server.request('rowcall/queryPlan', { uri, position: { line, character } }) : null;
    if (!plan || 'problem' in plan)
      return void window.showInformationMessage(withoutLinks(plan?.problem ?? 'Open a file with SQL to see a plan.'));
    text = plan.text;
    changed.fire(PLAN);
    await window.showTextDocument(PLAN, { viewColumn: ViewColumn.Beside, preserveFocus: true });
  };
  return Disposable.from(
    changed,
    workspace.registerTextDocumentContentProvider(PLAN.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () => text,
    }),
    commands.registerCommand('rowcall.showQueryPlan', show),
  );
}
