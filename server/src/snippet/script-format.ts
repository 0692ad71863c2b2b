import type { Snippet } from './snippet';

/** Scripts that a tool turns into SQL before a database sees them, such as SQLDelight's. */
export interface ScriptFormat {
  /** For messages. */
  readonly title: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  readonly editorIds: readonly string[];
  /** The file as one snippet of plain SQL. */
  snippetOf(file: string, source: string): Snippet;
}
