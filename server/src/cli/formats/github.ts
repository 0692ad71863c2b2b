import { existsSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { canonicalPath, isWithin, relativePath } from '../../text/paths';
import { plain } from '../../text/plain';
import type { Outcome } from './results';
import { repositoryOf } from '../../workspace/files/roots';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice', hint: 'notice' } as const;

const data = (text: string): string => plain(text).replaceAll('%', '%25');
const property = (text: string): string => data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** GitHub finds a file by its path in the repository, wherever the step runs. A checkout may have no `.git`. */
function pathInRepository(file: string): string {
  const path = canonicalPath(existsSync(file) ? realpathSync(file) : file);
  const roots = [repositoryOf(process.cwd()), repositoryOf(dirname(path)), process.env.GITHUB_WORKSPACE];
  const root = roots.flatMap((each) => (each ? canonicalPath(each) : [])).find((each) => isWithin(each, path));
  return root ? relativePath(root, path) : file;
}

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGithub({ results }: Outcome): string {
  return results
    .map(({ result: { file, range, severity, code, message } }) => {
      const { start, end } = range;
      // GitHub takes columns only within one line, and counts the last one in.
      const columns =
        start.line === end.line ? `,col=${start.column},endColumn=${Math.max(start.column, end.column - 1)}` : '';
      return `::${COMMANDS[severity]} file=${property(pathInRepository(file))},line=${start.line},endLine=${end.line}${columns},title=${property(code)}::${data(message)}\n`;
    })
    .join('');
}
