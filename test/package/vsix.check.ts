import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import manifest from '../../package.json';
import { packageExtension } from './commands';
import { assertChecksExample } from './example';

const targetsIn = (page: string): string[] =>
  [...readFileSync(page, 'utf8').matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target!);
const isRelative = (target: string): boolean => !/^(?:https:|data:|#)/.test(target);

test('the .vsix', async (t) => {
  const { vsix, extension } = await packageExtension();

  await t.test('is under 5 MB', (t) => {
    const { size } = statSync(vsix);
    t.diagnostic(`${size} bytes`);
    assert.ok(size < 5_000_000);
  });

  await t.test('holds no native code, sources or source maps', () => {
    const files = readdirSync(extension, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const strays = files.map(({ name }) => name).filter((name) => !/\.(js|bytecode|wasm|json|png|md|txt)$/.test(name));
    assert.deepEqual(strays, []);
  });

  await t.test('holds every file that the manifest names, and the licences of what is bundled', () => {
    const { main, icon, bin, contributes } = manifest;
    const needed = [
      ...[main, icon, bin.rowcall, 'dist/THIRD-PARTY-NOTICES.txt'],
      ...contributes.grammars.map(({ path }) => path),
      ...contributes.jsonValidation.map(({ url }) => url),
    ];
    const missing = needed.filter((path) => !existsSync(join(extension, path)));
    assert.deepEqual(missing, []);
  });

  await t.test('has a page whose pictures and links need no other file', () => {
    const [readme = [], changelog = []] = ['readme.md', 'changelog.md'].map((page) => targetsIn(join(extension, page)));
    assert.ok(readme.some((target) => /^(?:data:image|https:.*\.png$)/.test(target)));
    assert.deepEqual([...readme, ...changelog].filter(isRelative), []);
  });

  await t.test('has a manual with every page and picture that it links to', () => {
    const docs = readdirSync(join(extension, 'docs')).filter((name) => name.endsWith('.md'));
    const pages = ['manual.md', ...docs.map((name) => `docs/${name}`)].map((page) => join(extension, page));
    const linked = pages.flatMap((page) =>
      targetsIn(page)
        .filter(isRelative)
        .map((target) => join(dirname(page), target.replace(/#.*/, ''))),
    );
    const missing = linked.filter((path) => path.startsWith(join(extension, 'docs')) && !existsSync(path));
    assert.ok(linked.length > docs.length);
    assert.deepEqual(missing, []);
  });

  await t.test('runs with no node_modules', () => {
    assertChecksExample(process.execPath, join(extension, manifest.bin.rowcall));
  });
});
