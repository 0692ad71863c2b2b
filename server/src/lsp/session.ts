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
import { canonicalPath, pathOf } from '../text/paths';
import { sourceTypeOf, sourceTypeOfEditorId } from '../workspace/files/file-kinds';
import { isNotebook, NOTEBOOK_EXTENSION } from '../workspace/files/notebook';
import type { Snapshot } from '../workspace/index/snapshot';
import type { Workspace } from '../workspace/workspace';
import type { Folders } from './folders';
import { Locations } from './locations';
import { type DocumentView, OpenFile } from './open-file';
import type { InitializationOptions } from './protocol';

const CELL_SCHEME = 'vscode-notebook-cell:';

/** What a request about one document works with. */
export interface Scope {
  readonly workspace: Workspace;
  readonly snapshot: Snapshot;
  readonly path: string;
  readonly document: DocumentView;
  readonly locations: Locations;
}

/** The state that all handlers share. */
export class Session {
  private readonly open = new Map<string, OpenFile>();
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

  file(path: string): OpenFile | undefined {
    return this.open.get(path);
  }

  /** The file that a document is, or is a cell of. */
  fileOf(uri: string): OpenFile | undefined {
    return (
      this.open.get(pathOf(uri)) ?? [...this.open.values()].find(({ views }) => views.some((view) => view.uri === uri))
    );
  }

  /** A cell that is sent as a document of its own belongs with its notebook's folder. */
  workspaceOf(path: string): Workspace {
    return this.folders.of(
      path.startsWith(CELL_SCHEME)
        ? canonicalPath(URI.parse(path).with({ scheme: 'file', authority: '' }).fsPath)
        : path,
    );
  }

  /** Passes a document's text on. Returns its path, unless it is in no language that we read. */
  sync(document: TextDocument): string | undefined {
    const path = pathOf(document.uri);
    // A notebook that is opened as JSON is left as the disk has it.
    const type = sourceTypeOfEditorId(document.languageId) ?? (isNotebook(path) ? undefined : sourceTypeOf(path));
    return type && this.setFile(new OpenFile(path, type, [document]));
  }

  /** Passes on a notebook's code cells, in their order. Returns its path. */
  syncNotebook(uri: string, cells: readonly TextDocument[]): string | undefined {
    const type = sourceTypeOf(`notebook${NOTEBOOK_EXTENSION}`);
    return type && this.setFile(new OpenFile(pathOf(uri), type, cells));
  }

  /** Gives the workspace the editor's text of a file, or goes back to the disk when it is not open. */
  restore(path: string): void {
    const file = this.open.get(path);
    this.workspaceOf(path).setDocument(path, file?.text, file?.type);
  }

  close(uri: string): void {
    const path = this.fileOf(uri)?.path ?? pathOf(uri);
    if (this.open.delete(path)) this.restore(path);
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
    const file = this.fileOf(uri);
    const document = file?.views.find((view) => view.uri === uri) ?? file?.views[0];
    if (!file || !document) return null;
    const { path } = file;
    const workspace = this.workspaceOf(path);
    const answer = (snapshot: Snapshot, locations: Locations): T => {
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
      if (this.open.get(path) !== file)
        throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
      return work({ workspace, snapshot, path, document, locations });
    };
    return this.inWorkspace(workspace, answer, path);
  }

  /** For work that nobody waits for. */
  report(error: unknown): void {
    this.connection.console.error(stackOf(error));
  }

  private setFile(file: OpenFile): string {
    // Running a cell changes its notebook and no text, and must not fail the requests that are under way.
    const known = this.open.get(file.path);
    const isSame = ({ uri, version }: DocumentView, index: number): boolean =>
      uri === file.views[index]?.uri && version === file.views[index].version;
    if (
      known?.text !== file.text ||
      known.type !== file.type ||
      known.views.length !== file.views.length ||
      !known.views.every(isSame)
    )
      this.open.set(file.path, file);
    this.restore(file.path);
    return file.path;
  }
}
