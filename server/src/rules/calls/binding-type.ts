import { valuesByPlaceholder } from '../../snippet/bound-values';
import type { BoundValue, Call, ValueType } from '../../snippet/call';
import type { Token } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { shifted } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import { inPython } from '../shared/host-code';
import type { CheckedStatement, Finding, Fix, Rule, SnippetContext } from '../shared/rule';
import { code } from '../shared/wording';

const TYPE_NAMES: Partial<Record<ValueType, string>> = {
  boolean: 'a boolean',
  date: 'a `Date`',
  list: 'a list',
  mapping: 'an object with keys',
  decimal: 'a `Decimal`',
  uuid: 'a `UUID`',
};

/** The placeholder is all that stands in the brackets of an IN. */
function isWholeList({ statement }: CheckedStatement, placeholder: Token): boolean {
  const index = statement.indexAt(placeholder.start);
  return statement.key(index - 2) === 'IN' && statement.key(index - 1) === '(' && statement.key(index + 1) === ')';
}

function jsonEachFixes({ statement, offset }: CheckedStatement, placeholder: Token, { conversion }: BoundValue): Fix[] {
  if (!conversion || statement.dialect !== 'sqlite') return [];
  const query = `${statement.keywords('SELECT')} value ${statement.keywords('FROM')} json_each(${placeholder.text})`;
  const edits = [replace(shifted(placeholder, offset), query)];
  return [
    { title: 'Pass the list as JSON, and read it with json_each', safe: false, edits, fileEdits: conversion.edits },
  ];
}

function check(
  context: SnippetContext,
  call: Call,
  checked: CheckedStatement,
  placeholder: Token,
  value: BoundValue,
): Finding[] {
  const { type, place, conversion } = value;
  const isInList = isWholeList(checked, placeholder);
  const listAdvice = `Write one placeholder for each item${context.dialect === 'sqlite' ? ', or pass JSON to `json_each`' : ''}.`;
  if (type === 'joined-list' && isInList) {
    const message = `A placeholder stands for one value, so ${code(`IN (${placeholder.text})`)} looks for the whole joined text and finds none of its items. ${listAdvice}`;
    return [{ span: place, severity: 'warning', message, fixes: () => jsonEachFixes(checked, placeholder, value) }];
  }
  const { refusesTypes = [], onceRefusedTypes = [], takesAdapters } = call.convention ?? {};
  const isRefused = !!type && refusesTypes.includes(type);
  if (!type || !(isRefused || onceRefusedTypes.includes(type))) return [];
  if (takesAdapters && context.projectFacts.registersAdapters()) return [];
  const isList = type === 'list' && isInList;
  const who = isRefused ? `${call.driver?.name} can't` : `All but the newest releases of ${call.driver?.name} can't`;
  return [
    {
      span: place,
      severity: isRefused ? undefined : 'warning',
      message: `${who} bind ${TYPE_NAMES[type]}, so the call throws. ${isList ? listAdvice : 'Convert it to a number or to text.'}`,
      fixes: () => {
        if (isList) return jsonEachFixes(checked, placeholder, value);
        return conversion
          ? [{ title: `Pass ${conversion.title}`, safe: false, edits: [], fileEdits: conversion.edits }]
          : [];
      },
    },
  ];
}

export const bindingType: Rule = {
  code: 'binding-type',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: 'A value of a type that the driver refuses is bound to a placeholder.',
    details:
      "better-sqlite3 takes no boolean, `Date` or object, and Python's sqlite3 no list, dict, `Decimal` or `UUID` unless " +
      'some code registers an adapter. A type is known from how the value is made or declared. A list that is joined ' +
      'into one text for `IN (?)` is a warning with every driver: it runs, and matches nothing.',
    fixes: ['Convert the value', 'Pass the list as JSON, and read it with `json_each`'],
    given: RACING,
    wrong: inPython('db.execute("SELECT name FROM driver WHERE id IN (?)", ([1, 2],))'),
    right: inPython('db.execute("SELECT name FROM driver WHERE id IN (?, ?)", (1, 2))'),
  },
  inspectSnippet(context) {
    const { call } = context.snippet;
    const [only, another] = context.statements;
    if (!call || !only || another || hasSyntaxError(only.verdict)) return undefined;
    return [...valuesByPlaceholder(call, only.statement)].flatMap(([placeholder, values]) =>
      values.flatMap((value) => check(context, call, only, placeholder, value)),
    );
  },
};
