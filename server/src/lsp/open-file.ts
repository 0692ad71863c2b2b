import type { Position, Range } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Span } from '../text/span';
import type { SourceType } from '../workspace/files/file-kinds';
import { joinCells } from '../workspace/files/notebook';

/** An editor's document as a stretch of a file's text: all of it, or one cell of a notebook. Offsets are the file's. */
export class DocumentView {
  readonly uri: string;
  readonly version: number;

  constructor(
    private readonly document: TextDocument,
    private readonly span: Span,
  ) {
    this.uri = document.uri;
    this.version = document.version;
  }

  holds({ start }: Pick<Span, 'start'>): boolean {
    return this.span.start <= start && start <= this.span.end;
  }

  offsetAt(position: Position): number {
    return this.span.start + this.document.offsetAt(position);
  }

  positionAt(offset: number): Position {
    return this.document.positionAt(offset - this.span.start);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.offsetAt(start), end: this.offsetAt(end) };
  }
}

/** One version of a file that is open in the editor. It has one document, or one for each code cell. */
export class OpenFile {
  readonly text: string;
  readonly views: readonly DocumentView[];

  constructor(
    readonly path: string,
    readonly type: SourceType,
    documents: readonly TextDocument[],
  ) {
    const { text, spans } = joinCells(documents.map((document) => document.getText()));
    this.text = text;
    this.views = documents.map((document, index) => new DocumentView(document, spans[index] ?? { start: 0, end: 0 }));
  }

  viewAt(span: Span): DocumentView | undefined {
    return this.views.find((view) => view.holds(span)) ?? this.views.at(-1);
  }
}
