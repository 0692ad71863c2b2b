import { asCall, declare, dotted, named, parameter } from '../../analysis/ir/build';
import type { CallNode, FunctionNode, Node, ParameterNode } from '../../analysis/ir/nodes';
import { at, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';

const TRANSPARENT_DECORATOR = /^@(?:\w+\.)*(?:staticmethod|classmethod|(?:cached_)?property|(?:lru_)?cache|override)\b/;

/** The class that an annotation names, seen through `Optional[…]` and `… | None`. */
export function lowerType(annotation: Syntax | null, lower: Lowering): Node | undefined {
  const path = /^["']?(?:(?:\w+\.)?Optional\[)?["']?([\w.]+)/.exec(lower.source(annotation))?.[1];
  if (!annotation || !path) return undefined;
  return dotted(at(annotation), path);
}

function lowerParameter(syntax: Syntax, lower: Lowering): ParameterNode[] {
  if (syntax.type.endsWith('separator')) return [];
  const name =
    syntax.childForFieldName('name') ?? (syntax.type === 'typed_parameter' ? syntax.namedChild(0) : null) ?? syntax;
  const type = lowerType(syntax.childForFieldName('type'), lower);
  if (!name.type.endsWith('splat_pattern'))
    return [
      parameter(lower.node(name), {
        type,
        typeSource: lower.fieldSource(syntax, 'type') || undefined,
        fallback: lower.optional(syntax, 'value'),
      }),
    ];
  return [parameter(lower.first(name), { gathers: name.type === 'list_splat_pattern' ? 'positional' : 'keywords' })];
}

export function parametersOf(syntax: Syntax, lower: Lowering): ParameterNode[] {
  return childrenOf(syntax.childForFieldName('parameters')).flatMap((child) => lowerParameter(child, lower));
}

function lowerDecorators(decorators: readonly Syntax[], lower: Lowering): CallNode[] {
  return decorators.map((decorator) => asCall(lower.first(decorator)));
}

export function lowerFunction(syntax: Syntax, lower: Lowering, decoratedBy: readonly Syntax[] = []): Node {
  const decorators = decoratedBy.map((decorator) => lower.source(decorator));
  const name = lower.fieldSource(syntax, 'name');
  const has = (word: string): boolean => decorators.some((decorator) => decorator.endsWith(word));
  const value: FunctionNode = {
    kind: 'function',
    ...at(syntax),
    name,
    parameters: parametersOf(syntax, lower),
    body: lower.statements(syntax.childForFieldName('body')),
    role: has('staticmethod') ? 'static' : has('property') ? 'getter' : 'function',
    returnType: lowerType(syntax.childForFieldName('return_type'), lower),
    typeSource: lower.fieldSource(syntax, 'return_type') || undefined,
    annotations: lowerDecorators(decoratedBy, lower),
    isDecorated: !decorators.every((decorator) => TRANSPARENT_DECORATOR.test(decorator)),
  };
  return declare(value, named(value, name), value);
}

export function lowerClass(syntax: Syntax, lower: Lowering, decoratedBy: readonly Syntax[] = []): Node {
  const name = lower.fieldSource(syntax, 'name');
  const methods: FunctionNode[] = [];
  const fields: Node[] = [];
  for (const member of lower.statements(syntax.childForFieldName('body'))) {
    if (member.kind === 'assign' && member.value?.kind === 'function' && member.value.name) methods.push(member.value);
    else fields.push(member);
  }
  const bases = lower.children(syntax.childForFieldName('superclasses'));
  const span = at(syntax);
  return declare(span, named(span, name), {
    kind: 'class',
    ...span,
    name,
    bases,
    methods,
    body: fields,
    opensScope: false,
    passesSelf: true,
    annotations: lowerDecorators(decoratedBy, lower),
  });
}
