import type { Edit, FileEdit } from '../text/edits';
import { firstEndingAfter, type Place, type Span, touches } from '../text/span';
import type { Piece, Snippet } from './snippet';
import { hasSymbol } from '../sql/symbols';

export function isVerbatim(piece: Piece): boolean {
  return !piece.hole && piece.end - piece.start === piece.source.end - piece.source.start;
}

/** The pieces that hold some of the span. */
export function piecesIn({ pieces }: Snippet, span: Span): Piece[] {
  const found: Piece[] = [];
  for (let index = firstEndingAfter(pieces, span.start); ; index++) {
    const piece = pieces[index];
    if (!piece || piece.start >= Math.max(span.end, span.start + 1)) return found;
    if (piece.end > piece.start) found.push(piece);
  }
}

/** Where the part of the span that lies in this piece is written. */
export function sourceOf(piece: Piece, span: Span): Place {
  if (!isVerbatim(piece)) return piece.source;
  const at = (offset: number): number =>
    piece.source.start + Math.min(Math.max(offset, piece.start), piece.end) - piece.start;
  return { file: piece.source.file, start: at(span.start), end: at(span.end) };
}

/** Where a span is written. When its pieces lie apart, this is the part that lies with the first. */
export function placeOf(snippet: Snippet, span: Span): Place {
  const pieces = piecesIn(snippet, span);
  const [first = snippet.pieces.at(-1)] = pieces;
  if (!first) return snippet.expression;
  // Pieces from constants are stood for by their references, at the outermost level that all have in common.
  const depth = Math.min(...pieces.slice(0, 1000).map(({ via }) => via.length), first.via.length);
  const places = pieces.map((piece) => piece.via[piece.via.length - depth - 1] ?? sourceOf(piece, span));
  let place = places[0] ?? sourceOf(first, span);
  for (const [index, next] of places.entries()) {
    const sameRoute = pieces[index]?.via.at(-depth)?.start === first.via.at(-depth)?.start || depth === 0;
    if (sameRoute && next.file === place.file && next.start >= place.start)
      place = { ...place, end: Math.max(place.end, next.end) };
  }
  return place;
}

/** The offset in the snippet's text that a cursor in a file is at, if it is in the snippet at all. */
export function offsetIn({ pieces }: Snippet, file: string, offset: number): number | undefined {
  const touched = pieces.filter(
    (piece) => piece.literal && piece.source.file === file && touches(piece.source, offset),
  );
  const piece = touched.find(({ source }) => offset < source.end) ?? touched.at(-1);
  if (!piece) return undefined;
  if (isVerbatim(piece)) return piece.start + offset - piece.source.start;
  return offset === piece.source.end ? piece.end : piece.start;
}

function write(piece: Piece, span: Span, text: string): FileEdit | undefined {
  const isWhole = span.start <= piece.start && piece.end <= span.end;
  const isEdge = span.start === span.end && (span.start === piece.start || span.start === piece.end);
  const escaped = piece.literal?.escape(text);
  if (escaped === undefined || piece.hole || hasSymbol(text)) return undefined;
  if (isEdge) {
    const offset = span.start === piece.start ? piece.source.start : piece.source.end;
    return { file: piece.source.file, start: offset, end: offset, text: escaped };
  }
  return isVerbatim(piece) || isWhole ? { ...sourceOf(piece, span), text: escaped } : undefined;
}

/** Turns an edit of the SQL into edits of the files. Undefined when it touches a piece that may not change. */
export function editsInFiles(
  snippet: Snippet,
  edit: Edit,
  mayChange: (piece: Piece) => boolean,
): FileEdit[] | undefined {
  if (edit.start === edit.end) {
    // Text between two pieces goes into the one that is written nearer to the call.
    const neighbours = piecesIn(snippet, { start: Math.max(0, edit.start - 1), end: edit.start + 1 });
    const edits = neighbours
      .filter(mayChange)
      .sort((a, b) => a.via.length - b.via.length)
      .flatMap((piece) => write(piece, edit, edit.text) ?? []);
    return edits[0] && [edits[0]];
  }
  const pieces = piecesIn(snippet, edit);
  const edits = pieces.flatMap((piece, index) =>
    mayChange(piece) ? (write(piece, edit, index === 0 ? edit.text : '') ?? []) : [],
  );
  return edits.length === pieces.length ? edits : undefined;
}
