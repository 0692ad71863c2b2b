import { basename } from 'node:path';
import {
  type CancellationToken,
  type ClientCapabilities,
  type CompletionItem,
  CompletionItemKind,
  type DocumentSymbol,
  InlayHintKind,
  MarkupKind,
  type SignatureHelp as LspSignatureHelp,
  type SymbolInformation,
  SymbolKind,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { signatureOf } from '../features/shared/functions';
import type { SignatureHelp } from '../features/signature-help';
import type { SqlSymbol } from '../features/symbols';
import { definitionOf } from '../schema/sources/definitions';
import { plain } from '../text/plain';
import { type Place, touches } from '../text/span';
import { type Completion, completionsIn, hoverIn, inlayHintsIn, signatureHelpIn } from '../workspace/editor/assistance';
import { definitionsIn, referencesTo, symbolsIn } from '../workspace/editor/navigation';
import { listSources } from '../workspace/index/sources';
import { completionKindFor, flatSymbols, symbolKindFor } from './capabilities';
import { serveCodeActions } from './code-actions';
import { hoverMarkup, skipMarkup } from './markup';
import type { DocumentView } from './open-file';
import type { Scope, Session } from './session';

const COMPLETION_KINDS: Readonly<Record<Completion['kind'], CompletionItemKind>> = {
  table: CompletionItemKind.Struct,
  view: CompletionItemKind.Interface,
  alias: CompletionItemKind.Variable,
  column: CompletionItemKind.Field,
  function: CompletionItemKind.Function,
  keyword: CompletionItemKind.Keyword,
  pragma: CompletionItemKind.Property,
  type: CompletionItemKind.TypeParameter,
  snippet: CompletionItemKind.Snippet,
};
const SYMBOL_KINDS: Readonly<Record<SqlSymbol['kind'], SymbolKind>> = {
  table: SymbolKind.Struct,
  view: SymbolKind.Interface,
  index: SymbolKind.Key,
  trigger: SymbolKind.Event,
  column: SymbolKind.Field,
};
const MOST_WORKSPACE_SYMBOLS = 500;

function toCompletionItem(
  document: DocumentView,
  { label, kind, detail, documentation, edit }: Completion,
  rank: number,
  capabilities: ClientCapabilities,
): CompletionItem {
  return {
    label: plain(label),
    kind: completionKindFor(COMPLETION_KINDS[kind], capabilities),
    detail: detail && plain(detail),
    documentation,
    sortText: String(rank).padStart(5, '0'),
    textEdit: { range: document.rangeOf(edit), newText: edit.text },
  };
}

function toSignatureHelp(help: SignatureHelp, { textDocument }: ClientCapabilities): LspSignatureHelp {
  const takesOffsets = textDocument?.signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport;
  let start = help.name.length + 1;
  const parameters = help.parameters.map((name) => {
    const offsets: [number, number] = [start, start + name.length];
    start += name.length + 2;
    return { label: takesOffsets ? offsets : plain(name) };
  });
  return {
    signatures: [{ label: plain(signatureOf(help)), documentation: help.summary || undefined, parameters }],
    activeSignature: 0,
    activeParameter: help.active,
  };
}

function toDocumentSymbol(
  document: DocumentView,
  { name, kind, detail, span, nameSpan, children }: SqlSymbol,
  capabilities: ClientCapabilities,
): DocumentSymbol {
  return {
    name: plain(name),
    kind: symbolKindFor(SYMBOL_KINDS[kind], capabilities.textDocument?.documentSymbol?.symbolKind),
    detail: plain(detail),
    range: document.rangeOf(span),
    selectionRange: document.rangeOf(nameSpan),
    children: children.map((child) => toDocumentSymbol(document, child, capabilities)),
  };
}

/** The query's letters stand in the name in order. The client does the ranking. */
function matches(name: string, query: string): boolean {
  const lower = name.toLowerCase();
  let position = 0;
  return (
    name.trim() !== '' &&
    [...query.toLowerCase()].every((letter) => (position = lower.indexOf(letter, position) + 1) > 0)
  );
}

async function workspaceSymbols(session: Session, query: string): Promise<SymbolInformation[]> {
  const lists = session.folders.all.map((workspace) =>
    session.inWorkspace(workspace, ({ schema }, locations) => {
      const tables = listSources(schema).flatMap((source) => source.tables);
      const entries = [
        ...tables.map(({ table }) => ({ table, column: undefined })),
        ...tables.flatMap(({ table, columns }) => columns.map(({ name }) => ({ table, column: name }))),
      ];
      return entries
        .filter(({ table, column }) => matches(column ?? table.name, query))
        .slice(0, MOST_WORKSPACE_SYMBOLS)
        .map(({ table, column }) => ({
          name: plain(column ?? table.name),
          kind: symbolKindFor(
            SYMBOL_KINDS[column !== undefined ? 'column' : table.kind === 'view' ? 'view' : 'table'],
            session.capabilities.workspace?.symbol?.symbolKind,
          ),
          containerName: column === undefined ? undefined : plain(table.name),
          location: locations.locate(definitionOf(table, column, schema.databaseFiles)),
        }));
    }),
  );
  return (await Promise.all(lists)).flat();
}

export function serveLanguageFeatures(session: Session): void {
  const { connection, capabilities } = session;
  const hoverFormats = capabilities.textDocument?.hover?.contentFormat;
  const hoverKind = hoverFormats?.includes(MarkupKind.Markdown) ? MarkupKind.Markdown : MarkupKind.PlainText;
  const at = <T>(
    { textDocument, position }: TextDocumentPositionParams,
    token: CancellationToken,
    work: (scope: Scope, offset: number) => T | undefined,
  ): Promise<T | null> =>
    session.inDocument(textDocument.uri, token, (scope) => work(scope, scope.document.offsetAt(position)) ?? null);

  connection.onHover((params, token) =>
    at(params, token, ({ workspace, snapshot, path, document, locations }, offset) => {
      const hover = hoverIn(snapshot, path, offset);
      const skip = workspace.isIndexing
        ? undefined
        : workspace.report(path).skipped.find(({ place }) => touches(place, offset));
      const linkTo = (cause: Place): { label: string; uri: string } => {
        const { uri, range } = locations.locate(cause);
        return {
          label: `${basename(cause.file)}:${range.start.line + 1}`,
          uri: `${uri}#L${range.start.line + 1},${range.start.character + 1}`,
        };
      };
      const parts = [
        ...(hover ? [hoverMarkup(hover, hoverKind).value] : []),
        ...(skip
          ? [skipMarkup(skip.reason, skip.cause === skip.place ? undefined : linkTo(skip.cause), hoverKind)]
          : []),
      ];
      const range = hover && hover.span.start < hover.span.end ? document.rangeOf(hover.span) : undefined;
      return parts.length > 0 ? { contents: { kind: hoverKind, value: parts.join('\n\n') }, range } : undefined;
    }),
  );
  connection.onCompletion((params, token) =>
    at(params, token, ({ snapshot, path, document }, offset) => {
      const completions = completionsIn(snapshot, path, offset);
      // A space brings up the list only where a name or a whole clause is due, not after every word.
      const isUnasked =
        params.context?.triggerCharacter === ' ' && completions?.every(({ kind }) => kind === 'keyword');
      return isUnasked
        ? undefined
        : completions?.map((completion, rank) => toCompletionItem(document, completion, rank, capabilities));
    }),
  );
  connection.onSignatureHelp((params, token) =>
    at(params, token, ({ snapshot, path }, offset) => {
      const help = signatureHelpIn(snapshot, path, offset);
      return help && toSignatureHelp(help, capabilities);
    }),
  );
  connection.onDefinition((params, token) =>
    at(params, token, ({ snapshot, path, locations }, offset) =>
      definitionsIn(snapshot, path, offset).map((place) => locations.locate(place)),
    ),
  );
  connection.onReferences((params, token) =>
    at(params, token, ({ snapshot, path, locations }, offset) =>
      referencesTo(snapshot, path, offset, params.context.includeDeclaration).map((place) => locations.locate(place)),
    ),
  );
  connection.onDocumentSymbol(({ textDocument }, token) =>
    session.inDocument(textDocument.uri, token, ({ snapshot, path, document }) => {
      const symbols = symbolsIn(snapshot, path)
        .filter(({ span }) => document.holds(span))
        .map((symbol) => toDocumentSymbol(document, symbol, capabilities));
      return capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
        ? symbols
        : flatSymbols(document.uri, symbols);
    }),
  );
  connection.onWorkspaceSymbol(({ query }) => workspaceSymbols(session, query));
  connection.languages.inlayHint.on(({ textDocument, range }, token) =>
    session.inDocument(textDocument.uri, token, ({ snapshot, path, document }) =>
      inlayHintsIn(snapshot, path, document.spanOf(range)).map(({ offset, column }) => ({
        position: document.positionAt(offset),
        label: `${plain(column)}:`,
        kind: InlayHintKind.Parameter,
        paddingRight: true,
      })),
    ),
  );
  serveCodeActions(session);
}
