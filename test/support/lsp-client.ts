import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import type { TestContext } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type CodeAction,
  createMessageConnection,
  type Diagnostic,
  type Hover,
  type Location,
  type Range,
  type TextDocumentEdit,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { type Files, folderWith } from './project';

const LANGUAGES: Record<string, string> = {
  '.sql': 'sql',
  '.py': 'python',
  '.ts': 'typescript',
  '.js': 'javascript',
  '.java': 'java',
};

interface Options {
  roots?: string[];
  settings?: object;
  initializationOptions?: object;
  nodeFlags?: string[];
  /** In place of those of a modern editor. */
  capabilities?: object;
}

const MODERN_EDITOR = {
  workspace: {
    configuration: true,
    workspaceFolders: true,
    workspaceEdit: { documentChanges: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
    symbol: { symbolKind: { valueSet: [] } },
  },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    completion: { completionItemKind: { valueSet: [] } },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
    publishDiagnostics: { relatedInformation: true },
  },
};

/** The built server in a process of its own, and an editor's side of the conversation. */
export class Client {
  readonly process;
  readonly connection;
  readonly logged: string[] = [];
  readonly shown: string[] = [];
  /** Every list of diagnostics that has arrived, in order. */
  readonly published: { uri: string; version?: number; diagnostics: Diagnostic[] }[] = [];
  capabilities!: Record<string, unknown>;
  settings: object;
  private readonly documents = new Map<string, TextDocument>();
  private readonly events = new EventEmitter();

  constructor(
    readonly root: string,
    private readonly options: Options = {},
  ) {
    this.settings = options.settings ?? {};
    this.process = spawn(process.execPath, [
      ...(options.nodeFlags ?? []),
      resolve('dist/rowcall.js'),
      'lsp',
      '--stdio',
    ]);
    this.process.stderr.pipe(process.stderr);
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification((method, params) => {
      if (method === 'textDocument/publishDiagnostics') this.published.push(params as never);
      if (method === 'window/logMessage' && (params as { type: number }).type === 1)
        this.logged.push((params as { message: string }).message);
      if (method === 'window/showMessage') this.shown.push((params as { message: string }).message);
      this.events.emit('notification');
    });
    this.connection.onRequest((method) => (method === 'workspace/configuration' ? [this.settings] : null));
    this.connection.listen();
  }

  async initialize() {
    const { capabilities } = await this.request('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: (this.options.roots ?? ['']).map((name) => ({ name, uri: this.uri(name) })),
      initializationOptions: this.options.initializationOptions,
      capabilities: this.options.capabilities ?? MODERN_EDITOR,
    });
    this.capabilities = capabilities;
    await this.notify('initialized', {});
    return this;
  }

  async stop() {
    await this.request('shutdown');
    const exit = once(this.process, 'exit');
    await this.notify('exit');
    await exit;
    this.connection.dispose();
  }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  request<T = any>(method: string, ...params: unknown[]): Promise<T> {
    return this.connection.sendRequest(method, ...params);
  }

  notify(method: string, ...params: unknown[]) {
    return this.connection.sendNotification(method, ...params);
  }

  uri(name: string) {
    return /^[\w-]+:/.test(name) ? name : URI.file(join(this.root, name)).toString();
  }

  document(name: string) {
    return this.documents.get(this.uri(name))!;
  }

  async open(name: string, text = readFileSync(join(this.root, name), 'utf8'), languageId = LANGUAGES[extname(name)]!) {
    const uri = this.uri(name);
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    await this.notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
  }

  /** Opens a notebook of Python cells, given by their URIs. */
  async openNotebook(name: string, cells: Record<string, string>) {
    const cellTextDocuments = Object.entries(cells).map(([uri, text]) => ({
      uri,
      languageId: 'python',
      version: 1,
      text,
    }));
    for (const { uri, text } of cellTextDocuments) this.documents.set(uri, TextDocument.create(uri, 'python', 1, text));
    const notebookDocument = {
      uri: this.uri(name),
      notebookType: 'jupyter-notebook',
      version: 1,
      cells: cellTextDocuments.map(({ uri }) => ({ kind: 2, document: uri })),
    };
    await this.notify('notebookDocument/didOpen', { notebookDocument, cellTextDocuments });
  }

  /** Opens a document, and waits until the workspace has been read. */
  async openReady(...parameters: Parameters<Client['open']>) {
    await this.open(...parameters);
    await this.indexed(parameters[0]);
  }

  async indexed(name: string) {
    while ((await this.request('rowcall/status', { uri: this.uri(name) })).indexing)
      await once(this.events, 'notification');
  }

  close(name: string) {
    return this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  edit(name: string, start: number, end: number, text: string) {
    const document = this.document(name);
    const contentChanges = [{ range: { start: document.positionAt(start), end: document.positionAt(end) }, text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    return this.notify('textDocument/didChange', {
      textDocument: { uri: document.uri, version: document.version },
      contentChanges,
    });
  }

  replace(name: string, old: string, text: string) {
    const start = this.document(name).getText().indexOf(old);
    assert.ok(start >= 0, `${name} has no ${old}`);
    return this.edit(name, start, start + old.length, text);
  }

  fileChanged(name: string, type: 'created' | 'changed' | 'deleted') {
    const changes = [{ uri: this.uri(name), type: ['created', 'changed', 'deleted'].indexOf(type) + 1 }];
    return this.notify('workspace/didChangeWatchedFiles', { changes });
  }

  async until<T>(find: () => T | undefined | false, describe = () => 'a notification'): Promise<T> {
    const signal = AbortSignal.timeout(60_000);
    for (let found = find(); ; found = find()) {
      if (found) return found;
      await once(this.events, 'notification', { signal }).catch(() => assert.fail(`Gave up waiting for ${describe()}`));
    }
  }

  /** Waits until the current text has exactly these codes. */
  async diagnostics(name: string, codes: string[]) {
    const latest = () => this.published.findLast(({ uri }) => uri === this.uri(name));
    const isRight = () =>
      latest()?.version === this.document(name)?.version &&
      latest()
        ?.diagnostics.map(({ code }) => code)
        .join() === codes.join();
    await this.until(isRight, () => `${codes} in ${name}; the last were ${JSON.stringify(latest())}`);
    return latest()!.diagnostics;
  }

  /** The position of the `|` in a piece of the document's text. */
  at(name: string, marked: string) {
    const document = this.document(name);
    const start = document.getText().indexOf(marked.replace('|', ''));
    assert.ok(start >= 0, `${name} has no ${marked}`);
    return {
      textDocument: { uri: document.uri },
      position: document.positionAt(start + Math.max(0, marked.indexOf('|'))),
    };
  }

  async hover(name: string, marked: string) {
    const hover = await this.request<Hover | null>('textDocument/hover', this.at(name, marked));
    return (hover?.contents as { value: string } | undefined)?.value;
  }

  actions(name: string, marked: string, only?: string[]) {
    const { textDocument, position } = this.at(name, marked);
    return this.request<CodeAction[]>('textDocument/codeAction', {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [], only },
    });
  }

  /** The document's text after an action, which must be for its current version. */
  after(name: string, action: CodeAction) {
    const [change] = action.edit!.documentChanges as TextDocumentEdit[];
    assert.deepEqual(change!.textDocument, { uri: this.uri(name), version: this.document(name).version });
    return TextDocument.applyEdits(this.document(name), change!.edits);
  }

  textAt(name: string, range: Range) {
    return this.document(name).getText(range);
  }

  /** `file:line text`, for a location in a file on disk. */
  describe({ uri, range }: Location) {
    const path = URI.parse(uri).fsPath;
    const document = this.documents.get(uri) ?? TextDocument.create(uri, '', 0, readFileSync(path, 'utf8'));
    return `${path.split(/[\\/]/).at(-1)}:${range.start.line + 1} ${document.getText(range)}`;
  }
}

/** A server on a new folder with these files. The test fails if it logs a fault. */
export async function startClient(context: TestContext, files: Files, options?: Options) {
  const client = new Client(folderWith(files), options);
  context.after(async () => {
    await client.stop();
    assert.deepEqual(client.logged, []);
  });
  return client.initialize();
}

export const RACING_DB = `
  CREATE TABLE driver (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, "group" TEXT DEFAULT 'A');
  CREATE TABLE lap (id INTEGER PRIMARY KEY, driver INTEGER REFERENCES driver (id), seconds REAL CHECK (seconds > 0));
  CREATE INDEX lap_driver ON lap (driver);
  CREATE VIEW best AS SELECT driver, min(seconds) AS fastest FROM lap GROUP BY driver;`;
