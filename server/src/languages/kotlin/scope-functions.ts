// `apply`, `let`, `buildString` and their like run their block once, at once. So they are lowered as that block.
import { binary, callOf, constant, declare, memberOf, named, nothing, scoped } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import { type Located, type Node, withoutGroups } from '../../analysis/ir/nodes';
import type { Syntax } from '../../analysis/ir/syntax';
import { grouped, hold, lowerBinding, lowerStatements, valued, withLastValue } from './blocks';
import { type Enclosing, scopeOf, unquoted } from './context';

interface ScopeFunction {
  /** How the block gets the object. */
  readonly passes: 'this' | 'it';
  readonly returns: 'object' | 'result';
}

const METHODS = new Map<string, ScopeFunction>([
  ['apply', { passes: 'this', returns: 'object' }],
  ['also', { passes: 'it', returns: 'object' }],
  ['run', { passes: 'this', returns: 'result' }],
  ['let', { passes: 'it', returns: 'result' }],
  ['use', { passes: 'it', returns: 'result' }],
]);
const RUN: ScopeFunction = { passes: 'this', returns: 'result' };
const APPLY: ScopeFunction = { passes: 'this', returns: 'object' };

const BUILDERS = new Map([
  ['buildString', 'StringBuilder'],
  ['buildList', 'ArrayList'],
  ['buildSet', 'ArrayList'],
  ['buildMap', 'HashMap'],
]);
const RUNS_BLOCK = /^(?:run|lazy|synchronized|withContext|runBlocking|coroutineScope)$/;

/** A call whose last argument is a lambda. */
export interface BlockCall {
  readonly span: Located;
  readonly name: string;
  /** Where the name is written. */
  readonly word: Located;
  readonly block: Syntax;
  readonly args: readonly Node[];
}

function lowerBlock({ name, block }: BlockCall, lower: Lowering, changes: Partial<Enclosing> = {}): Node {
  const scope = scopeOf(lower);
  const span = at(block);
  if (!lower.source(block).includes(`return@${name}`))
    return scope.within(changes, () => withLastValue(span, lowerStatements(block, lower)));
  // `return@let` leaves only the block, as `break` leaves a loop.
  const inlinedLabels = [name, ...scope.enclosing.inlinedLabels];
  const statements = scope.within({ ...changes, inlinedLabels }, () => lowerStatements(block, lower));
  return { kind: 'loop', ...span, body: scoped(span, statements) };
}

function blockWithObject(call: BlockCall, { passes }: ScopeFunction, variable: string, lower: Lowering): Node {
  const { receivers, aliases } = scopeOf(lower).enclosing;
  if (passes === 'this') return lowerBlock(call, lower, { receivers: [{ variable, label: call.name }, ...receivers] });
  const [written] = childrenOf(childOfType(call.block, 'lambda_parameters'));
  if (!written || childrenOf(written).length === 1) {
    const name = written ? unquoted(lower.source(written)) : 'it';
    return lowerBlock(call, lower, { aliases: new Map(aliases).set(name, variable) });
  }
  // `{ db: SQLiteDatabase -> … }` and `{ (id, name) -> … }` declare variables of their own.
  const { target, type } = lowerBinding(written, lower);
  return valued(call.span, [declare(target, target, named(target, variable), type)], lowerBlock(call, lower));
}

function inline(call: BlockCall, how: ScopeFunction, object: Node, isSafeCall: boolean, lower: Lowering): Node {
  const { span } = call;
  const inner = withoutGroups(object);
  const isLocal = inner.kind === 'name' && scopeOf(lower).kinds.has(inner.name);
  const { variable, declaration } = isLocal ? { variable: inner.name, declaration: undefined } : hold(object, lower);
  const body = blockWithObject(call, how, variable, lower);
  const value = how.returns === 'object' ? valued(span, [body], named(object, variable)) : body;
  const test = binary(object, '!=', named(object, variable), constant(object, null));
  const guarded: Node = isSafeCall
    ? { kind: 'if', ...span, test, then: value, otherwise: constant(span, null) }
    : value;
  return declaration ? valued(span, [declaration], guarded) : guarded;
}

/** `object.name { … }`. Undefined when that is no scope function. */
export function lowerScopeMethod(
  call: BlockCall,
  object: Node,
  isSafeCall: boolean,
  lower: Lowering,
): Node | undefined {
  const { span, name, args } = call;
  if (name === 'runCatching') return catching(span, inline(call, RUN, object, isSafeCall, lower));
  // androidx.sqlite's `db.transaction { execSQL(…) }`.
  const isTransaction = name === 'transaction' && scopeOf(lower).imported.get(name)?.startsWith('androidx.');
  const how = isTransaction ? RUN : args.length === 0 ? METHODS.get(name) : undefined;
  return how && inline(call, how, object, isSafeCall, lower);
}

/** `name(…) { … }`. Undefined when that is no scope function. */
export function lowerScopeFunction(call: BlockCall, lower: Lowering): Node | undefined {
  const { span, name, word, args } = call;
  const [first] = args;
  if (name === 'with' && first && args.length === 1) return inline(call, RUN, first, false, lower);
  if (name === 'runCatching') return catching(span, lowerBlock(call, lower));
  if (RUNS_BLOCK.test(name)) return valued(span, args, lowerBlock(call, lower));
  const made = BUILDERS.get(name);
  if (!made) return undefined;
  const filled = inline(call, APPLY, callOf(word, named(word, made), [], 'new'), false, lower);
  return name === 'buildString' ? callOf(span, memberOf(span, grouped(filled), 'toString'), []) : filled;
}

function catching({ start, end }: Located, body: Node): Node {
  return { kind: 'try', start, end, body, handlers: [nothing({ start: end, end })], cleanup: undefined };
}
