import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { npm, scratchFolder } from './commands';
import { assertChecksExample } from './example';

const GIT_URL = `git+${pathToFileURL(process.cwd()).href}`;

/** Installs the package in an empty project, and returns the path of its command. */
function install(source: string): string {
  const project = scratchFolder();
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  npm(project, 'install', '--save-dev', source);
  return join(project, 'node_modules/.bin/rowcall');
}

test('the command line installs from `npm pack`', () => {
  const folder = scratchFolder();
  npm('.', 'pack', '--pack-destination', folder);
  assertChecksExample(install(join(folder, readdirSync(folder)[0]!)));
});

test('the command line installs from a git URL, as last committed', () => {
  assertChecksExample(install(GIT_URL));
});

test('the command line installs globally from a git URL', () => {
  const prefix = scratchFolder();
  npm(scratchFolder(), 'install', '--global', '--prefix', prefix, GIT_URL);
  assertChecksExample(join(prefix, 'bin/rowcall'));
});

test("the README's example shows its faults and succeeds", () => {
  assert.match(npm('.', 'run', 'example'), /laps\.py[^]*column-count/);
});

test('the lock file ties no package to a registry', () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8')) as { packages: Record<string, object> };
  const tied = Object.keys(packages).filter((name) => 'resolved' in packages[name]!);
  assert.deepEqual(tied, [], 'Run `npm install --omit-lockfile-registry-resolved`.');
});
