import type { Engine } from '../../engine/engine';
import type { Table } from '../../schema/model/table';
import { uniqueIndexesOf } from '../../schema/model/unique-indexes';
import type { Column } from '../../sql/column';
import { VALUE_WORDS } from '../../sql/keywords';
import { onlyToken } from '../../sql/lists';
import { alwaysQuote, fold, isName, nameKey, unquote } from '../../sql/names';
import type { Constraint } from '../../sql/table-body';
import { hasHole, type Token, tokenize } from '../../sql/tokens';

/** The values of one row that are known before run time, as SQL. */
export type KnownRow = ReadonlyMap<Column, string>;

export interface Violation {
  readonly row: number;
  readonly kind: 'not-null' | 'check' | 'unique' | 'type' | 'rowid';
  readonly columns: readonly Column[];
  /** The CHECK as it is written. */
  readonly check?: string;
}

export interface TrialOptions {
  readonly conflict?: string;
  /** Whether two rows with the same key make the statement fail. */
  readonly keys: boolean;
}

const TRIAL = 'trial';
const PURE_FUNCTIONS = new Set(
  'ABS COALESCE IFNULL LENGTH LOWER LTRIM NULLIF ROUND RTRIM SUBSTR TRIM UPPER'.split(' '),
);
const UNSTEADY_FUNCTIONS = /^(?:RANDOM|CURRENT_|CHANGES$|TOTAL_CHANGES$|LAST_INSERT_ROWID$|SQLITE_)/;

/** The expression has the same value whenever and wherever it runs. */
export function isLiteral(tokens: readonly Token[]): boolean {
  const isFixed = (token: Token, index: number): boolean => {
    if (token.kind === 'word')
      return PURE_FUNCTIONS.has(token.key)
        ? tokens[index + 1]?.key === '('
        : VALUE_WORDS.has(token.key) && !token.key.startsWith('CURRENT');
    return (
      token.kind === 'symbol' ||
      token.kind === 'number' ||
      ((token.kind === 'string' || token.kind === 'blob') && !hasHole(token))
    );
  };
  return tokens.length > 0 && tokens.every(isFixed);
}

export function literalDefault({ defaultValue = 'NULL' }: Column): string | undefined {
  return isLiteral(tokenize(defaultValue)) ? defaultValue : undefined;
}

function uniqueIndexes(table: Table): string[][] {
  return uniqueIndexesOf(table).flatMap((items) => {
    const names = items.flatMap((item) => onlyToken(item) ?? []).map(unquote);
    return names.length === items.length ? [names] : [];
  });
}

/** A table with just the known columns, and the constraints that rest on them alone. */
class TrialTable {
  readonly sql: string;
  readonly checks: { text: string; columns: Column[] }[] = [];
  private readonly known: Set<Column>;

  constructor(
    private readonly table: Table,
    columns: readonly Column[],
    { keys }: TrialOptions,
  ) {
    const { statement, structure } = table;
    const body = statement.tableBody;
    this.known = new Set(columns);
    const definitions = structure.columns.flatMap((column, index) => {
      const own = body?.columns[index]?.constraints ?? [];
      const formula = own.find(({ kind }) => kind === 'generated');
      if (formula && this.columnsIn(formula.tokens)) this.known.add(column);
      if (!this.known.has(column)) return [];
      const kept = own
        .filter(({ kind }) => ['not-null', 'collate', 'generated', 'default'].includes(kind))
        .map((each) => statement.textOf(each));
      const isImplied = column.notNull && !own.some(({ kind }) => kind === 'not-null');
      return [alwaysQuote(column.name), column.type, ...kept, isImplied ? 'NOT NULL' : ''].join(' ');
    });
    const constraints = body?.constraints.flatMap((constraint) => this.constraintText(constraint, keys) ?? []) ?? [];
    const indexes = keys ? uniqueIndexes(table).flatMap((names) => this.keyText('UNIQUE', names) ?? []) : [];
    this.sql = `CREATE TABLE ${TRIAL} (${[...definitions, ...constraints, ...indexes].join(', ')})${structure.strict ? ' STRICT' : ''}`;
  }

  /** The columns that an expression reads. Undefined when its value isn't settled by the known ones. */
  private columnsIn(tokens: readonly Token[]): Column[] | undefined {
    const columns = tokens.flatMap((token) => (isName(token) ? (this.table.column(unquote(token)) ?? []) : []));
    const isUnsteady = (token: Token): boolean =>
      hasHole(token) || UNSTEADY_FUNCTIONS.test(token.key) || /^(?:rowid|oid|_rowid_)$/.test(nameKey(token));
    return columns.every((column) => this.known.has(column)) && !tokens.some(isUnsteady)
      ? [...new Set(columns)]
      : undefined;
  }

  private keyText(keyword: string, names: readonly string[]): string | undefined {
    const isKnown = names.every((name) => [...this.known].some((column) => fold(column.name) === fold(name)));
    return isKnown ? `${keyword} (${names.map(alwaysQuote).join(', ')})` : undefined;
  }

  private constraintText(constraint: Constraint, keys: boolean): string | undefined {
    const { kind, tokens } = constraint;
    const text = this.table.statement.textOf(constraint);
    const columns = kind === 'check' ? this.columnsIn(tokens) : undefined;
    if (columns) return `CONSTRAINT "${this.checks.push({ text, columns }) - 1}" ${text}`;
    const isRowid = kind === 'primary' && this.table.structure.columns.some(({ autoNumbered }) => autoNumbered);
    if ((kind !== 'primary' && kind !== 'unique') || !(keys || isRowid) || tokens.some(({ key }) => key === 'COLLATE'))
      return undefined;
    const key = this.keyText(isRowid ? 'PRIMARY KEY' : 'UNIQUE', constraint.columns.map(unquote));
    const conflict = tokens[tokens.findIndex((token) => token.key === 'CONFLICT') + 1];
    return key && (conflict === tokens[0] ? key : `${key} ON CONFLICT ${conflict?.key}`);
  }
}

function readViolation(message: string, row: number, table: Table, trial: TrialTable): Violation | undefined {
  const detail = /(?:failed:|column) (.*)$/s.exec(message)?.[1] ?? '';
  const columns = `, ${detail}`.split(`, ${TRIAL}.`).flatMap((name) => table.column(name) ?? []);
  if (message === 'datatype mismatch')
    return { row, kind: 'rowid', columns: table.structure.columns.filter(({ autoNumbered }) => autoNumbered) };
  if (message.startsWith('NOT NULL constraint')) return { row, kind: 'not-null', columns };
  if (message.startsWith('UNIQUE constraint')) return { row, kind: 'unique', columns };
  if (message.startsWith('cannot store')) return { row, kind: 'type', columns };
  const check = message.startsWith('CHECK constraint') ? trial.checks[Number(detail)] : undefined;
  return check && { row, kind: 'check', columns: check.columns, check: check.text };
}

const BATCH_ROWS = 200;

/** Has SQLite insert the known values into an empty table, and takes them out again. */
export function tryRows(engine: Engine, table: Table, rows: readonly KnownRow[], options: TrialOptions): Violation[] {
  const sandbox = engine.trials;
  const groups = new Map<string, number[]>();
  rows.forEach((row, index) => {
    const key = [...row.keys()].map(({ name }) => name).join('\0');
    const group = groups.get(key) ?? [];
    group.push(index);
    if (row.size > 0) groups.set(key, group);
  });
  const violations = [...groups.values()].flatMap((group) => {
    const columns = [...(rows[group[0] ?? 0]?.keys() ?? [])];
    const trial = new TrialTable(table, columns, options);
    if (
      sandbox.hold(TRIAL, false, {
        name: TRIAL,
        temporary: false,
        isView: false,
        sql: trial.sql,
        indexesAndTriggers: [],
      })
    )
      return [];
    const isLenient = options.conflict === 'IGNORE' || options.conflict === 'REPLACE';
    const verb = options.conflict === undefined ? 'INSERT' : `INSERT OR ${isLenient ? options.conflict : 'ABORT'}`;
    const head = `${verb} INTO ${TRIAL} (${columns.map(({ name }) => alwaysQuote(name)).join(', ')}) VALUES `;
    const insert = (indexes: readonly number[]): string | undefined =>
      sandbox.run(head + indexes.map((index) => `(${[...(rows[index]?.values() ?? [])].join(', ')})`).join(', '))
        ?.message;
    const found: Violation[] = [];
    // A batch that fails is undone as a whole, unless the table says FAIL or ROLLBACK.
    const size = /\b(?:FAIL|ROLLBACK)\b/i.test(trial.sql) ? 1 : BATCH_ROWS;
    sandbox.rehearse(() => {
      for (let from = 0; from < group.length; from += size) {
        const batch = group.slice(from, from + size);
        if (batch.length > 1 && insert(batch) === undefined) continue;
        for (const index of batch) {
          const violation = readViolation(insert([index]) ?? '', index, table, trial);
          if (violation) found.push(violation);
        }
      }
    });
    return found;
  });
  return violations.sort((a, b) => a.row - b.row);
}
