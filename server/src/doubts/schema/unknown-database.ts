import type { Doubt } from '../../schema/model/doubt';
import type { Table } from '../../schema/model/table';
import { tablesNamedIn } from '../../schema/sources/named-tables';
import { sameConnection } from '../../schema/visibility/visible';
import type { Snippet } from '../../snippet/snippet';
import { nearestNames } from '../../sql/similar';
import { HOLE } from '../../sql/tokens';
import { type DoubtContext, mayShareDatabase, type SchemaDoubt, type ScopedDoubt } from './context';
import { MADE_BY_TOOLS } from './tool-table';

const CODE = 'unknown-database';

export const isOnUnknownDatabase = ({ code }: Doubt): boolean => code === CODE;

function doubtAt({ connection }: Snippet, explainsName: boolean): ScopedDoubt {
  const reason =
    'it may run on a database that the workspace knows nothing of; name that file in `databases` to check it';
  return { code: CODE, reason, cause: connection?.place, explainsName };
}

/** The tables that the file uses on the same connection. */
function tablesOfPeers({ snippet: { connection, expression }, workspace }: DoubtContext): Set<string> {
  const peers = workspace
    .snippetsOf(expression.file)
    .filter((peer) => !connection || sameConnection(connection, peer.connection));
  return new Set(peers.flatMap(tablesNamedIn).filter((name) => !MADE_BY_TOOLS.test(name) && !name.includes(HOLE)));
}

/** The connection opens a file that was read, or the only file that any code opens. */
function opensKnownDatabase({ snippet: { connection }, workspace }: DoubtContext): boolean {
  if (!connection) return false;
  if (workspace.databaseOf(connection) !== undefined) return true;
  const paths = new Set(workspace.connections.map(({ path }) => path).filter((path) => path !== ':memory:'));
  return paths.size === 1 && paths.has(connection.path) && !connection.path.includes(HOLE);
}

/** The table is created on a connection that opens a file of another name. */
function isInAnotherFile({ history: [creation] }: Table, snippet: Snippet): boolean {
  const creator = creation?.snippet;
  const isOnDisk = ({ connection }: Snippet): boolean => connection?.path !== ':memory:';
  return !!creator && isOnDisk(creator) && isOnDisk(snippet) && !mayShareDatabase(creator, snippet);
}

/** Scope: one connection, or a file's statements that have none. A browser's `places.sqlite` is such a database. */
export const unknownDatabase: SchemaDoubt = {
  onTable(name, context) {
    const { snippet, viewpoint, visible, workspace } = context;
    if (viewpoint.configured || (snippet.connection && workspace.databaseOf(snippet.connection) !== undefined))
      return undefined;
    const used = tablesOfPeers(context);
    const known = [...used].filter((each) => visible.knownNames.includes(each)).length;
    // A notebook makes a scratch table in a sample database that isn't in the workspace, and queries all its others.
    const usesMostlyUnknown = snippet.evidence !== 'script' && used.size - known > Math.max(1, known);
    if (opensKnownDatabase(context) || nearestNames(name, visible.knownNames).length > 0)
      return usesMostlyUnknown ? doubtAt(snippet, false) : undefined;
    if (snippet.connection && visible.tables().every((table) => isInAnotherFile(table, snippet)))
      return doubtAt(snippet, true);
    // Nothing shows which database a loose string is for, if any.
    if (snippet.evidence === 'looks-like-sql') return doubtAt(snippet, known === 0);
    if (known > 0) return usesMostlyUnknown ? doubtAt(snippet, false) : undefined;
    const hasDatabase = visible.tables().some(({ source }) => source.kind === 'database');
    if (snippet.connection ?? used.size > (hasDatabase ? 2 : 1)) return doubtAt(snippet, true);
    return snippet.evidence === 'script' ? undefined : doubtAt(snippet, false);
  },

  // Another program's `history` need not have the columns of ours.
  onColumn(table, _, context) {
    const { snippet, viewpoint } = context;
    return isInAnotherFile(table, snippet) && !viewpoint.configured && !opensKnownDatabase(context)
      ? doubtAt(snippet, true)
      : undefined;
  },
};
