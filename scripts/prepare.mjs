// npm's `prepare` step: builds the package, also when npm installs it from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const here = process.cwd();
const { name } = JSON.parse(readFileSync('package.json', 'utf8'));
const { INIT_CWD, npm_execpath, npm_config_global_prefix = '' } = process.env;

/**
 * npm runs `npm install` in its temporary clone, to get the build tools. After `--global` that run is global too:
 * it fetches nothing, and puts a link to the clone where the package is about to be unpacked.
 */
function repairGlobalInstall() {
  const target = join(npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (existsSync(target) && realpathSync(target) === realpathSync(here)) {
    unlinkSync(target);
    mkdirSync(target);
  }
  if (existsSync('node_modules')) return;
  const flags = ['--global=false', '--location=project', '--include=dev', '--ignore-scripts'];
  execFileSync(process.execPath, [npm_execpath, 'ci', ...flags], { stdio: 'inherit' });
}

const isTemporaryClone = /[\\/]_cacache[\\/]tmp[\\/]/.test(here);
// In such a clone this step runs twice: after that `npm install`, and again before packing.
const runsAgain = isTemporaryClone && INIT_CWD === here;
if (!runsAgain) {
  if (isTemporaryClone) repairGlobalInstall();
  await import('./build.mjs');
}
