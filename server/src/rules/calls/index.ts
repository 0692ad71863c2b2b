import type { Rule } from '../shared/rule';
import { bindingCount } from './binding-count';
import { bindingName } from './binding-name';
import { bindingType } from './binding-type';
import { cursorMissingId } from './cursor-missing-id';
import { interpolatedValue } from './interpolated-value';
import { missingCommit } from './missing-commit';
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
  bindingType,
  multipleStatements,
  missingCommit,
  interpolatedValue,
  unknownResultColumn,
  cursorMissingId,
  unknownContentUri,
];
