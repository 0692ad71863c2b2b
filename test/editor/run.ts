// usage: tsx test/editor/run.ts desktop|web [text that a test's name must hold]
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { packageExtension, scratchFolder } from '../package/commands';
import { LAUNCHERS } from './launchers';

/** What each suite finds in its workspace folder. */
const SUITES: Record<string, (folder: string) => void> = {
  racing: (folder) =>
    cpSync('examples/racing', folder, { recursive: true, filter: (path) => !path.endsWith('schema.sql') }),
  kotlin: (folder) => cpSync('examples/kotlin', folder, { recursive: true }),
  'without-sql': (folder) => writeFileSync(join(folder, 'greet.py'), 'print("Hello")\n'),
};

async function main(launcher = '', only = ''): Promise<void> {
  const launch = LAUNCHERS[launcher];
  if (!launch) throw new Error(`Name a launcher: ${Object.keys(LAUNCHERS).join(' or ')}.`);
  const { extension } = await packageExtension();
  const env = { TEST_ONLY: only, TEST_NODE: process.execPath, TEST_CHECKOUT: process.cwd() };
  for (const [suite, fill] of Object.entries(SUITES)) {
    const folder = scratchFolder();
    fill(folder);
    const outfile = join(scratchFolder(), 'suite.js');
    const entryPoints = [`test/editor/suite/${suite}.ts`];
    await build({ entryPoints, outfile, bundle: true, platform: 'node', external: ['vscode'] });
    await launch({ folder, env, extensionDevelopmentPath: extension, extensionTestsPath: outfile });
  }
}

main(...process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
