import { diagramOf } from '../features/diagram';
import { columnDetail } from '../features/shared/column-detail';
import { definitionOf } from '../schema/sources/definitions';
import { pathOf, relativePath } from '../text/paths';
import { plain } from '../text/plain';
import { listSources } from '../workspace/index/sources';
import type { SchemaDiagram } from './protocol';
import type { Session } from './session';

/** The diagram of one source, or of every source in a workspace folder. */
export async function schemaDiagram(session: Session, uri: string): Promise<SchemaDiagram> {
  const path = pathOf(uri);
  const workspace = session.workspaceOf(path);
  await workspace.loaded;
  return session.inWorkspace(workspace, ({ schema }, locations) => {
    const sources = listSources(schema).filter(({ source }) => path === workspace.root || source.path === path);
    const { entities, relationships } = diagramOf(sources.flatMap(({ tables }) => tables));
    const database = schema.databaseFiles.find(({ source }) => source.path === path);
    return {
      tables: entities.map(({ id, name, table, columns }) => ({
        id,
        name: plain(name),
        kind: table?.kind ?? 'missing',
        source: table && plain(relativePath(workspace.root, table.source.path) || '.'),
        location: table && locations.locate(definitionOf(table, undefined, schema.databaseFiles)),
        columns: table
          ? columns.map((column) => ({
              name: column.name,
              type: plain(column.type),
              detail: plain(columnDetail(column, table)),
              primaryKey: column.primaryKey,
              foreignKey: column.foreignKey,
              location: locations.locate(definitionOf(table, column.name, schema.databaseFiles)),
            }))
          : [],
      })),
      relationships,
      problem: database?.problem,
    };
  });
}
