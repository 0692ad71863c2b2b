import { binary, constant, nothing, operation } from '../../analysis/ir/build';
import { type Node, type Operator, withoutGroups } from '../../analysis/ir/nodes';
import type { Span } from '../../text/span';
import {
  asList,
  container,
  flattened,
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
import type { Reader } from './reader';
import { isSubstitution, readTerm } from './terms';

/** From the loosest to the tightest. */
const LEVELS = [
  'or xor',
  'and',
  'not',
  ', =>',
  '= += -= *= /= .= %= x= &= |= ^= **= ||= &&= //= <<= >>=',
  '?',
  '.. ...',
  '|| //',
  '&&',
  '| ^',
  '&',
  '== != eq ne <=> cmp ~~',
  '< > <= >= lt gt le ge isa',
  '<< >>',
  '+ - .',
  '* / % x',
  '=~ !~',
  '!',
  '**',
];
const PRECEDENCE = new Map(LEVELS.flatMap((symbols, level) => symbols.split(' ').map((symbol) => [symbol, level])));
const levelOf = (symbol: string): number => PRECEDENCE.get(symbol) ?? -1;
const INFIX =
  /(?:\*\*|\|\||&&|\/\/|<<|>>)=?|<=>|[=!~]~|=>|\.\.\.?|[-+*/.%&|^<>=!]=|x=(?![=>~])|[-+*/.%&|^<>=?,]|x(?![a-zA-Z_])|(?:x?or|and|eq|ne|cmp|[lg][te]|isa)\b/y;
const LOGICAL: Readonly<Record<string, Operator>> = { or: 'or', '||': 'or', and: 'and', '&&': 'and', '//': '??' };
const COMPARISONS: Readonly<Record<string, string>> = { eq: '==', ne: '!=' };
const ENDS_LIST = /[)\]};:]|(?:if|unless|while|until|for|foreach|x?or|and)\b(?!\s*=>)/y;

export const ASSIGNMENT = levelOf('=');
/** The operand of `defined` or `ref` takes in `.` and `+`, but no comparison. */
export const NAMED_UNARY = levelOf('<<');

/** The variable has a new value after the expression. */
export function changed(span: Span, target: Node, value: Node = nothing(span)): Node {
  const inner = withoutGroups(target);
  // `(my $copy = $sql) =~ s/a/b/` changes the copy.
  if (inner.kind === 'assign') return unknown(span, [inner, changed(span, inner.target)]);
  return { kind: 'assign', start: span.start, end: span.end, target: container(inner), value };
}

function assignment(span: Span, symbol: string, left: Node, right: Node): Node {
  if (symbol !== '=') {
    const operator = symbol === '.=' ? '+' : (LOGICAL[symbol.slice(0, -1)] ?? 'other');
    return { kind: 'assign', ...span, target: container(left), value: scalar(right), operator };
  }
  const inner = withoutGroups(left);
  // `substr($sql, -1) = ')'` changes the string.
  if (inner.kind === 'call' && inner.args[0]) return changed(span, inner.args[0], rewritten(span, inner.args[0]));
  const target = left.kind === 'group' ? spread(left, listOf(left, [inner])) : left;
  return { kind: 'assign', ...span, target: container(target), value: valueFor(target, right) };
}

/** A string that is made from another in a way that isn't followed. The other is then no statement by itself. */
export const rewritten = (span: Span, text: Node): Node => methodCall(span, text, 'substitute');

function logical(span: Span, operator: Operator, left: Node, right: Node): Node {
  // In `$dbh->do(…) or die`, the code that follows is not conditional in any sense that matters.
  const isErrorCheck = operator !== 'and' && right.kind === 'exit' && right.how === 'throw';
  if (isErrorCheck && ['call', 'assign'].includes(withoutGroups(left).kind)) return left;
  return operation(span, operator, [container(left), container(right)]);
}

function matching(span: Span, symbol: string, left: Node, right: Node): Node {
  const change = isSubstitution(right);
  if (change === 'in place') return changed(span, left, rewritten(span, left));
  if (change === 'as a copy') return rewritten(span, left);
  const test = methodCall(span, left, 'match');
  return symbol === '!~' ? operation(span, 'not', [test]) : test;
}

function combine(span: Span, symbol: string, left: Node, right: Node): Node {
  const operator = LOGICAL[symbol];
  if (operator) return logical(span, operator, left, right);
  if (levelOf(symbol) === ASSIGNMENT) return assignment(span, symbol, left, right);
  if (symbol === '=~' || symbol === '!~') return matching(span, symbol, left, right);
  if (symbol === 'x' && (left.kind === 'group' || left.kind === 'spread'))
    return spread(span, operation(span, '*', [asList(left, [withoutGroups(left)]), scalar(right)]));
  const operands = [scalar(left), scalar(right)] as const;
  if (symbol === 'x') return operation(span, '*', operands);
  if (symbol.startsWith('..')) return spread(span, unknown(span, operands));
  if (/^(?:eq|ne|[=!]=|[<>]=?)$/.test(symbol)) return binary(span, COMPARISONS[symbol] ?? symbol, ...operands);
  return numberFrom(span, operands);
}

function readConditional(reader: Reader, test: Node): Node {
  const first = readExpression(reader, ASSIGNMENT);
  reader.take(':');
  const second = readExpression(reader, levelOf('?'));
  const span = reader.since(test.start);
  const isList = first.kind === 'spread' || second.kind === 'spread';
  const [then = first, otherwise] = [first, second].map((branch) => (isList ? asList(branch, [branch]) : branch));
  const choice: Node = { kind: 'if', ...span, test: container(test), then, otherwise };
  return isList ? spread(span, choice) : choice;
}

function readPrefixed(reader: Reader): Node {
  const { start } = reader;
  const symbol = reader.take(/\+\+|--|[!~\\+]|-(?![a-zA-Z_]\w*\s*=>|[a-zA-Z]\b)|not\b(?!\s*=>)/y);
  if (symbol === undefined) return readTerm(reader);
  const operand = readExpression(reader, levelOf(symbol === 'not' ? 'not' : '!'));
  const span = reader.since(start);
  if (symbol === '!' || symbol === 'not') return operation(span, 'not', [container(operand)]);
  if (symbol === '+') return operand;
  if (symbol === '++' || symbol === '--') return changed(span, operand, numberFrom(span, []));
  if (symbol === '-' && operand.kind === 'constant' && typeof operand.value === 'number')
    return constant(span, -operand.value);
  if (symbol !== '\\') return numberFrom(span, [scalar(operand)]);
  // Whoever gets `\$name` may assign to it, as `bind_columns` does.
  if (operand.kind === 'name' && operand.name.startsWith('$')) return changed(span, operand, rewritten(span, operand));
  return { ...container(operand), ...(operand.kind === 'spread' && span) };
}

/** Reads operators down to the given level. Where no term stands, it takes nothing and gives an unknown value. */
export function readExpression(reader: Reader, lowest = 0): Node {
  return reader.nested(() => {
    const { start } = reader;
    let left = readPrefixed(reader);
    for (let symbol; (symbol = reader.sees(INFIX)) !== undefined && levelOf(symbol) >= lowest;) {
      const level = levelOf(symbol);
      if (level === levelOf(',')) {
        const items = listItems([left, ...readList(reader)]);
        left = spread(reader.since(start), listOf(reader.since(start), items));
      } else if (symbol === '.') {
        const operands = [scalar(left)];
        while (reader.sees(INFIX) === '.' && reader.take('.')) operands.push(scalar(readExpression(reader, level + 1)));
        left = operation(reader.since(start), '+', operands);
      } else if (reader.take(symbol) === '?') left = readConditional(reader, left);
      else {
        const right = readExpression(reader, level === ASSIGNMENT ? level : level + 1);
        left = combine(reader.since(start), symbol, left, right);
      }
    }
    return left;
  });
}

/** Items with commas between them, as after a function's name without brackets. */
export function readList(reader: Reader): Node[] {
  const items: Node[] = [];
  for (let isDue = true; ; isDue = false) {
    while (reader.take(/,|=>/y)) isDue = true;
    if (!isDue || reader.next === '' || reader.sees(ENDS_LIST)) return items;
    items.push(readExpression(reader, ASSIGNMENT));
  }
}

/** The items up to a closing bracket, which is taken. Whatever can't be read in between becomes an unknown list. */
export function readItems(reader: Reader, closer: string): Node[] {
  const { start } = reader;
  let items = readList(reader);
  for (let symbol; (symbol = reader.take(/(?:x?or|and)\b/y));) {
    const right = readExpression(reader, levelOf(symbol) + 1);
    const [only = nothing(right)] = items;
    items = [combine(reader.since(start), symbol, items.length > 1 ? unknown(only, items) : only, right)];
  }
  if (reader.take(closer) ?? /^[;)\]}]?$/.test(reader.next)) return items;
  while (!reader.take(closer) && !/^[;)\]}]?$/.test(reader.next)) {
    const before = reader.start;
    readList(reader);
    if (reader.start === before) reader.moveTo(before + 1);
  }
  const span = reader.since(start);
  return [spread(span, rewritten(span, listOf(span, items)))];
}

/** The arguments in brackets, if there are any. */
export function readArguments(reader: Reader): Node[] {
  return reader.take('(') ? argumentsFrom(readItems(reader, ')')) : [];
}

/** `$all ? ids() : $id` may give any number of values. */
export function argumentsFrom(items: readonly Node[]): Node[] {
  const mayVary = (node: Node): boolean =>
    node.kind === 'if' &&
    [node.then, node.otherwise ?? node.then].some((branch) => mayGiveList(branch) || mayVary(branch));
  return flattened(items).map((node, index) =>
    index > 0 && mayVary(node) ? spread(node, unknown(node, [node])) : node,
  );
}
