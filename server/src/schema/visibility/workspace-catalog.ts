import { fold } from '../../sql/names';
import { isTypoOf, nearestNames } from '../../sql/similar';
import { HOLE } from '../../sql/tokens';
import type { Catalog, Certainty } from '../model/catalog';
import type { SourceSchema } from '../sources/source-schema';
import { tablesNamedIn } from '../sources/named-tables';
import type { Growth, WorkspaceTables } from './workspace-tables';
import type { Table } from '../model/table';
import { fitsPattern } from '../model/timeline';
import type { WorkspaceView, Viewpoint } from './viewpoint';
import { isAlteredBefore, isInSight, sameConnection, visibleDefinitions } from './visible';

/** Tables that SQLite, its extensions, Android and migration tools make for themselves. */
const MADE_BY_TOOLS =
  /^(?:sqlite_|pragma_|_cf_|_litestream|android_metadata$|room_master_table$|alembic_version$|flyway_schema_history$|goose_db_version$|databasechangelog|schema_versions?$|generate_series$)|(?:^|_)migrations(?:_lock)?$/;

/** The pool as it looks from one snippet. */
export class WorkspaceCatalog implements Catalog {
  readonly hasTemporaryTables = false;
  readonly closed: boolean;
  private readonly seen = new Map<string, readonly Table[]>();
  private readonly file: string;
  private knownTables?: Table[];
  private knownStranger?: boolean;

  constructor(
    private readonly workspaceTables: WorkspaceTables,
    private readonly workspace: WorkspaceView,
    private readonly viewpoint: Viewpoint,
    /** Collects the names that were asked for, so that a change to one of them can be traced back here. */
    private readonly consulted?: Set<string>,
  ) {
    this.closed = viewpoint.isolated && viewpoint.snippet.evidence === 'script';
    this.file = viewpoint.snippet.expression.file;
  }

  lookup(name: string, temporary = false): readonly Table[] {
    if (temporary) return [];
    let tables = this.seen.get(name);
    if (!tables) {
      const passed = this.workspaceTables
        .passedStates(name)
        .findLast((table) => isAlteredBefore(this.viewpoint.snippet, table));
      const all = passed ? [passed, ...this.workspaceTables.candidates(name)] : this.workspaceTables.candidates(name);
      tables = all.length === 0 ? all : visibleDefinitions(this.workspace, this.viewpoint, all);
      this.seen.set(name, tables);
      this.consulted?.add(name);
    }
    return tables;
  }

  tables(): Table[] {
    return (this.knownTables ??= [...this.workspaceTables.names()].flatMap((name) => this.lookup(name).slice(0, 1)));
  }

  ownerOf(name: string): Table | undefined {
    const owner = this.workspaceTables.ownerOf(name);
    return owner === undefined
      ? undefined
      : this.lookup(owner).find((table) => table.indexesAndTriggers.some((each) => fold(each.name) === name));
  }

  lacks(name: string): boolean {
    const { viewpoint, workspace } = this;
    if (name.includes(HOLE) || this.isShadowTable(name)) return false;
    if (this.closed) return !name.startsWith('sqlite_');
    if (MADE_BY_TOOLS.test(name)) return false;
    const sources = this.sourcesInSight();
    const unseen = sources.flatMap((each) => each.unseen);
    if (unseen.some((pattern) => pattern !== HOLE && fitsPattern(pattern, name))) return false;
    const attaches = sources.some(
      ({ attachesDatabases, source }) => attachesDatabases && source.path === this.file && source.kind === 'code',
    );
    if (!attaches && (viewpoint.isolated || viewpoint.notYet?.has(name))) return true;
    if (workspace.isCreatedElsewhere(name)) return false;

    const own = sources.filter(({ source }) => source === viewpoint.source).flatMap((each) => each.tables);
    const known = [...this.tables(), ...own].map((table) => table.key);
    const isPartial =
      attaches ||
      unseen.includes(HOLE) ||
      workspace.hasUnseenTables(this.file) ||
      (viewpoint.migrates && !viewpoint.selfContained);
    if (isPartial) return known.some((other) => isTypoOf(name, other));
    if (known.length === 0 || this.isInAnotherProject(name)) return false;
    if (viewpoint.configured ?? nearestNames(name, known).length > 0) return true;
    return viewpoint.snippet.evidence !== 'looks-like-sql' && !(this.knownStranger ??= this.isStranger(known));
  }

  lacksDatabase(): boolean {
    if (this.closed) return true;
    return this.tables().length > 0 && !this.workspaceTables.sourceSchemas.some((each) => each.attachesDatabases);
  }

  certainty(table: Table): Certainty {
    if (this.mayBeFormer(table)) return 'former';
    return this.growthsOf(table).length > 0 ? 'growing' : 'exact';
  }

  mayHave(table: Table, column: string): boolean {
    const isAdded = ({ column: pattern }: Growth): boolean =>
      fitsPattern(pattern, fold(column)) &&
      (pattern !== HOLE || this.workspace.isSpelledInCode(column) || !this.resembles(table, column));
    if (this.growthsOf(table).some(isAdded)) return true;
    return this.mayBeFormer(table) && !table.structure.columns.some(({ name }) => isTypoOf(column, name));
  }

  private resembles(table: Table, column: string): boolean {
    return (
      nearestNames(
        column,
        table.structure.columns.map(({ name }) => name),
      ).length > 0
    );
  }

  private mayBeFormer(table: Table): boolean {
    return table.source === this.viewpoint.source ? this.workspaceTables.isAmended(table.key) : this.viewpoint.migrates;
  }

  private growthsOf(table: Table): Growth[] {
    const applies = (growth: Growth): boolean =>
      fitsPattern(growth.table, table.key) &&
      this.isNear(growth.file) &&
      isInSight(this.workspace, this.viewpoint.snippet, growth.file);
    return this.workspaceTables.growths.filter(applies);
  }

  private isNear(path: string): boolean {
    const { configured } = this.viewpoint;
    return configured
      ? configured.has(path) || path === this.file
      : this.workspace.relationBetween(this.file, path) !== 'apart';
  }

  private sourcesInSight(): SourceSchema[] {
    return this.workspaceTables.sourceSchemas.filter(
      ({ source }) =>
        source === this.viewpoint.source ||
        (this.isNear(source.path) && isInSight(this.workspace, this.viewpoint.snippet, source.path)),
    );
  }

  private isShadowTable(name: string): boolean {
    const owners = [...name.matchAll(/_/g)].map(({ index }) => name.slice(0, index));
    return owners.some((owner) => this.workspaceTables.candidates(owner).some(({ kind }) => kind === 'virtual'));
  }

  /** Projects may share a database in ways that we can't see, unless this one has a file of its own. */
  private isInAnotherProject(name: string): boolean {
    const isApart = ({ source }: Table): boolean => this.workspace.relationBetween(this.file, source.path) === 'apart';
    return (
      this.workspaceTables.candidates(name).some(isApart) &&
      !this.tables().some(({ source }) => source.kind === 'database')
    );
  }

  /** The code talks to some database that the workspace knows nothing of, such as a browser's. */
  private isStranger(known: readonly string[]): boolean {
    const { workspace, file } = this;
    const { connection, evidence } = this.viewpoint.snippet;
    if (connection && workspace.databaseOf(connection) !== undefined) return false;
    if (workspace.testRole(file) && evidence !== 'script') return true;
    // When all code opens one file, that is the database that the schema is for.
    const paths = new Set(workspace.connections.map(({ path }) => path).filter((path) => path !== ':memory:'));
    if (connection && paths.size === 1 && paths.has(connection.path) && !connection.path.includes(HOLE)) return false;
    const isKnown = new Set(known);
    const peers = workspace
      .snippetsOf(file)
      .filter((peer) => !connection || sameConnection(connection, peer.connection));
    const names = new Set(
      peers.flatMap(tablesNamedIn).filter((name) => !MADE_BY_TOOLS.test(name) && !name.includes(HOLE)),
    );
    if ([...names].some((name) => isKnown.has(name))) return false;
    const hasDatabase = this.tables().some(({ source }) => source.kind === 'database');
    return !!connection || names.size > (hasDatabase ? 2 : 1);
  }
}
