import { type CallTerm, constantAt, originOf, receiverOf, type Term, unknownAt } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { calleeOf } from '../../analysis/values/members';
import { rootOf } from '../../analysis/values/objects';
import { historyOf } from './query-builder';

/** A call that Android hands on to a method of a content provider. */
export interface Request {
  readonly method: string;
  /** The arguments of that method, the URI first. */
  readonly args: readonly Term[];
}

/** By name and number of arguments: the provider's method, and where its arguments start and end. */
const FORWARDED: Readonly<Record<string, readonly [method: string, start: number, end: number]>> = {
  'query/5': ['query', 0, 5],
  'query/6': ['query', 0, 5],
  'managedQuery/5': ['query', 0, 5],
  'CursorLoader/6': ['query', 1, 6],
  'startQuery/7': ['query', 2, 7],
  'insert/2': ['insert', 0, 2],
  'startInsert/4': ['insert', 2, 4],
  'bulkInsert/2': ['bulkInsert', 0, 2],
  'update/4': ['update', 0, 4],
  'startUpdate/6': ['update', 2, 6],
  'delete/3': ['delete', 0, 3],
  'startDelete/5': ['delete', 2, 5],
};

const isSameVariable = (a: Term | undefined, b: Term | undefined): boolean =>
  a?.kind === 'read' && b?.kind === 'read' && a.variable === b.variable;

function assignedItems(array: Term, seen = new Set<Term>()): Term[] {
  if (seen.has(array)) return [];
  seen.add(array);
  const inside = (...terms: readonly (Term | undefined)[]): Term[] =>
    terms.flatMap((term) => (term ? assignedItems(term, seen) : []));
  if (array.kind === 'read') return inside(array.value);
  if (array.kind === 'widened') return inside(array.before, array.after);
  if (array.kind === 'changed') return [...inside(array.before), ...(array.entry ? [array.entry.value] : [])];
  return array.kind === 'list' ? [...array.items] : [];
}

/** The rows for `bulkInsert`: those of an array, or of the list that is copied into it. */
function rowsIn(array: Term): Term {
  const { calls } = array.module.terms;
  const root = rootOf(array);
  const copy = calls.find((call) => call.name === 'toArray' && (call === root || isSameVariable(call.args[0], array)));
  const list = copy && receiverOf(copy);
  const onList = calls.filter((call) => list && isSameVariable(receiverOf(call), list));
  // A list that is emptied may be filled again for another table.
  const added = onList.some(({ name }) => name === 'clear')
    ? []
    : onList.flatMap(({ name, args, start }) => (name === 'add' && start < array.start ? args.slice(-1) : []));
  return { kind: 'list', ...originOf(array), items: [...assignedItems(array), ...added] };
}

/** `ContentProviderOperation.newUpdate(uri).withValue(…).build()`. The builder stands for its own values. */
function batchedRequest(evaluator: Evaluator, call: CallTerm): Request | undefined {
  const builder = call.module.has('ContentProviderOperation') ? receiverOf(call) : undefined;
  if (!builder) return undefined;
  const { calls, isWhole } = historyOf(evaluator, builder);
  const start = isWhole ? calls.at(-1) : undefined;
  const uri = start?.args[0];
  if (!start || !uri) return undefined;
  const [selection = constantAt(call, null)] = calls.find(({ name }) => name === 'withSelection')?.args ?? [];
  // Back references may add to the arguments of the selection.
  const filter = [selection, unknownAt(call)];
  if (start.name === 'newInsert') return { method: 'insert', args: [uri, builder] };
  if (start.name === 'newUpdate') return { method: 'update', args: [uri, builder, ...filter] };
  return { method: 'delete', args: [uri, ...filter] };
}

/** Goes by the form of the call. Its URI must show that it is meant for a provider. */
export function requestOf(evaluator: Evaluator, call: CallTerm): Request | undefined {
  if (call.name === 'build' && call.args.length === 0) return batchedRequest(evaluator, call);
  const [method, start, end] = FORWARDED[`${call.name}/${call.args.length}`] ?? [];
  if (!method || calleeOf(evaluator, call).kind !== 'opaque') return undefined;
  const args = call.args.slice(start, end);
  return { method, args: method === 'bulkInsert' ? args.map((arg, at) => (at > 0 ? rowsIn(arg) : arg)) : args };
}
