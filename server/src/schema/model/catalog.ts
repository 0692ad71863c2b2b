import { fold } from '../../sql/names';
import type { Place } from '../../text/span';
import type { Doubt, NameDoubt } from './doubt';
import type { PlacedStatement, Table } from './table';

/**
 * How far a table's definition holds where a statement stands. `growing`: code adds columns under names that are known
 * only at run time. `former`: migration code may meet an older form of it.
 */
export type Certainty = 'exact' | 'growing' | 'former';

/** A table that is made under a name which isn't known in full. */
export interface RunTimeTable {
  /** Folded, with holes. */
  readonly pattern: string;
  readonly statement: PlacedStatement;
}

/** What the earlier statements of the same snippet or chain have done that the schema doesn't show. */
export interface OwnChanges {
  readonly runTimeTables: readonly RunTimeTable[];
  /** An ATTACH, or a command such as `.read`. */
  readonly attach: Place | undefined;
}

/** The schema as one statement sees it. Names are folded. */
export interface Catalog {
  /** Each definition that may be the one in force, the likeliest first. */
  lookup(name: string, temporary?: boolean): readonly Table[];
  /** The likeliest definition of every table. */
  tables(): Table[];
  /** The table that has the index or trigger. */
  ownerOf(name: string): Table | undefined;
  /** Why a table that it lacks may exist all the same. Undefined when it certainly doesn't. */
  doubtOnTable(name: string, own?: OwnChanges): NameDoubt | undefined;
  /** Why a database may be attached. */
  doubtOnDatabases(own?: OwnChanges): Doubt | undefined;
  /** Why the table may have a column that its definition lacks. Without a name, any such column. */
  doubtOnColumn(table: Table, column?: string): NameDoubt | undefined;
  /** Whether any table has such a column, or anything else in the workspace could supply the name. */
  knowsOfColumn(name: string): boolean;
  certainty(table: Table): Certainty;
  /** Says so when one of the names is a column only in outdated definitions of the table. */
  doubtOnStaleColumns(table: string, names: readonly string[]): Doubt | undefined;
  readonly hasTemporaryTables: boolean;
  /** `PRAGMA writable_schema` is on. */
  readonly isSchemaWritable?: boolean;
  /** Nothing exists but what it lists: even a missing index or a DROP of a missing table is an error. */
  readonly closed: boolean;
}

/** One choice among the definitions that sources disagree on. */
export class ChosenSchema {
  /** The names that were asked for and have several definitions, with how many. */
  readonly disputed = new Map<string, number>();
  /** The names that were asked for and have any definition. */
  readonly met: string[] = [];
  /** The doubts about the missing tables and columns that were asked for, by folded name. */
  readonly doubts = new Map<string, NameDoubt>();

  constructor(
    readonly catalog: Catalog,
    private readonly choices?: ReadonlyMap<string, number>,
  ) {}

  main(name: string): Table | undefined {
    const candidates = this.catalog.lookup(name);
    if (candidates.length > 0 && !this.met.includes(name)) this.met.push(name);
    if (candidates.length < 2) return candidates[0];
    this.disputed.set(name, candidates.length);
    return candidates[this.choices?.get(name) ?? 0];
  }

  /** A table that the schema doesn't have is worth a finding. */
  lacks(name: string): boolean {
    return !this.note(name, this.catalog.doubtOnTable(name));
  }

  /** A column that the definition doesn't have is worth no finding. */
  mayHave(table: Table, column: string): boolean {
    return this.note(fold(column), this.catalog.doubtOnColumn(table, column));
  }

  /** A column that only a run-time part of the statement could bring in is worth no finding. */
  mayBeSupplied(column: string, doubt: Doubt): boolean {
    return this.note(fold(column), { ...doubt, hasOrigin: this.catalog.knowsOfColumn(column) });
  }

  temporary(name: string): Table | undefined {
    return this.catalog.hasTemporaryTables ? this.catalog.lookup(name, true)[0] : undefined;
  }

  /** What the name means with this database name before it, or with none. */
  table(name: string, database?: string): Table | undefined {
    if (database === undefined || database === 'temp') return this.temporary(name) ?? this.main(name);
    return database === 'main' ? this.main(name) : undefined;
  }

  private note(name: string, doubt: NameDoubt | undefined): boolean {
    if (doubt && !this.doubts.get(name)?.hasOrigin) this.doubts.set(name, doubt);
    return doubt?.hasOrigin === true;
  }
}
