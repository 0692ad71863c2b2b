import { callOf, constant, memberOf, named, nothing } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { CallNode, EntryNode, Located, Node } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { type FileScope, type Receiver, scopeOf, unquoted } from './context';
import { methodName } from './names';
import { DATABASE_ONLY, hasMethod, isKnownMethod } from './receivers';
import { type BlockCall, lowerScopeFunction, lowerScopeMethod } from './scope-functions';
import { type Arguments, lowerStandardFunction, lowerStandardMethod } from './standard-calls';

const ASSERTS_FAILURE = /^(?:assertFails(?:With)?|shouldThrow\w*)$/;
const LIBRARY_PACKAGE = /^(?:android|androidx|java|javax|kotlin|kotlinx)\./;

export function lowerArguments(list: Syntax | undefined, lower: Lowering): Arguments {
  const args: Node[] = [];
  const keywords: EntryNode[] = [];
  for (const argument of childrenOf(list)) {
    const [first, second] = argument.type === 'value_argument' ? childrenOf(argument) : [argument];
    if (!first) continue;
    const lowered = lower.node(second ?? first);
    const isSpread = lowered.kind !== 'spread' && argument.children.some((child) => child.type === '*');
    const value: Node = isSpread ? { kind: 'spread', ...at(argument), value: lowered } : lowered;
    // In `f(a = 1, 2)`, the place of 2 is right only if `a` counts too.
    if (!second) args.push(...keywords.splice(0).map((entry) => entry.value), value);
    else
      keywords.push({ kind: 'entry', ...at(argument), key: constant(at(first), unquoted(lower.source(first))), value });
  }
  return { args, keywords };
}

export function callWith(
  span: Located,
  callee: Node,
  { args, keywords }: Arguments,
  form: CallNode['form'] = 'call',
): CallNode {
  return { ...callOf(span, callee, args, form), keywords };
}

const countOf = ({ args, keywords }: Arguments): number => args.length + keywords.length;

/** Whether `x.name(…)` calls a function that takes `x` as its first argument, as it does on the JVM. */
function isExtension(scope: FileScope, name: string, count: number): boolean {
  const own = scope.functionsNamed(name, count);
  if (own.length > 0) return own.every((signature) => signature.isExtension);
  const imported = scope.imported.get(name);
  return imported !== undefined && /^[a-z]/.test(name) && !LIBRARY_PACKAGE.test(imported) && !isKnownMethod(name);
}

/** A top-level function is a variable of the file. A method is looked up in the classes around the call. */
function functionName(scope: FileScope, word: Located, name: string, count: number): Node {
  const own = scope.functionsNamed(name, count);
  const isOverloaded = scope.functionsNamed(name).filter(({ isMember }) => !isMember).length > 1;
  const isVariable = own.length > 0 ? own.every(({ isMember }) => !isMember) && !isOverloaded : /^[A-Z]/.test(name);
  if (isVariable) return named(word, name);
  return methodName(word, ASSERTS_FAILURE.test(name) ? 'assertThrows' : name);
}

/** The receiver whose method a bare `name(…)` calls. */
function implicitReceiver(scope: FileScope, name: string, count: number): Receiver | undefined {
  const { receivers } = scope.enclosing;
  const certain = receivers.find(({ variable }) => hasMethod(scope.kinds.get(variable), name));
  const own = scope.functionsNamed(name, count);
  // In `db.apply { insert(note) }`, the file's own `insert` is the one that takes one argument.
  if (certain && (own.length === 0 || scope.kinds.get(certain.variable) !== 'database')) return certain;
  if (own.length > 0) return own.every((signature) => signature.isExtension) ? receivers[0] : undefined;
  return isKnownMethod(name) ? receivers.find(({ variable }) => !scope.kinds.get(variable)) : undefined;
}

function methodCall(span: Located, object: Node, word: Located, name: string, given: Arguments, lower: Lowering): Node {
  const scope = scopeOf(lower);
  const count = countOf(given);
  if (isExtension(scope, name, count))
    return callWith(span, functionName(scope, word, name, count), { ...given, args: [object, ...given.args] });
  const callee = memberOf({ start: object.start, end: word.end }, object, name);
  return (
    lowerStandardMethod(span, object, name, given) ??
    callWith(span, callee, given, /^[A-Z]/.test(name) ? 'new' : 'call')
  );
}

function bareCall(span: Located, word: Located, name: string, given: Arguments, lower: Lowering): Node {
  const scope = scopeOf(lower);
  const count = countOf(given);
  const receiver = implicitReceiver(scope, name, count);
  if (receiver) return methodCall(span, named(word, receiver.variable), word, name, given, lower);
  const own = scope.functionsNamed(name, count);
  if (own.length === 0 && DATABASE_ONLY.includes(name))
    return methodCall(span, nothing(word), word, name, given, lower);
  const standard = own.length === 0 ? lowerStandardFunction(span, name, word, given, lower) : undefined;
  const form = own.length === 0 && /^[A-Z]/.test(name) ? 'new' : 'call';
  return standard ?? callWith(span, functionName(scope, word, name, count), given, form);
}

export function lowerCall(syntax: Syntax, lower: Lowering): Node {
  const span = at(syntax);
  const block = childOfType(childOfType(syntax, 'annotated_lambda'), 'lambda_literal');
  const [first = syntax] = childrenOf(syntax);
  // The grammar reads `f(a) { … }` as two calls.
  const isSplit = block && first.type === 'call_expression' && !childOfType(first, 'annotated_lambda');
  const head = isSplit && !childOfType(syntax, 'value_arguments') ? first : syntax;
  const [callee = head] = childrenOf(head);
  const [objectSyntax, word = callee] = callee.type === 'navigation_expression' ? childrenOf(callee) : [];
  const object = objectSyntax && lower.node(objectSyntax);
  const name = unquoted(lower.source(word));
  const written = lowerArguments(childOfType(head, 'value_arguments'), lower);
  const isNamed = word.type === 'identifier';
  const isSafeCall = !!object && lower.text.slice(object.end, word.startIndex).includes('?.');
  if (block && isNamed && scopeOf(lower).functionsNamed(name, countOf(written) + 1).length === 0) {
    const call: BlockCall = { span, name, word: at(word), block, args: written.args };
    const inlined = object ? lowerScopeMethod(call, object, isSafeCall, lower) : lowerScopeFunction(call, lower);
    if (inlined) return inlined;
  }
  const given = block ? { ...written, args: [...written.args, lower.node(block)] } : written;
  if (!isNamed) return callWith(span, object ?? lower.node(callee), given);
  return object ? methodCall(span, object, at(word), name, given, lower) : bareCall(span, at(word), name, given, lower);
}
