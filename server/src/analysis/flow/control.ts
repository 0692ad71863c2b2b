import { spanning } from '../../text/span';
import {
  type IfNode,
  lastName,
  type LoopNode,
  type Node,
  type SwitchNode,
  type TryNode,
  type WithNode,
} from '../ir/nodes';
import { bind } from './assignments';
import type { Interpreter } from './interpreter';
import { ASSERTS_FAILURE } from './names';
import { both, constantAt, negation, operationAt, type Term } from './terms';

export function runIf(code: Interpreter, node: IfNode): Term {
  const test = code.run(node.test);
  let then = code.unknown(node);
  let otherwise = then;
  code.state.branch(
    test,
    () => (then = code.run(node.then)),
    () => (otherwise = node.otherwise ? code.run(node.otherwise) : otherwise),
  );
  return code.state.choice(test, then, otherwise, code.origin(node));
}

export function runLoop(code: Interpreter, node: LoopNode): void {
  const { state } = code;
  const { each } = node;
  const source = each?.value && code.run(each.value);
  state.loop(code.origin(node), () => {
    if (source) {
      const { start, end } = each;
      bind(
        code,
        each.target,
        { kind: 'element', module: code.module, start, end, source, mayBeSql: source.mayBeSql },
        each,
      );
    }
    const test = node.test ? code.run(node.test) : code.unknown(node);
    state.condition = both(state.condition, test);
    code.run(node.body);
  });
}

/** Runs statements, and gives the value of the last. */
function runToValue(code: Interpreter, body: readonly Node[]): Term | undefined {
  code.runAll(body.slice(0, -1));
  const { exit } = code.state;
  const last = body.at(-1);
  const value = last && code.run(last);
  code.state.exit = exit ?? code.state.exit;
  return value;
}

/**
 * The cases run one after another, each under its own condition, so that a long chain needs no deep recursion. As an
 * expression, a switch covers all cases, and has the value that its case ends in.
 */
export function runSwitch(code: Interpreter, node: SwitchNode): Term {
  const { state } = code;
  const subject = node.subject && code.run(node.subject);
  const matches = (test: Node): Term =>
    subject ? operationAt(code.origin(test), '==', [subject, code.run(test)]) : code.run(test);
  const anyOf = (terms: readonly Term[]): Term =>
    (terms.length === 1 && terms[0]) || operationAt(code.origin(node), 'or', terms);
  const labels = subject ? node.cases.map((clause) => clause.tests.map(matches)) : [];
  let noneYet: Term | undefined;
  let fallenInto: Term | undefined;
  const results: (readonly [test: Term, value: Term])[] = [];
  node.cases.forEach((clause, index) => {
    const tests = labels[index] ?? clause.tests.map(matches);
    const otherwise = (): Term =>
      subject ? negation(anyOf(labels.flat())) : (noneYet ?? constantAt(code.origin(clause), true));
    const chosen = tests.length > 0 ? both(noneYet, anyOf(tests)) : otherwise();
    const entered = fallenInto ? anyOf([chosen, fallenInto]) : chosen;
    if (tests.length > 0) noneYet = both(noneYet, negation(anyOf(tests)));
    state.branch(entered, () => {
      const value = runToValue(code, clause.body);
      if (value && !clause.fallsThrough && !state.exit) results.push([entered, value]);
      fallenInto = clause.fallsThrough && !state.exit ? entered : undefined;
      if (clause.fallsThrough && state.exit === 'break') state.exit = undefined;
    });
  });
  const last = results.pop()?.[1] ?? code.unknown(node);
  return results.reduceRight((rest, [test, value]) => state.choice(test, value, rest, code.origin(node)), last);
}

const callsAny = (node: Node, names: RegExp): boolean =>
  node.kind === 'assign' && node.value
    ? callsAny(node.value, names)
    : node.kind === 'call' && names.test(lastName(node.callee));

/** A test that writes `try { …; fail(); } catch` expects what comes before to throw. */
function endsInFail(node: Node | undefined): boolean {
  return node !== undefined && (node.kind === 'block' ? endsInFail(node.body.at(-1)) : callsAny(node, /^fail$/));
}

export function runTry(code: Interpreter, node: TryNode): void {
  const { state } = code;
  const [handler] = node.handlers;
  if (handler)
    code.terms.tries.push({
      body: { start: node.start, end: Math.min(node.body.end, handler.start) },
      handlers: { start: Math.min(node.body.end, handler.start), end: node.end },
    });
  const tried = (): unknown =>
    endsInFail(node.body) ? code.within({ expectsFailure: true }, () => code.run(node.body)) : code.run(node.body);
  const handle = (): void => {
    const [last, ...others] = node.handlers.toReversed();
    for (const other of others.reverse()) state.branch(code.unknown(other), () => code.run(other));
    if (last) code.run(last);
  };
  if (node.handlers.length > 0) state.branch(code.unknown(node), tried, handle);
  else tried();
  if (!node.cleanup) return;
  code.terms.cleanups.push(spanning(node.cleanup));
  code.runAll([node.cleanup]);
}

export function runWith(code: Interpreter, node: WithNode): void {
  for (const resource of node.resources) {
    const name = resource.kind === 'assign' ? lastName(resource.target) : undefined;
    code.terms.scopes.push({ resource: code.run(resource), name, body: spanning(node.body) });
  }
  const suppression = node.resources.find((resource) => callsAny(resource, /^suppress$/));
  if (suppression) code.terms.tries.push({ body: spanning(node.body), handlers: spanning(suppression) });
  const expectsFailure = node.resources.some((resource) => callsAny(resource, ASSERTS_FAILURE));
  if (expectsFailure) code.within({ expectsFailure }, () => code.run(node.body));
  else code.run(node.body);
}
