import { block, constant, named, nothing, operation, operatorOf, scoped, unary } from './build';
import type { Node } from './nodes';
import { at, fieldsOf, type LoweringTable } from './lowering';

const exit =
  (how: 'return' | 'throw' | 'break' | 'continue'): LoweringTable[string] =>
  (syntax, lower) => ({ kind: 'exit', ...at(syntax), how, value: lower.children(syntax)[0] });

export const group: LoweringTable[string] = (syntax, lower) => ({
  kind: 'group',
  ...at(syntax),
  value: lower.first(syntax),
});

export const list: LoweringTable[string] = (syntax, lower) => ({
  kind: 'list',
  ...at(syntax),
  items: lower.children(syntax),
});

export const spread: LoweringTable[string] = (syntax, lower) => ({
  kind: 'spread',
  ...at(syntax),
  value: lower.first(syntax),
});

export const body: LoweringTable[string] = (syntax, lower) => block(at(syntax), lower.statements(syntax));

export const scopedBody: LoweringTable[string] = (syntax, lower) => scoped(at(syntax), lower.statements(syntax));

export const ignored: LoweringTable[string] = (syntax) => nothing(at(syntax));

export const identifier: LoweringTable[string] = (syntax, lower) => {
  const span = at(syntax);
  return named(span, lower.text.slice(span.start, span.end));
};

export const number: LoweringTable[string] = (syntax, lower) => {
  const digits = lower.source(syntax).replace(/_|[lLn]$/g, '');
  const isDecimal = /^(?:0|[1-9]\d*)(?:\.\d*[1-9])?$/.test(digits) && digits.length < 16;
  return isDecimal ? constant(at(syntax), Number(digits)) : operation(at(syntax), 'other', []);
};

export const conditional: LoweringTable[string] = (syntax, lower) => ({
  kind: 'if',
  ...at(syntax),
  test: lower.field(syntax, 'condition'),
  then: lower.field(syntax, 'consequence'),
  otherwise: lower.optional(syntax, 'alternative'),
});

const whileLoop: LoweringTable[string] = (syntax, lower) => ({
  kind: 'loop',
  ...at(syntax),
  test: lower.optional(syntax, 'condition'),
  body: lower.field(syntax, 'body'),
});

/** `for (start; test; step)`, given the grammar's names for the first and last parts. */
export function countingLoop(startField: string, stepField: string): LoweringTable[string] {
  return (syntax, lower) => {
    const span = at(syntax);
    const parts = (field: string): Node[] => fieldsOf(syntax, field).map((child) => lower.node(child));
    const round = block(span, [...parts('body'), ...parts(stepField)]);
    return scoped(span, [...parts(startField), { kind: 'loop', ...span, test: parts('condition')[0], body: round }]);
  };
}

/** The node types that all the grammars name and shape alike. */
export const COMMON_LOWERING: LoweringTable = {
  identifier,
  true: (syntax) => constant(at(syntax), true),
  false: (syntax) => constant(at(syntax), false),
  parenthesized_expression: group,
  expression_statement: (syntax, lower) => lower.first(syntax),
  return_statement: exit('return'),
  throw_statement: exit('throw'),
  raise_statement: exit('throw'),
  break_statement: exit('break'),
  continue_statement: exit('continue'),
  while_statement: whileLoop,
};

export const assignment: LoweringTable[string] = (syntax, lower) => {
  const symbol = syntax.childForFieldName('operator')?.type ?? '=';
  const operator = symbol === '=' ? undefined : operatorOf(symbol.slice(0, -1));
  return {
    kind: 'assign',
    ...at(syntax),
    target: lower.field(syntax, 'left'),
    value: lower.field(syntax, 'right'),
    operator,
  };
};

/** What JavaScript and Java have in common besides. */
export const BRACE_LOWERING: LoweringTable = {
  ...COMMON_LOWERING,
  this: (syntax) => ({ kind: 'this', ...at(syntax) }),
  super: identifier,
  if_statement: conditional,
  ternary_expression: conditional,
  do_statement: (syntax, lower) => ({ kind: 'loop', ...at(syntax), body: block(at(syntax), lower.children(syntax)) }),
  assignment_expression: assignment,
  augmented_assignment_expression: assignment,
  binary_expression: (syntax, lower) => lower.binary(syntax),
  unary_expression: (syntax, lower) => unary(at(syntax), lower.fieldSource(syntax, 'operator'), lower.first(syntax)),
  update_expression: (syntax, lower) => ({
    kind: 'assign',
    ...at(syntax),
    target: lower.first(syntax),
    value: constant(at(syntax), 1),
    operator: 'other',
  }),
};
