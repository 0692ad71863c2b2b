import { type OperationTerm, sourceOf, type Term } from '../flow/terms';
import type { Operator } from '../ir/nodes';
import { isSameConstant } from './enums';
import type { Evaluator } from './evaluator';
import { exactString } from './text';
import { keyOf, type Value } from './value';

type Truth = boolean | undefined;

const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

/** Whether the value counts as true. `filled` asks instead whether it isn't empty, which differs in JavaScript. */
export function truthOfValue(
  evaluator: Evaluator,
  value: Value,
  term: Term,
  filled = term.module.language.semantics.emptyCollectionsAreFalse,
): Truth {
  switch (value.kind) {
    case 'constant':
      return Boolean(value.value);
    case 'text': {
      const hole = value.parts.find((part) => part.hole);
      if (value.parts.some((part) => !part.hole && part.text)) return true;
      return hole ? evaluator.currentChoices().isTrue(keyOf(hole.source)) : false;
    }
    case 'list':
    case 'fields':
      if (!filled || (value.kind === 'list' ? value.items.length : value.fields.size) > 0) return true;
      return value.isOpen ? evaluator.currentChoices().isTrue(keyOf(value.origin)) : false;
    case 'opaque':
      return value.isSettled ? undefined : evaluator.currentChoices().isTrue(value.key);
    case 'instance':
      return evaluator.currentChoices().isTrue(value.key ?? keyOf(value.term));
    default:
      return true;
  }
}

function scalarOf(value: Value): string | number | boolean | null | undefined {
  return value.kind === 'constant' ? value.value : exactString(value);
}

export function compare(evaluator: Evaluator, operator: Operator, left: Term, right: Term): Truth {
  const a = evaluator.value(left);
  const b = evaluator.value(right);
  const isSame = operator === '==' ? isSameConstant(a, b, right) : undefined;
  if (isSame !== undefined) return isSame;
  const x = scalarOf(a);
  const y = scalarOf(b);
  if (operator === '==' && x !== undefined && y !== undefined) return x === y;
  if (operator === '<' && typeof x === 'number' && typeof y === 'number') return x < y;
  const [other, otherTerm, constant] = x === undefined ? [a, left, y] : [b, right, x];
  if ([a, b].some((value) => value.kind === 'opaque' && value.isSettled)) return undefined;
  if (operator === 'in' && typeof x === 'string' && typeof y === 'string') return y.includes(x);
  if (operator === 'in' && x !== undefined && b.kind === 'fields' && !b.isOpen) return b.fields.has(String(x));
  // Tests for null, zero and emptiness are taken as one test, so that they go the same way wherever they stand.
  if (operator === '==' && constant !== undefined) {
    if (constant === null && other.kind !== 'opaque' && other.kind !== 'instance') return false;
    if (!constant) return not(truthOfValue(evaluator, other, otherTerm));
    if (other.kind === 'opaque') return evaluator.currentChoices().equals(other.key, String(constant));
  }
  if (operator === '<' && x === 0) return truthOfValue(evaluator, b, right);
  if (operator === '<' && y === 1) return not(truthOfValue(evaluator, a, left));
  if (operator === 'in' && x !== undefined && b.kind === 'list' && !b.isOpen) {
    const items = b.items.map((item) => scalarOf(evaluator.value(item)));
    if (!items.includes(undefined)) return items.includes(x);
  }
  const name = (value: Value, operand: Term): string =>
    value.kind === 'opaque' ? value.key : sourceOf(operand).slice(0, 200);
  return evaluator.currentChoices().isTrue(`${name(a, left)} ${operator} ${name(b, right)}`);
}

/** The conditions that must all hold for this one to. A chain of them can be very long. */
export function conjuncts(condition: Term): Term[] {
  const found: Term[] = [];
  const pending = [condition];
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (term.kind === 'operation' && term.operator === 'and')
      for (const operand of term.operands) pending.push(operand);
    else found.push(term);
  }
  return found.reverse();
}

/** Whether a condition holds under the current choices. Undefined where they leave it open. */
export function truthOf(evaluator: Evaluator, term: Term): Truth {
  if (term.kind !== 'operation' || (term.operator !== 'and' && term.operator !== 'or')) {
    return truthOfValue(evaluator, evaluator.value(term), term);
  }
  return evaluator.remember(term, () => {
    const deciding = term.operator === 'or';
    let result: Truth = !deciding;
    for (const operand of deciding ? term.operands : conjuncts(term)) {
      const truth = truthOf(evaluator, operand);
      if (truth === deciding) return deciding;
      if (truth === undefined) result = undefined;
    }
    return result;
  });
}

/** Whether one of the tests that lead to some code is known to fail under the current choices. */
export function isDisproved(evaluator: Evaluator, condition: Term): boolean {
  return conjuncts(condition).some((test) => evaluator.briefly(test, () => truthOf(evaluator, test)) === false);
}

/** The truth of `not` or of a comparison. */
export function evaluateTest(evaluator: Evaluator, term: OperationTerm): Truth {
  const [left, right] = term.operands;
  if (!left) return undefined;
  return right ? compare(evaluator, term.operator, left, right) : not(truthOf(evaluator, left));
}
