import type { ResolvedSnippet } from '../../check/snippet';
import { offsetIn, piecesIn, placeOf, sourceOf } from '../../snippet/mapping';
import type { Piece, Snippet } from '../../snippet/snippet';
import { contains, type Place, type Span, touches } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-file';

/** A position in a file, as a position in SQL. */
export interface Cursor {
  readonly file: SourceFile;
  readonly resolved: ResolvedSnippet;
  readonly offset: number;
  /** Set when the position is not in a literal but on the code that brings a name or a value in. */
  readonly reference?: Place;
}

/** The use of a one-word constant, or the run-time expression, that the position is on. */
function referenceAt(
  { pieces, text }: Snippet,
  path: string,
  offset: number,
): { piece: Piece; reference: Place } | undefined {
  for (const piece of pieces) {
    const reference = [...(piece.hole ? [piece.source] : []), ...piece.via].find(
      (place) => place.file === path && touches(place, offset),
    );
    const own = reference
      ? pieces.filter(
          (other) => other === piece || other.via.some((each) => each.file === path && contains(reference, each)),
        )
      : [];
    if (
      reference &&
      /^\S+$/.test(
        own
          .map(({ start, end }) => text.slice(start, end))
          .join('')
          .trim(),
      )
    )
      return { piece, reference };
  }
  return undefined;
}

/** Of the statements that a position is part of, the fullest one, with the file's own before other files'. */
export function cursorAt(snapshot: Snapshot, path: string, offset: number): Cursor | undefined {
  const { index } = snapshot.schema.inputs;
  const own = index.files.get(path);
  for (const file of [...(own ? [own] : []), ...index.dependantsOf(path)]) {
    const found = file.snippets.flatMap((snippet) => {
      const inside = offsetIn(snippet, path, offset);
      const onReference = inside === undefined ? referenceAt(snippet, path, offset) : undefined;
      const at = inside ?? onReference?.piece.start;
      return at === undefined ? [] : { snippet, at, reference: onReference?.reference };
    });
    const [best] = found.sort((a, b) => b.snippet.text.length - a.snippet.text.length);
    if (best)
      return { file, resolved: snapshot.resolve(file, best.snippet), offset: best.at, reference: best.reference };
  }
  return undefined;
}

/** The start of the fullest SQL that the call at a position runs, as for `db.execute(query)`. */
export function cursorOfCallAt(snapshot: Snapshot, path: string, offset: number): Cursor | undefined {
  const file = snapshot.schema.inputs.index.files.get(path);
  const isHere = (place: Place | undefined): boolean => place?.file === path && touches(place, offset);
  const [snippet] = (file?.snippets ?? [])
    .filter(({ call, expression }) => call && (isHere(call.place) || isHere(expression)))
    .sort((a, b) => b.text.length - a.text.length);
  const resolved = file && snippet && snapshot.resolve(file, snippet);
  return resolved && { file, resolved, offset: resolved.steps[0]?.start ?? 0 };
}

/** Where a span of a snippet shows in a file: at its text, or at the use of the constant that has it. */
export function placeIn(path: string, snippet: Snippet, span: Span): Place | undefined {
  const written = placeOf(snippet, span);
  return written.file === path ? written : piecesIn(snippet, span)[0]?.via.find(({ file }) => file === path);
}

/** The parts of a span that are written in literals of the file. */
export function literalPartsIn(path: string, snippet: Snippet, span: Span): Place[] {
  return piecesIn(snippet, span)
    .filter(({ literal, source }) => literal && source.file === path)
    .map((piece) => sourceOf(piece, span));
}
