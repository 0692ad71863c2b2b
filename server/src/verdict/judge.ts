import type { ChosenSchema } from '../schema/model/catalog';
import { nameKey } from '../sql/names';
import { allowForFragment } from './fragments';
import { judgeOtherDialect } from './other-dialects';
import { judgeSqlite } from './sqlite';
import { strayColumnsOf } from './unnamed-table';
import type { CompileInput, Verdict } from './verdict';

/** Tells each refusal of a name which doubt it stands under. */
function withDoubts(verdict: Verdict, { doubts }: ChosenSchema): Verdict {
  if (doubts.size === 0) return verdict;
  const refusals = verdict.refusals.map((refusal) => {
    const isAboutName = refusal.kind === 'table' || refusal.kind === 'column' || refusal.kind === 'double-quoted';
    return { ...refusal, doubt: isAboutName && refusal.token ? doubts.get(nameKey(refusal.token)) : undefined };
  });
  return { ...verdict, refusals };
}

export function judge(compileInput: CompileInput): Verdict {
  const verdict =
    compileInput.statement.dialect === 'sqlite' ? judgeSqlite(compileInput) : judgeOtherDialect(compileInput);
  const strays = verdict.refusals.length === 0 ? strayColumnsOf(compileInput) : [];
  const whole = strays.length > 0 ? { ...verdict, refusals: strays } : verdict;
  return withDoubts(allowForFragment(compileInput, whole), compileInput.chosenSchema);
}
