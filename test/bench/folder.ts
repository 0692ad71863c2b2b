import assert from 'node:assert/strict';
import { once } from 'node:events';
import { basename, join, relative, resolve } from 'node:path';
import { codeTypeOf } from '../../server/src/languages/index';
import { LIMITS } from '../../server/src/text/limits';
import { discover } from '../../server/src/workspace/files/discovery';
import { readFromDisk } from '../../server/src/workspace/files/read-file';
import { Client } from '../support/lsp-client';
import { folderWith } from '../support/project';
import { median, MEMORY_PROBE, QUICK_START, sideBySide } from './measure';

const EDITS = 10;
/** Ends where a table's name starts. */
const QUERY = /\bSELECT\s[^;]{0,200}?\sFROM\s+(?=\w)/g;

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

/** The editor's text is changed, and never the file. */
async function inEditor(folder: string, { path, text }: Source) {
  const name = relative(folder, path);
  const tables = [...text.matchAll(QUERY)].map(({ index, 0: match }) => index + match.length);
  const started = performance.now();
  const client = new Client(folder, { nodeFlags: ['--require', MEMORY_PROBE] });
  client.process.stderr.unpipe().resume();
  const cpuMilliseconds = async () => {
    client.process.kill('SIGALRM');
    const [line] = await once(client.process.stderr, 'data');
    const [, microseconds] = /^cpu (\d+)/.exec(String(line)) ?? assert.fail(`The server wrote: ${line}`);
    return Number(microseconds) / 1000;
  };
  const published = () =>
    client.until(() =>
      client.published.some(
        ({ uri, version }) => uri === client.uri(name) && version === client.document(name).version,
      ),
    );
  const timeEdit = async (start: number, end: number, added: string) => {
    const before = performance.now();
    await client.edit(name, start, end, added);
    await published();
    return performance.now() - before;
  };
  const timeTyping = async (character: string, placeFor: (turn: number) => number) => {
    const times = [];
    const cpuBefore = await cpuMilliseconds();
    for (let turn = 0; turn < EDITS / 2; turn++) {
      const at = placeFor(turn);
      times.push(await timeEdit(at, at, character), await timeEdit(at, at + 1, ''));
    }
    const cpu = ((await cpuMilliseconds()) - cpuBefore) / EDITS;
    return `${cpu.toFixed(0)} ms of CPU, ${median(times).toFixed(0)} ms by the clock`;
  };
  const elapsed = async () => {
    const seconds = (performance.now() - started) / 1000;
    return `${((await cpuMilliseconds()) / 1000).toFixed(2)} s of CPU, ${seconds.toFixed(2)} s by the clock`;
  };
  try {
    await client.initialize();
    console.log(`  in ${name}, ${text.split('\n').length.toLocaleString('en')} lines:`);
    // A stray comma gives the file a finding that needs no schema.
    await client.open(name, `${text.slice(0, tables[0])},${text.slice(tables[0])}`);
    await published();
    console.log(`    first findings  ${await elapsed()}`);
    await client.indexed(name);
    console.log(`    folder read     ${await elapsed()}`);
    await timeEdit(tables[0]!, tables[0]! + 1, '');
    const spread = (turn: number) => tables[Math.floor((turn * 2 * tables.length) / EDITS)]!;
    console.log(`    edit in SQL     ${await timeTyping('x', spread)}`);
    console.log(`    edit elsewhere  ${await timeTyping('\n', () => text.indexOf('\n') + 1)}`);
  } finally {
    client.process.kill();
    client.connection.dispose();
  }
}

/** Measures a real program: the whole check against the floor, and the editor in its largest file with a query. */
export async function measureFolder(folder: string) {
  const sources = await sourcesIn(folder);
  console.log(`${basename(folder)}, ${sources.length.toLocaleString('en')} source files`);
  wholeCheck(folder, sources);
  const [largest] = sources
    .filter(({ path, text }) => /\.(?:py|ts|js|java)$/.test(path) && text.search(QUERY) >= 0)
    .sort((a, b) => b.text.length - a.text.length);
  if (largest) await inEditor(folder, largest);
  else console.log('  No Python, JavaScript, TypeScript or Java file has a query to edit.');
}
