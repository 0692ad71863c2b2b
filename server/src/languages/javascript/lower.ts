import { type CaseNode, type EntryNode, lastName, type Node, withoutGroups } from '../../analysis/ir/nodes';
import { block, callOf, constant, declare, eachLoop, memberOf, named, nothing, scoped } from '../../analysis/ir/build';
import {
  assignment,
  BRACE_LOWERING,
  countingLoop,
  group,
  identifier,
  ignored,
  list,
  number,
  scopedBody,
  spread,
} from '../../analysis/ir/common-lowering';
import { at, childrenOf, fieldsOf, type Lowering, type LoweringTable } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';
import { declaration, lowerClass, lowerField, lowerFunction, lowerMethod, lowerVariables } from './declarations';
import { lowerExport, lowerImport, withCommonJs } from './imports';
import { lowerString } from './strings';

/** Tags that paste their values into the text, as a template without a tag does. */
const PASTING_TAG = /^(?:raw|dedent|outdent|stripIndents?|oneLine|unindent)$/;

function lowerTagged(syntax: Syntax, tag: Node, template: Syntax, lower: Lowering): Node {
  const name = lastName(tag);
  const isRaw = lower.text.slice(tag.start, tag.end) === 'String.raw';
  const text = lowerString(template, lower, isRaw);
  return PASTING_TAG.test(name) ? text : callOf(at(syntax), tag, [{ ...text, tag: name }], 'tag');
}

function lowerCall(syntax: Syntax, lower: Lowering): Node {
  const callee = lower.field(syntax, 'function');
  const given = syntax.childForFieldName('arguments');
  if (given?.type === 'template_string') return lowerTagged(syntax, callee, given, lower);
  const args = lower.children(given);
  const [first] = args;
  if (callee.kind === 'name' && (callee.name === 'require' || callee.name === 'import') && first?.kind === 'string') {
    return { kind: 'import', ...at(syntax), module: lower.text.slice(first.start + 1, first.end - 1) };
  }
  return callOf(at(syntax), callee, args);
}

function lowerEntry(syntax: Syntax, lower: Lowering): EntryNode {
  const entry = (key: Syntax | null, value: Node): EntryNode => {
    const isWord = key?.type.includes('identifier');
    const lowered = !key ? undefined : isWord ? constant(at(key), lower.source(key)) : lower.node(key);
    return { kind: 'entry', ...at(syntax), key: lowered, value };
  };
  switch (syntax.type) {
    case 'pair':
    case 'pair_pattern':
      return entry(syntax.childForFieldName('key'), lower.field(syntax, 'value'));
    case 'method_definition':
      return entry(syntax.childForFieldName('name'), lowerMethod(syntax, lower));
    case 'object_assignment_pattern':
      return entry(syntax.childForFieldName('left'), assignment(syntax, lower));
    case 'shorthand_property_identifier':
    case 'shorthand_property_identifier_pattern':
      return entry(syntax, lower.node(syntax));
    default:
      return entry(null, syntax.type === 'ERROR' ? lower.other(syntax) : lower.first(syntax));
  }
}

const record: LoweringTable[string] = (syntax, lower) => ({
  kind: 'record',
  ...at(syntax),
  entries: childrenOf(syntax).map((child) => lowerEntry(child, lower)),
});

/** `[, second]` has a gap that no child stands for. */
const array: LoweringTable[string] = (syntax, lower) => {
  const items: Node[] = [];
  let isFilled = false;
  for (const child of syntax.children) {
    if (!child || child.type === 'comment') continue;
    if (child.isNamed) items.push(lower.node(child));
    else if (child.type === ',' && !isFilled) items.push(nothing(at(child)));
    isFilled = child.isNamed;
  }
  return { kind: 'list', ...at(syntax), items };
};

function lowerSwitch(syntax: Syntax, lower: Lowering): Node {
  const cases = childrenOf(syntax.childForFieldName('body')).map((clause): CaseNode => {
    const test = lower.optional(clause, 'value');
    const statements = fieldsOf(clause, 'body').map((child) => lower.node(child));
    return { kind: 'case', ...at(clause), tests: test ? [test] : [], body: statements, fallsThrough: true };
  });
  return { kind: 'switch', ...at(syntax), subject: lower.field(syntax, 'value'), cases };
}

function lowerForIn(syntax: Syntax, lower: Lowering): Node {
  const source = lower.field(syntax, 'right');
  const isOverKeys = lower.fieldSource(syntax, 'operator') === 'in';
  const items = isOverKeys ? callOf(source, memberOf(source, named(source, 'Object'), 'keys'), [source]) : source;
  return scoped(at(syntax), [eachLoop(at(syntax), lower.field(syntax, 'left'), items, lower.field(syntax, 'body'))]);
}

const declaredFunction: LoweringTable[string] = (syntax, lower) =>
  declaration(lowerFunction(syntax, lower, 'function'));
const functionValue: LoweringTable[string] = (syntax, lower) => lowerFunction(syntax, lower, 'function');
const declaredClass: LoweringTable[string] = (syntax, lower) => declaration(lowerClass(syntax, lower));

export const JAVASCRIPT_LOWERING: LoweringTable = {
  ...BRACE_LOWERING,
  statement_block: scopedBody,
  else_clause: (syntax, lower) => lower.first(syntax),
  string: lowerString,
  template_string: lowerString,
  number,
  null: (syntax) => constant(at(syntax), null),
  undefined: (syntax) => constant(at(syntax), null),
  import: identifier,
  shorthand_property_identifier: identifier,
  shorthand_property_identifier_pattern: identifier,
  member_expression: (syntax, lower) =>
    memberOf(at(syntax), lower.field(syntax, 'object'), lower.fieldSource(syntax, 'property')),
  subscript_expression: (syntax, lower) => ({
    kind: 'index',
    ...at(syntax),
    object: lower.field(syntax, 'object'),
    index: lower.field(syntax, 'index'),
  }),
  call_expression: lowerCall,
  new_expression: (syntax, lower) =>
    callOf(
      at(syntax),
      withoutGroups(lower.field(syntax, 'constructor')),
      lower.children(syntax.childForFieldName('arguments')),
      'new',
    ),
  assignment_expression: (syntax, lower) => withCommonJs(assignment(syntax, lower)),
  assignment_pattern: assignment,
  await_expression: group,
  as_expression: group,
  satisfies_expression: group,
  non_null_expression: group,
  computed_property_name: group,
  type_assertion: (syntax, lower) => lower.children(syntax).at(-1) ?? nothing(at(syntax)),
  yield_expression: (syntax, lower) => ({
    kind: 'exit',
    ...at(syntax),
    how: 'yield',
    value: lower.children(syntax)[0],
  }),
  array: list,
  array_pattern: array,
  object: record,
  object_pattern: record,
  spread_element: spread,
  rest_pattern: spread,
  arrow_function: (syntax, lower) => lowerFunction(syntax, lower, 'lambda'),
  function_expression: functionValue,
  generator_function: functionValue,
  function_declaration: declaredFunction,
  generator_function_declaration: declaredFunction,
  method_definition: lowerMethod,
  field_definition: lowerField,
  public_field_definition: lowerField,
  enum_assignment: lowerField,
  class: lowerClass,
  class_declaration: declaredClass,
  abstract_class_declaration: declaredClass,
  enum_declaration: declaredClass,
  internal_module: declaredClass,
  lexical_declaration: lowerVariables,
  variable_declaration: lowerVariables,
  import_statement: lowerImport,
  export_statement: lowerExport,
  switch_statement: lowerSwitch,
  for_statement: countingLoop('initializer', 'increment'),
  for_in_statement: lowerForIn,
  try_statement: (syntax, lower) => {
    const handler = lower.optional(syntax, 'handler');
    const cleanup = lower.optional(syntax, 'finalizer');
    return {
      kind: 'try',
      ...at(syntax),
      body: lower.field(syntax, 'body'),
      handlers: handler ? [handler] : [],
      cleanup,
    };
  },
  catch_clause: (syntax, lower) =>
    scoped(at(syntax), [
      declare(at(syntax), lower.field(syntax, 'parameter'), nothing(at(syntax))),
      lower.field(syntax, 'body'),
    ]),
  finally_clause: (syntax, lower) => lower.first(syntax),
  jsx_attribute: (syntax, lower) =>
    block(
      at(syntax),
      childrenOf(syntax).flatMap((child) => (child.type === 'string' ? [] : [lower.node(child)])),
    ),
  regex: (syntax) => callOf(at(syntax), named(at(syntax), 'RegExp'), [], 'new'),
  decorator: ignored,
  type_arguments: ignored,
  implements_clause: ignored,
  interface_declaration: ignored,
  type_alias_declaration: ignored,
  ambient_declaration: ignored,
  function_signature: ignored,
  method_signature: ignored,
  abstract_method_signature: ignored,
};
