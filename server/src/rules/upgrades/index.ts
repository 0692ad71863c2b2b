import type { Rule } from '../shared/rule';
import { failsOnExistingRows } from './fails-on-existing-rows';
import { ignoredPragma } from './ignored-pragma';
import { rebuildLosesData } from './rebuild-loses-data';
import { upgradeDrift } from './upgrade-drift';
import { upgradeFails } from './upgrade-fails';

/** The rules about changes that pass on an empty database, and fail or lose data on a real one. */
export const UPGRADE_RULES: readonly Rule[] = [
  failsOnExistingRows,
  rebuildLosesData,
  ignoredPragma,
  upgradeFails,
  upgradeDrift,
];
