import { applyEdits, composeEdits, type Edit, type FileEdit } from '../text/edits';
import { placeKey } from '../text/span';
import type { Diagnostic } from './report/diagnostic';
import type { Workspace } from './workspace';

export interface Repair {
  readonly original: string;
  /** All passes together, as edits of the original text. */
  readonly edits: readonly Edit[];
  /** How many fixes they are. */
  readonly count: number;
}

const MOST_PASSES = 30;

/** One fix for each statement, since each was proved alone, and none that touches another's text. */
function chooseFixes(
  diagnostics: readonly Diagnostic[],
  unsafe: boolean,
  mayEdit: (path: string) => boolean,
): FileEdit[][] {
  const fixed = new Set<string>();
  const touched = new Map<string, Set<number>>();
  return diagnostics.flatMap((diagnostic) => {
    const statement = placeKey(diagnostic.statement);
    const fixes = fixed.has(statement)
      ? []
      : diagnostic.fixes().filter(({ edits }) => edits.every(({ file }) => mayEdit(file)));
    const fix = unsafe ? fixes[0] : fixes.find(({ safe }) => safe);
    const offsets = (edit: Edit): number[] =>
      Array.from({ length: edit.end - edit.start + 1 }, (_, index) => edit.start + index);
    if (!fix || fix.edits.some((edit) => offsets(edit).some((offset) => touched.get(edit.file)?.has(offset))))
      return [];
    for (const edit of fix.edits) {
      const own = touched.get(edit.file) ?? new Set<number>();
      for (const offset of offsets(edit)) own.add(offset);
      touched.set(edit.file, own);
    }
    fixed.add(statement);
    return [[...fix.edits]];
  });
}

/**
 * Applies fixes to the files, in memory, until none is left. The workspace keeps the repaired texts as unsaved
 * documents; the caller writes them or puts the originals back.
 */
export async function fixAll(
  workspace: Workspace,
  paths: readonly string[],
  unsafe: boolean,
): Promise<Map<string, Repair>> {
  const { index } = workspace;
  const allowed = new Set(paths);
  const files = new Map<string, Repair>();
  const seen = new Set<string>();
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const hasChanged = await workspace.run(() => {
      const fixes = chooseFixes(
        paths.flatMap((path) => workspace.report(path).diagnostics),
        unsafe,
        (path) => allowed.has(path),
      );
      const byFile = new Map<string, FileEdit[]>();
      for (const edit of fixes.flat()) {
        const edits = byFile.get(edit.file) ?? [];
        edits.push(edit);
        byFile.set(edit.file, edits);
      }
      // Two fixes that undo each other would go on for ever.
      const signature = JSON.stringify(fixes.slice(0, 100));
      if (fixes.length === 0 || seen.has(signature)) return false;
      seen.add(signature);
      for (const [path, edits] of byFile) {
        const text = index.read(path) ?? '';
        const { original, edits: earlier, count } = files.get(path) ?? { original: text, edits: [], count: 0 };
        const added = fixes.filter(([first]) => first?.file === path).length;
        files.set(path, { original, edits: composeEdits(original, earlier, edits), count: count + added });
        workspace.setDocument(path, applyEdits(text, edits), index.document(path)?.type);
      }
      return true;
    });
    if (!hasChanged) break;
  }
  return files;
}
