import { callOf, constant, memberOf, named, nothing } from '../../analysis/ir/build';
import type { Node } from '../../analysis/ir/nodes';
import { asRecord, hashOf, listItems, listOf, numberFrom, spread, unknown } from './contexts';
import { changed, readArguments, readItems, rewritten } from './expressions';
import { callWith, readWord } from './functions';
import type { Reader } from './reader';
import { closerOf } from './scanner';
import { readHereDocument, readString, readWords } from './strings';
import { readCall, readFurtherSubscript, readVariable, WORD } from './variables';

const NUMBER = /0[xb][\da-f_]+|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)*|\.\d[\d_]*)(?:e[-+]?\d+)?/iy;
const BARE_KEY = /-?[a-zA-Z_]\w*(?=\s*=>)/y;
/** `s => 1` and `$h{y}` are keys, and are taken before this is tried. After a space, `#` starts a comment. */
const QUOTE_OPERATOR = /(?:q[qwrx]?|m|s|tr|y)(?!\w|::|\s*[);])/y;
const READ_LINE = /<<>>|<(?:\$?[\w:]*|[^\s<>=][^<>\n;]*)>/y;

const substitutions = new WeakMap<Node, 'in place' | 'as a copy'>();

/** How an `s///` or `tr///` changes the string that it is bound to. */
export const isSubstitution = (node: Node): 'in place' | 'as a copy' | undefined => substitutions.get(node);

function takeDelimiter(reader: Reader): string {
  if (!reader.seesAdjacent(/#/y)) return reader.take(/[^]/y) ?? '';
  reader.moveTo(reader.end + 1);
  return '#';
}

/** Patterns and shell commands are only passed over. */
function skipPattern(reader: Reader, start: number, delimiter: string, hasReplacement: boolean): Node {
  reader.quoted(delimiter);
  if (hasReplacement) reader.quoted(closerOf(delimiter) === delimiter ? delimiter : takeDelimiter(reader));
  const flags = reader.seesAdjacent(/[a-z]*/y) ?? '';
  reader.moveTo(reader.end + flags.length);
  const span = reader.since(start);
  // As a call, a match may give any number of values: `$sth->execute(/(\w+) (\d+)/)`.
  if (!hasReplacement) return callOf(span, named(span, 'match'), []);
  // Unless `=~` binds it to something else, it works on `$_`.
  const copy = rewritten(span, named(span, '$_'));
  const node = flags.includes('r') ? copy : changed(span, named(span, '$_'), copy);
  substitutions.set(node, node === copy ? 'as a copy' : 'in place');
  return node;
}

function readQuoted(reader: Reader): Node | undefined {
  const { start } = reader;
  const quote = reader.take(/["'`/]/y);
  if (quote === '"' || quote === "'") return readString(reader, start, quote, quote === '"');
  if (quote) return skipPattern(reader, start, quote, false);
  const operator = reader.take(QUOTE_OPERATOR);
  if (operator === undefined) return readHereDocument(reader);
  const delimiter = takeDelimiter(reader);
  if (operator === 'q' || operator === 'qq') return readString(reader, start, delimiter, operator === 'qq');
  if (operator === 'qw') return readWords(reader, start, delimiter);
  return skipPattern(reader, start, delimiter, /^(?:s|tr|y)$/.test(operator));
}

function readBracketed(reader: Reader, start: number, opener: string): Node {
  const items = readItems(reader, closerOf(opener));
  const span = reader.since(start);
  if (opener === '{') return asRecord(span, items);
  if (opener === '[') return listOf(span, listItems(items));
  // `(localtime)[5]` is a slice.
  if (reader.take('[')) {
    const parts = [...items, ...readItems(reader, ']')];
    return spread(reader.since(start), unknown(span, parts));
  }
  const [only] = items;
  if (!only || items.length > 1) return spread(span, listOf(span, listItems(items)));
  return only.kind === 'spread' ? Object.assign(only, span) : { kind: 'group', ...span, value: only };
}

function readPrimary(reader: Reader): Node {
  const { start, next } = reader;
  if (next === '') return nothing({ start, end: start });
  if ('$@%&*'.includes(next)) return readVariable(reader);
  if ('([{'.includes(next)) return readBracketed(reader, start, reader.take(next) ?? '');
  const key = reader.take(BARE_KEY);
  if (key !== undefined) return constant(reader.since(start), key);
  // The string '0' is false, as the number is.
  const digits = reader.take(/'0'|"0"/y)?.[1] ?? reader.take(NUMBER);
  if (digits !== undefined)
    return String(Number(digits)) === digits
      ? constant(reader.since(start), Number(digits))
      : numberFrom(reader.since(start), []);
  const quoted = readQuoted(reader);
  if (quoted) return quoted;
  if (reader.take(READ_LINE)) return callOf(reader.since(start), named(reader.since(start), 'readline'), []);
  // A file test, such as `-e $path`, is read as a function.
  const word = reader.take(WORD) ?? reader.take(/-[a-zA-Z]\b/y);
  return word === undefined ? nothing({ start, end: start }) : readWord(reader, start, word);
}

/** Reads from just after `->`. */
function readAfterArrow(reader: Reader, object: Node): Node {
  const { start } = object;
  if (reader.next === '(') return readCall(reader, start, object);
  const sigil = reader.take(/(?:\$#|[$@%])\*/y);
  if (sigil) return sigil === '$*' ? object : (sigil === '%*' ? hashOf : spread)(reader.since(start), object);
  const name = reader.take(WORD);
  if (name === undefined) {
    // `$object->$method(…)`, or a slice such as `$row->@{'a', 'b'}`.
    if (!reader.take(/\$\w+/y) && /^[$@%]$/.test(reader.next)) readVariable(reader);
    return readCall(reader, start, unknown(object, [object]));
  }
  const callee = memberOf(reader.since(start), object, name);
  const args = readArguments(reader);
  const span = reader.since(start);
  const isConstruction = name === 'new' && !(object.kind === 'name' && object.name.startsWith('$'));
  return isConstruction ? callOf(span, object, args, 'new') : callWith(span, callee, args);
}

/** A value with its subscripts and method calls. */
export function readTerm(reader: Reader): Node {
  const { start } = reader;
  let node = readPrimary(reader);
  if (reader.end <= start) return node;
  for (;;) {
    const subscripted = readFurtherSubscript(reader, node);
    if (subscripted) node = subscripted;
    else if (reader.take('->')) node = readAfterArrow(reader, node);
    else if (reader.take(/\+\+|--/y)) node = changed(reader.since(start), node, numberFrom(node, []));
    else if (node.kind === 'index' && reader.next === '(') node = readCall(reader, start, node);
    else return node;
  }
}
