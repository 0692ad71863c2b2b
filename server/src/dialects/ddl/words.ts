import { fold, unquote } from '../../sql/names';
import { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { applyEdits, replace } from '../../text/edits';

/** The keys from the index on are those of the phrase, whose words stand between spaces. */
export function says(tokens: readonly Token[], index: number, phrase: string): boolean {
  return phrase.split(' ').every((key, offset) => tokens[index + offset]?.key === key);
}

/** The index after each of the phrases that stands there, in their order. */
export function skip(tokens: readonly Token[], index: number, ...phrases: readonly string[]): number {
  return phrases.reduce((at, phrase) => (says(tokens, at, phrase) ? at + phrase.split(' ').length : at), index);
}

/** Each system reserves other words, so in the place of a name any word is taken for one. */
export function nameAt(tokens: readonly Token[], index: number): string | undefined {
  const token = tokens[index];
  return token && ['word', 'quoted', 'string'].includes(token.kind) ? unquote(token) : undefined;
}

export interface TableName {
  readonly namespace?: string;
  readonly name: string;
}

/** Reads a name with any qualifiers, `database..table` included. `next` is the index after it. */
export function readTableName(tokens: readonly Token[], index: number): (TableName & { next: number }) | undefined {
  let name = nameAt(tokens, index);
  let namespace: string | undefined;
  let next = index + 1;
  while (name !== undefined && tokens[next]?.key === '.') {
    const skipsSchema = tokens[next + 1]?.key === '.';
    namespace = skipsSchema ? undefined : name.toLowerCase();
    next += skipsSchema ? 3 : 2;
    name = nameAt(tokens, next - 1);
  }
  return name === undefined ? undefined : { namespace, name, next };
}

/** PostgreSQL stores a name without quotes in lower case, and a fix must spell it that way. */
export function withFoldedNames(statement: Statement): Statement {
  const { text, tokens, dialect } = statement;
  if (dialect !== 'postgresql') return statement;
  const edits = tokens.flatMap((token) => (token.kind === 'word' ? replace(token, fold(token.text)) : []));
  return new Statement(applyEdits(text, edits), dialect);
}
