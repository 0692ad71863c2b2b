import type { Connection, Snippet } from '../../snippet/snippet';
import type { Source } from '../model/table';

/** How two paths are related: in one project, in projects that may share a database, or neither. */
export type ProjectRelation = 'same' | 'related' | 'apart';

/** `case` is a file of tests, and `support` any other file among them. */
export type TestRole = 'case' | 'support' | undefined;

/** What the schema needs to know about the files around it. */
export interface WorkspaceView {
  relationBetween(from: string, to: string): ProjectRelation;
  testRole(path: string): TestRole;
  /** The database file that a connection opens, when it is one that was read. */
  databaseOf(connection: Connection): string | undefined;
  /** It is written for an older schema, so the tables that it creates may be old ones too. */
  isUpgradeCode(snippet: Snippet): boolean;
}

/** The chain of migrations that a snippet is a step of. */
export interface ChainView {
  /** The tables that the chain creates, so that no other source can stand for them before that. */
  readonly introduces: ReadonlySet<string>;
  /** It has DDL. Numbered reports are no migrations. */
  readonly changesSchema: boolean;
  /** It builds its whole database. */
  readonly isSelfContained: boolean;
}

/** Where a snippet stands, which decides the definitions that it may meet. */
export interface Viewpoint {
  readonly snippet: Snippet;
  /** The script or chain that the snippet is part of. Its tables come from replaying it, not from the pool. */
  readonly source?: Source;
  readonly chain?: ChainView | undefined;
  /** The only sources that count besides the file itself, when configuration names any or discovery is off. */
  readonly configured?: ReadonlySet<string>;
  readonly isolated: boolean;
}
