import type { Term } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { type ClassChain, classChainOf } from '../../analysis/values/objects';
import { libraryName } from '../../analysis/values/value';

const OPENS_DATABASE = /^(?:get(?:Writable|Readable)Database|open(?:OrCreate)?Database)$/;

/** The class of an object, by how it is made or declared. */
export function classOf(evaluator: Evaluator, object: Term): ClassChain {
  const value = evaluator.value(object);
  if (value.kind !== 'opaque') return classChainOf(evaluator, value);
  const made = value.term.kind === 'call' ? value.term : undefined;
  if (made?.node.form === 'new') return { classes: [], library: made.name };
  const declared = value.type && libraryName(value.type);
  return { classes: [], library: declared ?? (OPENS_DATABASE.test(made?.name ?? '') ? 'SQLiteDatabase' : undefined) };
}
