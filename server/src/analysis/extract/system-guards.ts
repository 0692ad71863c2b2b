import { systemsInName, wordsOf } from '../../dialects/system-names';
import { type Dialect, DIALECTS } from '../../sql/dialect';
import { RecentResults } from '../../text/recent-results';
import { type CallContext, type Module, sourceOf, type Term } from '../flow/terms';
import type { Branch } from '../values/branch-choices';
import { conjuncts } from '../values/conditions';
import { callsNamed } from './calls-named';

/** The systems on which some code can run. Undefined when nothing limits them. */
type Allowed = readonly Dialect[] | undefined;

const MAX_TESTS = 50;
const MAX_TEST_DEPTH = 6;
const MAX_CALLER_DEPTH = 4;
const MAX_NAME_LENGTH = 80;

/** The other words in the name of a switch. `isMySql` is one, and `sqliteVersion` and `hasSqliteVec` are not. */
const SWITCH_WORDS = new Set(
  (
    'is use uses using on enabled enable get embedded db database sql type kind mode backend engine dialect driver ' +
    'vendor provider platform storage store adapter connection client url jdbc better'
  ).split(' '),
);
/** Calls that compare their object and their arguments. */
const COMPARES = /^(?:equals(?:IgnoreCase)?|(?:starts|ends)_?[wW]ith|includes|contains|isinstance|is)$/;

const spellings = new RecentResults<Dialect[]>(100_000);

/** The systems that a name or a short string stands for, when it stands for nothing else. */
function systemsSpelled(name: string): Dialect[] {
  if (name.length > MAX_NAME_LENGTH) return [];
  return spellings.get(name, () => {
    const words = wordsOf(name);
    const isSwitch = words.every((word) => SWITCH_WORDS.has(word) || systemsInName(word).length > 0);
    return isSwitch ? words.flatMap(systemsInName) : [];
  });
}

/** The systems that a value names: `"mysql"`, `Kind.MYSQL`, `isMySql()`, `["mysql", "pg"]`. */
function systemsNamedBy(term: Term): Dialect[] {
  switch (term.kind) {
    case 'list':
      return term.items.flatMap(systemsNamedBy);
    case 'member':
    case 'free':
    case 'call':
      return systemsSpelled(term.name);
    case 'literal':
    case 'read':
      return systemsSpelled(sourceOf(term));
    default:
      return [];
  }
}

/** The systems for which a test without `and`, `or` or `not` is true. */
function systemsTestedBy(test: Term): Dialect[] {
  if (test.kind === 'call' && COMPARES.test(test.name))
    return [...(test.callee.kind === 'member' ? [test.callee.object] : []), ...test.args].flatMap(systemsNamedBy);
  if (test.kind !== 'operation') return systemsNamedBy(test);
  if (test.operator === 'other' && /\b(?:instanceof|is)\b/.test(sourceOf(test)))
    return systemsSpelled(/\w*$/.exec(sourceOf(test))?.[0] ?? '');
  return test.operator === '==' || test.operator === 'in' ? test.operands.flatMap(systemsNamedBy) : [];
}

function allOf(parts: readonly Allowed[]): Allowed {
  return parts.reduce<Allowed>((a, b) => {
    if (!a || !b) return a ?? b;
    const common = a.filter((system) => b.includes(system));
    // `if (isMariaDb) … else if (isMySql)` tells apart what is one system here.
    return common.length > 0 ? common : b.length < a.length ? b : a;
  }, undefined);
}

function anyOf(parts: readonly Allowed[]): Allowed {
  const systems = DIALECTS.filter((system) => parts.some((part) => part?.includes(system) ?? true));
  return systems.length > 0 && systems.length < DIALECTS.length ? systems : undefined;
}

function allowedWhen(test: Term, isTrue: boolean, depth = 0): Allowed {
  if (depth > MAX_TEST_DEPTH) return undefined;
  if (test.kind === 'operation' && /^(?:not|and|or)$/.test(test.operator)) {
    const { operator, operands } = test;
    const parts = operands.map((operand) => allowedWhen(operand, isTrue !== (operator === 'not'), depth + 1));
    return (operator === 'and') === isTrue ? allOf(parts) : anyOf(parts);
  }
  // `mysql == null` and `useMySql === false` say the opposite of the name in them.
  const [subject, constant] = test.kind === 'operation' && test.operator === '==' ? test.operands : [];
  if (subject && constant?.kind === 'constant' && typeof constant.value !== 'string')
    return allowedWhen(subject, isTrue === Boolean(constant.value), depth + 1);
  const tested = systemsTestedBy(test);
  if (tested.length === 0) {
    const held = test.kind === 'read' ? (test.value ?? test.variable.value) : undefined;
    return held?.kind === 'operation' || held?.kind === 'call' ? allowedWhen(held, isTrue, depth + 1) : undefined;
  }
  // What is not DuckDB may still be ClickHouse, and both are `other`.
  return DIALECTS.filter((system) => tested.includes(system) === isTrue || (system === 'other' && !isTrue));
}

function allowedUnder(condition: Term | undefined): Allowed {
  const tests = condition ? conjuncts(condition).slice(-MAX_TESTS) : [];
  return allOf(tests.map((test) => allowedWhen(test, true)));
}

/** What holds at every call of the function in its own file: `if (isMySql) createTables();`. */
function allowedByCallers(module: Module, name: string | undefined, known: Map<string, Allowed>, depth = 0): Allowed {
  if (name === undefined || depth > MAX_CALLER_DEPTH) return undefined;
  if (known.has(name)) return known.get(name);
  // Functions that call each other find this entry, which ends the search.
  known.set(name, undefined);
  const atCalls: Allowed[] = [];
  for (const { callee, condition, context } of callsNamed(module, name)) {
    if (callee.kind === 'member' && callee.object.kind !== 'self') continue;
    const allowed = allOf([allowedByCallers(module, context.routine?.name, known, depth + 1), allowedUnder(condition)]);
    if (!allowed) return undefined;
    atCalls.push(allowed);
  }
  known.set(name, anyOf(atCalls));
  return known.get(name);
}

const allowedIn =
  (name: string) =>
  (module: Module): Allowed =>
    allowedByCallers(module, name, new Map());

/**
 * The database systems that the tests around some SQL leave possible, as in `if (type === "mysql")`. `branches` are
 * the tests that chose this variant of its text.
 */
export function guardedSystems(
  module: Module,
  { routine }: CallContext,
  condition: Term | undefined,
  branches: readonly Branch[],
): readonly Dialect[] | undefined {
  const systems = allOf([
    routine && module.ask(`allowed in ${routine.name}`, allowedIn(routine.name)),
    allowedUnder(condition),
    ...branches.map(({ test, isTrue }) => allowedWhen(test, isTrue)),
  ]);
  return systems?.length === DIALECTS.length ? undefined : systems;
}
