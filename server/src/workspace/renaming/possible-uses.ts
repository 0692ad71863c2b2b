import { fold } from '../../sql/names';
import type { Place } from '../../text/span';
import { sourceTypeOf } from '../files/file-kinds';
import { holdsStatement } from '../files/unread-sql';
import { PlaceSet, type RenameDraft } from './draft';
import { mayName } from './sql-edits';

function wordsIn(file: string, text: string, word: string, flags: string): Place[] {
  const pattern = new RegExp(
    `(?<![\\p{L}\\w$])${word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}(?![\\p{L}\\w$])`,
    `gu${flags}`,
  );
  return [...text.matchAll(pattern)].map(({ index }) => ({ file, start: index, end: index + word.length }));
}

const lineBefore = (text: string, offset: number): string => text.slice(text.lastIndexOf('\n', offset) + 1, offset);
const isInCommentOrImport = (text: string, { start }: Place): boolean =>
  /^\s*(?:#|\/\/|\/?\*|import\b|from\b)/.test(lineBefore(text, start));

/** Many classes have a `TABLE_NAME`. Another file means this one after its class's name, or when it has none of its own. */
function usesOfConstant(draft: RenameDraft, name: string, declared: Place, path: string, text: string): Place[] {
  const all = wordsIn(path, text, name, '');
  const uses = all.filter(({ end }) => !/^\s*(?::\s*\w+\s*)?=(?!=)/.test(text.slice(end, end + 40)));
  const seesIt = path === declared.file || uses.length === all.length;
  return uses.filter(({ start }) => {
    const owner = /\b([A-Z]\w*)\.$/.exec(lineBefore(text, start))?.[1];
    return owner
      ? new RegExp(`\\b(?:class|object|interface|enum|const) ${owner}\\b`).test(draft.textOf(declared.file))
      : seesIt;
  });
}

/** What is known to be something else: past migrations, the keys of named parameters, and what brings text into SQL. */
function explainedPlaces({ snapshot, target, files }: RenameDraft): { names: PlaceSet; constants: PlaceSet } {
  const [names, constants] = [new PlaceSet(), new PlaceSet()];
  for (const file of files) {
    if (snapshot.schema.chainOf(file.path)) names.add({ file: file.path, start: 0, end: file.text.length });
    for (const { text, pieces, call } of file.snippets.filter((each) => mayName(each.text, target.name))) {
      for (const use of pieces.flatMap(({ via }) => via)) constants.add(use);
      const keys = call?.bindings?.flatMap((binding) => (typeof binding.keys === 'object' ? binding.keys : [])) ?? [];
      for (const { name, rename } of keys) if (rename && text.includes(name)) names.add(rename.place);
    }
  }
  return { names, constants };
}

/** Finds what may be a use although no statement leads to it, such as `row["title"]` in a function that is given the row. */
export function findPossibleUses(draft: RenameDraft): void {
  const {
    snapshot: { schema },
    target,
    newName,
  } = draft;
  const { index, search, configuration } = schema.inputs;
  const explained = explainedPlaces(draft);
  const constants = draft.renamedConstants;
  const isNear = (path: string): boolean =>
    !configuration.for(path).excluded && schema.relationBetween(target.table.source.path, path) !== 'apart';
  const isOpen = (place: Place, others: PlaceSet): boolean =>
    !draft.understood.meeting(place) && !draft.edits.meeting(place) && !others.meeting(place);
  const isPlain = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(newName);

  for (const path of index.paths().filter(isNear)) {
    const file = index.files.get(path);
    const type = file?.type ?? sourceTypeOf(path);
    if (!type || type === 'sql') continue;
    const text = draft.textOf(path);
    const unchecked = new PlaceSet();
    for (const place of file?.extraction?.unchecked ?? []) unchecked.add(place);
    // Rows are plain objects there, so any `.title` may read one. Only files that name the table are worth the noise.
    const readsProperties =
      target.column !== undefined &&
      type.language.calls.rowAccess === 'property' &&
      fold(text).includes(target.table.key);
    for (const place of wordsIn(path, text, target.name, 'i')) {
      if (!isOpen(place, explained.names) || isInCommentOrImport(text, place)) continue;
      const [before, after] = [text.charAt(place.start - 1), text.charAt(place.end)];
      const isExact = draft.sourceAt(place) === target.name;
      const reason = unchecked.meeting(place)
        ? 'This SQL was not followed to a call'
        : isExact && /["'`]/.test(before) && before === after
          ? 'This string is the old name'
          : isExact && readsProperties && before === '.' && after !== '('
            ? 'This may read a row'
            : undefined;
      if (reason)
        draft.leaveOpen(place, reason, isPlain && !index.guesses.has(path) ? { ...place, text: newName } : undefined);
    }
    for (const { name, place: declared } of constants) {
      if (declared.file !== path && name !== name.toUpperCase()) continue;
      for (const place of usesOfConstant(draft, name, declared, path, text))
        if (isOpen(place, explained.constants) && !isInCommentOrImport(text, place))
          draft.leaveOpen(place, `${name} gets the new name as its value, and is used here outside known SQL`);
    }
  }
  for (const path of search.otherCode.filter((each) => !index.has(each) && isNear(each))) {
    const text = draft.textOf(path);
    if (!mayName(text, target.table.name) || !holdsStatement(text)) continue;
    for (const place of wordsIn(path, text, target.name, 'i'))
      draft.leaveOpen(place, 'Rowcall does not read the SQL of this language');
  }
}
