import { waysToNameColumn, waysToNameTable } from '../../libraries/orms/explicit-names';
import { placeOf } from '../../snippet/mapping';
import { fold, nameKey } from '../../sql/names';
import { type Token, tokenize } from '../../sql/tokens';
import { applyEdits, type Edit, replace } from '../../text/edits';
import type { SourceFile } from '../index/source-file';
import type { RenameDraft } from './draft';
import type { Occurrence } from './sql-edits';

/** Each try reads the file again. */
const MOST_STRINGS_TRIED = 12;
const MOST_STRINGS_TOGETHER = 4;

/** Types are left out: a foreign key takes its parent's, and loses it until it has the new name too. */
const nameTokens = (sql: string): Token[] => tokenize(sql).filter(({ kind }) => kind === 'quoted');
const namesInModels = ({ models }: SourceFile): string[] => models.flatMap(({ text }) => nameTokens(text).map(nameKey));

/** The strings `"title"` and `"team.title"` of a file, and the `team` of the latter. */
function stringsWith(text: string, name: string): { start: number; end: number }[] {
  const pattern = new RegExp(
    `(?<=["'\`](?:\\w+\\.)?)${name.replace(/[^\p{L}\p{N}_]/gu, '.')}(?=(?:\\.\\w+)?["'\`])`,
    'giu',
  );
  return [...text.matchAll(pattern)].map(({ index }) => ({ start: index, end: index + name.length }));
}

/** Some edits work only together: Room's `Index("title")` is lost unless it changes with its column. */
function fewestEdits(
  strings: readonly Edit[],
  ways: readonly Edit[][],
  works: (edits: readonly Edit[]) => boolean,
): readonly Edit[] {
  const alone = [...strings.map((edit) => [edit]), ...ways].find(works);
  if (alone) return alone;
  for (let count = 1; count <= Math.min(strings.length, MOST_STRINGS_TOGETHER); count++) {
    const nearest = strings.slice(0, count);
    const way = [[], ...ways].find((each) => works([...each, ...nearest]));
    if (!way) continue;
    let kept = [...way, ...nearest];
    for (const edit of nearest) {
      const others = kept.filter((each) => each !== edit);
      if (works(others)) kept = others;
    }
    return kept;
  }
  return [];
}

/**
 * A model's DDL is made by its ORM's reader, so no text of it maps back to the file. An edit of the declaration is right
 * when the reader then gives the same DDL with the new name in some of the uses.
 */
function renameInFile(draft: RenameDraft, file: SourceFile, uses: readonly Occurrence[]): void {
  const { snapshot, target, newName } = draft;
  const original = namesInModels(file);
  const positionOf = ({ snippet, span }: Occurrence): number =>
    file.models.slice(0, file.models.indexOf(snippet)).reduce((count, { text }) => count + nameTokens(text).length, 0) +
    nameTokens(snippet.text).findIndex(({ end }) => end >= span.end);
  const positions = new Map(uses.map((use) => [positionOf(use), use]));
  /** The uses that still have the old name. Undefined when anything else has changed, other than a name made of it. */
  const remainingAfter = (extra: readonly Edit[]): Occurrence[] | undefined => {
    const edits = [...(draft.edits.byFile.get(file.path) ?? []), ...extra];
    const names =
      edits.length === 0
        ? original
        : namesInModels(snapshot.schema.inputs.index.preview(file, applyEdits(file.text, edits)));
    const mayChange = (old: string, at: number): boolean =>
      positions.has(at) ? names[at] === fold(newName) : old !== fold(target.name) && old.includes(fold(target.name));
    if (names.length !== original.length || original.some((old, at) => names[at] !== old && !mayChange(old, at)))
      return undefined;
    return [...positions].flatMap(([at, use]) => (names[at] === fold(newName) ? [] : use));
  };

  let remaining = remainingAfter([]) ?? uses;
  const isWritable = /^[\p{L}\p{N}_ -]+$/u.test(newName) && !snapshot.schema.inputs.index.guesses.has(file.path);
  for (const use of isWritable ? uses : []) {
    if (!remaining.includes(use)) continue;
    const place = placeOf(use.snippet, use.span);
    const strings = stringsWith(file.text, target.name)
      .filter((span) => !draft.edits.meeting({ ...span, file: file.path }))
      .sort((a, b) => Math.abs(a.start - place.start) - Math.abs(b.start - place.start))
      .slice(0, MOST_STRINGS_TRIED);
    const isField =
      place.file === file.path && use.view.statement.tableBody?.columns.some(({ name }) => name === use.token);
    const isModel = place.file === file.path && use.view.statement.ddl?.name === use.token;
    const ways = [
      ...(isField ? waysToNameColumn(file.text, place, newName) : []),
      ...(isModel ? waysToNameTable(file.text, place, newName) : []),
    ];
    const edits = fewestEdits(
      strings.map((span) => replace(span, newName)),
      ways,
      (tried) => remainingAfter(tried)?.includes(use) === false,
    );
    for (const edit of edits) draft.edit({ ...edit, file: file.path });
    if (edits.length > 0) remaining = remainingAfter([]) ?? remaining;
  }
  for (const use of remaining)
    draft.leaveOpen(placeOf(use.snippet, use.span), 'Check that this model gets the new name');
  // Any other string in a model with the old name is a field's name, or a namesake's.
  if (remaining.length === 0) for (const { snippet } of uses) draft.understood.add(snippet.expression);
}

/** Renames the table or column in ORM declarations. Fields and classes keep their names. */
export function renameInModels(draft: RenameDraft, occurrences: readonly Occurrence[]): void {
  const uses = occurrences.filter(({ role }) => role === 'use');
  for (const file of new Set(uses.map((use) => use.file)))
    renameInFile(
      draft,
      file,
      uses.filter((use) => use.file === file),
    );
  draft.needsAlter ||= uses.length > 0;
  for (const { file, snippet, role } of occurrences) {
    if (role !== 'namesake' && role !== 'past') continue;
    draft.keepNamesake(file.path);
    if (!uses.some((use) => use.snippet === snippet)) draft.understood.add(snippet.expression);
  }
}
