// What the extension and the diagram's page tell each other.
import type { SchemaDiagram } from '../../../server/src/lsp/protocol';

export type ToPage = SchemaDiagram;

export type FromPage =
  | { kind: 'ready' }
  | { kind: 'drawn'; tables: string[]; lines: number }
  | { kind: 'reveal'; table: string; column?: string };
