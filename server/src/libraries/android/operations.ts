import { type CallTerm, receiverOf, type Term } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { classOf } from './classes';

/** `raw` is SQL that the code writes out itself. */
export type Verb = 'select' | 'count' | 'insert' | 'replace' | 'update' | 'delete' | 'raw';

type Role =
  | 'sql'
  | 'distinct'
  | 'table'
  | 'columns'
  | 'values'
  | 'selection'
  | 'args'
  | 'groupBy'
  | 'having'
  | 'orderBy'
  | 'limit'
  | 'conflict';

/** A call of the library that runs one statement, with its arguments by what they mean. */
export interface Operation extends Readonly<Partial<Record<Role, Term>>> {
  readonly call: CallTerm;
  readonly verb: Verb;
  /** The `SQLiteQueryBuilder` that holds the rest of the statement. */
  readonly builder?: Term;
}

type Signature = readonly [owner: string, method: string, verb: Verb, parameters: readonly (Role | '_')[]];

const QUERY = ['columns', 'selection', 'args', 'groupBy', 'having', 'orderBy'] as const;
const [DATABASE, BUILDER, UTILITIES] = ['SQLiteDatabase', 'SQLiteQueryBuilder', 'DatabaseUtils'];

/** `SupportSQLiteDatabase` is listed as `SQLiteDatabase`: the number of arguments tells their methods apart. */
const SIGNATURES: readonly Signature[] = [
  [DATABASE, 'query', 'raw', ['sql']],
  [DATABASE, 'query', 'raw', ['sql', 'args']],
  [DATABASE, 'query', 'select', ['table', ...QUERY]],
  [DATABASE, 'query', 'select', ['table', ...QUERY, 'limit']],
  [DATABASE, 'query', 'select', ['distinct', 'table', ...QUERY, 'limit']],
  [DATABASE, 'query', 'select', ['distinct', 'table', ...QUERY, 'limit', '_']],
  [DATABASE, 'queryWithFactory', 'select', ['_', 'distinct', 'table', ...QUERY, 'limit']],
  [DATABASE, 'queryWithFactory', 'select', ['_', 'distinct', 'table', ...QUERY, 'limit', '_']],
  [DATABASE, 'rawQuery', 'raw', ['sql', 'args']],
  [DATABASE, 'rawQuery', 'raw', ['sql', 'args', '_']],
  [DATABASE, 'rawQueryWithFactory', 'raw', ['_', 'sql', 'args', '_']],
  [DATABASE, 'rawQueryWithFactory', 'raw', ['_', 'sql', 'args', '_', '_']],
  // The second argument is `nullColumnHack` in the one class, and the conflict algorithm in the other.
  [DATABASE, 'insert', 'insert', ['table', 'conflict', 'values']],
  [DATABASE, 'insertOrThrow', 'insert', ['table', '_', 'values']],
  [DATABASE, 'insertWithOnConflict', 'insert', ['table', '_', 'values', 'conflict']],
  [DATABASE, 'replace', 'replace', ['table', '_', 'values']],
  [DATABASE, 'replaceOrThrow', 'replace', ['table', '_', 'values']],
  [DATABASE, 'update', 'update', ['table', 'values', 'selection', 'args']],
  [DATABASE, 'update', 'update', ['table', 'conflict', 'values', 'selection', 'args']],
  [DATABASE, 'updateWithOnConflict', 'update', ['table', 'values', 'selection', 'args', 'conflict']],
  [DATABASE, 'delete', 'delete', ['table', 'selection', 'args']],
  [BUILDER, 'query', 'select', ['_', ...QUERY]],
  [BUILDER, 'query', 'select', ['_', ...QUERY, 'limit']],
  [BUILDER, 'query', 'select', ['_', ...QUERY, 'limit', '_']],
  [BUILDER, 'insert', 'insert', ['_', 'values']],
  [BUILDER, 'update', 'update', ['_', 'values', 'selection', 'args']],
  [BUILDER, 'delete', 'delete', ['_', 'selection', 'args']],
  [UTILITIES, 'queryNumEntries', 'count', ['_', 'table']],
  [UTILITIES, 'queryNumEntries', 'count', ['_', 'table', 'selection']],
  [UTILITIES, 'queryNumEntries', 'count', ['_', 'table', 'selection', 'args']],
  [UTILITIES, 'longForQuery', 'raw', ['_', 'sql', 'args']],
  [UTILITIES, 'stringForQuery', 'raw', ['_', 'sql', 'args']],
];

const METHODS = new Set(SIGNATURES.map(([, method]) => method));

function ownerOf(evaluator: Evaluator, receiver: Term): string | undefined {
  if (evaluator.asOpaque(receiver)?.name?.endsWith(UTILITIES)) return UTILITIES;
  const { classes, library } = classOf(evaluator, receiver);
  return classes.length > 0 ? undefined : library?.replace(/^Support(?=SQLiteDatabase$)/, '');
}

/** `query` also takes its SQL and values wrapped in an object. */
function unwrapped(evaluator: Evaluator, operation: Operation): Operation {
  const made = operation.sql && evaluator.asOpaque(operation.sql)?.term;
  if (made?.kind !== 'call' || made.name !== 'SimpleSQLiteQuery') return operation;
  return { call: operation.call, verb: 'raw', sql: made.args[0] };
}

export function operationOf(evaluator: Evaluator, call: CallTerm): Operation | undefined {
  const receiver = METHODS.has(call.name) ? receiverOf(call) : undefined;
  const fitting = receiver
    ? SIGNATURES.filter(([, method, , { length }]) => method === call.name && length === call.args.length)
    : [];
  const owner = receiver && fitting.length > 0 ? ownerOf(evaluator, receiver) : undefined;
  const [, , verb, parameters = []] = fitting.find(([each]) => each === owner) ?? [];
  if (!verb) return undefined;
  const given = Object.fromEntries(parameters.map((role, index) => [role, call.args[index]]));
  return unwrapped(evaluator, { ...given, call, verb, builder: owner === BUILDER ? receiver : undefined });
}
