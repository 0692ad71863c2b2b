import type { Catalog } from '../schema/model/catalog';
import type { Table } from '../schema/model/table';
import type { Statement } from '../sql/statement';
import type { StatementResult } from './statement';

export interface CleanStatement {
  /** Kept for SQL in code, whose call is looked at again. */
  readonly statement?: Statement;
  readonly tables: readonly (readonly [name: string, definitions: readonly Table[]])[];
}

function stillHolds({ tables }: CleanStatement, catalog: Catalog): boolean {
  return tables.every(([name, before]) => {
    const now = catalog.lookup(name);
    const isSame = (table: Table, index: number): boolean =>
      table.signature === before[index]?.signature && catalog.certainty(table) === 'exact';
    return now.length === before.length && now.every(isSame);
  });
}

/** The statements of a document that had no finding last time. After an edit they needn't be judged again. */
export class CleanStatementCache {
  private last = new Map<string, CleanStatement>();
  private current = new Map<string, CleanStatement>();

  /** Forgets what the last check of the document didn't meet. */
  startRound(): void {
    this.last = this.current;
    this.current = new Map();
  }

  find(key: string, catalog: Catalog): CleanStatement | undefined {
    const entry = this.last.get(key) ?? this.current.get(key);
    if (!entry || catalog.hasTemporaryTables || !stillHolds(entry, catalog)) return undefined;
    this.current.set(key, entry);
    return entry;
  }

  note(
    key: string,
    { found, verdict, chosenSchema, isSelfContained }: StatementResult,
    statement: Statement,
    keepsTokens: boolean,
  ): void {
    const { hasTemporaryTables, isSchemaWritable } = chosenSchema.catalog;
    const isPlain =
      isSelfContained && statement.dialect === 'sqlite' && !statement.ddl && !hasTemporaryTables && !isSchemaWritable;
    if (!isPlain || !verdict.accepted || found.length + verdict.refusals.length > 0 || verdict.skipped !== undefined)
      return;
    const entry = {
      statement: keepsTokens ? statement : undefined,
      tables: chosenSchema.met.map((name) => [name, chosenSchema.catalog.lookup(name)] as const),
    };
    if (stillHolds(entry, chosenSchema.catalog)) this.current.set(key, entry);
  }
}
