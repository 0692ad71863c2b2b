import type { Snippet } from '../../snippet/snippet';
import type { PlannedAction, UpgradePlan } from '../../snippet/upgrade-plan';
import { contains, type Place, type Span } from '../../text/span';
import { type CallTerm, type FunctionTerm, type Module, placeOf, sourceOf, type Term } from '../flow/terms';
import type { FileContext } from './file-context';
import { isListItem } from './step-lists';
import { anchorOf } from './symbols';
import type { Tasks } from './tasks';
import { type TracedAction, UpgradeTrace } from './upgrade-trace';
import { VersionTests } from './upgrade-versions';

const CHANGES_DATABASE =
  /\b(?:alter|drop)\s+table\b|\bpragma\b[^;]{0,20}\b(?:foreign_keys|journal_mode|synchronous)\b/i;
const KEEPS_VERSION = /user_version|schema_?(?:version|migration)|_migrations\b/i;
const MIGRATION_VERSIONS = /(?:\bMigration|\bsuper)\s*\(\s*(\d+)\s*,\s*(\d+)\s*[,)]/;

/** `db.execute(STEPS[i])`, or `step(db)` in a loop. */
function takesListItem({ callee, args: [first] }: CallTerm): boolean {
  return isListItem(callee) || (!!first && isListItem(first));
}

/** Each function's own calls, those in its callbacks included. The top level's are under undefined. */
function callsByFunction({ terms }: Module): Map<FunctionTerm | undefined, CallTerm[]> {
  const byPlace = (a: Span, b: Span): number => a.start - b.start;
  const pending = terms.functions.toSorted(byPlace).reverse();
  const around: FunctionTerm[] = [];
  const owners = new Map<CallTerm, FunctionTerm | undefined>();
  for (const call of terms.calls.toSorted(byPlace)) {
    for (let next = pending.at(-1); next && next.start <= call.start; next = pending.at(-1))
      around.push(...pending.splice(-1));
    while ((around.at(-1)?.end ?? Infinity) < call.start) around.pop();
    owners.set(
      call,
      around.findLast((each) => contains(each, call)),
    );
  }
  const calls = new Map<FunctionTerm | undefined, CallTerm[]>();
  for (const call of terms.calls) {
    const owner = owners.get(call);
    const own = calls.get(owner) ?? [];
    own.push(call);
    calls.set(owner, own);
  }
  return calls;
}

/** Cases of a switch in a loop run in the order of their versions, however they are written. */
function planned(traced: readonly TracedAction[], tests: VersionTests): PlannedAction[] {
  const actions: PlannedAction[] = [];
  let turns: PlannedAction[] = [];
  const endLoop = (): void => {
    actions.push(...turns.sort((a, b) => (a.versions?.length ?? 0) - (b.versions?.length ?? 0)));
    turns = [];
  };
  for (const { conditions, ...action } of traced) {
    const { versions, guards, isInLoop } = tests.circumstanceOf(conditions);
    if (!isInLoop) endLoop();
    // `if (version < 2) for (const sql of LIST) …` is one step.
    const listIndex = versions && versions.length < tests.versions.length ? undefined : action.listIndex;
    (isInLoop ? turns : actions).push({ ...action, versions, listIndex, guards: [...action.guards, ...guards] });
  }
  endLoop();
  return actions;
}

/** A plan, and the functions of its file that it was made of. */
interface Traced {
  readonly plan: UpgradePlan;
  readonly functions: readonly Place[];
}

/** Finds the functions of a file that change the schema of a database which may exist already. */
class PlanFinder {
  private readonly calls: ReadonlyMap<FunctionTerm | undefined, readonly CallTerm[]>;
  /** The functions that call each name. */
  private readonly callers = new Map<string, (FunctionTerm | undefined)[]>();
  private readonly snippetsByCall;
  /** The functions that a plan has been made of or has passed through, by their starts. */
  private readonly covered = new Set<number | undefined>();

  constructor(
    private readonly fileContext: FileContext,
    private readonly byCall: ReadonlyMap<CallTerm, readonly Snippet[]>,
    private readonly tasks: Tasks,
  ) {
    this.calls = callsByFunction(fileContext.module);
    for (const [caller, calls] of this.calls)
      for (const { name } of calls) {
        const callers = this.callers.get(name);
        if (!callers) this.callers.set(name, [caller]);
        else if (callers.at(-1) !== caller) callers.push(caller);
      }
    this.snippetsByCall = new Map([...byCall].map(([call, snippets]) => [call.node, snippets]));
  }

  /** The functions that Android and Room call. */
  frameworkPlans(): UpgradePlan[] {
    const { terms, libraries, text } = this.fileContext.module;
    if (!libraries.upgradeEntryPoints.has('onUpgrade')) return [];
    return terms.functions.flatMap((term): UpgradePlan | [] => {
      const owner = terms.classes.find(({ methods }) => methods.includes(term));
      if (term.name === 'onUpgrade' && term.node.parameters.length >= 3) {
        const sibling = (name: string): readonly PlannedAction[] | undefined => {
          const method = owner?.methods.find((each) => each.name === name);
          return method && this.framework(method, () => false).actions;
        };
        const isOldVersion = (each: Term): boolean =>
          each.kind === 'parameter' && each.index === term.node.parameters.length - 2 && contains(term, each);
        const plan = this.framework(term, isOldVersion);
        return { ...plan, kind: 'helper', install: sibling('onCreate'), setup: sibling('onConfigure') };
      }
      if (term.name !== 'migrate' || !owner) return [];
      const start = Math.min(owner.start, text.lastIndexOf('\n', owner.start) + 1);
      const [, from, to] = MIGRATION_VERSIONS.exec(text.slice(start, term.start)) ?? [];
      if (!from || !to || Number(to) <= Number(from)) return [];
      return { ...this.framework(term, () => false), kind: 'migration', between: [Number(from), Number(to)] };
    });
  }

  /** The outermost functions that lead to a change of a table, to a PRAGMA, or through a list of steps. */
  otherPlans(): UpgradePlan[] {
    const changing = this.leadingTo(
      (call) => call.name === 'pragma' || !!this.byCall.get(call)?.some(({ text }) => CHANGES_DATABASE.test(text)),
    );
    const running = this.leadingTo((call) => !!this.byCall.get(call)?.length || /pragma|commit/i.test(call.name));
    const names = new Set([...running].map((term) => term?.name));
    const isCalled = (term: FunctionTerm | undefined): boolean =>
      this.callersOf(term).some((other) => other !== term && changing.has(other));
    const { text } = this.fileContext.module;
    const runners = [...running].filter(
      (term) => KEEPS_VERSION.test(term ? sourceOf(term) : text) && this.calls.get(term)?.some(takesListItem),
    );
    // A function that another leads to is covered by the time that its own turn comes.
    const roots = [...changing].filter((term) => !isCalled(term));
    return [...roots.filter((term) => term === undefined), ...runners, ...roots, ...changing].flatMap((term) =>
      this.covered.has(term?.start) || /^(?:onDowngrade|down(?:grade)?)$/.test(term?.name ?? '')
        ? []
        : this.other(term, names),
    );
  }

  /** The functions that make such a call, or call one of these by name. */
  private leadingTo(test: (call: CallTerm) => boolean): Set<FunctionTerm | undefined> {
    const found = new Set([...this.calls].flatMap(([term, calls]) => (calls.some(test) ? [term] : [])));
    for (const callee of found) for (const caller of this.callersOf(callee)) found.add(caller);
    return found;
  }

  private callersOf(callee: FunctionTerm | undefined): readonly (FunctionTerm | undefined)[] {
    return (callee && this.callers.get(callee.name)) ?? [];
  }

  private framework(term: FunctionTerm, isOldVersion: (term: Term) => boolean): UpgradePlan {
    const { plan, functions } = this.trace(this.fileContext, term, () => true, isOldVersion);
    for (const { start } of functions) this.covered.add(start);
    return plan;
  }

  /** `names` are those of the functions that are worth entering. */
  private other(term: FunctionTerm | undefined, names: ReadonlySet<string | undefined>): UpgradePlan {
    const { fileContext, tasks } = this;
    const key = `plan ${term && anchorOf(term)} ${[...names].join()}`;
    const trace = (context: FileContext): Traced & { withSnippets: string } => {
      const { plan, functions } = this.trace(context, term, ({ name }) => names.has(name));
      return { plan: tasks.intern([plan])[0] ?? plan, functions, withSnippets: this.callsWithSnippets(functions) };
    };
    const traced = tasks.run(
      fileContext,
      key,
      trace,
      (kept) => kept.withSnippets === this.callsWithSnippets(kept.functions),
    );
    for (const start of [term?.start, ...traced.functions.map((each) => each.start)]) this.covered.add(start);
    return traced.plan;
  }

  /** Which calls have snippets, at the top level and around these functions. */
  private callsWithSnippets(functions: readonly Place[]): string {
    const { module } = this.fileContext;
    const sections = new Set([-1, ...functions.map(({ start }) => start)].map((offset) => module.termsAt(offset)));
    return [...sections]
      .map(({ calls }) => calls.flatMap((call, at) => (this.byCall.has(call) ? at : [])).join())
      .join(';');
  }

  private trace(
    context: FileContext,
    term: FunctionTerm | undefined,
    isWorthEntering: (call: CallTerm) => boolean,
    isOldVersion?: (term: Term) => boolean,
  ): Traced {
    const trace = new UpgradeTrace(context, this.snippetsByCall, isWorthEntering, this.calls.get(term) ?? []);
    const conditions = trace.actions.flatMap((action) => action.conditions);
    const tests = new VersionTests(context, conditions, isOldVersion);
    return {
      plan: { kind: 'code', actions: planned(trace.actions, tests), versions: tests.versions },
      functions: [term, ...trace.entered].flatMap((each) => (each?.module === context.module ? placeOf(each) : [])),
    };
  }
}

/** `byCall` has the snippets of each of the file's calls. */
export function upgradePlansIn(
  fileContext: FileContext,
  byCall: ReadonlyMap<CallTerm, readonly Snippet[]>,
  tasks: Tasks,
): UpgradePlan[] {
  const mayHavePlans =
    KEEPS_VERSION.test(fileContext.module.text) ||
    /onUpgrade|Migration|\.pragma\(/.test(fileContext.module.text) ||
    [...byCall.values()].some((snippets) => snippets.some(({ text }) => CHANGES_DATABASE.test(text)));
  if (!mayHavePlans) return [];
  const finder = new PlanFinder(fileContext, byCall, tasks);
  return [...tasks.intern(finder.frameworkPlans()), ...finder.otherPlans()];
}
