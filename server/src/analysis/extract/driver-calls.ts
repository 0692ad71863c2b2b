import { takesProse } from '../flow/looks-like-sql';
import { type CallTerm, type FunctionTerm, keywordOf, receiverOf, sourceOf, type Term } from '../flow/terms';
import { type DriverSpec, type Method, UNKNOWN } from '../ir/driver-spec';
import { BranchChoices } from '../values/branch-choices';
import { calledName, constructorRunBy } from '../values/instances';
import { calleeOf } from '../values/members';
import { enterFunction } from '../values/objects';
import type { Callable, Opaque } from '../values/value';
import { followCall } from './call-paths';
import { trace } from './driver-origin';
import { driversOf, type FileContext } from './file-context';
import { isDistinctive } from './helper-index';

/** A call that may hand SQL to a driver. */
export interface DriverCall {
  readonly call: CallTerm;
  readonly sql: Term;
  readonly driver: DriverSpec | undefined;
  readonly method: Method;
  readonly opening: CallTerm | undefined;
  /** The object that it is made on. */
  readonly object: Opaque | undefined;
  /** `traced`: the object comes from the driver. `named`: it is called like a database. `guessed`: only the method's name fits. */
  readonly certainty: 'traced' | 'named' | 'guessed';
  /** What must be true for the call to be made. */
  readonly condition: Term | undefined;
  /** The calls of the wrapper that it stands in. */
  readonly neighbours?: readonly CallTerm[];
  /** The project's functions that lead to it, the outermost first. */
  readonly through: readonly FunctionTerm[];
}

type DirectCall = Omit<DriverCall, 'condition' | 'neighbours' | 'through'>;

const DATABASE_NAME =
  /(?:^|[._])(?:db|database|con|conn|connection|cur|curs|cursor|c|cx|tx|txn|stmt|statement|pool|sqlite|sql)\d?(?:\(\))?$|[a-z](?:D[bB]|Database|Conn|Connection|Cursor|Statement)(?:\(\))?$|\.DB$/;
const SQL_TAG = /^(?:sql|SQL|sqlite|\$queryRaw|\$executeRaw)$/;
/** Names that mostly mean something else, so that they count only on an object known to be a driver's. */
export const COMMON_NAMES: ReadonlySet<string> = new Set(
  'run get all each exec execSync execAsync text fetch update raw batch unsafe sql select'.split(' '),
);
const NEVER_SQL = /^(?:node:)?(?:child_process|re|subprocess|os|shelljs|execa|graphql|neo4j|requests|axios|express)\b/;

function sqlArgument(fileContext: FileContext, call: CallTerm): Term | undefined {
  const argument = call.args[0] ?? keywordOf(call, 'sql', 'query', 'operation', 'statement', 'sql_script');
  if (argument?.kind !== 'record') return argument;
  const options = fileContext.evaluator.value(argument);
  if (options.kind !== 'fields') return undefined;
  return ['sql', 'text', 'statement', 'statements'].map((key) => options.fields.get(key)).find(Boolean)?.value;
}

/** Whether the object is a prepared statement or a result, whose methods take values rather than SQL. */
function isPastSql(object: Opaque, driver: DriverSpec): boolean {
  for (let step: Opaque | undefined = object; step; step = step.from) {
    if (step.term.kind === 'call' && step.term.name !== 'execute' && Object.hasOwn(driver.methods, step.term.name))
      return true;
    if (step.type?.name?.endsWith('Statement') && !driver.statementsTakeSql) return true;
  }
  return false;
}

function rootOf(value: Opaque): Opaque {
  while (value.from) value = value.from;
  return value;
}

/** Without a trace, the file's imports tell the driver, or else a method name that only one driver has. */
function likelyDriver(call: CallTerm): DriverSpec | undefined {
  const { module, name } = call;
  const imported = driversOf(module).filter((row) => Object.hasOwn(row.methods, name));
  const [only, other] = imported.filter((row) => !imported.some(({ wraps }) => wraps === row.name));
  if (only) return other ? undefined : only;
  return module.libraries.drivers.find(({ ownMethods }) => ownMethods?.includes(name)) ?? driverByForm(call);
}

/** `this.ctx.storage.sql.exec` shows its driver even when `this` comes from another library's class. */
function driverByForm({ module, callee }: CallTerm): DriverSpec | undefined {
  return module.libraries.drivers.find(({ isCalledBy }) => isCalledBy?.(sourceOf(callee), module));
}

function directDriverCall({ evaluator }: FileContext, call: CallTerm, sql: Term): DirectCall | undefined {
  const callee = calleeOf(evaluator, call);
  const isTag = call.node.form === 'tag';
  const { driver, opening, isForeign } = trace(callee);
  const object = callee.kind === 'opaque' ? callee.from : undefined;
  if (callee.kind === 'opaque' && driver) {
    const name = callee.name ?? call.name;
    const method = Object.hasOwn(driver.methods, name) ? driver.methods[name] : undefined;
    if (callee.from && isPastSql(callee.from, driver)) return undefined;
    if (method ?? isTag)
      return {
        call,
        sql,
        driver,
        method: isTag ? UNKNOWN : (method ?? UNKNOWN),
        opening,
        object,
        certainty: 'traced',
      };
  }
  const receiver = receiverOf(call);
  if (isTag && !SQL_TAG.test(call.name)) return undefined;
  if (!isTag && (!receiver || (callee.kind === 'opaque' && isForeign && NEVER_SQL.test(rootOf(callee).name ?? ''))))
    return undefined;
  const isNamed = isTag || (receiver !== undefined && !isForeign && DATABASE_NAME.test(sourceOf(receiver).slice(-60)));
  // An object from another library may wrap the imported driver and take its arguments differently.
  const likely =
    driver || isTag || callee.kind !== 'opaque' ? undefined : (isForeign ? driverByForm : likelyDriver)(call);
  return {
    call,
    sql,
    driver: likely,
    method: likely?.methods[call.name] ?? UNKNOWN,
    opening,
    object,
    certainty: isNamed ? 'named' : 'guessed',
  };
}

export const holdsSql = (call: CallTerm): Term | undefined =>
  call.args.find((arg) => arg.mayBeSql) ?? call.keywords.find(({ value }) => value.mayBeSql)?.value;

const hasSqlName = (call: CallTerm): boolean =>
  call.node.form === 'tag'
    ? SQL_TAG.test(call.name) || holdsSql(call) !== undefined
    : call.module.libraries.sqlMethods.has(call.name);

/** A cheap test that most calls fail. */
export function mayCallDriver(call: CallTerm): boolean {
  return (
    hasSqlName(call) ||
    (holdsSql(call) !== undefined && !call.module.libraries.effects.makesText.has(call.name) && !takesProse(call.name))
  );
}

export function isLikelyDriverCall(call: CallTerm): boolean {
  return holdsSql(call) !== undefined || (receiverOf(call) !== undefined && !COMMON_NAMES.has(call.name));
}

/** `cache.get(key)` has the name of a driver's method, and nothing else speaks for it. */
function isCommonCall({ localEvaluator }: FileContext, call: CallTerm): boolean {
  if (holdsSql(call) || call.node.form === 'tag' || !COMMON_NAMES.has(call.name)) return false;
  const receiver = receiverOf(call);
  const isNamed = receiver && DATABASE_NAME.test(sourceOf(receiver).slice(-60));
  return !isNamed && !(driversOf(call.module).length > 0 && trace(localEvaluator.value(call.callee)).driver);
}

/** `self.db.select_one(…)`, where `db` was passed in without a type, means the one helper that has this name. */
function untypedMethod({ evaluator, helpers }: FileContext, call: CallTerm, callee: Opaque): Callable | undefined {
  const receiver = receiverOf(call);
  const { driver, isForeign } = trace(callee);
  if (!receiver || driver || isForeign || callee.from?.type) return undefined;
  if (!isDistinctive(call.name) && !DATABASE_NAME.test(sourceOf(receiver).slice(-60))) return undefined;
  // `db.execute(text)` may be a driver's own method, but no driver takes its SQL as a list of lines.
  const isList = (term: Term): boolean =>
    evaluator.in(new BranchChoices(() => 0), () => evaluator.value(term)).kind === 'list';
  if (hasSqlName(call) && !call.args.slice(0, 1).some(isList)) return undefined;
  const term = helpers.onlyMethodFor(call);
  return term && { kind: 'function', term };
}

/** The calls of a driver that a call makes: itself, or those inside the project's function that it passes SQL to. */
export function driverCallsOf(fileContext: FileContext, start: CallTerm): DriverCall[] {
  const { evaluator } = fileContext;
  const sqlOf = (call: CallTerm): Term | undefined => (hasSqlName(call) ? sqlArgument(fileContext, call) : undefined);
  const mayTakeSql = (call: CallTerm): boolean =>
    mayCallDriver(call) && !!(holdsSql(call) ?? sqlOf(call)) && !isCommonCall(fileContext, call);
  const reached = followCall<DirectCall>(evaluator, start, {
    targetAt: () => undefined,
    enter(call, { entered }) {
      const isHelperCall = fileContext.helpers.mayBeCalledBy(call);
      if (!isHelperCall && (call.node.form === 'tag' || !mayTakeSql(call))) return undefined;
      const callee = calleeOf(evaluator, call);
      const isMade = isHelperCall && (callee.kind === 'class' || calledName(call) !== call.name);
      const run = isMade ? constructorRunBy(evaluator, call, entered.at(-1)?.self) : undefined;
      if (run) return enterFunction(evaluator, run.callee, call, run.given);
      const method = callee.kind === 'opaque' && isHelperCall ? untypedMethod(fileContext, call, callee) : callee;
      return method?.kind === 'function' ? enterFunction(evaluator, method, call) : undefined;
    },
    fallback(call) {
      const sql = mayTakeSql(call) ? sqlOf(call) : undefined;
      return sql && directDriverCall(fileContext, call, sql);
    },
  });
  return (reached ?? []).map(({ target, condition, entered }) => ({
    ...target,
    condition,
    neighbours: entered.at(-1)?.calls,
    through: entered.map(({ callee }) => callee),
  }));
}
