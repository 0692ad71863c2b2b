import { brokenViewOrTrigger } from '../doubts/statement/broken-view';
import { RUN_TIME_TABLE_NAME } from '../doubts/statement/run-time-sql';
import { doubtOnConflictTarget } from '../doubts/statement/unread-index';
import { placeOfTable } from '../schema/model/table';
import { fold, nameKey } from '../sql/names';
import { hasSymbol } from '../sql/symbols';
import { HOLE, type Token } from '../sql/tokens';
import { spanning } from '../text/span';
import { CERTAIN_FAULT } from './applied-changes';
import type { CompileSession } from './compile-session';
import { spanForMessage } from './locate';
import { dependsOnConnection } from './verdict';

/** The fault lies inside a view or trigger. It is told here only when no other file has a finding for it. */
export function handleFaultInViewOrTrigger(session: CompileSession, message: string): false {
  const { snippet, chosenSchema } = session.compileInput;
  const culprits = session.prepared.tables.filter((table) => table.mentions.length > 0);
  const isOwn = culprits.every(
    (table) =>
      table.isCreatedIn(snippet) ||
      (table.source.kind === 'database' && table.history.length === 0 && !chosenSchema.disputed.size),
  );
  const relation = session.statement.outline.relations.find(
    ({ name }) => name && culprits.some(({ key }) => key === nameKey(name)),
  );
  if (!isOwn || !session.unknownParts.none || snippet.evidence !== 'script')
    return session.skip(brokenViewOrTrigger(message, culprits[0] && placeOfTable(culprits[0])));
  session.refusals.push({
    kind: 'other',
    message,
    span: relation?.name ? spanning(relation.name) : spanForMessage(session.statement, message),
  });
  return false;
}

export function handleOtherFailure(session: CompileSession, message: string, token?: Token): false {
  const { statement, unknownParts } = session;
  // After a repair, the fault may be the repair's.
  if (!session.refusals.every(dependsOnConnection)) return false;
  const target = message.startsWith('ON CONFLICT clause does not match') ? statement.insert?.table : undefined;
  const unread = target && doubtOnConflictTarget(statement, session.compileInput.chosenSchema.table(nameKey(target)));
  if (unread) return session.skip(unread);
  const isCertain =
    CERTAIN_FAULT.test(message) || (unknownParts.none && !session.skipped && !(statement.ddl && statement.hasHoles));
  if (!isCertain || message.includes(HOLE)) return session.skip(unknownParts.doubt);
  session.refusals.push({
    kind: 'other',
    message,
    span: token ? spanning(token) : spanForMessage(statement, message),
    token,
  });
  return false;
}

/** Goes on without `INDEXED BY name`. The CREATE INDEX of a table that is named at run time is often not matched with it. */
export function handleMissingIndex(session: CompileSession, message: string): boolean {
  const { statement, prepared } = session;
  const isMeant = (name: Token | undefined): boolean => !!name && fold(message) === `no such index: ${nameKey(name)}`;
  const at = statement.tokens.findIndex(
    (token, index) => token.key === 'INDEXED' && isMeant(statement.tokens[index + 2]) && !session.isRepaired(token),
  );
  if (prepared.tables.some(({ name }) => hasSymbol(name))) session.skip(RUN_TIME_TABLE_NAME);
  else handleOtherFailure(session, message);
  const [first, name] = [statement.tokens[at], statement.tokens[at + 2]];
  return !!first && !!name && session.repair(spanning(first, name), '');
}
