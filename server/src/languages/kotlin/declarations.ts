import { block, callOf, declare, named, parameter, returning } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import {
  type CallNode,
  type Declared,
  type FunctionNode,
  lastName,
  type Node,
  type ParameterNode,
} from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { lowerBinding, lowerStatement, lowerStatements } from './blocks';
import { callWith, lowerArguments } from './calls';
import { receiverTypeOf, scopeOf, unquoted } from './context';
import { lowerType, typeIn } from './names';
import { kindMadeBy } from './receivers';

/** `Type(arguments)`, as among the bases of a class. */
export function lowerInvocation(syntax: Syntax, lower: Lowering, callee: Node): CallNode {
  const invocation = childOfType(syntax, 'constructor_invocation') ?? syntax;
  return callWith(at(syntax), callee, lowerArguments(childOfType(invocation, 'value_arguments'), lower));
}

/** An annotation is given out once, since a node that is in the tree twice would be moved twice. */
function takeAnnotations(words: readonly (Syntax | null)[], lower: Lowering): CallNode[] {
  const { annotations } = scopeOf(lower);
  return words.flatMap((word) => {
    const found = annotations.get(word?.startIndex ?? -1) ?? [];
    annotations.delete(word?.startIndex ?? -1);
    return found;
  });
}

export function declaredBy(
  declaration: Syntax,
  type: Syntax | undefined,
  lower: Lowering,
  modifiers = childOfType(declaration, 'modifiers'),
): Declared & { readonly modifiers: readonly string[] } {
  const written = childrenOf(modifiers);
  const keyword = declaration.children.find((child) => child.type !== 'modifiers' && !child.type.endsWith('comment'));
  const annotations = takeAnnotations([...written, keyword ?? null], lower);
  const words = written.map((child) => lower.source(child));
  const isTransient = annotations.some(({ callee }) => lastName(callee) === 'Transient');
  return {
    annotations,
    modifiers: isTransient ? [...words, 'transient'] : words,
    typeSource: lower.source(type) || undefined,
  };
}

/** `val` or `var`, if it is there. */
export const keywordsOf = (syntax: Syntax): string[] =>
  syntax.children.flatMap((word) => (word.type === 'val' || word.type === 'var' ? word.type : []));

/** `name: Type`, with the modifiers before it and the default after it. */
export function lowerParameter(
  syntax: Syntax,
  modifiers: Syntax | undefined,
  fallback: Syntax | undefined,
  lower: Lowering,
): ParameterNode {
  const declared = declaredBy(syntax, typeIn(syntax), lower, modifiers);
  const { target, type } = lowerBinding(syntax, lower);
  if (declared.modifiers.includes('vararg')) return parameter(target, { ...declared, gathers: 'positional' });
  return parameter(target, { ...declared, type, fallback: fallback && lower.node(fallback) });
}

function parametersOf(declaration: Syntax, lower: Lowering): ParameterNode[] {
  const children = childrenOf(childOfType(declaration, 'function_value_parameters'));
  return children.flatMap((child, index) => {
    if (child.type !== 'parameter') return [];
    const [before, after] = [children[index - 1], children[index + 1]];
    const fallback = after?.type.startsWith('parameter') ? undefined : after;
    return lowerParameter(child, before?.type === 'parameter_modifiers' ? before : undefined, fallback, lower);
  });
}

function bodyOf(declaration: Syntax, lower: Lowering): Node[] {
  const [body] = childrenOf(childOfType(declaration, 'function_body'));
  if (body && body.type !== 'block') return [returning(lowerStatement(body, lower))];
  return lowerStatements(body ?? childOfType(declaration, 'block'), lower);
}

/** An extension takes its receiver as its first parameter. */
function withReceiver(
  declaration: Syntax,
  name: string,
  lower: Lowering,
  make: (first: ParameterNode[]) => FunctionNode,
): FunctionNode {
  const scope = scopeOf(lower);
  const written = receiverTypeOf(declaration);
  if (!written) return scope.within({ inlinedLabels: [] }, () => make([]));
  const variable = scope.temporary();
  const type = lowerType(written, lower);
  scope.kinds.set(variable, type && kindMadeBy(lastName(type)));
  const receivers = [{ variable, label: name }, ...scope.enclosing.receivers];
  return scope.within({ receivers, inlinedLabels: [] }, () =>
    make([parameter(named(at(written), variable), { type })]),
  );
}

export function lowerFunction(syntax: Syntax, lower: Lowering, role: 'member' | 'function' | 'lambda'): FunctionNode {
  const span = at(syntax);
  const name = unquoted(lower.fieldSource(syntax, 'name'));
  const children = childrenOf(syntax);
  const result = children
    .slice(children.findIndex(({ type }) => type === 'function_value_parameters'))
    .find(({ type }) => type.endsWith('_type'));
  const declared = declaredBy(syntax, result, lower);
  const isOpen = declared.modifiers.some((word) => ['open', 'override', 'abstract'].includes(word));
  return withReceiver(syntax, name, lower, (first) => {
    const parameters = [...first, ...parametersOf(syntax, lower)];
    const statements = bodyOf(syntax, lower);
    // JUnit 4 says in an annotation what JUnit 5 says with assertThrows.
    const expectsFailure = declared.annotations?.some(({ start, end }) =>
      /^@Test\s*\(\s*expected\b/.test(lower.text.slice(start, end)),
    );
    const resources = [callOf(span, named(span, 'assertThrows'), [])];
    return {
      kind: 'function',
      ...span,
      ...declared,
      modifiers: first.length > 0 ? [...declared.modifiers, 'extension'] : declared.modifiers,
      name,
      parameters,
      body: expectsFailure ? [{ kind: 'with', ...span, resources, body: block(span, statements) }] : statements,
      role: role !== 'member' ? role : isOpen ? 'method' : 'static',
      returnType: lowerType(result, lower),
    };
  });
}

/** A function that is not in a class is a variable. Overloads can't share one, so they are found by their arguments. */
export function lowerFreeFunction(syntax: Syntax, lower: Lowering): Node {
  const scope = scopeOf(lower);
  const name = unquoted(lower.fieldSource(syntax, 'name'));
  const namesakes = scope.functionsNamed(name).filter(({ isMember }) => !isMember);
  if (namesakes.length === 0) scope.noteFunction(syntax, false, lower);
  const value = lowerFunction(syntax, lower, 'function');
  return namesakes.length > 1 ? value : declare(value, named(value, name), value);
}

export function lowerSecondaryConstructor(syntax: Syntax, lower: Lowering): FunctionNode {
  const parameters = parametersOf(syntax, lower);
  const call = childOfType(syntax, 'constructor_delegation_call');
  const delegation =
    call && lowerInvocation(call, lower, named(at(call), lower.source(call).startsWith('this') ? 'this' : 'super'));
  return {
    kind: 'function',
    ...at(syntax),
    ...declaredBy(syntax, undefined, lower),
    name: '',
    parameters,
    body: [...(delegation ? [delegation] : []), ...bodyOf(syntax, lower)],
    role: 'constructor',
  };
}

function lowerAccessor(property: Syntax, accessor: Syntax, name: string, lower: Lowering): FunctionNode {
  const type = typeIn(childOfType(property, 'variable_declaration'));
  const isGetter = accessor.type === 'getter';
  const written = childOfType(accessor, 'identifier');
  return withReceiver(property, name, lower, (first) => ({
    kind: 'function',
    ...at(accessor),
    ...declaredBy(property, type, lower),
    name: isGetter ? name : '',
    parameters: written ? [...first, parameter(lower.node(written))] : first,
    body: bodyOf(accessor, lower),
    role: isGetter && first.length === 0 ? 'getter' : 'function',
    returnType: isGetter ? lowerType(type, lower) : undefined,
  }));
}

/** The variable, if the property has one, and then its accessors. */
export function lowerVariable(syntax: Syntax, lower: Lowering): Node[] {
  const children = childrenOf(syntax);
  const index = children.findIndex(({ type }) => type.endsWith('variable_declaration'));
  const binding = children[index];
  if (!binding) return [lower.other(syntax)];
  const rest = children.slice(index + 1);
  const accessors = rest.filter((child) => /^[gs]etter$/.test(child.type) && childOfType(child, 'function_body'));
  const written = rest.find(({ type }) => !/^(?:[gs]etter|type_constraints|ERROR)$/.test(type));
  const isDelegated = written?.type === 'property_delegate';
  const lowered = written && (isDelegated ? lower.first(written) : lower.node(written));
  // Only `by lazy { … }` is known to give the value of its block.
  const isOpaque = isDelegated && !/^by\s+lazy\b/.test(lower.source(written));
  const value: Node | undefined = lowered && isOpaque ? { kind: 'other', ...at(written), parts: [lowered] } : lowered;
  const { target, type } = lowerBinding(binding, lower, value);
  const functions = accessors.map((accessor) => lowerAccessor(syntax, accessor, lastName(target), lower));
  const unread = rest.flatMap((child) => (child.type === 'ERROR' ? lower.other(child) : []));
  if (!value && accessors.some((accessor) => accessor.type === 'getter')) return functions;
  const declared = declaredBy(syntax, typeIn(binding), lower);
  // A delegated property has no field of its own.
  const modifiers = [...declared.modifiers, ...keywordsOf(syntax), ...(isDelegated ? ['transient'] : [])];
  return [{ ...declare(at(syntax), target, value, type), ...declared, modifiers }, ...functions, ...unread];
}

/** A property that is not in a class. With a getter, it holds what that returns. */
export function lowerFreeVariable(syntax: Syntax, lower: Lowering): Node {
  const parts = lowerVariable(syntax, lower).map((part) =>
    part.kind === 'function' && part.role === 'getter'
      ? declare(part, named(part, part.name), callOf(part, part, []))
      : part,
  );
  return parts.length === 1 && parts[0] ? parts[0] : block(at(syntax), parts);
}
