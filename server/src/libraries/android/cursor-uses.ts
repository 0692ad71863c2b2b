import { nameSlot } from '../../analysis/extract/edit-slots';
import type { FileContext } from '../../analysis/extract/file-context';
import {
  type CallTerm,
  type FunctionTerm,
  type Origin,
  placeOf,
  receiverOf,
  type Term,
  unknownAt,
} from '../../analysis/flow/terms';
import type { Variable } from '../../analysis/flow/variables';
import {
  boundTo,
  classChainOf,
  enter,
  isWithin,
  methodIn,
  rootOf,
  sharedVariableOf,
} from '../../analysis/values/objects';
import { numberOf } from '../../analysis/values/operations';
import { exactString } from '../../analysis/values/text';
import { keyOf } from '../../analysis/values/value';
import type { ResultRead } from '../../snippet/call';
import type { Place } from '../../text/span';
import { type AdapterInput, adapterInputOf, mayGiveCursorToAdapter } from './adapters';
import { sourcesOf } from './cursor-sources';
import { isCursor, isMadeForAnyQuery, toleratesMissingColumn } from './read-conditions';
import type { Routes } from './routes';

/** What code asks of the cursors that come from the same calls. */
export interface CursorUsage {
  readonly sources: readonly CallTerm[];
  /** Where such a cursor is first used. It is never a source itself, whose own snippets would count as its variants. */
  readonly use: Origin;
  /** When the sources are inside methods that a query is handed to: the call in this file, and those methods. */
  readonly passedBy: { readonly call: CallTerm; readonly entered: readonly FunctionTerm[] } | undefined;
  readonly reads: ResultRead[];
  readonly adapters: Place[];
}

const BY_NAME = /^getColumnIndex(?:OrThrow)?$/;
const BY_NUMBER = /^(?:get(?:String|Int|Long|Short|Float|Double|Blob|Type|ColumnName)|isNull)$/;
/** The methods by which Android asks an adapter for any row. */
const BINDS_ROW = /^(?:onBindViewHolder|getView|getItemId|getItemViewType|getPageTitle)$/;

/** The argument of the call that a parameter of its callee stands for. */
function argumentBehind(term: Term, call: CallTerm): Origin {
  if (isWithin(call, term)) return term;
  return term.kind === 'read' && term.value ? argumentBehind(term.value, call) : call.callee;
}

/** The literal or constant that a parameter or local variable was given. */
function whereWritten(key: Term): Term {
  const given = key.kind === 'read' ? key.value : undefined;
  return given && ['read', 'literal', 'member', 'free'].includes(given.kind) ? whereWritten(given) : key;
}

/** The arguments, and the object, which an extension function takes as one. */
function givenTo(call: CallTerm): readonly Term[] {
  const receiver = receiverOf(call);
  return receiver && isCursor(receiver) ? [receiver, ...call.args] : call.args;
}

/** Finds what a file, and the code that it hands its cursors and queries to, reads from cursors. */
export class CursorUses {
  private readonly usages = new Map<string, CursorUsage>();
  /** The cursors that the adapter being visited keeps in its fields. */
  private readonly stored = new Map<Variable, Term>();
  /** Set while the methods that a query is handed to are visited. */
  private passedBy: CursorUsage['passedBy'];

  constructor(
    private readonly fileContext: FileContext,
    private readonly routes: Routes,
  ) {
    for (const call of fileContext.module.terms.calls) {
      if (this.mayUseCursor(call)) fileContext.attempt(() => this.visit(call));
      fileContext.attempt(() => this.visitReceiverOfQuery(call, call, []));
      this.stored.clear();
      this.passedBy = undefined;
    }
  }

  /** What is asked of the cursor that only this call can have made. */
  of(source: CallTerm): CursorUsage | undefined {
    return this.usages.get(keyOf(source));
  }

  /** What is asked of cursors that may come from several calls, or that are made inside a method that is given a query. */
  get indirect(): CursorUsage[] {
    return [...this.usages.values()].filter(({ sources, passedBy }) => sources.length > 1 || passedBy);
  }

  private mayUseCursor(call: CallTerm): boolean {
    const { name } = call;
    if (BY_NAME.test(name) || (BY_NUMBER.test(name) && isCursor(receiverOf(call)))) return true;
    return (
      mayGiveCursorToAdapter(call) ||
      (call.node.form === 'new' && name.includes('Cursor')) ||
      givenTo(call).some(isCursor)
    );
  }

  /** `list("SELECT …")` runs the query and reads its rows. */
  private visitReceiverOfQuery(outer: CallTerm, call: CallTerm, before: readonly FunctionTerm[]): void {
    const inner = this.routes.isGivenQuery(call) ? enter(this.fileContext.evaluator, call) : undefined;
    if (!inner || before.includes(inner.callee)) return;
    const entered = [...before, inner.callee];
    this.passedBy = { call: outer, entered };
    this.visitAll(inner.calls);
    for (const each of inner.calls)
      if (isMadeForAnyQuery(this.fileContext.evaluator, each)) this.visitReceiverOfQuery(outer, each, entered);
  }

  private visit(call: CallTerm): void {
    const { evaluator } = this.fileContext;
    const [receiver, key] = [receiverOf(call), call.args[0]];
    const isGetter = BY_NAME.test(call.name) || BY_NUMBER.test(call.name);
    // `cursor.getString("name")` is an extension function of the app's.
    const isExtension = !!key && BY_NUMBER.test(call.name) && evaluator.value(key).kind === 'text';
    if (isGetter && !isExtension && receiver && key && call.args.length === 1) {
      if (!toleratesMissingColumn(call)) this.note(receiver, key, BY_NAME.test(call.name));
      return;
    }
    const adapterInput =
      call.context.depth === 0 && (mayGiveCursorToAdapter(call) || call.node.form === 'new')
        ? adapterInputOf(evaluator, call)
        : undefined;
    if (adapterInput) this.noteAdapterInput(call, adapterInput);
    const cursor = givenTo(call).find((arg) => (isCursor(arg) || arg.kind === 'call') && this.ownSourcesOf(arg));
    const entered = cursor && enter(evaluator, call);
    if (!cursor || !entered) return;
    this.visitAll(entered.calls);
    if (!adapterInput) this.visitOwnAdapter(call, entered.callee, cursor);
  }

  /** A method that serves many queries may read a column only for some, so only what it always reads counts. */
  private visitAll(calls: readonly CallTerm[]): void {
    for (const call of calls)
      if (this.mayUseCursor(call) && isMadeForAnyQuery(this.fileContext.evaluator, call)) this.visit(call);
  }

  /** A `RecyclerView.Adapter` and its like keep the cursor in a field, and read it for each row. */
  private visitOwnAdapter(call: CallTerm, setter: FunctionTerm, cursor: Term): void {
    const { evaluator } = this.fileContext;
    const { owner } = setter.scope;
    const adapter = owner && classChainOf(evaluator, { kind: 'class', term: owner });
    if (!owner || !adapter?.library?.endsWith('Adapter') || this.stored.size > 0) return;
    const isGiven = (value: Term): boolean => {
      const root = rootOf(value);
      return root.kind === 'parameter' && isWithin(setter, root) && call.args[root.index] === cursor;
    };
    for (const field of owner.scope.variables.values())
      if (field.assignedElsewhere.some(({ value }) => isGiven(value))) this.stored.set(field, cursor);
    if (this.stored.size === 0) return;
    for (const method of adapter.classes.flatMap(({ methods }) => methods))
      if (BINDS_ROW.test(method.name)) this.visitAll(evaluator.runWithUnknowns(boundTo(owner, method)).calls);
    this.stored.clear();
  }

  private noteAdapterInput(call: CallTerm, { cursor, adapter, from }: AdapterInput): void {
    const { evaluator } = this.fileContext;
    const usage = this.usageOf(cursor);
    if (!usage) return;
    usage.adapters.push(placeOf(argumentBehind(cursor, call)));
    const shown = from && evaluator.value(from);
    for (const column of shown?.kind === 'list' ? shown.items : []) this.note(cursor, column, true);
    const [owner] = adapter.classes;
    const binder = methodIn(adapter, 'bindView', 3);
    const args = [unknownAt(call), unknownAt(call), cursor];
    if (owner && binder)
      this.visitAll(evaluator.follow(boundTo(owner, binder), call, { args, keywords: [] })?.calls ?? []);
  }

  private note(cursor: Term, key: Term, isByName: boolean): void {
    const usage = this.usageOf(cursor);
    const value = usage && this.fileContext.evaluator.value(key);
    // Android drops a table's name from the column that is asked for.
    const column = isByName ? exactString(value)?.replace(/^.*\./, '') : numberOf(value);
    if (!usage || column === undefined) return;
    const written = whereWritten(key);
    const rename = typeof column === 'string' ? nameSlot(written, column) : undefined;
    usage.reads.push({ place: placeOf(written), column, base: 0, ignoresCase: false, rename });
  }

  /** The calls of this file that the cursor comes from. The queries of other files are checked there. */
  private ownSourcesOf(cursor: Term): CallTerm[] | undefined {
    const { evaluator, module } = this.fileContext;
    const field = this.stored.size > 0 ? sharedVariableOf(evaluator, rootOf(cursor)) : undefined;
    const sources = sourcesOf(evaluator, (field && this.stored.get(field)) ?? cursor);
    const isOwn = (call: CallTerm): boolean =>
      this.passedBy ? call.context.depth > 0 : call.module === module && call.context.depth === 0;
    return sources?.length && sources.every(isOwn) ? sources : undefined;
  }

  private usageOf(cursor: Term): CursorUsage | undefined {
    const { passedBy } = this;
    const sources = this.ownSourcesOf(cursor);
    if (!sources) return undefined;
    const key = [...sources.map(keyOf).sort(), ...(passedBy ? ['from', keyOf(passedBy.call)] : [])].join();
    const use = passedBy?.call ?? (cursor.module === this.fileContext.module ? cursor : (sources[0]?.callee ?? cursor));
    const usage = this.usages.get(key) ?? { sources, use, passedBy, reads: [], adapters: [] };
    this.usages.set(key, usage);
    return usage;
  }
}
