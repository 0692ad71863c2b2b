// Terms that start with a word: declarations, Perl's own functions, and calls of others.
import { takesProse } from '../../analysis/flow/looks-like-sql';
import { block, callOf, constant, declare, lambda, memberOf, named, nothing, parameter } from '../../analysis/ir/build';
import { lastName, type Node, withoutGroups } from '../../analysis/ir/nodes';
import type { Span } from '../../text/span';
import {
  asList,
  asRecord,
  container,
  isHash,
  listItems,
  listOf,
  mayGiveList,
  methodCall,
  numberFrom,
  scalar,
  spread,
  unknown,
  valueFor,
} from './contexts';
import {
  argumentsFrom,
  ASSIGNMENT,
  changed,
  NAMED_UNARY,
  readArguments,
  readExpression,
  readItems,
  readList,
  rewritten,
} from './expressions';
import { classNameOf, type Reader } from './reader';
import { readBlock, readBlockValue } from './statements';
import { plainText } from './strings';
import { readSubroutine, returningLast } from './subroutines';
import { readTerm } from './terms';
import { importOf, nameIn, WORD } from './variables';

const TAKES_ONE =
  /^(?:-\w|defined|ref|scalar|lc|uc|lcfirst|ucfirst|length|exists|delete|shift|pop|keys|values|each|int|abs|chr|ord|hex|oct|rand|sqrt|log|exp|undef|localtime|gmtime|chdir|rmdir|readline|close|caller|exit|quotemeta)$/;
const TAKES_NONE = /^(?:time|times|wantarray|wait|fork|__[A-Z]+__)$/;
const SHOWS_TEXT = /^(?:say|carp|cluck|note|diag|ok|is|isnt|like|unlike|is_deeply|subtest|system|exec)$/;
const EXPECTS_FAILURE = /^(?:dies_ok|throws_ok|exception|dies)$/;
/** What starts the first argument after a word without brackets. `/`, `<`, `-` and `%` are operators there. */
const STARTS_ARGUMENT =
  /[$@"'`\\[\d]|[%&][\w${]|<<(?:[~A-Z]| *["'])|<\$?\w*>|!(?![=~])|-[a-zA-Z]|(?!(?:if|unless|while|until|for|foreach|x?or|and|eq|ne|cmp|[lg][te]|x|isa)\b(?!\s*=>))[a-zA-Z_]/y;
const FILE_HANDLE =
  /\{[^{};]*\}|[A-Z][A-Z_\d]*\b(?!\s*(?:[,(.:]|->))|\$\w+(?=\s+(?:["'$@\\]|<<["'~A-Z]|q[qw]?\b|s?printf?\b|join\b))/y;

const exit = (span: Span, how: 'return' | 'throw' | 'break' | 'continue', value?: Node): Node => ({
  kind: 'exit',
  ...span,
  how,
  value,
});

/** The expression without its literal text. What is interpolated is still read: `print "$row->{name}"`. */
function withoutText(node: Node): Node {
  const inner = withoutGroups(node);
  if (inner.kind === 'operation' && inner.operator === '+') return unknown(node, inner.operands.map(withoutText));
  if (inner.kind !== 'string') return node;
  return unknown(
    node,
    inner.parts.flatMap((part) => (part.kind === 'slot' ? part.value : [])),
  );
}

/** The text that is given to `print` or `$log->debug` is not SQL, whatever it reads like. */
export function callWith(span: Span, callee: Node, args: readonly Node[]): Node {
  const name = lastName(callee);
  const isProse = takesProse(name) || SHOWS_TEXT.test(name);
  return callOf(span, callee, isProse ? args.map(withoutText) : args);
}

/** `my $sql = …`, `our @tables`, `my ($a, $b) = …`. `Readonly my $x => …` has an arrow for the equals sign. */
function readDeclaration(reader: Reader, start: number, word: string, equals = /=(?![=~>])/y): Node {
  const written = readTerm(reader);
  const target = written.kind === 'group' ? spread(written, listOf(written, [written.value])) : written;
  const declares = word === 'our' ? 'function' : 'block';
  if (reader.take(equals)) {
    const value = valueFor(target, readExpression(reader, ASSIGNMENT));
    return { ...declare(reader.since(start), container(target), value), declares };
  }
  const whole = container(target);
  const variables = (whole.kind === 'list' ? whole.items : [target]).map((variable): Node => {
    const empty = isHash(variable)
      ? asRecord(variable, [])
      : variable.kind === 'spread'
        ? listOf(variable, [])
        : undefined;
    // `open my $file, …` and `read $file, my $text, …` fill the variable, and other files may set one with `our`.
    const isFilled = word !== 'my' || reader.next !== ';';
    return { ...declare(reader.since(start), container(variable), isFilled ? nothing(variable) : empty), declares };
  });
  return variables.length === 1 && variables[0] ? variables[0] : block(reader.since(start), variables);
}

/** `map { … } @list`, `grep /…/, @list` and `sort { … } @list`. */
function readListFunction(reader: Reader, start: number, word: string): Node {
  const isBracketed = reader.take('(') !== undefined;
  const first =
    reader.next === '{' ? readBlock(reader) : word === 'sort' ? undefined : readExpression(reader, ASSIGNMENT);
  const items = isBracketed ? readItems(reader, ')') : readList(reader);
  const span = reader.since(start);
  const list = asList(span, items);
  // The keys of a hash have no order to lose.
  if (word === 'sort' && list.kind === 'call' && lastName(list.callee) === 'keys') return spread(span, list);
  if (!first) return spread(span, unknown(span, [list]));
  const statements = first.kind === 'block' ? first.body : [first];
  const each = lambda(first, [parameter(named(first, '$_'))], block(first, returningLast(statements)));
  const mapped = methodCall(span, list, 'map', [each]);
  const last = statements.at(-1);
  const isOneForOne = word === 'map' && last !== undefined && !mayGiveList(last);
  return spread(span, isOneForOne ? mapped : unknown(span, [mapped]));
}

/** `eval { … }`, and `try { … } catch { … }` from Try::Tiny or Perl itself. */
function readTry(reader: Reader, start: number): Node {
  const body = readBlock(reader);
  const handlers: Node[] = [];
  while (reader.take(/catch\b\s*(?:\([^()]*\))?/y)) handlers.push(readBlock(reader));
  const cleanup = reader.take(/finally\b/y) ? readBlock(reader) : undefined;
  return {
    kind: 'try',
    ...reader.since(start),
    body,
    handlers: handlers.length > 0 ? handlers : [nothing(body)],
    cleanup,
  };
}

/** The words with a syntax of their own. */
function readSpecialForm(reader: Reader, start: number, word: string): Node | undefined {
  if (/^(?:my|our|state)$/.test(word) && reader.sees(/[$@%(]/y)) return readDeclaration(reader, start, word);
  if (/^(?:const|Readonly(?:::\w+)?)$/.test(word) && reader.sees(/(?:my|our)\b/y))
    return readDeclaration(reader, start, reader.take(WORD) ?? '', /=>|,/y);
  if (word === 'local') return readExpression(reader, ASSIGNMENT);
  if (word === 'sub') return readSubroutine(reader, start, '');
  if (/^(?:map|grep|sort)$/.test(word)) return readListFunction(reader, start, word);
  if (/^(?:next|last|redo)$/.test(word)) {
    reader.take(/[A-Z][A-Z_\d]*\b/y);
    return exit(reader.since(start), word === 'last' ? 'break' : 'continue');
  }
  if (word === 'return') {
    const items = readList(reader);
    const [only = constant(reader.since(start), null)] = items;
    const span = reader.since(start);
    return exit(span, 'return', items.length > 1 || only.kind === 'spread' ? asList(span, items) : only);
  }
  if (word === 'require') {
    const module = reader.take(WORD) ?? plainText(readExpression(reader, NAMED_UNARY));
    return module ? { kind: 'import', ...reader.since(start), module, all: true } : nothing(reader.since(start));
  }
  if (word === 'new' && reader.sees(/[A-Z]/y)) {
    const made = packageNode(reader, reader.start, reader.take(WORD) ?? '');
    const args = readArguments(reader);
    return callOf(reader.since(start), made, args, 'new');
  }
  if (reader.next !== '{') return undefined;
  return word === 'do'
    ? readBlockValue(reader)
    : word === 'eval' || word === 'try'
      ? readTry(reader, start)
      : undefined;
}

/** Perl's own functions, where the shared form has something for them. */
function builtin(span: Span, word: string, items: readonly Node[]): Node | undefined {
  if (/^(?:die|croak|confess|exit)$/.test(word)) return exit(span, 'throw');
  const [first, ...rest] = items;
  if (!first) {
    if (word === 'shift' || word === 'pop') return unknown(span, [methodCall(span, named(span, '@_'), word)]);
    return word === 'undef' ? constant(span, null) : word === 'time' ? numberFrom(span, []) : undefined;
  }
  const subject = container(withoutGroups(first));
  switch (word) {
    case 'join':
      return callOf(span, named(span, word), [first, asList(span, rest)]);
    case 'push':
    case 'unshift':
    case 'splice':
    case 'shift':
    case 'pop':
      return unknown(span, [methodCall(span, subject, word, listItems(rest))]);
    case 'delete':
      return unknown(span, [subject.kind === 'index' ? methodCall(span, subject.object, word) : subject]);
    case 'keys':
    case 'values':
      return spread(span, callOf(span, named(span, word), [subject]));
    case 'lc':
    case 'uc':
      return methodCall(span, first, word);
    case 'scalar':
      return first.kind === 'call' ? unknown(span, [first]) : scalar(first);
    // Being defined, existing and being true are taken as one test, so that they go the same way.
    case 'defined':
    case 'exists':
      return subject;
    case 'undef':
      return changed(span, first);
    case 'chop':
      return changed(span, first, methodCall(span, subject, 'slice', [constant(span, 0), constant(span, -1)]));
    case 'substr':
      return items.length > 3 ? changed(span, first, rewritten(span, first)) : undefined;
    case 'split': {
      const [text] = rest;
      return spread(span, text && rest.length === 1 ? methodCall(span, text, word, [first]) : unknown(span, items));
    }
    default:
      return undefined;
  }
}

/** The class that a bare name stands for. One from another file is a variable of that file. */
export function packageNode(reader: Reader, start: number, written: string): Node {
  const name = written === '__PACKAGE__' ? reader.package.name : written;
  const span = reader.since(start);
  return reader.packages.has(name)
    ? named(span, classNameOf(name))
    : memberOf(span, importOf(span, name), classNameOf(name));
}

function readOperands(reader: Reader, word: string): Node[] | undefined {
  const isBracketed = reader.take('(') !== undefined;
  if (/^(?:printf?|say)$/.test(word)) reader.take(FILE_HANDLE);
  if (isBracketed) return readItems(reader, ')');
  if (TAKES_NONE.test(word)) return [];
  if (reader.constants.has(word)) return undefined;
  if (TAKES_ONE.test(word)) return reader.sees(STARTS_ARGUMENT) ? [readExpression(reader, NAMED_UNARY)] : [];
  // A block before the arguments, as in `first { … } @list`.
  if (reader.next === '{' && word !== 'bless') {
    const body = readBlock(reader);
    return [lambda(body, [], body), ...(reader.sees(STARTS_ARGUMENT) ? readList(reader) : [])];
  }
  return (reader.sees(STARTS_ARGUMENT) ?? /^(?:split|bless)$/.test(word)) ? readList(reader) : undefined;
}

/** Reads from just after the word. */
export function readWord(reader: Reader, start: number, word: string): Node {
  if (reader.sees(/->/y) && /^(?:[A-Z]|__PACKAGE__)/.test(word) && !reader.constants.has(word))
    return packageNode(reader, start, word);
  const name = nameIn(reader, reader.since(start), '', word);
  const special = readSpecialForm(reader, start, word);
  if (special) return special;
  const items = readOperands(reader, word);
  const span = reader.since(start);
  const isConstant = reader.constants.has(word) || (!items && /^[A-Z]/.test(lastName(name)));
  if (isConstant) return name;
  const call =
    builtin(span, word.replace(/^(?:CORE|Carp)::/, ''), items ?? []) ??
    callWith(span, name, argumentsFrom(items ?? []));
  if (!EXPECTS_FAILURE.test(word)) return call;
  return { kind: 'with', ...span, resources: [callOf(span, named(span, 'assertThrows'), [])], body: call };
}
