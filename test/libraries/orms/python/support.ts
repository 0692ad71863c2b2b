import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { assertSameSchema } from '../../../support/orm-oracle';
import { type Files, folderWith } from '../../../support/project';

/** Debian's ORMs are installed for its own Python. Set ORM_PYTHON to compare with other releases. */
const PYTHON = process.env.ORM_PYTHON ?? '/usr/bin/python3';

export function runPython(script: string, cwd = '.') {
  return execFileSync(PYTHON, ['-B', '-W', 'ignore', '-c', script], { cwd, encoding: 'utf8' });
}

/** False, or why a test that needs this release of a package can't run. */
export function unlessInstalled(name: string, major = 0) {
  const script = `from importlib.metadata import distributions
print(any(each.name.lower() == "${name}" and int(each.version.split(".")[0]) >= ${major} for each in distributions()))`;
  return runPython(script).trim() !== 'True' && `${PYTHON} lacks ${name} ${major || ''}`.trim();
}

/** `script` has the real ORM create made.db beside the files. */
export async function assertLikeOrm(files: Files, script: string, options = {}, ignore?: RegExp) {
  const root = folderWith(files);
  runPython(script, root);
  await assertSameSchema(files, join(root, 'made.db'), ignore, options);
}
