import {
  type CancellationToken,
  type ChangeAnnotation,
  CreateFile,
  type Location,
  LSPErrorCodes,
  MessageType,
  type Position,
  type RenameParams,
  ResponseError,
  ShowMessageNotification,
  TextDocumentEdit,
  TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { pathOf, relativePath } from '../text/paths';
import { plain, withoutLinks } from '../text/plain';
import type { Place } from '../text/span';
import { proveRename } from '../workspace/rename';
import { type RenameDraft, RenameRefusal } from '../workspace/renaming/draft';
import { planRename, type RenamePlan } from '../workspace/renaming/plan';
import { renameTargetAt } from '../workspace/renaming/target';
import type { Locations } from './locations';
import { RENAME_NOTES, type RenameNotes } from './protocol';
import type { Session } from './session';

const MOST_PLACES_IN_MESSAGE = 20;
const UNPROVED: ChangeAnnotation = {
  label: 'Possible uses',
  description: 'Tick those that mean the renamed table or column',
  needsConfirmation: true,
};

/** The user goes there once the edits are made, and a model may have gained lines. */
function locateAfter(locations: Locations, draft: RenameDraft, place: Place): Location {
  const { uri, range } = locations.locate(place);
  const earlier = draft.edits.byFile.get(place.file)?.filter(({ end }) => end <= place.start) ?? [];
  const added = earlier.reduce((count, { text }) => count + text.split('\n').length - 1, 0);
  const moved = ({ line, character }: Position): Position => ({ line: line + added, character });
  return { uri, range: { start: moved(range.start), end: moved(range.end) } };
}

/** The edit in the form that the client takes, and what it leaves to the user. */
function present(
  { capabilities }: Session,
  locations: Locations,
  { draft, alter, newFiles }: RenamePlan,
): { edit: WorkspaceEdit; notes: RenameNotes } {
  const { documentChanges, changeAnnotationSupport, resourceOperations } = capabilities.workspace?.workspaceEdit ?? {};
  const confirms =
    documentChanges && changeAnnotationSupport && capabilities.textDocument?.rename?.honorsChangeAnnotations;
  const { openPlaces } = draft;
  const offered = confirms ? openPlaces.flatMap(({ edit }) => (edit ? { ...edit, annotationId: 'unproved' } : [])) : [];
  const edit = locations.workspaceEdit([...[...draft.edits.byFile.values()].flat(), ...offered]);
  if (!edit) throw new RenameRefusal('A file has changed on disk since it was read. Try again.');
  if (offered.length > 0) edit.changeAnnotations = { unproved: UNPROVED };

  const created = documentChanges && resourceOperations?.includes('create') ? newFiles : [];
  for (const { path, text } of created) {
    const uri = locations.uriOf(path);
    edit.documentChanges?.push(
      CreateFile.create(uri),
      TextDocumentEdit.create({ uri, version: null }, [TextEdit.insert({ line: 0, character: 0 }, text)]),
    );
  }
  const places = openPlaces
    .filter((each) => !confirms || !each.edit)
    .map(({ place, reason }) => ({
      label: plain(draft.describe(place)),
      reason: plain(reason),
      location: locateAfter(locations, draft, place),
    }));
  const migration = created[0] && plain(relativePath(draft.snapshot.schema.inputs.root, created[0].path));
  const sentences = [
    migration
      ? `The rename adds the migration ${migration}.`
      : alter && `Rowcall changes no database. Run this on yours, or put it in a migration: ${plain(alter)}`,
    places.length > 0 && `${places.length === 1 ? '1 place needs' : `${places.length} places need`} a look.`,
  ];
  return {
    edit,
    notes: { message: sentences.filter(Boolean).join(' '), alter: migration ? undefined : alter, places },
  };
}

function tell({ connection, options }: Session, notes: RenameNotes): void {
  if (notes.message === '') return;
  if (options.renameNotes) return void connection.sendNotification(RENAME_NOTES, notes);
  const lines = notes.places.map(({ label, reason }) => `${label}: ${reason}.`);
  const rest = lines.length > MOST_PLACES_IN_MESSAGE ? ['The log lists them all.'] : [];
  if (rest.length > 0) connection.console.info(lines.join('\n'));
  const message = [notes.message, ...lines.slice(0, MOST_PLACES_IN_MESSAGE), ...rest].join('\n');
  void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
}

async function rename(
  session: Session,
  { textDocument: { uri }, position, newName }: RenameParams,
  token: CancellationToken,
): Promise<WorkspaceEdit | null> {
  const planned = await session.inDocument(uri, token, ({ workspace, snapshot, path, document, locations }) => {
    const found = renameTargetAt(snapshot, path, document.offsetAt(position));
    const plan = found && planRename(snapshot, found.target, newName);
    const opened = session.openPaths.map((each) => [each, session.file(each)] as const);
    return plan && { workspace, plan, opened, ...present(session, locations, plan) };
  });
  if (!planned) return null;
  const { workspace, plan, opened, edit, notes } = planned;
  const ensureCurrent = (): void => {
    if (opened.some(([path, file]) => session.file(path) !== file))
      throw new ResponseError(LSPErrorCodes.ContentModified, 'A document has changed.');
  };
  const restore = (path: string): void =>
    workspace.setDocument(path, session.file(path)?.text, session.file(path)?.type);
  await session.exclusive(() => {
    ensureCurrent();
    return proveRename(workspace, plan, restore);
  });
  ensureCurrent();
  tell(session, notes);
  return edit;
}

export function serveRename(session: Session): void {
  const { connection } = session;
  /** A rename has to see every file. */
  const answer = async <T>(uri: string, work: () => Promise<T>): Promise<T> => {
    await session.workspaceOf(session.fileOf(uri)?.path ?? pathOf(uri)).loaded;
    return work().catch((error: unknown) => {
      throw error instanceof RenameRefusal
        ? new ResponseError(LSPErrorCodes.RequestFailed, withoutLinks(error.message))
        : error;
    });
  };
  connection.onPrepareRename(({ textDocument: { uri }, position }, token) =>
    answer(uri, () =>
      session.inDocument(uri, token, ({ snapshot, path, document }) => {
        const found = renameTargetAt(snapshot, path, document.offsetAt(position));
        return found ? { range: document.rangeOf(found.span), placeholder: found.target.name } : null;
      }),
    ),
  );
  connection.onRenameRequest((params, token) => answer(params.textDocument.uri, () => rename(session, params, token)));
}
