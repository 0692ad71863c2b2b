import { affinityOf } from '../../schema/model/affinity';
import type { Column } from '../../sql/column';
import { VALUE_WORDS } from '../../sql/keywords';
import { quoteString, unquote } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { tokenize } from '../../sql/tokens';

/** An expression for the value that a column gets when it is left out. */
export function defaultText(statement: Statement, { defaultValue }: Column): string {
  if (statement.dialect !== 'sqlite') return statement.keywords('DEFAULT');
  const [token, another] = tokenize(defaultValue ?? '');
  if (defaultValue === undefined || !token) return statement.keywords('NULL');
  // After DEFAULT, a bare or double-quoted word is text. Anywhere else it would be a column.
  const isText = !another && (token.kind === 'quoted' || (token.kind === 'word' && !VALUE_WORDS.has(token.key)));
  return isText ? quoteString(unquote(token)) : defaultValue;
}

const OTHER_DIALECT_SAMPLES: readonly (readonly [type: RegExp, sample: string])[] = [
  [/\[\]$|^json/i, "'{}'"],
  [/char|text/i, "''"],
  [/^bool/i, 'FALSE'],
  [/^(?:\w*int(?:eger|\d)?|numeric|decimal|real|double|float\d?|\w*money|bit)\b/i, '0'],
  [/^(?:\w*date|time)/i, 'CURRENT_TIMESTAMP'],
];

/** A value of the column's type for the user to replace. Undefined when the system would refuse every plain one. */
export function sampleValueText({ dialect }: Statement, { type }: Column): string | undefined {
  if (dialect !== 'sqlite') return OTHER_DIALECT_SAMPLES.find(([pattern]) => pattern.test(type))?.[1];
  return /BLOB/i.test(type) ? "x''" : ['TEXT', 'BLOB'].includes(affinityOf(type)) ? "''" : '0';
}
