import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  LSPErrorCodes,
  ResponseError,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { stackOf } from '../text/errors';
import { sourceTypeOf, sourceTypeOfEditorId } from '../workspace/files/file-kinds';
import type { Snapshot } from '../workspace/index/snapshot';
import type { Workspace } from '../workspace/workspace';
import type { Folders } from './folders';
import { Locations } from './locations';
import type { InitializationOptions } from './protocol';

export function pathOf(uri: string): string {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? parsed.fsPath : uri;
}

/** What a request about one document works with. */
export interface Scope {
  readonly workspace: Workspace;
  readonly snapshot: Snapshot;
  readonly path: string;
  readonly document: TextDocument;
  readonly locations: Locations;
}

/** The state that all handlers share. */
export class Session {
  private readonly open = new Map<string, TextDocument>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly connection: Connection,
    readonly folders: Folders,
    readonly capabilities: ClientCapabilities,
    readonly options: InitializationOptions,
  ) {}

  get openPaths(): string[] {
    return [...this.open.keys()];
  }

  document(path: string): TextDocument | undefined {
    return this.open.get(path);
  }

  /** A notebook's cell belongs with the notebook's folder. */
  workspaceOf(path: string): Workspace {
    return this.folders.of(
      path.startsWith('vscode-notebook-cell:') ? URI.parse(path).with({ scheme: 'file', authority: '' }).fsPath : path,
    );
  }

  /** Passes a document's text on. Returns its path, unless it is in no language that we read. */
  sync(document: TextDocument): string | undefined {
    const path = pathOf(document.uri);
    const type = sourceTypeOfEditorId(document.languageId) ?? sourceTypeOf(path);
    if (!type) return undefined;
    this.open.set(path, document);
    this.workspaceOf(path).setDocument(path, document.getText(), type);
    return path;
  }

  close(uri: string): void {
    const path = pathOf(uri);
    if (this.open.delete(path)) this.workspaceOf(path).setDocument(path, undefined);
    this.folders.keepOnly(new Set(this.openPaths.map((each) => this.workspaceOf(each))));
  }

  /** Runs jobs one at a time, so that none sees the trial edits of another. */
  exclusive<T>(job: () => Promise<T>): Promise<T> {
    const result = this.queue.then(job);
    // The caller gets the failure. The queue only has to go on.
    this.queue = result.catch(() => undefined);
    return result;
  }

  inWorkspace<T>(
    workspace: Workspace,
    work: (snapshot: Snapshot, locations: Locations) => T,
    path?: string,
  ): Promise<T> {
    return this.exclusive(() => workspace.run((snapshot) => work(snapshot, new Locations(this, snapshot)), path));
  }

  /** Answers a request about the document as it is now. One that an edit has overtaken fails as modified. */
  async inDocument<T>(uri: string, token: CancellationToken, work: (scope: Scope) => T): Promise<T | null> {
    const path = pathOf(uri);
    const document = this.open.get(path);
    if (!document) return null;
    const { version } = document;
    const workspace = this.workspaceOf(path);
    const answer = (snapshot: Snapshot, locations: Locations): T => {
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
      if (document.version !== version)
        throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
      return work({ workspace, snapshot, path, document, locations });
    };
    return this.inWorkspace(workspace, answer, path);
  }

  /** For work that nobody waits for. */
  report(error: unknown): void {
    this.connection.console.error(stackOf(error));
  }
}
