import { type Highlight, highlightsOf } from '../../features/highlights';
import { inOrder } from '../../text/edits';
import type { Span } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import { literalPartsIn } from './cursor';

/** Splits a span at line ends, since clients colour one line at a time. */
function byLine(text: string, span: Span): Span[] {
  return [...text.slice(span.start, span.end).matchAll(/[^\r\n]+/g)].map(({ index, 0: line }) => ({
    start: span.start + index,
    end: span.start + index + line.length,
  }));
}

/** The SQL tokens of a file, in order and without overlap. */
export function highlightsIn({ schema }: Snapshot, path: string): Highlight[] {
  const file = schema.inputs.index.files.get(path);
  const all = file?.snippets.flatMap((snippet) =>
    highlightsOf(snippet, schema.dialectOf(file, snippet)).flatMap((highlight) =>
      literalPartsIn(path, snippet, highlight)
        .flatMap((part) => byLine(file.text, part))
        .map((span) => ({ ...span, kind: highlight.kind })),
    ),
  );
  let end = 0;
  return inOrder(all ?? []).filter((highlight) => highlight.start >= end && (end = highlight.end) > 0);
}

/** The stretches of a file that are SQL. */
export function regionsIn({ schema }: Snapshot, path: string): Span[] {
  const pieces = schema.inputs.index.files.get(path)?.snippets.flatMap((snippet) => snippet.pieces) ?? [];
  const regions: Span[] = [];
  for (const { start, end } of inOrder(
    pieces.filter(({ literal, source }) => literal && source.file === path).map(({ source }) => source),
  )) {
    const last = regions.at(-1);
    if (last && start <= last.end) regions[regions.length - 1] = { start: last.start, end: Math.max(last.end, end) };
    else regions.push({ start, end });
  }
  return regions;
}
