import type { Table } from './table';

/**
 * How far a table's definition holds where a statement stands. `growing`: code adds columns under names that are known
 * only at run time. `former`: migration code may meet an older form of it.
 */
export type Certainty = 'exact' | 'growing' | 'former';

/** The schema as one statement sees it. Names are folded. */
export interface Catalog {
  /** Each definition that may be the one in force, the likeliest first. */
  lookup(name: string, temporary?: boolean): readonly Table[];
  /** The likeliest definition of every table. */
  tables(): Table[];
  /** The table that has the index or trigger. */
  ownerOf(name: string): Table | undefined;
  /** It is certain that there is no such table. */
  lacks(name: string): boolean;
  /** It is certain that no database is attached under this name. */
  lacksDatabase(name: string): boolean;
  certainty(table: Table): Certainty;
  /** A column that the definition lacks may be there all the same. */
  mayHave(table: Table, column: string): boolean;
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

  temporary(name: string): Table | undefined {
    return this.catalog.hasTemporaryTables ? this.catalog.lookup(name, true)[0] : undefined;
  }

  /** What the name means with this database name before it, or with none. */
  table(name: string, database?: string): Table | undefined {
    if (database === undefined || database === 'temp') return this.temporary(name) ?? this.main(name);
    return database === 'main' ? this.main(name) : undefined;
  }
}
