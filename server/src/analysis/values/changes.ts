import { mutationBy } from '../flow/names';
import type { CallTerm, ChangedTerm, Round, Term, WidenedTerm } from '../flow/terms';
import type { Mutation } from '../flow/variables';
import { evaluateList, openList, withField } from './collections';
import { conjuncts, truthOf } from './conditions';
import type { Evaluator } from './evaluator';
import { hasWords, holeAt, leftOffBy, shortened, textOf } from './text';
import { furtherItemsOf, keyOf, known, type List, opaque, revised, type Text, type Value } from './value';
import { merge } from './variables';

/** What is still certain about a value after changes that weren't followed. */
export function afterChange(value: Value, change: Mutation, where: Term, key: string): Value {
  switch (value.kind) {
    case 'text':
      if (change === 'append' || (value.isBuilder && change === 'escape')) {
        return textOf(value.origin, [value.parts, [holeAt(where)]], value.isBuilder);
      }
      return value.isBuilder && change === 'mutate' ? opaque(where, { key }) : value;
    case 'list':
      if (change === 'use' || (value.isTuple && change !== 'append')) return value;
      return change === 'mutate'
        ? openList(where)
        : { kind: 'list', origin: where, items: value.items, isOpen: true, laterItems: furtherItemsOf(value) };
    case 'fields':
      if (change === 'use') return value;
      return { kind: 'fields', origin: where, fields: change === 'escape' ? value.fields : new Map(), isOpen: true };
    case 'constant':
      return change === 'append' ? opaque(where, { key, isNumber: typeof value.value === 'number' }) : value;
    case 'opaque':
      return revised(value, change === 'append' ? key : value.key, true);
    default:
      return value;
  }
}

/** `if key.endswith("__in"): continue` keeps some items from the rest of the round. */
function reachesEnd(evaluator: Evaluator, { before, atEnd }: Round): boolean {
  const tests = atEnd ? conjuncts(atEnd).slice(before ? conjuncts(before).length : 0) : [];
  return tests.every((test) => test.kind === 'unknown' || truthOf(evaluator, test) === true);
}

/** Shows what one round adds, so that `for tag in tags: sql += " OR label = ?"` has its `label` checked. */
function afterRound(evaluator: Evaluator, before: Value, { lastRound }: WidenedTerm): Value {
  if (!lastRound || (before.kind !== 'text' && before.kind !== 'list')) return before;
  if (!reachesEnd(evaluator, lastRound)) return before;
  const grown = evaluator.value(lastRound.value);
  if (grown.kind === 'text' && before.kind === 'text')
    return hasWords(grown.parts.slice(before.parts.length)) ? grown : before;
  return grown.kind === before.kind ? grown : before;
}

export function widen(evaluator: Evaluator, term: WidenedTerm): Value {
  const { change, after } = term;
  const before = evaluator.value(term.before);
  const key = `${keyOf(term)}${term.name}`;
  if (change !== 'set') return change ? afterChange(afterRound(evaluator, before, term), change, term, key) : before;
  // Text that a loop rewrites is lost, so only an object is worth following to the end of the loop.
  const last = after && before.kind !== 'text' ? evaluator.once(after, () => evaluator.value(after)) : undefined;
  return merge(term, last ? [before, last] : [before, opaque(term)], key);
}

export function changedBuilder(evaluator: Evaluator, builder: Text, call: CallTerm): Value {
  const [added, ...more] = call.args;
  const leftOff = /^(?:setLength|deleteCharAt)$/.test(call.name) ? leftOffBy(added) : undefined;
  if (leftOff && (leftOff === 1 || call.name === 'setLength')) return shortened(builder, leftOff, call);
  if (call.name !== 'append' || !added) return opaque(call);
  const parts = more.length > 0 ? [holeAt(call)] : evaluator.parts(added);
  return textOf(call, [builder.parts, parts], true);
}

function changedList(evaluator: Evaluator, list: List, call: CallTerm): Value | undefined {
  const { name, args, module, start, end } = call;
  const [first] = args;
  if (!first) return undefined;
  const extend = (added: readonly Term[]): List =>
    evaluateList(evaluator, {
      kind: 'list',
      module,
      start,
      end,
      items: [{ kind: 'spread', module, start, end, value: known(call, list) }, ...added],
    });
  const mutation = module.language.standardLibrary.listMutations.get(name);
  if (mutation === 'add-each' || (mutation === 'add' && args.length === 1)) return extend(args);
  const takesAll = mutation === 'add-all' && args.length === 1;
  return takesAll ? extend([{ kind: 'spread', module, start, end, value: first }]) : undefined;
}

export function applyChange(evaluator: Evaluator, term: ChangedTerm): Value {
  const before = evaluator.value(term.before);
  const { call, entry } = term;
  const key = keyOf(term);
  if (before.kind === 'opaque')
    return revised(before, call?.name.startsWith('execute') ? before.key : key, !call || before.isAltered, call);
  if (before.kind === 'text') return before.isBuilder && call ? changedBuilder(evaluator, before, call) : before;
  if (before.kind === 'fields') {
    const [name, value] = call?.name === 'put' || call?.name === 'set' ? call.args : [entry?.key, entry?.value];
    if (name && value) return withField(evaluator, before, name, value);
  }
  const list = before.kind === 'list' && call ? changedList(evaluator, before, call) : undefined;
  return (
    list ??
    afterChange(
      before,
      call && mutationBy(call.module, call.name) === 'append' && call.args.length === 1 ? 'append' : 'mutate',
      term,
      key,
    )
  );
}
