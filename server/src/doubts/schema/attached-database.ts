import type { OwnChanges } from '../../schema/model/catalog';
import type { Doubt } from '../../schema/model/doubt';
import { sameConnection } from '../../schema/visibility/visible';
import type { Snippet } from '../../snippet/snippet';
import type { DoubtContext, SchemaDoubt, ScopedDoubt } from './context';

/** Scope: the connection that attaches. Where a connection can't be traced, the code that may share it. */
export function doubtOnAttached({ snippet, visible }: DoubtContext, own: OwnChanges): ScopedDoubt | undefined {
  const isOnConnection = ({ connection }: Snippet): boolean =>
    !connection || !snippet.connection ? connection?.local !== true : sameConnection(connection, snippet.connection);
  const elsewhere = visible.sources.find(
    ({ source, attach }) => source.kind === 'code' && attach && isOnConnection(attach.snippet),
  )?.attach;
  const cause = own.attach ?? elsewhere?.place;
  const reason = "another database is attached, and its tables aren't known; its file in `databases` would settle it";
  // In the script that attaches it, nothing at all is known of what follows.
  return cause && { code: 'attached-database', reason, cause, explainsName: !!own.attach };
}

/** `guest.note` may name a database that a script, or the program that runs it, has attached anywhere. */
export function doubtOnQualifier(context: DoubtContext, own: OwnChanges): Doubt | undefined {
  const attach = context.visible.workspaceTables.sourceSchemas.find((each) => each.attach)?.attach?.place;
  return doubtOnAttached(context, { ...own, attach: own.attach ?? attach });
}

export const attachedDatabase: SchemaDoubt = { onTable: (_, context, own) => doubtOnAttached(context, own) };
