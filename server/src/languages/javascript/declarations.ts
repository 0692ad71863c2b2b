import type { CallNode, ClassNode, Declared, FunctionNode, Node, ParameterNode } from '../../analysis/ir/nodes';
import {
  asCall,
  block,
  declare,
  dotted,
  memberOf,
  named,
  nothing,
  parameter,
  returning,
} from '../../analysis/ir/build';
import { at, childOfType, childrenOf, fieldsOf, type Lowering } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';

/** The class that an annotation names, seen through `Promise<…>` and a union with null. */
export function lowerType(annotation: Syntax | null | undefined, lower: Lowering): Node | undefined {
  const path = /^:?\s*(?:(?:Promise|InstanceType|Readonly)<(?:typeof )?)?([\w$.]+)(?![\w$.[])/.exec(
    lower.source(annotation),
  )?.[1];
  if (!annotation || !path) return undefined;
  return dotted(at(annotation), path);
}

const MODIFIER = /^(?:static|readonly|declare|abstract|async|accessibility_modifier|\?)$/;

function decoratorsIn(syntax: Syntax | null, lower: Lowering): CallNode[] {
  return childrenOf(syntax)
    .filter(({ type }) => type === 'decorator')
    .map((child) => asCall(lower.first(child)));
}

function declaredBy(syntax: Syntax, lower: Lowering, typeField = 'type'): Declared {
  return {
    annotations: decoratorsIn(syntax, lower),
    modifiers: syntax.children.filter(({ type }) => MODIFIER.test(type)).map((child) => lower.source(child)),
    typeSource: lower.fieldSource(syntax, typeField).replace(/^:\s*/, '') || undefined,
  };
}

/** TypeScript's grammar puts a method's decorators before it, as members of their own. */
function attachDecorators(content: Syntax | null, members: readonly Node[], lower: Lowering): void {
  let annotations: CallNode[] = [];
  childrenOf(content).forEach((child, index) => {
    if (child.type === 'decorator') return void annotations.push(asCall(lower.first(child)));
    const member = members[index];
    // It is changed in place, because the next parse may take the method over while its decorators were edited.
    if (member?.kind === 'function' && !childOfType(child, 'decorator')) Object.assign(member, { annotations });
    annotations = [];
  });
}

function lowerParameter(syntax: Syntax, lower: Lowering): ParameterNode {
  const target = lower.node(syntax.childForFieldName('pattern') ?? syntax);
  if (target.kind === 'spread') return parameter(target.value, { gathers: 'positional' });
  if (target.kind === 'assign') return parameter(target.target, { fallback: target.value });
  return parameter(target, {
    ...declaredBy(syntax, lower),
    type: lowerType(syntax.childForFieldName('type'), lower),
    fallback: lower.optional(syntax, 'value'),
  });
}

/** `constructor(private db: Database)` also sets a field. */
function parameterProperties(parameters: readonly Syntax[], lower: Lowering): Node[] {
  return parameters.flatMap((syntax): Node[] => {
    if (!/^(?:private|protected|public|readonly)\s/.test(lower.source(syntax))) return [];
    const span = at(syntax);
    const name = lower.fieldSource(syntax, 'pattern');
    return [
      { kind: 'assign', ...span, target: memberOf(span, { kind: 'this', ...span }, name), value: named(span, name) },
    ];
  });
}

export function lowerFunction(syntax: Syntax, lower: Lowering, role: FunctionNode['role']): FunctionNode {
  const single = syntax.childForFieldName('parameter');
  const parameters = single ? [single] : childrenOf(syntax.childForFieldName('parameters'));
  const content = syntax.childForFieldName('body');
  const statements =
    !content || content.type === 'statement_block' ? lower.statements(content) : [returning(lower.node(content))];
  return {
    kind: 'function',
    ...at(syntax),
    name: lower.fieldSource(syntax, 'name'),
    parameters: parameters.map((child) => lowerParameter(child, lower)).filter(({ target }) => target.kind !== 'this'),
    body: role === 'constructor' ? [...parameterProperties(parameters, lower), ...statements] : statements,
    role,
    returnType: lowerType(syntax.childForFieldName('return_type'), lower),
  };
}

export function lowerMethod(syntax: Syntax, lower: Lowering): FunctionNode {
  const name = syntax.childForFieldName('name');
  const isGetter = /\bget\s+$/.test(lower.text.slice(syntax.startIndex, name?.startIndex));
  const role = lower.source(name) === 'constructor' ? 'constructor' : isGetter ? 'getter' : 'method';
  return { ...lowerFunction(syntax, lower, role), ...declaredBy(syntax, lower, 'return_type') };
}

export function lowerField(syntax: Syntax, lower: Lowering): Node {
  const name = syntax.childForFieldName('name') ?? syntax.childForFieldName('property') ?? syntax;
  const type = lowerType(syntax.childForFieldName('type'), lower);
  const field = declare(at(syntax), named(at(name), lower.source(name)), lower.optional(syntax, 'value'), type);
  return { ...field, ...declaredBy(syntax, lower) };
}

/** Lowers a class, and also an enum or a namespace, which are classes that only have static members. */
export function lowerClass(syntax: Syntax, lower: Lowering): ClassNode {
  const heritage = childOfType(syntax, 'class_heritage');
  const extended = childOfType(heritage, 'extends_clause');
  const content = syntax.childForFieldName('body');
  const members = lower.statements(content);
  attachDecorators(content, members, lower);
  const { annotations = [], modifiers = [] } = declaredBy(syntax, lower);
  // In `@Entity() export class A {}`, the decorator belongs to the export.
  const exported = syntax.parent?.type === 'export_statement' ? syntax.parent : null;
  return {
    kind: 'class',
    ...at(syntax),
    name: lower.fieldSource(syntax, 'name'),
    bases: extended ? fieldsOf(extended, 'value').map((base) => lower.node(base)) : lower.children(heritage),
    methods: members.filter((member) => member.kind === 'function'),
    body: members.filter((member) => member.kind !== 'function'),
    annotations: [...decoratorsIn(exported, lower), ...annotations],
    modifiers: syntax.type === 'enum_declaration' ? ['enum'] : modifiers,
    opensScope: !syntax.type.includes('class'),
  };
}

export function declaration(value: FunctionNode | ClassNode): Node {
  return declare(value, named(value, value.name), value);
}

export function lowerVariables(syntax: Syntax, lower: Lowering): Node {
  const declares = syntax.type === 'variable_declaration' ? 'function' : 'block';
  const variables = childrenOf(syntax).map((child): Node => {
    if (child.type !== 'variable_declarator') return lower.node(child);
    const type = lowerType(child.childForFieldName('type'), lower);
    const variable = declare(at(child), lower.field(child, 'name'), lower.optional(child, 'value'), type);
    return declares === 'block' ? variable : { ...variable, declares };
  });
  return variables.length > 1 ? block(at(syntax), variables) : (variables[0] ?? nothing(at(syntax)));
}
