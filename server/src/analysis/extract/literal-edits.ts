import { isVerbatim } from '../../snippet/mapping';
import type { Piece, Snippet } from '../../snippet/snippet';
import { contains, type Place, type Span } from '../../text/span';
import { readsLikeStatement } from '../flow/looks-like-sql';
import type { LibrarySet } from '../ir/library-set';
import { changeBetween, type TextChange } from '../ir/tree-sitter';
import type { Extraction } from './extraction';

/** Characters that mean nothing to any kind of literal. */
const INERT = /^[\w ,.*=<>()?+-]*$/;
const ONE_LITERAL = /^(?:[a-z]{0,2}("""|'''|["'`]))[^]*\1$/i;
/** Words that the search for migration code, drivers and options reads from the file's text. */
const READ_FROM_TEXT = /version|table_x?info|sqlite_|alter|drop|pragma|foreign_?keys|jdbc|:\/\/|D1Database/i;

/** The snippet is one literal that goes straight to a driver as it is, so no other code sees its text. */
function isDirect(
  { evidence, call, expression, pieces, assembled }: Snippet,
  source: string,
  text: string,
  { drivers }: LibrarySet,
): boolean {
  const row = drivers.find(({ name }) => name === call?.driver?.name);
  const written = source.slice(expression.start, expression.end);
  const hasMargin = pieces.some(({ literal }) => literal?.losesMargin);
  const isPlain = ({ via, literal, source: place }: Piece, index: number): boolean =>
    via.length === 0 &&
    !!literal &&
    contains(expression, place) &&
    place.start === (pieces[index - 1]?.source.end ?? place.start);
  const isPassedAsItIs =
    evidence === 'driver-call' &&
    !assembled &&
    !!row &&
    !row.takesFragments &&
    (!row.expands || text.search(row.expands) < 0);
  const isWhole =
    (pieces[0]?.source.start ?? 0) - expression.start <= 5 && expression.end - (pieces.at(-1)?.source.end ?? 0) <= 3;
  return isPassedAsItIs && isWhole && !hasMargin && ONE_LITERAL.test(written) && pieces.every(isPlain);
}

/** Copies whatever holds a place of the file that the change moves. The rest stays the same object. */
function mover(
  path: string,
  { start, oldEnd, newEnd }: TextChange,
): { span<T extends Span>(span: T): T; places<T>(value: T): T } {
  const by = newEnd - oldEnd;
  const span = <T extends Span>(old: T): T =>
    old.end < oldEnd
      ? old
      : Object.assign({}, old, { start: old.start > start ? old.start + by : old.start, end: old.end + by });
  const places = <T>(value: T): T => {
    if (typeof value !== 'object' || value === null) return value;
    if ('file' in value) return value.file === path ? span(value as T & Place) : value;
    let copy: T | undefined;
    for (const key in value) {
      const moved = places(value[key]);
      if (moved !== value[key])
        (copy ??= (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as T)[key] = moved;
    }
    return copy ?? value;
  };
  return { span, places };
}

/**
 * The extraction after plain typing inside a literal that is handed straight to a driver. That changes one statement
 * and moves what follows, so the code needn't be read again. Undefined for any other edit.
 */
export function afterRetyping(
  path: string,
  extraction: Extraction,
  before: string,
  after: string,
  libraries: LibrarySet,
): Extraction | undefined {
  const change = changeBetween(before, after);
  const { start, oldEnd, newEnd } = change;
  const holds = ({ source }: Piece): boolean => source.file === path && source.start < start && oldEnd <= source.end;
  const [snippet, another] = extraction.snippets.filter(({ pieces }) => pieces.some(holds));
  const piece = snippet?.pieces.find(holds);
  if (!snippet || another || !piece || extraction.skipped.length > 0) return undefined;
  const isInert = INERT.test(before.slice(start - 2, oldEnd)) && INERT.test(after.slice(start, newEnd));
  const at = piece.start + start - piece.source.start;
  const text = snippet.text.slice(0, at) + after.slice(start, newEnd) + snippet.text.slice(at + oldEnd - start);
  const keepsVerb = /\w\s/.test(text.slice(0, at));
  if (
    !isVerbatim(piece) ||
    !isInert ||
    !keepsVerb ||
    !isDirect(snippet, before, text, libraries) ||
    ![snippet.text, text].every((sql) => readsLikeStatement(sql) && !READ_FROM_TEXT.test(sql))
  )
    return undefined;

  const move = mover(path, change);
  const by = newEnd - oldEnd;
  const moveSnippet = (old: Snippet): Snippet => {
    const routine = old.routine && {
      name: old.routine.name,

      span: move.span(old.routine.span),
    };
    const moved = move.places(old);
    const shifted = routine?.span === old.routine?.span ? moved : Object.assign({}, moved, { routine });
    if (old !== snippet) return shifted;
    const pieces = shifted.pieces.map((each) =>
      each.end < piece.end
        ? each
        : { ...each, start: each.start > piece.start ? each.start + by : each.start, end: each.end + by },
    );
    return { ...shifted, text, pieces };
  };
  return {
    ...extraction,
    snippets: extraction.snippets.map(moveSnippet),
    connections: move.places(extraction.connections),
    unchecked: move.places(extraction.unchecked),
    unreadTables: move.places(extraction.unreadTables),
    routines: extraction.routines.map((routine) => ({ ...routine, span: move.span(routine.span) })),
    upgradePlans: move.places(extraction.upgradePlans),
    upgradeSigns: move.places(extraction.upgradeSigns).map((sign) => ({ ...sign, span: move.span(sign.span) })),
    ignoreComments: extraction.ignoreComments.map((comment) => move.span(comment)),
  };
}
