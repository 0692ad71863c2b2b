import { isVerbatim } from '../../snippet/mapping';
import type { Literal, Piece, Snippet } from '../../snippet/snippet';
import { HOLE } from '../../sql/tokens';
import { type Place, placeKey, touches } from '../../text/span';

const AS_IT_IS: Literal = { escape: (sql) => sql };
/** How an interpolation or a format field starts: `${x}`, `{x}`, `%s`, `@x`. */
const INTERPOLATION = /^\s*[${%@]/;

const routeOf = ({ via }: Piece): string => via.map(placeKey).join();
const isInsideBraces = (code: string): boolean => code.split('{').length > code.split('}').length;

/** The snippet's pieces, grouped by the string that they are written in. Strings inside an interpolation are left out. */
function stringsOf(pieces: readonly Piece[], source: string): Piece[][] {
  const strings: Piece[][] = [];
  for (const piece of pieces) {
    const current = strings.at(-1);
    const end = current?.at(-1)?.source.end ?? Infinity;
    const between = source.slice(end, piece.source.start);
    if (!current || end > piece.source.start || (between.trim() !== '' && !INTERPOLATION.test(between)))
      strings.push([piece]);
    else if (!isInsideBraces(between)) current.push(piece);
  }
  return strings;
}

/**
 * The multi-line string at a position as a snippet of its own. Each interpolation is a hole, even one whose text is
 * known, and the margin that a text block loses is back in the text.
 */
export function multiLineStringAt(snippet: Snippet, path: string, source: string, offset: number): Snippet | undefined {
  const written = snippet.pieces.filter(({ literal, hole, source }) => literal && !hole && source.file === path);
  const atCursor = written.find(({ source }) => touches(source, offset));
  const own = stringsOf(
    written.filter((piece) => atCursor && routeOf(piece) === routeOf(atCursor)),
    source,
  ).find((string) => string.some((piece) => piece === atCursor));
  const hasLineBreak = (piece: Piece): boolean =>
    /[\r\n]/.test(snippet.text.slice(piece.start, piece.end)) &&
    (isVerbatim(piece) || source.slice(piece.source.start, piece.source.end) === '\r\n');
  if (!own?.some(hasLineBreak)) return undefined;
  const pieces: Piece[] = [];
  let text = '';
  const add = (value: string, place: Place): void => {
    const rest = value === HOLE ? { hole: 'unknown' as const } : { literal: AS_IT_IS };
    pieces.push({ start: text.length, end: text.length + value.length, source: place, via: [], ...rest });
    text += value;
  };
  for (const piece of own) {
    const between = { file: path, start: pieces.at(-1)?.source.end ?? piece.source.start, end: piece.source.start };
    const code = source.slice(between.start, between.end);
    const middle = between.end - code.trimStart().length;
    if (middle > between.start) add(source.slice(between.start, middle), { ...between, end: middle });
    if (middle < between.end) add(HOLE, { ...between, start: middle });
    const spelling = source.slice(piece.source.start, piece.source.end);
    add(spelling.trim() === '' ? spelling : snippet.text.slice(piece.start, piece.end), piece.source);
  }
  return { text, pieces, expression: snippet.expression, evidence: 'marked' };
}
