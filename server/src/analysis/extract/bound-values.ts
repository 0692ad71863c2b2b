import { dateFormatOfText } from '../../snippet/bound-values';
import type { BoundValue, ValueType } from '../../snippet/call';
import type { FileEdit } from '../../text/edits';
import { contains } from '../../text/span';
import { type CallTerm, type Module, type Origin, placeOf, receiverOf, sourceOf, type Term } from '../flow/terms';
import type { Conversion, ValueFacts } from '../ir/value-makers';
import type { Evaluator } from '../values/evaluator';
import { isWithin, rootOf } from '../values/objects';
import { exactString } from '../values/text';
import { libraryName, type Value } from '../values/value';
import { edit } from './edit-slots';

const MOST_STEPS = 8;
const GIVES_TRUTH = new Set(['not', '==', '<', 'in']);

export interface ValueReader {
  readonly evaluator: Evaluator;
  /** The call in this file that passes the values, to the driver or to a wrapper of it. */
  readonly outer: CallTerm;
  readonly facts: ValueFacts | undefined;
}

interface Typed {
  readonly type: ValueType;
  /** For a joined list: the call that joins it, and the source of the list. */
  readonly joined?: { readonly call: CallTerm; readonly items: string };
}

const isTerm = (origin: Origin): origin is Term => 'kind' in origin;

/** The expression that computes the value, seen through variables, fields and the workspace's functions. */
function makerOf(term: Term, value: Value): Term {
  if (value.kind === 'opaque') return value.term;
  return value.kind === 'text' && isTerm(value.origin) ? value.origin : rootOf(term);
}

function typeOfCall(reader: ValueReader, call: CallTerm, steps: number): Typed | undefined {
  const receiver = receiverOf(call);
  const calleeName = (): string => libraryName(reader.evaluator.value(call.callee)) ?? '';
  const maker = reader.facts?.makers.find(
    ({ declared, callee, method, on, form }) =>
      !declared &&
      (method?.test(call.name) ?? true) &&
      (callee?.test(calleeName()) ?? true) &&
      (form?.test(sourceOf(call)) ?? true) &&
      (!on || (!!receiver && typeOf(reader, receiver, steps + 1)?.type === on)),
  );
  const items = maker?.form?.exec(sourceOf(call))?.groups?.items;
  return maker && { type: maker.gives, joined: items === undefined ? undefined : { call, items } };
}

/** `now + timedelta(days=1)` is a datetime too, and `now.isoformat() + "Z"` still has its T. */
function typeOfArithmetic(reader: ValueReader, [first, second]: readonly Term[], steps: number): Typed | undefined {
  const left = first && typeOf(reader, first, steps + 1);
  if (!second || (left?.type !== 'datetime' && left?.type !== 'date-with-t')) return undefined;
  return typeOf(reader, second, steps + 1) ? undefined : left;
}

function typeOf(reader: ValueReader, term: Term, steps = 0): Typed | undefined {
  if (steps > MOST_STEPS) return undefined;
  const value = reader.evaluator.value(term);
  if (value.kind === 'list') return { type: 'list' };
  if (value.kind === 'fields') return { type: 'mapping' };
  if (value.kind === 'constant') return typeof value.value === 'boolean' ? { type: 'boolean' } : undefined;
  const maker = makerOf(term, value);
  const declaredAs = value.kind === 'opaque' && value.type ? (libraryName(value.type) ?? '') : '';
  const declared = reader.facts?.makers.find((each) => each.declared?.test(declaredAs));
  if (declared) return { type: declared.gives };
  if (maker.kind === 'call') return typeOfCall(reader, maker, steps);
  if (maker.kind !== 'operation') return undefined;
  if (GIVES_TRUTH.has(maker.operator)) return { type: 'boolean' };
  return ['+', '-'].includes(maker.operator) ? typeOfArithmetic(reader, maker.operands, steps) : undefined;
}

/** No edit when the module is imported, and undefined when there is no place for the import. */
function importEdits(module: Module, { needs }: Conversion): FileEdit[] | undefined {
  if (!needs) return [];
  const lines = module.terms.imports.map(({ start }) => module.lineStartAt(start));
  const lineAt = (start: number): string => /^.*/.exec(module.slice(start, start + 200))?.[0].trimEnd() ?? '';
  if (lines.some((start) => lineAt(start) === needs.line)) return [];
  // An import of the compiler's own, such as `from __future__ import …`, must stay first.
  const start = lines.find((each) => /^\w/.test(lineAt(each)) && !lineAt(each).includes('__'));
  const lineBreak = module.has('\r\n') ? '\r\n' : '\n';
  return start === undefined ? undefined : [edit(module, start, start, needs.line + lineBreak)];
}

function conversionOf(
  { facts }: ValueReader,
  written: Term,
  { type, joined }: Typed,
  key: string,
): BoundValue['conversion'] {
  const { module } = written;
  const conversion = facts?.conversions?.[type];
  const imports = conversion && importEdits(module, conversion);
  // Text that is joined elsewhere may have other uses.
  if (!conversion || !imports || (type === 'joined-list' && joined?.call !== written)) return undefined;
  const isTruthLiteral = written.kind === 'constant' && typeof written.value === 'boolean';
  const converted = (expression: string): string =>
    isTruthLiteral ? String(Number(written.value)) : conversion.template.replace('%', () => expression);
  return {
    title: converted('…'),
    edits: [...imports, edit(module, written.start, written.end, key + converted(joined?.items ?? sourceOf(written)))],
  };
}

/** Where the caller of a wrapper wrote the value that reaches the driver as `term`. */
function asWrittenIn(outer: CallTerm, term: Term): Term {
  let written = term;
  while (written.kind === 'read' && written.value && !isWithin(outer, written)) written = written.value;
  return isWithin(outer, written) ? written : term;
}

/** What is known of a value that is passed to a driver. `key` is its key, in a mapping. */
export function boundValueOf(reader: ValueReader, term: Term, key?: Term): BoundValue | undefined {
  const { outer } = reader;
  if (outer.context.expectsFailure) return undefined;
  const written = asWrittenIn(outer, term);
  const { routine } = outer.context;
  const isOwn = written.module === outer.module && (!routine || contains(routine, written));
  const place = placeOf(isOwn ? written : outer);
  if (written.kind === 'constant' && written.value === null) return isOwn ? { place, type: 'null' } : undefined;
  const describe = (): BoundValue | undefined => {
    const text = exactString(reader.evaluator.value(term));
    const typed = typeOf(reader, term);
    if (!typed) return text === undefined ? undefined : { place, text, type: dateFormatOfText(text) };
    const shorthand = key?.start === written.start ? `${sourceOf(written)}: ` : '';
    return {
      place,
      text,
      type: typed.type,
      conversion: isOwn ? conversionOf(reader, written, typed, shorthand) : undefined,
    };
  };
  // Whatever branch the SQL is in, `day if known else None` must stay open.
  return reader.evaluator.in(undefined, () => reader.evaluator.briefly(term, describe));
}

/** The same for values that stand side by side. One that is written out in the call can be taken out of it. */
export function boundValuesOf(
  reader: ValueReader,
  items: readonly Term[],
  isTuple = false,
): (BoundValue | undefined)[] {
  const isWrittenOut = items.every((item) => isWithin(reader.outer, item));
  return items.map((item, index) => {
    const value = boundValueOf(reader, item);
    const [previous, next] = [items[index - 1], items[index + 1]];
    const gap = previous ? { start: previous.end, end: item.end } : next && { start: item.start, end: next.start };
    if (value?.type !== 'null' || !isWrittenOut || !gap) return value;
    if (!isTuple || items.length > 2) return { ...value, removal: edit(item.module, gap.start, gap.end) };
    // A tuple of one keeps its comma.
    return { ...value, removal: previous && edit(item.module, gap.start, gap.end, ',') };
  });
}
