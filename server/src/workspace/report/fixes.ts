import { isImprovement } from '../../check/proof';
import type { SnippetFinding } from '../../check/snippet';
import type { Fix } from '../../rules/shared/rule';
import { editsInFiles } from '../../snippet/mapping';
import type { Piece, Snippet } from '../../snippet/snippet';
import { applyEdits, type FileEdit, inOrder, offsetBefore } from '../../text/edits';
import { shifted, touches } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-file';
import type { ProvedFix } from './diagnostic';
import type { SharedText } from './shared-text';

export interface FindingInFile {
  readonly file: SourceFile;
  readonly snippet: Snippet;
  readonly found: SnippetFinding;
}

export function haveOverlap(edits: readonly FileEdit[]): boolean {
  const files = new Set(edits.map(({ file }) => file));
  return [...files].some((path) =>
    inOrder(edits.filter(({ file }) => file === path)).some(
      (edit, index, all) => edit.start < (all[index - 1]?.end ?? 0),
    ),
  );
}

function inFiles(sharedText: SharedText, { snippet, found }: FindingInFile, fix: Fix): FileEdit[] | undefined {
  const { snippet: home = snippet, offset = found.offset } = fix.definition ?? {};
  const verdicts = new Map<Piece, boolean>();
  const mayChange = (piece: Piece): boolean => {
    const verdict = verdicts.get(piece) ?? sharedText.mayChange(home, found, piece);
    verdicts.set(piece, verdict);
    return verdict;
  };
  const mapped = fix.edits.map((edit) => editsInFiles(home, { ...shifted(edit, offset), text: edit.text }, mayChange));
  if (!mapped.every((edits) => edits !== undefined)) return undefined;
  const edits = [...mapped.flat(), ...(fix.fileEdits ?? []).map((edit) => ({ ...edit }))];
  return edits.length === 0 || haveOverlap(edits) ? undefined : edits;
}

/** Reads the edited code again, and checks the same call. */
function provesInFile(
  snapshot: Snapshot,
  { file, snippet, found }: FindingInFile,
  edits: readonly FileEdit[],
): boolean {
  if (edits.some((edit) => edit.file !== file.path)) return false;
  const { expression, call } = snippet;
  const offsets = [expression, call?.place ?? expression].map(({ start }) =>
    edits.reduce(
      (offset, edit) => (edit.end <= start ? offset + edit.text.length - (edit.end - edit.start) : offset),
      start,
    ),
  );
  const edited = snapshot.schema.inputs.index.preview(file, applyEdits(file.text, edits), offsets);
  const after = edited.snippets.filter((each) => touches(expression, offsetBefore(edits, each.expression.start)));
  const before = file.snippets.filter((each) => touches(expression, each.expression.start));
  if (after.length === 0) return false;
  const known = snapshot.resultsOf(file);
  const findingsBefore = before.flatMap((each) => known.get(each)?.findings ?? []);
  const findingsAfter = [...snapshot.check(file.isScript ? edited : file, after).values()].flatMap(
    (result) => result.findings,
  );
  return isImprovement(found.rule.code, findingsBefore, findingsAfter);
}

/** The rule's fixes that can be written into the files, and that checking again bears out. */
export function provedFixes(snapshot: Snapshot, sharedText: SharedText, origin: FindingInFile): ProvedFix[] {
  const { found, snippet, file } = origin;
  const { guesses } = snapshot.schema.inputs.index;
  // A piece that stands twice in a statement, or in other branches too, changes more than the SQL edit says.
  const isEntangled =
    !file.isScript &&
    (file.snippets.some((other) => other !== snippet && other.expression.start === snippet.expression.start) ||
      new Set(snippet.pieces.map(({ source }) => source.start)).size < snippet.pieces.length);
  return (found.finding.fixes?.() ?? []).flatMap((fix) => {
    const edits = inFiles(sharedText, origin, fix);
    if (!edits || [file.path, ...edits.map((edit) => edit.file)].some((path) => guesses.has(path))) return [];
    if (!fix.addsStatement && found.proves?.(fix) === false) return [];
    const isLocal = !fix.definition && edits.every((edit) => edit.file === file.path);
    const needsFile =
      fix.addsStatement ?? (!file.isScript && (!found.proves || !!fix.fileEdits || (isEntangled && isLocal)));
    return needsFile && !provesInFile(snapshot, origin, edits) ? [] : { title: fix.title, safe: fix.safe, edits };
  });
}
