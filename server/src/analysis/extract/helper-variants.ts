import { contains } from '../../text/span';
import { type CallTerm, type FunctionTerm, type Origin, originOf, termsAround } from '../flow/terms';
import { isWithin } from '../values/objects';
import { stringOf } from '../values/text';
import { keyOf, type Part, type Text, type UseChain, type Value } from '../values/value';
import { dependsOnCallers } from './caller-input';
import { type DriverCall, driverCallsOf } from './driver-calls';
import type { FileContext } from './file-context';
import { isReachable, type Variant, variantsOf } from './variants';

export interface CallVariant extends Variant {
  /** The function around the call, when its callers may fill the holes. */
  readonly helper?: string | undefined;
  /** The argument that gives a helper its first piece of SQL. */
  readonly argument?: Origin | undefined;
}

const DDL = /^\s*(?:create|alter|drop)\s/i;
const BEFORE_VALUE = /(?:[=<>]|\b(?:like|limit|offset|between|in\s*\())\s*$/i;

const identityOf = ({ node, source }: Part): unknown => node ?? keyOf(source);
const isWritten = ({ hole, text }: Part): boolean => !hole && text.trim() !== '';

/** The unknowns that may hold names or clauses. In `WHERE id = {id}` a caller has nothing to add that is checked. */
function unknownSqlIn(value: Value, sql: Origin): Origin[] {
  if (value.kind !== 'text') return value.kind === 'opaque' ? [sql] : [];
  if (!value.parts.some(({ hole }) => hole === 'unknown')) return [];
  const isDdl = DDL.test(stringOf(value));
  let isQuoted = false;
  return value.parts.flatMap(({ text, hole, source }, index) => {
    if (text.split("'").length % 2 === 0) isQuoted = !isQuoted;
    if (hole !== 'unknown') return [];
    return isDdl || !(isQuoted || BEFORE_VALUE.test(value.parts[index - 1]?.text.slice(-20) ?? '')) ? source : [];
  });
}

/** Gives the variants of the SQL that a call leads to, and notes which of the file's functions are helpers. */
export class HelperVariants {
  private readonly ownParts = new Map<FunctionTerm, readonly unknown[]>();

  constructor(
    private readonly fileContext: FileContext,
    private readonly isSql: (text: string, driverCall: DriverCall) => boolean,
  ) {}

  /** Inside a helper, only the variants that the call adds to. The rest are found where the helper is written. */
  of(call: CallTerm, driverCall: DriverCall): CallVariant[] {
    const { fileContext } = this;
    const { helpers } = fileContext;
    if (driverCall.through.length === 0) {
      const variants = variantsOf(fileContext, driverCall.sql, driverCall.condition);
      return variants.map((variant) => ({ ...variant, helper: this.helperAround(call, driverCall, variant) }));
    }
    const own = new Set(driverCall.through.flatMap((callee) => this.partsOf(callee)));
    fileContext.evaluator.renewBudget();
    return variantsOf(fileContext, driverCall.sql).flatMap((variant): CallVariant[] => {
      const { value } = variant;
      // The tests inside the helper were tried on the way in. Only a choice of branches can fail more of them.
      if (variant.choices && !isReachable(fileContext, variant, driverCall.condition)) return [];
      const helper = this.helperAround(call, driverCall, variant);
      if (value.kind === 'text' && value.parts.some((part) => isWritten(part) && !own.has(identityOf(part)))) {
        helpers.noteFollowed(call);
        return [{ ...variant, ...asWrittenAt(call, value, driverCall.through, own), helper }];
      }
      if (helper !== undefined) helpers.notePassedOn(call, helper);
      else if (unknownSqlIn(value, driverCall.sql).length > 0) helpers.noteUnfollowed(call);
      return [];
    });
  }

  private helperAround(call: CallTerm, driverCall: DriverCall, { value }: Variant): string | undefined {
    const unknowns = driverCall.call.node.form === 'tag' ? [] : unknownSqlIn(value, driverCall.sql);
    if (unknowns.length === 0) return undefined;
    const isSql =
      value.kind === 'text'
        ? this.isSql(stringOf(value), driverCall)
        : driverCall.certainty !== 'guessed' || driverCall.driver !== undefined;
    return isSql && dependsOnCallers(call, unknowns) ? this.fileContext.helpers.defineAround(call) : undefined;
  }

  /** The pieces that the function's SQL has whoever calls it. */
  private partsOf(callee: FunctionTerm): readonly unknown[] {
    const { fileContext } = this;
    let parts = this.ownParts.get(callee);
    if (!parts) {
      const { limitReached } = fileContext;
      const driverCalls = termsAround(callee).calls.flatMap((call) =>
        contains(callee, call) ? driverCallsOf(fileContext, call) : [],
      );
      const values = driverCalls.flatMap(({ sql }) => {
        fileContext.evaluator.renewBudget();
        return variantsOf(fileContext, sql).map(({ value }) => value);
      });
      parts = [...new Set(values.flatMap((value) => (value.kind === 'text' ? value.parts.map(identityOf) : [])))];
      fileContext.limitReached = limitReached;
      this.ownParts.set(callee, parts);
    }
    return parts;
  }
}

/**
 * Treats the statement as if the call had built it. A finding in the caller's text then stays there, and does not move to
 * the parameter. The helper's text counts as a constant that the call uses, so that a fix can't harm its other callers.
 */
function asWrittenAt(
  call: CallTerm,
  text: Text,
  functions: readonly FunctionTerm[],
  own: ReadonlySet<unknown>,
): Pick<CallVariant, 'value' | 'argument'> {
  const isInside = (origin: Origin): boolean => functions.some((each) => isWithin(each, origin));
  const isOwn = (part: Part): boolean => isInside(part.source) || own.has(identityOf(part));
  if (!text.parts.some((part) => isOwn(part) && part.text.trim() !== '')) return { value: text };
  const isInConstructor = (use: Origin): boolean =>
    use.module.terms.classes.some(({ methods }) =>
      methods.some((method) => method.node.role === 'constructor' && contains(method, use) && !isWithin(method, call)),
    );
  const outside = (chain: UseChain | undefined): UseChain | undefined => {
    const inner = chain && outside(chain.inner);
    return chain && !isInside(chain.use) && !isInConstructor(chain.use) ? { use: chain.use, inner } : inner;
  };
  const parts = text.parts.map((part): Part => {
    if (!isOwn(part)) return { ...part, useChain: outside(part.useChain) };
    // Without its term, a hole is no pasted value. The helper's own statement reports that.
    if (part.hole) return { ...part, source: originOf(part.source) };
    return { ...part, useChain: { use: call, inner: part.useChain } };
  });
  const given = parts.filter((part) => !isOwn(part)).map(({ useChain, source }) => useChain?.use ?? source);
  const argument = [...call.args, ...call.keywords.map(({ value }) => value)].find((each) =>
    given.some((origin) => isWithin(each, origin)),
  );
  return { value: { ...text, parts }, argument: argument ?? call };
}
