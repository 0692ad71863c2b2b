import type { Binding, BoundPosition, Call } from '../../snippet/call';
import type { Dialect } from '../../sql/dialect';
import { RACING } from '../shared/examples';
import type { Finding, Rule } from '../shared/rule';
import { code, count } from '../shared/wording';
import { inPython } from '../shared/host-code';
import {
  isRefusedArray,
  unseenPlaceholders,
  type PlaceholderNeeds,
  placeholderNeedsOf,
  quotedPlaceholders,
} from './placeholders';

function takes({ count: wanted, isOpen }: PlaceholderNeeds): string {
  return wanted === 0
    ? 'The statement has no placeholder for a value'
    : `The statement takes ${isOpen ? 'at least ' : ''}${count(wanted, 'value')}`;
}

function explainLiteral(needs: PlaceholderNeeds, { place, least, makeTuple = [] }: Binding, safe: boolean): Finding {
  const effect = least < 0 ? 'Python needs a sequence here' : 'Python takes each character of a string for one value';
  return {
    span: place,
    message: `${takes(needs)}, and ${effect}. A tuple of one needs a comma: ${code('(value,)')}.`,
    fixes: () => (needs.count === 1 ? [{ title: 'Make it a tuple', safe, edits: [], fileEdits: makeTuple }] : []),
  };
}

/** `(name)` works only while the name has one character, or if it holds a sequence after all. */
function explainLikelyValue(
  { count: wanted, isOpen, placeholders }: PlaceholderNeeds,
  { place, makeTuple }: Binding,
): Finding | undefined {
  if (!makeTuple || wanted !== 1 || isOpen || placeholders.some(({ text }) => !text.startsWith('?'))) return undefined;
  return {
    span: place,
    severity: 'warning',
    message: `The statement takes 1 value, and this is passed as the whole sequence of values: a string counts as its characters. A tuple of one needs a comma: ${code('(value,)')}.`,
    fixes: () => [{ title: 'Make it a tuple', safe: false, edits: [], fileEdits: makeTuple }],
  };
}

function explainArray({ place, array }: Binding, { driver }: Call): Finding {
  const spread = array?.spread;
  return {
    span: place,
    message: `${driver?.name} takes each value as an argument of its own, and refuses an array.`,
    fixes: () => (spread ? [{ title: 'Spread the array', safe: false, edits: [], fileEdits: [spread] }] : []),
  };
}

function checkBinding(needs: PlaceholderNeeds, binding: Binding, call: Call, dialect: Dialect): Finding | undefined {
  const { convention, placeholders } = needs;
  const { place, least, most, keys } = binding;
  if (isRefusedArray(needs, binding)) return explainArray(binding, call);
  const isMapping = keys !== undefined && most === 0 && !convention.keepsNamesApart;
  if (isMapping) {
    const nameless = placeholders.find(({ name }) => name === undefined);
    // Bun fills a `?` from a key that is its index.
    const hasIndexes = keys !== 'unknown' && keys.some(({ name }) => /^\d+$/.test(name));
    const mayFill = convention.keys === 'either' && (keys === 'unknown' || hasIndexes);
    if (!nameless || mayFill || !convention.refuses.includes('missing key')) return undefined;
    return {
      span: place,
      message: `The values are given by name, but ${code(nameless.text)} has no name. Pass a list, or name the placeholders.`,
    };
  }
  // Without values, these drivers leave the text as it is, and a `%s` in quotes is only text.
  if (
    convention.style === 'percent' &&
    most === 0 &&
    !needs.tokens.some(({ kind, text }) => kind === 'parameter' && text[0] === '%')
  )
    return undefined;
  if (convention.allowsNone && (most === 0 || needs.count === 0)) return undefined;
  // Such a driver fills names from one object, and takes other arguments after it: `update(sql, source, keyHolder)`.
  if (convention.leavesRestUnbound && placeholders.some(({ text }) => text !== '?')) return undefined;
  const isShort = most < needs.count && convention.refuses.includes('too few');
  const isLong = least > needs.count && !needs.isOpen && convention.refuses.includes('too many');
  if (!isShort && !isLong) return most === Infinity ? explainLikelyValue(needs, binding) : undefined;
  if (unseenPlaceholders(needs, binding).length > 0) return undefined;
  if (binding.makeTuple)
    return explainLiteral(needs, binding, call.isDriverCertain === true && binding.isLiteral === true);
  const given = isShort ? most : least;
  const verb = given === 1 ? 'is' : 'are';
  const amount = given === 0 ? 'none' : `${least === most ? '' : isShort ? 'at most ' : 'at least '}${given}`;
  const hasNames = convention.keepsNamesApart && isLong && placeholders.some(({ name }) => name !== undefined);
  const advice = hasNames ? ` ${call.driver?.name} fills named and numbered placeholders only from an object.` : '';
  const message = `${takes(needs)}, but ${amount} ${verb} given.${advice}`;
  if (isShort && convention.leavesRestUnbound && dialect === 'sqlite')
    return { span: place, severity: 'warning', message: `${message} SQLite takes NULL for the rest.` };
  return { span: place, message };
}

function checkPosition(needs: PlaceholderNeeds, { place, position }: BoundPosition): Finding | undefined {
  if (position < 1)
    return { span: place, message: `Placeholders are counted from 1, so there is none at ${position}.` };
  if (needs.isOpen || position <= needs.count + quotedPlaceholders(needs).length) return undefined;
  return { span: place, message: `${takes(needs)}, so there is no placeholder ${position}.` };
}

export const bindingCount: Rule = {
  code: 'binding-count',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: "The values passed with a statement don't match its placeholders.",
    details:
      'Only what the driver refuses is reported: some drivers leave NULL in a placeholder that gets no value. The rule ' +
      "is silent when the values can't be counted, as with a spread or a list that other code fills. It also covers a " +
      'JDBC index out of range, an array given to node:sqlite, and Python\'s `("x")` where `("x",)` is meant. `(name)` is a warning when nothing shows what the name holds, ' +
      "and so are too few values for Spring's JdbcTemplate on SQLite.",
    fixes: ['Add the comma that makes a tuple', 'Spread the array'],
    given: RACING,
    wrong: inPython('db.execute("INSERT INTO lap (driver, seconds) VALUES (?, ?)", (1,))'),
    right: inPython('db.execute("INSERT INTO lap (driver, seconds) VALUES (?, ?)", (1, 81.5))'),
  },
  inspectSnippet(context) {
    const { call } = context.snippet;
    const needs = call?.bindings?.length || call?.positions?.length ? placeholderNeedsOf(context) : undefined;
    if (!call || !needs) return undefined;
    return [
      ...(call.bindings ?? []).flatMap((binding) => checkBinding(needs, binding, call, context.dialect) ?? []),
      ...(call.positions ?? []).flatMap((position) => checkPosition(needs, position) ?? []),
    ];
  },
};
