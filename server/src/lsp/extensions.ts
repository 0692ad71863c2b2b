import { setImmediate } from 'node:timers/promises';
import { type CancellationToken, LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { columnDetail } from '../features/shared/column-detail';
import type { Source } from '../schema/model/table';
import { definitionOf, schemaTextOf } from '../schema/sources/definitions';
import { DIALECT_NAMES } from '../sql/dialect';
import { pathOf, relativePath } from '../text/paths';
import { listSources, sourcesInUse } from '../workspace/index/sources';
import type { Workspace } from '../workspace/workspace';
import { highlights } from './colours';
import { schemaDiagram } from './diagram';
import type { Locations } from './locations';
import type { FileStatus, Requests, SchemaSource, SchemaTreeSource, WorkspaceSummary } from './protocol';
import type { Publisher } from './publisher';
import { queryPlanAt } from './query-plan';
import { databaseBehind } from './schema-documents';
import type { Scope, Session } from './session';

function describeSource({ root }: Workspace, locations: Locations, { kind, path }: Source): SchemaSource {
  return { kind, uri: locations.uriOf(path), path: relativePath(root, path) || '.' };
}

function statusOf({ workspace, snapshot, path, locations }: Scope): FileStatus {
  const { schema } = snapshot;
  const { index, configuration } = schema.inputs;
  const file = index.files.get(path);
  const settings = configuration.for(path);
  const dialect = file ? schema.dialectOf(file, file.snippets[0]) : (settings.dialect ?? 'sqlite');
  const describe = (source: Source): SchemaSource => describeSource(workspace, locations, source);
  const available = new Map(
    schema.sourceSchemas.filter(({ tables }) => tables.length > 0).map(({ source }) => [source.path, source]),
  );
  const { statements, skipped } = workspace.report(path);
  return {
    statements,
    checked: Math.max(0, statements - skipped.length),
    hasSql: !!file?.snippets.length && !settings.excluded,
    dialect: { id: dialect, name: dialect === 'other' ? 'Other SQL' : DIALECT_NAMES[dialect] },
    sources: file ? sourcesInUse(snapshot, file).map(describe) : [],
    available: [...available.values()].map(describe),
    configurationUri: settings.configurationFile && locations.uriOf(settings.configurationFile),
    indexing: workspace.isIndexing,
  };
}

async function schemaTree(session: Session): Promise<SchemaTreeSource[]> {
  const trees = session.folders.all.map((workspace) =>
    session.inWorkspace(workspace, ({ schema }, locations) =>
      listSources(schema).map(({ source, tables }) => ({
        ...describeSource(workspace, locations, source),
        tables: tables.map(({ table, columns }) => ({
          name: table.name,
          kind: table.kind,
          location: locations.locate(definitionOf(table, undefined, schema.databaseFiles)),
          columns: columns.map((column) => ({
            name: column.name,
            detail: columnDetail(column, table),
            primaryKey: column.primaryKey,
            location: locations.locate(definitionOf(table, column.name, schema.databaseFiles)),
          })),
        })),
      })),
    ),
  );
  return (await Promise.all(trees)).flat();
}

async function schemaText(session: Session, uri: string): Promise<string> {
  const path = databaseBehind(uri);
  for (const workspace of session.folders.all) {
    await workspace.loaded;
    const database = await session.inWorkspace(workspace, ({ schema }) =>
      schema.databaseFiles.find(({ source }) => source.path === path),
    );
    if (database) return schemaTextOf(database);
  }
  return '-- This database is no longer in the workspace.\n';
}

async function checkWorkspace(
  session: Session,
  publisher: Publisher,
  workDoneToken: string | undefined,
  token: CancellationToken,
): Promise<WorkspaceSummary> {
  const progress = session.connection.window.attachWorkDoneProgress(workDoneToken);
  const summary = { files: 0, statements: 0, skipped: 0, unread: 0, errors: 0, warnings: 0 };
  progress.begin('Checking SQL', 0, undefined, true);
  try {
    const paths: string[] = [];
    for (const workspace of session.folders.rooted) {
      await workspace.loaded;
      paths.push(
        ...(await session.inWorkspace(workspace, () => workspace.reportablePaths())).filter(
          (path) => session.workspaceOf(path) === workspace,
        ),
      );
      summary.files += workspace.sourcePaths().length;
      summary.unread += workspace.unreadPaths().length;
    }
    for (const [done, path] of paths.entries()) {
      await setImmediate();
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The check was cancelled.');
      progress.report(Math.floor((100 * done) / paths.length), `${done} of ${paths.length} files`);
      const { diagnostics, statements, skipped } = await publisher.check(path);
      const shown = diagnostics.filter(({ hidden }) => !hidden);
      summary.statements += statements;
      summary.skipped += skipped.length;
      summary.errors += shown.filter(({ severity }) => severity === 'error').length;
      summary.warnings += shown.filter(({ severity }) => severity === 'warning').length;
    }
    return summary;
  } finally {
    progress.done();
  }
}

/** Serves the requests of protocol.ts. */
export function serveExtensions(session: Session, publisher: Publisher): void {
  const on = <M extends keyof Requests>(
    method: M,
    handler: (params: Requests[M]['params'], token: CancellationToken) => Promise<Requests[M]['result']>,
  ): void => void session.connection.onRequest(method, handler);
  on('rowcall/highlights', ({ uri }, token) => highlights(session, uri, token));
  on('rowcall/status', ({ uri }, token) => session.inDocument(uri, token, statusOf));
  on('rowcall/schemaTree', () => schemaTree(session));
  on('rowcall/schemaDiagram', ({ uri }) => schemaDiagram(session, uri));
  on('rowcall/queryPlan', async ({ uri, position }, token) => {
    await session.workspaceOf(session.fileOf(uri)?.path ?? pathOf(uri)).loaded;
    return session.inDocument(uri, token, (scope) => queryPlanAt(scope, position));
  });
  on('rowcall/schemaText', ({ uri }) => schemaText(session, uri));
  on('rowcall/checkWorkspace', ({ workDoneToken }, token) => checkWorkspace(session, publisher, workDoneToken, token));
}
