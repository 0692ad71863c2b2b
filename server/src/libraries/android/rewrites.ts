import {
  type CallTerm,
  constantAt,
  negation,
  operationAt,
  originOf,
  receiverOf,
  type Term,
} from '../../analysis/flow/terms';
import type { CallRewrite, Evaluator } from '../../analysis/values/evaluator';
import { nameOrigin } from '../../analysis/values/objects';
import { libraryName } from '../../analysis/values/value';
import { codeFor, patternsOf } from './matcher';
import { segmentsOf } from './uris';

function bothClauses(call: CallTerm, first: Term, second: Term): Term {
  const text = (added: string): Term => constantAt(nameOrigin(call), added);
  const joined = operationAt(call, '+', [text('('), first, text(') AND ('), second, text(')')]);
  const withFirst: Term = { kind: 'choice', ...originOf(call), test: second, then: joined, otherwise: first };
  return { kind: 'choice', ...originOf(call), test: first, then: withFirst, otherwise: second };
}

const isCallOf = (evaluator: Evaluator, call: CallTerm, name: string): boolean =>
  libraryName(evaluator.value(call.callee)) === name;

/** The functions of Android that decide which SQL a provider runs. */
export const ANDROID_REWRITES: Readonly<Record<string, CallRewrite>> = {
  match(evaluator, call) {
    const [uri, matcher] = [call.args[0], receiverOf(call)];
    const segments = uri && segmentsOf(evaluator, uri);
    const patterns = segments && matcher && patternsOf(evaluator, matcher);
    const code = patterns && codeFor(patterns, segments);
    return code === undefined ? undefined : constantAt(call, code);
  },
  isEmpty(evaluator, call) {
    const [text] = call.args;
    return text && isCallOf(evaluator, call, 'TextUtils.isEmpty') ? negation(text) : undefined;
  },
  concatenateWhere(evaluator, call) {
    const [first, second] = call.args;
    return first && second && isCallOf(evaluator, call, 'DatabaseUtils.concatenateWhere')
      ? bothClauses(call, first, second)
      : undefined;
  },
};
