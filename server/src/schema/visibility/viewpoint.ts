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
  readonly connections: readonly Connection[];
  snippetsOf(file: string): readonly Snippet[];
  /** An ORM or the like makes tables in the file's project. */
  hasUnseenTables(file: string): boolean;
  /** Code in a language that we don't read may create the table. */
  isCreatedElsewhere(table: string): boolean;
  /** Some string or key in the code starts with this name. */
  isSpelledInCode(name: string): boolean;
}

/** Where a snippet stands, which decides the definitions that it may meet. */
export interface Viewpoint {
  readonly snippet: Snippet;
  /** The script or chain that the snippet is part of. Its tables come from replaying it, not from the pool. */
  readonly source?: Source;
  /** Tables that don't exist yet. */
  readonly notYet?: ReadonlySet<string>;
  /** The only sources that count besides the file itself, when configuration names any or discovery is off. */
  readonly configured?: ReadonlySet<string>;
  readonly isolated: boolean;
  /** It may meet an older form of other sources' tables. */
  readonly migrates: boolean;
  /** It is part of a chain that builds its whole database. */
  readonly selfContained?: boolean;
}
