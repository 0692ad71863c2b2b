import type { Connection, Snippet } from '../../snippet/snippet';
import { placeKey } from '../../text/span';
import type { Table } from '../model/table';
import type { ProjectRelation, Viewpoint, WorkspaceView } from './viewpoint';

export function sameConnection(a: Connection | undefined, b: Connection | undefined): boolean {
  return !!a && !!b && placeKey(a.place) === placeKey(b.place);
}

function sameRoutine(a: Snippet, b: Snippet): boolean {
  return a.expression.file === b.expression.file && a.routine?.span.start === b.routine?.span.start;
}

const isPrivate = (connection?: Connection): connection is Connection =>
  connection?.local === true && connection.path === ':memory:';

/** Equal for snippets that see each other's DDL when no other code does, and '' for all the rest. */
export function scopeOf(workspace: WorkspaceView, { connection, expression }: Snippet): string {
  return isPrivate(connection)
    ? placeKey(connection.place)
    : workspace.testRole(expression.file) === 'case'
      ? expression.file
      : (workspace.testRole(expression.file) ?? '');
}

/** The definition's last ALTER stands before the viewer, in the same function. */
export function isAlteredBefore(viewer: Snippet, { history }: Table): boolean {
  const last = history.at(-1);
  return (
    last?.statement.verb === 'ALTER' &&
    sameRoutine(last.snippet, viewer) &&
    last.snippet.expression.end <= viewer.expression.start
  );
}

/** Leaves out the forms that ALTERs on the way to the viewer have surely replaced. */
function withoutOutdated(viewer: Snippet, tables: readonly Table[]): Table[] {
  const current = tables.filter((table) => isAlteredBefore(viewer, table));
  const isReplacedBy = (old: Table, { source, history }: Table): boolean =>
    source === old.source &&
    history.length > old.history.length &&
    old.history.every((placed, index) => placed === history[index]) &&
    history.slice(old.history.length).every(({ snippet }) => sameRoutine(snippet, viewer) && snippet.isUnconditional);
  return tables.filter((old) => !current.some((newer) => isReplacedBy(old, newer)));
}

/** Whether what a file, or a snippet in it, does to a schema can be seen from the viewer. */
export function isInSight(workspace: WorkspaceView, viewer: Snippet, path: string, snippet?: Snippet): boolean {
  if (snippet && isPrivate(snippet.connection)) {
    return (
      sameConnection(snippet.connection, viewer.connection) || (sameRoutine(snippet, viewer) && !viewer.connection)
    );
  }
  const role = workspace.testRole(path);
  if (path === viewer.expression.file || !role) return true;
  return role === 'support' && !!workspace.testRole(viewer.expression.file);
}

/** A migration has made it under another name and renamed it, which is how SQLite's tables are rebuilt. */
export function isRebuilt({ source, history }: Table): boolean {
  return (
    source.kind === 'code' && history.some(({ statement }) => statement.ddl?.alteration?.action === 'rename-table')
  );
}

const creatorOf = (table: Table): Snippet | undefined =>
  table.source.kind === 'database' ? undefined : table.history[0]?.snippet;

/** The database file that a table is in, or that the connection which creates it opens. */
function databaseOf(workspace: WorkspaceView, table: Table): string | undefined {
  const connection = creatorOf(table)?.connection;
  return table.source.kind === 'database' ? table.source.path : connection && workspace.databaseOf(connection);
}

/** Configuration, the connection, and the privacy of tests and of `:memory:` all let the definition through. */
function isAllowed(workspace: WorkspaceView, viewpoint: Viewpoint, table: Table, opened: string | undefined): boolean {
  const { snippet: viewer, configured, isolated, chain } = viewpoint;
  const { file } = viewer.expression;
  const { source, history } = table;
  if (source === viewpoint.source || table.isCreatedIn(viewer) || chain?.introduces.has(table.key)) return false;
  const isNamed = (path: string): boolean => configured?.has(path) ?? path === opened;
  const isChosen = configured
    ? [source.path, creatorOf(table)?.expression.file ?? source.path].some((path) => isNamed(path) || path === file)
    : opened === undefined || (databaseOf(workspace, table) ?? opened) === opened;
  const sees = (path: string, snippet?: Snippet): boolean =>
    isNamed(path) || ((!isolated || path === file) && isInSight(workspace, viewer, path, snippet));
  return (
    isChosen &&
    (source.kind !== 'database' || sees(source.path)) &&
    history.every(({ snippet }) => sees(snippet.expression.file, snippet))
  );
}

/** If any definition `matches`, then those and the ones that it `admits` are all that count. */
interface Rank {
  readonly matches: (table: Table) => boolean;
  readonly admits?: (table: Table) => boolean;
}

/** From the strongest tie between a statement and a definition to the weakest. */
function ranksFor(
  workspace: WorkspaceView,
  { snippet: viewer, configured }: Viewpoint,
  opened: string | undefined,
): Rank[] {
  const { file } = viewer.expression;
  const relation = ({ source }: Table): ProjectRelation => workspace.relationBetween(file, source.path);
  const isCreatedByOwnFunction = (table: Table): boolean => {
    const creator = table.source.kind === 'code' ? creatorOf(table) : undefined;
    if (!creator || !sameRoutine(creator, viewer)) return false;
    if (creator.connection && viewer.connection && !sameConnection(creator.connection, viewer.connection)) return false;
    const isScratch = creator.connection?.path === ':memory:' || !!workspace.testRole(file);
    // After `IF NOT EXISTS`, or in an upgrade, another form of the table may be the one in force.
    return isScratch || (table.history[0]?.statement.ddl?.conditional === false && !workspace.isUpgradeCode(creator));
  };
  return [
    // A test often makes an old form of a table and then runs the migrations that rebuild it.
    { matches: isCreatedByOwnFunction, admits: isRebuilt },
    {
      matches: (table) => opened !== undefined && databaseOf(workspace, table) === opened,
      // The file on disk may be waiting for the newest migration.
      admits: (table) =>
        (['migrations', 'model'].includes(table.source.kind) && relation(table) === 'same') ||
        creatorOf(table)?.expression.file === file,
    },
    {
      matches: (table) =>
        viewer.connection?.path === ':memory:' && sameConnection(creatorOf(table)?.connection, viewer.connection),
      admits: isRebuilt,
    },
    { matches: (table) => !!configured || relation(table) === 'same' },
    { matches: (table) => relation(table) === 'related' },
  ];
}

/** All that such a table says is that a migration renamed something to this name. */
const isOnlyNamed = ({ open, definition, history }: Table): boolean =>
  open && definition === '' && history[0]?.statement.verb === 'ALTER';

/** Picks, from every definition of one name, those that may be in force for a snippet, the likeliest first. */
export function visibleDefinitions(
  workspace: WorkspaceView,
  viewpoint: Viewpoint,
  all: readonly Table[],
): readonly Table[] {
  const { snippet: viewer } = viewpoint;
  const opened = viewer.connection && workspace.databaseOf(viewer.connection);
  const allowed = withoutOutdated(
    viewer,
    all.filter((table) => isAllowed(workspace, viewpoint, table, opened)),
  );
  const rank = ranksFor(workspace, viewpoint, opened).find(({ matches }) => allowed.some(matches));
  const ranked = allowed.filter((table) => rank && (rank.matches(table) || rank.admits?.(table)));
  if (ranked.length < 2) return ranked;

  const age = (table: Table): number => {
    const creator = creatorOf(table);
    return table.source.kind === 'model'
      ? 0
      : creator && workspace.isUpgradeCode(creator) && table.source.kind === 'code'
        ? 2
        : 1;
  };
  const tables = ranked
    .filter((table) => !isOnlyNamed(table) || ranked.every(isOnlyNamed))
    .sort((a, b) => age(a) - age(b));
  const signatures = tables.map((table) => table.signature);
  return tables.filter(
    (table, index) => signatures.indexOf(table.signature) === index || table.source.kind === 'database',
  );
}
