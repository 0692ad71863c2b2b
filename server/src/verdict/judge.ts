import { allowForFragment } from './fragments';
import { judgeOnServer } from './server';
import { judgeSqlite } from './sqlite';
import type { Subject, Verdict } from './verdict';

export function judge(subject: Subject): Verdict {
  const verdict = subject.statement.dialect === 'sqlite' ? judgeSqlite(subject) : judgeOnServer(subject);
  return allowForFragment(subject, verdict);
}
