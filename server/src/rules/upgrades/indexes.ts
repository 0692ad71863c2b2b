import type { IndexOrTrigger, Table } from '../../schema/model/table';
import type { RunStatement } from '../../schema/upgrades/statements';
import { readList } from '../../sql/lists';
import { fold, nameKey } from '../../sql/names';
import { Statement } from '../../sql/statement';
import { insertAt } from '../../text/edits';
import type { Fix } from '../shared/rule';

/** The columns of an index or the event of a trigger, as folded words. */
function purposeOf({ kind, definition }: IndexOrTrigger): { words: string[]; isUnique: boolean } {
  const { tokens, ddl } = new Statement(definition);
  const columns =
    readList(
      tokens,
      tokens.findIndex(({ key }) => key === '('),
    )?.items ?? [];
  const event = tokens.find(({ key }) => key === 'INSERT' || key === 'UPDATE' || key === 'DELETE')?.key ?? '';
  const words = kind === 'index' ? columns.flatMap((item) => item.tokens.slice(0, 1).map(nameKey)) : [event];
  return { words, isUnique: ddl?.unique === true };
}

/** The table has this index or trigger, or a key, index or trigger of another name that does its job. */
export function isEquivalentIn({ structure, indexesAndTriggers }: Table, wanted: IndexOrTrigger): boolean {
  if (indexesAndTriggers.some(({ name }) => fold(name) === fold(wanted.name))) return true;
  const { words, isUnique } = purposeOf(wanted);
  const keys = [structure.primaryKey, ...structure.uniqueKeys].map((key) => ({ words: key.map(fold), isUnique: true }));
  return [...keys, ...indexesAndTriggers.map(purposeOf)].some((other) =>
    isUnique
      ? other.isUnique && words.every((word) => other.words.includes(word))
      : words.every((word, at) => other.words[at] === word),
  );
}

/** Adds statements after this one, where its call runs more than one. */
export function statementsAfter(title: string, run: RunStatement, statements: readonly string[]): Fix[] {
  const { snippet, statement, offset } = run;
  if (snippet.call?.single || snippet.evidence === 'model') return [];
  const margin = /\n[ \t]*$/.exec(snippet.text.slice(0, offset))?.[0] ?? (snippet.evidence === 'script' ? '\n' : ' ');
  const text = statements.map((sql) => `;${margin}${sql}`).join('');
  return [{ title, safe: false, definition: run, edits: [insertAt(statement.text.length, text)] }];
}

export function creationFix(run: RunStatement, lost: readonly IndexOrTrigger[]): Fix[] {
  const title = `Create ${lost.map(({ name }) => name).join(', ')} again`;
  return statementsAfter(
    title,
    run,
    lost.map(({ definition }) => definition),
  );
}
