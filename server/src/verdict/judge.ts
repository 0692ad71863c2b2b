import { allowForFragment } from './fragments';
import { judgeOtherDialect } from './other-dialects';
import { judgeSqlite } from './sqlite';
import type { CompileInput, Verdict } from './verdict';

export function judge(compileInput: CompileInput): Verdict {
  const verdict =
    compileInput.statement.dialect === 'sqlite' ? judgeSqlite(compileInput) : judgeOtherDialect(compileInput);
  return allowForFragment(compileInput, verdict);
}
