import type { Place } from '../../text/span';
import { placeOf } from '../flow/terms';
import type { Piece } from '../../snippet/snippet';
import type { Part, Text, UseChain } from '../values/value';
import { runTimeNameOf } from './symbols';

function usesOf(useChain: UseChain | undefined): Place[] {
  const uses: Place[] = [];
  for (let step = useChain; step; step = step.inner) uses.push(placeOf(step.use));
  return uses.reverse();
}

/** The parts whose source stands in the text more than once. An edit of one would change the others too. */
function repeatedIn(parts: readonly Part[]): Set<string> {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const part of parts) if (part.literal) (seen.has(sourceKey(part)) ? repeated : seen).add(sourceKey(part));
  return repeated;
}

const sourceKey = ({ source }: Part): string => `${source.module.id}:${source.start}`;

/** The map from the text back to the files. */
export function piecesOf(text: Text): Piece[] {
  const filled = text.parts.filter((part) => part.text);
  const parts = filled.length > 0 ? filled : [text.parts[0] ?? { text: '', source: text.origin }];
  const repeated = parts.length > 1 ? repeatedIn(parts) : undefined;
  let end = 0;
  return parts.map((part): Piece => {
    const start = end;
    end += part.text.length;
    const literal = repeated?.size && repeated.has(sourceKey(part)) ? undefined : part.literal;
    return {
      start,
      end,
      source: placeOf(part.source),
      via: usesOf(part.useChain),
      literal,
      hole: part.hole,
      runTimeName: runTimeNameOf(part),
    };
  });
}
