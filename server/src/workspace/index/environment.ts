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
import type { SourceFile } from './source-index';

const MAY_WRITE_SCHEMA = new RegExp(WRITES_SCHEMA, 'i');

/** Code sets the pragma in a call of its own, or where it opens the connection. */
const namesWritableSchema = ({ isScript, text }: SourceFile): boolean => !isScript && /writable_schema/i.test(text);

/** Works out what each snippet of a file is checked with. `consulted` collects the table names that are looked up. */
export function environmentsOf(
  schema: SchemaIndex,
  projectFactsIndex: ProjectFactsIndex,
  file: SourceFile,
  log: (message: string) => void,
  consulted?: Set<string>,
): (snippet: Snippet, dialect?: Dialect) => Environment {
  const { engine, configuration, isComplete } = schema.inputs;
  const { path } = file;
  const settings = configuration.for(path);
  const rules = rulesFor(settings);
  const projectFacts = projectFactsIndex.for(file);
  const isolated = configuration.isolated && isComplete;
  const configured = settings.sources ?? (isolated ? new Set<string>() : undefined);

  return (snippet, dialect = schema.dialectOf(file, snippet)) => {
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
    const visible = new VisibleTables(schema.workspaceTables(dialect), workspace, viewpoint, consulted);
    const base = new WorkspaceCatalog({ snippet, viewpoint, visible, workspace });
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
