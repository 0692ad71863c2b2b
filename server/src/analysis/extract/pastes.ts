import type { FileEdit } from '../../text/edits';
import { contains } from '../../text/span';
import type { Paste } from '../../snippet/paste';
import { type CallTerm, type LiteralTerm, type Origin, receiverOf, sourceOf, type Term } from '../flow/terms';
import type { Evaluator } from '../values/evaluator';
import type { Part, Text } from '../values/value';
import { editSlot, edit } from './edit-slots';
import { isHarmless } from './harmless-values';

type Removal = Omit<NonNullable<Paste['removal']>, 'expression'>;

const isSame = (a: Origin, b: Origin): boolean => a.start === b.start && a.end === b.end;
const isPlain = (term: Term | undefined): term is LiteralTerm =>
  term?.kind === 'literal' && term.node.opener.length === 1;

/** The expression that the call passes: its argument, or the value of a variable that serves nothing else. */
function expressionPassed(sql: Term, call: CallTerm): Term | undefined {
  if (sql.kind !== 'read') return sql;
  const { value, variable, module } = sql;
  const scopeEnd = call.context.routine?.end ?? module.length;
  if (!value || value.end > call.start) return undefined;
  const [between, rest] = [module.slice(value.end, call.start), module.slice(call.end, scopeEnd)];
  if (between.length > 200 || rest.length > 20_000) return undefined;
  const nextUse = new RegExp(`(?<![\\w.])${variable.name.replaceAll('$', '\\$')}\\b\\s*(=(?!=))?`).exec(rest);
  const lines = between.split('\n');
  return (!nextUse || nextUse[1]) && lines.length <= 2 ? value : undefined;
}

function fromTemplate(template: LiteralTerm, slot: Origin): Removal {
  const { module, start, node } = template;
  const isLast = template.slots.length === 1 && /^f["']/i.test(node.opener) && !/\{\{|\}\}/.test(sourceOf(template));
  return { placeholder: editSlot(module, slot.start, slot.end), edits: isLast ? [edit(module, start, start + 1)] : [] };
}

/** `"… " + value + " …"` becomes one literal. */
function fromSum(operands: readonly Term[], index: number): Removal | undefined {
  const [left, value, right] = [operands[index - 1], operands[index], operands[index + 1]];
  if (!isPlain(left) || !value) return undefined;
  const { module, node } = left;
  // In Java, `'\''` is one character, and can hold neither more nor less.
  const isCharacter = (term: Term | undefined): boolean => isPlain(term) && term.node.opener === "'";
  if (module.language.semantics.isStaticallyTyped && [left, right].some(isCharacter)) return undefined;
  const isJoint = (from: number, to: number): boolean => /^\s*\+\s*$/.test(module.slice(from, to));
  if (!isJoint(left.end, value.start)) return undefined;
  const joins =
    isPlain(right) &&
    right.node.opener === node.opener &&
    isJoint(value.end, right.start) &&
    !module.slice(left.end, right.start).includes('\n');
  return {
    placeholder: joins
      ? editSlot(module, left.end - 1, right.start + 1)
      : editSlot(module, left.end - 1, value.end, '', node.opener),
    edits: [],
  };
}

/** Takes one argument out of `template % (…)` or `template.format(…)`, and with the last one the formatting itself. */
function fromFormat(whole: Term, template: Term, args: readonly Term[], { source, slot }: Part): Removal | undefined {
  const { module } = whole;
  const index = args.findIndex((arg) => isSame(arg, source));
  const [previous, next] = [args[index - 1], args[index + 1]];
  const text = sourceOf(template);
  if (index < 0 || !slot || !contains(template, slot) || template.start !== whole.start || /\{\w|%\(/.test(text))
    return undefined;
  let removal: FileEdit;
  if (next) removal = edit(module, source.start, next.start);
  else if (previous)
    removal = edit(module, previous.end, source.end, whole.kind === 'operation' && index === 1 ? ',' : '');
  else if (/%%|\{\{|\}\}/.test(text)) return undefined;
  else removal = edit(module, template.end, whole.end);
  const isCommaDoubled = removal.text === ',' && /^\s*,/.test(module.slice(source.end, whole.end));
  return {
    placeholder: editSlot(module, slot.start, slot.end),
    edits: [isCommaDoubled ? { ...removal, text: '' } : removal],
  };
}

function removalFrom(whole: Term, part: Part): Removal | undefined {
  const { source, slot } = part;
  if (whole.kind === 'literal')
    return slot && whole.slots.some((each) => isSame(each, source)) ? fromTemplate(whole, slot) : undefined;
  if (whole.kind === 'call') {
    const template = receiverOf(whole);
    return whole.name === 'format' && template && whole.keywords.length === 0
      ? fromFormat(whole, template, whole.args, part)
      : undefined;
  }
  if (whole.kind !== 'operation') return undefined;
  const [template, values] = whole.operands;
  if (whole.operator === '%' && template && values)
    return fromFormat(whole, template, values.kind === 'list' ? values.items : [values], part);
  const index = whole.operator === '+' ? whole.operands.findIndex((operand) => contains(operand, source)) : -1;
  const operand = whole.operands[index];
  if (!operand) return undefined;
  const isConverted =
    operand.kind === 'call' && /^(?:str|String)$/.test(operand.name) && operand.args.some((arg) => isSame(arg, source));
  return isConverted || isSame(operand, source) ? fromSum(whole.operands, index) : removalFrom(operand, part);
}

function boundExpression(evaluator: Evaluator, value: Term): string {
  const { asString } = value.module.language.calls;
  return asString && evaluator.asOpaque(value)?.type?.name !== 'String' ? asString(sourceOf(value)) : sourceOf(value);
}

/** A hole's expression, and the uses through which it reaches the SQL, the innermost first. */
function routeOf({ source, useChain }: Part): Origin[] {
  const uses: Origin[] = [];
  for (let step = useChain; step; step = step.inner) uses.unshift(step.use);
  return [source, ...uses];
}

/**
 * The holes that are run-time expressions and may hold a quote. Given the driver call, each says how to
 * take it out.
 */
export function pastesIn(text: Text, sql: Term, call: CallTerm | undefined, evaluator: Evaluator): Paste[] {
  const whole = call && expressionPassed(sql, call);
  const pastes: Paste[] = [];
  let offset = 0;
  for (const part of text.parts) {
    // A hole for a library's own syntax has a stretch of a literal as its source, not a term.
    const isExpression = part.hole && part.hole !== 'value' && 'kind' in part.source && !part.limit;
    const route = isExpression ? routeOf(part) : undefined;
    if (route && !isHarmless(route, evaluator)) {
      const removal = whole && part.source.module === whole.module ? removalFrom(whole, part) : undefined;
      const expression = removal && boundExpression(evaluator, part.source as Term);
      pastes.push({
        offset,
        expressions: route.map(sourceOf),
        removal: removal && expression ? { ...removal, expression } : undefined,
      });
    }
    offset += part.text.length;
  }
  return pastes;
}
