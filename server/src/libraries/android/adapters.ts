import { type CallTerm, receiverOf, type Term } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import {
  type ClassChain,
  classChainOf,
  constructedBy,
  enter,
  methodIn,
  rootOf,
  sharedVariableOf,
} from '../../analysis/values/objects';
import { allOf, asCall, originsOf } from '../../analysis/values/origins';
import { isNull } from '../../analysis/values/value';
import { classOf } from './classes';

/** A cursor that is handed to one of Android's cursor adapters. */
export interface AdapterInput {
  readonly cursor: Term;
  readonly adapter: ClassChain;
  /** The array of the columns that a `SimpleCursorAdapter` shows. */
  readonly from: Term | undefined;
}

/** Where each adapter's constructors take the cursor. */
const CURSOR_AT: ReadonlyMap<string | undefined, number> = new Map([
  ['CursorAdapter', 1],
  ['ResourceCursorAdapter', 2],
  ['SimpleCursorAdapter', 2],
]);
const TAKES_CURSOR = /^(?:changeCursor|swapCursor)$/;

export const mayGiveCursorToAdapter = ({ name, node }: CallTerm): boolean =>
  TAKES_CURSOR.test(name) || name === 'super' || (node.form === 'new' && name.includes('Adapter'));

/** The call of the library's own constructor, which the constructors of subclasses lead to. */
function libraryConstruction(evaluator: Evaluator, call: CallTerm): CallTerm | undefined {
  if (constructedBy(evaluator, call)?.kind !== 'class') return call;
  const next = enter(evaluator, call)?.calls.find(({ name }) => name === 'super' || name === 'this');
  return next && libraryConstruction(evaluator, next);
}

function adapterInputOfConstructor(evaluator: Evaluator, call: CallTerm): AdapterInput | undefined {
  const made = constructedBy(evaluator, call);
  const adapter = made && classChainOf(evaluator, made);
  const index = CURSOR_AT.get(adapter?.library);
  if (!adapter || index === undefined) return undefined;
  const args = libraryConstruction(evaluator, call)?.args ?? [];
  const cursor = args[index];
  return cursor && { cursor, adapter, from: adapter.library === 'SimpleCursorAdapter' ? args[3] : undefined };
}

/** How the adapter is made, when there is only one way. */
function creationOf(evaluator: Evaluator, adapter: Term): AdapterInput | undefined {
  const [only, other] = originsOf(evaluator, adapter) ?? [];
  return only?.kind === 'call' && !other ? adapterInputOfConstructor(evaluator, only) : undefined;
}

export function adapterInputOf(evaluator: Evaluator, call: CallTerm): AdapterInput | undefined {
  if (!TAKES_CURSOR.test(call.name)) return adapterInputOfConstructor(evaluator, call);
  const [receiver, cursor] = [receiverOf(call), call.args[0]];
  if (!receiver || !cursor) return undefined;
  const created = creationOf(evaluator, receiver);
  const adapter = created?.adapter ?? classOf(evaluator, receiver);
  // An override may wrap the cursor, or keep it from the library.
  const isOverridden = methodIn(adapter, 'changeCursor', 1) ?? methodIn(adapter, 'swapCursor', 1);
  if (!CURSOR_AT.has(adapter.library) || isOverridden) return undefined;
  return { cursor, adapter, from: call.module.has('changeCursorAndColumns') ? undefined : created?.from };
}

/** All the cursors that the file gives to an adapter that it makes. Undefined when other code may give it more. */
export function cursorsOf(evaluator: Evaluator, adapter: Term): Term[] | undefined {
  const { module } = adapter;
  const made = allOf(originsOf(evaluator, adapter), (origin) => {
    const adapterInput = origin.kind === 'call' ? adapterInputOfConstructor(evaluator, origin) : undefined;
    return adapterInput && !methodIn(adapterInput.adapter, 'getItem', 1) ? [adapterInput.cursor] : undefined;
  });
  if (!made?.length || module.has(/\b(?:setFilterQueryProvider|changeCursorAndColumns)\b/)) return undefined;
  const identify = (term: Term): unknown => sharedVariableOf(evaluator, rootOf(term)) ?? asCall(rootOf(term));
  const own = new Set([identify(adapter), ...(originsOf(evaluator, adapter) ?? [])]);
  const later = module.terms.calls.flatMap((call) => {
    const receiver = TAKES_CURSOR.test(call.name) ? receiverOf(call) : undefined;
    return receiver && own.has(identify(receiver)) ? call.args : [];
  });
  return [...made, ...later].filter((cursor) => !isNull(evaluator.value(cursor)));
}
