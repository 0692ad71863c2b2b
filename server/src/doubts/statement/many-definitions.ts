import type { Doubt } from '../../schema/model/doubt';
import { LIMITS } from '../../text/limits';

export const TOO_MANY_DEFINITIONS: Doubt = {
  code: 'many-definitions',
  reason: `its tables have more than the limit of ${LIMITS.schemaChoices} combinations of definitions; set \`schema\` or \`databases\` to choose`,
};
