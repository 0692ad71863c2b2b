import type { Engine } from '../../engine/engine';
import type { Snippet } from '../../snippet/snippet';
import { type Ddl, readDdl } from '../../sql/ddl';
import { fold, nameKey, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { hasHole, HOLE } from '../../sql/tokens';
import type { Span } from '../../text/span';
import { type Catalog, ChosenSchema } from '../model/catalog';
import { readSchemaWrite, switchesWritableSchema } from '../model/schema-writes';
import { type PlacedStatement, Table } from '../model/table';
import type { Timeline } from '../model/timeline';
import { alterTable } from './alter';
import { compiles, defineIndexOrTrigger, defineTable } from './define';
import { OtherDialectReplay } from './other-dialect-replay';

/** Applies a snippet's statements to a timeline, one by one. */
export class Replay {
  private otherDialect?: OtherDialectReplay;

  constructor(
    private readonly engine: Engine,
    readonly timeline: Timeline,
    private readonly base: Catalog,
  ) {}

  get catalog(): Catalog {
    return this.timeline.over(this.base);
  }

  /** Goes on from here on a copy of the timeline. */
  copy(): Replay {
    const copy = new Replay(this.engine, this.timeline.copy(), this.base);
    copy.otherDialect = this.otherDialect?.copyOn(copy.timeline);
    return copy;
  }

  apply(placed: PlacedStatement): void {
    const { statement } = placed;
    const { ddl, verb, dialect } = statement;
    // MySQL commits at each change of the schema, and SQL Server's scripts roll back only in branches.
    if (dialect === 'sqlite' || dialect === 'postgresql') this.followTransaction(statement);
    if (dialect !== 'sqlite')
      return (this.otherDialect ??= new OtherDialectReplay(this.timeline, this.base, dialect)).apply(placed);
    if (ddl) this.define(placed, ddl);
    else if (verb === 'ATTACH')
      this.timeline.attach(placed.snippet, { start: placed.offset, end: placed.offset + statement.text.length });
    else if (verb === 'PRAGMA') this.followSwitch(statement.text);
    else if (verb !== 'CREATE' && this.catalog.isSchemaWritable) this.writeSchema(placed);
    else if (verb === 'CREATE' && statement.hasHoles && !/\b(index|trigger)\b/i.test(statement.text)) {
      this.timeline.runTimeTables.push({ pattern: HOLE, statement: placed });
    }
    if (!this.catalog.closed) this.noteRunOnTables(placed);
  }

  /** Follows a command of the sqlite3 shell. */
  applyCommand(snippet: Snippet, command: Span): void {
    const text = snippet.text.slice(command.start, command.end);
    const [name, ...words] = text.trim().split(/\s+/);
    const table = words.at(-1)?.replace(/^['"]|['"];?$/g, '');
    if (name === '.import' && table && this.catalog.lookup(fold(table)).length === 0) this.addOpenTable(table, []);
    else if (name === '.open' || name === '.restore' || name === '.read') this.timeline.attach(snippet, command);
    else this.followSwitch(text);
  }

  private followSwitch(text: string): void {
    const isOn = switchesWritableSchema(text);
    if (isOn !== undefined) this.timeline.setSchemaWritable(isOn);
  }

  /** The shell's `.dump` creates a virtual table by inserting its row into `sqlite_schema`. */
  private writeSchema(placed: PlacedStatement): void {
    const write = readSchemaWrite(placed);
    if (!write) return;
    const { changed, definitions } = write;
    const tables = changed?.flatMap((name) => this.catalog.lookup(name).slice(0, 1)) ?? this.catalog.tables();
    const isRemoval = changed !== undefined && placed.statement.verb === 'DELETE';
    for (const table of tables) {
      const isReplaced = definitions.some(({ statement: { ddl } }) => ddl && nameKey(ddl.name) === table.key);
      this.timeline.set(table.key, table.temporary, isRemoval || isReplaced ? [] : [table.with({ open: true })]);
    }
    for (const each of definitions) if (each.statement.ddl) this.define(each, each.statement.ddl);
  }

  private followTransaction({ verb, tokens, ddl }: Statement): void {
    const last = tokens.at(-1);
    if (ddl || !last) return;
    const isNamed = verb === 'SAVEPOINT' || verb === 'RELEASE' || tokens.some(({ key }) => key === 'TO');
    const savepoint = isNamed ? nameKey(last) : '';
    if (verb === 'BEGIN' || verb === 'SAVEPOINT') this.timeline.begin(savepoint);
    else if (verb === 'COMMIT' || verb === 'END' || verb === 'RELEASE') this.timeline.commit(savepoint);
    else if (verb === 'ROLLBACK') this.timeline.rollBack(savepoint);
  }

  /** A missing semicolon hides the next CREATE inside this statement. Its table is not unknown for that. */
  private noteRunOnTables(placed: PlacedStatement): void {
    const { tokens } = placed.statement;
    if (tokens[0]?.key === 'EXPLAIN') return;
    tokens.forEach(({ key }, index) => {
      const hidden = index > 0 && key === 'CREATE' ? readDdl(tokens, index) : undefined;
      if (hidden?.object === 'table' || hidden?.object === 'view') this.addOpenTable(unquote(hidden.name), [placed]);
    });
  }

  private addOpenTable(name: string, history: PlacedStatement[]): void {
    const { source } = this.timeline;
    this.timeline.set(fold(name), false, [
      new Table({ name, kind: 'table', definition: '', source, open: true, history }),
    ]);
  }

  private define(placed: PlacedStatement, ddl: Ddl): void {
    const database = ddl.schema && nameKey(ddl.schema);
    if (database !== undefined && database !== 'main' && database !== 'temp') return;
    const isIndexOrTrigger = ddl.object === 'index' || ddl.object === 'trigger';
    if (ddl.verb === 'ALTER') this.alter(placed, ddl, database);
    else if (ddl.verb === 'DROP') this.drop(placed, ddl, isIndexOrTrigger, database);
    else if (isIndexOrTrigger) this.attach(placed, ddl, database);
    else if (hasHole(ddl.name)) this.timeline.runTimeTables.push({ pattern: nameKey(ddl.name), statement: placed });
    else this.create(placed, ddl);
  }

  private create(placed: PlacedStatement, ddl: Ddl): void {
    const { catalog, timeline } = this;
    const name = nameKey(ddl.name);
    // A dump may create SQLite's own tables, which every schema has anyway.
    if (name.startsWith('sqlite_') && catalog.isSchemaWritable) return;
    const existing = catalog.lookup(name, ddl.temporary);
    const [first] = existing;
    const isOwn = first && !first.open && first.source === timeline.source;
    if (isOwn && (ddl.conditional || first.isCreatedIn(placed.snippet))) return;
    const table = defineTable(this.engine, placed, ddl, new ChosenSchema(catalog), timeline.source);
    const others = ddl.conditional ? existing.filter((other) => other.signature !== table?.signature) : [];
    if (table) timeline.set(name, ddl.temporary, [table, ...others]);
  }

  private candidates(name: string, database?: string): readonly Table[] {
    const { catalog } = this;
    const temporary = database === 'main' ? [] : catalog.lookup(name, true);
    return temporary.length > 0 ? temporary : catalog.lookup(name);
  }

  private update(tables: readonly Table[]): void {
    if (tables[0]) this.timeline.set(tables[0].key, tables[0].temporary, tables);
  }

  private attach(placed: PlacedStatement, ddl: Ddl, database?: string): void {
    if (!ddl.on) return;
    const tables = this.candidates(nameKey(ddl.on), database);
    if (tables.length === 0) this.timeline.amendments.push(placed);
    const indexOrTrigger = defineIndexOrTrigger(placed, ddl);
    const isSame = ({ name, kind }: typeof indexOrTrigger): boolean =>
      kind === indexOrTrigger.kind && fold(name) === fold(indexOrTrigger.name);
    const isTaken =
      this.catalog.ownerOf(nameKey(ddl.name))?.indexesAndTriggers.find(isSame)?.createdIn === placed.snippet;
    if (
      tables.length === 0 ||
      (isTaken && ddl.conditional) ||
      !compiles(this.engine, placed, ddl, new ChosenSchema(this.catalog))
    )
      return;
    this.update(
      tables.map((table) =>
        table.with({
          indexesAndTriggers: [...table.indexesAndTriggers.filter((each) => !isSame(each)), indexOrTrigger],
        }),
      ),
    );
  }

  private drop(placed: PlacedStatement, ddl: Ddl, isIndexOrTrigger: boolean, database?: string): void {
    const name = nameKey(ddl.name);
    if (isIndexOrTrigger) {
      const owner = this.catalog.ownerOf(name);
      const without = (table: Table): Table =>
        table.with({
          indexesAndTriggers: table.indexesAndTriggers.filter(
            (each) => each.kind !== ddl.object || fold(each.name) !== name,
          ),
        });
      if (owner) this.update(this.catalog.lookup(owner.key, owner.temporary).map(without));
      return;
    }
    const [table] = this.candidates(name, database);
    const isRightKind = table?.open === true || (table?.kind === 'view') === (ddl.object === 'view');
    if (table && isRightKind && placed.statement.tokens.length === ddl.next)
      this.timeline.set(name, table.temporary, []);
  }

  private alter(placed: PlacedStatement, ddl: Ddl, database?: string): void {
    const { catalog, timeline } = this;
    const name = nameKey(ddl.name);
    const tables = this.candidates(name, database);
    const to = ddl.alteration?.action === 'rename-table' ? ddl.alteration.to : undefined;
    if (to && hasHole(to)) timeline.runTimeTables.push({ pattern: nameKey(to), statement: placed });
    if (tables.length === 0) {
      timeline.amendments.push(placed);
      if (to && !hasHole(to) && !catalog.closed && catalog.lookup(nameKey(to)).length === 0)
        timeline.runTimeTables.push({ pattern: nameKey(to), statement: placed });
      return;
    }
    const results = tables.map((table, index) =>
      alterTable(this.engine, table, placed, ddl, new ChosenSchema(catalog, new Map([[name, index]]))),
    );
    if (!results.some(Boolean)) return;
    for (const dependant of results[0]?.dependants ?? []) this.update([dependant]);
    if (to) timeline.set(name, tables[0]?.temporary ?? false, []);
    // A definition that refuses the change is one that has had it already.
    this.update(tables.flatMap((table, index) => results[index]?.table ?? (to ? [] : table)));
  }
}
