import type { Doubt } from '../../schema/model/doubt';
import { type Dialect, DIALECT_NAMES } from '../../sql/dialect';

export function writtenFor(dialect: Dialect): Doubt {
  const reason = `it is written for ${DIALECT_NAMES[dialect]}; set \`dialect\` if that is wrong`;
  return { code: 'other-system', reason };
}

export function unparsedAs(dialect: Dialect): Doubt {
  return { code: 'other-system', reason: `it could not be parsed as ${DIALECT_NAMES[dialect]}` };
}
