import type { Environment } from '../../check/snippet';
import { WorkspaceCatalog } from '../../doubts/catalog';
import { WRITES_SCHEMA } from '../../schema/model/schema-writes';
import type { Viewpoint } from '../../schema/visibility/viewpoint';
import { VisibleTables } from '../../schema/visibility/visible-tables';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { rulesFor } from '../config/configuration';
import type { ProjectFactsIndex } from './project-facts';
import type { SchemaIndex } from './schema-index';
import type { SourceFile } from './source-file';

const MAY_WRITE_SCHEMA = new RegExp(WRITES_SCHEMA, 'i');

/** What a snippet is checked with. It remembers its answers, so it is good only until the next change. */
export function environmentOf(
  schema: SchemaIndex,
  projectFactsIndex: ProjectFactsIndex,
  file: SourceFile,
  snippet: Snippet,
  dialect: Dialect,
  log: (message: string) => void,
): Environment {
  const { engine, configuration, isComplete } = schema.inputs;
  const { path } = file;
  const settings = configuration.for(path);
  const isolated = configuration.isolated && isComplete;
  const configured = settings.sources ?? (isolated ? new Set<string>() : undefined);

  const chainOfFile = schema.chainOf(path, dialect);
  const script = schema.scriptOf(path, dialect);

  const version = chainOfFile?.versionAt(snippet);
  const chain = version === undefined ? undefined : chainOfFile;
  const viewpoint: Viewpoint = {
    snippet,
    source: (chain ?? script)?.source,
    chain: chain && {
      introduces: chain.introduces,
      changesSchema: chain.timeline.version > 0 || chain.amendments.length > 0,
      isSelfContained: chain.amendments.length === 0 && chain.introduces.size > 0,
    },
    configured,
    isolated,
  };
  const { evidence: workspace } = schema;
  const visible = new VisibleTables(schema.workspaceTables(dialect), workspace, viewpoint);
  const base = new WorkspaceCatalog({ snippet, viewpoint, visible, workspace });
  return {
    engine,
    log,
    rules: rulesFor(settings),
    projectFacts: projectFactsIndex.for(file),
    dialect,
    source: viewpoint.source ?? { kind: file.isScript ? 'script' : 'code', path },
    catalog: chain ? chain.timeline.over(base, version) : base,
    isSchemaWritable: !file.isScript && MAY_WRITE_SCHEMA.test(snippet.text) && projectFactsIndex.namesWritableSchema(),
    laterCatalog: chain?.timeline.over(base),
  };
}
