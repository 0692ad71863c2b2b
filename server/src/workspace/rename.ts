import { dirname, join } from 'node:path';
import { fold, isNameOrString, nameKey } from '../sql/names';
import { tokenize } from '../sql/tokens';
import { applyEdits, offsetBefore } from '../text/edits';
import type { Place } from '../text/span';
import type { Snapshot } from './index/snapshot';
import type { RenamePlan } from './renaming/plan';
import type { Diagnostic } from './report/diagnostic';
import type { Workspace } from './workspace';

/** Under a doubt, or in a view, a missing name is only a warning. */
const isFault = ({ severity, code }: Diagnostic): boolean =>
  severity === 'error' ||
  (severity === 'warning' && /^(?:unknown-|ambiguous-|double-quoted|foreign-key-target)/.test(code));

function countOldName({ schema }: Snapshot, path: string, name: string): number {
  const file = schema.inputs.index.files.get(path);
  const tokens = file?.allSnippets.flatMap((snippet) => tokenize(snippet.text, schema.dialectOf(file, snippet))) ?? [];
  return tokens.filter((token) => isNameOrString(token) && nameKey(token) === fold(name)).length;
}

/**
 * Applies a rename in memory and checks the files again. Throws a RenameRefusal when one has a new fault, or has lost a
 * namesake. `restore` puts a file's own text back.
 */
export async function proveRename(
  workspace: Workspace,
  { draft, alter, newFiles }: RenamePlan,
  restore: (path: string) => void,
): Promise<void> {
  const { index } = workspace;
  const { edits, target } = draft;
  const paths = [...new Set([...draft.concerned, ...edits.byFile.keys()])];
  const texts = new Map([...edits.byFile].map(([path, own]) => [path, applyEdits(draft.textOf(path), own)]));
  // Without a migration, a script beside the schema stands for the ALTER that the user will run.
  const script = { path: join(dirname(target.table.source.path), 'pending rename.sql'), text: alter ?? '' };
  for (const { path, text } of newFiles.length > 0 || alter === undefined ? newFiles : [script]) texts.set(path, text);

  const faults = (): Diagnostic[] => paths.flatMap((path) => workspace.report(path).diagnostics.filter(isFault));
  const placeBefore = ({ file, start }: Place): Place => {
    const offset = offsetBefore(edits.byFile.get(file) ?? [], start);
    return { file, start: offset, end: offset + 1 };
  };
  const keyOf = (code: string, { file, start }: Place): string => `${code} ${start} ${file}`;
  const known = new Set(await workspace.run(() => faults().map(({ code, statement }) => keyOf(code, statement))));
  let problem: { place: Place; text: string } | undefined;
  try {
    for (const [path, text] of texts) workspace.setDocument(path, text, index.document(path)?.type);
    problem = await workspace.run((snapshot) => {
      const fault = faults().find(
        ({ code, place, statement }) =>
          !known.has(keyOf(code, placeBefore(statement))) && !draft.unfinished.meeting(placeBefore(place)),
      );
      if (fault) return { place: placeBefore(fault.place), text: `the new name would cause a fault: ${fault.message}` };
      const [file] =
        [...draft.namesakes].find(([path, count]) => countOldName(snapshot, path, target.name) < count) ?? [];
      return file === undefined
        ? undefined
        : {
            place: { file, start: 0, end: 0 },
            text: `something else named ${target.name} would change too, through text that the two share`,
          };
    });
  } finally {
    for (const path of texts.keys()) restore(path);
  }
  if (problem) draft.refuse(problem.place, problem.text);
}
