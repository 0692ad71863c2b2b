import { binary, constant, declare, eachLoop, named, nothing, operation, scoped } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, fieldsOf, type Lowering } from '../../analysis/ir/lowering';
import type { CaseNode, Located, Node } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { assigning, branching, hold, lowerBinding, lowerStatement, valued } from './blocks';
import { scopeOf } from './context';

const leaves = (node: Node | undefined): boolean =>
  node?.kind === 'exit' || (node?.kind === 'block' && leaves(node.body.at(-1)));

export function lowerIf(syntax: Syntax, lower: Lowering): Node {
  const span = at(syntax);
  const test = lower.field(syntax, 'condition');
  const elseAt = syntax.children.find((child) => child.type === 'else')?.startIndex ?? Infinity;
  const branches = childrenOf(syntax).slice(1);
  const [then = nothing(span), otherwise] = [
    branches.find(({ startIndex }) => startIndex < elseAt),
    branches.find(({ startIndex }) => startIndex > elseAt),
  ].map((branch) => branch && lowerStatement(branch, lower));
  if (!otherwise || (!leaves(then) && !leaves(otherwise))) return { kind: 'if', ...span, test, then, otherwise };
  return branching(span, lower, (give) => [
    { kind: 'if', ...span, test, then: give(then), otherwise: give(otherwise) },
  ]);
}

export function lowerWhen(syntax: Syntax, lower: Lowering): Node {
  const span = at(syntax);
  const header = childOfType(syntax, 'when_subject');
  const written = childrenOf(header).at(-1);
  const value = written && lower.node(written);
  const binding = childOfType(header, 'variable_declaration');
  const subject =
    binding && value ? declare(at(header ?? syntax), lowerBinding(binding, lower, value).target, value) : value;
  const cases = childrenOf(syntax).flatMap((entry): CaseNode[] => {
    if (entry.type !== 'when_entry') return [];
    const tests = fieldsOf(entry, 'condition').map((test) => lower.node(test));
    const body = [lowerStatement(childrenOf(entry).at(-1) ?? entry, lower)];
    return [{ kind: 'case', ...at(entry), tests, body, fallsThrough: false }];
  });
  return { kind: 'switch', ...span, subject, cases };
}

export function lowerTry(syntax: Syntax, lower: Lowering): Node {
  const span = at(syntax);
  const blockOf = (clause: Syntax): Node => lower.node(childOfType(clause, 'block') ?? childrenOf(clause)[0] ?? clause);
  const cleanup = childOfType(syntax, 'finally_block');
  return branching(span, lower, (give) => [
    {
      kind: 'try',
      ...span,
      body: give(blockOf(syntax)),
      handlers: childrenOf(syntax).flatMap((child) => (child.type === 'catch_block' ? give(blockOf(child)) : [])),
      cleanup: cleanup && blockOf(cleanup),
    },
  ]);
}

export function lowerFor(syntax: Syntax, lower: Lowering): Node {
  const span = at(syntax);
  const [binding, source, body] = childrenOf(syntax).filter(({ type }) => type !== 'label');
  const items = source ? lower.node(source) : nothing(span);
  const { target, type } = lowerBinding(binding, lower);
  return scoped(span, [eachLoop(span, target, items, body ? lowerStatement(body, lower) : nothing(span), type)]);
}

export function lowerWhile(syntax: Syntax, lower: Lowering): Node {
  const condition = syntax.childForFieldName('condition');
  const written = childrenOf(syntax).find(({ id, type }) => id !== condition?.id && type !== 'label');
  const body = written ? lowerStatement(written, lower) : nothing(at(syntax));
  const test = lower.field(syntax, 'condition');
  return syntax.type === 'while_statement'
    ? { kind: 'loop', ...at(syntax), test, body }
    : { kind: 'loop', ...at(syntax), body: scoped(at(syntax), [body, test]) };
}

export function lowerReturn(syntax: Syntax, lower: Lowering): Node {
  const label = syntax.childForFieldName('label');
  const written = childrenOf(syntax).find(({ id }) => id !== label?.id);
  const leavesBlock = scopeOf(lower).enclosing.inlinedLabels.includes(lower.source(label));
  return {
    kind: 'exit',
    ...at(syntax),
    how: leavesBlock ? 'continue' : 'return',
    value: written && lower.node(written),
  };
}

/** `x?.let { … }` with a value for when `x` is null. */
function withOtherwise(safeCall: Node, otherwise: Node): Node | undefined {
  if (safeCall.kind === 'block') {
    const last = safeCall.body.at(-1);
    const value = last && withOtherwise(last, otherwise);
    return value && valued(safeCall, safeCall.body.slice(0, -1), value);
  }
  const isSafeCall =
    safeCall.kind === 'if' && safeCall.otherwise?.kind === 'constant' && safeCall.otherwise.value === null;
  return isSafeCall ? { ...safeCall, otherwise } : undefined;
}

/** `left ?: right`. The right side runs only when the left is null, and often leaves the function. */
export function lowerElvis(span: Located, left: Node, right: Node, lower: Lowering): Node {
  const merged = leaves(right) ? undefined : withOtherwise(left, right);
  if (merged) return merged;
  if (['string', 'constant', 'name', 'member', 'list'].includes(right.kind))
    return operation(span, '??', [left, right]);
  const { variable, declaration } = hold(left, lower);
  const test = binary(left, '==', named(left, variable), constant(left, null));
  const fallback: Node = { kind: 'if', ...span, test, then: assigning(right, variable, right), otherwise: undefined };
  return valued(span, [declaration, fallback], named(span, variable));
}
