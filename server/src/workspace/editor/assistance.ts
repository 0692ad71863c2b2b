import { completionsAt } from '../../features/completion/index';
import type { Suggestion } from '../../features/completion/item';
import { viewAt, viewOfStep } from '../../features/shared/statement-view';
import { describeColumn, type Hover, hoverAt } from '../../features/hover';
import { inlayHintsOf } from '../../features/inlay-hints';
import { type SignatureHelp, signatureHelpAt } from '../../features/signature-help';
import { expandStarAt } from '../../features/shared/star';
import { editsInFiles, placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import type { Source } from '../../schema/model/table';
import { sameName } from '../../sql/names';
import { type FileEdit, replace } from '../../text/edits';
import { relativePath } from '../../text/paths';
import { overlaps, type Span, touches } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import { cursorAt, placeIn } from './cursor';
import type { SourceFile } from '../index/source-file';

const MOST_VARIANTS_SHOWN = 4;
const LONGEST_EXPRESSION = 30;

/** The SQL that a string makes, with each run-time piece as its source in braces. */
function assembledText({ text, pieces }: Snippet, read: (path: string) => string | undefined): string {
  const parts = pieces.map(({ start, end, hole, source }) => {
    const expression = hole ? (read(source.file)?.slice(source.start, source.end) ?? '') : '';
    return hole ? `{${expression.length > LONGEST_EXPRESSION ? '…' : expression}}` : text.slice(start, end);
  });
  const lines = parts
    .join('')
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '');
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join('\n');
}

function assembledHover(snapshot: Snapshot, file: SourceFile, offset: number): Hover | undefined {
  const { index } = snapshot.schema.inputs;
  const isThere = ({ expression, pieces }: Snippet): boolean =>
    touches(expression, offset) ||
    pieces.some(({ literal, source }) => literal && source.file === file.path && touches(source, offset));
  const expression = file.snippets.find(isThere)?.expression;
  const variants = file.snippets.filter(
    (snippet) => snippet.expression.start === expression?.start && snippet.expression.end === expression.end,
  );
  const isAssembled = ({ pieces, assembled }: Snippet): boolean =>
    assembled === true ||
    pieces.some(({ via, hole }) => via.length > 0 || hole) ||
    new Set(pieces.map(({ literal }) => literal)).size > 1 ||
    pieces.some((piece, at) => at > 0 && /["'`]/.test(file.text.slice(pieces[at - 1]?.source.end, piece.source.start)));
  if (!expression || !(variants.length > 1 || variants.some(isAssembled))) return undefined;
  const shown = variants
    .slice(0, MOST_VARIANTS_SHOWN)
    .map((snippet) => assembledText(snippet, (path) => index.read(path)));
  const rest = variants.length - shown.length;
  return {
    span: touches(expression, offset) ? expression : { start: offset, end: offset },
    lead: variants.length === 1 ? 'This makes the SQL' : 'Depending on the branches taken, this makes',
    sql: shown.join('\n-- or\n'),
    notes: rest > 0 ? [{ text: `There are ${rest} more variants.` }] : [],
  };
}

/** The column that code reads from a result by name. */
function resultHover(
  snapshot: Snapshot,
  file: SourceFile,
  offset: number,
  nameOf: (source: Source) => string,
): Hover | undefined {
  for (const snippet of file.snippets) {
    const read = snippet.call?.reads?.find(({ place }) => place.file === file.path && touches(place, offset));
    const resolved = read && snapshot.resolve(file, snippet);
    const view = resolved?.steps[0] && viewOfStep(resolved, resolved.steps[0]);
    const found = view?.resolver.columnsAt(0).find(({ column }) => sameName(column.name, String(read?.column)));
    if (read && found) return { span: read.place, ...describeColumn(found, nameOf) };
  }
  return undefined;
}

/** The hover at a position of a file. Its span is one of that file. */
export function hoverIn(snapshot: Snapshot, path: string, offset: number): Hover | undefined {
  const { root, index } = snapshot.schema.inputs;
  const nameOf = (source: Source): string => relativePath(root, source.path) || '.';
  const cursor = cursorAt(snapshot, path, offset);
  const view = cursor && viewAt(cursor.resolved, cursor.offset);
  const hover = cursor && view && hoverAt(view, cursor.offset, nameOf);
  const span = hover && (cursor.reference ?? placeIn(path, cursor.resolved.snippet, hover.span));
  if (span) return { ...hover, span };
  const file = index.files.get(path);
  return file?.extraction && (resultHover(snapshot, file, offset, nameOf) ?? assembledHover(snapshot, file, offset));
}

export interface Completion extends Suggestion {
  readonly edit: FileEdit;
}

export function completionsIn(snapshot: Snapshot, path: string, offset: number): Completion[] | undefined {
  const cursor = cursorAt(snapshot, path, offset);
  const found = cursor && !cursor.reference ? completionsAt(cursor.resolved, cursor.offset) : undefined;
  if (!cursor || !found) return undefined;
  const { pieces } = cursor.resolved.snippet;
  const piece = pieces.findLast(({ literal, source }) => literal && source.file === path && touches(source, offset));
  // In `"SELECT na" + "m"` the word starts in an earlier literal, but a completion edits only this one.
  const start = offset - Math.max(0, cursor.offset - Math.max(found.span.start, piece?.start ?? 0));
  return found.suggestions.flatMap((suggestion) => {
    const text = piece?.literal?.escape(suggestion.text ?? suggestion.label);
    return text === undefined ? [] : { ...suggestion, edit: { file: path, ...replace({ start, end: offset }, text) } };
  });
}

export function signatureHelpIn(snapshot: Snapshot, path: string, offset: number): SignatureHelp | undefined {
  const cursor = cursorAt(snapshot, path, offset);
  return cursor && !cursor.reference ? signatureHelpAt(cursor.resolved, cursor.offset) : undefined;
}

/** The edits that write out the `*` at a position. */
export function starExpansionIn(snapshot: Snapshot, path: string, offset: number): FileEdit[] | undefined {
  const cursor = cursorAt(snapshot, path, offset);
  const view = cursor && !cursor.reference ? viewAt(cursor.resolved, cursor.offset) : undefined;
  const edit = cursor && view && expandStarAt(view, view.tokenAt(cursor.offset) ?? -1);
  if (!edit) return undefined;
  // A constant that several statements use may stand for other columns in each.
  const expressions = new Set(
    cursor.file.snippets
      .filter(({ pieces }) => pieces.some(({ source }) => source.file === path && touches(source, offset)))
      .map(({ text }) => text),
  );
  return expressions.size === 1
    ? editsInFiles(cursor.resolved.snippet, edit, ({ source }) => source.file === path)
    : undefined;
}

/** The column to show before each offset in a stretch of a file. Where variants disagree, none. */
export function inlayHintsIn(snapshot: Snapshot, path: string, range: Span): { offset: number; column: string }[] {
  const file = snapshot.schema.inputs.index.files.get(path);
  const hints = new Map<number, string | undefined>();
  for (const snippet of file?.snippets ?? []) {
    const isInView = snippet.pieces.some(({ source }) => source.file === path && overlaps(source, range));
    if (!file || !isInView || !/\b(?:insert|replace)\b/i.test(snippet.text)) continue;
    const resolved = snapshot.resolve(file, snippet);
    for (const step of resolved.steps.filter((each) => file.extraction ?? overlaps(placeOf(snippet, each), range))) {
      const view = viewOfStep(resolved, step);
      for (const { value, column } of view ? inlayHintsOf(view) : []) {
        const place = placeIn(path, snippet, { start: value.start, end: value.start + 1 });
        const opener = place && /\$?\{\s*$/.exec(file.text.slice(Math.max(0, place.start - 3), place.start))?.[0];
        const offset = place && place.start - (opener?.length ?? 0);
        if (offset !== undefined && touches(range, offset))
          hints.set(offset, hints.has(offset) && hints.get(offset) !== column ? undefined : column);
      }
    }
  }
  return [...hints].flatMap(([offset, column]) => (column === undefined ? [] : { offset, column }));
}
