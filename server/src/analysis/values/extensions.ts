// Kotlin's `fun Cursor.text(column: String)` is called as a method, and takes its object as its first argument.
import type { Arguments } from '../flow/functions';
import type { FunctionTerm, Term } from '../flow/terms';
import { lastName } from '../ir/nodes';
import { type Callable, libraryName, type Value } from './value';

const isExtension = ({ node, self }: FunctionTerm): boolean => !self && node.modifiers?.includes('extension') === true;

/** The function as a method of the object. Undefined unless it is an extension of what the object is known to be. */
export function extensionOn(object: Term, value: Value, found: Value | undefined, count: number): Callable | undefined {
  if (found?.kind !== 'function' || !isExtension(found.term)) return undefined;
  const [receiver, ...parameters] = found.term.node.parameters;
  const required = parameters.filter(({ fallback, gathers }) => !fallback && !gathers).length;
  if (count < required || (count > parameters.length && !parameters.some(({ gathers }) => gathers))) return undefined;
  const type =
    value.kind === 'instance' || value.kind === 'class'
      ? value.term.node.name
      : value.kind === 'opaque' && value.type
        ? libraryName(value.type)
        : undefined;
  return type === undefined || (receiver?.type && lastName(receiver.type) === type)
    ? { ...found, self: object }
    : undefined;
}

export function withReceiver({ term, self }: Callable, given: Arguments): Arguments {
  return self && isExtension(term) ? { args: [self, ...given.args], keywords: given.keywords } : given;
}
