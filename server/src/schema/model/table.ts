import type { TableScript } from '../../engine/sandbox';
import { STAND_IN_MODULE } from '../../engine/stand-ins';
import { placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import type { Column } from '../../sql/column';
import type { Dialect } from '../../sql/dialect';
import { alwaysQuote, fold, isNameOrString, nameKey } from '../../sql/names';
import { Statement } from '../../sql/statement';
import { HOLE, tokenize } from '../../sql/tokens';
import type { Place } from '../../text/span';
import { plainStructure, type Structure, structureOf, virtualColumnsOf } from './structure';

/** Where tables come from. The path of `migrations` is their folder. */
export interface Source {
  readonly kind: 'database' | 'script' | 'migrations' | 'code' | 'model';
  readonly path: string;
}

/** A statement in its place: it starts at `offset` in the snippet. */
export interface PlacedStatement {
  readonly snippet: Snippet;
  readonly offset: number;
  readonly statement: Statement;
}

/** An index or a trigger. */
export interface IndexOrTrigger {
  readonly kind: 'index' | 'trigger';
  readonly name: string;
  /** Its CREATE statement, in the form that SQLite stores. */
  readonly definition: string;
  readonly temporary: boolean;
  /** The snippet that created it in the run at hand. Creating it there again is an error. */
  readonly createdIn?: Snippet;
}

export interface TableFacts {
  readonly name: string;
  readonly kind: 'table' | 'view' | 'virtual';
  /** Its CREATE statement, in the form that SQLite stores. Empty when nothing is known of it. */
  readonly definition: string;
  readonly source: Source;
  readonly dialect?: Dialect;
  readonly temporary?: boolean;
  /** Its columns aren't all known, so no name in it is an error. */
  readonly open?: boolean;
  readonly indexesAndTriggers?: readonly IndexOrTrigger[];
  /** The statements that created and altered it. None for a table that comes from a database file. */
  readonly history?: readonly PlacedStatement[];
  /** Given when the definition is not SQLite's, or doesn't list the columns. */
  readonly structure?: Structure;
}

function namesIn(sql: string): string[] {
  return tokenize(sql).filter(isNameOrString).map(nameKey);
}

/** A table with no known columns but these, in a form that takes any use. */
export function openTableScript(name: string, temporary: boolean, columns: readonly string[] = []): TableScript {
  const list = [HOLE, ...new Set(columns.map(fold))].map(alwaysQuote).join(', ');
  const sql = `CREATE ${temporary ? 'TEMP ' : ''}TABLE ${alwaysQuote(name)} (${list})`;
  return { name, temporary, isView: false, sql, indexesAndTriggers: [] };
}

/** One definition of a table or view. It never changes: an ALTER makes another. */
export class Table {
  readonly name: string;
  /** The name as it is compared. */
  readonly key: string;
  readonly kind: TableFacts['kind'];
  readonly definition: string;
  readonly source: Source;
  readonly dialect: Dialect;
  readonly temporary: boolean;
  readonly indexesAndTriggers: readonly IndexOrTrigger[];
  readonly history: readonly PlacedStatement[];
  private readonly known: {
    statement?: Statement;
    structure?: Structure;
    columns?: Map<string, Column>;
    script?: TableScript;
    scriptForReading?: TableScript;
    mentions?: readonly string[];
    signature?: string;
  } = {};

  constructor(private readonly facts: TableFacts) {
    this.name = facts.name;
    this.key = fold(facts.name);
    this.kind = facts.kind;
    this.definition = facts.definition;
    this.source = facts.source;
    this.dialect = facts.dialect ?? 'sqlite';
    this.temporary = facts.temporary ?? false;
    this.indexesAndTriggers = facts.indexesAndTriggers ?? [];
    this.history = facts.history ?? [];
  }

  with(changes: Partial<TableFacts>): Table {
    return new Table({ ...this.facts, ...changes });
  }

  get open(): boolean {
    return this.facts.open === true || (this.kind === 'virtual' && this.structure.columns.length === 0);
  }

  get statement(): Statement {
    return (this.known.statement ??= new Statement(this.definition, this.dialect));
  }

  /** A view has no columns here: they depend on the tables around it. */
  get structure(): Structure {
    return (this.known.structure ??= this.facts.structure ?? this.readStructure());
  }

  column(name: string): Column | undefined {
    this.known.columns ??= new Map(this.structure.columns.map((column) => [fold(column.name), column]));
    return this.known.columns.get(fold(name));
  }

  /** Every name in its query and its triggers: a superset of the tables that using it needs. */
  get mentions(): readonly string[] {
    if (this.known.mentions) return this.known.mentions;
    const triggers = this.indexesAndTriggers
      .filter(({ kind }) => kind === 'trigger')
      .map(({ definition }) => definition);
    const bodies = this.kind === 'view' ? [this.definition, ...triggers] : triggers;
    return (this.known.mentions = [...new Set(bodies.flatMap(namesIn))]);
  }

  get script(): TableScript {
    return (this.known.script ??= this.writeScript());
  }

  /** No index or trigger changes the verdict on a plain query, and creating them is most of the cost. */
  get scriptForReading(): TableScript {
    return (this.known.scriptForReading ??= { ...this.script, indexesAndTriggers: [], takesAnyIndexes: true });
  }

  /** Equal for definitions under which every statement has the same verdict. */
  get signature(): string {
    if (this.known.signature !== undefined) return this.known.signature;
    const { script } = this;
    const own = this.dialect === 'sqlite' ? script.sql : JSON.stringify(this.structure);
    return (this.known.signature = [own, ...script.indexesAndTriggers.map(({ sql }) => sql)].join(';'));
  }

  /** The snippet has the CREATE statement of this very table. */
  isCreatedIn(snippet: Snippet): boolean {
    const [first] = this.history;
    return first?.snippet === snippet && first.statement.verb === 'CREATE';
  }

  private readStructure(): Structure {
    const { statement } = this;
    if (this.kind === 'virtual') return plainStructure(virtualColumnsOf(statement) ?? []);
    return statement.tableBody ? structureOf(statement, statement.tableBody) : plainStructure([]);
  }

  private writeScript(): TableScript {
    const { name, temporary } = this;
    if (this.open) return openTableScript(name, temporary);
    const indexesAndTriggers = this.indexesAndTriggers.map((indexOrTrigger) => ({
      name: indexOrTrigger.name,
      sql: indexOrTrigger.definition.replace(
        /^CREATE (UNIQUE )?\w+ /,
        indexOrTrigger.temporary || temporary ? '$&temp.' : '$&main.',
      ),
    }));
    let sql = temporary ? this.definition.replace(/^CREATE/, 'CREATE TEMP') : this.definition;
    if (this.kind === 'virtual') {
      const columns = this.structure.columns.map((each) => alwaysQuote(each.name) + (each.hidden ? ' HIDDEN' : ''));
      const qualified = `${temporary ? 'temp' : 'main'}.${alwaysQuote(name)}`;
      sql = `CREATE VIRTUAL TABLE ${qualified} USING ${STAND_IN_MODULE}(${columns.join(', ')})`;
    }
    return { name, temporary, isView: this.kind === 'view', sql, indexesAndTriggers };
  }
}

/** Where the table is first defined. */
export function placeOfTable({ history: [first], source }: Table): Place {
  return first ? placeOfStatement(first) : { file: source.path, start: 0, end: 0 };
}

export function placeOfStatement({ snippet, offset, statement }: PlacedStatement): Place {
  return placeOf(snippet, { start: offset, end: offset + statement.text.length });
}
