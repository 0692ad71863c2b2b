import type { ResultRead } from '../../snippet/call';
import {
  type BodyTerms,
  type CallTerm,
  type IndexTerm,
  type MemberTerm,
  placeOf,
  receiverOf,
  type Term,
  termsAround,
} from '../flow/terms';
import type { Gives } from '../ir/driver-spec';
import { exactString } from '../values/text';
import type { Opaque } from '../values/value';
import { operandsOf } from './caller-input';
import { editSlot, nameSlot } from './edit-slots';
import type { FileContext } from './file-context';

/** A call of a method on what another call returned. */
export interface Use {
  readonly call: CallTerm;
  /** Other code had the object before, and may have bound values or changed the form of its rows. */
  readonly isAltered: boolean;
}

/** How far a value is from the call that ran a query: its result, one of the items in that, or an item of an item. */
interface ResultPath {
  readonly call: CallTerm;
  readonly level: number;
  readonly isInCallback?: boolean;
}

type Read = MemberTerm | IndexTerm | CallTerm;

export const RESHAPES_ROWS = /^(?:pluck|raw|expand|setReturnArrays|as)$/;
const GETTER =
  /^get(?:N?String|Int|Long|Short|Byte|Bytes|Boolean|Float|Double|BigDecimal|Date|Time|Timestamp|Object|Blob|Clob|Array|BinaryStream)$/;
const KEEPS_ROWS = /^(?:fetchall|fetchmany|filter|slice)$/;
const TAKES_ROW = /^(?:fetchone|find|at)$/;

function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** The terms whose values a term's may be, hold or come from. */
function partsOf(term: Term): readonly (Term | undefined)[] {
  if (term.kind === 'call') return [term.callee, ...term.args];
  if (term.kind === 'changed') return [term.before, term.call, term.entry?.value];
  return term.kind === 'widened' ? [term.before, term.after] : operandsOf(term);
}

function resultPathOf(value: Opaque | undefined, depth = 0): ResultPath | undefined {
  if (!value || depth > 8) return undefined;
  const { term, from, lastCall, isAltered } = value;
  const { rowAccess } = term.module.language.calls;
  // A cursor gives the rows of its last statement: `cur.execute(sql); cur.fetchone()`.
  if (rowAccess === 'index' && lastCall) return lastCall.name === 'execute' ? { call: lastCall, level: 0 } : undefined;
  if ((isAltered ?? lastCall) && rowAccess !== 'getter') return undefined;
  const deeper = (source: Opaque | undefined, by: number): ResultPath | undefined => {
    const above = resultPathOf(source, depth + 1);
    return above && { call: above.call, level: above.level + by, isInCallback: above.isInCallback };
  };
  if (term.kind === 'element' || term.kind === 'index') return deeper(from, 1);
  if (term.kind === 'parameter')
    return term.givenTo && term.index === 1 ? { call: term.givenTo, level: 0, isInCallback: true } : undefined;
  if (term.kind !== 'call') return undefined;
  if (KEEPS_ROWS.test(term.name) || TAKES_ROW.test(term.name))
    return deeper(from?.from, Number(TAKES_ROW.test(term.name)));
  return { call: term, level: 0 };
}

/** What some code does with the statements that it prepares and the rows that it gets. */
class UsesInCode {
  private readonly calls = new Map<CallTerm, Use[]>();
  private readonly reads = new Map<CallTerm, { readonly resultPath: ResultPath; readonly read: Read }[]>();

  /** The offset from which other code may have changed the rows of a call. */
  private readonly sharedFrom = new Map<CallTerm, number>();

  constructor(
    private readonly fileContext: FileContext,
    terms: BodyTerms,
  ) {
    const { module, localEvaluator } = fileContext;
    const objectOf = (term: Term | undefined): Opaque | undefined =>
      term && term.kind !== 'free' && term.kind !== 'self'
        ? localEvaluator.briefly(term, () => localEvaluator.asOpaque(term))
        : undefined;
    const note = (read: Read, object: Term | undefined): void => {
      const resultPath = resultPathOf(objectOf(object));
      if (resultPath) append(this.reads, resultPath.call, { resultPath, read });
    };
    const { rowAccess } = module.language.calls;
    const { statementMethods, effects } = module.libraries;
    for (const call of rowAccess === 'index' ? [] : terms.calls) {
      if (rowAccess === 'getter' && GETTER.test(call.name)) note(call, receiverOf(call));
      let statement =
        statementMethods.has(call.name) || RESHAPES_ROWS.test(call.name) ? objectOf(receiverOf(call)) : undefined;
      // `prepare(sql).pluck()` gives the same statement back.
      while (statement?.term.kind === 'call' && RESHAPES_ROWS.test(statement.term.name) && statement.from?.from)
        statement = statement.from.from;
      if (statement?.term.kind === 'call')
        append(this.calls, statement.term, { call, isAltered: statement.isAltered === true });
    }
    // A row factory of the project's own can make rows of any form.
    if (rowAccess === 'getter' || module.has(/row_(?:factory|trace)\s*=(?!\s*\w*sqlite\w*\.Row\b)|returnArrays/))
      return;
    for (const read of terms.reads) if (read.kind === 'index' || rowAccess !== 'index') note(read, read.object);
    // A function that is given one row, or is called for each, may add to all of them.
    for (const call of rowAccess === 'index' || this.reads.size === 0 ? [] : terms.calls) {
      const isVisit = effects.visitsItems.has(call.name) && call.args[0]?.kind !== 'function';
      const given = isVisit
        ? [receiverOf(call)]
        : effects.keepsArguments.has(call.name)
          ? []
          : call.args.filter(({ kind }) => kind === 'read');
      for (const resultPath of given.map((term) => resultPathOf(objectOf(term)))) {
        const isRow = resultPath && (isVisit || resultPath.level === 1);
        if (isRow)
          this.sharedFrom.set(resultPath.call, Math.min(call.end, this.sharedFrom.get(resultPath.call) ?? Infinity));
      }
    }
  }

  of(prepared: CallTerm): readonly Use[] {
    return this.calls.get(prepared) ?? [];
  }

  /** The columns that are read from what a call gives. */
  columnsReadFrom(call: CallTerm, gives: Gives | undefined, isForCallback: boolean): ResultRead[] {
    const level = gives === 'rows' ? 1 : 0;
    const until = this.sharedFrom.get(call) ?? Infinity;
    const reads = gives ? (this.reads.get(call) ?? []).filter(({ read }) => read.start < until) : [];
    return reads.flatMap(({ resultPath, read }) =>
      resultPath.level === level && isForCallback === (resultPath.isInCallback ?? false)
        ? (this.describe(read) ?? [])
        : [],
    );
  }

  private describe(read: Read): ResultRead | undefined {
    const { module, start, end } = read;
    const isByProperty = module.language.calls.rowAccess === 'property';
    const base = read.kind === 'call' ? 1 : 0;
    const ignoresCase = !isByProperty;
    if (read.kind === 'member') {
      const { name } = read;
      if (name in Object.prototype || module.terms.assignedMembers.has(name)) return undefined;
      const rename =
        read.object.end < end && read.object.start >= start ? editSlot(module, end - name.length, end) : undefined;
      return { base, ignoresCase, column: name, place: { file: module.path, start: end - name.length, end }, rename };
    }
    const key = read.kind === 'call' ? read.args[0] : read.index;
    if (!key) return undefined;
    const { evaluator } = this.fileContext;
    const value = evaluator.in(undefined, () => evaluator.value(key));
    const name = exactString(value);
    if (name !== undefined)
      return module.terms.assignedMembers.has(name) && isByProperty
        ? undefined
        : { base, ignoresCase, column: name, place: placeOf(key), rename: nameSlot(key, name) };
    return !isByProperty && value.kind === 'constant' && typeof value.value === 'number' && value.value >= 0
      ? { base, ignoresCase, column: value.value, place: placeOf(key) }
      : undefined;
  }
}

/** The terms that a function leaves in fields and outer variables, and those that they are made of. */
function sharedTermsOf({ shared }: BodyTerms): ReadonlySet<Term> {
  const terms = new Set(shared);
  for (const term of terms) for (const part of partsOf(term)) if (part) terms.add(part);
  return terms;
}

/** What one file does with the statements that it prepares and the rows that it gets. */
export class ResultUses {
  private readonly uses = new Map<BodyTerms, UsesInCode>();
  private readonly shared = new Map<BodyTerms, ReadonlySet<Term>>();

  constructor(private readonly fileContext: FileContext) {}

  of(prepared: CallTerm): readonly Use[] {
    return this.usesFor(prepared)?.of(prepared) ?? [];
  }

  /** The columns that are read from what a call gives. */
  columnsReadFrom(call: CallTerm, gives: Gives | undefined, isForCallback: boolean): ResultRead[] {
    return this.usesFor(call)?.columnsReadFrom(call, gives, isForCallback) ?? [];
  }

  /** Other functions get at a call's result only through a variable that they share. */
  private usesFor(call: CallTerm): UsesInCode | undefined {
    const { module } = this.fileContext;
    if (call.module !== module || call.context.depth > 0) return undefined;
    const own = termsAround(call);
    if (!this.shared.has(own)) this.shared.set(own, sharedTermsOf(own));
    const isShared = own === module.sections[0]?.terms || this.shared.get(own)?.has(call);
    const terms = isShared ? module.terms : own;
    if (!this.uses.has(terms)) this.uses.set(terms, new UsesInCode(this.fileContext, terms));
    return this.uses.get(terms);
  }
}
