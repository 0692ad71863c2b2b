import type { Snippet } from '../../snippet/snippet';
import type { PlannedAction } from '../../snippet/upgrade-plan';
import { contains } from '../../text/span';
import { startsWithStatement } from '../flow/looks-like-sql';
import {
  baseOf,
  type CallTerm,
  type FunctionTerm,
  placeOf,
  receiverOf,
  sourceOf,
  type Term,
  termsAround,
} from '../flow/terms';
import type { CallNode } from '../ir/nodes';
import { calleeOf } from '../values/members';
import { enterFunction } from '../values/objects';
import { exactString, stringOf } from '../values/text';
import { keyOf, opaque, type Value } from '../values/value';
import { COMMON_NAMES } from './driver-calls';
import { isCaught } from './error-handlers';
import { driversOf, type FileContext } from './file-context';
import { piecesOf } from './pieces';
import { termsForEachItem } from './step-lists';
import { variantsOf } from './variants';

const NAMES_DATABASE =
  /^(?:this\.|self\.)?_?(?:m?db|\w*database|conn?|connection|cur|cursor|tx|txn|\w+(?:Db|DB|_db|_conn))$/i;
const RUNS_IN_TRANSACTION =
  /^(?:transaction|with(?:Exclusive)?Transaction(?:Async|Sync)?|(?:run)?InTransaction|transactionSync)$/i;
const SETS_PRAGMA = /^(?:pragma|setForeignKeyConstraintsEnabled)$/;
const BEGINS = /^begin(?:_work|Transaction(?:NonExclusive)?)?$/;
const ENDS = /^(?:endTransaction|(?:commit|rollback)\w*|close)$/;
const MOST_CALLS = 20_000;

/** An action whose conditions are still terms. */
export interface TracedAction extends Omit<PlannedAction, 'versions'> {
  readonly conditions: readonly Term[];
}

type Position = Pick<TracedAction, 'calls' | 'conditions' | 'guards' | 'isCaught' | 'listIndex'> & {
  readonly entered: readonly Term[];
};

const passesDatabase = (call: CallTerm): boolean => call.args.some((arg) => NAMES_DATABASE.test(sourceOf(arg)));

/** The call whose result is called: `db.transaction(…)` in `run()` and `run.immediate()`. */
function madeBy({ callee }: CallTerm): Term | undefined {
  const object = callee.kind === 'member' ? callee.object : callee;
  return object.kind === 'read' && object.value ? baseOf(object.value) : object;
}

function positionAt(call: CallTerm, outer: Position): Position {
  return {
    ...outer,
    calls: [placeOf(call), ...outer.calls],
    conditions: call.condition ? [...outer.conditions, call.condition] : outer.conditions,
    isCaught: outer.isCaught || isCaught(call),
  };
}

/** Follows a function's calls through the workspace, and lists what they do to the database. */
export class UpgradeTrace {
  readonly actions: TracedAction[] = [];
  /** The functions that it has passed through. */
  readonly entered = new Set<FunctionTerm>();
  private callsLeft = MOST_CALLS;
  private listItems = 0;

  /** `isWorthEntering` picks the calls to follow, besides those that pass SQL or the database on. */
  constructor(
    private readonly fileContext: FileContext,
    private readonly snippetsByCall: ReadonlyMap<CallNode, readonly Snippet[]>,
    private readonly isWorthEntering: (call: CallTerm) => boolean,
    calls: readonly CallTerm[],
  ) {
    this.runAll(calls, { calls: [], conditions: [], guards: [], isCaught: false, entered: [] });
  }

  private add(kind: TracedAction['kind'], around: Position, rest?: Partial<TracedAction>): void {
    const { calls, conditions, guards, isCaught, listIndex } = around;
    this.actions.push({ kind, calls, conditions, guards, isCaught, listIndex, ...rest });
  }

  private runAll(calls: readonly CallTerm[], outer: Position): void {
    const inCallbacks = new Set<CallTerm>();
    const postponed = new Map<Term | undefined, () => void>();
    for (const [index, call] of calls.entries()) {
      if (inCallbacks.has(call)) continue;
      if (--this.callsLeft < 0) return this.add('unknown', positionAt(call, outer));
      const next = calls[index + 1];
      const isLeft = termsAround(call).scopes.some(
        ({ body }) => contains(body, call) && !(next && contains(body, next)),
      );
      if (!isLeft && !this.mayAct(call) && !postponed.has(madeBy(call))) continue;
      const around = positionAt(call, outer);
      const work = RUNS_IN_TRANSACTION.test(call.name) ? call.args.at(-1) : undefined;
      if (work && this.valueOf(work)?.kind === 'function') {
        const body = calls.slice(index + 1).filter((each) => contains(work, each));
        body.forEach((each) => inCallbacks.add(each));
        const run = (): void => {
          this.add('begin', around);
          if (work.kind === 'function') this.runAll(body, outer);
          else this.enter(this.valueOf(work), call, around);
          this.add('end', around);
        };
        // better-sqlite3's `transaction` only makes a function, which may be called after a PRAGMA.
        if (calls.some((each) => madeBy(each) === call)) postponed.set(call, run);
        else run();
      } else (postponed.get(madeBy(call)) ?? (() => this.run(call, around)))();
      if (isLeft) this.add('end', around);
    }
  }

  /** A cheap test that most calls fail. */
  private mayAct(call: CallTerm): boolean {
    const { name, node, module } = call;
    return (
      !!this.snippetsByCall.get(node)?.length ||
      module.libraries.sqlMethods.has(name) ||
      [SETS_PRAGMA, RUNS_IN_TRANSACTION, BEGINS, ENDS].some((pattern) => pattern.test(name)) ||
      this.isWorthEntering(call) ||
      passesDatabase(call)
    );
  }

  private valueOf(term: Term): Value | undefined {
    return this.fileContext.attempt(() => this.fileContext.evaluator.value(term));
  }

  private run(call: CallTerm, around: Position): void {
    const { fileContext } = this;
    const { name, args, module } = call;
    const hasSnippets = !!this.snippetsByCall.get(call.node)?.length;
    const takesSql = module.libraries.sqlMethods.has(name) && !!args[0];
    const isCandidate = hasSnippets || passesDatabase(call) || this.isWorthEntering(call);
    const callee = isCandidate ? fileContext.attempt(() => calleeOf(fileContext.evaluator, call)) : undefined;
    const before = this.actions.length;
    const isEntered = call.node.form !== 'tag' && this.enter(callee, call, around);
    if (this.actions.slice(before).some(({ kind }) => kind === 'sql')) return;
    if (isEntered && !hasSnippets) return;
    if (isEntered) this.actions.length = before;

    if (SETS_PRAGMA.test(name)) {
      const given = args[0] && (exactString(this.valueOf(args[0])) ?? sourceOf(args[0]));
      this.add('sql', around, { text: `PRAGMA ${name === 'pragma' ? '' : 'foreign_keys = '}${given}` });
    } else if (BEGINS.test(name)) this.add('begin', around);
    else if (ENDS.test(name)) this.add('end', around);
    else if (
      takesSql &&
      !isEntered &&
      call.node.form !== 'tag' &&
      (hasSnippets || !COMMON_NAMES.has(name) || this.isOnDatabase(call))
    )
      this.runSql(call, around, hasSnippets);
    else if (hasSnippets) {
      // A helper that isn't followed may test the schema, or catch the error.
      const unseen = { guards: [...around.guards, keyOf(call)], isCaught: true };
      this.add('sql', around, call.node.form === 'tag' ? {} : unseen);
    } else if (passesDatabase(call) && !this.enterEach(call, around)) this.add('unknown', around);
  }

  private isOnDatabase(call: CallTerm): boolean {
    const receiver = receiverOf(call);
    return !!receiver && NAMES_DATABASE.test(sourceOf(receiver));
  }

  private enter(callee: Value | undefined, call: CallTerm, around: Position): boolean {
    if (callee?.kind !== 'function' || callee.term.node.body.length === 0) return false;
    if (around.entered.includes(callee.term)) return false;
    const { fileContext } = this;
    const entered = fileContext.attempt(() => enterFunction(fileContext.evaluator, callee, call));
    this.entered.add(callee.term);
    if (entered) this.runAll(entered.calls, { ...around, entered: [...around.entered, callee.term] });
    return !!entered;
  }

  /** The values that a term has in turn. Those of one step have the same `listIndex`. */
  private valuesOf(term: Term): { value: Value; listIndex?: number; branch?: number }[] {
    const { fileContext } = this;
    const listed = fileContext.attempt(() => termsForEachItem(fileContext.evaluator, term));
    const first = this.listItems + 1;
    if (listed) {
      this.listItems += listed.length;
      return listed.map(({ term: each, index }) => ({
        value: this.valueOf(each) ?? opaque(each),
        listIndex: first + index,
      }));
    }
    const all = fileContext.attempt(() => variantsOf(fileContext, term)) ?? [];
    const isLoop = new Set(all.map(({ item }) => item)).size === all.length;
    return all.map(({ value }, index) => ({ value, branch: isLoop ? undefined : index }));
  }

  /** `for step in STEPS[version:]: step(db)` */
  private enterEach(call: CallTerm, around: Position): boolean {
    const steps = this.valuesOf(call.callee);
    const areKnown =
      steps.length > 0 && steps.every(({ value, branch }) => value.kind === 'function' && branch === undefined);
    return areKnown && steps.every(({ value, listIndex }) => this.enter(value, call, { ...around, listIndex }));
  }

  private runSql(call: CallTerm, around: Position, hasSnippets: boolean): void {
    const { module, name, args } = call;
    const [sql] = args;
    const { script, transactions } = driversOf(module).find((driver) => driver.transactions?.autocommit) ?? {};
    const beginsOnWrite = !!transactions?.autocommit && !module.has(transactions.autocommit) && name !== script;
    if (name === script) this.add('end', around);
    if (!sql || (hasSnippets && sql.kind === 'literal' && sql.slots.length === 0))
      return this.add('sql', around, { beginsOnWrite });
    const values = this.valuesOf(sql);
    if (values.length === 0) return this.add('unknown', around);
    const countsSteps = this.countsSteps(call);
    for (const { value, branch, listIndex: index } of values) {
      const text = value.kind === 'text' ? stringOf(value) : '';
      const guards = branch === undefined ? around.guards : [...around.guards, `${keyOf(call)} ${branch}`];
      const listIndex = around.listIndex ?? (countsSteps ? index : undefined);
      const pieces = value.kind === 'text' ? piecesOf(value) : undefined;
      if (startsWithStatement(text)) this.add('sql', around, { text, pieces, guards, listIndex, beginsOnWrite });
      else if (text.trim() !== '' || value.kind !== 'text') this.add('unknown', around);
    }
  }

  /** The loop's function keeps a version or a record of steps, so that each item may be the first that a database meets. */
  private countsSteps({ context: { routine }, module }: CallTerm): boolean {
    return /version|applied|migrat/i.test(module.slice(routine?.start ?? 0, routine?.end ?? module.length));
  }
}
