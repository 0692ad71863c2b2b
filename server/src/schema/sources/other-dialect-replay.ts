import { readEffects } from '../../dialects/ddl/effects';
import { type Change, type Creation, type Effect, UNCERTAIN, UNKNOWN } from '../../dialects/ddl/model';
import type { TableName } from '../../dialects/ddl/words';
import type { Dialect } from '../../sql/dialect';
import { fold } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import type { Catalog } from '../model/catalog';
import { withChanges, withFacts } from '../model/other-dialect-changes';
import { namespaceOf, qualifiedName, sameNamespace } from '../model/other-dialect-lookup';
import { type DialectFacts, plainStructure } from '../model/structure';
import { type PlacedStatement, Table } from '../model/table';
import type { Timeline } from '../model/timeline';

const KEYS = new Set<Change['kind']>(['primary', 'unique', 'references']);

const onlyOf = ([table, another]: readonly Table[]): Table | undefined => (another ? undefined : table);

/** Applies the DDL of MySQL, PostgreSQL or SQL Server to a timeline. There is no engine to ask, so it is read. */
export class OtherDialectReplay {
  /** Where a bare name goes, after USE or SET search_path. */
  private namespace?: string;
  private readonly enums = new Set<string>();

  constructor(
    private readonly timeline: Timeline,
    private readonly base: Catalog,
    private readonly dialect: Dialect,
  ) {}

  /** Goes on from here on a copy of the timeline. */
  copyOn(timeline: Timeline): OtherDialectReplay {
    const { namespace, enums, base, dialect } = this;
    return Object.assign(new OtherDialectReplay(timeline, base, dialect), { namespace, enums: new Set(enums) });
  }

  apply(placed: PlacedStatement): void {
    for (const effect of readEffects(placed.statement)) this.follow(effect, placed);
  }

  private get catalog(): Catalog {
    return this.timeline.over(this.base);
  }

  private follow(effect: Effect, placed: PlacedStatement): void {
    if (effect.kind === 'enter') this.namespace = effect.namespace;
    else if (effect.kind === 'enum') this.enums.add(effect.name);
    else if (effect.kind === 'unseen') this.timeline.runTimeTables.push({ pattern: effect.pattern, statement: placed });
    else if (effect.kind === 'alter-any') {
      const addsColumns = effect.changes.some(({ kind }) => kind === 'add' || kind === 'unknown');
      if (addsColumns && this.timeline.source.kind !== 'migrations') this.timeline.amendments.push(placed);
      for (const { key, temporary } of this.catalog.tables())
        this.store(this.catalog.lookup(key, temporary).map((table) => withChanges(table, effect.changes)));
    } else if (effect.table.name.includes(HOLE)) {
      if (effect.kind === 'create')
        this.timeline.runTimeTables.push({ pattern: fold(effect.table.name), statement: placed });
      // WorkspaceTables keeps track of columns that are added to a table whose name is known only at run time.
      if (placed.statement.ddl?.alteration) this.timeline.amendments.push(placed);
    } else if (effect.kind === 'create') this.create(effect, placed);
    else if (effect.kind === 'alter') this.alter(effect.table, this.withKnownTypes(effect.changes), placed);
    else if (effect.kind === 'function')
      this.store(this.find(effect.table).map((table) => withChanges(table, [{ kind: 'add', column: effect.column }])));
    else if (effect.kind === 'rename') this.rename(effect.table, effect.to, placed);
    else this.remove(this.find(effect.table));
  }

  /** A column of an unknown type may get a default from it. One of a known enumeration doesn't. */
  private withKnownTypes(changes: readonly Change[]): Change[] {
    return changes.map((change) =>
      change.kind === 'add' && this.enums.has(change.column.type.replace(/^.*\.|"/g, ''))
        ? { ...change, column: { ...change.column, fillsItself: false } }
        : change,
    );
  }

  private store(tables: readonly Table[]): void {
    if (tables[0]) this.timeline.set(tables[0].key, tables[0].temporary, tables);
  }

  private remove([table]: readonly Table[]): void {
    if (table) this.timeline.set(table.key, table.temporary, []);
  }

  /** The definitions that the name surely means. */
  private find({ namespace = this.namespace, name }: TableName): readonly Table[] {
    const { catalog } = this;
    const temporary = catalog.lookup(fold(name), true);
    if (temporary.length > 0) return temporary;
    const namesakes = catalog.lookup(fold(qualifiedName({ namespace, name }, this.dialect)));
    if (namesakes.length > 0) return namesakes;
    const all = catalog.lookup(fold(name));
    const isOnlyOne = (table: Table): boolean => namespace === undefined && !table.structure.dialectFacts?.hasNamesake;
    const isMeant = (table: Table): boolean => sameNamespace(namespace, namespaceOf(table)) || isOnlyOne(table);
    return all.some(isMeant) ? all : [];
  }

  /** Files a table under its name, or beside a table of that name that this source has in another namespace. */
  private place(table: Table, { namespace, name }: TableName, others: readonly Table[] = []): void {
    const [holder] = table.temporary ? [] : (this.timeline.lookup(fold(name), false, this.timeline.version) ?? []);
    const isTaken = !!holder && !sameNamespace(namespace, namespaceOf(holder));
    if (isTaken) this.store([withFacts(holder, { hasNamesake: true })]);
    const hasNamesake = isTaken || holder?.structure.dialectFacts?.hasNamesake;
    const filed = table.with({ name: isTaken ? qualifiedName({ namespace, name }, this.dialect) : name });
    this.store([withFacts(filed, { namespace, hasNamesake }), ...(isTaken ? [] : others)]);
  }

  private emptyTable(name: string, placed: PlacedStatement, dialectFacts: DialectFacts): Table {
    const { dialect } = this;
    const structure = { ...plainStructure([]), dialectFacts };
    return new Table({
      name,
      kind: 'table',
      definition: '',
      source: this.timeline.source,
      dialect,
      structure,
      history: [placed],
    });
  }

  private create(creation: Creation, placed: PlacedStatement): void {
    const {
      table: { name, namespace = this.namespace },
      temporary,
      conditional,
      derived,
      isView,
    } = creation;
    const existing = temporary ? [] : this.find({ namespace, name });
    const own = existing.find(
      (each) => each.source === this.timeline.source && sameNamespace(namespace, namespaceOf(each)),
    );
    const isOwnUncertain = own?.structure.dialectFacts?.derived === true;
    if (own && conditional && !isOwnUncertain) return;
    const inherited = creation.models.flatMap((model): Change[] => {
      const parent = onlyOf(this.find(model));
      const columns = parent?.structure.columns.map((column): Change => ({ kind: 'add', column })) ?? [];
      if (!parent || parent.open) return [...columns, UNKNOWN];
      return parent.structure.dialectFacts?.derived ? [...columns, UNCERTAIN] : columns;
    });
    // Either definition may be the one in force, so the table has the names of both.
    if (own && (conditional || creation.isOptional))
      return this.alter({ namespace, name }, [...inherited, ...creation.changes, UNCERTAIN], placed);
    // A model is written in SQLite's types and numbering, so on another system only its names hold.
    const isModel = placed.snippet.evidence === 'model';
    const empty = this.emptyTable(name, placed, { derived: derived || isModel }).with({
      kind: isView ? 'view' : 'table',
      definition: placed.statement.text,
      temporary,
    });
    // A table's keys may stand before its columns.
    const changes = this.withKnownTypes(creation.changes).toSorted(
      (a, b) => Number(KEYS.has(a.kind)) - Number(KEYS.has(b.kind)),
    );
    const table = withChanges(empty, [...inherited, ...changes]);
    // Two unlike tables of one name, with no DROP between them, are in different branches or databases.
    const isRival =
      !!own &&
      !isView &&
      !isOwnUncertain &&
      JSON.stringify(own.structure.columns) !== JSON.stringify(table.structure.columns);
    const others =
      conditional || creation.isOptional
        ? this.catalog.lookup(fold(name)).filter((each) => each.source !== table.source)
        : [];
    this.place(isRival ? table.with({ open: true }) : table, { namespace, name }, others);
  }

  private alter(name: TableName, changes: readonly Change[], placed: PlacedStatement): void {
    if (changes.length === 0) return;
    const change = (table: Table, own: readonly Change[]): Table =>
      withChanges(table, own).with({ history: [...table.history, placed] });
    const tables = this.find(name);
    if (tables.length > 0) return this.store(tables.map((table) => change(table, changes)));
    if (changes.every(({ kind }) => KEYS.has(kind))) return;
    // A table of this name in another namespace may be the one after all, by way of the search path.
    const namesakes = this.catalog.lookup(fold(name.name));
    if (namesakes.length > 0) return this.store(namesakes.map((table) => change(table, [UNKNOWN])));
    if (this.timeline.amendments.at(-1) !== placed) this.timeline.amendments.push(placed);
  }

  private rename(from: TableName, to: TableName, placed: PlacedStatement): void {
    if (to.name.includes(HOLE)) this.timeline.runTimeTables.push({ pattern: fold(to.name), statement: placed });
    const tables = this.find(from);
    const table = onlyOf(tables) ?? this.emptyTable(to.name, placed, {}).with({ open: true });
    this.remove(tables);
    const namespace = to.namespace ?? namespaceOf(table) ?? from.namespace ?? this.namespace;
    this.place(table.with({ history: [...table.history, placed] }), { namespace, name: to.name });
  }
}
