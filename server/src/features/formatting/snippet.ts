import { segmentsOf } from '../../schema/sources/steps';
import { editsInFiles, placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { tokenizeWithComments } from '../../sql/tokens';
import { type Edit, type FileEdit, replace } from '../../text/edits';
import { overlaps, type Place, shifted, type Span, touches } from '../../text/span';
import { formatStatement, type Style } from './statement';

export interface Formatting {
  readonly edits: readonly FileEdit[];
  /** The statements that stay as they are because they could not be formatted. */
  readonly skipped: readonly { readonly place: Place; readonly problem: string }[];
}

/** One edit for each gap that differs, so that holes stay out of the edits and cursors stay on their tokens. */
function gapEdits(before: string, after: string, dialect: Dialect): Edit[] {
  if (before === after) return [];
  const [old, now] = [tokenizeWithComments(before, dialect), tokenizeWithComments(after, dialect)];
  return old.slice(1).flatMap((token, index) => {
    const span = { start: old[index]?.end ?? 0, end: token.start };
    const gap = after.slice(now[index]?.end, now[index + 1]?.start);
    return gap === before.slice(span.start, span.end) ? [] : replace(span, gap);
  });
}

function blanksBefore(text: string, offset: number): Span {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return { start, end: offset };
}

/** Formats the statements that meet a range of the file, or all. The snippet's literals must take line breaks as they are. */
export function formatSnippet(snippet: Snippet, dialect: Dialect, style: Style, range?: Span): Formatting {
  const { text } = snippet;
  const edits: FileEdit[][] = [];
  const skipped: Formatting['skipped'][number][] = [];
  const segments = segmentsOf(snippet, dialect);
  for (const [index, segment] of segments.entries()) {
    const place = placeOf(snippet, segment);
    const isWanted = !range || (range.start === range.end ? touches(place, range.start) : overlaps(place, range));
    if (segment.kind !== 'statement' || !isWanted) continue;
    const lead = blanksBefore(text, segment.start);
    const startsLine = lead.start === 0 ? snippet.evidence === 'script' : /[\r\n]/.test(text.charAt(lead.start - 1));
    // In SQL Server, indentation shows the IF or WHILE that a statement belongs to.
    const margin = dialect === 'sqlserver' && startsLine ? text.slice(lead.start, lead.end) : style.margin;
    const written = text.slice(segment.start, segment.end);
    const formatted = formatStatement(written, dialect, { ...style, margin });
    if ('problem' in formatted) {
      skipped.push({ place, problem: formatted.problem });
      continue;
    }
    const own = gapEdits(written, formatted.text, dialect).map((edit) =>
      replace(shifted(edit, segment.start), edit.text),
    );
    const previous = segments[index - 1];
    if (startsLine && text.slice(lead.start, lead.end) !== margin) own.unshift(replace(lead, margin));
    else if (previous && text.slice(previous.end, lead.start).trimStart() === ';')
      own.unshift(replace(lead, style.lineEnd + margin));
    const trail = /^\s+(?=;)/.exec(text.slice(segment.end, segments[index + 1]?.start))?.[0];
    if (trail && !snippet.pieces.some(({ hole, end }) => hole && end === segment.end))
      own.push({ start: segment.end, end: segment.end + trail.length, text: '' });
    const inFile = own.map((edit) => editsInFiles(snippet, edit, () => true));
    if (inFile.every((each) => each !== undefined)) edits.push(inFile.flat());
    else skipped.push({ place, problem: "a template's text stands where its spacing would change" });
  }
  return { edits: edits.flat(), skipped };
}
