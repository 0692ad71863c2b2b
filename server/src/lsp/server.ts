import {
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeConfigurationNotification,
  type InitializeParams,
  type InitializeResult,
  MessageType,
  type NotebookDocument,
  NotebookDocuments,
  ProposedFeatures,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { version } from '../../../package.json';
import { NOTEBOOK_LANGUAGE } from '../languages/index';
import { Engine } from '../engine/engine';
import { pathOf } from '../text/paths';
import { withoutLinks } from '../text/plain';
import type { Workspace } from '../workspace/workspace';
import { takesActionLiterals } from './capabilities';
import { APPLY_EDIT, FIX_ALL } from './code-actions';
import { LEGEND, serveSemanticTokens } from './colours';
import { serveExtensions } from './extensions';
import { Folders } from './folders';
import { registerFormatting, serveFormatting } from './formatting';
import { serveLanguageFeatures } from './language-features';
import type { InitializationOptions } from './protocol';
import { Publisher } from './publisher';
import { serveRename } from './rename';
import { Session } from './session';
import { Watcher } from './watching';

function describeServer({ options: { highlightsByRequest }, capabilities }: Session): InitializeResult {
  const takesLiterals = takesActionLiterals(capabilities);
  return {
    serverInfo: { name: 'Rowcall', version },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      notebookDocumentSync: {
        notebookSelector: ['file', 'untitled'].map((scheme) => ({
          notebook: { scheme },
          cells: [{ language: NOTEBOOK_LANGUAGE }],
        })),
      },
      hoverProvider: true,
      completionProvider: { triggerCharacters: ['.', ' '] },
      signatureHelpProvider: { triggerCharacters: ['(', ','] },
      definitionProvider: true,
      referencesProvider: true,
      renameProvider: capabilities.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
      documentSymbolProvider: capabilities.textDocument?.documentSymbol?.labelSupport ? { label: 'SQL' } : true,
      workspaceSymbolProvider: true,
      inlayHintProvider: true,
      codeActionProvider: takesLiterals
        ? { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL] }
        : true,
      executeCommandProvider: takesLiterals ? undefined : { commands: [APPLY_EDIT] },
      semanticTokensProvider: highlightsByRequest ? undefined : { legend: LEGEND, full: true },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    },
  };
}

/** Connects the client's notifications to the workspaces. */
class Server {
  readonly session: Session;
  private readonly publisher: Publisher;
  private readonly watcher: Watcher;
  private readonly documents = new TextDocuments(TextDocument);
  private readonly toldProblems = new WeakMap<Workspace, string>();
  private roots: string[];
  /** From clients that send their settings instead of answering for them. */
  private pushedSettings: unknown;

  constructor(
    private readonly connection: Connection,
    engine: Engine,
    { capabilities, workspaceFolders, rootUri, initializationOptions }: InitializeParams,
  ) {
    const log = (message: string): void => connection.console.error(message);
    const folders = new Folders(
      engine,
      log,
      (workspace, withoutDiscovery) =>
        void this.load(workspace, withoutDiscovery).catch((error: unknown) => this.session.report(error)),
    );
    this.session = new Session(
      connection,
      folders,
      capabilities,
      (initializationOptions ?? {}) as InitializationOptions,
    );
    this.publisher = new Publisher(this.session);
    this.watcher = new Watcher(this.session, this.publisher);
    this.roots = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []))
      .filter((uri) => uri.startsWith('file:'))
      .map(pathOf);
    serveLanguageFeatures(this.session);
    serveFormatting(this.session);
    serveRename(this.session);
    serveSemanticTokens(this.session);
    serveExtensions(this.session, this.publisher);
    this.followDocuments();
    this.followNotebooks();
    connection.onInitialized(() => void this.start().catch((error: unknown) => this.session.report(error)));
  }

  private followDocuments(): void {
    const { documents, session, publisher } = this;
    documents.onDidChangeContent(({ document }) => publisher.schedule(session.sync(document)));
    documents.onDidSave(({ document }) =>
      this.watcher.note(
        pathOf(document.uri),
        session.workspaceOf(pathOf(document.uri)).index.isOnDisk(pathOf(document.uri)),
      ),
    );
    documents.onDidClose(({ document }) => {
      session.close(document.uri);
      publisher.schedule();
    });
    documents.listen(this.connection);
  }

  private followNotebooks(): void {
    const { session, publisher } = this;
    const notebooks = new NotebookDocuments(TextDocument);
    const sync = ({ uri, cells }: NotebookDocument): void => {
      const documents = cells.flatMap((cell) => notebooks.getCellTextDocument(cell) ?? []);
      publisher.schedule(session.syncNotebook(uri, documents));
    };
    notebooks.onDidOpen(sync);
    notebooks.onDidChange(({ notebookDocument }) => sync(notebookDocument));
    notebooks.onDidClose(({ uri }) => {
      session.close(uri);
      publisher.schedule();
    });
    notebooks.listen(this.connection);
  }

  private async start(): Promise<void> {
    const { connection, session } = this;
    const { folders, capabilities } = session;
    folders.setRoots(this.roots);
    connection.onDidChangeConfiguration(({ settings }) => {
      this.pushedSettings = (settings as { rowcall?: unknown } | null)?.rowcall;
      for (const workspace of folders.all) folders.reload(workspace);
    });
    if (capabilities.workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = removed.map(({ uri }) => pathOf(uri));
        for (const path of session.openPaths) session.workspaceOf(path).setDocument(path, undefined);
        this.roots = [
          ...this.roots.filter((root) => !gone.includes(root)),
          ...added.filter(({ uri }) => uri.startsWith('file:')).map(({ uri }) => pathOf(uri)),
        ];
        folders.setRoots(this.roots);
        for (const path of session.openPaths) session.restore(path);
        this.publisher.reset();
      });
    }
    await this.watcher.start();
    await registerFormatting(session);
    if (capabilities.workspace?.didChangeConfiguration?.dynamicRegistration)
      await connection.client.register(DidChangeConfigurationNotification.type, undefined);
  }

  private async load(workspace: Workspace, withoutDiscovery: boolean): Promise<void> {
    const { connection, session } = this;
    const isFirstLoad = workspace.isIndexing;
    const scopeUri = URI.file(workspace.root).toString();
    const settings: Promise<unknown> = session.capabilities.workspace?.configuration
      ? connection.workspace.getConfiguration({ scopeUri, section: 'rowcall' })
      : Promise.resolve(this.pushedSettings);
    await workspace.load(settings.then((value) => ({ settings: value, withoutDiscovery })));
    this.publisher.schedule();
    if (isFirstLoad && !withoutDiscovery)
      connection.console.info(
        `Rowcall ${version} has read ${workspace.root}: ${workspace.sourcePaths().length} source files.`,
      );
    const problems = withoutDiscovery ? '' : workspace.optionProblems().join(' ');
    if (problems !== '' && problems !== this.toldProblems.get(workspace)) {
      const message = `Rowcall's settings: ${withoutLinks(problems)}`;
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    }
    this.toldProblems.set(workspace, problems);
  }
}

/** Serves one client over standard input and output. */
export function serve(): void {
  const connection = createConnection(ProposedFeatures.all, process.stdin, process.stdout);
  const engine = Engine.start((message) => connection.console.error(message));
  connection.onInitialize(async (params) => describeServer(new Server(connection, await engine, params).session));
  connection.listen();
}
