import { basename, join, resolve } from 'node:path';
import { codeTypeOf } from '../../server/src/languages/index';
import { LIMITS } from '../../server/src/text/limits';
import { discover } from '../../server/src/workspace/files/discovery';
import { readFromDisk } from '../../server/src/workspace/files/read-file';
import { folderWith } from '../support/project';
import { measureInEditor, QUERY } from './folder-in-editor';
import { QUICK_START, sideBySide } from './measure';

interface Source {
  readonly path: string;
  readonly text: string;
}

async function sourcesIn(folder: string): Promise<Source[]> {
  return (await discover(folder)).source.flatMap((path) => {
    const { text } = readFromDisk(path, LIMITS.codeSize, true);
    return text === undefined ? [] : { path, text };
  });
}

function wholeCheck(cwd: string, sources: readonly Source[]) {
  const grammarOf = (path: string) => codeTypeOf(path)?.parser.assets.find((asset) => asset.endsWith('.wasm'));
  const list = sources.map(({ path }) => {
    const grammar = grammarOf(path);
    return [path, grammar && resolve('node_modules', grammar)];
  });
  const listPath = join(folderWith({ 'files.json': JSON.stringify(list) }), 'files.json');
  const [floor, check] = sideBySide(
    [
      { cwd, args: [...QUICK_START, resolve('test/bench/parse-floor.mjs'), listPath], expected: /^\d+\n$/ },
      { cwd, args: [resolve('dist/rowcall.js'), 'check', '--format', 'json'], expected: /"summary":/ },
    ],
    Number(process.env.ROUNDS ?? 3),
    false,
  );
  const describe = ({ seconds, cpuSeconds, megabytes }: NonNullable<typeof floor>) =>
    `${cpuSeconds.toFixed(2)} s of CPU, ${seconds.toFixed(2)} s by the clock, ${megabytes.toFixed(0)} MB`;
  console.log(`  floor        ${describe(floor!)}`);
  console.log(
    `  whole check  ${describe(check!)}; ${(check!.cpuSeconds / floor!.cpuSeconds).toFixed(1)} times the floor`,
  );
}

/** Measures a real program: the whole check against the floor, and the editor in its largest file with a query. */
export async function measureFolder(folder: string) {
  const sources = await sourcesIn(folder);
  console.log(`${basename(folder)}, ${sources.length.toLocaleString('en')} source files`);
  if (process.env.ROUNDS !== '0') wholeCheck(folder, sources);
  const isWanted = (path: string) => path.replaceAll('\\', '/').endsWith(process.env.FILE ?? '');
  const [largest] = sources
    .filter(({ path, text }) => /\.(?:py|ts|js|java)$/.test(path) && isWanted(path) && text.search(QUERY) >= 0)
    .sort((a, b) => b.text.length - a.text.length);
  if (largest) await measureInEditor(folder, largest.path, largest.text);
  else console.log('  No Python, JavaScript, TypeScript or Java file has a query to edit.');
}
