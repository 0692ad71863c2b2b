import { addedByDriver } from '../doubts/statement/driver-syntax';
import { additionsOf } from '../libraries/drivers/additions';
import { fold } from '../sql/names';
import { contains } from '../text/span';
import type { CompileSession } from './compile-session';

/** Covers up syntax that the driver adds to SQLite. Undefined when the error at the offset has another cause. */
export function hearAddedSyntax(session: CompileSession, offset: number): boolean | undefined {
  const { text } = session.statement;
  const { statements, clauses } = additionsOf(session.compileInput.snippet.call?.driver);
  if (statements?.test(text)) return session.skip(addedByDriver('it is a statement'));
  const spans = clauses
    ? [...text.matchAll(clauses)].map(({ index, 0: found }) => ({ start: index, end: index + found.length }))
    : [];
  const clause = spans.find((span) => contains(span, { start: offset, end: offset }) && !session.isRepaired(span));
  return clause && session.statement.tableBody ? session.repair(clause, ' ') : undefined;
}

export function isAddedTable({ compileInput }: CompileSession, name: string): boolean {
  return additionsOf(compileInput.snippet.call?.driver).tables?.includes(fold(name)) ?? false;
}
