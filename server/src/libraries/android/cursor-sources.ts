import { type CallTerm, receiverOf, sourceOf, type Term } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { classChainOf, isWithin } from '../../analysis/values/objects';
import { allOf, originsOf } from '../../analysis/values/origins';
import { cursorsOf } from './adapters';

const CHANGES_COLUMNS = /^get(?:Column\w+|String|Int|Long)$/;

/** The loaders whose results are given to this parameter of `onLoadFinished`. */
function loadersFor(parameter: Extract<Term, { kind: 'parameter' }>): CallTerm[] | undefined {
  const { terms, text } = parameter.module;
  const owner = terms.classes.find(({ methods }) =>
    methods.some((method) => method.name === 'onLoadFinished' && isWithin(method, parameter)),
  );
  const creator = parameter.index === 1 ? owner?.methods.find(({ name }) => name === 'onCreateLoader') : undefined;
  if (!creator || /\.set(?:Projection|Uri)\(/.test(text)) return undefined;
  const loaders = terms.calls.filter((call) => call.name === 'CursorLoader' && isWithin(creator, call));
  const results = sourceOf(creator).match(/\breturn\s+(?!null\b)/g) ?? [];
  // The body of an anonymous subclass may load anything.
  const isPlain = loaders.every(({ end }) => !/^\s*\{/.test(text.slice(end, end + 80)));
  return isPlain && results.length === loaders.length ? loaders : undefined;
}

/** The cursor inside a `CursorWrapper` that leaves its columns as they are. */
function wrappedBy(evaluator: Evaluator, call: CallTerm): Term | undefined {
  if (call.node.form !== 'new' || call.args.length !== 1) return undefined;
  const { classes, library } = classChainOf(evaluator, evaluator.value(call.callee));
  const isPlain = classes.every(({ methods }) => methods.every(({ name }) => !CHANGES_COLUMNS.test(name)));
  return library === 'CursorWrapper' && isPlain ? call.args[0] : undefined;
}

/** The calls whose result a cursor may be. Undefined when it may be any other. */
export function sourcesOf(evaluator: Evaluator, cursor: Term): CallTerm[] | undefined {
  const sourcesBehind = (origin: Term): CallTerm[] | undefined => {
    if (origin.kind !== 'call') return origin.kind === 'parameter' ? loadersFor(origin) : undefined;
    const adapter = /^get(?:Item|Cursor)$/.test(origin.name) ? receiverOf(origin) : undefined;
    const wrapped = wrappedBy(evaluator, origin);
    const inner = wrapped ? [wrapped] : adapter && cursorsOf(evaluator, adapter);
    return inner ? allOf(inner, (each) => sourcesOf(evaluator, each)) : [origin];
  };
  return allOf(originsOf(evaluator, cursor), (origin) => evaluator.once(origin, () => sourcesBehind(origin)));
}
