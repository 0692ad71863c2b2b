import { type CallContext, sourceOf, type Term } from '../flow/terms';
import { conjuncts } from '../values/conditions';
import type { Branch } from '../values/branch-choices';

const OTHER_SYSTEM =
  /mysql|maria|postgre|pgsql|(?:\b|_|is|use)pg(?![a-z])|mssql|sql_?server|oracle|duckdb|clickhouse|\bh2\b|hsql/i;
const SQLITE = /sqlite/i;

const MAX_TESTS = 50;
const MAX_TEST_DEPTH = 4;

function excludesSqlite(test: Term, isTrue: boolean, depth = 0): boolean {
  if (depth > MAX_TEST_DEPTH) return false;
  if (test.kind === 'operation' && /^(?:not|and|or)$/.test(test.operator)) {
    const { operator, operands } = test;
    const excludes = (operand: Term): boolean => excludesSqlite(operand, isTrue !== (operator === 'not'), depth + 1);
    return (operator === 'and') === isTrue ? operands.some(excludes) : operands.length > 0 && operands.every(excludes);
  }
  const source = test.kind === 'unknown' || test.end - test.start > 200 ? '' : sourceOf(test);
  return isTrue ? OTHER_SYSTEM.test(source) && !SQLITE.test(source) : SQLITE.test(source);
}

/**
 * Whether a program that serves several database systems keeps this SQL from SQLite: it stands in a branch such as
 * `if (isMySql())`, or in a function that is named after another system.
 */
export function isForOtherSystem(
  { routine }: CallContext,
  condition: Term | undefined,
  branches: readonly Branch[],
): boolean {
  if (routine && OTHER_SYSTEM.test(routine.name) && !SQLITE.test(routine.name)) return true;
  const tests = condition ? conjuncts(condition).slice(-MAX_TESTS) : [];
  return (
    branches.some(({ test, isTrue }) => excludesSqlite(test, isTrue)) ||
    tests.some((test) => excludesSqlite(test, true))
  );
}
