import { affinityOf } from '../../schema/model/affinity';
import { hasDefault } from '../../schema/model/structure';
import type { Column } from '../../sql/column';
import { type Item, onlyToken } from '../../sql/lists';
import { fold } from '../../sql/names';

/** A guess at which columns a short row was written for. */
export interface Guess {
  readonly kept: readonly Column[];
  readonly omitted: readonly Column[];
  /** The values speak for it or against it. */
  readonly fit: number;
  /** Only the rowid alias is left out, and the row has no id. Otherwise the real table may have lost another column. */
  readonly isClearCut: boolean;
}

function fitOf(column: Column, item: Item | undefined): number {
  const token = onlyToken(item);
  if (!token) return 0;
  const affinity = affinityOf(column.type);
  if (token.key === 'NULL') return column.autoNumbered ? 1 : 0;
  if (token.kind === 'number') return affinity === 'TEXT' || (column.autoNumbered && token.text.includes('.')) ? -1 : 0;
  if (token.kind === 'string')
    return (affinity === 'INTEGER' || affinity === 'REAL') && !/^'[-+\d.]/.test(token.text) ? -1 : 0;
  return fold(token.text.replace(/^[:@$]/, '')) === fold(column.name) ? 1 : 0;
}

function omit(
  columns: readonly Column[],
  row: readonly Item[],
  missing: number,
  tiers: readonly ((column: Column) => boolean)[],
): Guess | undefined {
  const omitted = new Set<Column>();
  for (const tier of tiers) {
    const wanted = missing - omitted.size;
    if (wanted === 0) break;
    const candidates = columns.filter((column) => !omitted.has(column) && tier(column));
    // Columns are added at the end of a table, so those are the ones that older code leaves out.
    for (const column of candidates.slice(-wanted)) omitted.add(column);
  }
  if (omitted.size < missing) return undefined;
  const kept = columns.filter((column) => !omitted.has(column));
  const fit = kept.reduce((sum, column, index) => sum + fitOf(column, row[index]), 0);
  const isClearCut = [...omitted].every(
    (column) => column.autoNumbered && fitOf(column, row[columns.indexOf(column)]) < 0,
  );
  return { kept, omitted: columns.filter((column) => omitted.has(column)), fit, isClearCut };
}

/** Leaves out the rowid alias, else columns with defaults, else nullable ones; unless the row shows that it has the id. */
export function guessColumns(columns: readonly Column[], row: readonly Item[], missing: number): Guess[] {
  const isDefaulted = (column: Column): boolean => !column.autoNumbered && hasDefault(column);
  const isNullable = (column: Column): boolean => !column.notNull && !column.primaryKey && !column.autoNumbered;
  const usual = omit(columns, row, missing, [({ autoNumbered }) => autoNumbered, isDefaulted, isNullable]);
  const withId = usual?.omitted.some(({ autoNumbered }) => autoNumbered)
    ? omit(columns, row, missing, [isDefaulted, isNullable])
    : undefined;
  if (!usual || !withId || withId.fit < usual.fit) return usual ? [usual] : [];
  if (withId.fit > usual.fit) return [withId, usual].map((guess) => ({ ...guess, isClearCut: false }));
  const mayBeId = onlyToken(row[columns.findIndex(({ autoNumbered }) => autoNumbered)])?.kind === 'number';
  return mayBeId ? [usual, withId].map((guess) => ({ ...guess, isClearCut: false })) : [usual];
}
