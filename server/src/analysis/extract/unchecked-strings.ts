import type { Snippet } from '../../snippet/snippet';
import { firstEndingAfter, type Place } from '../../text/span';
import { readsLikeStatement } from '../flow/looks-like-sql';
import { type Module, placeOf } from '../flow/terms';
import { roughTextOf } from './rough-text';

/** Each `q += …` leads back through all those before it. The first of a long chain speaks for the rest. */
const MOST_TERMS = 200;

/** The strings that read like a statement, and of which no snippet holds a piece. `listed` are known to be left out. */
export function uncheckedStrings(module: Module, snippets: readonly Snippet[], listed: readonly Place[]): Place[] {
  const starts: number[] = [];
  const note = ({ file, start }: Place): unknown => file === module.path && starts.push(start);
  listed.forEach(note);
  for (const { pieces } of snippets)
    for (const { source, via } of pieces) {
      note(source);
      via.forEach(note);
    }
  const used = Array.from(new Uint32Array(new Set(starts)).sort(), (start) => ({ start, end: start + 1 }));
  const strings = module.terms.sqlStrings
    .filter(({ kind, start, end }) => {
      const isUsed = (used[firstEndingAfter(used, start)]?.start ?? Infinity) < end;
      return !isUsed && (kind === 'literal' || kind === 'operation');
    })
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const places: Place[] = [];
  for (const term of strings) {
    const isInLast = term.start < (places.at(-1)?.end ?? 0);
    if (!isInLast && readsLikeStatement(roughTextOf(term, MOST_TERMS))) places.push(placeOf(term));
  }
  return places;
}
