import { clashIn } from '../../features/rename/clashes';
import { isTargetColumn, type NameRole, roleOf } from '../../features/rename/names';
import { type StatementView, viewOfStep } from '../../features/shared/statement-view';
import { editsInFiles, piecesIn, placeOf, sourceOf } from '../../snippet/mapping';
import type { Piece, Snippet } from '../../snippet/snippet';
import { fold, isNameOrString, nameKey, quoteLike, quoteName, sameName } from '../../sql/names';
import type { Token } from '../../sql/tokens';
import { type FileEdit, replace } from '../../text/edits';
import { contains, type Place, shifted, type Span } from '../../text/span';
import { sourceTypeOf } from '../files/file-kinds';
import type { SourceFile } from '../index/source-file';
import { PlaceSet, type RenameDraft } from './draft';
import { columnBehind, innerSpan } from './target';

/** A token with the old name. */
export interface Occurrence {
  readonly file: SourceFile;
  readonly snippet: Snippet;
  readonly view: StatementView;
  readonly token: Token;
  /** Where the name stands in the snippet, without its quotes. */
  readonly span: Span;
  readonly role: NameRole | 'past';
}

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** A name with a quote in it is spelt in several ways, so any text may have it. */
export const mayName = (text: string, name: string): boolean => /["'`\]]/.test(name) || fold(text).includes(fold(name));

function occurrencesIn(draft: RenameDraft, file: SourceFile, snippet: Snippet): Occurrence[] {
  const { snapshot, target, newName } = draft;
  const matters = (text: string): boolean =>
    mayName(text, target.name) || mayName(text, newName) || /\bnatural\b/i.test(text);
  if (!matters(snippet.text)) return [];
  draft.concerned.add(file.path);
  const resolved = snapshot.resolve(file, snippet);
  const isPast = target.isPast(snippet);
  return resolved.steps.flatMap((step) => {
    const text = snippet.text.slice(step.start, step.end);
    const view = matters(text) ? viewOfStep(resolved, step) : undefined;
    if (!view && mayName(text, target.name) && !isPast)
      draft.leaveOpen(placeOf(snippet, step), 'The statement is too large to read');
    if (!view) return [];
    const found = view.statement.tokens.flatMap((token, index): Occurrence[] => {
      if (!isNameOrString(token) || nameKey(token) !== fold(target.name)) return [];
      const role = roleOf(view, index, token, target);
      draft.needsAlter ||= isPast && role === 'use';
      const span = shifted(innerSpan(token), step.start);
      return [{ file, snippet, view, token, span, role: isPast && role !== 'namesake' ? 'past' : role }];
    });
    const uses = found.filter(({ role }) => role === 'use').map(({ token }) => token);
    const clash = isPast ? undefined : clashIn(view, uses, target, newName);
    if (clash) draft.refuse(placeOf(snippet, shifted(clash.token, step.start)), clash.problem);
    return found;
  });
}

export function findOccurrences(draft: RenameDraft): Occurrence[] {
  return draft.files.flatMap((file) => file.allSnippets.flatMap((snippet) => occurrencesIn(draft, file, snippet)));
}

/** Of `PREFIX + "team"`, only the last part changes, and only to a name with the same prefix. */
function editFor(draft: RenameDraft, { snippet, view, token, span }: Occurrence): FileEdit | undefined {
  const { dialect } = view.statement;
  const written =
    token.kind === 'word' ? quoteName(draft.newName, dialect) : quoteLike(token, draft.newName).slice(1, -1);
  const last = piecesIn(snippet, span).at(-1);
  if (!last) return undefined;
  const prefix = snippet.text.slice(span.start, Math.max(span.start, last.start));
  if (!written.startsWith(prefix) || written === prefix) return undefined;
  if (written !== draft.newName && contains(span, last) && (last.via.length > 0 || snippet.assembled))
    draft.refuse(
      last.source,
      `the name stands alone in a string, where ${draft.newName} can't have the quotes that it needs in SQL`,
    );
  const { guesses } = draft.snapshot.schema.inputs.index;
  const edit = replace({ start: span.start + prefix.length, end: span.end }, written.slice(prefix.length));
  return editsInFiles(snippet, edit, ({ source }) => !guesses.has(source.file))?.[0];
}

/** Writes the old name in place of a use of a constant: `"ADD " + TITLE` becomes `"ADD " + "title"`, and `${TITLE}` becomes `title`. */
function inlined(
  draft: RenameDraft,
  { snippet, span }: Occurrence,
  piece: Piece,
  taken: PlaceSet,
): FileEdit | undefined {
  const name = snippet.text.slice(piece.start, piece.end);
  const bringsOnlyName = (use: Place): boolean =>
    snippet.pieces.every(
      (other) =>
        other.start === other.end ||
        !other.via.some((each) => each.file === use.file && contains(use, each)) ||
        snippet.text.slice(other.start, other.end) === name,
    );
  const use = piece.via.findLast(
    (each) => !taken.meeting(each) && /^[\w$.]+$/.test(draft.sourceAt(each)) && bringsOnlyName(each),
  );
  if (!use || !contains(span, piece) || !IDENTIFIER.test(name)) return undefined;
  const text = draft.textOf(use.file);
  const opener = /\$?\{\s*$|\$$/.exec(text.slice(Math.max(0, use.start - 10), use.start))?.[0] ?? '';
  const closer = opener.includes('{') ? /^\s*\}/.exec(text.slice(use.end, use.end + 10))?.[0] : '';
  const whole = { file: use.file, start: use.start - opener.length, end: use.end + (closer?.length ?? 0) };
  const isInString =
    closer !== undefined &&
    (/["'`]/.test(text.charAt(whole.start - 1)) ||
      snippet.pieces.some(
        ({ literal, source }) =>
          literal && source.file === use.file && (source.end === whole.start || source.start === whole.end),
      ));
  return isInString ? { ...whole, text: name } : { ...use, text: `"${name}"` };
}

/** A constant that changes may also serve a namesake or a past migration, and those must keep the old name. */
function keep(draft: RenameDraft, occurrence: Occurrence, taken: PlaceSet): void {
  const { file, snippet, span } = occurrence;
  const piece = piecesIn(snippet, span).find((each) => draft.edits.meeting(sourceOf(each, span)));
  const edit = piece && inlined(draft, occurrence, piece, taken);
  if (edit) draft.edit(edit);
  if (!piece || edit) draft.keepNamesake(file.path);
  else if (draft.target.isPast(snippet))
    draft.leaveOpen(snippet.expression, 'This upgrade code shares its SQL with live code, and gets the new name');
  else
    draft.refuse(
      snippet.expression,
      `the same text also names something else (see ${draft.describe(sourceOf(piece, span))})`,
    );
}

/** Drizzle's `${team.title}` gets its name from the model. */
function standsForModel(draft: RenameDraft, { literal, via, source }: Piece): boolean {
  const isReference = !literal && via.length === 0 && /^(?:\$\{)?[\w$.]+\}?$/.test(draft.sourceAt(source));
  return isReference && draft.target.table.source.kind === 'model';
}

/** Renames the uses in SQL that is written in scripts and in code. */
export function renameInSql(draft: RenameDraft, occurrences: readonly Occurrence[]): void {
  const taken = new PlaceSet();
  for (const occurrence of occurrences) {
    const { snippet, view, span, role } = occurrence;
    const pieces = piecesIn(snippet, span);
    for (const piece of pieces) draft.understood.add(sourceOf(piece, span));
    if (role === 'unproved')
      draft.leaveOpen(placeOf(snippet, span), 'Its table is not known for certain', editFor(draft, occurrence));
    if (role !== 'use') continue;
    for (const use of pieces.flatMap(({ via }) => via)) taken.add(use);
    const edit = editFor(draft, occurrence);
    if (edit) draft.edit(edit);
    else if (!pieces.every((piece) => standsForModel(draft, piece))) {
      draft.leaveOpen(placeOf(snippet, span), 'This use has to be changed by hand');
      // Its text may be written far from the statement: `fields = ["team." + each for each in names]`.
      for (const piece of pieces) draft.unfinished.add(piece.source);
      draft.unfinished.add(
        placeOf(snippet, shifted({ start: 0, end: view.statement.text.length }, view.checkInput.offset)),
      );
    }
  }
  for (const each of occurrences) if (each.role === 'namesake' || each.role === 'past') keep(draft, each, taken);
}

/** The edit of `row["title"]`, `row.title` or `const { title } = row`. The variable of the last keeps its name. */
function editOfRead(draft: RenameDraft, place: Place, slot: Place | undefined): FileEdit | undefined {
  const { newName, target } = draft;
  const text = draft.textOf(place.file);
  if (slot && /["'`]/.test(text.charAt(slot.start - 1)))
    return /^[\p{L}\p{N}_ -]+$/u.test(newName) ? { ...slot, text: newName } : undefined;
  if (!IDENTIFIER.test(newName) || draft.sourceAt(place) !== target.name) return undefined;
  const before = text
    .slice(Math.max(0, place.start - 200), place.start)
    .trimEnd()
    .at(-1);
  const type = sourceTypeOf(place.file);
  if (before === '.' || (type !== 'sql' && type?.language.calls.subscriptsWithBraces))
    return { ...place, text: newName };
  if (before !== '{' && before !== ',') return undefined;
  return {
    ...place,
    text: /^\s*:/.test(text.slice(place.end, place.end + 20)) ? newName : `${newName}: ${target.name}`,
  };
}

/** A result without an alias is named by its text, so `row["sum(price)"]` changes with it. */
function renameInReadsOfExpressions(draft: RenameDraft, { snippet, span, token }: Occurrence): void {
  for (const { column, place, rename } of snippet.call?.reads ?? []) {
    if (typeof column !== 'string' || column.length <= token.text.length) continue;
    const start = snippet.text.lastIndexOf(column, span.start);
    if (start < 0 || start + column.length < span.end) continue;
    const isPlain = quoteName(draft.newName) === draft.newName;
    if (isPlain && rename && draft.sourceAt(rename.place) === column)
      draft.edit({ ...shifted(span, rename.place.start - start), file: rename.place.file, text: draft.newName });
    else {
      draft.leaveOpen(place, 'This read of the column has to be changed by hand');
      draft.unfinished.add(place);
    }
  }
}

/** Renames the column where code takes it from a row. */
export function renameInRowReads(draft: RenameDraft, occurrences: readonly Occurrence[]): void {
  const { snapshot, target } = draft;
  for (const each of occurrences) if (each.role === 'use') renameInReadsOfExpressions(draft, each);
  const [uses, others] = [new PlaceSet<Place & { slot?: Place }>(), new PlaceSet()];
  for (const file of draft.files) {
    for (const snippet of file.snippets) {
      for (const read of snippet.call?.reads?.filter(({ column }) => sameName(String(column), target.name)) ?? []) {
        const resolved = snapshot.resolve(file, snippet);
        const view = resolved.steps[0] && viewOfStep(resolved, resolved.steps[0]);
        const found = view && columnBehind(view, read);
        if (!view || !found) continue;
        draft.concerned.add(file.path);
        draft.understood.add(read.place);
        const isUse = !target.isPast(snippet) && isTargetColumn(view, found, target);
        if (isUse) uses.add({ ...read.place, slot: read.rename?.place });
        else others.add(read.place);
      }
    }
  }
  const constants = new Set(draft.renamedConstants.map(({ name }) => name));
  for (const { slot, ...place } of [...uses.byFile.values()].flat()) {
    const edit = editOfRead(draft, place, slot);
    if (edit && !others.meeting(place)) draft.edit(edit);
    // A constant that the SQL uses too has been renamed with it.
    else if (edit || slot || !constants.has(draft.sourceAt(place).replace(/^.*\./, ''))) {
      draft.leaveOpen(
        place,
        edit ? 'This also reads rows of another table' : 'This read of the column has to be changed by hand',
        edit,
      );
      draft.unfinished.add(place);
    }
  }
}
