import type { Rule } from '../shared/rule';
import { bindingCount } from './binding-count';
import { bindingName } from './binding-name';
import { cursorMissingId } from './cursor-missing-id';
import { interpolatedValue } from './interpolated-value';
import { missingSpace } from './missing-space';
import { multipleStatements } from './multiple-statements';
import { placeholderStyle } from './placeholder-style';
import { unknownContentUri } from './unknown-content-uri';
import { unknownResultColumn } from './unknown-result-column';

/** The rules about where SQL meets code. */
export const CALL_RULES: readonly Rule[] = [
  placeholderStyle,
  missingSpace,
  bindingCount,
  bindingName,
  multipleStatements,
  interpolatedValue,
  unknownResultColumn,
  cursorMissingId,
  unknownContentUri,
];
