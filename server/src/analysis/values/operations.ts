import type { OperationTerm, Origin, Term } from '../flow/terms';
import { MAX_ITEMS } from '../ir/limits';
import { evaluateList, listOf, openList } from './collections';
import { evaluateTest, truthOf } from './conditions';
import type { Evaluator } from './evaluator';
import { percentFormat } from './formats';
import { holeAt, stringOf, textOf } from './text';
import { isNull, opaque, type Text, type Value } from './value';
import { merge } from './variables';

export function numberOf(value: Value | undefined): number | undefined {
  return value?.kind === 'constant' && typeof value.value === 'number' ? value.value : undefined;
}

const isNumeric = (value: Value): boolean =>
  numberOf(value) !== undefined || (value.kind === 'opaque' && value.isNumber === true);

function add(evaluator: Evaluator, term: OperationTerm): Value {
  const { module, start, end, operands } = term;
  const values = operands.map((operand) => evaluator.value(operand));
  const firstText = values.findIndex((value) => value.kind === 'text');
  if (firstText >= 0) {
    // Numbers before the first string are added up, not written out.
    const isSum = firstText > 1 && values.slice(0, 2).some(isNumeric);
    const sum = isSum ? [[holeAt({ module, start, end: operands[firstText - 1]?.end ?? end })]] : [];
    return textOf(term, [...sum, ...operands.slice(isSum ? firstText : 0).map((operand) => evaluator.parts(operand))]);
  }
  if (values.some((value) => value.kind === 'list')) {
    const items = operands.map((value): Term => ({ kind: 'spread', module, start, end, value }));
    return evaluateList(evaluator, { kind: 'list', module, start, end, items });
  }
  const numbers = values.map(numberOf).filter((number) => number !== undefined);
  if (numbers.length === values.length)
    return { kind: 'constant', origin: term, value: numbers.reduce((a, b) => a + b, 0) };
  return opaque(term, {
    isNumber: module.language.semantics.hasOverloadedOperators ? values.some(isNumeric) : values.every(isNumeric),
  });
}

export function repeat(value: Value, times: number | undefined, origin: Origin): Value | undefined {
  const count = times !== undefined && times <= MAX_ITEMS ? Math.max(0, Math.floor(times)) : undefined;
  if (value.kind === 'text') {
    if (count !== undefined)
      return textOf(
        origin,
        Array.from({ length: count }, () => value.parts),
      );
    return textOf(origin, [[holeAt(origin, stringOf(value) === '?' ? 'list' : 'unknown')]]);
  }
  if (value.kind !== 'list') return undefined;
  const isCounted = count !== undefined && !value.isOpen && count * value.items.length <= MAX_ITEMS;
  if (isCounted) return listOf(origin, Array.from({ length: count }, () => value.items).flat());
  return openList(origin, value.items.length === 1 ? value.items[0] : undefined);
}

export function joinPath(evaluator: Evaluator, origin: Origin, segments: readonly Term[]): Text {
  const slash = [{ text: '/', source: origin }];
  return textOf(
    origin,
    segments.flatMap((segment, index) => (index > 0 ? [slash, evaluator.parts(segment)] : [evaluator.parts(segment)])),
  );
}

function arithmetic(evaluator: Evaluator, term: OperationTerm, left: Term, right: Term): Value {
  const a = evaluator.value(left);
  if (term.operator === '%' && a.kind === 'text') return percentFormat(evaluator, a, right, term);
  const b = evaluator.value(right);
  if (term.operator === '/' && (a.kind === 'text' || b.kind === 'text'))
    return joinPath(evaluator, term, term.operands);
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined && (term.operator === '-' || term.operator === '*')) {
    return { kind: 'constant', origin: term, value: term.operator === '-' ? x - y : x * y };
  }
  const repeated = term.operator === '*' ? (repeat(a, y, term) ?? repeat(b, x, term)) : undefined;
  return (
    repeated ??
    opaque(term, {
      isNumber:
        term.operator === '-' ||
        !term.module.language.semantics.hasOverloadedOperators ||
        (isNumeric(a) && isNumeric(b)),
    })
  );
}

/** `and`, `or` and `??` give one of their operands. */
function shortCircuit(evaluator: Evaluator, term: OperationTerm): Value {
  const { operator, operands } = term;
  const candidates: Value[] = [];
  for (const [index, operand] of operands.entries()) {
    const value = evaluator.value(operand);
    const isDefinite = operator === '??' && value.kind !== 'opaque';
    const truth =
      index === operands.length - 1 ? operator !== 'and' : isDefinite ? !isNull(value) : truthOf(evaluator, operand);
    if (truth === (operator === 'and')) continue;
    if (truth !== undefined && candidates.length === 0) return value;
    candidates.push(value);
    if (truth !== undefined) break;
  }
  return operands.length > 0 ? merge(term, candidates) : { kind: 'constant', origin: term, value: false };
}

export function evaluateOperation(evaluator: Evaluator, term: OperationTerm): Value {
  const [left, right] = term.operands;
  switch (term.operator) {
    case '+':
      return add(evaluator, term);
    case 'and':
    case 'or':
    case '??':
      return shortCircuit(evaluator, term);
    case 'not':
    case '==':
    case '<':
    case 'in': {
      const value = evaluateTest(evaluator, term);
      return value === undefined ? opaque(term) : { kind: 'constant', origin: term, value };
    }
    case 'other':
      return opaque(term);
    default:
      return left && right ? arithmetic(evaluator, term, left, right) : opaque(term);
  }
}
