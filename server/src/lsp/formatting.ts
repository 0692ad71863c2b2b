import {
  type CancellationToken,
  DocumentFormattingRequest,
  type DocumentFormattingParams,
  DocumentRangeFormattingRequest,
  type Range,
  type TextEdit,
} from 'vscode-languageserver/node';
import { pathOf } from '../text/paths';
import { formatScript } from '../workspace/editor/formatting';
import type { Session } from './session';

const SCRIPTS = [
  { language: 'sql', scheme: 'file' },
  { language: 'sql', scheme: 'untitled' },
  { pattern: '**/*.sql', scheme: 'file' },
];

/** A capability in the answer to `initialize` would make us a formatter of Python and Java too. A registration names its documents. */
export async function registerFormatting({ connection, capabilities: { textDocument } }: Session): Promise<void> {
  if (textDocument?.formatting?.dynamicRegistration)
    await connection.client.register(DocumentFormattingRequest.type, { documentSelector: SCRIPTS });
  if (textDocument?.rangeFormatting?.dynamicRegistration)
    await connection.client.register(DocumentRangeFormattingRequest.type, { documentSelector: SCRIPTS });
}

export function serveFormatting(session: Session): void {
  const { connection } = session;
  const format = async (
    { textDocument: { uri }, options, range }: DocumentFormattingParams & { range?: Range },
    token: CancellationToken,
  ): Promise<TextEdit[] | null> => {
    // The dialect, which decides where a string ends, is known only once the workspace is read.
    await session.workspaceOf(pathOf(uri)).loaded;
    return session.inDocument(uri, token, ({ snapshot, path, document }) => {
      const indent = options.insertSpaces ? ' '.repeat(options.tabSize) : '\t';
      const formatting = formatScript(snapshot, path, indent, range && document.spanOf(range));
      for (const { place, problem } of formatting?.skipped ?? []) {
        const line = document.positionAt(place.start).line + 1;
        connection.console.info(`${path}:${line}: The statement is not formatted: ${problem}.`);
      }
      return formatting?.edits.map((edit) => ({ range: document.rangeOf(edit), newText: edit.text })) ?? null;
    });
  };
  connection.onDocumentFormatting(format);
  connection.onDocumentRangeFormatting(format);
}
