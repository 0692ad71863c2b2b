import type { Binding, BoundValue, EditSlot, Key } from '../../snippet/call';
import type { FileEdit } from '../../text/edits';
import { contains } from '../../text/span';
import { type CallTerm, keywordOf, type Origin, placeOf, sourceOf, type Term } from '../flow/terms';
import type { DriverSpec, Method, Takes } from '../ir/driver-spec';
import type { Evaluator } from '../values/evaluator';
import { argumentList } from '../values/formats';
import { stringOf } from '../values/text';
import { type Fields, isNull, type Value } from '../values/value';
import { boundValueOf, boundValuesOf, type ValueReader } from './bound-values';
import { edit, editSlot, gapsAround, nameSlot } from './edit-slots';

/** A call that passes values, and the call in this file that leads to it. They differ when there is a wrapper. */
export interface ValuePassing {
  readonly call: CallTerm;
  readonly outer: CallTerm;
  readonly driver: DriverSpec;
  readonly takes: Takes;
  /** How many arguments come before the values. */
  readonly skipped: number;
}

type Counts = Omit<Binding, 'place'>;

const ANYTHING: Counts = { least: 0, most: Infinity, keys: 'unknown' };
const MAX_ROWS = 50;
const NAMES_SEVERAL = /(?:[^sui]s|list|array|arr|row|data|record|object|obj|bind\w*|rest|map|source|\))$/i;

/** `(params)` may well be a sequence in needless brackets. */
const NAMES_SEQUENCE = /(?:^|[._])(?:args|arguments|params|parameters|values|vals|row|data|record|\w*tuple|\w*list)$/i;

const readerFor = (evaluator: Evaluator, { outer, driver }: ValuePassing): ValueReader => ({
  evaluator,
  outer,
  facts: driver.values,
});

/** Which of a call's arguments are values: in `query(sql, mapper, a, b)` the last two, in `query(sql, values, mapper)` the second. */
export function whereValuesAre(
  { args }: CallTerm,
  { takes, valuesFollow, valuesFrom = 1 }: Method,
): Pick<ValuePassing, 'takes' | 'skipped'> {
  const [, second, ...rest] = args;
  if (!valuesFollow || !second) return { takes, skipped: valuesFrom };
  // The term of `Long.class` ends after `Long`, so the text is read from its start on.
  const from = ({ module, start }: Term): string => module.slice(start, start + 200);
  const readsRows = (arg: Term): boolean => arg.kind === 'function' || valuesFollow.test(from(arg));
  if (rest.some(readsRows)) return { takes: second.kind === 'list' ? 'next' : 'unknown', skipped: 1 };
  if (valuesFollow.test(from(second))) return { takes, skipped: 2 };
  return { takes: second.kind === 'literal' || second.kind === 'constant' ? takes : 'unknown', skipped: 1 };
}

/** The nearest place in the outer call to mark for a value. */
function marked({ outer }: ValuePassing, ...candidates: readonly (Origin | undefined)[]): Binding['place'] {
  const inside = candidates.find((origin) => origin?.module === outer.module && contains(outer, origin));
  return placeOf(inside ?? outer.args.at(-1) ?? outer.callee);
}

/** A key is renamed only in a mapping of this call's own function. One can be added to any that is written out in the file. */
function keysOf(evaluator: Evaluator, record: Fields, passing: ValuePassing): Counts {
  const { outer } = passing;
  if (record.isOpen) return { least: 0, most: 0, keys: 'unknown' };
  const { module, start } = record.origin;
  const isWrittenOut = module === outer.module && module.slice(start, start + 1) === '{';
  const isOwn = isWrittenOut && contains(outer.context.routine ?? outer, record.origin);
  const keys = [...record.fields].map(([name, { key, value }]): Key => {
    const rename = isOwn && contains(record.origin, key) ? nameSlot(key, name) : undefined;
    return {
      name,
      rename: rename && key.start === value.start ? { ...rename, after: `: ${name}` } : rename,
      value: boundValueOf(readerFor(evaluator, passing), value, key),
    };
  });
  const quote = /^\{\s*(['"])/.exec(sourceOf(record.origin))?.[1] ?? module.language.calls.keyQuote;
  const space = /^\{[ \t]/.test(sourceOf(record.origin)) ? ' ' : '';
  const after = `${quote}: ${module.language.calls.nullLiteral}${keys.length === 0 ? '' : space ? ',' : ', '}`;
  return {
    least: 0,
    most: 0,
    keys,
    newKey: isWrittenOut ? editSlot(module, start + 1, start + 1, space + quote, after) : undefined,
  };
}

function isBracketed(term: Term, { call }: ValuePassing): boolean {
  return call.node.args.some(
    (arg) => arg.kind === 'group' && contains(arg, term) && call.module.slice(arg.start, arg.start + 1) === '(',
  );
}

function tupleEdits(term: Term, passing: ValuePassing): FileEdit[] {
  const { module, start, end } = term;
  return isBracketed(term, passing)
    ? [edit(module, end, end, ',')]
    : [edit(module, start, start, '('), edit(module, end, end, ',)')];
}

/** What one argument that holds all the values says about them. */
function countsOf(evaluator: Evaluator, value: Value, term: Term, passing: ValuePassing): Counts {
  if (value.kind === 'list') {
    const values = boundValuesOf(readerFor(evaluator, passing), value.items, value.isTuple);
    return { least: value.items.length, most: value.isOpen ? Infinity : value.items.length, values };
  }
  if (value.kind === 'fields') return keysOf(evaluator, value, passing);
  const { driver, call, outer, takes } = passing;
  if (!driver.needsSequence || call !== outer || takes !== 'next' || isNull(value)) return ANYTHING;
  if (value.kind === 'opaque' && !value.isNumber) {
    const looksSingle = value.isScalar === true || (isBracketed(term, passing) && !NAMES_SEQUENCE.test(sourceOf(term)));
    return looksSingle ? { ...ANYTHING, makeTuple: tupleEdits(term, passing) } : ANYTHING;
  }
  if (!isSingleValue(value)) return ANYTHING;
  // Python takes a string for a sequence of its characters, and a number for no sequence at all.
  const length = value.kind === 'text' ? [...stringOf({ parts: value.parts.filter(({ hole }) => !hole) })].length : -1;
  const isOpen = value.kind === 'text' && value.parts.some(({ hole }) => hole);
  return {
    least: length,
    most: isOpen ? Infinity : length,
    makeTuple: tupleEdits(term, passing),
    isLiteral: term.kind === 'literal' || term.kind === 'constant',
  };
}

function isSingleValue(value: Value): boolean {
  return value.kind === 'opaque'
    ? value.isNumber === true || value.isScalar === true
    : value.kind === 'text' || value.kind === 'constant';
}

/** What one of the further arguments adds, where the driver may read it as a list or a mapping. */
function spreadCounts(evaluator: Evaluator, value: Value, item: Term, isAlone: boolean, passing: ValuePassing): Counts {
  if (value.kind === 'list' || value.kind === 'fields') return countsOf(evaluator, value, item, passing);
  // Beside other values, an unknown one is taken for a single value unless its name says otherwise.
  return isAlone || NAMES_SEVERAL.test(sourceOf(item)) ? ANYTHING : { least: 1, most: 1, keys: 'unknown' };
}

/** The values in the further arguments of a call. */
function restCounts(evaluator: Evaluator, args: readonly Term[], passing: ValuePassing): Counts {
  const { arrays, takesCallback } = passing.driver;
  const { items, isOpen } = argumentList(evaluator, passing.call, args);
  const values = items.map((item) => ({ item, value: evaluator.value(item) }));
  if (passing.driver.callsGiveLists && values.some(({ item, value }) => item.kind === 'call' && !isSingleValue(value)))
    return ANYTHING;
  const hasCallback = values.at(-1)?.value.kind === 'function';
  if (hasCallback && !takesCallback) return ANYTHING;
  if (hasCallback) values.pop();
  const [first] = values;
  // Only `update(sql, values, types)` has an array among several arguments.
  const mayBeArray =
    values.length === 1 || first?.value.kind === 'list' || /types?\b/i.test(sourceOf(items[1] ?? passing.call.callee));
  if (
    (arrays === 'first' || (arrays === 'varargs' && mayBeArray)) &&
    first &&
    (!isSingleValue(first.value) || isNull(first.value))
  ) {
    // These drivers read nothing after a list or a mapping, and may take null for no values.
    const counts = spreadCounts(evaluator, first.value, first.item, values.length < 3, passing);
    if (first.value.kind === 'list') {
      // A wrapper may pass it on like this only when `Array.isArray` says that it is no array.
      if (passing.call !== passing.outer && passing.call.condition) return counts;
      const { module, start } = first.item;
      const isEditable = passing.call === passing.outer && args.length === 1 && args[0] === first.item;
      return { ...counts, array: { spread: isEditable ? edit(module, start, start, '...') : undefined } };
    }
    if (counts.least !== 1) return counts;
  }
  let total: Counts = isOpen ? ANYTHING : { least: 0, most: 0 };
  const single = boundValuesOf(
    readerFor(evaluator, passing),
    values.map(({ item }) => item),
  );
  const bound: (BoundValue | undefined)[] = [];
  let isAligned = true;
  for (const [index, { item, value }] of values.entries()) {
    // A `Date` or a comparison is opaque, and yet neither a list nor a mapping.
    const type = single[index]?.type;
    const isPlain = isSingleValue(value) || (type !== undefined && type !== 'list' && type !== 'mapping');
    const mayBeCallback = takesCallback && !hasCallback && !isPlain && index === values.length - 1;
    const added: Counts =
      arrays === 'anywhere' && !isPlain
        ? spreadCounts(evaluator, value, item, values.length === 1, passing)
        : { least: mayBeCallback ? 0 : 1, most: 1 };
    if (isAligned)
      bound.push(
        ...(arrays === 'anywhere' && !isPlain ? (added.values ?? Array<undefined>(added.least)) : [single[index]]),
      );
    isAligned &&= added.least === added.most;
    const keys = total.keys && added.keys ? 'unknown' : (total.keys ?? added.keys);
    total = {
      least: total.least + added.least,
      most: total.most + added.most,
      keys,
      newKey: total.newKey ?? added.newKey,
    };
  }
  return { ...total, values: bound };
}

/** The values that are given as keyword arguments. */
function keywordBinding(passing: ValuePassing): Binding[] {
  const { keywords, args } = passing.call;
  const [first, last] = [keywords[0], keywords.at(-1)];
  const keys = keywords.flatMap(({ key }): Key[] => {
    const name = key?.kind === 'constant' ? String(key.value) : undefined;
    return key && name ? [{ name, rename: passing.call === passing.outer ? nameSlot(key, name) : undefined }] : [];
  });
  if (!first?.key || !last || keys.length < keywords.length || args.length === 0) return [];
  const span = { module: first.key.module, start: first.key.start, end: last.value.end };
  return [{ place: marked(passing, span), least: 0, most: 0, keys }];
}

/** The arguments that hold the values. */
function valueArguments({ call, skipped, takes }: ValuePassing): readonly Term[] {
  const named = takes === 'rest' ? undefined : keywordOf(call, 'parameters', 'params', 'args', 'vars', 'bindings');
  return named ? [named] : call.args.slice(skipped);
}

/** The sets of values that a call passes, under the evaluator's current choices. */
export function bindingsOf(evaluator: Evaluator, passing: ValuePassing): Binding[] {
  const { call, takes, driver } = passing;
  const args = valueArguments(passing);
  const [first] = args;
  const hidesValues = call.keywords.length > 0 || call.args[0]?.kind === 'record' || call.args[0]?.kind === 'spread';
  if (!first && hidesValues) return driver.takesKeywords ? keywordBinding(passing) : [];
  if (takes === 'rest') {
    const last = args.findLast(({ kind }) => kind !== 'function');
    const span = first && last && { module: first.module, start: first.start, end: last.end };
    const name = { module: call.module, start: call.callee.end - call.name.length, end: call.end };
    return [
      {
        place: marked(passing, span, passing.skipped === 0 ? name : undefined),
        ...restCounts(evaluator, args, passing),
      },
    ];
  }
  if (takes !== 'next' && takes !== 'batch') return [];
  const value = first && evaluator.value(first);
  if (!first || !value || (driver.takesCallback && value.kind === 'function'))
    return takes === 'next' ? [{ place: marked(passing), least: 0, most: 0 }] : [];
  if (takes === 'next')
    return [
      {
        place: marked(passing, first, 'origin' in value ? value.origin : undefined),
        ...countsOf(evaluator, value, first, passing),
      },
    ];
  const rows =
    value.kind === 'list' ? [...value.items.slice(0, MAX_ROWS), ...(value.sample ? [value.sample] : [])] : [];
  return rows.map((row) => ({
    place: marked(passing, row, first),
    ...countsOf(evaluator, evaluator.value(row), row, passing),
  }));
}

/** Where a further value can be written into the call, for each index that it could have. */
export function gapsIn({ call, driver, takes, skipped }: ValuePassing): EditSlot[] | undefined {
  const { module, node } = call;
  const args = node.args.slice(skipped).filter((arg) => arg.kind !== 'function');
  const [first] = args;
  const { listOfOne } = module.language.calls;
  if (!listOfOne || node.keywords.length > 0 || (takes !== 'next' && takes !== 'rest')) return undefined;
  if (first?.kind === 'list' && (takes === 'next' || driver.arrays)) {
    if (first.items.some(({ kind }) => kind === 'spread')) return undefined;
    return first.items.length > 0
      ? gapsAround(module, first.items)
      : [editSlot(module, first.end - 1, first.end - 1, '', first.isTuple ? ',' : '')];
  }
  // `rawQuery(sql, null)`
  if (takes === 'next' && first?.kind === 'constant' && first.value === null)
    return [editSlot(module, first.start, first.end, ...listOfOne)];
  if (first)
    return takes === 'rest' && args.every(({ kind }) => kind !== 'spread' && kind !== 'record')
      ? gapsAround(module, args)
      : undefined;
  const end = (node.args[skipped - 1] ?? node.args.at(-1))?.end;
  if (end === undefined)
    return [
      call.end === call.callee.end
        ? editSlot(module, call.end, call.end, '(', ')')
        : editSlot(module, call.end - 1, call.end - 1),
    ];
  // `$dbh->do($sql)` needs `undef` for its attributes first.
  const padding = `, ${module.language.calls.nullLiteral}`.repeat(Math.max(0, skipped - node.args.length));
  const [before, after] = takes === 'rest' ? [`${padding}, `, ''] : [`, ${listOfOne[0]}`, listOfOne[1]];
  return [editSlot(module, end, end, before, after)];
}
