import { isAbsolute } from 'node:path';
import type { Location, Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { schemaTextOf } from '../schema/sources/definitions';
import type { FileEdit } from '../text/edits';
import type { Place, Span } from '../text/span';
import type { Snapshot } from '../workspace/index/snapshot';
import { schemaUri } from './schema-documents';
import type { Session } from './session';

export function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function spanOf(document: TextDocument, { start, end }: Range): Span {
  return { start: document.offsetAt(start), end: document.offsetAt(end) };
}

/** Converts places in any file to the protocol's terms, for the length of one request. */
export class Locations {
  private readonly documents = new Map<string, TextDocument>();

  constructor(
    private readonly session: Session,
    private readonly snapshot: Snapshot,
  ) {}

  get takesRelatedInformation(): boolean {
    return !!this.session.capabilities.textDocument?.publishDiagnostics?.relatedInformation;
  }

  uriOf(path: string): string {
    return this.session.document(path)?.uri ?? (isAbsolute(path) ? URI.file(path).toString() : path);
  }

  /** A place in a database file is one in the view of its schema. */
  locate(place: Place): Location {
    const document = this.documentOf(place.file);
    return { uri: document.uri, range: rangeOf(document, place) };
  }

  /** Edits that the client applies only to the versions that they were made for. Undefined when a file has moved on. */
  workspaceEdit(edits: readonly FileEdit[]): WorkspaceEdit | undefined {
    const { index } = this.snapshot.schema.inputs;
    const paths = [...new Set(edits.map(({ file }) => file))];
    if (paths.some((path) => !this.session.document(path) && !index.matchesDisk(path))) return undefined;
    const changes = paths.map((path) => ({
      textDocument: { uri: this.uriOf(path), version: this.session.document(path)?.version ?? null },
      edits: edits
        .filter(({ file }) => file === path)
        .map((edit): TextEdit => ({ range: this.locate(edit).range, newText: edit.text })),
    }));
    if (this.session.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges: changes };
    return { changes: Object.fromEntries(changes.map((change) => [change.textDocument.uri, change.edits])) };
  }

  private documentOf(path: string): TextDocument {
    let document = this.session.document(path) ?? this.documents.get(path);
    if (!document) {
      const { databaseFiles, inputs } = this.snapshot.schema;
      const database = databaseFiles.find(({ source, tables }) => source.path === path && tables.length > 0);
      const text = database ? schemaTextOf(database) : (inputs.index.read(path) ?? '');
      document = TextDocument.create(
        database ? schemaUri(path, text, this.session.options) : this.uriOf(path),
        '',
        0,
        text,
      );
      this.documents.set(path, document);
    }
    return document;
  }
}
