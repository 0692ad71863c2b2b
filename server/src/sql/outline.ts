import type { Span } from '../text/span';
import { readDdl } from './ddl';
import { startsQuery } from './insert';
import { JOIN_WORDS } from './keywords';
import { closerOf, type Item, readList, spanOf, splitItems } from './lists';
import { isName, isNameOrString, nameKey, readQualifiedName } from './names';
import { HOLE, type Token } from './tokens';

export type Clause =
  | 'head'
  /** The column list of an INSERT, a common table expression or a foreign key. */
  | 'columns'
  | 'select'
  | 'from'
  | 'on'
  | 'where'
  | 'group'
  | 'having'
  | 'window'
  | 'order'
  | 'limit'
  | 'values'
  | 'set'
  | 'conflict'
  | 'returning';

export interface CommonTable {
  readonly name: Token;
  readonly columns?: readonly Token[];
  query?: Block;
  /** The query's text. */
  body?: Span;
}

/** Something that has columns: a table, a view, a common table expression, a subquery or a table-valued function. */
export interface Relation {
  readonly schema?: Token;
  readonly name?: Token;
  readonly alias?: Token;
  /** `defined`: the statement creates, alters or drops it. `parent`: a foreign key points to it. */
  readonly role: 'read' | 'target' | 'defined' | 'parent';
  readonly query?: Block;
  readonly commonTable?: CommonTable;
  readonly isFunction?: boolean;
}

/** One SELECT, VALUES, INSERT, UPDATE or DELETE, with the names that it brings into scope. */
export interface Block {
  /** The block whose relations are in scope too. */
  readonly outer?: Block;
  readonly commonTables: readonly CommonTable[];
  readonly relations: Relation[];
  /** The result columns; for VALUES, the first row. */
  results: readonly Item[];
  isValues?: boolean;
}

export interface Position {
  readonly block: Block;
  readonly clause: Clause;
  /** How many brackets lie between the clause and the token. */
  readonly depth: number;
}

/** Where each token stands. It serves ranges, hovers and completion; verdicts come from SQLite. */
export interface Outline {
  readonly relations: readonly Relation[];
  /** By token index. A keyword that starts a clause is in that clause. */
  readonly positions: readonly Position[];
}

const CLAUSES: Readonly<Record<string, Clause>> = {
  WHERE: 'where',
  GROUP: 'group',
  HAVING: 'having',
  ORDER: 'order',
  LIMIT: 'limit',
  SET: 'set',
};
const AFTER_RESULTS = new Set('FROM WHERE GROUP HAVING ORDER LIMIT UNION INTERSECT EXCEPT INTO ) ;'.split(' '));
const NO_ALIAS = new Set('INDEXED WINDOW WITH FOR OFFSET FETCH OUTPUT BEGIN END USE FORCE IGNORE LATERAL'.split(' '));

class OutlineReader implements Outline {
  readonly relations: Relation[] = [];
  readonly positions: Position[] = [];

  constructor(private readonly tokens: readonly Token[]) {
    this.readStatement(0, tokens.length, undefined, []);
  }

  private key(index: number): string {
    return this.tokens[index]?.key ?? '';
  }

  private mark(from: number, to: number, position: Position): void {
    for (let index = from; index < to; index++) this.positions[index] = position;
  }

  private add(block: Block, relation: Relation): void {
    block.relations.push(relation);
    this.relations.push(relation);
  }

  /** Returns the block that gives the result its columns. */
  private readStatement(from: number, to: number, outer: Block | undefined, known: readonly CommonTable[]): Block {
    const commonTables = [...known];
    const newBlock = (): Block => ({ outer, commonTables, relations: [], results: [] });
    const main = newBlock();
    let here: Position = { block: main, clause: 'head', depth: 0 };
    let result: Block | undefined;
    const enter = (clause: Clause, block = here.block): void => void (here = { block, clause, depth: 0 });

    for (let index = from; index < to;) {
      const key = this.key(index);
      const previous = index > from ? this.key(index - 1) : '';
      const start = index++;
      const clause = CLAUSES[key];
      if (key === '(') {
        index = this.readBrackets(start, to, here);
        continue;
      }
      if (key === 'SELECT' || (key === 'VALUES' && previous !== 'DEFAULT' && here.clause !== 'set')) {
        enter(key === 'SELECT' ? 'select' : 'values', newBlock());
        result ??= here.block;
        here.block.isValues = key === 'VALUES';
        here.block.results = key === 'SELECT' ? this.results(index, to) : (readList(this.tokens, index)?.items ?? []);
      } else if (clause) enter(clause);
      else if (key === 'RETURNING') {
        enter('returning', main);
        main.results = this.results(index, to);
      } else if (key === 'WINDOW' && this.key(index + 1) === 'AS') enter('window');
      else if (key === 'ON' && ['CONFLICT', 'DUPLICATE'].includes(this.key(index))) enter('conflict', main);
      else if (key === 'UPDATE' && previous === 'KEY') enter('set');
      else if ((key === 'ON' || key === 'USING') && here.clause === 'from') enter('on');
      else if (key === 'WITH' && here.clause === 'head') index = this.readCommonTables(index, to, here, commonTables);
      else if (here.clause === 'head' && (key === 'INTO' || key === 'UPDATE' || previous + key === 'DELETEFROM')) {
        index = this.readTarget(index + (this.key(index) === 'OR' ? 2 : 0), to, here, key === 'INTO');
      } else if (this.startsRelation(key, previous, here.clause)) {
        enter('from');
        index = this.readRelation(index, to, here);
      } else if (start === from && readDdl(this.tokens, from)) index = this.readDefinition(from, to, here);
      for (let at = start; at < index; at++) this.positions[at] ??= here;
    }
    return result ?? main;
  }

  private startsRelation(key: string, previous: string, clause: Clause): boolean {
    if (key === 'FROM') return previous !== 'DISTINCT';
    return key === 'JOIN' || (key === ',' && (clause === 'from' || clause === 'on'));
  }

  private results(from: number, to: number): Item[] {
    const first = from + (['DISTINCT', 'ALL'].includes(this.key(from)) ? 1 : 0);
    let end = first;
    while (end < to && (!AFTER_RESULTS.has(this.key(end)) || (this.key(end - 1) === 'DISTINCT' && end > first))) {
      end = this.key(end) === '(' ? closerOf(this.tokens, end) + 1 : end + 1;
    }
    return splitItems(this.tokens, first, Math.min(end, to));
  }

  /** Reads an expression or a subquery in brackets, and returns the index after them. */
  private readBrackets(open: number, to: number, around: Position): number {
    const inside = { ...around, depth: around.depth + 1 };
    this.positions[open] = around;
    if (startsQuery(this.tokens[open + 1])) return this.readSubquery(open, to, around, around.block).next;
    let index = open + 1;
    while (index < to && this.key(index) !== ')') {
      if (this.key(index) === '(') index = this.readBrackets(index, to, inside);
      else if (this.key(index) === 'REFERENCES') index = this.readParent(index, to, inside);
      else this.positions[index++] = inside;
    }
    if (index < to) this.positions[index] = around;
    return index + 1;
  }

  private readSubquery(open: number, to: number, around: Position, outer?: Block): { query: Block; next: number } {
    const close = Math.min(closerOf(this.tokens, open), to);
    this.positions[open] = around;
    if (close < to) this.positions[close] = around;
    return { query: this.readStatement(open + 1, close, outer, around.block.commonTables), next: close + 1 };
  }

  private readCommonTables(from: number, to: number, here: Position, commonTables: CommonTable[]): number {
    let index = from + (this.key(from) === 'RECURSIVE' ? 1 : 0);
    for (let name = this.tokens[index]; isNameOrString(name); name = this.tokens[++index]) {
      const list = readList(this.tokens, ++index);
      if (list) this.mark(index, (index = Math.min(list.next, to)), { ...here, clause: 'columns' });
      const table: CommonTable = { name, columns: list?.items.flatMap((item) => item.tokens.slice(0, 1)) };
      commonTables.push(table);
      while (['AS', 'NOT', 'MATERIALIZED'].includes(this.key(index))) index++;
      if (this.key(index) !== '(') break;
      const open = index;
      ({ query: table.query, next: index } = this.readSubquery(open, to, here, here.block.outer));
      table.body = spanOf(this.tokens.slice(open, index));
      if (this.key(index) !== ',') break;
    }
    return Math.min(index, to);
  }

  private readAlias(index: number): { alias?: Token; next: number } {
    const explicit = this.key(index) === 'AS';
    const alias = this.tokens[explicit ? index + 1 : index];
    if (!isNameOrString(alias)) return { next: index };
    const isBare = !JOIN_WORDS.has(alias.key) && !NO_ALIAS.has(alias.key) && alias.text !== HOLE;
    return explicit || isBare ? { alias, next: index + (explicit ? 2 : 1) } : { next: index };
  }

  private readTarget(from: number, to: number, here: Position, isInsert: boolean): number {
    const target = readQualifiedName(this.tokens, from);
    if (!target) return from;
    const { alias, next } =
      isInsert && this.key(target.next) !== 'AS'
        ? { alias: undefined, next: target.next }
        : this.readAlias(target.next);
    this.add(here.block, { schema: target.schema, name: target.name, alias, role: 'target' });
    if (!isInsert || this.key(next) !== '(' || startsQuery(this.tokens[next + 1])) return next;
    return this.readColumnList(next, to, here.block);
  }

  private readColumnList(open: number, to: number, block: Block): number {
    const close = Math.min(closerOf(this.tokens, open), to);
    this.mark(open, close, { block, clause: 'columns', depth: 0 });
    return close;
  }

  private readRelation(from: number, to: number, here: Position): number {
    const { block } = here;
    if (this.key(from) === '(' && !startsQuery(this.tokens[from + 1])) return this.readRelation(from + 1, to, here);
    if (this.key(from) === '(') {
      const { query, next } = this.readSubquery(from, to, here, block.outer);
      const named = this.readAlias(next);
      this.add(block, { alias: named.alias, role: 'read', query });
      return Math.min(named.next, to);
    }
    const table = from < to ? readQualifiedName(this.tokens, from) : undefined;
    if (!table) return from;
    const { schema, name } = table;
    const isFunction = this.key(table.next) === '(';
    const { alias, next } = this.readAlias(isFunction ? this.readBrackets(table.next, to, here) : table.next);
    const commonTable = schema
      ? undefined
      : block.commonTables.findLast((each) => nameKey(each.name) === nameKey(name));
    this.add(block, { schema, name, alias, role: 'read', commonTable, isFunction });
    return Math.min(next, to);
  }

  private readParent(references: number, to: number, here: Position): number {
    const parent = readQualifiedName(this.tokens, references + 1);
    const next = parent?.next ?? references + 1;
    this.mark(references, next, here);
    if (!parent) return next;
    const block: Block = { commonTables: [], relations: [], results: [] };
    this.add(block, { schema: parent.schema, name: parent.name, role: 'parent' });
    if (this.key(next) !== '(') return next;
    const close = this.readColumnList(next, to, block);
    if (close < to) this.positions[close] = here;
    return close + 1;
  }

  private readDefinition(from: number, to: number, here: Position): number {
    const ddl = readDdl(this.tokens, from);
    if (!ddl) return from + 1;
    if (ddl.on) this.add(here.block, { name: ddl.on, role: 'target' });
    else if (ddl.object === 'table' || ddl.object === 'view') {
      this.add(here.block, { schema: ddl.schema, name: ddl.name, role: 'defined' });
    }
    if (ddl.object !== 'trigger' || !ddl.on) return ddl.next;
    let index = this.tokens.indexOf(ddl.on) + 1;
    while (index < to && this.key(index) !== 'BEGIN') {
      index = this.key(index) === '(' ? this.readBrackets(index, to, here) : index + 1;
    }
    for (let step = index + 1; step < to && this.key(step) !== 'END';) {
      let end = step;
      while (end < to && this.key(end) !== ';') end++;
      this.readStatement(step, end, undefined, []);
      step = end + 1;
    }
    return to;
  }
}

export function readOutline(tokens: readonly Token[]): Outline {
  return new OutlineReader(tokens);
}

/** The relations whose columns can be named from a block, the nearest first. */
export function relationsInScope(block: Block | undefined): Relation[] {
  return block ? [...block.relations, ...relationsInScope(block.outer)] : [];
}

export function visibleName(relation: Relation): Token | undefined {
  return relation.alias ?? relation.name;
}

/** The token that names a result column: its alias, or the column that it is. */
export function resultName({ tokens }: Item): Token | undefined {
  const [before, last] = [tokens.at(-2), tokens.at(-1)];
  if (!before) return isName(last) ? last : undefined;
  if (before.key === 'AS') return last;
  if (!isName(last) || last.key === 'END' || before.key === 'COLLATE') return undefined;
  if (before.key === '.')
    return tokens.every((token, index) => index % 2 === 0 || token.key === '.') ? last : undefined;
  const endsExpression = before.key === ')' || before.key === 'NULL' || isName(before) || before.key === '';
  return endsExpression && !['LIKE', 'GLOB', 'MATCH', 'REGEXP', 'OVER'].includes(before.key) ? last : undefined;
}
