import {
  type ClientCapabilities,
  CompletionItemKind,
  type DocumentSymbol,
  type SymbolInformation,
  SymbolKind,
} from 'vscode-languageserver/node';

/** The nearest kinds of the protocol's first version, which every client knows. */
const OLDER_SYMBOL_KINDS = new Map<SymbolKind, SymbolKind>([
  [SymbolKind.Struct, SymbolKind.Class],
  [SymbolKind.Key, SymbolKind.Property],
  [SymbolKind.Event, SymbolKind.Function],
]);
const OLDER_COMPLETION_KINDS = new Map<CompletionItemKind, CompletionItemKind>([
  [CompletionItemKind.Struct, CompletionItemKind.Class],
  [CompletionItemKind.TypeParameter, CompletionItemKind.Keyword],
]);

/** A client that lists its kinds promises to cope with any other too. */
export function symbolKindFor(kind: SymbolKind, announced: { valueSet?: SymbolKind[] } | undefined): SymbolKind {
  return announced?.valueSet ? kind : (OLDER_SYMBOL_KINDS.get(kind) ?? kind);
}

export function completionKindFor(kind: CompletionItemKind, { textDocument }: ClientCapabilities): CompletionItemKind {
  return textDocument?.completion?.completionItemKind?.valueSet ? kind : (OLDER_COMPLETION_KINDS.get(kind) ?? kind);
}

export function flatSymbols(uri: string, symbols: DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, containerName, location: { uri, range } },
    ...flatSymbols(uri, children, name),
  ]);
}

export function takesActionLiterals({ textDocument }: ClientCapabilities): boolean {
  return !!textDocument?.codeAction?.codeActionLiteralSupport;
}
