import { type CallPath, followCall, type Reached } from '../../analysis/extract/call-paths';
import type { FileContext } from '../../analysis/extract/file-context';
import { roughTextOf } from '../../analysis/extract/rough-text';
import { takesProse } from '../../analysis/flow/looks-like-sql';
import { type CallTerm, type FunctionTerm, receiverOf, sourceOf, type Term } from '../../analysis/flow/terms';
import { calleeOf } from '../../analysis/values/members';
import { classAround, constructorRunBy } from '../../analysis/values/instances';
import { enter, type Entered, isWithin, rootOf } from '../../analysis/values/objects';
import { allOf, originsOf } from '../../analysis/values/origins';
import { escapeRegExp } from '../../text/patterns';
import { classOf } from './classes';
import { type Operation, operationOf } from './operations';
import { Providers } from './providers';

/** An operation that a call leads to. */
export interface Route {
  readonly operation: Operation;
  /** What must be true to get there. */
  readonly condition: Term | undefined;
  /** The methods of the workspace that it leads through. */
  readonly entered: readonly FunctionTerm[];
  readonly isThroughProvider: boolean;
}

const isThroughProvider = ({ entered }: CallPath): boolean => entered.some((each) => 'unmatched' in each);

function routeOf(reached: Reached<Operation>): Route {
  const { target, condition, entered } = reached;
  return {
    operation: target,
    condition,
    entered: entered.map(({ callee }) => callee),
    isThroughProvider: isThroughProvider(reached),
  };
}

const DATABASE_VERB = /query|select|insert|replace|update|delete|count/i;
const USES_DATABASE = /\.(?:query|rawQuery|insert|replace|update|delete)\w*\(/;
/** A selection or a sort order. */
const CLAUSE = /[=<>]|\b(?:like|is|in|between|asc|desc)\b/i;

const isClause = (arg: Term): boolean => CLAUSE.test(roughTextOf(arg));

function isArray(arg: Term): boolean {
  const root = rootOf(arg);
  return (root.kind === 'read' ? root.variable.value : root)?.kind === 'list';
}

function isLibraryCall({ module, name }: CallTerm): boolean {
  return takesProse(name) || module.libraries.effects.makesText.has(name) || name === 'put';
}

/** `new Repository(db, "plant").all()` */
function isOnConfiguredObject(call: CallTerm): boolean {
  const receiver = receiverOf(call);
  const made = receiver && rootOf(receiver);
  return (
    made?.kind === 'call' &&
    made.node.form === 'new' &&
    made.args.length > 1 &&
    made.args.some((arg) => arg.kind === 'literal' || isArray(arg))
  );
}

function isValuesOrArray(arg: Term): boolean {
  const root = rootOf(arg);
  const type = arg.kind === 'read' ? arg.variable.type : undefined;
  return isArray(arg) || sourceOf(type ?? (root.kind === 'call' ? root.callee : root)).endsWith('ContentValues');
}

const callPatterns = new Map<string, RegExp>();

/** The workspace remembers its answers for each RegExp object. */
function patternOfCalls(method: string): RegExp {
  const pattern = callPatterns.get(method) ?? new RegExp(String.raw`\b${escapeRegExp(method)}\s*\(`);
  callPatterns.set(method, pattern);
  return pattern;
}

/** Follows calls through providers and the app's own methods to the statements that they run. */
export class Routes {
  readonly providers: Providers;

  constructor(private readonly fileContext: FileContext) {
    this.providers = new Providers(fileContext.evaluator);
  }

  /** All that the call runs with what it is given. */
  from(start: CallTerm): Route[] {
    const { evaluator } = this.fileContext;
    const reached = followCall(evaluator, start, {
      targetAt: (call) => operationOf(evaluator, call),
      enter: (call, path) =>
        this.providers.serve(call) ??
        (this.mayPassOn(call, path) ? enter(evaluator, call) : this.enterQueryObject(call)),
    });
    return reached?.map(routeOf) ?? [];
  }

  /** Whether a call may hand the text or the columns of a query to a method of the app. */
  isGivenQuery(call: CallTerm): boolean {
    const isPart = (arg: Term): boolean => !!arg.mayBeSql || isArray(arg) || isClause(arg);
    return call.node.form === 'call' && call.args.some(isPart) && !isLibraryCall(call);
  }

  /** The queries whose cursor the call may return. Undefined when it may return any other. */
  returnedBy(start: CallTerm): Route[] | undefined {
    const { evaluator } = this.fileContext;
    return followCall(evaluator, start, {
      mustBeComplete: true,
      targetAt: (call) => operationOf(evaluator, call),
      enter: (call) => this.providers.serve(call) ?? (call.node.form === 'call' ? enter(evaluator, call) : undefined),
      callsIn: ({ result, callee }) =>
        allOf(originsOf(evaluator, result, callee), (origin) => {
          if (origin.kind !== 'call') return undefined;
          return isWithin(callee, origin) ? [origin] : this.asMadeForCallers(origin);
        }),
    })?.map(routeOf);
  }

  /**
   * A getter may return a field that another method fills: `list(sql) { cursor = db.rawQuery(sql, null); }`. Gives that query
   * once for each call of the method in the workspace. Undefined when one of them can't be followed.
   */
  private asMadeForCallers(query: CallTerm): CallTerm[] | undefined {
    const { evaluator } = this.fileContext;
    const { sql, table, columns } = operationOf(evaluator, query) ?? {};
    if (![sql, table, columns].some((term) => term && rootOf(term).kind === 'parameter')) return [query];
    const method = classAround(query)?.methods.find((each) => isWithin(each, query));
    if (!method) return undefined;
    const modules = new Set([query.module, ...evaluator.moduleGraph.matching(patternOfCalls(method.name))]);
    const calls = [...modules].flatMap(({ terms }) => terms.calls.filter(({ name }) => name === method.name));
    const queries = allOf(calls, (call) =>
      enter(evaluator, call)?.calls.filter(({ module, node }) => module === query.module && node === query.node),
    );
    return queries?.length ? queries : undefined;
  }

  /**
   * `new Rows(db, "plant", COLUMNS)` stands for the one statement that its class runs. A class with several may serve many
   * tables, each with some of its methods, so there only the methods that are called count.
   */
  private enterQueryObject(call: CallTerm): Entered | undefined {
    const { evaluator } = this.fileContext;
    const isCandidate =
      (call.node.form === 'new' || call.name === 'super') && call.args.some((arg) => isArray(arg) || isClause(arg));
    const run = isCandidate ? constructorRunBy(evaluator, call) : undefined;
    if (!run) return undefined;
    const [term, other] = run.owner.methods.filter((method) => USES_DATABASE.test(sourceOf(method)));
    if (!term || other) return undefined;
    if (term.node.role === 'constructor') return enter(evaluator, call);
    return { ...evaluator.runWithUnknowns({ ...run.callee, term }), callee: term };
  }

  /** Whether the call is worth following. Most are turned down before another file is opened. */
  private mayPassOn(call: CallTerm, path: CallPath): boolean {
    const { evaluator, localEvaluator } = this.fileContext;
    const { name, args } = call;
    if (call.node.form !== 'call' || takesProse(name)) return false;
    if (isOnConfiguredObject(call)) return true;
    if (args.length === 0) return false;
    const isOwn = (receiverOf(call)?.kind ?? 'self') === 'self';
    if (isThroughProvider(path) && (isOwn || DATABASE_VERB.test(name))) return true;
    if (args.some(isValuesOrArray) || (args.some(isClause) && !isLibraryCall(call))) return true;
    const own = isOwn ? calleeOf(localEvaluator, call) : undefined;
    const isLikely = DATABASE_VERB.test(name) || (own?.kind === 'function' && USES_DATABASE.test(sourceOf(own.term)));
    const holdsNames = (arg: Term): boolean =>
      ['text', 'list'].includes(evaluator.value(arg).kind) || classOf(evaluator, arg).library === 'ContentValues';
    return isLikely && args.some(holdsNames);
  }
}
