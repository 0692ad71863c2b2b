import { observe } from '../../incremental/memo';
import { placeKey } from '../../text/span';
import type { Doubt } from '../../schema/model/doubt';
import type { Table } from '../../schema/model/table';
import { columnsNamedIn, tablesNamedIn } from '../../schema/sources/named-tables';
import { sameConnection } from '../../schema/visibility/visible';
import type { Snippet } from '../../snippet/snippet';
import { fold } from '../../sql/names';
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

/** The folded names that a file's statements on one connection use. */
interface UsedNames {
  readonly tables: ReadonlySet<string>;
  columns?: ReadonlySet<string>;
  readonly peers: readonly Snippet[];
}

const namesByConnection = new WeakMap<readonly Snippet[], Map<string, UsedNames>>();

function namesUsedWith({ snippet: { connection, expression }, workspace }: DoubtContext): UsedNames {
  const snippets = workspace.snippetsOf(expression.file);
  const byConnection = namesByConnection.get(snippets) ?? new Map<string, UsedNames>();
  const key = connection ? placeKey(connection.place) : '';
  let used = byConnection.get(key);
  if (!used) {
    const peers = snippets.filter((peer) => !connection || sameConnection(connection, peer.connection));
    used = { peers, tables: new Set(peers.flatMap(tablesNamedIn)) };
    namesByConnection.set(snippets, byConnection.set(key, used));
  }
  return used;
}

/** How many of the tables that the file uses on the same connection are known, and how many are not. */
function countTables(context: DoubtContext): { known: number; unknown: number } {
  const used = [...namesUsedWith(context).tables].filter((name) => !MADE_BY_TOOLS.test(name) && !name.includes(HOLE));
  const known = used.filter((name) => context.visible.lookup(name).length > 0).length;
  return { known, unknown: used.length - known };
}

/** An importer reads another app's `habits` among tables that we have never heard of. */
function usesMostlyUnknown(context: DoubtContext): boolean {
  if (context.snippet.evidence === 'script') return false;
  // Nearly every statement asks this, and few edits of the file's other SQL change the answer.
  return observe(() => {
    const { known, unknown } = countTables(context);
    return unknown > Math.max(1, known);
  });
}

/** A tool opens the file that it is given, and names far more columns that our `claim` lacks than ones that it has. */
function usesMostlyUnknownColumns(context: DoubtContext): boolean {
  if (!context.snippet.connection?.path.includes(HOLE)) return false;
  return observe(() => {
    const used = namesUsedWith(context);
    const readBy = ({ call }: Snippet): string[] =>
      call?.reads?.flatMap(({ column }) => (typeof column === 'string' ? fold(column) : [])) ?? [];
    used.columns ??= new Set([...used.peers.flatMap(columnsNamedIn), ...used.peers.flatMap(readBy)]);
    const tables = [...used.tables].flatMap((name) => context.visible.lookup(name));
    const known = [...used.columns].filter((name) => tables.some((table) => table.open || table.column(name))).length;
    return used.columns.size - known > Math.max(3, 2 * known);
  });
}

/** A file or a function with one statement shows nothing by itself. Other code on the same database may. */
function hasKnownTable({ snippet, visible, workspace }: DoubtContext): boolean {
  const names = workspace.snippetsBeside(snippet).flatMap(tablesNamedIn);
  return names.some((name) => visible.lookup(name).length > 0);
}

/** Configuration or a file that was read settles which database it is. */
function isSettled({ snippet: { connection }, viewpoint, workspace }: DoubtContext): boolean {
  return !!viewpoint.configured || (!!connection && workspace.databaseOf(connection) !== undefined);
}

/** When all code opens one file, that is the database that the schema is for. */
function opensOnlyFile({ snippet: { connection }, workspace }: DoubtContext): boolean {
  const paths = new Set(workspace.connections.map(({ path }) => path).filter((path) => path !== ':memory:'));
  return !!connection && paths.size === 1 && paths.has(connection.path) && !connection.path.includes(HOLE);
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
    const { snippet, visible } = context;
    if (isSettled(context)) return undefined;
    const weak = usesMostlyUnknown(context) ? doubtAt(snippet, false) : undefined;
    if (opensOnlyFile(context)) return weak;
    const { known, unknown } = countTables(context);
    const isOurs = known > 0 || hasKnownTable(context);
    // `session` is a slip for our `sessions`, or else a table of the other program whose file this opens.
    if (nearestNames(name, visible.knownNames).length > 0)
      return isOurs || !snippet.connection ? weak : doubtAt(snippet, false);
    if (snippet.connection && visible.tables().every((table) => isInAnotherFile(table, snippet)))
      return doubtAt(snippet, true);
    // Nothing shows which database a loose string is for, if any.
    if (snippet.evidence === 'looks-like-sql') return doubtAt(snippet, known === 0);
    if (isOurs) return weak;
    const hasDatabase = visible.tables().some(({ source }) => source.kind === 'database');
    if (snippet.connection ?? unknown > (hasDatabase ? 2 : 1)) return doubtAt(snippet, true);
    return snippet.evidence === 'script' ? undefined : doubtAt(snippet, false);
  },

  // Another program's `history` need not have the columns of ours.
  onColumn(table, column, context) {
    const { snippet } = context;
    if (isSettled(context)) return undefined;
    if (isInAnotherFile(table, snippet)) return doubtAt(snippet, true);
    if (table.source.path === snippet.expression.file) return undefined;
    const isForeign = usesMostlyUnknown(context) || (column !== undefined && usesMostlyUnknownColumns(context));
    return isForeign ? doubtAt(snippet, false) : undefined;
  },
};
