import {
  type CallTerm,
  constantAt,
  type Entry,
  type IndexTerm,
  type ListTerm,
  type Origin,
  type Term,
  unknownAt,
} from '../flow/terms';
import { MAX_COMBINATIONS, MAX_ITEMS, MAX_VARIANTS } from '../ir/limits';
import type { MappingOperation } from '../ir/standard-library';
import { truthOf } from './conditions';
import type { Evaluator } from './evaluator';
import { join } from './join';
import { exactString, through } from './text';
import { type Field, type Fields, furtherItemsOf, keyOf, known, type List, opaque, type Value } from './value';

export function listOf(origin: Origin, items: readonly Term[]): List {
  return items.length > MAX_ITEMS ? openList(origin) : { kind: 'list', origin, items };
}

/** A list of unknown length. */
export function openList(origin: Origin, sample?: Term): List {
  return { kind: 'list', origin, items: [], isOpen: true, sample };
}

/** The items that a loop over the value meets. */
export function itemsOf(value: Value, origin: Origin): List {
  if (value.kind === 'list') return value;
  if (value.kind === 'fields' && !value.isOpen)
    return listOf(
      origin,
      [...value.fields.values()].map(({ key }) => key),
    );
  if (value.kind !== 'text') return openList(origin);
  // Python joins the characters of `"?" * n`.
  const text = exactString(value);
  if (text !== undefined && /^\?*$/.test(text))
    return listOf(
      origin,
      Array.from(text, () => constantAt(origin, '?')),
    );
  return openList(
    origin,
    value.parts.length === 1 && value.parts[0]?.hole === 'list' ? constantAt(origin, '?') : undefined,
  );
}

export function evaluateList(evaluator: Evaluator, term: ListTerm): List {
  const isTuple = term.node?.isTuple;
  if (term.items.length > MAX_ITEMS) return openList(term);
  if (!term.items.some((item) => item.kind === 'spread'))
    return { kind: 'list', origin: term, items: term.items, isTuple };
  const items: Term[] = [];
  let laterItems: Term[] | undefined;
  for (const item of term.items) {
    const spread = item.kind === 'spread' ? itemsOf(evaluator.value(item.value), item) : listOf(item, [item]);
    (laterItems ?? items).push(...spread.items);
    if (spread.isOpen) (laterItems ??= []).push(...furtherItemsOf(spread));
    if (items.length + (laterItems?.length ?? 0) > MAX_ITEMS)
      return { kind: 'list', origin: term, items, isOpen: true, isTuple };
  }
  return { kind: 'list', origin: term, items, isOpen: !!laterItems, laterItems, isTuple };
}

function nameOfKey(evaluator: Evaluator, key: Term): string | undefined {
  const value = evaluator.value(key);
  return value.kind === 'constant' ? String(value.value) : exactString(value);
}

export function evaluateRecord(evaluator: Evaluator, origin: Origin, entries: readonly Entry[]): Fields {
  const fields = new Map<string, Field>();
  let isOpen = false;
  for (const { key, value } of entries) {
    const name = key && nameOfKey(evaluator, key);
    const spread = key ? undefined : evaluator.value(value);
    if (key && name !== undefined) fields.set(name, { key, value });
    else if (spread?.kind === 'fields' && !spread.isOpen)
      for (const [inner, field] of spread.fields) fields.set(inner, field);
    else {
      isOpen = true;
      // What isn't known may replace any earlier value.
      for (const [earlier, field] of fields) fields.set(earlier, { ...field, value: unknownAt(field.value) });
    }
  }
  return { kind: 'fields', origin, fields, isOpen };
}

export function withField(evaluator: Evaluator, record: Fields, key: Term, value: Term): Fields {
  const name = nameOfKey(evaluator, key);
  if (name === undefined || record.fields.size > MAX_ITEMS)
    return { kind: 'fields', origin: key, fields: new Map(), isOpen: true };
  return { ...record, fields: new Map(record.fields).set(name, { key, value }) };
}

/** The value of an item or field. Text records the use, as in `TABLES[0]`, so that a finding can name it. */
export function taken(evaluator: Evaluator, item: Term, use: Term): Value {
  const value = evaluator.value(item);
  return value.kind === 'text' ? through(value, use) : value;
}

/** `ORDERS[sort]` is a branch: each text of a small table gives one variant, and the same key picks alike in any other. */
function anyTextOf(evaluator: Evaluator, { fields, isOpen }: Fields, key: Term): Term | undefined {
  const isTable =
    !isOpen && fields.size < MAX_COMBINATIONS && [...fields.values()].every(({ value }) => value.kind === 'literal');
  const wanted = isTable ? evaluator.asOpaque(key) : undefined;
  if (!wanted || wanted.isSettled) return undefined;
  const choices = evaluator.currentChoices();
  return [...fields].find(([name]) => name !== '' && choices.equals(wanted.key, name))?.[1].value;
}

export function indexOf(evaluator: Evaluator, term: IndexTerm): Value {
  const object = evaluator.value(term.object);
  const name = nameOfKey(evaluator, term.index);
  if (object.kind === 'opaque')
    return opaque(term, { from: object, key: name === undefined ? keyOf(term) : `${object.key}.${name}` });
  if (name === undefined) {
    const item = object.kind === 'fields' ? anyTextOf(evaluator, object, term.index) : undefined;
    return item ? taken(evaluator, item, term) : opaque(term);
  }
  if (object.kind === 'text') return opaque(term, { isSettled: exactString(object) !== undefined });
  const item =
    object.kind === 'list'
      ? object.items[Number(name)]
      : object.kind === 'fields'
        ? object.fields.get(name)?.value
        : undefined;
  return item ? taken(evaluator, item, term) : opaque(term);
}

/** A loop over a known list is a branch: each item gives one variant. */
export function elementOf(evaluator: Evaluator, term: Extract<Term, { kind: 'element' }>): Value {
  const source = evaluator.value(term.source);
  if (source.kind === 'opaque') return opaque(term, { from: source });
  const list = itemsOf(source, term);
  const items = list.isOpen ? (list.optionalItems ?? []) : list.items;
  if (items.length === 0 || items.length > MAX_VARIANTS) return opaque(term);
  const choices = evaluator.currentChoices();
  const key = `${keyOf(term)}/${items.length}`;
  const item =
    items[(list.isOpen ? choices.chooseOptionalItem(key, items.length) : choices.choose(key, items.length)) ?? -1];
  if (!item) return opaque(term);
  choices.pickedItem = item;
  return evaluator.value(item);
}

export function mapList(evaluator: Evaluator, list: List, call: CallTerm): List {
  const callback = call.args[0] && evaluator.value(call.args[0]);
  if (callback?.kind !== 'function') return openList(call);
  const apply = (item: Term, index: Term): Term =>
    evaluator.follow(callback, call, { args: [item, index], keywords: [] })?.result ?? unknownAt(call);
  if (list.isOpen) {
    const optionalItems = list.optionalItems?.map((item) => apply(item, unknownAt(call)));
    return { ...openList(call, apply(unknownAt(call), unknownAt(call))), optionalItems };
  }
  return listOf(
    call,
    list.items.map((item, index) => apply(item, constantAt(call, index))),
  );
}

/** `filter(Boolean)` drops the clauses that a branch has left out. After any other test, each item may be missing. */
function filterList(evaluator: Evaluator, list: List, call: CallTerm): List {
  const [test] = call.args;
  const truths =
    !list.isOpen && test?.kind === 'free' && test.name === 'Boolean'
      ? list.items.map((item) => truthOf(evaluator, item))
      : [undefined];
  return truths.includes(undefined)
    ? { ...openList(call, list.sample), optionalItems: list.isOpen ? list.optionalItems : list.items }
    : listOf(
        call,
        list.items.filter((_, index) => truths[index]),
      );
}

export function listMethod(evaluator: Evaluator, list: List, call: CallTerm): Value | undefined {
  const { module, start, end, args } = call;
  const [first] = args;
  switch (module.language.standardLibrary.listMethods.get(call.name)) {
    case 'join':
      return join(evaluator, list, first ? evaluator.parts(first) : [{ text: ',', source: call }], call);
    case 'map':
      return mapList(evaluator, list, call);
    case 'filter':
      return filterList(evaluator, list, call);
    case 'fill':
      if (!first || args.length > 1) return undefined;
      return list.isOpen
        ? openList(call, first)
        : listOf(
            call,
            list.items.map(() => first),
          );
    case 'concat': {
      const added = args.map((value): Term =>
        ['list', 'opaque'].includes(evaluator.value(value).kind)
          ? { kind: 'spread', module, start, end, value }
          : value,
      );
      return list.isOpen
        ? openList(call)
        : evaluateList(evaluator, { kind: 'list', module, start, end, items: [...list.items, ...added] });
    }
    case 'same':
      return list;
    default:
      return undefined;
  }
}

export function recordMethod(
  record: Fields,
  operation: MappingOperation | undefined,
  call: CallTerm,
): Value | undefined {
  if (operation === 'same') return record;
  if (!operation) return undefined;
  if (record.isOpen) return openList(call);
  const items = [...record.fields.values()].map((field) => {
    if (operation === 'values') return field.value;
    return operation === 'keys' ? field.key : known(field.value, listOf(field.value, [field.key, field.value]));
  });
  return listOf(call, items);
}
