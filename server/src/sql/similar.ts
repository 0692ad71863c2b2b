import { distance } from 'fastest-levenshtein';
import { fold } from './names';

function differsBySwap(a: string, b: string): boolean {
  if (a.length !== b.length) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}

/** The edit distance, where two neighbours swapped count as one slip of the fingers. */
function typingDistance(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && differsBySwap(a, b) ? 1 : edits;
}

/** The candidates that the name may be a misspelling of, the nearest first. */
export function nearestNames(name: string, candidates: Iterable<string>, most = 3): string[] {
  const wanted = fold(name);
  const allowed = wanted.length < 3 ? 0 : wanted.length < 6 ? 1 : wanted.length < 12 ? 2 : 3;
  const bare = wanted.replaceAll('_', '');
  const scores = new Map<string, number>();
  for (const candidate of candidates) {
    const other = fold(candidate);
    if (other === wanted || Math.abs(other.length - wanted.length) > 3) continue;
    const isPlural = wanted.replace(/ies$/, 'y') === other || other.replace(/ies$/, 'y') === wanted;
    // An ORM's field `owner` is the column `owner_id`.
    const isItsKey = other.replace(/_?id$/, '') === wanted;
    const score = isPlural || isItsKey || other.replaceAll('_', '') === bare ? 1 : typingDistance(wanted, other);
    if (score <= allowed || (score === 1 && wanted.length === 2 && other.length > 1)) scores.set(candidate, score);
  }
  return [...scores.keys()].sort((a, b) => (scores.get(a) ?? 0) - (scores.get(b) ?? 0)).slice(0, most);
}

/** The name is one wrong letter inside another: a typing error, and unlike any name that a person would choose. */
export function isTypoOf(name: string, candidate: string): boolean {
  const [a, b] = [fold(name), fold(candidate)];
  const letters = (text: string): string => text.replace(/[\d_]/g, '');
  const isRespelling = letters(a) === letters(b) && !a.includes('__') && (a.length !== b.length || /\d/.test(a));
  if (Math.max(a.length, b.length) < 4 || isRespelling || typingDistance(a, b) !== 1) return false;
  return differsBySwap(a, b) || (a[0] === b[0] && a.at(-1) === b.at(-1));
}
