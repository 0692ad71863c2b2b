import type { Statement } from '../sql/statement';
import { hasHole, type Token } from '../sql/tokens';
import type { Binding, BoundValue, Call, Convention, DateFormat, ValueType } from './call';

const NONE: ReadonlyMap<Token, readonly BoundValue[]> = new Map();

export function dateFormatOfText(text: string): DateFormat | undefined {
  const separator = /^(?:\d{4}-\d\d-\d\d|%Y-%m-%d|%F)([T ])(?:\d\d:|%[HTR])/.exec(text)?.[1];
  return separator === undefined ? undefined : separator === 'T' ? 'date-with-t' : 'date-with-space';
}

export function dateFormatOfType(type: ValueType | undefined): DateFormat | undefined {
  if (type === 'datetime') return 'date-with-space';
  return type === 'date-with-t' || type === 'date-with-space' ? type : undefined;
}

/** The number of each placeholder that a list of values fills, counted from 1. */
function numberPlaceholders({ tokens }: Statement, { keepsNamesApart, style }: Convention): Map<Token, number> {
  const numbers = new Map<Token, number>();
  const byName = new Map<string, number>();
  let highest = 0;
  for (const token of tokens) {
    // A run-time piece may bring placeholders of its own, which shift all later ones.
    if (token.kind !== 'string' && hasHole(token)) break;
    const isPlain = token.text === '?' || token.text === '%s';
    if (token.kind !== 'parameter' || (keepsNamesApart && !isPlain)) continue;
    const written = (style === 'dollar' ? /^\$(\d+)$/ : /^\?(\d+)$/).exec(token.text)?.[1];
    const number = written ? Number(written) : ((isPlain ? undefined : byName.get(token.text)) ?? highest + 1);
    highest = Math.max(highest, number);
    byName.set(token.text, number);
    numbers.set(token, number);
  }
  return numbers;
}

/** Whether the call says anything about its values. */
function knowsBoundValues(call: Call | undefined): call is Call {
  const knows = ({ values, keys }: Binding): boolean =>
    !!values?.some(Boolean) || (typeof keys === 'object' && keys.some(({ value }) => value));
  return !!call && (!!call.bindings?.some(knows) || !!call.positions?.some(({ value }) => value));
}

/** For each placeholder of the call's statement, the known values that it is run with. */
export function valuesByPlaceholder(
  call: Call | undefined,
  statement: Statement,
): ReadonlyMap<Token, readonly BoundValue[]> {
  if (!knowsBoundValues(call) || !call.convention) return NONE;
  const found = new Map<Token, BoundValue[]>();
  const { bindings = [], positions = [] } = call;
  const numbers = numberPlaceholders(statement, call.convention);
  const count = [...numbers.values()].reduce((a, b) => Math.max(a, b), 0);
  for (const token of statement.tokens.filter(({ kind }) => kind === 'parameter')) {
    const number = numbers.get(token);
    const names = [token.text, token.text.replace(/^[:@$]|^%\(|\)s$/g, '')];
    const inBinding = ({ keys, values, least, most }: Binding): BoundValue | undefined => {
      const key = typeof keys === 'object' ? keys.find(({ name }) => names.includes(name)) : undefined;
      // With too few or too many values, nobody can tell which was meant for which.
      const isAligned = count <= most && (least <= count || statement.hasHoles);
      return key ? key.value : number !== undefined && isAligned ? values?.[number - 1] : undefined;
    };
    // Of `if (day == null) s.setNull(1, …); else s.setString(1, day);` neither is the value.
    const [only, other] = positions.filter(({ position }) => position === number);
    const values = [...bindings.map(inBinding), other ? undefined : only?.value].filter((value) => value !== undefined);
    if (values.length > 0) found.set(token, values);
  }
  return found;
}
