import type { Rule } from '../shared/rule';
import { andInSet } from './and-in-set';
import { outerColumn } from './outer-column';

/** The rules about SQL that compiles, and gives the wrong rows or loses them. */
export const RESULT_RULES: readonly Rule[] = [outerColumn, andInSet];
