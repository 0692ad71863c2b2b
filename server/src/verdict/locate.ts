import { spanOf } from '../sql/lists';
import { isAssigned } from '../sql/update';
import { fold, isNameOrString, nameKey } from '../sql/names';
import type { Statement } from '../sql/statement';
import type { Token } from '../sql/tokens';
import { type Span, spanning } from '../text/span';

/** A name as it is written, with any qualifiers. */
export interface Reference extends Span {
  readonly token: Token;
  readonly qualifier?: Token;
}

function referenceAt({ tokens }: Statement, first: number, dottedName: string): Reference | undefined {
  const parts: Token[] = [];
  for (let index = first, part = tokens[index]; isNameOrString(part); part = tokens[(index += 2)]) {
    parts.push(part);
    if (tokens[index + 1]?.key !== '.') break;
  }
  const token = parts.at(-1);
  const matches = token && tokens[first - 1]?.key !== '.' && parts.map(nameKey).join('.') === fold(dottedName);
  return matches ? { ...spanOf(parts), token, qualifier: parts.at(-2) } : undefined;
}

/**
 * Finds the name that a message speaks of. SQLite gives no offset for the target of SET, nor inside ON or an upsert.
 * There it is the first use that fits the message and is not yet dealt with.
 */
export function findReference(
  statement: Statement,
  dottedName: string,
  offset: number,
  isDone: (span: Span) => boolean,
  fits: (reference: Reference) => boolean,
): Reference | undefined {
  const exact = offset < 0 ? undefined : referenceAt(statement, statement.indexAt(offset), dottedName);
  if (exact) return isDone(exact) ? undefined : exact;
  const { positions, relations } = statement.outline;
  const isTable = ({ token }: Reference): boolean =>
    relations.some(({ name, alias }) => name === token || alias === token);
  const uses = statement.tokens.flatMap((_, index) => {
    const reference = referenceAt(statement, index, dottedName);
    const isColumn =
      reference && !isTable(reference) && statement.key(index - 1) !== 'AS' && positions[index]?.clause !== 'columns';
    return isColumn && !isDone(reference) ? { reference, index } : [];
  });
  const assigned = uses.find(({ index, reference }) => isAssigned(statement, index) && fits(reference));
  const inJoin = uses.find(({ index, reference }) => positions[index]?.clause === 'on' && fits(reference));
  return (assigned ?? inJoin ?? uses.find(({ reference }) => fits(reference)))?.reference;
}

/** The best range for a message that comes with no offset: a name or keywords that it mentions, or the first word. */
export function spanForMessage(statement: Statement, message: string): Span {
  const { tokens, ddl } = statement;
  const shouted = new Set(message.match(/\b[A-Z]{2,}\b/g));
  const subject = /: (.+)$/s.exec(message)?.[1];
  const mentioned = new Set(
    fold(subject ?? message.replace(/\b(?:a|by|no|of|key|column|view)\b/g, '')).split(/[\s"'()[\],:.]+/),
  );
  const names = tokens.filter(
    (token) => isNameOrString(token) && mentioned.has(nameKey(token)) && !shouted.has(token.key),
  );
  const name = /duplicate|already/.test(message)
    ? names.at(-1)
    : (names.find((token) => token !== ddl?.name) ?? names[0]);
  const first = tokens.findIndex(({ key }, index) => index > 0 && shouted.has(key));
  let last = first;
  while (first >= 0 && shouted.has(statement.key(last + 1))) last++;
  return name ? spanning(name) : spanning(tokens[first] ?? ddl?.name ?? spanOf(tokens.slice(0, 1)), tokens[last]);
}
