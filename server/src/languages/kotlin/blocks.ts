// In Kotlin, blocks, `when` and `try` have values. These lower them to blocks of the IR that have one.
import { constant, declare, lambda, named, nothing, parameter, returning, scoped } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import { type FunctionNode, lastName, type Located, type Node, withoutGroups } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { scopeOf, unquoted } from './context';
import { lowerType, typeIn } from './names';
import { hasMethod, isMutable, kindMadeBy } from './receivers';

export function valued({ start, end }: Located, body: readonly Node[], value: Node): Node {
  return { kind: 'block', start, end, body: [...body, value], isScope: true, hasValue: true };
}

export const grouped = (value: Node): Node => ({ kind: 'group', start: value.start, end: value.end, value });

export function assigning({ start, end }: Located, variable: string, value: Node): Node {
  return { kind: 'assign', start, end, target: named({ start, end }, variable), value: grouped(value) };
}

/** Keeps a value in a new variable, and gives its name. */
export function hold(value: Node, lower: Lowering): { readonly variable: string; readonly declaration: Node } {
  const scope = scopeOf(lower);
  const variable = scope.temporary();
  scope.kinds.set(variable, scope.kindOf(value));
  // In brackets, a variable doesn't count as handed to other code.
  return { variable, declaration: declare(value, named(value, variable), grouped(value)) };
}

/** The objects that a call whose result isn't used may change: `values.putDate(d)`, or `putDate(d)` inside `apply`. */
function changedBy(node: Node, lower: Lowering): string[] {
  const scope = scopeOf(lower);
  const call = withoutGroups(node);
  if (call.kind !== 'call' || call.form !== 'call') return [];
  const { callee } = call;
  const name = lastName(callee);
  const isOwn = scope.functionsNamed(name).length > 0 || /^(?:require|check|println|print)$/.test(name);
  const object = callee.kind === 'member' ? withoutGroups(callee.object) : undefined;
  const implicit = object || isOwn ? [] : scope.enclosing.receivers.map(({ variable }) => variable);
  return (object?.kind === 'name' ? [object.name] : implicit).filter((variable) => {
    const kind = scope.kinds.get(variable);
    return isMutable(kind) && !hasMethod(kind, name);
  });
}

export function lowerStatement(syntax: Syntax, lower: Lowering): Node {
  const node = lower.node(syntax);
  const changed = changedBy(node, lower);
  if (changed.length === 0) return node;
  // An object that is put in a list counts as handed to other code.
  return valued(node, [{ kind: 'list', ...at(syntax), items: changed.map((name) => named(node, name)) }], node);
}

export function lowerStatements(syntax: Syntax | undefined, lower: Lowering): Node[] {
  return childrenOf(syntax).flatMap((child) =>
    child.type === 'lambda_parameters' ? [] : lowerStatement(child, lower),
  );
}

/** A block whose value is that of its last statement. */
export function withLastValue(span: Located, statements: readonly Node[]): Node {
  return { kind: 'block', start: span.start, end: span.end, body: statements, isScope: true, hasValue: true };
}

/** Branches that each give the variable a value, and then that value. A branch that throws or returns gives none. */
export function branching(span: Located, lower: Lowering, make: (give: (branch: Node) => Node) => Node[]): Node {
  const variable = scopeOf(lower).temporary();
  const statements = make((branch) => assigning(branch, variable, branch));
  const declaration = declare(span, named(span, variable), constant(span, null));
  return valued(span, [declaration, ...statements], named(span, variable));
}

/** The name or names that `val`, `for` or a lambda declares, with the type. It notes the kind of object. */
export function lowerBinding(syntax: Syntax | undefined, lower: Lowering, value?: Node): { target: Node; type?: Node } {
  if (!syntax) return { target: nothing({ start: 0, end: 0 }) };
  if (syntax.type === 'multi_variable_declaration') {
    const items = childrenOf(syntax).map((child) => lowerBinding(child, lower).target);
    return { target: { kind: 'list', ...at(syntax), items } };
  }
  const scope = scopeOf(lower);
  const word = childOfType(syntax, 'identifier') ?? syntax;
  const name = unquoted(lower.source(word));
  const type = lowerType(typeIn(syntax), lower);
  scope.kinds.set(name, scope.kindOf(value) ?? (type && kindMadeBy(lastName(type))));
  if (scope.enclosing.aliases.has(name))
    scope.enclosing = {
      ...scope.enclosing,
      aliases: new Map([...scope.enclosing.aliases].filter(([each]) => each !== name)),
    };
  return { target: named(at(word), name), type };
}

export function lowerLambda(syntax: Syntax, lower: Lowering): FunctionNode {
  const scope = scopeOf(lower);
  const span = at(syntax);
  const written = childOfType(syntax, 'lambda_parameters');
  const aliases = new Map([...scope.enclosing.aliases].filter(([name]) => written ?? name !== 'it'));
  return scope.within({ aliases, inlinedLabels: [] }, () => {
    if (!written) scope.kinds.delete('it');
    const parameters = written
      ? childrenOf(written).map((child) => {
          const { target, type } = lowerBinding(child, lower);
          return parameter(target, { type });
        })
      : [parameter(named({ start: span.start, end: span.start + 1 }, 'it'))];
    const statements = lowerStatements(syntax, lower);
    const last = statements.pop();
    const result = last && (last.kind === 'exit' || last.kind === 'assign' ? last : returning(last));
    return lambda(span, parameters, scoped(span, result ? [...statements, result] : []));
  });
}
