import type { Transaction } from '../../schema/upgrades/connection';
import type { Turn } from '../../schema/upgrades/rehearsal';
import { meansOn, pragmaSetBy } from '../../schema/upgrades/statements';
import { nameKey } from '../../sql/names';
import { insertAt, remove } from '../../text/edits';
import { spanning } from '../../text/span';
import type { Fix, Rule, UpgradeFinding } from '../shared/rule';
import { code } from '../shared/wording';

/** What SQLite does with the setting inside a transaction. */
function treatmentOf(name: string, value: string): 'ignores' | 'refuses' | undefined {
  if (name === 'foreign_keys') return 'ignores';
  return name === 'synchronous' || (name === 'journal_mode' && value === 'wal') ? 'refuses' : undefined;
}

function describe({ tool, statement }: Transaction): string {
  const verb = statement?.statement.verb ?? 'BEGIN';
  if (tool !== undefined) return `the transaction that ${tool} opens`;
  return verb === 'BEGIN' || verb === 'SAVEPOINT'
    ? 'a transaction'
    : `the transaction that the driver opens for the ${verb} before it`;
}

/** Moves the statement, and a later one that sets the pragma back, out of a transaction in the same text. */
function moveFixes({ run, transaction }: Turn, others: readonly Turn[], turns: readonly Turn[]): Fix[] {
  const { snippet, offset, statement } = run;
  const begin = transaction?.statement;
  if (begin?.snippet !== snippet || begin.statement.verb !== 'BEGIN') return [];
  const end = turns.findLast((turn) => turn.transaction === transaction)?.run;
  const isEnded = end?.snippet === snippet && /^(?:COMMIT|END)$/.test(end.statement.verb);
  if (others.length > 1 || others.some((other) => other.run.snippet !== snippet || !isEnded)) return [];
  const gap = /^\s*;(\s+)/.exec(snippet.text.slice(begin.offset + begin.statement.text.length))?.[1] ?? ' ';
  const removal = (moved: Turn['run']): ReturnType<typeof remove> => {
    const stop = moved.offset + moved.statement.text.length;
    const rest = /^\s*;?\s*/.exec(snippet.text.slice(stop))?.[0] ?? '';
    return remove({ start: moved.offset - offset, end: stop + rest.length - offset });
  };
  const [other] = others;
  const after = end && end.offset + end.statement.text.length - offset;
  // Whatever sets it last comes after the transaction: `BEGIN; …; PRAGMA foreign_keys = ON; COMMIT`.
  const isRestoring =
    !other &&
    isEnded &&
    turns[turns.findIndex((turn) => turn.run === end) - 1]?.run === run &&
    meansOn(pragmaSetBy(statement)?.value ?? '');
  const behind = (moved: Turn['run']): ReturnType<typeof remove>[] =>
    after === undefined ? [] : [removal(moved), insertAt(after, `;${gap}${moved.statement.text}`)];
  const edits = isRestoring
    ? behind(run)
    : [insertAt(begin.offset - offset, `${statement.text};${gap}`), removal(run), ...(other ? behind(other.run) : [])];
  return [{ title: 'Move it out of the transaction', safe: false, edits }];
}

export const ignoredPragma: Rule = {
  code: 'ignored-pragma',
  severity: 'warning',
  docs: {
    summary: 'A PRAGMA is set inside a transaction, where SQLite ignores or refuses it.',
    details:
      '`foreign_keys` does nothing there, and `journal_mode = WAL` and `synchronous` fail. The transaction may be one that ' +
      '`onUpgrade`, a [migration tool](upgrades.md#transactions-and-foreign-keys) or the driver opens. Each pragma is reported once in a transaction.',
    fixes: ['Move it out of the transaction, when both are in the same text'],
    given: { 'racing.db': 'CREATE TABLE lap (id INTEGER PRIMARY KEY);' },
    wrong: { 'clear.sql': 'BEGIN;\nPRAGMA foreign_keys = OFF;\nDELETE FROM lap;\nCOMMIT;' },
    right: { 'clear.sql': 'PRAGMA foreign_keys = OFF;\nBEGIN;\nDELETE FROM lap;\nCOMMIT;' },
  },
  inspectUpgrade({ rehearsal: { turns } }) {
    const settings = turns.flatMap((turn) => {
      const pragma = turn.transaction && pragmaSetBy(turn.run.statement);
      return pragma ? { ...pragma, key: nameKey(pragma.name), turn } : [];
    });
    return settings.flatMap(({ name, key, value, turn }): UpgradeFinding | [] => {
      const { run, transaction, hasForeignKeysOn } = turn;
      const treatment = treatmentOf(key, value);
      const [first, ...others] = settings
        .filter((each) => each.key === key && each.turn.transaction === transaction)
        .map((each) => each.turn);
      if (!treatment || !transaction || first !== turn) return [];
      const isHarmless = treatment === 'ignores' && hasForeignKeysOn === meansOn(value);
      const effect =
        treatment === 'refuses'
          ? ''
          : isHarmless
            ? ' Foreign keys stay as the connection has them.'
            : ` Foreign keys stay ${hasForeignKeysOn ? 'on' : 'off'}.`;
      return {
        run,
        span: spanning(name),
        isHarmless,
        message: `SQLite ${treatment} ${code(`PRAGMA ${key}`)} here, inside ${describe(transaction)}.${effect}`,
        fixes: () => moveFixes(turn, others, turns),
      };
    });
  },
};
