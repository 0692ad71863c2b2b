import type { OwnChanges } from '../../schema/model/catalog';
import type { Doubt } from '../../schema/model/doubt';
import type { Table } from '../../schema/model/table';
import type { Viewpoint, WorkspaceView } from '../../schema/visibility/viewpoint';
import { sameConnection } from '../../schema/visibility/visible';
import type { VisibleTables } from '../../schema/visibility/visible-tables';
import type { Connection, Snippet } from '../../snippet/snippet';
import type { UnreadSchema } from '../../snippet/unread-schema';
import { HOLE } from '../../sql/tokens';
import type { UpgradeEvidence } from './older-schema';

/** What the doubts need to know of the workspace. */
export interface Evidence extends WorkspaceView {
  readonly connections: readonly Connection[];
  snippetsOf(file: string): readonly Snippet[];
  /** The snippets, in any file, that are known to run on the same database as this one. */
  snippetsBeside(snippet: Snippet): readonly Snippet[];
  /** Why the snippet may meet an older schema. */
  upgradeEvidenceFor(snippet: Snippet): readonly UpgradeEvidence[];
  /** What makes or changes tables in ways that aren't read, in the projects around a file. */
  unreadSchemaNear(file: string): readonly UnreadSchema[];
  /** The definitions of a table for any database system. */
  definitionsOf(table: string): readonly Table[];
  /** Something besides the statement could supply the name of a table, or of a column of the given table. */
  hasOrigin(name: string, snippet: Snippet, table?: Table): boolean;
}

/** Where a statement stands. */
export interface DoubtContext {
  readonly snippet: Snippet;
  readonly viewpoint: Viewpoint;
  readonly visible: VisibleTables;
  readonly workspace: Evidence;
}

export interface ScopedDoubt extends Doubt {
  /** The evidence itself accounts for the name. Otherwise something else in the workspace must. */
  readonly explainsName: boolean;
  /** The table may differ in any way, and not just have more columns. */
  readonly mayHaveChanged?: boolean;
}

/** One reason why the schema may not be known in full. Each method answers only within the doubt's scope. */
export interface SchemaDoubt {
  onTable?(name: string, context: DoubtContext, own: OwnChanges): ScopedDoubt | undefined;
  /** Without a column, the question is whether the table may have any that its definition lacks. */
  onColumn?(table: Table, column: string | undefined, context: DoubtContext): ScopedDoubt | undefined;
}

/** Two snippets may run on one database unless their connections are known to open different ones. */
export function mayShareDatabase(a: Snippet, b: Snippet): boolean {
  const [first, second] = [a.connection, b.connection];
  if (!first || !second || sameConnection(first, second)) return true;
  if (first.path === ':memory:' || second.path === ':memory:') return false;
  const names = [first, second].map(({ path }) => path.replace(/^.*[\\/]/, ''));
  return names.some((name) => name.includes(HOLE)) || names[0] === names[1];
}
