import { LineIndex } from '../../server/src/text/lines';
import { relativePath } from '../../server/src/text/paths';
import { type Files, findingsIn, folderWith, openWorkspace } from '../support/project';

/** Each error and warning as `severity text`, and each skip as `skipped code (file:line of its cause)`. */
export async function outcomes(files: Files) {
  const workspace = await openWorkspace(folderWith(files));
  const findings = (await findingsIn(workspace)).filter(
    ({ severity }) => severity === 'error' || severity === 'warning',
  );
  const skips = await workspace.run(() =>
    workspace.reportablePaths().flatMap((path) => workspace.report(path).skipped),
  );
  return [
    ...findings.map(({ severity, at }) => `${severity} ${at}`),
    ...skips.map(({ code, cause }) => {
      const { line } = new LineIndex(workspace.index.read(cause.file) ?? '').positionAt(cause.start);
      return `skipped ${code} (${relativePath(workspace.root, cause.file)}:${line + 1})`;
    }),
  ];
}

export const lines = (...all: string[]) => `${all.join('\n')}\n`;

/** A program whose third line creates `pet (id, name)`. The given lines start at the fourth. */
export const petShop = (...rest: string[]) =>
  lines(
    'import sqlite3',
    'db = sqlite3.connect("pets.db")',
    'db.execute("CREATE TABLE IF NOT EXISTS pet (id INTEGER PRIMARY KEY, name TEXT)")',
    ...rest,
  );
