import { type DriverSpec, type Method, UNKNOWN } from '../ir/driver-spec';
import { COMMON_NAMES, DRIVERS, familyOf, SQL_METHODS } from '../../libraries/drivers/index';
import { trace } from './driver-origin';
import { MAKES_TEXT } from '../flow/names';
import { both, type CallTerm, keywordOf, receiverOf, sourceOf, type Term } from '../flow/terms';
import { takesProse } from '../flow/looks-like-sql';
import { calleeOf } from '../values/members';
import type { Opaque, Value } from '../values/value';
import { driversOf, type FileContext } from './file-context';

/** A call that may hand SQL to a driver. */
export interface DriverCall {
  readonly call: CallTerm;
  readonly sql: Term;
  readonly driver: DriverSpec | undefined;
  readonly method: Method;
  readonly opening: CallTerm | undefined;
  /** `traced`: the object comes from the driver. `named`: it is called like a database. `guessed`: only the method's name fits. */
  readonly certainty: 'traced' | 'named' | 'guessed';
  /** What must be true for the call to be made. */
  readonly condition: Term | undefined;
  /** The calls of the wrapper that it stands in. */
  readonly neighbours?: readonly CallTerm[];
}

const DATABASE_NAME =
  /(?:^|[._])(?:db|database|con|conn|connection|cur|curs|cursor|c|cx|tx|txn|stmt|statement|pool|sqlite)\d?(?:\(\))?$|[a-z](?:D[bB]|Database|Conn|Connection|Cursor|Statement)(?:\(\))?$|\.DB$/;
const SQL_TAG = /^(?:sql|SQL|sqlite|\$queryRaw|\$executeRaw)$/;
const NEVER_SQL = /^(?:node:)?(?:child_process|re|subprocess|os|shelljs|execa|graphql|neo4j|requests|axios|express)\b/;

function sqlArgument(fileContext: FileContext, call: CallTerm): Term | undefined {
  const argument = call.args[0] ?? keywordOf(call, 'sql', 'query', 'operation', 'statement', 'sql_script');
  if (argument?.kind !== 'record') return argument;
  const options = fileContext.evaluator.value(argument);
  return options.kind === 'fields' ? (options.fields.get('sql') ?? options.fields.get('text'))?.value : undefined;
}

/** Whether the object is a prepared statement or a result, whose methods take values rather than SQL. */
function isPastSql(object: Opaque, driver: DriverSpec): boolean {
  for (let step: Opaque | undefined = object; step; step = step.from) {
    if (step.term.kind === 'call' && step.term.name !== 'execute' && Object.hasOwn(driver.methods, step.term.name))
      return true;
    if (step.type?.name?.endsWith('Statement') && driver.family === 'javascript') return true;
  }
  return false;
}

function rootOf(value: Opaque): Opaque {
  while (value.from) value = value.from;
  return value;
}

/** A Worker gets its D1 database as a binding, such as `env.DB`, and imports nothing. */
function isCallOfD1({ module, name, callee }: CallTerm): boolean {
  if (name !== 'prepare' && (name !== 'exec' || !/\benv\.\w+\.exec$/.test(sourceOf(callee)))) return false;
  return /\bD1Database\b/.test(module.text) || (name === 'exec' && sourceOf(callee).endsWith('.DB.exec'));
}

/** Without a trace, the file's imports tell the driver, or else a method name that only one driver has. */
function likelyDriver(call: CallTerm): DriverSpec | undefined {
  const { module, name } = call;
  const imported = driversOf(module).filter((row) => Object.hasOwn(row.methods, name));
  const [first] = imported;
  if (first)
    return imported.length === 1 ||
      imported.every((row) => row.family === 'javascript' && row.name.startsWith('sqlite'))
      ? DRIVERS.find((row) => imported.includes(row))
      : undefined;
  if (isCallOfD1(call)) return DRIVERS.find((row) => row.globals?.includes('D1Database'));
  const owners = DRIVERS.filter((row) => row.family === familyOf(module.language) && Object.hasOwn(row.methods, name));
  return owners.length === 1 &&
    /^(?:execSQL|rawQuery|compileStatement|prepareStatement|get(?:All|First|Each)A?[sS]ync)$/.test(name)
    ? owners[0]
    : undefined;
}

function directDriverCall(
  fileContext: FileContext,
  call: CallTerm,
  callee: Value,
  sql: Term,
  condition: Term | undefined,
): DriverCall | undefined {
  const isTag = call.node.form === 'tag';
  const { driver, opening, isForeign } = trace(callee);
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
        certainty: 'traced',
        condition,
      };
  }
  const receiver = receiverOf(call);
  if (isTag && !SQL_TAG.test(call.name)) return undefined;
  if (!isTag && (!receiver || (callee.kind === 'opaque' && isForeign && NEVER_SQL.test(rootOf(callee).name ?? ''))))
    return undefined;
  const isNamed = isTag || (receiver !== undefined && !isForeign && DATABASE_NAME.test(sourceOf(receiver).slice(-60)));
  // An object from another library may wrap the imported driver and take its arguments differently.
  const likely = isForeign || driver || isTag || callee.kind !== 'opaque' ? undefined : likelyDriver(call);
  return {
    call,
    sql,
    driver: likely,
    method: likely?.methods[call.name] ?? UNKNOWN,
    opening,
    certainty: isNamed ? 'named' : 'guessed',
    condition,
  };
}

export const holdsSql = (call: CallTerm): Term | undefined =>
  call.args.find((arg) => arg.mayBeSql) ?? call.keywords.find(({ value }) => value.mayBeSql)?.value;

const hasSqlName = (call: CallTerm): boolean =>
  call.node.form === 'tag'
    ? SQL_TAG.test(call.name) || holdsSql(call) !== undefined
    : SQL_METHODS[familyOf(call.module.language)].has(call.name);

/** A cheap test that most calls fail. */
export function mayCallDriver(call: CallTerm): boolean {
  return hasSqlName(call) || (holdsSql(call) !== undefined && !MAKES_TEXT.has(call.name) && !takesProse(call.name));
}

export function isLikelyDriverCall(call: CallTerm): boolean {
  return holdsSql(call) !== undefined || (receiverOf(call) !== undefined && !COMMON_NAMES.has(call.name));
}

/** The sends that a call makes: itself, or those inside the project's function that it passes SQL to. */
export function driverCallsOf(fileContext: FileContext, call: CallTerm, outer?: Term): DriverCall[] {
  if (!mayCallDriver(call)) return [];
  const { evaluator, localEvaluator } = fileContext;
  const { name, module } = call;
  const isTag = call.node.form === 'tag';
  const passed = holdsSql(call);
  const sql = hasSqlName(call) ? sqlArgument(fileContext, call) : undefined;
  if (!passed && !sql) return [];
  if (!passed && !isTag && COMMON_NAMES.has(name)) {
    const receiver = receiverOf(call);
    const isNamed = receiver && DATABASE_NAME.test(sourceOf(receiver).slice(-60));
    if (!isNamed && !(driversOf(module).length > 0 && trace(localEvaluator.value(call.callee)).driver)) return [];
  }
  const condition = call.condition ? both(outer, call.condition) : outer;
  const callee = calleeOf(evaluator, call);
  if (callee.kind === 'function' && !isTag) {
    const neighbours = evaluator.follow(callee, call)?.calls ?? [];
    const inner = neighbours
      .flatMap((made) => driverCallsOf(fileContext, made, condition))
      .map((driverCall) => ({ neighbours, ...driverCall }));
    if (inner.length > 0) return inner;
  }
  const driverCall = sql && directDriverCall(fileContext, call, callee, sql, condition);
  return driverCall ? [driverCall] : [];
}
