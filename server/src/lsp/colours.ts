import { type CancellationToken, SemanticTokensBuilder, type SemanticTokensLegend } from 'vscode-languageserver/node';
import { highlightsIn, regionsIn } from '../workspace/editor/colouring';
import { HIGHLIGHT_KINDS, type HighlightKind, type Highlights } from './protocol';
import type { Session } from './session';

const TOKEN_TYPES: Partial<Record<HighlightKind, string>> = { table: 'class', column: 'property' };

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: HIGHLIGHT_KINDS.map((kind) => TOKEN_TYPES[kind] ?? kind),
  tokenModifiers: [],
};

export function highlights(session: Session, uri: string, token: CancellationToken): Promise<Highlights | null> {
  return session.inDocument(uri, token, ({ snapshot, path, document }) => {
    const isScript = snapshot.schema.inputs.index.files.get(path)?.isScript;
    return {
      version: document.version,
      tokens: isScript
        ? []
        : highlightsIn(snapshot, path)
            .filter((each) => document.holds(each))
            .map((highlight) => ({
              range: document.rangeOf(highlight),
              kind: highlight.kind,
            })),
      regions: regionsIn(snapshot, path)
        .filter((each) => document.holds(each))
        .map((region) => document.rangeOf(region)),
    };
  });
}

export function serveSemanticTokens(session: Session): void {
  session.connection.languages.semanticTokens.on(async ({ textDocument }, token) => {
    const builder = new SemanticTokensBuilder();
    await session.inDocument(textDocument.uri, token, ({ snapshot, path, document }) => {
      for (const { start, end, kind } of highlightsIn(snapshot, path).filter((each) => document.holds(each))) {
        const { line, character } = document.positionAt(start);
        builder.push(line, character, end - start, HIGHLIGHT_KINDS.indexOf(kind), 0);
      }
    });
    return builder.build();
  });
}
