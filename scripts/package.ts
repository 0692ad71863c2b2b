// Makes the .vsix from a built checkout. usage: tsx scripts/package.ts [--out FILE]
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import manifest from '../package.json';
import { scratchFolder } from '../test/package/commands';

/** The extension's page in VS Code can't reach the package's files, so pictures are embedded and links become text. */
function selfContained(markdown: string): string {
  return markdown.replace(/(!?)\[([^\]]*)\]\((?!https:|#)([^)]+)\)/g, (_link, isPicture, text: string, path: string) =>
    isPicture ? `![${text}](data:image/png;base64,${readFileSync(path, 'base64')})` : text,
  );
}

const { out = `${manifest.name}-${manifest.version}.vsix` } = parseArgs({
  options: { out: { type: 'string' } },
}).values;
const cwd = scratchFolder();
for (const pattern of manifest.files) {
  const path = pattern.replace(/\*.*/, '');
  cpSync(path, join(cwd, path), { recursive: true });
}
// "Open Manual" shows this copy, whose links still lead to docs/.
cpSync('README.md', join(cwd, 'manual.md'));
writeFileSync(join(cwd, 'package.json'), JSON.stringify({ ...manifest, files: [...manifest.files, 'manual.md'] }));

// With a repository in the manifest, vsce points pictures and links there, as the Marketplace requires.
const hasRepository = 'repository' in manifest;
if (!hasRepository)
  for (const page of ['README.md', 'CHANGELOG.md'])
    writeFileSync(join(cwd, page), selfContained(readFileSync(page, 'utf8')));
void createVSIX({
  cwd,
  packagePath: resolve(out),
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: hasRepository,
});
