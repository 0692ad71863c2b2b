import type { Catalog, Certainty, OwnChanges } from '../schema/model/catalog';
import type { Doubt, NameDoubt } from '../schema/model/doubt';
import type { Table } from '../schema/model/table';
import { fold } from '../sql/names';
import { HOLE } from '../sql/tokens';
import { attachedDatabase, doubtOnQualifier } from './schema/attached-database';
import type { DoubtContext, SchemaDoubt, ScopedDoubt } from './schema/context';
import { noSchema } from './schema/no-schema';
import { olderSchema } from './schema/older-schema';
import { openDefinition } from './schema/open-definition';
import { otherProject } from './schema/other-project';
import { runTimeColumn } from './schema/run-time-column';
import { runTimeTable } from './schema/run-time-table';
import { doubtOnStale } from './schema/stale-source';
import { testSchema } from './schema/test-schema';
import { toolTable } from './schema/tool-table';
import { unknownDatabase } from './schema/unknown-database';
import { unreadSchema } from './schema/unread-schema';
import { RUN_TIME_TABLE_NAME } from './statement/run-time-sql';

/** Where several apply, the user is told of the first that accounts for the name. */
const SCHEMA_DOUBTS: readonly SchemaDoubt[] = [
  toolTable,
  runTimeTable,
  runTimeColumn,
  attachedDatabase,
  unreadSchema,
  otherProject,
  noSchema,
  olderSchema,
  openDefinition,
  testSchema,
  unknownDatabase,
];

/** These hold even where the sources are given in full, as with `--isolated`, or where a migration has yet to create the table. */
const DOUBTS_OF_OWN_SQL: readonly SchemaDoubt[] = [toolTable, runTimeTable, attachedDatabase];

const NO_CHANGES: OwnChanges = { runTimeTables: [], attach: undefined };

/** The tables that a snippet can see, with the doubts about what it can't. */
export class WorkspaceCatalog implements Catalog {
  readonly hasTemporaryTables = false;
  readonly closed: boolean;
  private readonly certainties = new Map<Table, Certainty>();

  constructor(private readonly context: DoubtContext) {
    this.closed = context.visible.isClosed;
  }

  lookup(name: string, temporary = false): readonly Table[] {
    return temporary ? [] : this.context.visible.lookup(name);
  }

  tables(): Table[] {
    return this.context.visible.tables();
  }

  ownerOf(name: string): Table | undefined {
    return this.context.visible.ownerOf(name);
  }

  doubtOnTable(name: string, own = NO_CHANGES): NameDoubt | undefined {
    const { context } = this;
    if (name.includes(HOLE)) return { ...RUN_TIME_TABLE_NAME, hasOrigin: true };
    const { isolated, chain } = context.viewpoint;
    const kinds = isolated || chain?.introduces.has(name) ? DOUBTS_OF_OWN_SQL : SCHEMA_DOUBTS;
    return this.weigh(
      kinds.flatMap((kind) => kind.onTable?.(name, context, own) ?? []),
      name,
    );
  }

  doubtOnDatabases(own = NO_CHANGES): Doubt | undefined {
    const { context } = this;
    if (this.closed && !own.attach) return undefined;
    return doubtOnQualifier(context, own) ?? noSchema.onTable?.('', context, own);
  }

  doubtOnColumn(table: Table, column?: string): NameDoubt | undefined {
    return this.weigh(this.doubtsOn(table, column), column, table);
  }

  knowsOfColumn(name: string): boolean {
    const { visible, workspace, snippet } = this.context;
    const definitions = visible.tables().flatMap(({ key }) => visible.lookup(key));
    return (
      definitions.some((table) => table.column(name) ?? table.mentions.includes(fold(name))) ||
      workspace.hasOrigin(name, snippet)
    );
  }

  certainty(table: Table): Certainty {
    let certainty = this.certainties.get(table);
    if (!certainty) {
      const doubts = this.doubtsOn(table, undefined);
      certainty = doubts.some(({ mayHaveChanged }) => mayHaveChanged)
        ? 'former'
        : doubts.length > 0
          ? 'growing'
          : 'exact';
      this.certainties.set(table, certainty);
    }
    return certainty;
  }

  doubtOnStaleColumns(table: string, names: readonly string[]): Doubt | undefined {
    return doubtOnStale(table, names, this.context);
  }

  private doubtsOn(table: Table, column: string | undefined): ScopedDoubt[] {
    const kinds = this.context.viewpoint.isolated ? [runTimeColumn, openDefinition] : SCHEMA_DOUBTS;
    return kinds.flatMap((kind) => kind.onColumn?.(table, column, this.context) ?? []);
  }

  /** A name has to come from somewhere: from the evidence of a doubt, or from anything else in the workspace. */
  private weigh(doubts: readonly ScopedDoubt[], name: string | undefined, table?: Table): NameDoubt | undefined {
    const { workspace, snippet } = this.context;
    const doubt = doubts.find(({ explainsName }) => explainsName) ?? doubts[0];
    if (!doubt) return undefined;
    const { code, reason, cause, explainsName } = doubt;
    // An importer's tables are often in a sample of the other program's database, among the tests.
    const isStored = (missing: string): boolean =>
      workspace
        .definitionsOf(table?.key ?? missing)
        .some((each) => each.source.kind === 'database' && (!table || each.column(missing)));
    const hasOrigin = explainsName || name === undefined || isStored(name) || workspace.hasOrigin(name, snippet, table);
    return { code, reason, cause, hasOrigin };
  }
}
