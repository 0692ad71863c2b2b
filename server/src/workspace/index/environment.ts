import type { Environment } from '../../check/snippet';
import { WRITES_SCHEMA } from '../../schema/model/schema-writes';
import { isMigrationPath } from '../../schema/sources/migrations';
import type { SourceSchema } from '../../schema/sources/source-schema';
import type { Viewpoint } from '../../schema/visibility/viewpoint';
import { WorkspaceCatalog } from '../../schema/visibility/workspace-catalog';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { rulesFor } from '../config/configuration';
import { relativePath } from '../files/paths';
import type { ProjectFactsIndex } from './project-facts';
import type { SchemaIndex } from './schema-index';
import type { SourceFile } from './source-index';

const MAY_WRITE_SCHEMA = new RegExp(WRITES_SCHEMA, 'i');

/** Code sets the pragma in a call of its own, or where it opens the connection. */
const namesWritableSchema = ({ isScript, text }: SourceFile): boolean => !isScript && /writable_schema/i.test(text);

/** It renames or removes parts of other sources' tables, so it was written for a schema that they no longer show. */
function rebuildsTables(script: SourceSchema | undefined): boolean {
  if (!script) return false;
  const renamesOwn = script.tables.some(({ history }) =>
    history.some(({ statement }) => statement.ddl?.alteration?.action === 'rename-table'),
  );
  return renamesOwn || script.amendments.some(({ statement }) => statement.ddl?.alteration?.action === 'rename-table');
}

/** Works out what each snippet of a file is checked with. `consulted` collects the table names that are looked up. */
export function environmentsOf(
  schema: SchemaIndex,
  projectFactsIndex: ProjectFactsIndex,
  file: SourceFile,
  log: (message: string) => void,
  consulted?: Set<string>,
): (snippet: Snippet, dialect?: Dialect) => Environment {
  const { engine, configuration, root, isComplete } = schema.inputs;
  const { path } = file;
  const settings = configuration.for(path);
  const rules = rulesFor(settings);
  const projectFacts = projectFactsIndex.for(file);
  const isolated = configuration.isolated && isComplete;
  const configured = settings.sources ?? (isolated ? new Set<string>() : undefined);

  return (snippet, dialect = schema.dialectOf(file, snippet)) => {
    const chainOfFile = schema.chainOf(path, dialect);
    const script = schema.scriptOf(path, dialect);
    const isMigration =
      !isolated && (!!schema.chainOf(path) || isMigrationPath(relativePath(root, path)) || rebuildsTables(script));
    const version = chainOfFile?.versionAt(snippet);
    const chain = version === undefined ? undefined : chainOfFile;
    const viewpoint: Viewpoint = {
      snippet,
      source: (chain ?? script)?.source,
      notYet: chain?.introduces,
      configured,
      isolated,
      migrates: isMigration || snippet.routine?.migrates === true,
      selfContained: chain?.amendments.length === 0 && chain.introduces.size > 0,
    };
    const base = new WorkspaceCatalog(schema.workspaceTables(dialect), schema, viewpoint, consulted);
    return {
      engine,
      log,
      rules,
      projectFacts,
      dialect,
      source: viewpoint.source ?? { kind: file.isScript ? 'script' : 'code', path },
      catalog: chain ? chain.timeline.over(base, version) : base,
      isSchemaWritable: !file.isScript && MAY_WRITE_SCHEMA.test(snippet.text) && schema.files.some(namesWritableSchema),
      laterCatalog: chain?.timeline.over(base),
    };
  };
}
