import { type CallTerm, receiverOf, type Term } from '../flow/terms';
import { MAX_CALL_DEPTH, pastLimit } from '../ir/limits';
import { lastName } from '../ir/nodes';
import type { Question } from '../ir/standard-library';
import { BUILTINS, lengthOf } from './builtins';
import { itemsOf, listMethod, mapList, openList, recordMethod } from './collections';
import { compare, truthOfValue } from './conditions';
import { enumMember } from './enums';
import type { Evaluator } from './evaluator';
import { calleeOf } from './members';
import { textMethod } from './strings';
import { exactString, through } from './text';
import { type Callable, keyOf, libraryName, opaque, type Value } from './value';
import { withType } from './variables';

/** The methods that ask a question of a string or a collection. */
function answer(evaluator: Evaluator, receiver: Term, call: CallTerm, question: Question): boolean | undefined {
  const object = evaluator.value(receiver);
  const [first] = call.args;
  if (question === 'is-empty') {
    const isFilled = first ? undefined : truthOfValue(evaluator, object, call, true);
    return isFilled === undefined ? undefined : !isFilled;
  }
  if (!first || call.args.length > 1 || object.kind === 'instance' || object.kind === 'class') return undefined;
  if (question === 'equals') return compare(evaluator, '==', receiver, first);
  if (question === 'contains') return compare(evaluator, 'in', first, receiver);
  const text = question === 'length' ? undefined : exactString(object);
  const part = text === undefined ? undefined : exactString(evaluator.value(first));
  if (part === undefined) return undefined;
  return question === 'starts-with' ? text?.startsWith(part) : text?.endsWith(part);
}

const isKnown = (value: Value): boolean =>
  exactString(value) !== undefined || (value.kind === 'opaque' && value.isSettled === true);

function builtinMethod(evaluator: Evaluator, receiver: Term, call: CallTerm): Value | undefined {
  const object = evaluator.value(receiver);
  const { name, args } = call;
  const { standardLibrary, semantics } = call.module.language;
  const question = standardLibrary.questions.get(name);
  const isMap = standardLibrary.listMethods.get(name) === 'map';
  if (args.length === 0 && question === 'length') return lengthOf(object, call);
  const truth = question && answer(evaluator, receiver, call, question);
  if (truth !== undefined) return { kind: 'constant', origin: call, value: truth };

  if (isMap && object.kind === 'fields' && semantics.mapsOverKeys)
    return mapList(evaluator, itemsOf(object, call), call);
  if (object.kind === 'class' || object.kind === 'instance')
    return args.length === 0 ? enumMember(evaluator, object, name, call) : undefined;
  if (object.kind === 'text') return textMethod(evaluator, object, call);
  if (object.kind === 'list') return listMethod(evaluator, object, call);
  if (object.kind === 'fields')
    return object.fields.has(name) ? undefined : recordMethod(object, standardLibrary.mappingMethods.get(name), call);
  return object.kind === 'opaque' && isMap && args[0]?.kind === 'function'
    ? mapList(evaluator, openList(call), call)
    : undefined;
}

const PLAIN_TYPE = /^(?:int|long|short|float|double|number|bool|boolean|void)$/;

/** The same call is taken to give the same answer wherever it stands, which ties conditions together. */
function argumentText(call: CallTerm): string {
  const text = call.module.slice(call.callee.end, Math.min(call.end, call.callee.end + 100));
  return call.context.depth > 0 && call.args.length > 0 ? `${text}@${call.context.depth}` : text;
}

function resultOf(evaluator: Evaluator, callee: Callable, call: CallTerm): Value {
  const { node } = callee.term;
  const declared = withType(
    evaluator,
    opaque(call, { key: `${keyOf(callee.term)}${argumentText(call)}` }),
    callee.term.returnType,
  );
  // A number or a truth value is not worth the cost of following, unless it is simply returned.
  if (
    node.body.length === 0 ||
    (node.body.length > 1 && PLAIN_TYPE.test(node.returnType ? lastName(node.returnType) : ''))
  )
    return declared;
  const invocation = evaluator.follow(callee, call);
  if (!invocation) return opaque(call, { limit: pastLimit('A part of this string', MAX_CALL_DEPTH, 'nested calls') });
  const value = evaluator.returned(invocation);
  if (value.kind === 'text') return node.isDecorated || callee.isReplaceable?.() ? opaque(call) : through(value, call);
  if (value.kind !== 'opaque' && value.kind !== 'instance' && callee.isReplaceable?.()) return opaque(call);
  return withType(evaluator, value, callee.term.returnType);
}

export function evaluateCall(evaluator: Evaluator, call: CallTerm): Value {
  const receiver = receiverOf(call);
  const method = receiver && builtinMethod(evaluator, receiver, call);
  if (method) return method;
  const callee = calleeOf(evaluator, call);
  if (callee.kind === 'function') return call.node.form === 'call' ? resultOf(evaluator, callee, call) : opaque(call);
  if (callee.kind === 'class') return { kind: 'instance', term: callee.term, key: keyOf(call), construction: call };
  if (callee.kind !== 'opaque') return opaque(call);
  const [first] = call.args;
  const operation = call.module.language.standardLibrary.functions.get(libraryName(callee) ?? '');
  const result = operation && BUILTINS[operation](evaluator, call, first && evaluator.value(first));
  if (result) return result;
  // A followed function is often given known text, and tests it in ways that have one answer.
  const asked = [
    ...(receiver ? [receiver] : []),
    ...(call.context.depth > 0 ? call.args.filter(({ kind }) => kind === 'read') : []),
  ];
  const isSettled = asked.some((term) => isKnown(evaluator.value(term)));
  return opaque(call, {
    from: callee,
    isSettled,
    key: callee.key.length < 400 ? callee.key + argumentText(call) : keyOf(call),
  });
}
