// Perl flattens arrays, hashes and bracketed lists into the list around them. So each is read as a `spread` node, and
// whatever uses the node picks the context with one of these functions.
import { callOf, memberOf, named } from '../../analysis/ir/build';
import { type EntryNode, lastName, type Node, withoutGroups } from '../../analysis/ir/nodes';
import type { Span } from '../../text/span';

/** The functions that give one value in a list too. Any other call may give any number. */
const GIVES_ONE = /^(?:sprintf|join|lc|uc|int|length|substr|time|quote|quote_identifier)$/;

const hashes = new WeakSet<Node>();

export const spread = ({ start, end }: Span, value: Node): Node => ({ kind: 'spread', start, end, value });
export const listOf = ({ start, end }: Span, items: readonly Node[]): Node => ({ kind: 'list', start, end, items });
export const unknown = ({ start, end }: Span, parts: readonly Node[]): Node => ({ kind: 'other', start, end, parts });

export function hashOf(span: Span, value: Node): Node {
  const node = spread(span, value);
  hashes.add(node);
  return node;
}

export const isHash = (node: Node): boolean => hashes.has(node);

export function methodCall(span: Span, object: Node, name: string, args: readonly Node[] = []): Node {
  return callOf(span, memberOf(object, object, name), args);
}

/** A number that is worked out from the operands in a way that isn't followed. */
export function numberFrom(span: Span, operands: readonly Node[]): Node {
  return callOf(span, named(span, 'int'), [unknown(span, operands)]);
}

/** The array or hash itself: to test whether it is empty, to change it, or to refer to it. */
export const container = (node: Node): Node => (node.kind === 'spread' ? node.value : node);

/** An array gives its length. */
export function scalar(node: Node): Node {
  if (node.kind !== 'spread') return node;
  const isCounted = node.value.kind !== 'list' && !isHash(node);
  return isCounted ? callOf(node, named(node, 'length'), [node.value]) : unknown(node, [node.value]);
}

export function mayGiveList(node: Node): boolean {
  const inner = withoutGroups(node);
  return (
    inner.kind === 'spread' ||
    (inner.kind === 'call' && inner.form !== 'new' && !GIVES_ONE.test(lastName(inner.callee)))
  );
}

/** The arguments of a call. A call among them counts as one; libraries that count values know better. */
export function flattened(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => {
    if (isHash(node)) return spread(node, unknown(node, [container(node)]));
    return node.kind === 'spread' && node.value.kind === 'list' ? node.value.items : node;
  });
}

export function listItems(nodes: readonly Node[]): Node[] {
  return flattened(nodes).map((node) => (node.kind !== 'spread' && mayGiveList(node) ? spread(node, node) : node));
}

/** The one list that the nodes make together. */
export function asList(span: Span, nodes: readonly Node[]): Node {
  const items = listItems(nodes);
  const [only] = items;
  return only?.kind === 'spread' && items.length === 1 ? only.value : listOf(span, items);
}

/** Keys and values in turn. After an array, it is not known which is which. */
export function asRecord({ start, end }: Span, nodes: readonly Node[]): Node {
  const items = nodes.flatMap((node) => (isHash(node) ? node : flattened([node])));
  const entries: EntryNode[] = [];
  for (let index = 0, key = items[0]; key; key = items[index]) {
    const value = key.kind === 'spread' ? undefined : items[index + 1];
    if (isHash(key))
      entries.push({ kind: 'entry', start: key.start, end: key.end, key: undefined, value: container(key) });
    else if (value && value.kind !== 'spread')
      entries.push({ kind: 'entry', start: key.start, end: value.end, key, value });
    else {
      entries.push({ kind: 'entry', start: key.start, end, key: undefined, value: unknown(key, items.slice(index)) });
      break;
    }
    index += value ? 2 : 1;
  }
  return { kind: 'record', start, end, entries };
}

/** The value that an assignment gives its target. */
export function valueFor(target: Node, value: Node): Node {
  if (target.kind !== 'spread') return scalar(value);
  return isHash(target) ? asRecord(value, [value]) : asList(value, [value]);
}
