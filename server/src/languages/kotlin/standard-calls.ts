// The calls of Kotlin's standard library that are lowered to literals, or to the simpler calls that all languages share.
import { callOf, constant, memberOf, named, operation, unary } from '../../analysis/ir/build';
import type { Lowering } from '../../analysis/ir/lowering';
import { type EntryNode, type Located, type Node, withoutGroups } from '../../analysis/ir/nodes';
import { hold, valued } from './blocks';

export interface Arguments {
  readonly args: readonly Node[];
  readonly keywords: readonly EntryNode[];
}

const FIXED_LIST = /^(?:listOf|setOf|emptyList|emptySet|sequenceOf|Pair|Triple)$/;
const OPEN_LIST = /^(?:arrayOf|emptyArray|(?:int|long)ArrayOf|mutableListOf|arrayListOf|mutableSetOf|linkedSetOf)$/;
const MAP = /^(?:mapOf|emptyMap|mutableMapOf|hashMapOf|linkedMapOf)$/;

const method = (span: Located, object: Node, name: string, args: readonly Node[] = []): Node =>
  callOf(span, memberOf(span, object, name), args);

/** `key to value`. Anything else stands for entries that aren't known. */
function entryOf(argument: Node): EntryNode {
  const pair = withoutGroups(argument);
  const [key, value] = pair.kind === 'list' && pair.items.length === 2 ? pair.items : [];
  const { start, end } = argument;
  return { kind: 'entry', start, end, key, value: value ?? { kind: 'other', start, end, parts: [argument] } };
}

function contentValuesOf(span: Located, word: Located, args: readonly Node[], lower: Lowering): Node {
  const { variable, declaration } = hold(callOf(word, named(word, 'ContentValues'), [], 'new'), lower);
  const puts = args
    .map(entryOf)
    .map((entry) =>
      method(entry, named(word, variable), entry.key ? 'put' : 'putAll', [entry.key ?? [], entry.value].flat()),
    );
  return valued(span, [declaration, ...puts], named(span, variable));
}

export function lowerStandardFunction(
  { start, end }: Located,
  name: string,
  word: Located,
  { args }: Arguments,
  lower: Lowering,
): Node | undefined {
  const span = { start, end };
  const [first, second] = args;
  if (FIXED_LIST.test(name) || OPEN_LIST.test(name))
    return { kind: 'list', ...span, items: args, isTuple: FIXED_LIST.test(name) };
  if (MAP.test(name)) return { kind: 'record', ...span, entries: args.map(entryOf) };
  if (name === 'contentValuesOf') return contentValuesOf(span, word, args, lower);
  if (name === 'error' || name === 'TODO')
    return {
      kind: 'exit',
      ...span,
      how: 'throw',
      value: callOf(span, named(word, 'IllegalStateException'), args, 'new'),
    };
  // `List(ids.size) { "?" }`
  if (/^(?:List|MutableList|Array)$/.test(name) && first && second?.kind === 'function')
    return method(span, { kind: 'other', ...span, parts: [first] }, 'map', [second]);
  return undefined;
}

function joinToString(span: Located, list: Node, { args, keywords }: Arguments): Node | undefined {
  const positional = args.filter(({ kind }) => kind !== 'function');
  const byName = (name: string): Node | undefined =>
    keywords.find(({ key }) => key?.kind === 'constant' && key.value === name)?.value;
  const [separator, prefix, postfix, limit] = ['separator', 'prefix', 'postfix', 'limit'].map(
    (name, index) => positional[index] ?? byName(name),
  );
  if (limit) return undefined;
  const transform = args.find(({ kind }) => kind === 'function') ?? byName('transform');
  const items = transform ? method(span, list, 'map', [transform]) : list;
  const joined = method(span, items, 'joinToString', [separator ?? constant(span, ', ')]);
  return prefix || postfix ? operation(span, '+', [prefix ?? [], joined, postfix ?? []].flat()) : joined;
}

export function lowerStandardMethod(span: Located, object: Node, name: string, given: Arguments): Node | undefined {
  const { args } = given;
  const [first] = args;
  const append = (items: readonly Node[]): Node =>
    items.reduce((builder, item) => method(span, builder, 'append', [item]), object);
  switch (name) {
    case 'joinToString':
      return joinToString(span, object, given);
    case 'appendLine':
    case 'appendln':
      return append([...args, constant({ start: span.end - 1, end: span.end }, '\n')]);
    case 'append':
      // `append(text, 0, 3)` takes a range, and `append(" AND ", column, " = ?")` any number of parts.
      return args.length > 1 && (args.length !== 3 || args.slice(1).some(({ kind }) => kind === 'string'))
        ? append(args)
        : undefined;
    case 'isNotEmpty':
    case 'isNotBlank':
      return first ? undefined : unary(span, '!', method(span, object, 'isEmpty'));
    case 'orEmpty':
      return operation(span, '??', [object, constant(span, '')]);
    case 'dropLast':
      return first?.kind === 'constant'
        ? method(span, object, 'substring', [constant(span, 0), unary(first, '-', first)])
        : undefined;
    case 'forEachIndexed':
    case 'mapIndexed': {
      // The other languages give the index second.
      if (first?.kind !== 'function') return undefined;
      return method(span, object, name.replace('Indexed', ''), [
        { ...first, parameters: first.parameters.toReversed() },
      ]);
    }
    case 'toUri':
      return first ? undefined : callOf(span, memberOf(span, named(span, 'Uri'), 'parse'), [object]);
    default:
      return undefined;
  }
}
