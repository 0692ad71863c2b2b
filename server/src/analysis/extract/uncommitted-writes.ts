import type { UncommittedWrite } from '../../snippet/call';
import type { Snippet } from '../../snippet/snippet';
import type { FileEdit } from '../../text/edits';
import { contains, type Span } from '../../text/span';
import {
  type BodyTerms,
  type CallTerm,
  type Module,
  type Origin,
  placeOf,
  receiverOf,
  sourceOf,
  type Term,
  termsAround,
} from '../flow/terms';
import type { DriverSpec, Transactions } from '../ir/driver-spec';
import type { Evaluator } from '../values/evaluator';
import { rootOf } from '../values/objects';
import type { Opaque } from '../values/value';
import { callsNamed } from './calls-named';
import { driverCallsOf } from './driver-calls';
import { edit } from './edit-slots';
import type { FileContext } from './file-context';
import { roughTextOf } from './rough-text';

/** Python's sqlite3 opens no transaction for a write that starts with WITH. */
const WRITE = /^\s*(?:INSERT|UPDATE|DELETE|REPLACE)\b/i;
const BEGIN = /^\s*BEGIN\b(?![^]*\b(?:COMMIT|END)\b)/i;
/** SQL that is known to leave a transaction open. MySQL commits before any DDL. */
const KEEPS_TRANSACTION = /^\s*(?:SELECT|INSERT|UPDATE|DELETE|REPLACE|WITH)\b(?![^]*\bCOMMIT\b)/i;
const RUNS_STATEMENT = /^(?:execute\w*|run)$/;
/** The calls that give something through which the connection can be committed. */
const GIVES_HANDLE = /^(?:cursor|execute|executemany|createStatement|prepareStatement|prepare)$/;

const isSameSpan = (a: Origin, b: Origin): boolean => a.module === b.module && a.start === b.start && a.end === b.end;
const methodCallOf = (call: CallTerm): string => sourceOf(call).slice(call.callee.end - call.start - call.name.length);
const receiverText = (call: CallTerm): string => {
  const receiver = receiverOf(call);
  return receiver ? sourceOf(receiver) : '';
};

/** Whatever reaches `later` has passed all the tests on the way to `earlier`, or fewer. */
function isImpliedBy(later: Term | undefined, earlier: Term | undefined): boolean {
  if (!later || later === earlier) return true;
  return earlier?.kind === 'operation' && earlier.operator === 'and' && isImpliedBy(later, earlier.operands[0]);
}

/** What stands around the span on its first and last line. */
function lineAround(
  module: Module,
  { start, end }: Span,
): { start: number; end: number; before: string; after: string } {
  const from = module.lineStartAt(start);
  const after = /^.*/.exec(module.slice(end, end + 500))?.[0] ?? '';
  return { start: from, end: end + after.length, before: module.slice(from, start), after };
}

/** Follows one write to the end of its transaction, within the function that it is written in. */
class OpenTransaction {
  private readonly module: Module;
  private readonly terms: BodyTerms;
  private readonly calls: readonly CallTerm[];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly write: CallTerm,
    private readonly driver: DriverSpec,
    private readonly transactions: Transactions,
  ) {
    this.module = write.module;
    this.terms = termsAround(write);
    this.calls = this.terms.calls.filter(({ context }) => context.routine?.start === write.context.routine?.start);
  }

  /** The code has begun the transaction: `conn.setAutoCommit(false)`, `db.exec("BEGIN")`. */
  afterBegin(): UncommittedWrite | undefined {
    const { calls, write, transactions } = this;
    const begins = (call: CallTerm): boolean =>
      transactions.begins?.test(methodCallOf(call)) === true || BEGIN.test(this.sqlOf(call) ?? '');
    const begin = calls.find((call) => receiverOf(call) && begins(call));
    const connection = begin && receiverOf(begin);
    if (!begin || !connection) return undefined;
    const name = sourceOf(connection);
    const end = calls.findLast((call) => call.name === transactions.endedBy && receiverText(call) === name);
    // A JDBC statement may be prepared before the transaction, and run inside it.
    const isPrepared = this.driver.methods[write.name]?.takes === 'later';
    if ((write.start < begin.start && !isPrepared) || (end && end.start < write.start)) return undefined;
    const isConnection = (term: Term): boolean => sourceOf(term) === name;
    const later = calls.filter(({ start }) => start > begin.start);
    if (later.some((call) => this.mayCommit(call) || this.passes(call, isConnection))) return undefined;
    const source = rootOf(connection);
    const isPrivate = source.kind === 'call' && this.isPrivate(source, isConnection);
    if (!isPrivate && later.some((call) => this.runsOtherCode(call))) return undefined;
    if (end) return { place: placeOf(end), endedBy: end.name, commit: this.commitEdit(name, end) };
    // Java's `try (Connection conn = …)` closes it with no call.
    const isOpenedHere = isPrivate && !!this.driver.opens?.includes(source.name);
    return isOpenedHere ? { place: placeOf(begin), commit: this.commitEdit(name, undefined) } : undefined;
  }

  /** The driver has begun the transaction, on the connection that `opening` makes. */
  afterImplicitBegin(opening: CallTerm, autocommit: RegExp): UncommittedWrite | undefined {
    const { calls, write, module } = this;
    const isHandle = (term: Term): boolean => this.stepsFrom(opening, term) !== undefined;
    const isEnd = (call: CallTerm): boolean =>
      call.name === this.transactions.endedBy && this.stepsFrom(opening, receiverOf(call)) === 0;
    const end = calls.findLast((call) => call.start > write.start && isEnd(call));
    const scopes = this.terms.scopes.filter(({ body }) => contains(body, write));
    const closer = scopes.find(({ resource }) => this.closes(opening, resource));
    const lateEnd =
      end ??
      (closer
        ? undefined
        : callsNamed(module, this.transactions.endedBy).findLast((call) => !calls.includes(call) && isEnd(call)));
    if (!lateEnd && !closer) return undefined;

    const isPrivate = this.isPrivate(opening, isHandle);
    const { routine } = write.context;
    const mayAutocommit =
      isPrivate && routine
        ? autocommit.test(module.slice(routine.start, routine.end))
        : module.has(autocommit) || opening.module.has(autocommit);
    if (mayAutocommit || opening.keywords.some(({ key }) => !key) || opening.args.length > 3) return undefined;
    const mayCommitOnExit = ({ resource }: (typeof scopes)[number]): boolean =>
      this.stepsFrom(opening, resource) === 0 ? !this.closes(opening, resource) : !isPrivate && !isHandle(resource);
    const later = calls.filter(({ start }) => start > write.start);
    if (
      scopes.some(mayCommitOnExit) ||
      later.some((call) => this.mayCommit(call)) ||
      calls.some((call) => this.passes(call, isHandle))
    )
      return undefined;

    const name = lateEnd ? receiverText(lateEnd) : closer?.name;
    const found = {
      place: placeOf(lateEnd ?? closer?.resource ?? write),
      endedBy: lateEnd?.name,
      commit: name === undefined ? undefined : this.commitEdit(name, lateEnd),
    };
    const isAlwaysClosed = end ? isImpliedBy(end.condition, write.condition) || this.isCleanup(end) : !!closer;
    if (isPrivate || (isAlwaysClosed && !later.some((call) => this.runsOtherCode(call)))) return found;
    // After `if keep: return db`, the close is only one way out.
    if (end && routine && contains(routine, opening)) return undefined;
    // Other functions share the connection, so all of them must be without a commit.
    const isNeverCommitted =
      opening.module === module &&
      !module.terms.calls.some((call) => this.mayCommit(call, true) || this.passes(call, isHandle)) &&
      !module.terms.scopes.some(
        ({ resource }) => this.stepsFrom(opening, resource) === 0 && !this.closes(opening, resource),
      );
    return isNeverCommitted ? { ...found, isShared: true } : undefined;
  }

  /** 0 for the connection itself, more for a cursor of it, and undefined for anything else. */
  private stepsFrom(opening: CallTerm, term: Term | undefined): number | undefined {
    const mayBeObject =
      term?.kind === 'read' || term?.kind === 'call' || term?.kind === 'member' || term?.kind === 'free';
    let value: Opaque | undefined = mayBeObject ? this.evaluator.asOpaque(term) : undefined;
    for (let steps = 0; value?.term.kind === 'call'; steps++, value = value.from?.from) {
      if (isSameSpan(value.term, opening)) return steps;
      if (!GIVES_HANDLE.test(value.term.name)) break;
    }
    return undefined;
  }

  /** Leaving `with resource:` closes the connection, and doesn't commit. */
  private closes(opening: CallTerm, resource: Term): boolean {
    const isWrapped = resource.kind === 'call' && resource.name === 'closing';
    const closesItself = this.transactions.isClosedByScope === true && isSameSpan(rootOf(resource), opening);
    return (isWrapped || closesItself) && this.stepsFrom(opening, resource) === 0;
  }

  /** It is made in this function, which neither returns nor stores it. */
  private isPrivate(opening: CallTerm, isHandle: (term: Term) => boolean): boolean {
    const { routine } = this.write.context;
    if (!routine || opening.module !== this.module || opening.context.depth > 0 || !contains(routine, opening))
      return false;
    return !this.terms.kept.some((term) => contains(routine, term) && isHandle(term));
  }

  private passes({ name, args, keywords }: CallTerm, isHandle: (term: Term) => boolean): boolean {
    return name !== 'closing' && [...args, ...keywords.map(({ value }) => value)].some(isHandle);
  }

  private runsOtherCode({ callee, name }: CallTerm): boolean {
    const value = this.evaluator.value(callee);
    if (value.kind !== 'opaque') return value.kind === 'function' || value.kind === 'class';
    return value.term.kind === 'parameter' || /^(?:save|flush)/.test(name);
  }

  private sqlOf({ name, args: [sql] }: CallTerm): string | undefined {
    return sql && Object.hasOwn(this.driver.methods, name) ? roughTextOf(sql) : undefined;
  }

  /** A rollback that nothing guards counts too, since then the write is meant to be undone. */
  private mayCommit(call: CallTerm, isAnywhere = false): boolean {
    const { write, transactions, driver } = this;
    if (isSameSpan(call, write)) return false;
    if (/commit/i.test(call.name) || transactions.commits?.test(methodCallOf(call))) return true;
    const sql = this.sqlOf(call);
    if (call.name === 'rollback' || /^\s*ROLLBACK\b/i.test(sql ?? ''))
      return (
        isImpliedBy(call.condition, write.condition) ||
        (isImpliedBy(write.condition, call.condition) && !this.isHandler(call))
      );
    const isHarmlessDdl =
      (isAnywhere || driver.dialect !== 'mysql') && /^\s*(?:CREATE|DROP|ALTER|PRAGMA)\b/i.test(sql ?? '');
    return sql !== undefined && !KEEPS_TRANSACTION.test(sql) && !isHarmlessDdl;
  }

  private isHandler(call: CallTerm): boolean {
    return !this.isCleanup(call) && this.terms.tries.some(({ handlers }) => contains(handlers, call));
  }

  private isCleanup(call: CallTerm): boolean {
    return this.terms.cleanups.some((cleanup) => contains(cleanup, call));
  }

  /** Before the call that ends the transaction. In a `finally` that would commit half of a failed one, so there it follows the last write. */
  private commitEdit(name: string, end: CallTerm | undefined): FileEdit | undefined {
    const { module, write } = this;
    const statement = this.transactions.commit.replace('%', () => name);
    const lineBreak = module.has('\r\n') ? '\r\n' : '\n';
    const endsStatement = (after: string): boolean => /^;?\s*(?:(?:#|\/\/).*)?$/.test(after);
    if (end && !this.isCleanup(end) && !this.isHandler(end)) {
      const { start, before, after } = lineAround(module, end);
      const indent = /^(\s*)(?:await )?$/.exec(before)?.[1];
      return indent === undefined
        ? undefined
        : edit(module, start, start, indent + statement + (after.startsWith(';') ? ';' : '') + lineBreak);
    }
    const writes = (call: CallTerm): boolean => {
      const sql = this.sqlOf(call);
      return sql === undefined ? RUNS_STATEMENT.test(call.name) || call.name === write.name : WRITE.test(sql);
    };
    const last = this.calls.findLast((call) => call.start >= write.start && writes(call) && !this.isCleanup(call));
    if (!last || last.condition !== write.condition || (end && !this.calls.includes(end))) return undefined;
    const line = lineAround(module, last);
    const indent = /^(\s*)(?:[\w ]+= )?(?:await )?$/.exec(line.before)?.[1];
    if (indent === undefined || !endsStatement(line.after)) return undefined;
    return edit(module, line.end, line.end, lineBreak + indent + statement + (line.after.startsWith(';') ? ';' : ''));
  }
}

function findUncommitted(
  fileContext: FileContext,
  call: CallTerm,
  driver: DriverSpec,
  transactions: Transactions,
): UncommittedWrite | undefined {
  const { evaluator } = fileContext;
  const explicit = new OpenTransaction(evaluator, call, driver, transactions).afterBegin();
  if (explicit || !transactions.autocommit) return explicit;
  const [driverCall, another] = driverCallsOf(fileContext, call);
  if (!driverCall?.opening || another || driverCall.call.name === driver.script) return undefined;
  // In a wrapper, the write is looked at among the wrapper's own calls.
  const { module } = driverCall.call;
  const asFirstRun = (made: CallTerm): CallTerm | undefined =>
    made.module === module ? termsAround(made).calls.find((each) => isSameSpan(each, made)) : undefined;
  const write = asFirstRun(driverCall.call);
  const opening = (write !== call && asFirstRun(driverCall.opening)) || driverCall.opening;
  const found =
    write &&
    new OpenTransaction(evaluator, write, driver, transactions).afterImplicitBegin(opening, transactions.autocommit);
  return found && (module === call.module ? found : { ...found, place: placeOf(call), commit: undefined });
}

/** Notes on the snippets of a call that their write is rolled back, because its transaction ends without a commit. */
export function withUncommittedWrites(
  fileContext: FileContext,
  call: CallTerm,
  snippets: readonly Snippet[],
): readonly Snippet[] {
  const isWrite = ({ text, connection, expectsFailure }: Snippet): boolean =>
    WRITE.test(text) && connection?.path !== ':memory:' && !expectsFailure;
  const name = snippets.find(isWrite)?.call?.driver?.name;
  const driver = name === undefined ? undefined : call.module.libraries.drivers.find((row) => row.name === name);
  const transactions = driver?.transactions;
  const uncommitted =
    transactions && fileContext.attempt(() => findUncommitted(fileContext, call, driver, transactions));
  if (!uncommitted) return snippets;
  return snippets.map((snippet) =>
    snippet.call && isWrite(snippet) ? { ...snippet, call: { ...snippet.call, uncommitted } } : snippet,
  );
}
