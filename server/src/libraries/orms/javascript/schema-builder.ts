import { type CallTerm, sourceOf, type Term } from '../../../analysis/flow/terms';
import { guardedSystems } from '../../../analysis/extract/system-guards';
import { conjuncts, truthOf } from '../../../analysis/values/conditions';
import { alterUnknown, createTable, type ModelStatement, type Name } from '../ddl';
import type { Declarations } from './declarations';

/** A library whose methods change a schema, in migrations or anywhere else. */
export interface SchemaBuilder {
  /** Text that marks a migration as this tool's, even if it only runs raw SQL. */
  readonly sign?: RegExp;
  /** The DDL of the tables in which it notes the migrations that have run. */
  readonly ownTables: string;
  readonly methods: ReadonlySet<string>;
  /** Undefined when the call is not this library's. `neighbours` are the calls of the function that it stands in. */
  statementsOf(read: Declarations, call: CallTerm, neighbours: readonly CallTerm[]): ModelStatement[] | undefined;
}

/** Such a test only makes a change repeatable: `if (await knex.schema.hasColumn(…))`. */
const INSPECTS_SCHEMA = /^(?:hasTable|hasColumn|describeTable|tableExists|showAllTables|getTables?|columnInfo)$/;

/** Whether a condition may fail on SQLite. That of a callback, a loop or a `try` block is taken to hold. */
function mayFail(read: Declarations, test: Term, depth = 0): boolean {
  if (test.kind === 'unknown' || /sqlite/i.test(sourceOf(test))) return false;
  if (test.kind === 'operation' && depth < 4) return test.operands.some((operand) => mayFail(read, operand, depth + 1));
  if (read.value(test)?.kind !== 'opaque') return false;
  return !read.chain(test).links.some(({ name }) => INSPECTS_SCHEMA.test(name));
}

export function isDoubtful(read: Declarations, condition: Term | undefined): boolean {
  return !!condition && conjuncts(condition).some((test) => mayFail(read, test));
}

/** What is left of a statement that may not run. After `if (flag) table.dropColumn('a')`, `a` may still be there. */
function weakened(statement: ModelStatement): ModelStatement[] {
  const words = statement.filter((part) => typeof part === 'string').join('');
  const [table, other] = statement.filter((part): part is Name => typeof part !== 'string' && 'text' in part);
  if (/ SET NOT NULL$| DROP DEFAULT$|^DROP (?:INDEX|VIEW)| DROP CONSTRAINT $/.test(words)) return [];
  if (!table || !/^DROP TABLE| (?:DROP COLUMN|RENAME) /.test(words)) return [statement];
  const renamed = other && words.includes('RENAME TO') ? [createTable({ name: other, columns: [] })] : [];
  return [alterUnknown(table), ...renamed];
}

/** The statements of a call, as far as the conditions around it let them count. */
export function underCondition(
  read: Declarations,
  call: CallTerm,
  condition: Term | undefined,
  statements: readonly ModelStatement[],
): readonly ModelStatement[] {
  if (!condition) return statements;
  if (truthOf(read.evaluator, condition) === false) return [];
  const isForOther = guardedSystems(call.module, call.context, condition, [])?.includes('sqlite') === false;
  return isForOther || isDoubtful(read, condition) ? statements.flatMap(weakened) : statements;
}
