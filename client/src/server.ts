import { type CancellationToken, type Disposable, EventEmitter, window } from 'vscode';
import {
  LanguageClient,
  LSPErrorCodes,
  ResponseError,
  RevealOutputChannelOn,
  State,
  TransportKind,
  WorkDoneProgress,
} from 'vscode-languageclient/node';
import {
  type InitializationOptions,
  RENAME_NOTES,
  type RenameNotes,
  type Requests,
  SCHEMA_CHANGED,
} from '../../server/src/lsp/protocol';
import { DOCUMENT_SELECTOR } from './documents';
import { PLAIN_LABELS } from './plain-text';
import { showRenameNotes } from './rename-notes';

const INITIALIZATION_OPTIONS: InitializationOptions = {
  highlightsByRequest: true,
  schemaDocuments: true,
  renameNotes: true,
};

/** The language server's process, and typed requests to it. */
export class Server {
  readonly output = window.createOutputChannel('Rowcall');
  private readonly changed = new EventEmitter<void>();
  /** Fires when earlier answers may be out of date: the schema changed, or the server started or stopped. */
  readonly onDidChange = this.changed.event;
  private readonly client: LanguageClient;

  constructor(module: string) {
    this.client = new LanguageClient(
      'rowcall',
      'Rowcall',
      { module, args: ['lsp'], transport: TransportKind.stdio },
      {
        documentSelector: DOCUMENT_SELECTOR,
        initializationOptions: INITIALIZATION_OPTIONS,
        outputChannel: this.output,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        markdown: { isTrusted: false, supportHtml: false },
        middleware: PLAIN_LABELS,
      },
    );
    this.client.onNotification(SCHEMA_CHANGED, () => this.changed.fire());
    this.client.onNotification(
      RENAME_NOTES,
      (notes: RenameNotes) =>
        void showRenameNotes(notes).catch((error: unknown) => this.logFailure(RENAME_NOTES, error)),
    );
    this.client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) this.changed.fire();
    });
  }

  /** True when there is no process, and none is starting. */
  get idle(): boolean {
    return this.client.state === State.Stopped;
  }

  get running(): boolean {
    return this.client.isRunning();
  }

  async start(): Promise<void> {
    if (this.running) return;
    await this.client.start();
    this.changed.fire();
  }

  async stop(): Promise<void> {
    if (this.running) await this.client.stop();
  }

  /** For what the user asked for: starts the server if need be, and rejects on failure. */
  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
    token?: CancellationToken,
  ): Promise<Requests[Method]['result']> {
    await this.start();
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  /** For what is kept up to date unasked: gives nothing while the server is not running, and logs a failure. */
  async poll<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
  ): Promise<Requests[Method]['result'] | undefined> {
    if (!this.running) return undefined;
    try {
      return await this.request(method, params);
    } catch (error) {
      // An edit overtook the request.
      if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified)
        return this.poll(method, params);
      this.logFailure(method, error);
      return undefined;
    }
  }

  onPercentage(workDoneToken: string, listener: (percentage: number) => void): Disposable {
    return this.client.onProgress(WorkDoneProgress.type, workDoneToken, (progress) => {
      if (progress.kind !== 'end' && progress.percentage !== undefined) listener(progress.percentage);
    });
  }

  logFailure(action: string, error: unknown): void {
    this.client.error(`${action} failed.`, error, false);
  }

  dispose(): void {
    this.changed.dispose();
    this.output.dispose();
  }
}
