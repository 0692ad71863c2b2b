import type { CaseNode, EntryNode, Node } from '../../analysis/ir/nodes';
import {
  binary,
  block,
  callOf,
  constant,
  declare,
  eachLoop,
  lambda,
  memberOf,
  named,
  nothing,
  operation,
  operatorOf,
  parameter,
} from '../../analysis/ir/build';
import { body, COMMON_LOWERING, group, ignored, list, number, spread } from '../../analysis/ir/common-lowering';
import { at, childOfType, childrenOf, fieldsOf, type Lowering, type LoweringTable } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';
import { lowerClass, lowerFunction, lowerType, parametersOf } from './declarations';
import { lowerString } from './strings';

function lowerEntry(syntax: Syntax, lower: Lowering): EntryNode {
  if (syntax.type === 'dictionary_splat')
    return { kind: 'entry', ...at(syntax), key: undefined, value: lower.first(syntax) };
  const name = syntax.childForFieldName('name');
  const key = name ? constant(at(name), lower.source(name)) : lower.field(syntax, 'key');
  return { kind: 'entry', ...at(syntax), key, value: lower.field(syntax, 'value') };
}

function lowerCall(syntax: Syntax, lower: Lowering): Node {
  const callee = lower.field(syntax, 'function');
  const given = syntax.childForFieldName('arguments');
  const args: Node[] = [];
  const keywords: EntryNode[] = [];
  for (const child of given?.type === 'generator_expression' ? [given] : childrenOf(given)) {
    const { type } = child;
    if (type === 'keyword_argument' || type === 'dictionary_splat') keywords.push(lowerEntry(child, lower));
    else args.push(lower.node(child));
  }
  return { kind: 'call', ...at(syntax), callee, args, keywords, form: 'call' };
}

/** `[f(x) for x in xs]` is `xs.map(f)`. With a condition or a second loop, it is filtered as well. */
function lowerComprehension(syntax: Syntax, lower: Lowering): Node {
  const [item, clause, ...more] = childrenOf(syntax);
  if (!item || clause?.type !== 'for_in_clause') return lower.other(syntax);
  const span = at(syntax);
  const steps = more.map((step) =>
    step.type === 'for_in_clause' ? declare(at(step), lower.field(step, 'left'), lower.other(step)) : lower.other(step),
  );
  const each = lambda(span, [parameter(lower.field(clause, 'left'))], lower.node(item));
  const source = memberOf(span, lower.field(clause, 'right'), 'map');
  const mapped = callOf(span, source, [{ ...each, body: [...steps, ...each.body] }]);
  if (syntax.type === 'dictionary_comprehension') return { kind: 'other', ...span, parts: [mapped] };
  return more.length > 0 ? callOf(span, memberOf(span, mapped, 'filter'), []) : mapped;
}

function lowerIf(syntax: Syntax, lower: Lowering): Node {
  const branches = [syntax, ...fieldsOf(syntax, 'alternative')];
  const cases = branches.map((branch): CaseNode => {
    const test = lower.optional(branch, 'condition');
    const statements = lower.statements(branch.childForFieldName(test ? 'consequence' : 'body'));
    return { kind: 'case', ...at(branch), tests: test ? [test] : [], body: statements, fallsThrough: false };
  });
  return { kind: 'switch', ...at(syntax), subject: undefined, cases };
}

function lowerMatch(syntax: Syntax, lower: Lowering): Node {
  const cases = childrenOf(syntax.childForFieldName('body')).map((clause): CaseNode => {
    const pattern = childOfType(clause, 'case_pattern');
    const isPlain = pattern && !clause.childForFieldName('guard');
    const tests =
      isPlain && lower.source(pattern) === '_' ? [] : [isPlain ? lower.first(pattern) : nothing(at(clause))];
    return {
      kind: 'case',
      ...at(clause),
      tests,
      body: lower.statements(clause.childForFieldName('consequence')),
      fallsThrough: false,
    };
  });
  return { kind: 'switch', ...at(syntax), subject: lower.field(syntax, 'subject'), cases };
}

function lowerTry(syntax: Syntax, lower: Lowering): Node {
  const clauses = (prefix: string): Node[] =>
    childrenOf(syntax).flatMap((child) =>
      child.type.startsWith(prefix) ? [block(at(child), lower.children(child))] : [],
    );
  const tried = block(at(syntax), [lower.field(syntax, 'body'), ...clauses('else')]);
  return { kind: 'try', ...at(syntax), body: tried, handlers: clauses('except'), cleanup: clauses('finally')[0] };
}

function lowerImport(syntax: Syntax, lower: Lowering): Node {
  const from = lower.fieldSource(syntax, 'module_name').replace(/\s/g, '');
  if (childOfType(syntax, 'wildcard_import')) return { kind: 'import', ...at(syntax), module: from, all: true };
  const bindings = fieldsOf(syntax, 'name').flatMap((item): Node[] => {
    const span = at(item);
    const alias = lower.fieldSource(item, 'alias');
    const name = alias ? lower.fieldSource(item, 'name') : lower.source(item);
    const imported: Node = { kind: 'import', ...span, module: from || name };
    if (from || alias)
      return [declare(span, named(span, alias || name), from ? memberOf(span, imported, name) : imported)];
    const [root = ''] = name.split('.');
    return [imported, declare(span, named(span, root), { kind: 'import', ...span, module: root })];
  });
  return block(at(syntax), bindings);
}

const tuple: LoweringTable[string] = (syntax, lower) => ({
  kind: 'list',
  ...at(syntax),
  items: lower.children(syntax),
  isTuple: true,
});

const outer: LoweringTable[string] = (syntax, lower) => ({
  kind: 'outer',
  ...at(syntax),
  names: childrenOf(syntax).map((name) => lower.source(name)),
});

export const PYTHON_LOWERING: LoweringTable = {
  ...COMMON_LOWERING,
  block: body,
  string: lowerString,
  concatenated_string: (syntax, lower) => operation(at(syntax), '+', lower.children(syntax)),
  integer: number,
  float: number,
  none: (syntax) => constant(at(syntax), null),
  type: ignored,
  await: group,
  attribute: (syntax, lower) =>
    memberOf(at(syntax), lower.field(syntax, 'object'), lower.fieldSource(syntax, 'attribute')),
  subscript: (syntax, lower) => {
    const object = lower.field(syntax, 'value');
    const index = syntax.childForFieldName('subscript');
    if (index?.type !== 'slice') {
      // `Annotated[int, key]` is indexed by a tuple.
      const items = fieldsOf(syntax, 'subscript').map((item) => lower.node(item));
      const tuple: Node = { kind: 'list', ...at(syntax), items, isTuple: true };
      return { kind: 'index', ...at(syntax), object, index: items.length === 1 ? (items[0] ?? tuple) : tuple };
    }
    const bounds = lower
      .source(index)
      .split(':')
      .map((bound) => bound.trim());
    const args = bounds.map((bound) =>
      /^(?:-?\d+)?$/.test(bound) ? constant(at(index), bound ? Number(bound) : null) : nothing(at(index)),
    );
    return callOf(at(syntax), memberOf(at(syntax), object, 'slice'), args);
  },
  call: lowerCall,
  list,
  list_pattern: list,
  set: list,
  tuple,
  tuple_pattern: tuple,
  pattern_list: tuple,
  expression_list: tuple,
  list_splat: spread,
  list_splat_pattern: spread,
  dictionary: (syntax, lower) => ({
    kind: 'record',
    ...at(syntax),
    entries: childrenOf(syntax).map((child) => lowerEntry(child, lower)),
  }),
  list_comprehension: lowerComprehension,
  set_comprehension: lowerComprehension,
  dictionary_comprehension: lowerComprehension,
  generator_expression: lowerComprehension,
  binary_operator: (syntax, lower) => lower.binary(syntax),
  boolean_operator: (syntax, lower) => lower.binary(syntax),
  unary_operator: (syntax, lower) => operation(at(syntax), 'other', lower.children(syntax)),
  not_operator: (syntax, lower) => operation(at(syntax), 'not', lower.children(syntax)),
  comparison_operator: (syntax, lower) => {
    const operands = lower.children(syntax);
    const [left, right] = operands;
    if (!left || !right || operands.length > 2) return operation(at(syntax), 'other', operands);
    return binary(at(syntax), syntax.childForFieldName('operators')?.type ?? '', left, right);
  },
  conditional_expression: (syntax, lower) => {
    const [then, test, otherwise] = lower.children(syntax);
    return then && test ? { kind: 'if', ...at(syntax), test, then, otherwise } : nothing(at(syntax));
  },
  lambda: (syntax, lower) => lambda(at(syntax), parametersOf(syntax, lower), lower.field(syntax, 'body')),
  yield: (syntax, lower) => ({ kind: 'exit', ...at(syntax), how: 'yield', value: lower.children(syntax)[0] }),
  assignment: (syntax, lower) => {
    const type = lowerType(syntax.childForFieldName('type'), lower);
    const variable = declare(at(syntax), lower.field(syntax, 'left'), lower.optional(syntax, 'right'), type);
    return type ? { ...variable, typeSource: lower.fieldSource(syntax, 'type') } : variable;
  },
  augmented_assignment: (syntax, lower) => ({
    kind: 'assign',
    ...at(syntax),
    target: lower.field(syntax, 'left'),
    value: lower.field(syntax, 'right'),
    operator: operatorOf(lower.fieldSource(syntax, 'operator').slice(0, -1)),
  }),
  delete_statement: (syntax, lower) => ({
    kind: 'assign',
    ...at(syntax),
    target: lower.first(syntax),
    value: nothing(at(syntax)),
    operator: 'other',
  }),
  named_expression: (syntax, lower) => declare(at(syntax), lower.field(syntax, 'name'), lower.field(syntax, 'value')),
  as_pattern: (syntax, lower) => declare(at(syntax), lower.field(syntax, 'alias'), lower.first(syntax)),
  as_pattern_target: (syntax, lower) => lower.first(syntax),
  function_definition: lowerFunction,
  class_definition: lowerClass,
  decorated_definition: (syntax, lower) => {
    const definition = syntax.childForFieldName('definition');
    const decorators = childrenOf(syntax).filter((child) => child.type === 'decorator');
    if (definition?.type === 'class_definition') return lowerClass(definition, lower, decorators);
    return definition ? lowerFunction(definition, lower, decorators) : lower.other(syntax);
  },
  if_statement: lowerIf,
  match_statement: lowerMatch,
  for_statement: (syntax, lower) => {
    const loop = eachLoop(
      at(syntax),
      lower.field(syntax, 'left'),
      lower.field(syntax, 'right'),
      lower.field(syntax, 'body'),
    );
    const otherwise = lower.optional(syntax, 'alternative');
    return otherwise
      ? block(loop, [loop, { kind: 'if', ...at(syntax), test: nothing(loop), then: otherwise, otherwise: undefined }])
      : loop;
  },
  try_statement: lowerTry,
  with_statement: (syntax, lower) => ({
    kind: 'with',
    ...at(syntax),
    resources: childrenOf(childOfType(syntax, 'with_clause')).map((item) => lower.field(item, 'value')),
    body: lower.field(syntax, 'body'),
  }),
  import_statement: lowerImport,
  import_from_statement: lowerImport,
  global_statement: outer,
  nonlocal_statement: outer,
};
