import type { Span } from '../../text/span';
import type { AssignNode, CallNode, Declared, FunctionNode, Node, Operator, ParameterNode } from './nodes';

const OPERATORS: Readonly<Record<string, Operator>> = {
  ...{ '+': '+', '-': '-', '*': '*', '/': '/', '%': '%', '??': '??', '<': '<', in: 'in' },
  ...{ '&&': 'and', and: 'and', '||': 'or', or: 'or', '==': '==', '===': '==', is: '==' },
};
const NEGATED: Readonly<Record<string, string>> = {
  ...{ '!=': '==', '!==': '==', '<>': '==', 'is not': '==', 'not in': 'in' },
  ...{ '>=': '<', '<=': '>' },
};

export const operatorOf = (symbol: string): Operator => OPERATORS[symbol] ?? 'other';

export const nothing = (span: Span): Node => ({ kind: 'other', start: span.start, end: span.end, parts: [] });

export const block = (span: Span, body: readonly Node[]): Node => ({
  kind: 'block',
  start: span.start,
  end: span.end,
  body,
});

/** A block whose variables end with it. */
export function scoped(span: Span, body: readonly Node[]): Node {
  return { kind: 'block', start: span.start, end: span.end, body, isScope: true };
}

export const named = (span: Span, name: string): Node => ({ kind: 'name', start: span.start, end: span.end, name });

export function constant(span: Span, value: string | number | boolean | null): Node {
  return { kind: 'constant', start: span.start, end: span.end, value };
}

export function memberOf(span: Span, object: Node, name: string): Node {
  return { kind: 'member', start: span.start, end: span.end, object, name };
}

export function callOf(span: Span, callee: Node, args: readonly Node[], form: CallNode['form'] = 'call'): CallNode {
  return { kind: 'call', start: span.start, end: span.end, callee, args, keywords: [], form };
}

/** A decorator's expression as a call: `@Id` is `@Id()`. */
export function asCall(node: Node): CallNode {
  return node.kind === 'call' ? node : callOf(node, node, []);
}

export function declare(span: Span, target: Node, value: Node | undefined, type?: Node): AssignNode {
  return { kind: 'assign', start: span.start, end: span.end, target, value, declares: 'block', type };
}

export function operation(span: Span, operator: Operator, operands: readonly Node[]): Node {
  return { kind: 'operation', start: span.start, end: span.end, operator, operands };
}

export function binary(span: Span, symbol: string, left: Node, right: Node): Node {
  const opposite = NEGATED[symbol];
  if (opposite) return operation(span, 'not', [binary(span, opposite, left, right)]);
  return symbol === '>' ? operation(span, '<', [right, left]) : operation(span, operatorOf(symbol), [left, right]);
}

export function unary(span: Span, symbol: string, operand: Node): Node {
  if (symbol === '-' && operand.kind === 'constant' && typeof operand.value === 'number')
    return constant(span, -operand.value);
  return operation(span, symbol === '!' ? 'not' : 'other', [operand]);
}

export function returning(value: Node): Node {
  return { kind: 'exit', start: value.start, end: value.end, how: 'return', value };
}

export function lambda(span: Span, parameters: readonly ParameterNode[], body: Node): FunctionNode {
  const statements = body.kind === 'block' ? body.body : [returning(body)];
  return { kind: 'function', start: span.start, end: span.end, name: '', parameters, body: statements, role: 'lambda' };
}

export function parameter(
  target: Node,
  details?: Declared & Pick<ParameterNode, 'type' | 'fallback' | 'gathers'>,
): ParameterNode {
  return { kind: 'parameter', start: target.start, end: target.end, target, ...details };
}

export function eachLoop(span: Span, target: Node, source: Node, loopBody: Node, type?: Node): Node {
  return {
    kind: 'loop',
    start: span.start,
    end: span.end,
    each: declare(target, target, source, type),
    body: loopBody,
  };
}

/** The expression for a dotted name. */
export function dotted(span: Span, path: string): Node {
  if (!path.includes('.')) return named(span, path);
  const [root = '', ...members] = path.split('.');
  return members.reduce((object, name) => memberOf(span, object, name), named(span, root));
}
