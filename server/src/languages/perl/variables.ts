import { callOf, constant, memberOf, named, nothing } from '../../analysis/ir/build';
import type { Node } from '../../analysis/ir/nodes';
import type { Span } from '../../text/span';
import { container, hashOf, scalar, spread, unknown } from './contexts';
import { readArguments, readItems } from './expressions';
import type { Reader } from './reader';
import { readBlockValue } from './statements';
import { plainText } from './strings';

export const SELF_NAME = /^\$(?:self|this|class)$/;
export const WORD = /(?:::)?[\p{L}_][\p{L}\w]*(?:::[\p{L}\w]+)*(?:::)?/uy;
const SIGIL = /\$#(?=[\w{$])|[$@%&*]/y;
const BRACED_NAME = /\{\s*\^?[\w:]+\s*\}/y;
/** `$1`, `$^W`, `$@`, `$"` and the like. */
const SPECIAL_NAME = /\d+|\^[A-Z]|[^\s\w{}]/y;
const BARE_KEY = /-?[a-zA-Z_]\w*(?=\s*\})/y;
const SUBSCRIPT = /(?:->\s*)?[[{]/y;
/** In a string, `"$name[a-z]"` and `"$name->method"` have no subscript. */
const SUBSCRIPT_IN_STRING = /(?:->)?(?:\{|\[(?=-?[\d$]))/y;

export const importOf = ({ start, end }: Span, module: string): Node => ({ kind: 'import', start, end, module });

/** `$Shop::TABLE` is the variable `$TABLE` of the file that has the package `Shop`. Sigils are part of names. */
export function nameIn(reader: Reader, span: Span, sigil: string, qualified: string): Node {
  const cut = qualified.lastIndexOf('::');
  const [owner, name] = cut < 0 ? ['', qualified] : [qualified.slice(0, cut), qualified.slice(cut + 2)];
  if (owner === '' || owner === 'CORE' || reader.packages.has(owner)) return named(span, sigil + name);
  return memberOf(span, importOf(span, owner), sigil + name);
}

/** Reads from just after `[` or `{`. */
function readKey(reader: Reader, opener: string): Node {
  const { start } = reader;
  const word = opener === '{' ? reader.take(BARE_KEY) : undefined;
  const span = reader.since(start);
  const [only, ...more] = readItems(reader, opener === '{' ? '}' : ']');
  if (word !== undefined) return constant(span, word);
  return only && more.length === 0 ? scalar(only) : unknown(reader.since(start), only ? [only, ...more] : []);
}

function readSubscript(reader: Reader, object: Node, opener: string): Node {
  const index = readKey(reader, opener);
  const span = reader.since(object.start);
  const key = object.kind === 'name' && SELF_NAME.test(object.name) ? plainText(index) : undefined;
  // The braces keep the field `$self->{table}` apart from the method `$self->table`.
  return key === undefined ? { kind: 'index', ...span, object, index } : memberOf(span, object, `{${key}}`);
}

/** What follows a sigil: a name, or an expression for a reference. */
function readOwner(reader: Reader, sigil: string): string | Node {
  const { end: start } = reader;
  if (reader.seesAdjacent(BRACED_NAME)) return (reader.take(BRACED_NAME) ?? '').replace(/[{}\s]/g, '');
  if (reader.seesAdjacent(/\{/y)) return container(readBlockValue(reader));
  if (reader.seesAdjacent(/\$[\w{$:]/y)) {
    reader.take('$');
    const owner = reader.nested(() => readOwner(reader, '$'));
    return typeof owner === 'string' ? nameIn(reader, reader.since(start), '$', owner) : owner;
  }
  const name = reader.seesAdjacent(WORD) ?? (sigil === '&' ? undefined : reader.seesAdjacent(SPECIAL_NAME)) ?? '';
  reader.moveTo(start + name.length);
  return name;
}

/** A variable with its first subscript, which decides what it is: `$row[0]` is an item of `@row`. */
export function readVariable(reader: Reader, isInString = false): Node {
  const { start } = reader;
  const sigil = reader.take(SIGIL) ?? '';
  const isBraced = reader.seesAdjacent(BRACED_NAME) !== undefined;
  const owner = readOwner(reader, sigil);
  const span = reader.since(start);
  const whole = (ownSigil: string): Node => (typeof owner === 'string' ? nameIn(reader, span, ownSigil, owner) : owner);
  if (sigil === '*' || sigil === '$#') return nothing(span);
  if (sigil === '&') return reader.next === '(' ? readCall(reader, start, whole('')) : unknown(span, [whole('')]);
  const ahead = isInString ? !isBraced && reader.seesAdjacent(SUBSCRIPT_IN_STRING) : reader.sees(SUBSCRIPT);
  const opener = ahead === '[' || ahead === '{' ? reader.take(ahead) : undefined;
  if (opener === undefined) return sigil === '$' ? whole('$') : (sigil === '%' ? hashOf : spread)(span, whole(sigil));
  const object = whole(opener === '[' ? '@' : '%');
  if (sigil === '$') return { ...readSubscript(reader, object, opener), start };
  const keys = readKey(reader, opener);
  const slice = reader.since(start);
  return spread(slice, { kind: 'index', ...slice, object, index: unknown(keys, [keys]) });
}

export function readCall(reader: Reader, start: number, callee: Node): Node {
  const args = readArguments(reader);
  return callOf(reader.since(start), callee, args);
}

/** The next `->[0]`, `->{key}` or, after another subscript, `{key}`. */
export function readFurtherSubscript(reader: Reader, object: Node, isInString = false): Node | undefined {
  const ahead = isInString ? reader.seesAdjacent(SUBSCRIPT_IN_STRING) : reader.sees(SUBSCRIPT);
  const isAfterSubscript = object.kind === 'index' || (object.kind === 'member' && object.name.startsWith('{'));
  if (ahead === undefined || (ahead.length === 1 && !isAfterSubscript)) return undefined;
  reader.take(ahead);
  return readSubscript(reader, object, ahead.slice(-1));
}

/** A variable in a string. `@{[ … ]}` and `${\ … }` hold any expression. */
export function readInterpolated(reader: Reader): Node {
  let node = readVariable(reader, true);
  for (let longer; (longer = readFurtherSubscript(reader, node, true));) node = longer;
  if (node.kind !== 'spread') return node;
  const [only, other] = node.value.kind === 'list' ? node.value.items : [];
  if (only && !other && container(only).kind !== 'name') return container(only);
  return callOf(node, named(node, 'join'), [constant(node, ' '), node.value]);
}
