import { both, type CallTerm, type FunctionTerm, receiverOf, sourceOf, type Term } from '../../analysis/flow/terms';
import { takesProse } from '../../analysis/flow/looks-like-sql';
import { truthOf } from '../../analysis/values/conditions';
import { calleeOf } from '../../analysis/values/members';
import type { AndroidFileContext } from './evaluator';
import { classOf, enter, type Entered, rootOf } from './objects';
import { type Operation, operationOf } from './operations';
import { allOf, originsOf } from './origins';
import { Providers } from './providers';

/** The way from a call to the library. */
interface Way {
  /** What must be true to get there. */
  readonly condition: Term | undefined;
  /** The methods of the workspace that it leads through. */
  readonly entered: readonly FunctionTerm[];
  readonly isThroughProvider: boolean;
}

/** An operation that a call leads to. */
export interface Route extends Way {
  readonly operation: Operation;
}

const START: Way = { condition: undefined, entered: [], isThroughProvider: false };
const DATABASE_VERB = /query|select|insert|replace|update|delete|count/i;
const USES_DATABASE = /\.(?:query|insert|replace|update|delete)\w*\(/;

function isValuesOrArray(arg: Term): boolean {
  const root = rootOf(arg);
  const type = arg.kind === 'read' ? arg.variable.type : undefined;
  return (
    root.kind === 'list' || sourceOf(type ?? (root.kind === 'call' ? root.callee : root)).endsWith('ContentValues')
  );
}

/** Follows calls through providers and the app's own methods to the statements that they run. */
export class Routes {
  readonly providers: Providers;

  constructor(private readonly fileContext: AndroidFileContext) {
    this.providers = new Providers(fileContext.evaluator);
  }

  /** All that the call runs with what it is given. */
  from(call: CallTerm, before = START): Route[] {
    const { evaluator } = this.fileContext;
    const operation = operationOf(evaluator, call);
    const served = operation ? undefined : this.providers.serve(call);
    if (!operation && !served && !this.mayPassOn(call, before)) return [];
    const way = this.past(call, before, served !== undefined);
    if (!way) return [];
    if (operation) return [{ ...way, operation }];
    const entered = served ?? enter(evaluator, call);
    const inside = entered && this.into(entered, way);
    return inside ? entered.calls.flatMap((inner) => this.from(inner, inside)) : [];
  }

  /** The queries whose cursor the call may return. Undefined when it may return any other. */
  returnedBy(call: CallTerm, before = START): Route[] | undefined {
    const { evaluator } = this.fileContext;
    const operation = operationOf(evaluator, call);
    const served = operation ? undefined : this.providers.serve(call);
    const way = this.past(call, before, served !== undefined);
    if (!way) return [];
    if (operation) return [{ ...way, operation }];
    const entered = served ?? (call.node.form === 'call' ? enter(evaluator, call) : undefined);
    const inside = entered && this.into(entered, way);
    const origins = inside && originsOf(evaluator, entered.result, entered.callee);
    return allOf(origins, (origin) => (origin.kind === 'call' ? this.returnedBy(origin, inside) : undefined));
  }

  /** Undefined when the call is never made. */
  private past({ condition }: CallTerm, way: Way, isServed: boolean): Way | undefined {
    if (condition && way.entered.length > 0 && truthOf(this.fileContext.evaluator, condition) === false)
      return undefined;
    return {
      condition: condition ? both(way.condition, condition) : way.condition,
      entered: way.entered,
      isThroughProvider: way.isThroughProvider || isServed,
    };
  }

  private into({ callee }: Entered, way: Way): Way | undefined {
    return way.entered.includes(callee) ? undefined : { ...way, entered: [...way.entered, callee] };
  }

  /** Whether the call is worth following. Most are turned down before another file is opened. */
  private mayPassOn(call: CallTerm, { isThroughProvider }: Way): boolean {
    const { evaluator, localEvaluator } = this.fileContext;
    const { name, args } = call;
    if (args.length === 0 || call.node.form !== 'call' || takesProse(name)) return false;
    const isOwn = (receiverOf(call)?.kind ?? 'self') === 'self';
    if (isThroughProvider && (isOwn || DATABASE_VERB.test(name))) return true;
    if (args.some(isValuesOrArray)) return true;
    const own = isOwn ? calleeOf(localEvaluator, call) : undefined;
    const isLikely = DATABASE_VERB.test(name) || (own?.kind === 'function' && USES_DATABASE.test(sourceOf(own.term)));
    const holdsNames = (arg: Term): boolean =>
      ['text', 'list'].includes(evaluator.value(arg).kind) || classOf(evaluator, arg).library === 'ContentValues';
    return isLikely && args.some(holdsNames);
  }
}
