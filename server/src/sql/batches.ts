import { LIMITS } from '../text/limits';
import type { Dialect } from './dialect';
import { Lexer } from './tokens';

/** An INSERT with its first row and a run of the others. */
export interface Batch {
  readonly text: string;
  /** Where an offset of the batch lies in the whole statement. */
  offsetInWhole(offset: number): number;
}

const TOKENS_IN_BATCH = 100_000;
const CHARACTERS_IN_BATCH = 1_000_000;

/** Whether the text has more tokens than a statement may. None of them is kept. */
export function hasTooManyTokens(text: string, dialect: Dialect): boolean {
  if (text.length <= LIMITS.statementTokens) return false;
  const lexer = new Lexer(text, dialect);
  let count = 0;
  for (let token; count <= LIMITS.statementTokens && (token = lexer.next());) if (token.kind !== 'comment') count++;
  return count > LIMITS.statementTokens;
}

/** The ends of the first row, of each batch, and of the last row. Undefined unless it is an INSERT of plain rows. */
function findCuts(text: string, dialect: Dialect): number[] | undefined {
  const lexer = new Lexer(text, dialect);
  if (!['INSERT', 'REPLACE'].includes(lexer.next()?.key ?? '')) return undefined;
  const cuts: number[] = [];
  let [depth, count, rowEnd, isInRows] = [0, 0, 0, false];
  for (let token; (token = lexer.next()); count++) {
    const { key } = token;
    if (key === '(' && ++depth > LIMITS.nesting) return undefined;
    if (key === ')' && --depth === 0) rowEnd = token.end;
    if (depth > 0) continue;
    if (key === 'SELECT') return undefined;
    if (isInRows && (key === 'ON' || key === 'RETURNING' || key === 'AS')) break;
    isInRows ||= key === 'VALUES';
    const last = cuts.at(-1);
    if (isInRows && key === ',' && (!last || count > TOKENS_IN_BATCH || rowEnd - last > CHARACTERS_IN_BATCH)) {
      cuts.push(rowEnd);
      count = 0;
    }
  }
  return cuts.length > 0 ? [...cuts, rowEnd] : undefined;
}

/** Splits an INSERT that is too large to hold as tokens into statements that are not. */
export function batchesOf(text: string, dialect: Dialect): Batch[] | undefined {
  const [headEnd, ...ends] = findCuts(text, dialect) ?? [];
  const tailStart = ends.at(-1);
  if (headEnd === undefined || tailStart === undefined) return undefined;
  const batches = ends.map((end, index): Batch => {
    const start = ends[index - 1] ?? headEnd;
    const rowsEnd = headEnd + end - start;
    return {
      text: text.slice(0, headEnd) + text.slice(start, end) + text.slice(tailStart),
      offsetInWhole: (offset) =>
        offset <= headEnd ? offset : offset <= rowsEnd ? offset - headEnd + start : offset - rowsEnd + tailStart,
    };
  });
  const isTooLarge = (batch: Batch): boolean =>
    batch.text.length > LIMITS.statementSize || hasTooManyTokens(batch.text, dialect);
  return batches.some(isTooLarge) ? undefined : batches;
}
