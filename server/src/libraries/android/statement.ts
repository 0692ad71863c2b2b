import { type Origin, originOf, sourceOf, type Term, unknownAt } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { nameOrigin, rootOf } from '../../analysis/values/objects';
import { numberOf } from '../../analysis/values/operations';
import { holeAt, stringOf, textOf } from '../../analysis/values/text';
import { isNull, type Part, type Text } from '../../analysis/values/value';
import { KeyReader, type Keys } from './content-values';
import type { Operation } from './operations';
import { projectionOf } from './projection';
import { type History, historyOf, lastArgumentOf } from './query-builder';

/** The SQL that the library makes of an operation. */
export interface Assembled {
  readonly text: Text;
  /** Its result columns are exactly those of the cursor. */
  readonly hasExactColumns: boolean;
}

type Parts = readonly Part[];

/** In the order of the numbers of `SQLiteDatabase.CONFLICT_…`. */
const CONFLICTS = ['NONE', 'ROLLBACK', 'ABORT', 'FAIL', 'IGNORE', 'REPLACE'];

/** Writes one statement as Android does, under the evaluator's current choices. */
export class Assembler {
  /** The source of all text that the library adds. */
  private readonly library: Origin;
  private readonly history: History | undefined;
  private hasExactColumns = true;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly operation: Operation,
    private readonly condition: Term | undefined,
    /** Takes the place of the keys of the operation's own values. */
    private readonly givenKeys?: Keys,
  ) {
    this.library = nameOrigin(operation.call);
    this.history = operation.builder && historyOf(evaluator, operation.builder);
  }

  /** Undefined when there is nothing to check here: the SQL or the table is left to the callers, or is never set. */
  assemble(): Assembled | undefined {
    const { operation, history } = this;
    const subject = operation.sql ?? operation.table ?? (history && lastArgumentOf(history, 'setTables'));
    const value = subject && this.evaluator.value(subject);
    if (value && (isNull(value) || (value.kind === 'opaque' && value.term.kind === 'parameter'))) return undefined;
    if (!subject && history?.isWhole) return undefined;
    const parts = this.statement(subject ? this.evaluator.parts(subject) : this.unknown(this.library));
    return { text: textOf(operation.call, [parts]), hasExactColumns: this.hasExactColumns };
  }

  private statement(subject: Parts): Parts {
    switch (this.operation.verb) {
      case 'raw':
        return subject;
      case 'select':
        return this.select(subject);
      case 'count':
        return this.join('SELECT count(*) FROM ', subject, this.where());
      case 'delete':
        return this.join('DELETE FROM ', subject, this.where());
      case 'update':
        return this.update(subject);
      default:
        return this.insert(subject);
    }
  }

  private select(tables: Parts): Parts {
    const { evaluator, operation, history } = this;
    // Code that wasn't followed may have given the builder a map.
    const unseenMap = history && !history.isWhole ? unknownAt(this.library) : undefined;
    const map = history && (lastArgumentOf(history, 'setProjectionMap') ?? unseenMap);
    const { items, isExact } = projectionOf(evaluator, operation, map);
    this.hasExactColumns = isExact;
    const columns = items.flatMap((item) => {
      if (!item) return [this.unknown(operation.columns ?? this.library)];
      return isNull(evaluator.value(item)) ? [] : [evaluator.parts(item)];
    });
    const distinct = operation.distinct ?? (history && lastArgumentOf(history, 'setDistinct'));
    const flag = distinct && evaluator.in(undefined, () => evaluator.value(distinct));
    return this.join(
      flag?.kind === 'constant' && flag.value ? 'SELECT DISTINCT ' : 'SELECT ',
      columns.length > 0 ? this.list(columns) : '*',
      ' FROM ',
      tables,
      this.where(),
      this.clause(' GROUP BY ', operation.groupBy),
      this.having(),
      this.clause(' ORDER BY ', operation.orderBy),
      this.clause(' LIMIT ', operation.limit),
    );
  }

  /** Without GROUP BY, a HAVING that is known only at run time must be null. */
  private having(): Parts {
    const { groupBy, having } = this.operation;
    return this.optional(groupBy).length > 0 ? this.clause(' HAVING ', having) : [];
  }

  private insert(table: Parts): Parts {
    const conflict = this.conflict();
    const cells = this.cells(conflict === undefined);
    const [names, values] = [this.list(cells.map(([name]) => name)), this.list(cells.map(([, value]) => value))];
    return this.join(`INSERT${conflict ?? ''} INTO `, table, ' (', names, ') VALUES (', values, ')');
  }

  private update(table: Parts): Parts {
    const where = this.where();
    const assignments = this.cells(false).map(([name, value]) => this.join(name, ' = ', value));
    return this.join(`UPDATE${this.conflict() ?? ''} `, table, ' SET ', this.list(assignments), where);
  }

  /** The columns and their values. A hole among them stands for the keys that aren't known. */
  private cells(isLenient: boolean): (readonly [name: Parts, value: Parts])[] {
    const { evaluator, library } = this;
    const { values = unknownAt(library) } = this.operation;
    // A key counts if any branch puts it, so those branches need no variants of their own.
    return evaluator.in(evaluator.currentChoices().frozen(), () => {
      const { puts, isOpen } = this.givenKeys ?? new KeyReader(evaluator, this.condition).read(values);
      const cells = [...puts.values()].map(
        ({ args: [key = values, value] }) => [evaluator.parts(key), this.bound(value ?? library)] as const,
      );
      const hasMore = isLenient || cells.length === 0 || (isOpen && this.operation.verb !== 'update');
      return hasMore ? [...cells, [this.unknown(library), this.bound(library)] as const] : cells;
    });
  }

  /** The OR clause. Undefined when it is chosen at run time. */
  private conflict(): string | undefined {
    const { verb, conflict, call } = this.operation;
    if (verb === 'replace') return ' OR REPLACE';
    const value = conflict && this.evaluator.in(undefined, () => this.evaluator.value(conflict));
    if (!conflict || !value || (call.name === 'insert' && (isNull(value) || value.kind === 'text'))) return '';
    const name = CONFLICTS[numberOf(value) ?? -1] ?? /\bCONFLICT_([A-Z]+)$/.exec(sourceOf(rootOf(conflict)))?.[1];
    return name === 'NONE' ? '' : name && CONFLICTS.includes(name) ? ` OR ${name}` : undefined;
  }

  private where(): Parts {
    const { selection } = this.operation;
    if (!this.history) return this.clause(' WHERE ', selection);
    const conditions = [this.appended(this.history), this.optional(selection)].filter(({ length }) => length > 0);
    return conditions.flatMap((parts, index) => this.join(index > 0 ? ' AND (' : ' WHERE (', parts, ')'));
  }

  /** What `appendWhere` and its like have gathered. */
  private appended({ calls, isWhole }: History): Parts {
    if (!isWhole) return this.unknown(this.library);
    return calls.reduceRight((before: Parts, { name, args: [chunk] }) => {
      if (!chunk || !name.startsWith('appendWhere')) return before;
      if (name === 'appendWhereEscapeString') return this.join(before, this.bound(chunk));
      const parts = this.evaluator.parts(chunk);
      return name === 'appendWhere'
        ? this.join(before, parts)
        : this.join(before, before.length > 0 ? ' AND (' : '(', parts, ')');
    }, []);
  }

  private clause(keyword: string, argument: Term | undefined): Parts {
    const parts = this.optional(argument);
    if (parts.length === 0) return [];
    // In brackets, a clause that is wholly unknown casts no doubt on the rest.
    return parts.every(({ hole }) => hole) ? this.join(`${keyword}(`, parts, ')') : this.join(keyword, parts);
  }

  /** The library leaves out a clause that is null or empty. */
  private optional(argument: Term | undefined): Parts {
    const value = argument && this.evaluator.value(argument);
    if (!argument || !value || isNull(value)) return [];
    if (value.kind !== 'text') return this.unknown(argument);
    return stringOf(value) === '' ? [] : value.parts;
  }

  private unknown(source: Origin): Parts {
    return [holeAt(originOf(source))];
  }

  /** A value that the library binds itself, so that it takes none of the selection's arguments. */
  private bound(source: Origin): Parts {
    return [holeAt(originOf(source), 'value')];
  }

  private list(items: readonly Parts[]): Parts {
    return items.flatMap((item, index) => (index > 0 ? this.join(', ', item) : item));
  }

  private join(...runs: readonly (string | Parts)[]): Parts {
    return runs.flatMap((run) => (typeof run === 'string' ? [{ text: run, source: this.library }] : run));
  }
}
