import { isAbsolute } from 'node:path';
import type { Location, TextDocumentEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { schemaTextOf } from '../schema/sources/definitions';
import type { FileEdit } from '../text/edits';
import { LIMITS } from '../text/limits';
import type { Place } from '../text/span';
import { isNotebook, type Notebook } from '../workspace/files/notebook';
import { readFromDisk } from '../workspace/files/read-file';
import type { Snapshot } from '../workspace/index/snapshot';
import { DocumentView } from './open-file';
import { schemaUri } from './schema-documents';
import type { Session } from './session';

/** The document that shows a place. For a notebook that is not open, it is the file's JSON. */
interface ShownFile {
  readonly view: DocumentView;
  readonly notebook?: Notebook;
}

/** Converts places in any file to the protocol's terms, for the length of one request. */
export class Locations {
  private readonly closed = new Map<string, ShownFile>();

  constructor(
    private readonly session: Session,
    private readonly snapshot: Snapshot,
  ) {}

  get takesRelatedInformation(): boolean {
    return !!this.session.capabilities.textDocument?.publishDiagnostics?.relatedInformation;
  }

  uriOf(path: string): string {
    const opened = isNotebook(path) ? undefined : this.session.file(path)?.views[0]?.uri;
    return opened ?? (isAbsolute(path) ? URI.file(path).toString() : path);
  }

  /** A place in a database file is one in the view of its schema. */
  locate(place: Place): Location {
    const { view, notebook } = this.documentAt(place);
    return { uri: view.uri, range: view.rangeOf(notebook?.storedSpan(place) ?? place) };
  }

  /** Edits that the client applies only to the versions that they were made for. Undefined when a file has moved on. */
  workspaceEdit(edits: readonly (FileEdit & { annotationId?: string })[]): WorkspaceEdit | undefined {
    const { index } = this.snapshot.schema.inputs;
    const paths = [...new Set(edits.map(({ file }) => file))];
    if (paths.some((path) => !this.session.file(path) && !index.matchesDisk(path))) return undefined;
    const byDocument = new Map<DocumentView, TextDocumentEdit>();
    for (const edit of edits) {
      const { view, notebook } = this.documentAt(edit);
      const version = this.session.file(edit.file) ? view.version : null;
      const change = byDocument.get(view) ?? { textDocument: { uri: view.uri, version }, edits: [] };
      for (const each of notebook?.storedEdits(edit) ?? [edit])
        change.edits.push({
          range: view.rangeOf(each),
          newText: each.text,
          ...(edit.annotationId && { annotationId: edit.annotationId }),
        });
      byDocument.set(view, change);
    }
    const changes = [...byDocument.values()];
    if (this.session.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges: changes };
    return { changes: Object.fromEntries(changes.map((change) => [change.textDocument.uri, change.edits])) };
  }

  private documentAt(place: Place): ShownFile {
    const view = this.session.file(place.file)?.viewAt(place);
    if (view) return { view };
    const closed = this.closed.get(place.file) ?? this.read(place.file);
    this.closed.set(place.file, closed);
    return closed;
  }

  private read(path: string): ShownFile {
    const { databaseFiles, inputs } = this.snapshot.schema;
    const database = databaseFiles.find(({ source, tables }) => source.path === path && tables.length > 0);
    const notebook = isNotebook(path) ? readFromDisk(path, LIMITS.scriptSize).notebook : undefined;
    const text = database ? schemaTextOf(database) : (notebook?.stored ?? inputs.index.read(path) ?? '');
    const uri = database ? schemaUri(path, text, this.session.options) : this.uriOf(path);
    return { view: new DocumentView(TextDocument.create(uri, '', 0, text), { start: 0, end: text.length }), notebook };
  }
}
