import { additionsOf } from '../hosts/drivers/additions';
import { fold } from '../sql/names';
import { contains } from '../text/span';
import type { Hearing } from './hearing';

/** Covers up syntax that the driver adds to SQLite. Undefined when the error at the offset has another cause. */
export function hearAddedSyntax(hearing: Hearing, offset: number): boolean | undefined {
  const { text } = hearing.statement;
  const { statements, clauses } = additionsOf(hearing.subject.snippet.call?.driver);
  if (statements?.test(text)) return hearing.skip('it is a statement that its driver adds to SQLite');
  const spans = clauses
    ? [...text.matchAll(clauses)].map(({ index, 0: found }) => ({ start: index, end: index + found.length }))
    : [];
  const clause = spans.find((span) => contains(span, { start: offset, end: offset }) && !hearing.isRepaired(span));
  return clause && hearing.statement.tableBody ? hearing.repair(clause, ' ') : undefined;
}

export function isAddedTable({ subject }: Hearing, name: string): boolean {
  return additionsOf(subject.snippet.call?.driver).tables?.includes(fold(name)) ?? false;
}
