import { slot } from '../../engine/sandbox';
import { placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import { HOLE } from '../../sql/tokens';
import type { Place, Span } from '../../text/span';
import type { Catalog, Certainty, OwnChanges, RunTimeTable } from './catalog';
import type { Doubt, NameDoubt } from './doubt';
import type { PlacedStatement, Source, Table } from './table';

interface TableState {
  readonly version: number;
  /** Empty when the table is dropped, and undefined when a rollback has left it to other sources again. */
  readonly tables: readonly Table[] | undefined;
}

/** Whether a name could be what a folded name with holes in it becomes. */
export function fitsPattern(pattern: string, name: string): boolean {
  if (!pattern.includes(HOLE)) return name === pattern;
  const [first = '', ...rest] = pattern.split(HOLE);
  const last = rest.pop() ?? '';
  return name.startsWith(first) && name.endsWith(last) && rest.every((part) => name.includes(part));
}

/** What a run of statements does to the schema. Every earlier state stays readable. */
export class Timeline {
  version = 0;
  hasTemporaryTables = false;
  /** DDL for tables that another source has. */
  readonly amendments: PlacedStatement[] = [];
  readonly runTimeTables: RunTimeTable[] = [];
  /** The first statement that attaches another database, and the version from which on it holds. */
  attached?: { readonly snippet: Snippet; readonly place: Place; readonly version: number };
  private readonly changes = new Map<string, TableState[]>();
  /** The tables that have had an index or trigger of each name. */
  private readonly owners = new Map<string, Set<string>>();
  private readonly savepoints: { name: string; version: number }[] = [];

  private readonly writableSwitches: { version: number; isOn: boolean }[] = [];

  constructor(readonly source: Source) {}

  /** A timeline with the same past, and a future of its own. */
  copy(): Timeline {
    return Object.assign(new Timeline(this.source), this, {
      amendments: [...this.amendments],
      runTimeTables: [...this.runTimeTables],
      changes: new Map([...this.changes].map(([key, states]) => [key, [...states]])),
      owners: new Map([...this.owners].map(([name, keys]) => [name, new Set(keys)])),
      savepoints: [...this.savepoints],
      writableSwitches: [...this.writableSwitches],
    });
  }

  setSchemaWritable(isOn: boolean): void {
    this.writableSwitches.push({ version: ++this.version, isOn });
  }

  isSchemaWritableAt(version: number): boolean | undefined {
    return this.writableSwitches.findLast((each) => each.version <= version)?.isOn;
  }

  set(name: string, temporary: boolean, tables: readonly Table[]): void {
    const key = slot(name, temporary);
    const history = this.changes.get(key) ?? [];
    history.push({ version: ++this.version, tables });
    this.changes.set(key, history);
    this.hasTemporaryTables ||= temporary;
    for (const indexOrTrigger of tables.flatMap((table) => table.indexesAndTriggers)) {
      const lower = indexOrTrigger.name.toLowerCase();
      this.owners.set(lower, (this.owners.get(lower) ?? new Set<string>()).add(key));
    }
  }

  attach(snippet: Snippet, statement: Span): void {
    const version = ++this.version;
    this.attached ??= {
      snippet,
      version,
      // The snippet may have moved since.
      get place(): Place {
        return placeOf(snippet, statement);
      },
    };
  }

  /** Starts a transaction, which has the name '', or a savepoint. */
  begin(name: string): void {
    this.savepoints.push({ name, version: this.version });
  }

  commit(name: string): void {
    const index = name === '' ? 0 : this.savepoints.findLastIndex((each) => each.name === name);
    if (index >= 0) this.savepoints.length = index;
  }

  rollBack(name: string): void {
    const index = name === '' ? 0 : this.savepoints.findLastIndex((each) => each.name === name);
    const savepoint = this.savepoints[index];
    if (!savepoint) return;
    this.savepoints.length = name === '' ? 0 : index + 1;
    this.revertTo(savepoint.version);
  }

  revertTo(version: number): void {
    for (const [key, history] of this.changes) {
      if ((history.at(-1)?.version ?? 0) > version) {
        history.push({ version: ++this.version, tables: this.tablesAt(key, version) });
      }
    }
  }

  /** The tables whose first appearance is their creation. */
  createdNames(): string[] {
    return [...this.changes].flatMap(([key, [first]]) => (first?.tables?.[0]?.history.length === 1 ? key : []));
  }

  /** The tables that exist at a version. */
  tables(version = this.version): Table[] {
    return [...this.changes.keys()].flatMap((key) => this.tablesAt(key, version)?.slice(0, 1) ?? []);
  }

  /** The last version, from this one on, at which the test holds without a break. */
  lastVersionWhile(
    from: number,
    key: string,
    temporary: boolean,
    holds: (tables: readonly Table[]) => boolean,
  ): number {
    const end = this.changes
      .get(slot(key, temporary))
      ?.find(({ version, tables }) => version > from && !holds(tables ?? []));
    return end ? end.version - 1 : this.version;
  }

  /** The schema at a version, on top of what other sources give. */
  over(base: Catalog, version = this.version): Catalog {
    return new TimelineCatalog(this, base, version);
  }

  lookup(name: string, temporary: boolean, version: number): readonly Table[] | undefined {
    return this.tablesAt(slot(name, temporary), version);
  }

  ownerOf(name: string, version: number): Table | undefined {
    return [...(this.owners.get(name.toLowerCase()) ?? [])]
      .flatMap((key) => this.tablesAt(key, version) ?? [])
      .find((table) => table.indexesAndTriggers.some((each) => each.name.toLowerCase() === name.toLowerCase()));
  }

  private tablesAt(key: string, version: number): readonly Table[] | undefined {
    return this.changes.get(key)?.findLast((change) => change.version <= version)?.tables;
  }
}

class TimelineCatalog implements Catalog {
  readonly hasTemporaryTables: boolean;
  readonly closed: boolean;

  constructor(
    private readonly timeline: Timeline,
    private readonly base: Catalog,
    private readonly version: number,
  ) {
    this.hasTemporaryTables = timeline.hasTemporaryTables || base.hasTemporaryTables;
    this.closed = base.closed && !this.ownChanges.attach;
  }

  get isSchemaWritable(): boolean | undefined {
    return this.timeline.isSchemaWritableAt(this.version) ?? this.base.isSchemaWritable;
  }

  private get ownChanges(): OwnChanges {
    const { runTimeTables, attached } = this.timeline;
    return { runTimeTables, attach: attached && this.version >= attached.version ? attached.place : undefined };
  }

  /** A script's changes come on top of those of its chain. */
  private withOwnChanges(later: OwnChanges | undefined): OwnChanges {
    const own = this.ownChanges;
    return later
      ? { runTimeTables: [...own.runTimeTables, ...later.runTimeTables], attach: later.attach ?? own.attach }
      : own;
  }

  /** Other files may change a migration's table between two steps, so the base judges those. */
  private isOwn({ source }: Table): boolean {
    return source === this.timeline.source && source.kind !== 'migrations';
  }

  lookup(name: string, temporary = false): readonly Table[] {
    return this.timeline.lookup(name, temporary, this.version) ?? this.base.lookup(name, temporary);
  }

  tables(): Table[] {
    const untouched = (table: Table): boolean => !this.timeline.lookup(table.key, table.temporary, this.version);
    return [...this.timeline.tables(this.version), ...this.base.tables().filter(untouched)];
  }

  ownerOf(name: string): Table | undefined {
    const own = this.timeline.ownerOf(name, this.version);
    const inherited = own ? undefined : this.base.ownerOf(name);
    return own ?? (inherited && this.lookup(inherited.key).includes(inherited) ? inherited : undefined);
  }

  doubtOnTable(name: string, later?: OwnChanges): NameDoubt | undefined {
    const own = this.withOwnChanges(later);
    const isDropped = this.timeline.lookup(name, false, this.version)?.length === 0;
    const mayReturn = own.attach ?? own.runTimeTables.some(({ pattern }) => fitsPattern(pattern, name));
    return isDropped && !mayReturn ? undefined : this.base.doubtOnTable(name, own);
  }

  doubtOnDatabases(later?: OwnChanges): Doubt | undefined {
    return this.base.doubtOnDatabases(this.withOwnChanges(later));
  }

  certainty(table: Table): Certainty {
    return this.isOwn(table) ? 'exact' : this.base.certainty(table);
  }

  doubtOnColumn(table: Table, column?: string): NameDoubt | undefined {
    return this.isOwn(table) ? undefined : this.base.doubtOnColumn(table, column);
  }

  knowsOfColumn(name: string): boolean {
    return this.timeline.tables(this.version).some((table) => table.column(name)) || this.base.knowsOfColumn(name);
  }

  doubtOnStaleColumns(table: string, names: readonly string[]): Doubt | undefined {
    return this.timeline.lookup(table, false, this.version) ? undefined : this.base.doubtOnStaleColumns(table, names);
  }
}
