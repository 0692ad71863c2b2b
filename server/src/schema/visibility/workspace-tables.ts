import { readEffects } from '../../dialects/ddl/effects';
import type { Change } from '../../dialects/ddl/model';
import type { Engine } from '../../engine/engine';
import type { Ddl } from '../../sql/ddl';
import type { Dialect } from '../../sql/dialect';
import { fold, nameKey } from '../../sql/names';
import { hasHole, HOLE } from '../../sql/tokens';
import { ChosenSchema } from '../model/catalog';
import { withAmendments } from '../model/other-dialect-changes';
import { qualifiedName } from '../model/other-dialect-lookup';
import type { PlacedStatement, Table } from '../model/table';
import { alterTable } from '../sources/alter';
import { defineIndexOrTrigger, withoutHoles } from '../sources/define';
import { NOTHING_KNOWN, type SourceSchema } from '../sources/source-schema';

/** An ALTER TABLE … ADD COLUMN whose table or column is named at run time. */
export interface RunTimeColumn {
  readonly statement: PlacedStatement;
  /** Folded names, with holes. */
  readonly table: string;
  readonly column: string;
}

export interface Access {
  reaches(amendment: PlacedStatement, table: Table): boolean;
  /** Names the tests or the private database that alone see the statement's effect; '' when all code does. */
  scopeOf(placed: PlacedStatement): string;
}

/**
 * Every definition that the sources of one database system give. DDL for another source's table may or may not have
 * run, so the table is kept both ways.
 */
export class WorkspaceTables {
  readonly runTimeColumns: RunTimeColumn[] = [];
  private readonly definitions = new Map<string, Table[]>();
  private readonly passed = new Map<string, Table[]>();
  /** Definitions that a later one was made from, and the scopes in which. */
  private readonly superseded = new Map<Table, Set<string>>();
  private readonly amended = new Set<Table>();
  private owners?: Map<string, string>;

  constructor(
    private readonly engine: Engine,
    readonly dialect: Dialect,
    readonly sourceSchemas: readonly SourceSchema[],
    private readonly access: Access,
  ) {
    for (const { tables } of sourceSchemas) for (const table of tables) this.listFor(table.key).push(table);
    const amendments = sourceSchemas.flatMap((each) => each.amendments);
    if (dialect !== 'sqlite') {
      this.amendOtherDialect(amendments);
      return;
    }
    const rank = (placed: PlacedStatement): number =>
      (access.scopeOf(placed) === '' ? 0 : 2) + (placed.statement.verb === 'ALTER' ? 0 : 1);
    for (const placed of amendments.sort((a, b) => rank(a) - rank(b))) {
      const { ddl } = placed.statement;
      if (ddl?.on) this.attach(placed, ddl, nameKey(ddl.on));
      else if (ddl) this.alter(placed, ddl);
    }
  }

  names(): Iterable<string> {
    return this.definitions.keys();
  }

  candidates(name: string): readonly Table[] {
    return this.definitions.get(name) ?? [];
  }

  /** The states in the middle of a run of added columns. Only code between those ALTERs meets them. */
  passedStates(name: string): readonly Table[] {
    return this.passed.get(name) ?? [];
  }

  /** The name of a table that has an index or a trigger of this name. */
  ownerOf(indexOrTrigger: string): string | undefined {
    this.owners ??= new Map(
      [...this.definitions.values()]
        .flat()
        .flatMap((table) => table.indexesAndTriggers.map(({ name }) => [fold(name), table.key] as const)),
    );
    return this.owners.get(indexOrTrigger);
  }

  /** A statement that changes the table from outside the source that creates it, in whatever project. */
  changeFromElsewhere(name: string, column?: string): PlacedStatement | undefined {
    const addsColumn = ({ statement: { ddl } }: PlacedStatement): boolean =>
      ddl?.alteration?.action === 'add-column' &&
      nameKey(ddl.name) === name &&
      nameKey(ddl.alteration.column) === column;
    const applied = this.candidates(name)
      .find((table) => this.amended.has(table))
      ?.history.at(-1);
    return (
      applied ??
      (column === undefined ? undefined : this.sourceSchemas.flatMap(({ amendments }) => amendments).find(addsColumn))
    );
  }

  private listFor(name: string): Table[] {
    const list = this.definitions.get(name) ?? [];
    this.definitions.set(name, list);
    return list;
  }

  /** Each table stays as it was created, and comes once more with every change. */
  private amendOtherDialect(amendments: readonly PlacedStatement[]): void {
    const changes = new Map<Table, { all: Change[]; history: PlacedStatement[] }>();
    for (const placed of amendments) {
      const { ddl } = placed.statement;
      if (ddl && hasHole(ddl.name)) this.alter(placed, ddl);
      for (const effect of readEffects(placed.statement)) {
        for (const change of effect.kind === 'alter-any' ? effect.changes : []) {
          const column =
            change.kind === 'add' ? fold(change.column.name) : change.kind === 'unknown' ? HOLE : undefined;
          if (column !== undefined) this.runTimeColumns.push({ statement: placed, table: HOLE, column });
        }
        if (effect.kind !== 'alter') continue;
        const names = [effect.table.name, qualifiedName(effect.table, this.dialect)];
        for (const table of names.flatMap((name) => this.candidates(fold(name)))) {
          if (!this.access.reaches(placed, table)) continue;
          const { all = [], history = table.history } = changes.get(table) ?? {};
          changes.set(table, { all: [...all, ...effect.changes], history: [...history, placed] });
        }
      }
    }
    for (const [table, { all, history }] of changes) {
      const amended = withAmendments(table, all).with({ history });
      const list = this.listFor(table.key);
      list.splice(list.indexOf(table), 0, amended);
      this.amended.add(amended);
    }
  }

  /** What a test or a private database does to a table is done to a copy that only it sees. */
  private isOpenTo(placed: PlacedStatement, table: Table): boolean {
    const scope = this.access.scopeOf(placed);
    const isShared = (each: PlacedStatement): boolean => [scope, ''].includes(this.access.scopeOf(each));
    const isSuperseded = ['', scope].some((each) => this.superseded.get(table)?.has(each));
    return this.access.reaches(placed, table) && (scope === '' || table.history.every(isShared)) && !isSuperseded;
  }

  private supersede(table: Table, placed: PlacedStatement): void {
    this.superseded.set(table, (this.superseded.get(table) ?? new Set<string>()).add(this.access.scopeOf(placed)));
  }

  private attach(placed: PlacedStatement, ddl: Ddl, name: string): void {
    const indexOrTrigger = { ...defineIndexOrTrigger(placed, ddl), createdIn: undefined };
    const scope = this.access.scopeOf(placed);
    for (const list of [this.definitions.get(name) ?? [], this.passed.get(name) ?? []]) {
      for (const [index, table] of [...list.entries()]) {
        const hasIt = table.indexesAndTriggers.some((each) => fold(each.name) === fold(indexOrTrigger.name));
        if (hasIt || !(scope === '' ? this.access.reaches(placed, table) : this.isOpenTo(placed, table))) continue;
        const indexesAndTriggers = [...table.indexesAndTriggers, indexOrTrigger];
        if (scope === '' || table.history.some((each) => this.access.scopeOf(each) === scope)) {
          const attached = (list[index] = table.with({ indexesAndTriggers }));
          const scopes = this.superseded.get(table);
          if (scopes) this.superseded.set(attached, scopes);
          if (this.amended.has(table)) this.amended.add(attached);
        } else {
          list.push(table.with({ indexesAndTriggers, history: [...table.history, placed] }));
          this.supersede(table, placed);
        }
      }
    }
  }

  private alter(placed: PlacedStatement, ddl: Ddl): void {
    const { alteration } = ddl;
    const name = nameKey(ddl.name);
    if (hasHole(ddl.name) || withoutHoles(placed.statement) === undefined) {
      const added = alteration?.action === 'rename-column' ? alteration.to : placed.statement.tokens[ddl.next];
      const column = alteration?.action === 'add-column' ? alteration.column : added;
      const mayAdd = alteration?.action !== 'rename-table' && alteration?.action !== 'drop-column';
      if (column && mayAdd) this.runTimeColumns.push({ statement: placed, table: name, column: nameKey(column) });
      return;
    }
    for (const table of this.candidates(name).filter((each) => this.isOpenTo(placed, each))) {
      const alone = new ChosenSchema({ ...NOTHING_KNOWN, lookup: (key) => (key === name ? [table] : []) });
      const altered = alterTable(this.engine, table, placed, ddl, alone)?.table;
      if (!altered) continue;
      const list = this.listFor(altered.key);
      const position = list.indexOf(table);
      const previous = table.history.at(-1);
      const isMidRun =
        !!previous &&
        this.amended.has(table) &&
        this.access.scopeOf(previous) === this.access.scopeOf(placed) &&
        [alteration, previous.statement.ddl?.alteration].every((each) => each?.action === 'add-column');
      if (position < 0) list.push(altered);
      else {
        list.splice(position, isMidRun ? 1 : 0, altered);
        if (isMidRun) this.passed.set(name, [...this.passedStates(name), table]);
        this.supersede(table, placed);
      }
      this.amended.add(altered);
    }
  }
}
