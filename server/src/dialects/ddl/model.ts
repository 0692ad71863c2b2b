import type { Column } from '../../sql/column';
import type { TableName } from './words';

/** One step in the making of a table. A CREATE TABLE is a run of them, as is an ALTER TABLE. */
export type Change =
  /** `after` is a column's name, or '' for the first place. Without it, a new column goes last. */
  | { readonly kind: 'add'; readonly column: Column; readonly after?: string }
  | { readonly kind: 'redefine'; readonly name: string; readonly column: Column; readonly after?: string }
  | { readonly kind: 'adjust'; readonly name: string; readonly facts: Partial<Column> }
  | { readonly kind: 'drop'; readonly name: string }
  | { readonly kind: 'primary' | 'unique'; readonly columns: readonly string[] }
  | {
      readonly kind: 'references';
      readonly columns: readonly string[];
      readonly table: string;
      readonly parentColumns: readonly string[];
    }
  /** The column may have lost its constraints or gained a default. */
  | { readonly kind: 'loosen'; readonly name: string }
  /** Columns may have gone or changed. All that is known from here on is which names they can have. */
  | { readonly kind: 'uncertain' }
  /** A trigger or rule now sees each new row first. */
  | { readonly kind: 'intercept' }
  /** It can't be read, or it happens only at run time. The columns are unknown from here on. */
  | { readonly kind: 'unknown' };

export interface Creation {
  readonly kind: 'create';
  readonly table: TableName;
  readonly isView: boolean;
  readonly temporary: boolean;
  readonly conditional: boolean;
  /** It stands in a routine or a DO block, so it may or may not take the place of a table of that name. */
  readonly isOptional?: boolean;
  /** Its columns come from a query. */
  readonly derived: boolean;
  /** The tables whose columns it starts with. */
  readonly models: readonly TableName[];
  readonly changes: readonly Change[];
}

/** What a statement does to the schema. */
export type Effect =
  | Creation
  | { readonly kind: 'alter'; readonly table: TableName; readonly changes: readonly Change[] }
  /** A PostgreSQL function of one argument. If that is a table's row, `table.name` calls it. */
  | { readonly kind: 'function'; readonly table: TableName; readonly column: Column }
  /** A change of a table that is named only at run time. */
  | { readonly kind: 'alter-any'; readonly changes: readonly Change[] }
  | { readonly kind: 'rename'; readonly table: TableName; readonly to: TableName }
  | { readonly kind: 'drop'; readonly table: TableName }
  /** Something that can be queried and whose columns aren't read, such as a sequence. HOLE stands for unknown text. */
  | { readonly kind: 'unseen'; readonly pattern: string }
  /** A PostgreSQL type that, unlike a domain, has no default. */
  | { readonly kind: 'enum'; readonly name: string }
  /** USE in MySQL, or a new search path in PostgreSQL. */
  | { readonly kind: 'enter'; readonly namespace?: string };

export const UNKNOWN: Change = { kind: 'unknown' };
export const UNCERTAIN: Change = { kind: 'uncertain' };
export const INTERCEPT: Change = { kind: 'intercept' };
