import { HOLE } from '../sql/tokens';
import type { Piece, Snippet } from './snippet';

/** The snippet with symbols in place of the holes at these offsets. */
export function withSymbols(snippet: Snippet, symbols: ReadonlyMap<number, string>): Snippet {
  const offsets = new Map<number, number>();
  let text = '';
  const pieces = snippet.pieces.map((piece): Piece => {
    const written = snippet.text.slice(piece.start, piece.end);
    const symbol = written === HOLE ? symbols.get(piece.start) : undefined;
    const start = text.length;
    text += symbol ?? written;
    if (symbol === undefined) offsets.set(piece.start, start);
    return { ...piece, start, end: text.length, ...(symbol !== undefined && { hole: undefined, literal: undefined }) };
  });
  const pastes = snippet.call?.pastes?.flatMap((paste) => {
    const offset = offsets.get(paste.offset);
    return offset === undefined ? [] : { ...paste, offset };
  });
  const call = snippet.call && { ...snippet.call, pastes };
  return { ...snippet, text, pieces, call, withHoles: snippet };
}
