import type { CallTerm } from '../flow/terms';
import type { Evaluator } from './evaluator';
import { hasWords, holeAt, stringOf, textOf } from './text';
import { furtherItemsOf, type List, type Part, type Text } from './value';

type Run = readonly Part[];

const isPlaceholder = (text: string): boolean => /^\s*(?:\?|%s|[:@$]\uFDD0)\s*$/.test(text);

const separated = (runs: readonly Run[], separator: Run): Run[] =>
  runs.flatMap((run, index) => (index > 0 ? [separator, run] : [run]));

/** The items that are known stay, and holes stand for the others: `tag = ? OR …`. */
function joinOpen(evaluator: Evaluator, list: List, separator: Run, call: CallTerm): Run[] {
  const between = stringOf({ parts: separator });
  const gap = [holeAt(call)];
  const first = list.items.map((item) => evaluator.parts(item));
  const further = furtherItemsOf(list)
    .map((item) => evaluator.parts(item))
    .filter(hasWords);
  if (first.length + further.length > 0 && /^(?:\s|$)/.test(between)) {
    // Conditions may come in any order. Between whole clauses, an unknown one may matter.
    const rest = between.trim() ? further : further.flatMap((run) => [gap, run]);
    return [...separated([...first, ...rest], separator), between ? [{ text: ' ', source: call }] : [], gap];
  }
  const isCommas = between.trim() === ',';
  if (isCommas && [...first, ...further].some(hasWords)) return separated([...first, gap, ...further], separator);
  const isList = isCommas && list.sample && isPlaceholder(stringOf({ parts: evaluator.parts(list.sample) }));
  return [[holeAt(call, isList ? 'list' : 'unknown')]];
}

export function join(evaluator: Evaluator, list: List, separator: Run, call: CallTerm): Text {
  if (list.isOpen) return textOf(call, joinOpen(evaluator, list, separator, call));
  const runs = list.items.map((item) => evaluator.parts(item));
  // A list that branches fill is seldom meant to stay empty: its callers see to that.
  const isUnfilled = runs.length === 0 && /\S/.test(stringOf({ parts: separator }));
  return textOf(call, isUnfilled ? [[holeAt(call)]] : separated(runs, separator));
}
