import { commands, type ExtensionContext, Uri } from 'vscode';
import { checkWorkspace } from './check-workspace';
import { colorSql } from './colors';
import { Diagrams } from './diagram/diagrams';
import { HighlightFeed } from './highlights';
import { provideQueryPlans } from './query-plan';
import { SchemaTree } from './schema-tree';
import { provideSchemaViews } from './schema-view';
import { selectSchema } from './select-schema';
import { Server } from './server';
import { startOnDemand } from './start-on-demand';
import { StatusItem } from './status-item';
import { suggestInStrings } from './suggest-in-strings';

/** The parts of the window that VS Code's API gives the editor tests no other way to read. */
export interface Rowcall {
  server: Server;
  highlights: HighlightFeed;
  status: StatusItem;
  tree: SchemaTree;
  diagrams: Diagrams;
}

let activeServer: Server | undefined;

export function activate(context: ExtensionContext): Rowcall {
  const server = (activeServer = new Server(context.asAbsolutePath('dist/rowcall.js')));
  const highlights = new HighlightFeed(server);
  const status = new StatusItem(server);
  const tree = new SchemaTree(server);
  const diagrams = new Diagrams(server, Uri.joinPath(context.extensionUri, 'dist'));
  context.subscriptions.push(
    highlights,
    status,
    tree,
    diagrams,
    colorSql(highlights),
    suggestInStrings(highlights),
    provideSchemaViews(server),
    provideQueryPlans(server),
    commands.registerCommand('rowcall.checkWorkspace', () => checkWorkspace(server)),
    commands.registerCommand('rowcall.selectSchema', () => selectSchema(server)),
    commands.registerCommand('rowcall.openManual', () =>
      commands.executeCommand('markdown.showPreview', Uri.joinPath(context.extensionUri, 'manual.md')),
    ),
    commands.registerCommand('rowcall.showOutput', () => server.output.show(true)),
    commands.registerCommand('rowcall.restart', async () => {
      await server.stop();
      await server.start();
    }),
    startOnDemand(server),
  );
  return { server, highlights, status, tree, diagrams };
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
  activeServer?.dispose();
}
