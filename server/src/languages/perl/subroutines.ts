import { named, parameter, returning } from '../../analysis/ir/build';
import { type FunctionNode, lastName, type Node, type ParameterNode } from '../../analysis/ir/nodes';
import { container } from './contexts';
import { readItems } from './expressions';
import type { Reader } from './reader';
import { readBlock } from './statements';
import { SELF_NAME } from './variables';

const PROTOTYPE = /\([\s$@%&*;\\[\]+_]*\)/y;
const ATTRIBUTES = /(?::\s*\w+(?:\([^()]*\))?\s*)+/y;
const STATEMENTS = new Set<Node['kind']>(['assign', 'exit', 'loop', 'try', 'with']);

/** A subroutine gives the value of the last statement that it runs. */
export function returningLast(statements: readonly Node[]): Node[] {
  const returned = (node: Node): Node => {
    if (node.kind === 'block') return { ...node, body: returningLast(node.body) };
    if (node.kind === 'if')
      return { ...node, then: returned(node.then), otherwise: node.otherwise && returned(node.otherwise) };
    return STATEMENTS.has(node.kind) ? node : returning(container(node));
  };
  return statements.map((node, index) => (index === statements.length - 1 ? returned(node) : node));
}

const isArguments = (node: Node | undefined): boolean => node?.kind === 'name' && node.name === '@_';

function isShift(node: Node | undefined): boolean {
  const [call] = node?.kind === 'other' ? node.parts : [];
  return (
    call?.kind === 'call' &&
    call.callee.kind === 'member' &&
    lastName(call.callee) === 'shift' &&
    isArguments(call.callee.object)
  );
}

function parameterFor(node: Node): ParameterNode {
  if (node.kind === 'assign') return parameter(node.target, { fallback: node.value });
  return node.kind === 'spread' ? parameter(node.value, { gathers: 'positional' }) : parameter(node);
}

/** Turns the opening `my $self = shift;` and `my ($sql, @values) = @_;` into parameters. */
function withParameters(statements: readonly Node[]): { parameters: ParameterNode[]; body: readonly Node[] } {
  const parameters: ParameterNode[] = [];
  for (const [index, statement] of statements.entries()) {
    const { target, value } = statement.kind === 'assign' && statement.declares ? statement : {};
    const [first, fallback] =
      value?.kind === 'operation' && /^(?:or|\?\?)$/.test(value.operator) ? value.operands : [value];
    if (target?.kind === 'name' && isShift(first)) parameters.push(parameter(target, { fallback }));
    else if (target?.kind === 'list' && isArguments(value))
      return { parameters: [...parameters, ...target.items.map(parameterFor)], body: statements.slice(index + 1) };
    else {
      const rest = parameter(named({ start: statement.start, end: statement.start }, '@_'), { gathers: 'positional' });
      return { parameters: [...parameters, rest], body: statements.slice(index) };
    }
  }
  return { parameters, body: [] };
}

/** Reads from just after `sub` or the name. One whose first parameter is `$self` is a method. */
export function readSubroutine(reader: Reader, start: number, name: string): FunctionNode {
  reader.take(ATTRIBUTES);
  const signature = !reader.take(PROTOTYPE) && reader.take('(') ? readItems(reader, ')').map(parameterFor) : undefined;
  reader.take(ATTRIBUTES);
  const statements = readBlock(reader).body;
  const { parameters, body } = signature ? { parameters: signature, body: statements } : withParameters(statements);
  const common = { kind: 'function', ...reader.since(start), name, body: returningLast(body) } as const;
  const [first, ...others] = parameters;
  const selfName = first?.target.kind === 'name' ? first.target.name : '';
  if (!name || !SELF_NAME.test(selfName)) return { ...common, parameters, role: name ? 'function' : 'lambda' };
  // A subclass may override a one-line method with `sub table { 'book' }`, which isn't seen to be a method.
  return { ...common, parameters: others, role: 'method', selfName, isDecorated: body.length === 1 };
}
