import { type Formatting, formatSnippet } from '../../features/formatting/snippet';
import { haveSameTokens } from '../../features/formatting/statement';
import { multiLineStringAt } from '../../features/formatting/string-literal';
import { scriptFormatOf } from '../../languages/index';
import { placeOf } from '../../snippet/mapping';
import { applyEdits, type FileEdit } from '../../text/edits';
import { lineEndOf } from '../../text/lines';
import type { Span } from '../../text/span';
import type { Snapshot } from '../index/snapshot';

/** Formats a script, or the statements that meet a range of it. Undefined for a file that is not plain SQL. */
export function formatScript({ schema }: Snapshot, path: string, indent: string, range?: Span): Formatting | undefined {
  const file = schema.inputs.index.files.get(path);
  const snippet = file?.snippets[0];
  if (!file?.isScript || !snippet || scriptFormatOf(path)) return undefined;
  const style = { indent, margin: '', lineEnd: lineEndOf(file.text) };
  return formatSnippet(snippet, schema.dialectOf(file, snippet), style, range);
}

/** The edits that format the SQL in the multi-line string at a position. Undefined when there is nothing to do. */
export function formatString({ schema }: Snapshot, path: string, offset: number): readonly FileEdit[] | undefined {
  const { index } = schema.inputs;
  const file = index.files.get(path);
  if (!file || file.isScript) return undefined;
  for (const snippet of file.snippets) {
    const string = snippet.assembled ? undefined : multiLineStringAt(snippet, path, file.text, offset);
    const first = string?.text.search(/\S/) ?? -1;
    if (!string || first < 0) continue;
    const { start } = placeOf(string, { start: first, end: first + 1 });
    const lead = file.text.slice(file.text.lastIndexOf('\n', start) + 1, start);
    // Each line has a mark that the program cuts off, as with `trimMargin()`.
    if (lead.trim() === '|') return undefined;
    const indent = /^\S.*[:{]\s*\n([ \t]+)\S/m.exec(file.text)?.[1] ?? '  ';
    const margin = lead.trim() === '' ? lead : lead.slice(0, lead.search(/\S/)) + indent;
    const dialect = schema.dialectOf(file, snippet);
    const { edits } = formatSnippet(string, dialect, { indent, margin, lineEnd: lineEndOf(file.text) });
    if (edits.length === 0) return undefined;
    // The string may be one part of the SQL, or of several, so the edited code is read again.
    const after = index.preview(file, applyEdits(file.text, edits)).snippets;
    const isSame =
      after.length === file.snippets.length &&
      file.snippets.every(({ text }, at) => {
        const edited = after[at]?.text ?? '';
        return text === edited || haveSameTokens(text, edited, dialect);
      });
    return isSame ? edits : undefined;
  }
  return undefined;
}
