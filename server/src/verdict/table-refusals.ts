import { RUN_TIME_SQL } from '../doubts/statement/run-time-sql';
import { unknownColumnsOf } from '../doubts/statement/unknown-columns';
import { openTableScript } from '../schema/model/table';
import { alwaysQuote, fold, isNameOrString, nameKey, unquote } from '../sql/names';
import type { Relation } from '../sql/outline';
import { hasHole, HOLE } from '../sql/tokens';
import { spanning } from '../text/span';
import type { CompileSession } from './compile-session';
import { handleFaultInViewOrTrigger } from './other-refusals';
import { openKey } from './unknown-parts';

/** Puts a table with unknown columns in the name's place. */
export function addStandInTable(session: CompileSession, name: string): boolean {
  const listed = session.statement.insert?.columns?.items.flatMap(({ tokens }) => tokens.slice(0, 1).map(unquote));
  const isTemporary = !!session.compileInput.chosenSchema.temporary(fold(name));
  return !session.prepared.sandbox.hold(fold(name), isTemporary, openTableScript(name, isTemporary, listed));
}

/** The name is in no FROM clause: it stands before `.*` or after IN, or inside a view or trigger. */
function handleTableOutsideFrom(session: CompileSession, message: string, dottedName: string): boolean {
  const { statement } = session;
  const token = statement.tokens.find(
    (each, index) =>
      isNameOrString(each) &&
      nameKey(each) === fold(dottedName) &&
      (statement.key(index + 2) === '*' || statement.key(index - 1) === 'IN'),
  );
  const name = fold(dottedName).replace(/^main\./, '');
  if (!token)
    return session.compileInput.chosenSchema.lacks(name)
      ? handleFaultInViewOrTrigger(session, message)
      : session.skip(unknownColumnsOf(name, session.compileInput.chosenSchema));
  const isStar = statement.key(statement.indexAt(token.start) + 2) === '*';
  if (
    isStar
      ? session.unknownParts.hasHoles || session.repairs.length > 0
      : !session.compileInput.chosenSchema.lacks(name)
  )
    return session.skip(RUN_TIME_SQL);
  session.refusals.push({ kind: 'table', message, span: spanning(token), token });
  return false;
}

export function handleMissingTable(session: CompileSession, message: string, dottedName: string): boolean {
  const { statement, prepared, unknownParts } = session;
  const { chosenSchema } = session.compileInput;
  const { catalog } = chosenSchema;
  const matches = ({ schema, name, commonTable }: Relation): boolean =>
    !!name &&
    !commonTable &&
    [`${schema ? nameKey(schema) : 'main'}.${nameKey(name)}`, schema ? '' : nameKey(name)].includes(fold(dottedName));
  const relations = statement.outline.relations.filter((relation) => relation.role !== 'parent' && matches(relation));
  const { schema, name: token } = relations[0] ?? {};
  if (!token) return handleTableOutsideFrom(session, message, dottedName);

  const name = nameKey(token);
  const database = schema && nameKey(schema);
  const isAttached = database !== undefined && database !== 'main' && database !== 'temp';
  const attached = isAttached ? catalog.doubtOnDatabases() : undefined;
  const isCertain = isAttached ? !attached : (catalog.closed || !chosenSchema.table(name)) && chosenSchema.lacks(name);
  session.skip(attached);
  for (const { name: each = token, schema: qualifier } of isCertain && !hasHole(token) && !unknownParts.hidesTables
    ? relations
    : []) {
    session.refusals.push({
      kind: 'table',
      message,
      span: spanning(isAttached ? (qualifier ?? each) : each, each),
      token: each,
      qualifier: isAttached ? qualifier : undefined,
    });
  }
  prepared.open.add(openKey(token, schema));
  if (statement.ddl && statement.ddl.query === undefined) return false;
  // With no known table in the statement, only another missing table could still be found.
  const mayLack = ({ name: other }: Relation): boolean =>
    !!other && !prepared.open.has(nameKey(other)) && chosenSchema.lacks(nameKey(other));
  if (prepared.tables.length === 0 && !statement.outline.relations.some(mayLack)) return false;
  const standIn = schema ? `${dottedName}${HOLE}` : unquote(token);
  const isRenamed = relations.every(
    (each) => !each.schema || session.repair(spanning(each.schema, each.name), alwaysQuote(standIn)),
  );
  return isRenamed && addStandInTable(session, standIn);
}
