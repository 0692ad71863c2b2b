import { type CallNode, lastName, type Node, withoutGroups } from '../ir/nodes';
import { changeInside, escape, forgetShadows, update, variableOf } from './assignments';
import { runCallback } from './functions';
import type { Interpreter } from './interpreter';
import { takesProse } from './looks-like-sql';
import { ASSERTS_FAILURE, mutationBy } from './names';
import { baseOf, type CallTerm, type Module, receiverOf, type Term } from './terms';

/** The object at the start of a chain such as `builder.append(a).append(b)`. */
function chainStart({ libraries }: Module, object: Node): Node {
  let node = withoutGroups(object);
  while (node.kind === 'call' && node.callee.kind === 'member' && libraries.effects.returnsObject.has(node.callee.name))
    node = node.callee.object;
  return node;
}

function noteChange(code: Interpreter, object: Node, call: CallTerm): boolean {
  const change = mutationBy(code.module, call.name);
  if (!change) return false;
  const target = chainStart(code.module, object);
  const variable = variableOf(code, target);
  if (!variable && change !== 'use') changeInside(code, target);
  if (!variable || ['import', 'class', 'self'].includes(variable.value?.kind ?? '')) return false;
  update(code, variable, target, change, (before) => {
    const { module, start, end } = call;
    const base = baseOf(before);
    // After `cur.execute(a); cur.execute(b)`, only `b` matters.
    const term: Term = { kind: 'changed', module, start, end, before: change === 'use' ? base : before, base, call };
    const isBuilder = module.language.standardLibrary.buildsText(call.name);
    if (change !== 'use' && isBuilder)
      return code.sqlStrings.combine(term, [before, ...(call.name === 'append' ? call.args : [])]);
    term.mayBeSql = change !== 'use' && (before.mayBeSql === true || call.args.some((arg) => arg.mayBeSql));
    return term;
  });
  return true;
}

export function runCall(code: Interpreter, node: CallNode): Term {
  const { module, state } = code;
  const { keepsArguments, makesText } = module.libraries.effects;
  const calleeNode = withoutGroups(node.callee);
  const name = lastName(calleeNode);
  const callee = calleeNode.kind === 'member' ? code.member(calleeNode, true) : code.run(calleeNode);
  const { start, end } = node;
  const args: Term[] = [];
  const keywords = node.keywords.map((keyword) => code.entry(keyword, false));
  const { context } = code;
  const call: CallTerm = {
    kind: 'call',
    module,
    start,
    end,
    node,
    callee,
    name,
    args,
    keywords,
    condition: state.condition,
    context,
  };
  const runArguments = (): void => {
    for (const arg of node.args) args.push(arg.kind === 'function' ? code.unknown(arg) : code.run(arg));
    code.terms.calls.push(call);
    node.args.forEach((arg, index) => {
      if (arg.kind === 'function') args[index] = runCallback(code, arg, call);
    });
  };
  if (ASSERTS_FAILURE.test(name)) code.within({ expectsFailure: true }, runArguments);
  else runArguments();

  const isChange = calleeNode.kind === 'member' && noteChange(code, calleeNode.object, call);
  const receiver = receiverOf(call);
  if (!keepsArguments.has(name)) {
    for (const arg of node.args) escape(code, arg);
    for (const keyword of node.keywords) escape(code, keyword.value);
    const mayBeOwnCode = receiver ? receiver.kind === 'self' : !makesText.has(name);
    if (code.shadows.size > 0 && mayBeOwnCode) forgetShadows(code, call);
  }
  if (makesText.has(name) && !(isChange && name === 'append'))
    code.sqlStrings.combine(call, receiver ? [receiver, ...args] : args);
  else if (args.some((arg) => arg.mayBeSql) || keywords.length > 0) {
    if (takesProse(module.slice(Math.max(calleeNode.start, calleeNode.end - 80), calleeNode.end))) {
      for (const arg of [...args, ...keywords.map(({ value }) => value)]) code.sqlStrings.markProse(arg);
    }
  }
  return call;
}
