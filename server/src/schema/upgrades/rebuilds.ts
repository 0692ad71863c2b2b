import { findOutsideBrackets } from '../../sql/lists';
import { nameKey, readQualifiedName } from '../../sql/names';
import type { Rehearsal, TableState, Turn } from './rehearsal';
import { renamingOf, tableOf } from './statements';

/** A table that one step makes anew: it creates another, copies the rows, and drops the old one. */
export interface Rebuild {
  /** The name that the table has before and after. */
  readonly name: string;
  readonly copy: Turn;
  /** The two tables as the copy meets them. */
  readonly source: TableState;
  readonly target: TableState;
  /** The DROP of the old table, and the table as that meets it. */
  readonly drop: Turn;
  readonly dropped: TableState;
  /** The step's turns, and the one among them that completes the rebuild. */
  readonly step: readonly Turn[];
  readonly last: Turn;
}

/** The folded name of the one table whose rows the statement copies. */
function sourceOf({ run: { statement } }: Turn): string | undefined {
  const from = statement.insert?.query?.[0]?.start ?? statement.tokens[statement.ddl?.query ?? -1]?.start;
  if (from === undefined) return undefined;
  const at = findOutsideBrackets(statement.tokens, statement.indexAt(from), (key) => key === 'FROM');
  const name = at < 0 ? undefined : readQualifiedName(statement.tokens, at + 1)?.name;
  return name && nameKey(name);
}

function rebuildAt(step: readonly Turn[], at: number): Rebuild | undefined {
  const copy = step[at];
  const insert = copy?.run.statement.insert;
  const from = copy && insert && sourceOf(copy);
  const source = from === undefined ? undefined : copy?.before.get(from);
  const target = insert && copy.before.get(nameKey(insert.table));
  if (!copy || !source || !target || source === target || !step.some(({ run }) => run === target.createdBy))
    return undefined;
  const [earlier, later] = [step.slice(0, at), step.slice(at + 1)];
  const isDropOf =
    (key: string) =>
    (turn: Turn): boolean =>
      tableOf(turn.run.statement, 'DROP') === key;
  const isRenaming =
    (old: string, to: string) =>
    ({ run }: Turn): boolean => {
      const renaming = renamingOf(run.statement);
      return renaming?.from === old && renaming.to === to;
    };
  const [sourceKey, targetKey] = [source.table.key, target.table.key];
  // The old table goes after the copy, is renamed first, or goes once a copy of it has been put aside.
  const renaming = later.find(isRenaming(targetKey, sourceKey));
  const isSetAside = earlier.some((turn) => sourceOf(turn) === targetKey);
  const wasRenamed = earlier.some(isRenaming(targetKey, sourceKey));
  const isThroughBackup = !renaming && !wasRenamed && isSetAside;
  const key = isThroughBackup ? targetKey : sourceKey;
  const drop = isThroughBackup
    ? earlier.findLast(isDropOf(key))
    : (renaming ?? wasRenamed)
      ? later.find(isDropOf(key))
      : undefined;
  const dropped = drop?.before.get(key);
  if (!drop || !dropped) return undefined;
  const last = renaming ?? (isThroughBackup ? copy : drop);
  return { name: renaming ? source.table.name : target.table.name, copy, source, target, drop, dropped, step, last };
}

/** The turns of each step. */
export function stepsOf({ turns }: Rehearsal): Turn[][] {
  const steps: Turn[][] = [];
  for (const turn of turns) {
    const last = steps.at(-1);
    if (last && last[0]?.run.action.step === turn.run.action.step) last.push(turn);
    else steps.push([turn]);
  }
  return steps;
}

export function rebuildsIn(rehearsal: Rehearsal): Rebuild[] {
  return stepsOf(rehearsal).flatMap((step) => step.flatMap((_, at) => rebuildAt(step, at) ?? []));
}
