import type { FunctionNode } from '../ir/nodes';
import type { CallTerm, ClassTerm } from './terms';
import type { Variable } from './variables';

const wordsOfMethods = new WeakMap<FunctionNode, ReadonlySet<string>>();

function wordsIn({ module }: ClassTerm, method: FunctionNode): ReadonlySet<string> {
  const source = module.slice(method.start, method.end);
  const words = wordsOfMethods.get(method) ?? new Set(source.match(/[\w$]+/g));
  wordsOfMethods.set(method, words);
  return words;
}

/**
 * Whether a call can't get at a field of the class that makes it: no method that it may lead
 * to names the field. So `cursor` is still this method's own after `cursor = db.query(…); new Plant(); log();`.
 */
export function leavesAlone(call: CallTerm, field: Variable, localClasses: readonly ClassTerm[]): boolean {
  const { owner } = field.scope;
  if (!owner || !call.module.language.semantics.isStaticallyTyped) return false;
  const isHandedOver = call.args.some((arg) => arg.kind === 'self' || arg.kind === 'function');
  const isNested = [...call.module.terms.outerClasses, ...localClasses].some(({ node }) => node.name === call.name);
  if (isHandedOver || isNested) return false;
  if (call.node.form === 'new') return true;
  // An inherited method may call any override.
  const { methods } = owner.node;
  const reached = new Set(methods.filter(({ name }) => name === call.name));
  if (reached.size === 0) return false;
  for (const method of reached) {
    const words = wordsIn(owner, method);
    if (method.body.length === 0 || words.has(field.name)) return false;
    for (const other of methods) if (words.has(other.name)) reached.add(other);
  }
  return true;
}
