import {
  binary,
  callOf,
  constant,
  declare,
  memberOf,
  named,
  nothing,
  operatorOf,
  unary,
} from '../../analysis/ir/build';
import { group, ignored, list, number, spread } from '../../analysis/ir/common-lowering';
import { at, childOfType, childrenOf, type Lowering, type LoweringTable } from '../../analysis/ir/lowering';
import type { Node } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { lowerAnnotations } from './annotations';
import { lowerLambda, lowerStatements, withLastValue } from './blocks';
import { lowerCall } from './calls';
import { lowerClass, lowerObjectLiteral } from './classes';
import { scopeOf, unquoted } from './context';
import { lowerElvis, lowerFor, lowerIf, lowerReturn, lowerTry, lowerWhen, lowerWhile } from './control';
import { lowerFreeFunction, lowerFreeVariable, lowerFunction } from './declarations';
import { lowerName, lowerProperty, lowerThis, lowerType, typeIn } from './names';
import { setterOf } from './receivers';
import { lowerCharacter, lowerString } from './strings';

type Rule = LoweringTable[string];

/** The grammar reads `!names.isEmpty()` as `(!names).isEmpty()`. */
const outsidePrefix =
  (rule: Rule): Rule =>
  (syntax, lower) => {
    const { hoisted } = scopeOf(lower);
    const symbol = lower.text.charAt(syntax.startIndex);
    if ((symbol !== '!' && symbol !== '-') || hoisted.has(syntax.startIndex)) return rule(syntax, lower);
    hoisted.add(syntax.startIndex);
    return unary(at(syntax), symbol, rule(syntax, lower));
  };

const lowerUnary: Rule = (syntax, lower) => {
  const span = at(syntax);
  const symbol = lower.fieldSource(syntax, 'operator');
  const operand = lower.field(syntax, 'argument');
  if (symbol === '++' || symbol === '--')
    return { kind: 'assign', ...span, target: operand, value: constant(span, 1), operator: 'other' };
  return symbol === '!!' || scopeOf(lower).hoisted.has(span.start) ? operand : unary(span, symbol, operand);
};

const lowerNavigation: Rule = (syntax, lower) => {
  const [first = syntax, word] = childrenOf(syntax);
  const object = lower.node(first);
  const name = unquoted(lower.source(word));
  if (!lower.text.slice(first.endIndex, word?.startIndex).includes('::'))
    return lowerProperty(at(syntax), object, name);
  // `Note::class` stands for the class, as `Note.class` does in Java.
  return name === 'class' ? object : { kind: 'other', ...at(syntax), parts: [object] };
};

const lowerAssignment: Rule = (syntax, lower) => {
  const span = at(syntax);
  const scope = scopeOf(lower);
  const symbol = lower.fieldSource(syntax, 'operator');
  const [target, value] = [lower.field(syntax, 'left'), lower.field(syntax, 'right')];
  const call = (object: Node, method: string): Node => callOf(span, memberOf(target, object, method), [value]);
  if (symbol === '+=' && value.kind === 'string' && scope.kindOf(target) === 'list') return call(target, 'add');
  if (symbol !== '=') return { kind: 'assign', ...span, target, value, operator: operatorOf(symbol.slice(0, -1)) };
  if (target.kind === 'member' || target.kind === 'name') {
    const implicit = scope.enclosing.receivers.map(({ variable }) => named(target, variable));
    for (const object of target.kind === 'member' ? [target.object] : implicit) {
      const setter = setterOf(scope.kindOf(object), target.name);
      if (setter) return call(object, setter);
    }
  }
  return { kind: 'assign', ...span, target, value };
};

const lowerInfix: Rule = (syntax, lower) => {
  const [left, word, right] = childrenOf(syntax);
  const parts = [left, right].flatMap((operand) => (operand ? lower.node(operand) : []));
  return lower.source(word) === 'to'
    ? { kind: 'list', ...at(syntax), items: parts, isTuple: true }
    : { kind: 'other', ...at(syntax), parts };
};

const lowerImport: Rule = (syntax, lower) => {
  const span = at(syntax);
  const path = childOfType(syntax, 'qualified_identifier');
  const module = unquoted(lower.source(path)).replace(/\s|\.Companion\b/g, '');
  if (syntax.children.some((child) => child.type === '*')) return { kind: 'import', ...span, module, all: true };
  const name = unquoted(lower.source(childOfType(syntax, 'identifier') ?? childrenOf(path).at(-1)));
  scopeOf(lower).imported.set(name, module);
  return declare(span, named(span, name), { kind: 'import', ...span, module });
};

const lastChild: Rule = (syntax, lower) => {
  const child = childrenOf(syntax).at(-1);
  return child ? lower.node(child) : nothing(at(syntax));
};

export const KOTLIN_LOWERING: LoweringTable = {
  identifier: (syntax, lower) => lowerName(at(syntax), lower),
  string_literal: lowerString,
  multiline_string_literal: lowerString,
  character_literal: lowerCharacter,
  number_literal: number,
  float_literal: number,
  collection_literal: list,
  parenthesized_expression: group,
  as_expression: group,
  spread_expression: spread,
  labeled_expression: (syntax, lower) => {
    const label = /^(break|continue)@/.exec(lower.source(syntax))?.[1] as 'break' | 'continue' | undefined;
    return label ? { kind: 'exit', ...at(syntax), how: label, value: undefined } : lastChild(syntax, lower);
  },
  this_expression: (syntax, lower) => lowerThis(at(syntax), lower, lower.source(childOfType(syntax, 'identifier'))),
  super_expression: (syntax) => named(at(syntax), 'super'),
  callable_reference: (syntax, lower) =>
    (lower.source(syntax).endsWith('class') && lowerType(typeIn(syntax), lower)) || nothing(at(syntax)),
  navigation_expression: outsidePrefix(lowerNavigation),
  call_expression: outsidePrefix(lowerCall),
  index_expression: outsidePrefix((syntax, lower) => {
    const [object = nothing(at(syntax)), index = nothing(at(syntax))] = lower.children(syntax);
    return { kind: 'index', ...at(syntax), object, index };
  }),
  unary_expression: lowerUnary,
  binary_expression: (syntax, lower) =>
    lower.fieldSource(syntax, 'operator') === '?:'
      ? lowerElvis(at(syntax), lower.field(syntax, 'left'), lower.field(syntax, 'right'), lower)
      : lower.binary(syntax),
  in_expression: (syntax, lower) => {
    const symbol = syntax.children.some((child) => child.type === '!in') ? 'not in' : 'in';
    return binary(at(syntax), symbol, lower.field(syntax, 'left'), lower.field(syntax, 'right'));
  },
  infix_expression: lowerInfix,
  range_expression: (syntax, lower) => ({
    kind: 'operation',
    ...at(syntax),
    operator: 'other',
    operands: childrenOf(syntax).map((child) => lower.node(child)),
  }),
  assignment: lowerAssignment,
  block: (syntax, lower) => scopeOf(lower).within({}, () => withLastValue(at(syntax), lowerStatements(syntax, lower))),
  if_expression: lowerIf,
  when_expression: lowerWhen,
  try_expression: lowerTry,
  for_statement: lowerFor,
  while_statement: lowerWhile,
  do_while_statement: lowerWhile,
  return_expression: lowerReturn,
  throw_expression: (syntax, lower) => ({ kind: 'exit', ...at(syntax), how: 'throw', value: lower.first(syntax) }),
  lambda_literal: lowerLambda,
  anonymous_function: (syntax, lower) => lowerFunction(syntax, lower, 'lambda'),
  function_declaration: lowerFreeFunction,
  property_declaration: lowerFreeVariable,
  class_declaration: lowerClass,
  object_declaration: lowerClass,
  object_literal: lowerObjectLiteral,
  import: lowerImport,
  package_header: (syntax, lower) => ({
    kind: 'import',
    ...at(syntax),
    module: unquoted(lower.source(childOfType(syntax, 'qualified_identifier'))),
    all: true,
  }),
  user_type: ignored,
  nullable_type: ignored,
  type_alias: ignored,
  modifiers: ignored,
};

/** What a call means depends on the functions that the rest of the file declares, so no part of an earlier parse is kept. */
export function lowerFile(root: Syntax, lower: Lowering): Node[] {
  const scope = scopeOf(lower);
  scope.annotations = lowerAnnotations(lower);
  scope.noteFunctions(root, lower);
  return lower.children(root);
}
