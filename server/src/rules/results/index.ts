import type { Rule } from '../shared/rule';
import { andInSet } from './and-in-set';
import { dateFormatMismatch } from './date-format-mismatch';
import { invalidArgument } from './invalid-argument';
import { nullComparison } from './null-comparison';
import { outerColumn } from './outer-column';
import { replaceDeletes } from './replace-deletes';
import { unindexedForeignKey } from './unindexed-foreign-key';

/** The rules about SQL that compiles, and gives the wrong rows or loses them. */
export const RESULT_RULES: readonly Rule[] = [
  nullComparison,
  outerColumn,
  andInSet,
  invalidArgument,
  replaceDeletes,
  dateFormatMismatch,
  unindexedForeignKey,
];
