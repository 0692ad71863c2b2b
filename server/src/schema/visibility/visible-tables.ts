import { fold } from '../../sql/names';
import type { Table } from '../model/table';
import type { SourceSchema } from '../sources/source-schema';
import type { Viewpoint, WorkspaceView } from './viewpoint';
import { isAlteredBefore, isInSight, visibleDefinitions } from './visible';
import type { WorkspaceTables } from './workspace-tables';

const isOpenTable = ({ kind, open }: Table): boolean => open && kind === 'table';

/** The workspace's tables as they look from one snippet. */
export class VisibleTables {
  /** Nothing exists but what is listed, as for a script under `--isolated`. */
  readonly isClosed: boolean;
  private readonly seen = new Map<string, readonly Table[]>();
  private readonly known: { tables?: Table[]; sources?: SourceSchema[]; names?: string[] } = {};

  constructor(
    readonly workspaceTables: WorkspaceTables,
    private readonly workspace: WorkspaceView,
    private readonly viewpoint: Viewpoint,
  ) {
    this.isClosed = viewpoint.isolated && viewpoint.snippet.evidence === 'script';
  }

  /** Definitions whose columns are known stand for the table. An open one beside them is only a doubt. */
  lookup(name: string): readonly Table[] {
    const tables = this.definitionsOf(name);
    return tables.length > 1 && this.openRivalOf(name) ? tables.filter((table) => !isOpenTable(table)) : tables;
  }

  openRivalOf(name: string): Table | undefined {
    const tables = this.definitionsOf(name);
    return tables.every(({ open }) => open) ? undefined : tables.find(isOpenTable);
  }

  private definitionsOf(name: string): readonly Table[] {
    let tables = this.seen.get(name);
    if (!tables) {
      const { workspaceTables, viewpoint } = this;
      const passed = workspaceTables.passedStates(name).findLast((table) => isAlteredBefore(viewpoint.snippet, table));
      const all = passed ? [passed, ...workspaceTables.candidates(name)] : workspaceTables.candidates(name);
      tables = all.length === 0 ? all : visibleDefinitions(this.workspace, viewpoint, all);
      this.seen.set(name, tables);
    }
    return tables;
  }

  tables(): Table[] {
    return (this.known.tables ??= [...this.workspaceTables.names()].flatMap((name) => this.lookup(name).slice(0, 1)));
  }

  ownerOf(name: string): Table | undefined {
    const owner = this.workspaceTables.ownerOf(name);
    return owner === undefined
      ? undefined
      : this.lookup(owner).find((table) => table.indexesAndTriggers.some((each) => fold(each.name) === name));
  }

  /** The sources whose DDL may have run on the snippet's database, its own script or chain included. */
  get sources(): readonly SourceSchema[] {
    return (this.known.sources ??= this.workspaceTables.sourceSchemas.filter(
      ({ source }) => source === this.viewpoint.source || this.seesFile(source.path),
    ));
  }

  /** The folded names of the visible tables, and of those that the snippet's own script or chain creates. */
  get knownNames(): readonly string[] {
    const own = (): Table[] =>
      this.sources.filter(({ source }) => source === this.viewpoint.source).flatMap((each) => each.tables);
    return (this.known.names ??= [...this.tables(), ...own()].map(({ key }) => key));
  }

  seesFile(path: string): boolean {
    const { configured, snippet } = this.viewpoint;
    const { file } = snippet.expression;
    const isNear = configured
      ? configured.has(path) || path === file
      : this.workspace.relationBetween(file, path) !== 'apart';
    return isNear && isInSight(this.workspace, snippet, path);
  }
}
