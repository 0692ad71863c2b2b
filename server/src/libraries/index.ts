import type { Support } from '../analysis/extract/extractor';
import type { Library } from '../analysis/extract/library';
import { CODE_TYPES, codeTypeOf } from '../languages/index';
import { ANDROID } from './android/index';
import { DRIVER_LIBRARIES } from './drivers/index';
import { ORMS } from './orms/index';
import { JAVASCRIPT_ORMS } from './orms/javascript/index';
import { JVM_ORMS } from './orms/jvm/index';
import { PYTHON_ORMS } from './orms/python/index';
import { UNREAD_ORMS } from './orms/unread';

const LIBRARIES: readonly Library[] = [
  ANDROID,
  ...DRIVER_LIBRARIES,
  ...JAVASCRIPT_ORMS,
  ...JVM_ORMS,
  PYTHON_ORMS,
  ORMS,
  UNREAD_ORMS,
];

export const SUPPORT: Support = { codeTypes: CODE_TYPES, codeTypeOf, libraries: LIBRARIES };
