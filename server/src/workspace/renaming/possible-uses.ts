import type { CallSyntax } from '../../analysis/ir/host-language';
import { lastNamesOf } from '../../analysis/ir/source-paths';
import type { RenameTarget } from '../../features/rename/names';
import { fold } from '../../sql/names';
import { escapeRegExp } from '../../text/patterns';
import { type Place, shifted } from '../../text/span';
import { sourceTypeOf } from '../files/file-kinds';
import { holdsStatement } from '../files/unread-sql';
import { PlaceSet, type RenameDraft } from './draft';
import { mayName } from './sql-edits';

/** `'u.title'` is likelier a column than `'page.title'`. */
const LONGEST_ALIAS = 2;

function wordsIn(file: string, text: string, word: string, flags: string): Place[] {
  const pattern = new RegExp(`(?<![\\p{L}\\w$])${escapeRegExp(word)}(?![\\p{L}\\w$])`, `gu${flags}`);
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

interface PossibleUse {
  readonly reason: string;
  /** `{ title }`, whose variable has to keep its name. */
  readonly isShorthand?: boolean;
}

/** The name as a string, also as query builders take it: `'team.title'`, `'title as t'`, `'title desc'`. */
function inString(text: string, { start, end }: Place, { table, column }: RenameTarget): PossibleUse | undefined {
  const [, opener, owner] = /(["'`])(?:(\w+)\.)?$/.exec(text.slice(Math.max(0, start - 80), start)) ?? [];
  const [rest, member, closer] =
    /^(?:\.(\w+|\*))?(?: as \w+| asc| desc)?(["'`])/i.exec(text.slice(end, end + 80)) ?? [];
  const fits =
    column === undefined
      ? !owner && (!member || member === '*' || table.column(member))
      : !member && (!owner || owner.length <= LONGEST_ALIAS || fold(owner) === table.key);
  if (!opener || opener !== closer || !fits) return undefined;
  return { reason: `This string ${owner || rest !== closer ? 'has' : 'is'} the old name` };
}

/** The bracket that is still open at the end of the text. */
function openBracketOf(before: string): string | undefined {
  let depth = 0;
  const isOpener = (bracket: string): boolean => (depth += '([{'.includes(bracket) ? 1 : -1) > 0;
  return before.match(/[()[\]{}]/g)?.findLast(isOpener);
}

/** `row.title`, or a key of an object or of its type: `{ title: … }`, `{ title }`, `$row->{title}`, `title => …`. */
function asProperty(text: string, { start, end }: Place, syntax: CallSyntax): PossibleUse | undefined {
  const [before, after] = [text.slice(Math.max(0, start - 2000), start), text.slice(end, end + 80)];
  const [read, key] = [{ reason: 'This may read a row' }, { reason: 'This key may name the column' }];
  if (syntax.subscriptsWithBraces) {
    if (before.endsWith('{') && after.startsWith('}')) return read;
    return /^\s*=>/.test(after) ? key : undefined;
  }
  if (/(?<!\.)\.$/.test(before)) return /^[("']/.test(after) ? undefined : read;
  if (!/(?:[{,;\n]|\breadonly)\s*$/.test(before) || openBracketOf(before) !== '{') return undefined;
  if (/^\??\s*:/.test(after)) return key;
  // Not `${title}`, JSX's `value={title}`, or the block of `if (…) { title = 1 }`.
  return /(?:,|(?<![$=>)])(?<!\) )\{)\s*$/.test(before) && /^\s*(?:[,}]|=(?![=>]))/.test(after)
    ? { ...key, isShorthand: true }
    : undefined;
}

/** Where rows are read by index, they often fill a record: `Team(**row)` needs the field `title`, and `team.title` follows. */
function asField(text: string, { start, end }: Place): PossibleUse | undefined {
  const [before, after] = [text.slice(Math.max(0, start - 2000), start), text.slice(end, end + 80)];
  const isAttribute = /[\w)\]]\.$/.test(before) && !/^[("']/.test(after);
  const isDeclared = /\n[ \t]+$/.test(before) && /^:[ \t]*\w/.test(after) && !openBracketOf(before);
  const isKeyword = /[(,]\s*$/.test(before) && /^=(?!=)/.test(after);
  return isAttribute || isDeclared || isKeyword ? { reason: 'This field may be filled from a row' } : undefined;
}

/**
 * Where rows are plain objects, any `.title` may read one. That is worth the noise for a name such as `start_time`, and
 * otherwise in files that name the table, or a file whose SQL has the column.
 */
function testForRows({ target, edits }: RenameDraft): (text: string) => boolean {
  if (/[a-z][_A-Z]/.test(target.name)) return () => true;
  const modules = [...edits.byFile.keys()]
    .map(lastNamesOf)
    .map(({ folder, stem }) => (stem === 'index' ? folder : stem));
  const isImported = (text: string, name: string): boolean =>
    [`/${name}'`, `/${name}"`, `/${name}.`].some((form) => text.includes(form));
  return (text) => fold(text).includes(target.table.key) || modules.some((name) => isImported(text, name));
}

/** The name in PostgreSQL's dollar quotes, where they name the table or a trigger's row. */
function inRoutines(path: string, text: string, { table, name }: RenameTarget): Place[] {
  return [...text.matchAll(/\$(\w*)\$[^]*?\$\1\$/g)]
    .filter(([body]) => mayName(body, table.name) || /\b(?:new|old)\./i.test(body))
    .flatMap(({ 0: body, index }) =>
      wordsIn(path, body, name, 'i').map((place) => ({ ...shifted(place, index), file: path })),
    );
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
  const mayHaveRows = testForRows(draft);
  // A model's field keeps its name, and so do its uses.
  const isInModel = draft.files.some(({ path, models }) => models.length > 0 && draft.edits.byFile.has(path));
  const inRow = (text: string, place: Place, syntax: CallSyntax): PossibleUse | undefined => {
    if (syntax.rowAccess === 'property') return asProperty(text, place, syntax);
    return syntax.rowAccess === 'index' && !isInModel ? asField(text, place) : undefined;
  };

  for (const path of index.paths().filter(isNear)) {
    const file = index.files.get(path);
    const type = file?.type ?? sourceTypeOf(path);
    if (!type) continue;
    const text = draft.textOf(path);
    const offer = (place: Place, reason: string, written = newName): void =>
      draft.leaveOpen(place, reason, isPlain && !index.guesses.has(path) ? { ...place, text: written } : undefined);
    if (type === 'sql') {
      for (const place of inRoutines(path, text, target))
        if (isOpen(place, explained.names)) offer(place, "A routine's body is not read");
      continue;
    }
    const unchecked = new PlaceSet();
    for (const place of file?.extraction?.unchecked ?? []) unchecked.add(place);
    const { calls } = type.language;
    const hasRows = target.column !== undefined && (draft.edits.byFile.has(path) || mayHaveRows(text));
    for (const place of wordsIn(path, text, target.name, 'i')) {
      if (!isOpen(place, explained.names) || isInCommentOrImport(text, place)) continue;
      const isExact = draft.sourceAt(place) === target.name;
      const use: PossibleUse | false | undefined = unchecked.meeting(place)
        ? { reason: 'This SQL was not followed to a call' }
        : isExact && (inString(text, place, target) ?? (hasRows && inRow(text, place, calls)));
      if (use) offer(place, use.reason, use.isShorthand ? `${newName}: ${target.name}` : newName);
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
