import { callOf, constant, dotted, memberOf, named } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { Located, Node } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { scopeOf, unquoted } from './context';
import { GETTERS } from './receivers';

const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** These are Java's primitive types, whose names the analysis knows. */
const PRIMITIVE = /^(?:Int|Long|Short|Byte|Float|Double|Boolean)$/;

export const methodName = ({ start, end }: Located, name: string): Node => ({
  kind: 'name',
  start,
  end,
  name,
  isMethod: true,
});

/** `this`, or with a label `this@apply`. */
export function lowerThis({ start, end }: Located, lower: Lowering, label = ''): Node {
  const receiver = scopeOf(lower).enclosing.receivers.find((each) => !label || each.label === label);
  return receiver ? named({ start, end }, receiver.variable) : { kind: 'this', start, end };
}

export function lowerName(span: Located, lower: Lowering): Node {
  const source = lower.text.slice(span.start, span.end);
  const value = CONSTANTS.get(source);
  if (value !== undefined) return constant(span, value);
  if (source === 'this') return lowerThis(span, lower);
  // The grammar takes these for names.
  if (source === 'break' || source === 'continue') return { kind: 'exit', ...span, how: source, value: undefined };
  const name = unquoted(source);
  const getter = GETTERS.get(name);
  if (getter) return callOf(span, methodName(span, getter), []);
  return named(span, scopeOf(lower).enclosing.aliases.get(name) ?? name);
}

/** `object.name`, where it is read. */
export function lowerProperty(span: Located, object: Node, name: string): Node {
  // A companion's members are lowered as members of its class.
  if (name === 'Companion') return object;
  if (name === 'size') return memberOf(span, object, 'length');
  const getter = GETTERS.get(name) ?? (name === 'keys' ? name : undefined);
  return getter ? callOf(span, memberOf(span, object, getter), []) : memberOf(span, object, name);
}

export const typeIn = (syntax: Syntax | undefined): Syntax | undefined =>
  childrenOf(syntax).find(({ type }) => type.endsWith('_type'));

/** The class that a type names, without its type arguments and its question mark. */
export function lowerType(type: Syntax | undefined, lower: Lowering): Node | undefined {
  const plain = type?.type === 'nullable_type' ? childOfType(type, 'user_type') : type;
  if (plain?.type !== 'user_type') return undefined;
  const words = childrenOf(plain).filter((child) => child.type === 'identifier');
  const [first, last] = [words[0], words.at(-1)];
  if (!first || !last) return undefined;
  const path = words.map((word) => unquoted(lower.source(word))).join('.');
  return dotted({ start: at(first).start, end: at(last).end }, PRIMITIVE.test(path) ? path.toLowerCase() : path);
}
