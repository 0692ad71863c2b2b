import { declare, memberOf, named, scoped } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import { type ClassNode, type FunctionNode, lastName, type Located, type Node } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { lowerBinding, lowerStatements } from './blocks';
import { callWith, lowerArguments } from './calls';
import { scopeOf, unquoted } from './context';
import {
  declaredBy,
  keywordsOf,
  lowerFunction,
  lowerInvocation,
  lowerParameter,
  lowerSecondaryConstructor,
  lowerVariable,
} from './declarations';
import { lowerType, typeIn } from './names';

const specifiersOf = (syntax: Syntax): Syntax[] => childrenOf(childOfType(syntax, 'delegation_specifiers'));
const bodyOf = (syntax: Syntax): Syntax | undefined =>
  childrenOf(syntax).find(({ type }) => type.endsWith('class_body'));

/** The superclass, which is the one with arguments, comes before the interfaces. */
function basesOf(syntax: Syntax, lower: Lowering): Node[] {
  const types = specifiersOf(syntax).map((specifier) => {
    const inner = childOfType(specifier, 'constructor_invocation') ?? childOfType(specifier, 'explicit_delegation');
    return { type: lowerType(typeIn(inner ?? specifier), lower), isClass: inner?.type === 'constructor_invocation' };
  });
  return types.sort((a, b) => Number(b.isClass) - Number(a.isClass)).flatMap(({ type }) => type ?? []);
}

const withModifier = (member: Node, word: string): Node =>
  member.kind === 'assign' || member.kind === 'function'
    ? { ...member, modifiers: [...(member.modifiers ?? []), word] }
    : member;

/** Java writes `Notes.INSTANCE.find()` and `Notes.Companion.find()`. */
function selfNamed({ start }: Located, name: string): Node {
  const span = { start, end: start };
  return withModifier(declare(span, named(span, name), { kind: 'this', ...span }), 'static');
}

function lowerMember(syntax: Syntax, lower: Lowering): Node[] {
  const span = at(syntax);
  switch (syntax.type) {
    case 'function_declaration':
      return [lowerFunction(syntax, lower, 'member')];
    case 'secondary_constructor':
      return [lowerSecondaryConstructor(syntax, lower)];
    case 'property_declaration':
      return lowerVariable(syntax, lower);
    case 'anonymous_initializer':
      return [scoped(span, lowerStatements(childOfType(syntax, 'block'), lower))];
    case 'companion_object': {
      const name = lower.fieldSource(syntax, 'name') || 'Companion';
      return [selfNamed(span, name), ...membersOf(syntax, lower).map((member) => withModifier(member, 'static'))];
    }
    default:
      return [lower.node(syntax)];
  }
}

/** `PLANT("plant") { … }` is a field that holds `Kind("plant")`, and a subclass if it has a body. */
function lowerEnumEntry(syntax: Syntax, type: string, lower: Lowering): Node[] {
  const span = at(syntax);
  const made = callWith(span, named(span, type), lowerArguments(childOfType(syntax, 'value_arguments'), lower), 'new');
  const field = { ...declare(span, lowerBinding(syntax, lower).target, made), modifiers: ['enum', 'static', 'final'] };
  return bodyOf(syntax) ? [field, { ...classOf(syntax, lower), bases: [named(span, type)] }] : [field];
}

function membersOf(syntax: Syntax, lower: Lowering): Node[] {
  return childrenOf(bodyOf(syntax)).flatMap((member) =>
    member.type === 'enum_entry'
      ? lowerEnumEntry(member, lower.fieldSource(syntax, 'name'), lower)
      : lowerMember(member, lower),
  );
}

/** `this.name = value` */
function storing(target: Node, value: Node): Node {
  const { start, end } = target;
  const field = memberOf(target, { kind: 'this', start, end }, lastName(target));
  return { kind: 'assign', start, end: Math.max(end, value.end), target: field, value };
}

interface PrimaryConstructor {
  readonly method: FunctionNode | undefined;
  readonly fields: readonly Node[];
}

function primaryConstructorOf(syntax: Syntax, lower: Lowering): PrimaryConstructor {
  const header = childOfType(syntax, 'primary_constructor');
  const written = childrenOf(childOfType(header, 'class_parameters')).filter(({ type }) => type === 'class_parameter');
  // The fields come first, so that they get the annotations.
  const properties = written.filter((child) => keywordsOf(child).length > 0);
  const fields = properties.map((child) => {
    const { target, type } = lowerBinding(child, lower);
    const field = {
      ...declare(at(child), target, undefined, type),
      ...declaredBy(child, typeIn(child), lower),
    };
    return { ...field, modifiers: [...field.modifiers, ...keywordsOf(child)] };
  });
  const parameters = written.map((child) => {
    const last = childrenOf(child).at(-1);
    const hasDefault = child.children.some((word) => word.type === '=');
    return lowerParameter(child, childOfType(child, 'modifiers'), hasDefault ? last : undefined, lower);
  });
  const base = specifiersOf(syntax).find((specifier) => childOfType(specifier, 'constructor_invocation'));
  const [first = base, last = header] = [header, base];
  if (!first || !last) return { method: undefined, fields };
  const body = [
    ...(base ? [lowerInvocation(base, lower, named(at(base), 'super'))] : []),
    ...fields.map(({ target }) => storing(target, named(target, lastName(target)))),
  ];
  const span = { start: first.startIndex, end: last.endIndex };
  return { method: { kind: 'function', ...span, name: '', parameters, body, role: 'constructor' }, fields };
}

/** Initialisers and `init` blocks that use the constructor's parameters run in the constructor, as they would in Java. */
function withInitialisers(method: FunctionNode | undefined, members: readonly Node[], lower: Lowering): Node[] {
  if (!method) return [...members];
  const parameters = new Set(method.parameters.map(({ target }) => lastName(target)));
  const usesParameter = ({ start, end }: Node): boolean =>
    (lower.text.slice(start, end).match(/\w+/g) ?? []).some((word) => parameters.has(word));
  const moved: Node[] = [];
  const rest = members.flatMap((member): Node[] => {
    if (member.kind === 'block' && usesParameter(member)) return (moved.push(member), []);
    const isProperty = member.kind === 'assign' && !member.modifiers?.includes('static');
    if (!isProperty || !member.value || member.value.kind === 'class' || !usesParameter(member.value)) return [member];
    moved.push(storing(member.target, member.value));
    return [{ ...member, value: undefined }];
  });
  return [{ ...method, end: moved.at(-1)?.end ?? method.end, body: [...method.body, ...moved] }, ...rest];
}

export function classOf(syntax: Syntax, lower: Lowering): ClassNode {
  const { annotations, modifiers } = declaredBy(syntax, undefined, lower);
  const keyword = syntax.children.find((child) => child.type === 'interface' || child.type === 'object')?.type;
  const { method, fields } = primaryConstructorOf(syntax, lower);
  const own = withInitialisers(
    method,
    scopeOf(lower).within({ receivers: [] }, () => membersOf(syntax, lower)),
    lower,
  );
  // An interface's methods can be overridden without being marked as open.
  const members = own.map((member) =>
    keyword === 'interface' &&
    member.kind === 'function' &&
    member.role === 'static' &&
    !member.modifiers?.includes('static')
      ? { ...member, role: 'method' as const }
      : member,
  );
  const companion = childOfType(bodyOf(syntax), 'companion_object');
  return {
    kind: 'class',
    ...at(syntax),
    annotations,
    modifiers: keyword ? [...modifiers, keyword] : modifiers,
    name: unquoted(lower.fieldSource(syntax, 'name')),
    bases: [...basesOf(syntax, lower), ...(companion ? basesOf(companion, lower) : [])],
    methods: members.filter((member) => member.kind === 'function'),
    body: [
      ...(syntax.type === 'object_declaration' ? [selfNamed(at(syntax), 'INSTANCE')] : []),
      ...fields,
      ...members.filter((member) => member.kind !== 'function'),
    ],
    opensScope: true,
  };
}

export function lowerClass(syntax: Syntax, lower: Lowering): Node {
  const value = classOf(syntax, lower);
  return declare(value, named(value, value.name), value);
}

/** `object : Migration(1, 2) { … }` */
export function lowerObjectLiteral(syntax: Syntax, lower: Lowering): Node {
  scopeOf(lower).noteFunctions(syntax, lower, true);
  return { kind: 'other', ...at(syntax), parts: [classOf(syntax, lower)] };
}
