import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  LSPErrorCodes,
  ResponseError,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { plain } from '../text/plain';
import { type Span, touches } from '../text/span';
import { starExpansionIn } from '../workspace/editor/assistance';
import { formatString } from '../workspace/editor/formatting';
import type { Diagnostic } from '../workspace/report/diagnostic';
import { fixAll } from '../workspace/fix-all';
import { takesActionLiterals } from './capabilities';
import { Locations } from './locations';
import { toLspDiagnostic } from './publisher';
import type { Scope, Session } from './session';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.rowcall`;
/** For clients that take only commands as code actions. Its argument is the edit. */
export const APPLY_EDIT = 'rowcall.applyEdit';

/** A selection of a whole dump would have thousands of fixes proved. */
const MOST_DIAGNOSTICS = 20;

function quickFixes({ workspace, path, locations }: Scope, selection: Span): CodeAction[] {
  const meets = (span: Span): boolean => touches(span, selection.start) || touches(selection, span.start);
  const { diagnostics } = workspace.report(path);
  const marked = diagnostics.filter(({ place }) => meets(place)).slice(0, MOST_DIAGNOSTICS);
  const offered =
    marked.length > 0 ? marked : diagnostics.filter(({ statement }) => meets(statement)).slice(0, MOST_DIAGNOSTICS);
  const action = (
    diagnostic: Diagnostic,
    title: string,
    edits: Parameters<Locations['workspaceEdit']>[0],
    isPreferred = false,
  ): CodeAction[] => {
    const edit = locations.workspaceEdit(edits);
    const shown = diagnostic.hidden ? undefined : [toLspDiagnostic(diagnostic, locations)];
    return edit ? [{ title: plain(title), kind: CodeActionKind.QuickFix, diagnostics: shown, isPreferred, edit }] : [];
  };
  const fixes = offered.flatMap((diagnostic) =>
    diagnostic.fixes().flatMap(({ title, edits }, rank) => action(diagnostic, title, edits, rank === 0)),
  );
  const ignores = offered.flatMap((diagnostic) => {
    const edit = diagnostic.hidden ? undefined : diagnostic.ignoreEdit();
    return edit ? action(diagnostic, `Ignore ${diagnostic.code} in this statement`, [edit]) : [];
  });
  return [...new Map([...fixes, ...ignores].map((each) => [JSON.stringify([each.title, each.edit]), each])).values()];
}

function rewrites({ snapshot, path, locations }: Scope, selection: Span): CodeAction[] {
  const offers = {
    'Expand * to its columns': starExpansionIn(snapshot, path, selection.start),
    'Format the SQL in this string': formatString(snapshot, path, selection.start),
  };
  return Object.entries(offers).flatMap(([title, edits]) => {
    const edit = edits && locations.workspaceEdit(edits);
    return edit ? [{ title, kind: CodeActionKind.RefactorRewrite, edit }] : [];
  });
}

async function fixAllAction(session: Session, uri: string): Promise<CodeAction[]> {
  const file = session.fileOf(uri);
  if (!file) return [];
  const { path } = file;
  const workspace = session.workspaceOf(path);
  return session.exclusive(async () => {
    const repairs = await fixAll(workspace, [path], false).finally(() => session.restore(path));
    // An editor asks each cell of a notebook for its own fixes.
    const cell = file.views.find((view) => view.uri === uri);
    const all = repairs.get(path)?.edits.map((edit) => ({ ...edit, file: path })) ?? [];
    const edits = all.filter((edit) => cell?.holds(edit) ?? true);
    const isCurrent = (): boolean => session.file(path) === file;
    const edit =
      edits.length > 0 &&
      (await workspace.run(
        (snapshot) => (isCurrent() ? new Locations(session, snapshot).workspaceEdit(edits) : undefined),
        path,
      ));
    return edit ? [{ title: 'Apply all safe Rowcall fixes', kind: FIX_ALL, edit }] : [];
  });
}

async function codeActions(
  session: Session,
  { textDocument, range, context }: CodeActionParams,
  token: CancellationToken,
): Promise<CodeAction[]> {
  const isAskedFor = (kind: string): boolean =>
    !!context.only?.some((wanted) => kind === wanted || kind.startsWith(`${wanted}.`));
  const isWanted = (kind: string): boolean => !context.only || isAskedFor(kind);
  const local = await session.inDocument(textDocument.uri, token, (scope) => {
    const selection = scope.document.spanOf(range);
    return [
      ...(isWanted(CodeActionKind.QuickFix) ? quickFixes(scope, selection) : []),
      ...(isWanted(CodeActionKind.RefactorRewrite) ? rewrites(scope, selection) : []),
    ];
  });
  return [...(local ?? []), ...(isAskedFor(FIX_ALL) ? await fixAllAction(session, textDocument.uri) : [])];
}

export function serveCodeActions(session: Session): void {
  const { connection, capabilities } = session;
  connection.onCodeAction(async (params, token): Promise<(CodeAction | Command)[]> => {
    const actions = await codeActions(session, params, token);
    if (takesActionLiterals(capabilities))
      return capabilities.textDocument?.codeAction?.isPreferredSupport
        ? actions
        : actions.map((action) => ({ ...action, isPreferred: undefined }));
    return capabilities.workspace?.applyEdit
      ? actions.map(({ title, edit }) => ({ title, command: APPLY_EDIT, arguments: [edit] }))
      : [];
  });
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== APPLY_EDIT || !edit)
      throw new ResponseError(LSPErrorCodes.RequestFailed, `The only command is ${APPLY_EDIT}, with an edit.`);
    const { applied, failureReason = 'the editor refused it' } = await connection.workspace.applyEdit({
      edit: edit as WorkspaceEdit,
    });
    if (!applied) throw new ResponseError(LSPErrorCodes.RequestFailed, `The edit was not applied: ${failureReason}.`);
  });
}
