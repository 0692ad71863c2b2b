import type { Catalog } from '../schema/catalog';
import type { Table } from '../schema/table';
import type { Statement } from '../sql/statement';
import type { StatementResult } from './statement';

export interface Flawless {
  /** Kept for SQL in code, whose call is looked at again. */
  readonly statement?: Statement;
  readonly tables: readonly (readonly [name: string, definitions: readonly Table[]])[];
}

function stillHolds({ tables }: Flawless, catalog: Catalog): boolean {
  return tables.every(([name, before]) => {
    const now = catalog.lookup(name);
    const isSame = (table: Table, index: number): boolean =>
      table.signature === before[index]?.signature && catalog.certainty(table) === 'exact';
    return now.length === before.length && now.every(isSame);
  });
}

/** The statements of a document that had no finding last time. After an edit they needn't be judged again. */
export class Recall {
  private last = new Map<string, Flawless>();
  private current = new Map<string, Flawless>();

  /** Forgets what the last check of the document didn't meet. */
  startRound(): void {
    this.last = this.current;
    this.current = new Map();
  }

  find(key: string, catalog: Catalog): Flawless | undefined {
    const entry = this.last.get(key) ?? this.current.get(key);
    if (!entry || catalog.hasTemporaryTables || !stillHolds(entry, catalog)) return undefined;
    this.current.set(key, entry);
    return entry;
  }

  note(key: string, { found, verdict, reading }: StatementResult, statement: Statement, keepsTokens: boolean): void {
    const { hasTemporaryTables, isSchemaWritable } = reading.catalog;
    const isPlain = statement.dialect === 'sqlite' && !statement.ddl && !hasTemporaryTables && !isSchemaWritable;
    if (!isPlain || !verdict.accepted || found.length + verdict.refusals.length > 0 || verdict.skipped !== undefined)
      return;
    const entry = {
      statement: keepsTokens ? statement : undefined,
      tables: reading.met.map((name) => [name, reading.catalog.lookup(name)] as const),
    };
    if (stillHolds(entry, reading.catalog)) this.current.set(key, entry);
  }
}
