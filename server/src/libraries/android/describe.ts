import { bindingsOf, gapsIn } from '../../analysis/extract/bindings';
import { editSlot } from '../../analysis/extract/edit-slots';
import { pastesIn } from '../../analysis/extract/pastes';
import { type CallTerm, type FunctionTerm, type Origin, placeOf, type Term } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { isWithin, rootOf } from '../../analysis/values/objects';
import type { Text, UseChain } from '../../analysis/values/value';
import type { Call, Driver, EditSlot } from '../../snippet/call';
import type { Snippet } from '../../snippet/snippet';
import type { CursorUsage } from './cursor-uses';
import { ANDROID_DRIVER } from './driver';
import type { Route } from './routes';

const { name, dialect, doubleQuotedStrings, foreignKeys } = ANDROID_DRIVER;
export const DRIVER: Driver = { name, dialect, doubleQuotedStrings, foreignKeys };

const isInAny = (methods: readonly FunctionTerm[], origin: Origin): boolean =>
  methods.some((method) => isWithin(method, origin));

/** The text as if the caller had written it in place: the parameters that it passes through are no uses of it. */
export function withoutParameters(text: Text, { entered }: Route): Text {
  const isParameter = (use: Origin): boolean => {
    const term = use as Term;
    const given = term.kind === 'read' ? term.value : undefined;
    return !!given && entered.some((method) => isWithin(method, use) && !isWithin(method, given));
  };
  const trimmed = (useChain: UseChain | undefined): UseChain | undefined => {
    if (!useChain) return undefined;
    // What the text passes after a parameter is the callee's business too.
    for (let step: UseChain | undefined = useChain; step; step = step.inner)
      if (isParameter(step.use)) return trimmed(step.inner);
    return useChain;
  };
  return entered.length > 0
    ? { ...text, parts: text.parts.map((part) => ({ ...part, useChain: trimmed(part.useChain) })) }
    : text;
}

/** Whether the caller supplies any of the text. If not, it is all checked where it is written. */
export function holdsCallersText({ parts }: Text, { entered }: Route): boolean {
  return parts.some(({ hole, useChain, source }) => !hole && !isInAny(entered, useChain?.use ?? source));
}

/** The place for a further column, in a projection that is written out in the file. */
function newColumnIn(evaluator: Evaluator, outer: CallTerm, { operation }: Route): EditSlot | undefined {
  const columns = operation.columns && evaluator.value(operation.columns);
  const last = columns?.kind === 'list' && columns.origin.module === outer.module ? columns.items.at(-1) : undefined;
  return last && editSlot(last.module, last.end, last.end, ', "', '"');
}

/** The outer call's own SQL or selection, when it is followed by the arguments that the library is given for it. */
function bindableIn(outer: CallTerm, { operation }: Route): { text: Term; skipped: number } | undefined {
  const { call, args, sql } = operation;
  const skipped = args ? outer.args.findIndex((arg) => rootOf(arg) === rootOf(args)) : sql && call === outer ? 1 : -1;
  const text = outer.args[skipped - 1];
  return text && text.kind !== 'call' ? { text, skipped } : undefined;
}

/** What the call says about one variant of its statement. The evaluator must hold that variant's choices. */
export function describeRoute(evaluator: Evaluator, outer: CallTerm, route: Route, text: Text): Call {
  const { call, args, sql } = route.operation;
  const skipped = args ? call.args.indexOf(args) : -1;
  const bindable = bindableIn(outer, route);
  let offset = 0;
  const ownOffsets = new Set<number>();
  for (const part of text.parts) {
    if (!isInAny(route.entered, part.source)) ownOffsets.add(offset);
    offset += part.text.length;
  }
  return {
    driver: DRIVER,
    method: call.name,
    place: placeOf(outer),
    convention: ANDROID_DRIVER.convention,
    bindings: skipped < 0 ? [] : bindingsOf(evaluator, { call, outer, driver: ANDROID_DRIVER, takes: 'next', skipped }),
    pastes: pastesIn(text, bindable?.text ?? call, bindable && outer, evaluator).filter((paste) =>
      ownOffsets.has(paste.offset),
    ),
    newValue:
      bindable && gapsIn({ call: outer, outer, driver: ANDROID_DRIVER, takes: 'next', skipped: bindable.skipped }),
    single: sql && call === outer ? { others: 'ignored' } : undefined,
    newColumn: newColumnIn(evaluator, outer, route),
  };
}

/** Adds what is asked of the cursor. One that a provider sends to another process looks names up in any case. */
export function withCursorUsage(snippet: Snippet, { reads, adapters }: CursorUsage, ignoresCase: boolean): Snippet {
  const { call } = snippet;
  return {
    ...snippet,
    call: call && { ...call, reads: reads.map((read) => ({ ...read, ignoresCase })), adapters },
  };
}
