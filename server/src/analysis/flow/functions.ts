import type { ClassNode, FunctionNode, ParameterNode } from '../ir/nodes';
import { bind } from './assignments';
import { type Frame, Interpreter } from './interpreter';
import { TEST_BLOCK } from './names';
import {
  both,
  type CallContext,
  type CallTerm,
  type ClassTerm,
  constantAt,
  type Entry,
  type FunctionTerm,
  receiverOf,
  type Term,
  TermIndex,
  termsAround,
} from './terms';
import { Scope, type Variable } from './variables';

export interface Arguments {
  readonly args: readonly Term[];
  readonly keywords: readonly Entry[];
}

/** What a function does when it is given certain arguments. */
export interface Invocation {
  readonly result: Term;
  readonly calls: readonly CallTerm[];
  /** What it assigns to fields. */
  readonly fields: ReadonlyMap<Variable, Term>;
}

function closure(code: Interpreter, node: FunctionNode, name: string): FunctionTerm {
  const { scope, frame } = code;
  const hidesFields = scope.owner && !scope.owner.node.opensScope;
  const self =
    node.role === 'lambda' || scope.owner || code.module.language.semantics.innerFunctionsShareSelf
      ? frame.self
      : undefined;
  return {
    kind: 'function',
    module: code.module,
    start: node.start,
    end: node.end,
    node,
    name: node.name || name,
    scope: (hidesFields && scope.parent) || scope,
    self,
    returnType: node.returnType && code.type(node.returnType),
  };
}

/** The body is run later, when the enclosing scopes' variables have their final values. */
export function defineFunction(code: Interpreter, node: FunctionNode, name = ''): FunctionTerm {
  const term = closure(code, node, name);
  code.pending?.push(term);
  return term;
}

function withoutSelf(method: FunctionNode): FunctionNode {
  const [self, ...parameters] = method.parameters;
  if (method.role === 'static' || self?.target.kind !== 'name' || self.gathers) return method;
  const role = method.name === '__init__' ? 'constructor' : method.role === 'getter' ? 'getter' : 'method';
  return { ...method, parameters, role, selfName: self.target.name };
}

export function defineClass(code: Interpreter, node: ClassNode): ClassTerm {
  const { scope, frame } = code;
  const bases = node.bases.map((base) => code.type(base));
  const term: ClassTerm = {
    kind: 'class',
    ...code.origin(node),
    node,
    bases,
    scope: new Scope(scope, scope.run),
    methods: [],
  };
  term.scope.owner = term;
  code.terms.classes.push(term);
  code.scope = term.scope;
  code.frame = { ...newFrame(code, { kind: 'self', ...code.origin(node), owner: term }), isCallback: true };
  code.runAll(node.body);
  for (const method of node.methods)
    term.methods.push(defineFunction(code, node.passesSelf ? withoutSelf(method) : method));
  code.scope = scope;
  code.frame = frame;
  return term;
}

function newFrame(code: Interpreter, self: Term | undefined, node?: FunctionNode): Frame {
  const isConstructor = node?.role === 'constructor';
  const enteredAt = code.state.clock;
  return { scope: code.scope, self, isConstructor, isCallback: false, enteredAt, returns: [], outerNames: [] };
}

function runBody(
  code: Interpreter,
  node: FunctionNode,
  valueOf: (parameter: ParameterNode, index: number) => Term,
): void {
  const { self } = code.frame;
  if (node.selfName && self) code.scope.own(node.selfName).value = self;
  node.parameters.forEach((parameter, index) => {
    bind(code, parameter.target, valueOf(parameter, index), { declares: 'block', type: parameter.type });
  });
  code.runAll(node.body);
}

/** Runs a callback where it is written, as the body of a loop, since it may be called any number of times. */
export function runCallback(code: Interpreter, node: FunctionNode, call: CallTerm): FunctionTerm {
  const term = closure(code, node, '');
  const { scope, frame, state, context } = code;
  const source = code.module.libraries.effects.visitsItems.has(call.name) ? receiverOf(call) : undefined;
  const isRoutine = !source && (!context.routine || TEST_BLOCK.test(call.name));
  const routine = isRoutine ? { name: node.name || call.name, start: node.start, end: node.end } : context.routine;
  code.scope = new Scope(scope, scope.run);
  code.frame = { ...newFrame(code, term.self), isCallback: true };
  state.loop(term, () => {
    state.condition = both(state.condition, code.unknown(node));
    code.within({ routine }, () =>
      runBody(code, node, (parameter, index) =>
        source && index === 0
          ? { kind: 'element', ...code.origin(parameter), source }
          : { kind: 'parameter', ...code.origin(parameter), index, givenTo: call },
      ),
    );
  });
  code.scope = scope;
  code.frame = frame;
  return term;
}

/** Runs a function for the first time, with unknown arguments. Those inside it are added to `terms.functions`. */
export function runFunction({ module, node, scope, self, name, start, end }: FunctionTerm, terms: TermIndex): void {
  const code = new Interpreter(module, terms, { routine: { name, start, end }, depth: 0 }, scope, terms.functions);
  code.frame = newFrame(code, self, node);
  runBody(code, node, (parameter, index) => ({
    kind: 'parameter',
    ...code.origin(parameter),
    index,
    givenTo: undefined,
  }));
}

function argumentFor(
  code: Interpreter,
  node: FunctionNode,
  index: number,
  { args, keywords }: Arguments,
): Term | undefined {
  const names = node.parameters.map(({ target }) => (target.kind === 'name' ? target.name : undefined));
  const nameOf = ({ key }: Entry): string => (key?.kind === 'constant' ? String(key.value) : '');
  const parameter = node.parameters[index];
  if (!parameter) return undefined;
  const origin = code.origin(parameter);
  if (parameter.gathers === 'keywords')
    return { kind: 'record', ...origin, entries: keywords.filter((entry) => !names.includes(nameOf(entry))) };
  const spread = args.findIndex((arg) => arg.kind === 'spread');
  if (spread >= 0 && (spread < index || (spread === index && !parameter.gathers))) {
    const only = args[spread];
    if (only?.kind !== 'spread' || spread !== args.length - 1 || parameter.gathers) return undefined;
    return { kind: 'index', ...origin, object: only.value, index: constantAt(origin, index - spread) };
  }
  if (parameter.gathers) return { kind: 'list', ...origin, items: args.slice(index) };
  const isAfterRest = node.parameters.slice(0, index).some(({ gathers }) => gathers);
  const given =
    (isAfterRest ? undefined : args[index]) ?? keywords.find((entry) => nameOf(entry) === names[index])?.value;
  if (given || keywords.some(({ key }) => !key)) return given;
  return parameter.fallback ? code.run(parameter.fallback) : constantAt(origin, null);
}

/** Runs a function again, for the arguments of one call. */
export function invoke(
  callee: FunctionTerm,
  self: Term | undefined,
  given: Arguments,
  context: CallContext,
): Invocation {
  const { module, node } = callee;
  // The result depends on the function's code, as if its terms had been read.
  termsAround(callee);
  const terms = new TermIndex();
  const code = new Interpreter(module, terms, { ...context, depth: context.depth + 1 }, callee.scope);
  code.frame = newFrame(code, self ?? callee.self, node);
  runBody(code, node, (parameter, index) => argumentFor(code, node, index, given) ?? code.unknown(parameter));
  const { returns } = code.frame;
  let result = (code.state.exit ? returns.pop()?.value : undefined) ?? code.unknown(node);
  for (const { condition, value } of returns.reverse())
    result = condition ? code.state.choice(condition, value, result) : value;
  return { result, calls: terms.calls, fields: terms.fields };
}
