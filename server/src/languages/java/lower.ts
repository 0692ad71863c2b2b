import type {
  CallNode,
  CaseNode,
  ClassNode,
  Declared,
  EntryNode,
  FunctionNode,
  Node,
  ParameterNode,
} from '../../analysis/ir/nodes';
import {
  block,
  callOf,
  constant,
  declare,
  dotted,
  eachLoop,
  lambda,
  memberOf,
  named,
  nothing,
  parameter,
  scoped,
} from '../../analysis/ir/build';
import {
  BRACE_LOWERING,
  countingLoop,
  identifier,
  ignored,
  list,
  number,
  scopedBody,
} from '../../analysis/ir/common-lowering';
import { at, childOfType, childrenOf, fieldsOf, type Lowering, type LoweringTable } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';
import { lowerString } from './strings';

/** The class that a type names, without its type arguments. An array names none. */
function lowerType(type: Syntax | null | undefined, lower: Lowering): Node | undefined {
  const path = /^([\w$.]+)(?:<[^]*>)?$/.exec(lower.source(type))?.[1];
  if (!type || !path || path === 'var') return undefined;
  return dotted(at(type), path);
}

function lowerAnnotation(syntax: Syntax, lower: Lowering): CallNode {
  const name = syntax.childForFieldName('name') ?? syntax;
  const args: Node[] = [];
  const keywords: EntryNode[] = [];
  for (const child of childrenOf(syntax.childForFieldName('arguments'))) {
    const key = child.type === 'element_value_pair' ? child.childForFieldName('key') : null;
    if (!key) args.push(lower.node(child));
    else
      keywords.push({
        kind: 'entry',
        ...at(child),
        key: constant(at(key), lower.source(key)),
        value: lower.field(child, 'value'),
      });
  }
  return { ...callOf(at(syntax), dotted(at(name), lower.source(name)), args), keywords };
}

function declaredBy(syntax: Syntax, lower: Lowering): Declared {
  const annotations: CallNode[] = [];
  const modifiers: string[] = [];
  for (const child of childOfType(syntax, 'modifiers')?.children ?? []) {
    if (child.type.endsWith('annotation')) annotations.push(lowerAnnotation(child, lower));
    else if (child && !child.isNamed) modifiers.push(child.type);
  }
  return { annotations, modifiers, typeSource: lower.fieldSource(syntax, 'type') || undefined };
}

function lowerParameter(syntax: Syntax, lower: Lowering): ParameterNode {
  const rest = syntax.type === 'spread_parameter' ? childOfType(syntax, 'variable_declarator') : undefined;
  if (rest) return parameter(lower.field(rest, 'name'), { ...declaredBy(syntax, lower), gathers: 'positional' });
  return parameter(lower.optional(syntax, 'name') ?? lower.node(syntax), {
    ...declaredBy(syntax, lower),
    type: lowerType(syntax.childForFieldName('type'), lower),
  });
}

function parametersOf(syntax: Syntax, lower: Lowering): ParameterNode[] {
  const parameters = syntax.childForFieldName('parameters');
  return (parameters?.type === 'identifier' ? [parameters] : childrenOf(parameters)).map((child) =>
    lowerParameter(child, lower),
  );
}

function lowerMethod(syntax: Syntax, lower: Lowering): FunctionNode {
  const declared = declaredBy(syntax, lower);
  const statements = lower.statements(syntax.childForFieldName('body'));
  // JUnit 4 says in an annotation what JUnit 5 says with assertThrows.
  const expectation = /@Test\s*\(\s*expected\b/.test(lower.source(childOfType(syntax, 'modifiers')))
    ? [callOf(at(syntax), named(at(syntax), 'assertThrows'), [])]
    : undefined;
  return {
    kind: 'function',
    ...at(syntax),
    ...declared,
    name: lower.fieldSource(syntax, 'name'),
    parameters: parametersOf(syntax, lower),
    body: expectation
      ? [{ kind: 'with', ...at(syntax), resources: expectation, body: block(at(syntax), statements) }]
      : statements,
    role:
      syntax.type !== 'method_declaration'
        ? 'constructor'
        : declared.modifiers?.some((word) => ['static', 'private', 'final'].includes(word))
          ? 'static'
          : 'method',
    returnType: lowerType(syntax.childForFieldName('type'), lower),
  };
}

/** `PLANT("plant") { … }` is a field that holds `new Kind("plant")`, and a subclass if it has a body. */
function lowerEnumConstant(syntax: Syntax, type: Syntax, lower: Lowering): Node {
  const args = lower.children(syntax.childForFieldName('arguments'));
  const made = callOf(at(syntax), named(at(syntax), lower.source(type)), args, 'new');
  const field = { ...declare(at(syntax), lower.field(syntax, 'name'), made), modifiers: ['enum', 'static', 'final'] };
  const content = syntax.childForFieldName('body');
  return content ? block(at(syntax), [field, classOf(content, content, [type], lower)]) : field;
}

function lowerMembers(syntax: Syntax, content: Syntax | null, lower: Lowering): Node[] {
  const name = syntax.type === 'enum_declaration' ? syntax.childForFieldName('name') : null;
  if (!name) return lower.statements(content);
  return childrenOf(content).map((child) =>
    child.type === 'enum_constant' ? lowerEnumConstant(child, name, lower) : lower.node(child),
  );
}

function classOf(syntax: Syntax, content: Syntax | null, types: readonly Syntax[], lower: Lowering): ClassNode {
  const members = lowerMembers(syntax, content, lower).flatMap((member) =>
    member.kind === 'block' && !member.isScope ? member.body : [member],
  );
  return {
    kind: 'class',
    ...at(syntax),
    name: lower.fieldSource(syntax, 'name'),
    bases: types.flatMap((type) => lowerType(type, lower) ?? []),
    methods: members.filter((member) => member.kind === 'function'),
    body: members.filter((member) => member.kind !== 'function'),
    opensScope: true,
  };
}

function lowerClass(syntax: Syntax, lower: Lowering): Node {
  const interfaces = syntax.childForFieldName('interfaces') ?? childOfType(syntax, 'extends_interfaces');
  const types = [
    ...childrenOf(syntax.childForFieldName('superclass')),
    ...childrenOf(childOfType(interfaces, 'type_list')),
  ];
  const value = classOf(syntax, syntax.childForFieldName('body'), types, lower);
  const components = parametersOf(syntax, lower).map(({ target, type, annotations, typeSource }) => ({
    ...declare(target, target, undefined, type),
    annotations,
    typeSource,
  }));
  const { annotations, modifiers: written = [] } = declaredBy(syntax, lower);
  const modifiers =
    syntax.type === 'class_declaration' ? written : [...written, syntax.type.replace('_declaration', '')];
  return declare(value, named(value, value.name), {
    ...value,
    annotations,
    modifiers,
    body: [...components, ...value.body],
  });
}

function lowerNew(syntax: Syntax, lower: Lowering): Node {
  const type = syntax.childForFieldName('type');
  const callee = lowerType(type, lower) ?? nothing(at(syntax));
  const created = callOf(at(syntax), callee, lower.children(syntax.childForFieldName('arguments')), 'new');
  const content = childOfType(syntax, 'class_body');
  if (!content || !type) return created;
  // The body of an anonymous class may fill the object in any way.
  return { kind: 'other', ...at(syntax), parts: [created, classOf(content, content, [type], lower)] };
}

function lowerInvocation(syntax: Syntax, lower: Lowering): Node {
  const object = lower.optional(syntax, 'object');
  const word = syntax.childForFieldName('name') ?? syntax;
  const name = lower.source(word);
  const callee: Node = object
    ? memberOf({ start: object.start, end: word.endIndex }, object, name)
    : { kind: 'name', ...at(word), name, isMethod: true };
  return callOf(at(syntax), callee, lower.children(syntax.childForFieldName('arguments')));
}

function lowerVariable(syntax: Syntax, type: Syntax | null, lower: Lowering): Node {
  return declare(at(syntax), lower.field(syntax, 'name'), lower.optional(syntax, 'value'), lowerType(type, lower));
}

function lowerVariables(syntax: Syntax, lower: Lowering): Node {
  const type = syntax.childForFieldName('type');
  const declared = childrenOf(syntax).flatMap((child) => {
    if (child.type === 'ERROR') return [lower.other(child)];
    if (child.type !== 'variable_declarator') return [];
    const variable = lowerVariable(child, type, lower);
    if (syntax.type === 'local_variable_declaration') return [variable];
    const typeSource = lower.source(type) + lower.fieldSource(child, 'dimensions');
    return [{ ...variable, ...declaredBy(syntax, lower), typeSource }];
  });
  return block(at(syntax), declared);
}

function lowerSwitch(syntax: Syntax, lower: Lowering): Node {
  const cases = childrenOf(syntax.childForFieldName('body')).map((clause): CaseNode => {
    const children = childrenOf(clause);
    const tests = children.flatMap((child) => (child.type === 'switch_label' ? lower.children(child) : []));
    const written = children.filter((child) => child.type !== 'switch_label');
    const inner = written.length === 1 && written[0]?.type === 'block' ? childrenOf(written[0]) : written;
    const isYielding = inner.at(-1)?.type === 'yield_statement';
    const statements = (isYielding ? inner : written).map((child) => lower.node(child));
    // With a `yield` further up, the last one is not the only value.
    if (isYielding && lower.source(clause).split(/\byield\b/).length > 2) statements.push(nothing(at(clause)));
    return {
      kind: 'case',
      ...at(clause),
      tests,
      body: statements,
      fallsThrough: clause.type !== 'switch_rule' && !isYielding,
    };
  });
  return { kind: 'switch', ...at(syntax), subject: lower.field(syntax, 'condition'), cases };
}

function lowerTry(syntax: Syntax, lower: Lowering): Node {
  const resources = lower.children(syntax.childForFieldName('resources'));
  const clauses = (type: string): Node[] =>
    childrenOf(syntax).flatMap((child) => (child.type === type ? [lower.node(child)] : []));
  const tried = scoped(at(syntax), [...resources, lower.field(syntax, 'body')]);
  return {
    kind: 'try',
    ...at(syntax),
    body: tried,
    handlers: clauses('catch_clause'),
    cleanup: clauses('finally_clause')[0],
  };
}

function lowerImport(syntax: Syntax, lower: Lowering): Node {
  const span = at(syntax);
  const module = lower.source(syntax.namedChild(0)).replace(/\s/g, '');
  if (childOfType(syntax, 'asterisk')) return { kind: 'import', ...span, module, all: true };
  return declare(span, named(span, module.slice(module.lastIndexOf('.') + 1)), { kind: 'import', ...span, module });
}

export const JAVA_LOWERING: LoweringTable = {
  ...BRACE_LOWERING,
  block: scopedBody,
  string_literal: lowerString,
  character_literal: lowerString,
  decimal_integer_literal: number,
  decimal_floating_point_literal: number,
  null_literal: (syntax) => constant(at(syntax), null),
  type_identifier: identifier,
  field_access: (syntax, lower) =>
    memberOf(at(syntax), lower.field(syntax, 'object'), lower.fieldSource(syntax, 'field')),
  array_access: (syntax, lower) => ({
    kind: 'index',
    ...at(syntax),
    object: lower.field(syntax, 'array'),
    index: lower.field(syntax, 'index'),
  }),
  array_initializer: list,
  element_value_array_initializer: list,
  class_literal: (syntax, lower) => lowerType(syntax.namedChild(0), lower) ?? nothing(at(syntax)),
  array_creation_expression: (syntax, lower) => {
    const items = lower.optional(syntax, 'value');
    return items ? { ...items, ...at(syntax) } : nothing(at(syntax));
  },
  cast_expression: (syntax, lower) => ({ kind: 'group', ...at(syntax), value: lower.field(syntax, 'value') }),
  method_invocation: lowerInvocation,
  object_creation_expression: lowerNew,
  explicit_constructor_invocation: (syntax, lower) => {
    const callee = named(at(syntax), lower.fieldSource(syntax, 'constructor'));
    return callOf(at(syntax), callee, lower.children(syntax.childForFieldName('arguments')));
  },
  lambda_expression: (syntax, lower) => lambda(at(syntax), parametersOf(syntax, lower), lower.field(syntax, 'body')),
  local_variable_declaration: lowerVariables,
  field_declaration: lowerVariables,
  constant_declaration: lowerVariables,
  resource: (syntax, lower) =>
    syntax.childForFieldName('name')
      ? lowerVariable(syntax, syntax.childForFieldName('type'), lower)
      : lower.first(syntax),
  enum_body_declarations: (syntax, lower) => block(at(syntax), lower.statements(syntax)),
  static_initializer: (syntax, lower) => lower.first(syntax),
  method_declaration: lowerMethod,
  constructor_declaration: lowerMethod,
  compact_constructor_declaration: lowerMethod,
  class_declaration: lowerClass,
  interface_declaration: lowerClass,
  enum_declaration: lowerClass,
  record_declaration: lowerClass,
  switch_expression: lowerSwitch,
  yield_statement: (syntax, lower) => lower.first(syntax),
  for_statement: countingLoop('init', 'update'),
  enhanced_for_statement: (syntax, lower) => {
    const [type] = fieldsOf(syntax, 'type');
    const loop = eachLoop(
      at(syntax),
      lower.field(syntax, 'name'),
      lower.field(syntax, 'value'),
      lower.field(syntax, 'body'),
      lowerType(type, lower),
    );
    return scoped(loop, [loop]);
  },
  try_statement: lowerTry,
  try_with_resources_statement: lowerTry,
  catch_clause: (syntax, lower) => lower.field(syntax, 'body'),
  finally_clause: (syntax, lower) => lower.first(syntax),
  synchronized_statement: (syntax, lower) => lower.field(syntax, 'body'),
  import_declaration: lowerImport,
  package_declaration: (syntax, lower) => ({
    kind: 'import',
    ...at(syntax),
    module: lower.source(childrenOf(syntax).at(-1)),
    all: true,
  }),
  modifiers: ignored,
  annotation: lowerAnnotation,
  marker_annotation: lowerAnnotation,
  annotation_type_declaration: ignored,
};
