import type { Connection, Snippet } from '../../snippet/snippet';
import { placeKey } from '../../text/span';
import type { Table } from '../model/table';
import type { WorkspaceView, Viewpoint } from './viewpoint';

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

/** Picks, from every definition of one name, those that may be in force for a snippet. */
export function visibleDefinitions(
  workspace: WorkspaceView,
  viewpoint: Viewpoint,
  all: readonly Table[],
): readonly Table[] {
  const { snippet: viewer, configured } = viewpoint;
  const { file } = viewer.expression;
  const tied = viewer.connection && workspace.databaseOf(viewer.connection);
  const maker = (table: Table): Snippet | undefined =>
    table.source.kind === 'database' ? undefined : table.history[0]?.snippet;
  const databaseOf = (table: Table): string | undefined => {
    const connection = maker(table)?.connection;
    return table.source.kind === 'database' ? table.source.path : connection && workspace.databaseOf(connection);
  };

  const inSight = all.filter((table) => {
    const { source, history } = table;
    if (source === viewpoint.source || table.isCreatedIn(viewer) || viewpoint.notYet?.has(table.key)) return false;
    const isNamed = (path: string): boolean => configured?.has(path) ?? path === tied;
    const origin = maker(table)?.expression.file ?? source.path;
    if (configured && ![source.path, origin].some((path) => configured.has(path) || path === file)) return false;
    if (!configured && tied !== undefined && (databaseOf(table) ?? tied) !== tied) return false;
    if (
      viewpoint.isolated &&
      history.some(({ snippet }) => snippet.expression.file !== file && !isNamed(snippet.expression.file))
    )
      return false;
    if (source.kind === 'database' && !isNamed(source.path) && !isInSight(workspace, viewer, source.path)) return false;
    return history.every(
      ({ snippet }) =>
        isNamed(snippet.expression.file) || isInSight(workspace, viewer, snippet.expression.file, snippet),
    );
  });

  const isLocal = (table: Table): boolean => {
    const made = maker(table);
    if (!made || table.source.kind !== 'code') return false;
    const isScratch = made.connection?.path === ':memory:' || !!workspace.testRole(file);
    const isUnconditional = table.history[0]?.statement.ddl?.conditional === false && !made.routine?.migrates;
    return (
      sameRoutine(made, viewer) &&
      (isScratch || isUnconditional) &&
      (!made.connection || !viewer.connection || sameConnection(made.connection, viewer.connection))
    );
  };
  const isOnConnection = (table: Table): boolean => sameConnection(maker(table)?.connection, viewer.connection);
  // Code that makes an old form of a table often goes on to run the migrations that replace it.
  const isRebuilt = ({ source, history }: Table): boolean =>
    source.kind === 'code' && history.some(({ statement }) => statement.ddl?.alteration?.action === 'rename-table');
  const isTied = (table: Table): boolean => tied !== undefined && databaseOf(table) === tied;
  const relationBetween = (table: Table): string => workspace.relationBetween(file, table.source.path);

  let tables = inSight.length > 1 ? withoutOutdated(viewer, inSight) : inSight;
  if (tables.some(isLocal)) tables = tables.filter((table) => isLocal(table) || isRebuilt(table));
  // Migrations stay, since the file on disk may be waiting for the newest of them.
  else if (tables.some(isTied))
    tables = tables.filter(
      (table) =>
        isTied(table) ||
        (table.source.kind === 'migrations' && relationBetween(table) === 'same') ||
        maker(table)?.expression.file === file,
    );
  else if (viewer.connection?.path === ':memory:' && tables.some(isOnConnection))
    tables = tables.filter((table) => isOnConnection(table) || isRebuilt(table));
  else if (!configured) {
    const nearest = tables.some((table) => relationBetween(table) === 'same') ? 'same' : 'related';
    tables = tables.filter((table) => relationBetween(table) === nearest);
  }
  if (tables.length < 2) return tables;
  // All that such a table says is that a migration renamed something to this name.
  const isOnlyNamed = ({ open, definition, history }: Table): boolean =>
    open && definition === '' && history[0]?.statement.verb === 'ALTER';
  if (!tables.every(isOnlyNamed)) tables = tables.filter((table) => !isOnlyNamed(table));
  const isFromMigration = (table: Table): number => Number(maker(table)?.routine?.migrates === true);
  tables.sort((a, b) => isFromMigration(a) - isFromMigration(b));
  const signatures = tables.map((table) => table.signature);
  return tables.filter(
    (table, index) => signatures.indexOf(table.signature) === index || table.source.kind === 'database',
  );
}
