import { RUN_TIME_SQL } from '../doubts/statement/run-time-sql';
import type { Doubt } from '../schema/model/doubt';
import { NameResolver } from '../schema/model/name-resolver';
import { ROWID_NAMES } from '../sql/keywords';
import { alwaysQuote, fold, isNameOrString, nameKey, unquote } from '../sql/names';
import type { Relation } from '../sql/outline';
import { hasHole, HOLE, type Token } from '../sql/tokens';
import { isAssigned } from '../sql/update';
import { spanning } from '../text/span';
import type { CompileSession } from './compile-session';
import { findReference, type Reference } from './locate';
import { handleFaultInViewOrTrigger, handleOtherFailure } from './other-refusals';
import { addStandInTable } from './table-refusals';

/** How many columns in reach have the name. The target of SET can only be the updated table's. */
function matchesOf(session: CompileSession, { token, qualifier }: Reference): number {
  const { engine, statement, chosenSchema } = session.compileInput;
  const matches = new NameResolver(engine, statement, chosenSchema).resolve(token, qualifier);
  const isTarget = isAssigned(statement, statement.indexAt(token.start));
  // SQLite's copy of an open table has no columns, not even those that are known.
  const isOpen = ({ name }: Relation): boolean => !!name && session.prepared.open.has(nameKey(name));
  return matches.filter(({ relation }) => !isOpen(relation) && (!isTarget || relation.role === 'target')).length;
}

/** What takes the place of a column that SQLite has refused, so that it can go on. */
function standInFor(
  { statement, prepared, compileInput }: CompileSession,
  { token, start, end }: Reference,
  value: string,
): string {
  const { positions, relations } = statement.outline;
  const index = statement.indexAt(token.start);
  const { block, clause, depth } = positions[index] ?? {};
  const isAssignments =
    token.text === HOLE && clause === 'set' && depth === 0 && ['SET', ','].includes(statement.key(index - 1));
  if (isAssigned(statement, index) || isAssignments) {
    const target = relations.find(({ role }) => role === 'target')?.name;
    const table =
      target && !prepared.open.has(nameKey(target)) ? compileInput.chosenSchema.table(nameKey(target)) : undefined;
    const column = alwaysQuote(table?.structure.columns.find(({ generated }) => !generated)?.name ?? HOLE);
    return isAssigned(statement, index) ? column : `${column} = NULL`;
  }
  // An outer query, or the ORDER BY of a compound one, still finds the result column by its name.
  const isNamedLater =
    statement.tokens.some(({ key }) => key === 'UNION' || key === 'EXCEPT' || key === 'INTERSECT') ||
    relations.some(({ query, commonTable }) => (query ?? commonTable?.query) === block);
  const isResult = !block?.isValues && block?.results.some((item) => item.start === start && item.end === end);
  return isResult && isNamedLater ? `${value} AS ${alwaysQuote(unquote(token))}` : value;
}

export function handleMissingColumn(
  session: CompileSession,
  message: string,
  dottedName: string,
  offset: number,
  mayBeString: boolean,
): boolean {
  const { statement } = session;
  const reference = findReference(
    statement,
    dottedName,
    offset,
    (span) => session.isRepaired(span),
    (each) => matchesOf(session, each) === 0,
  );
  if (!reference && mayBeString && !session.doubleQuotedStrings) return (session.doubleQuotedStrings = true);
  if (!reference)
    return dottedName.includes(HOLE) ? session.skip(RUN_TIME_SQL) : handleFaultInViewOrTrigger(session, message);
  const { token, qualifier } = reference;
  if (session.unknownParts.lacksColumn(token, qualifier)) {
    session.refusals.push({
      kind: mayBeString ? 'double-quoted' : 'column',
      message,
      span: spanning(reference),
      token,
      qualifier,
    });
  } else if (!hasHole(token) && session.prepared.open.size === 0)
    session.skip(withOrigin(session, token) ?? session.unknownParts.doubt);
  if (statement.ddl?.alteration && statement.ddl.alteration.action !== 'add-column') return false;
  return session.repair(reference, standInFor(session, reference, mayBeString ? "('' || '')" : 'NULL'));
}

function withOrigin({ compileInput }: CompileSession, name: Token): Doubt | undefined {
  const doubt = compileInput.chosenSchema.doubts.get(nameKey(name));
  return doubt?.hasOrigin ? doubt : undefined;
}

export function handleInsertColumns(session: CompileSession, message: string): boolean {
  const { insert } = session.statement;
  const listed = insert?.columns?.items.flatMap(({ tokens }) => tokens.slice(0, 1)) ?? [];
  const named = listed.find((token) => message.endsWith(` named ${unquote(token)}`));
  if (!insert || !named) return handleFaultInViewOrTrigger(session, message);
  const name = nameKey(insert.table);
  const table = session.compileInput.chosenSchema.table(name);
  const isMissing = (token: Token): boolean =>
    token === named || (table?.kind !== 'view' && !table?.column(unquote(token)) && !ROWID_NAMES.has(nameKey(token)));
  for (const token of listed.filter((each) => isMissing(each) && session.unknownParts.lacksColumn(each))) {
    session.refusals.push({ kind: 'column', message, span: spanning(token), token });
  }
  for (const token of listed.filter(isMissing))
    session.skip(hasHole(token) ? RUN_TIME_SQL : withOrigin(session, token));
  session.prepared.open.add(name);
  return !!insert.query && addStandInTable(session, unquote(insert.table));
}

export function handleUnlistedColumn(session: CompileSession, message: string, name: string): boolean {
  const { tokens } = session.statement;
  const keyword = message.includes('foreign key') ? 'FOREIGN' : 'USING';
  const from = tokens.findIndex(({ key }) => key === keyword);
  const token = tokens.find((each, index) => index > from && isNameOrString(each) && nameKey(each) === fold(name));
  if (from < 0 || !token) return handleFaultInViewOrTrigger(session, message);
  if (!session.unknownParts.none) return session.skip(session.unknownParts.doubt);
  session.refusals.push({ kind: 'column', message, span: spanning(token), token });
  return false;
}

export function handleAmbiguousColumn(
  session: CompileSession,
  message: string,
  dottedName: string,
  offset: number,
): boolean {
  const reference = findReference(
    session.statement,
    dottedName,
    offset,
    (span) => session.isRepaired(span),
    (each) => matchesOf(session, each) > 1,
  );
  if (!reference) return handleOtherFailure(session, message);
  const { token, qualifier } = reference;
  if (session.unknownParts.isAmbiguous(token))
    session.refusals.push({ kind: 'ambiguous', message, span: spanning(reference), token, qualifier });
  return session.repair(reference, standInFor(session, reference, 'NULL'));
}
