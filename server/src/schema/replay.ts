import type { Engine } from '../engine/engine';
import type { Ddl } from '../sql/ddl';
import { readDdl } from '../sql/ddl';
import { fold, nameKey, unquote } from '../sql/names';
import type { Statement } from '../sql/statement';
import { hasHole, HOLE } from '../sql/tokens';
import { alterTable } from './alter';
import { type Catalog, Reading } from './catalog';
import { compiles, defineAttachment, defineTable } from './define';
import { readSchemaWrite, switchesWritableSchema } from './schema-writes';
import { ServerReplay } from './server-replay';
import { Table, type Written } from './table';
import type { Timeline } from './timeline';

/** Applies a snippet's statements to a timeline, one by one. */
export class Replay {
  private server?: ServerReplay;

  constructor(
    private readonly engine: Engine,
    readonly timeline: Timeline,
    private readonly base: Catalog,
  ) {}

  get catalog(): Catalog {
    return this.timeline.over(this.base);
  }

  apply(written: Written): void {
    const { statement } = written;
    const { ddl, verb, dialect } = statement;
    // MySQL commits at each change of the schema, and SQL Server's scripts roll back only in branches.
    if (dialect === 'sqlite' || dialect === 'postgresql') this.followTransaction(statement);
    if (dialect !== 'sqlite')
      return (this.server ??= new ServerReplay(this.timeline, this.base, dialect)).apply(written);
    if (ddl) this.define(written, ddl);
    else if (verb === 'ATTACH') this.timeline.attach();
    else if (verb === 'PRAGMA') this.followSwitch(statement.text);
    else if (verb !== 'CREATE' && this.catalog.isSchemaWritable) this.writeSchema(written);
    else if (verb === 'CREATE' && statement.hasHoles && !/\b(index|trigger)\b/i.test(statement.text)) {
      this.timeline.unseen.push(HOLE);
    }
    if (!this.catalog.closed) this.noteRunOnTables(written);
  }

  /** Follows a command of the sqlite3 shell. */
  applyCommand(command: string): void {
    const [name, ...words] = command.trim().split(/\s+/);
    const table = words.at(-1)?.replace(/^['"]|['"];?$/g, '');
    if (name === '.import' && table && this.catalog.lookup(fold(table)).length === 0) this.addOpenTable(table, []);
    else if (name === '.open' || name === '.restore' || name === '.read') this.timeline.attach();
    else this.followSwitch(command);
  }

  private followSwitch(text: string): void {
    const isOn = switchesWritableSchema(text);
    if (isOn !== undefined) this.timeline.setSchemaWritable(isOn);
  }

  /** The shell's `.dump` creates a virtual table by inserting its row into `sqlite_schema`. */
  private writeSchema(written: Written): void {
    const write = readSchemaWrite(written);
    if (!write) return;
    const { changed, definitions } = write;
    const tables = changed?.flatMap((name) => this.catalog.lookup(name).slice(0, 1)) ?? this.catalog.tables();
    const isRemoval = changed !== undefined && written.statement.verb === 'DELETE';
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
  private noteRunOnTables(written: Written): void {
    const { tokens } = written.statement;
    if (tokens[0]?.key === 'EXPLAIN') return;
    tokens.forEach(({ key }, index) => {
      const hidden = index > 0 && key === 'CREATE' ? readDdl(tokens, index) : undefined;
      if (hidden?.object === 'table' || hidden?.object === 'view') this.addOpenTable(unquote(hidden.name), [written]);
    });
  }

  private addOpenTable(name: string, history: Written[]): void {
    const { source } = this.timeline;
    this.timeline.set(fold(name), false, [
      new Table({ name, kind: 'table', definition: '', source, open: true, history }),
    ]);
  }

  private define(written: Written, ddl: Ddl): void {
    const database = ddl.schema && nameKey(ddl.schema);
    if (database !== undefined && database !== 'main' && database !== 'temp') return;
    const isAttachment = ddl.object === 'index' || ddl.object === 'trigger';
    if (ddl.verb === 'ALTER') this.alter(written, ddl, database);
    else if (ddl.verb === 'DROP') this.drop(written, ddl, isAttachment, database);
    else if (isAttachment) this.attach(written, ddl, database);
    else if (hasHole(ddl.name)) this.timeline.unseen.push(nameKey(ddl.name));
    else this.create(written, ddl);
  }

  private create(written: Written, ddl: Ddl): void {
    const { catalog, timeline } = this;
    const name = nameKey(ddl.name);
    // A dump may create SQLite's own tables, which every schema has anyway.
    if (name.startsWith('sqlite_') && catalog.isSchemaWritable) return;
    const existing = catalog.lookup(name, ddl.temporary);
    const [first] = existing;
    const isOwn = first && !first.open && first.source === timeline.source;
    if (isOwn && (ddl.conditional || first.isCreatedIn(written.snippet))) return;
    const table = defineTable(this.engine, written, ddl, new Reading(catalog), timeline.source);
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

  private attach(written: Written, ddl: Ddl, database?: string): void {
    if (!ddl.on) return;
    const tables = this.candidates(nameKey(ddl.on), database);
    if (tables.length === 0) this.timeline.amendments.push(written);
    const attachment = defineAttachment(written, ddl);
    const isSame = ({ name, kind }: typeof attachment): boolean =>
      kind === attachment.kind && fold(name) === fold(attachment.name);
    const isTaken = this.catalog.ownerOf(nameKey(ddl.name))?.attachments.find(isSame)?.createdIn === written.snippet;
    if (
      tables.length === 0 ||
      (isTaken && ddl.conditional) ||
      !compiles(this.engine, written, ddl, new Reading(this.catalog))
    )
      return;
    this.update(
      tables.map((table) =>
        table.with({ attachments: [...table.attachments.filter((each) => !isSame(each)), attachment] }),
      ),
    );
  }

  private drop(written: Written, ddl: Ddl, isAttachment: boolean, database?: string): void {
    const name = nameKey(ddl.name);
    if (isAttachment) {
      const owner = this.catalog.ownerOf(name);
      const without = (table: Table): Table =>
        table.with({
          attachments: table.attachments.filter((each) => each.kind !== ddl.object || fold(each.name) !== name),
        });
      if (owner) this.update(this.catalog.lookup(owner.key, owner.temporary).map(without));
      return;
    }
    const [table] = this.candidates(name, database);
    const isRightKind = table?.open === true || (table?.kind === 'view') === (ddl.object === 'view');
    if (table && isRightKind && written.statement.tokens.length === ddl.next)
      this.timeline.set(name, table.temporary, []);
  }

  private alter(written: Written, ddl: Ddl, database?: string): void {
    const { catalog, timeline } = this;
    const name = nameKey(ddl.name);
    const tables = this.candidates(name, database);
    const to = ddl.alteration?.action === 'rename-table' ? ddl.alteration.to : undefined;
    if (to && hasHole(to)) timeline.unseen.push(nameKey(to));
    if (tables.length === 0) {
      timeline.amendments.push(written);
      if (to && !hasHole(to) && !catalog.closed && catalog.lookup(nameKey(to)).length === 0)
        timeline.unseen.push(nameKey(to));
      return;
    }
    const results = tables.map((table, index) =>
      alterTable(this.engine, table, written, ddl, new Reading(catalog, new Map([[name, index]]))),
    );
    if (!results.some(Boolean)) return;
    for (const dependant of results[0]?.dependants ?? []) this.update([dependant]);
    if (to) timeline.set(name, tables[0]?.temporary ?? false, []);
    // A definition that refuses the change is one that has had it already.
    this.update(tables.flatMap((table, index) => results[index]?.table ?? (to ? [] : table)));
  }
}
