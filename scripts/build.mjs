// Bundles the command line, the server and the extension into dist/, with their WebAssembly files and licences.
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { spawnSync } from 'node:child_process';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';

/** The grammars and other files that the languages' parsers read. */
async function languageAssets() {
  const { outputFiles } = await build({
    entryPoints: ['server/src/languages/index.ts'],
    bundle: true,
    platform: 'node',
    packages: 'external',
    write: false,
  });
  const languages = { exports: {} };
  compileFunction(outputFiles[0].text, ['module', 'require'])(languages, createRequire(resolve('package.json')));
  return [...new Set(languages.exports.CODE_TYPES.flatMap(({ parser }) => parser.assets))];
}

const PARSERS = ['mysql', 'postgresql', 'transactsql'];
const ASSETS = [
  'node_modules/@sqlite.org/sqlite-wasm/dist/sqlite3.wasm',
  'node_modules/@vscode/tree-sitter-wasm/wasm/tree-sitter.wasm',
  'node_modules/@vscode/tree-sitter-wasm/wasm/tree-sitter.js',
  ...(await languageAssets()).map((path) => `node_modules/${path}`),
];
// These stay files of their own, so that a run loads only what it uses.
const SEPARATE = {
  './lsp/server': './server.js',
  '@vscode/tree-sitter-wasm': './tree-sitter.js',
};

const keepSeparate = {
  name: 'keep-separate',
  setup: (bundler) =>
    bundler.onResolve({ filter: /./ }, ({ path }) => SEPARATE[path] && { path: SEPARATE[path], external: true }),
};

function noticesFor(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const places = [folder, join(folder, 'dist')].filter(existsSync);
    const files = places.flatMap((place) =>
      readdirSync(place)
        .filter((file) => /^licen[cs]e/i.test(file))
        .map((file) => join(place, file)),
    );
    return [
      `${name} ${version} (${license})`,
      ...files.slice(0, 1).map((file) => readFileSync(file, 'utf8').trim()),
    ].join('\n\n');
  });
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const { metafile } = await build({
  entryPoints: {
    rowcall: 'server/src/main.ts',
    cli: 'server/src/cli/run.ts',
    server: 'server/src/lsp/server.ts',
    extension: 'client/src/extension.ts',
    // Only a file that is not UTF-8 loads these.
    'iconv-lite': 'node_modules/iconv-lite/lib/index.js',
    chardet: 'node_modules/chardet/lib/index.js',
    // Only formatting loads this.
    'sql-formatter': 'node_modules/sql-formatter/dist/esm/index.js',
    ...Object.fromEntries(PARSERS.map((name) => [`parser-${name}`, `node_modules/node-sql-parser/build/${name}.js`])),
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode'],
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 400,
  legalComments: 'none',
  // SQLite's loader is an ES module that asks for its own URL.
  define: { 'import.meta.url': '__filename' },
  plugins: [keepSeparate],
  metafile: true,
  logLevel: 'warning',
});
const page = await build({
  entryPoints: { diagram: 'client/src/diagram/page/main.ts' },
  outdir: 'dist',
  bundle: true,
  target: 'es2022',
  minify: true,
  lineLimit: 400,
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
});
// esbuild leaves regular expressions as they are, and one character beyond ASCII doubles the size of a script in memory.
const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/cli.js', readFileSync('dist/cli.js', 'utf8').replace(/[^\0-\x7f]/g, escapeUnit));
writeFileSync('dist/rowcall.js', `#!/usr/bin/env node\n${readFileSync('dist/rowcall.js', 'utf8')}`);
chmodSync('dist/rowcall.js', 0o755);
for (const asset of ASSETS) copyFileSync(asset, join('dist', basename(asset)));
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  `${noticesFor([...Object.keys({ ...metafile.inputs, ...page.metafile.inputs }), ...ASSETS]).join(`\n\n${'-'.repeat(80)}\n\n`)}\n`,
);

// Checking the example compiles what most runs need, and each language has one. Their bytecode is then saved too.
const warmUp = spawnSync(process.execPath, ['../dist/rowcall.js', 'check'], {
  cwd: 'examples',
  env: { ...process.env, ROWCALL_SAVE_BYTECODE: '1' },
  encoding: 'utf8',
});
if (warmUp.status !== 1 || warmUp.stderr) throw new Error(`The built command fails on the examples: ${warmUp.stderr}`);
