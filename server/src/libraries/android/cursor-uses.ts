import { nameSlot } from '../../analysis/extract/edit-slots';
import type { FileContext } from '../../analysis/extract/file-context';
import {
  type CallTerm,
  type Origin,
  placeOf,
  receiverOf,
  sourceOf,
  type Term,
  unknownAt,
} from '../../analysis/flow/terms';
import { conjuncts, truthOf } from '../../analysis/values/conditions';
import { boundTo, enter, isWithin, methodIn } from '../../analysis/values/objects';
import { numberOf } from '../../analysis/values/operations';
import { exactString } from '../../analysis/values/text';
import { keyOf } from '../../analysis/values/value';
import type { ResultRead } from '../../snippet/call';
import type { Place } from '../../text/span';
import { type AdapterInput, adapterInputOf, mayGiveCursorToAdapter } from './adapters';
import { sourcesOf } from './cursor-sources';

/** What code asks of the cursors that come from the same calls. */
export interface CursorUsage {
  readonly sources: readonly CallTerm[];
  /** Where such a cursor is first used. */
  readonly use: Origin;
  readonly reads: ResultRead[];
  readonly adapters: Place[];
}

const BY_NAME = /^getColumnIndex(?:OrThrow)?$/;
const BY_NUMBER = /^(?:get(?:String|Int|Long|Short|Float|Double|Blob|Type|ColumnName)|isNull)$/;
const COMPARED = String.raw`\s*(?:[<>]=?|[!=]=)`;
const TESTS_FOR_ROWS = /\b(?:moveTo\w+|getCount|isAfterLast|isClosed)\(/;

function isDeclaredCursor(term: Term | undefined): boolean {
  const type = term?.kind === 'read' ? term.variable.type : undefined;
  return type !== undefined && sourceOf(type).endsWith('Cursor');
}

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

/** `getColumnIndex` gives -1 for a column that is missing, and code that tests for that is asking, not reading. */
function isProbe({ name, module: { text }, start, end }: CallTerm): boolean {
  if (name !== 'getColumnIndex') return false;
  const before = text.slice(Math.max(0, start - 80), start);
  if (new RegExp(`^${COMPARED}`).test(text.slice(end, end + 20)) || /[<>!=]=\s*$|\s[<>]\s*$/.test(before)) return true;
  const variable = /(\w+)\s*=\s*$/.exec(before)?.[1];
  const test = String.raw`\b${variable}${COMPARED}\s*(?:-\s*1|0)\b|(?:-1|\b0)${COMPARED}\s*${variable}\b`;
  return variable !== undefined && new RegExp(test).test(text);
}

/** Finds what a file, and the code that it hands its cursors to, reads from them. */
export class CursorUses {
  private readonly usages = new Map<string, CursorUsage>();

  constructor(private readonly fileContext: FileContext) {
    for (const call of fileContext.module.terms.calls)
      if (this.mayUseCursor(call)) fileContext.attempt(() => this.visit(call));
  }

  /** What is asked of the cursor that only this call can have made. */
  of(source: CallTerm): CursorUsage | undefined {
    return this.usages.get(keyOf(source));
  }

  /** The demands on cursors that may come from several calls. */
  get mixed(): CursorUsage[] {
    return [...this.usages.values()].filter(({ sources }) => sources.length > 1);
  }

  private mayUseCursor(call: CallTerm): boolean {
    const { name, args } = call;
    if (BY_NAME.test(name) || (BY_NUMBER.test(name) && isDeclaredCursor(receiverOf(call)))) return true;
    return (
      mayGiveCursorToAdapter(call) ||
      (call.node.form === 'new' && name.includes('Cursor')) ||
      args.some(isDeclaredCursor)
    );
  }

  private visit(call: CallTerm): void {
    const { evaluator } = this.fileContext;
    const [receiver, key] = [receiverOf(call), call.args[0]];
    const isGetter = BY_NAME.test(call.name) || BY_NUMBER.test(call.name);
    if (isGetter && receiver && key && call.args.length === 1) {
      const isGuarded = isProbe(call) || /\bgetColumn(?:Count|Names|Index)\(/.test(this.testsAround(call));
      if (!isGuarded) this.note(receiver, key, BY_NAME.test(call.name));
      return;
    }
    const adapterInput =
      call.context.depth === 0 && (mayGiveCursorToAdapter(call) || call.node.form === 'new')
        ? adapterInputOf(evaluator, call)
        : undefined;
    if (adapterInput) this.noteAdapterInput(call, adapterInput);
    const mayBeCursor = (arg: Term): boolean => isDeclaredCursor(arg) || arg.kind === 'call';
    if (call.args.some((arg) => mayBeCursor(arg) && this.ownSourcesOf(arg)))
      this.visitAll(enter(evaluator, call)?.calls ?? []);
  }

  /** A method that serves many queries may read a column only for some, so only what it always reads counts. */
  private visitAll(calls: readonly CallTerm[]): void {
    const { evaluator } = this.fileContext;
    const isGiven = (test: Term): boolean =>
      test.kind === 'unknown' || TESTS_FOR_ROWS.test(sourceOf(test)) || truthOf(evaluator, test) === true;
    for (const call of calls)
      if (this.mayUseCursor(call) && (!call.condition || conjuncts(call.condition).every(isGiven))) this.visit(call);
  }

  private testsAround({ condition }: CallTerm): string {
    return condition ? conjuncts(condition).map(sourceOf).join(' ') : '';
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
    const sources = sourcesOf(evaluator, cursor);
    const isOwn = (call: CallTerm): boolean => call.module === module && call.context.depth === 0;
    return sources?.length && sources.every(isOwn) ? sources : undefined;
  }

  private usageOf(cursor: Term): CursorUsage | undefined {
    const sources = this.ownSourcesOf(cursor);
    if (!sources) return undefined;
    const key = sources.map(keyOf).sort().join();
    const usage = this.usages.get(key) ?? {
      sources,
      use: cursor.module === this.fileContext.module ? cursor : (sources[0] ?? cursor),
      reads: [],
      adapters: [],
    };
    this.usages.set(key, usage);
    return usage;
  }
}
