import { withCommas } from '../../text/numbers';

/** The parser's steps for each 100,000 characters of a file. Dense code takes a fifth of them. */
export const MAX_PARSE_STEPS = 2_000_000;
/** Its steps while it finds no way out of a syntax error. Each costs more than the last. */
export const MAX_RECOVERY_STEPS = 100_000;
/** Characters that the parser may read, counting each time that it goes over them again. */
export const MAX_PARSE_READS = 200_000_000;
/** Strings and brackets left open that are closed for the parser, in one file. */
export const MAX_REPAIRS = 4;
/** Levels of brackets, blocks and chained calls. */
export const MAX_NESTING = 300;
/** Characters in an assembled string. */
export const MAX_STRING_LENGTH = 1_000_000;
/** Pieces in an assembled string. */
export const MAX_PIECES = 20_000;
/** Items in a list that is followed. */
export const MAX_ITEMS = 2000;
/** Variables, constants and operators between a string and the text that it is made of. */
export const MAX_REFERENCE_DEPTH = 900;
/** Calls of the project's own functions that are followed inside one another. */
export const MAX_CALL_DEPTH = 6;
/** Characters in a function that is run again for each of its calls. A longer one is checked once, with holes. */
export const MAX_HELPER_LENGTH = 5000;
/** Calls inside one another whose branches still give variants. Deeper ones give holes. */
export const MAX_BRANCHING_CALLS = 2;
/** Evaluation steps for one string, all its variants together. */
export const MAX_STEPS = 300_000;
/** Steps after which no further variants of a string are looked for. */
export const MAX_VARIANT_STEPS = 12_000;
/** Steps for one test on the way to a call, or for one bound value. Past them it is unknown, and the SQL is still checked. */
export const MAX_SIDE_STEPS = 1500;
/** Up to this many, every combination of a string's branches is a variant. */
export const MAX_COMBINATIONS = 16;
/** Variants of one string when they are chosen only to cover each branch. */
export const MAX_VARIANTS = 200;
/** Files whose syntax trees are kept for the next edit. */
export const MAX_KEPT_TREES = 4;
/** Characters of source whose lowered form is kept for other files to import. */
export const MAX_KEPT_CHARACTERS = 2_000_000;

/** Ends the evaluation of one string. The message names the limit. */
export class LimitReached extends Error {
  constructor(subject: string, limit: number, unit: string) {
    super(pastLimit(subject, limit, unit));
  }
}

/** Why work had to stop, when the input is the cause. Undefined for any other error, which is a fault of ours. */
export function reasonFor(error: unknown): string | undefined {
  if (error instanceof LimitReached) return error.message;
  if (error instanceof WebAssembly.RuntimeError) return `The parser failed on this file (${error.message}).`;
  return error instanceof RangeError && error.message.includes('call stack')
    ? 'This code is past the limit of the call stack.'
    : undefined;
}

export function pastLimit(subject: string, limit: number, unit: string): string {
  return `${subject} is past the limit of ${withCommas(limit)} ${unit}.`;
}
