import assert from 'node:assert/strict';
import { once } from 'node:events';
import { relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Client } from '../support/lsp-client';
import { median, MEMORY_PROBE } from './measure';

const PLACES = 15;
const MILLISECONDS_BETWEEN_HOVERS = 100;
/** Ends where a table's name starts. */
export const QUERY = /\b(?:SELECT\s[^;]{0,200}?\sFROM|INSERT INTO)\s+(?=\w)/g;

/** Each kind of edit types a character at the end of a match, and takes it out again. */
const EDITS: Record<string, readonly [RegExp, string]> = {
  'a line break': [/\n/g, '\n'],
  'edit in code': [/\w\((?=[a-z])/g, 'x'],
  'edit in SQL': [QUERY, 'x'],
  'edit in DDL': [/\bCREATE TABLE\b[^;]{0,300}?\w(?= (?:TEXT|INTEGER)\b)/g, 'x'],
};

function spreadOver(text: string, pattern: RegExp) {
  const ends = [...text.matchAll(pattern)].map(({ index, 0: match }) => index + match.length);
  const picked = Array.from({ length: PLACES }, (_, turn) => ends[Math.floor(((turn + 0.5) * ends.length) / PLACES)]);
  return picked.filter((each) => each !== undefined);
}

const show = (label: string, figures: string) => console.log(`    ${label.padEnd(22)}${figures}`);
const describe = (times: readonly number[]) =>
  `${median(times).toFixed(0)} ms (worst ${Math.max(...times).toFixed(0)})`;

/** A server with one open document. The editor's text is changed, and never the file. */
class Editor {
  readonly client;
  private readonly started = performance.now();

  constructor(
    folder: string,
    readonly name: string,
  ) {
    this.client = new Client(folder, { nodeFlags: ['--require', MEMORY_PROBE] });
    this.client.process.stderr.unpipe().resume();
  }

  async cpuMilliseconds() {
    const { process } = this.client;
    process.kill('SIGALRM');
    const [line] = await once(process.stderr, 'data');
    const [, microseconds] = /^cpu (\d+)/.exec(String(line)) ?? assert.fail(`The server wrote: ${line}`);
    return Number(microseconds) / 1000;
  }

  async elapsed() {
    const seconds = (performance.now() - this.started) / 1000;
    return `${seconds.toFixed(2)} s by the clock, ${((await this.cpuMilliseconds()) / 1000).toFixed(2)} s of CPU`;
  }

  published() {
    const { client, name } = this;
    const isCurrent = ({ uri, version }: (typeof client.published)[number]) =>
      uri === client.uri(name) && version === client.document(name).version;
    return client.until(() => client.published.some(isCurrent));
  }

  async timeEdit(start: number, end: number, added: string) {
    const [cpuBefore, before] = [await this.cpuMilliseconds(), performance.now()];
    await this.client.edit(this.name, start, end, added);
    await this.published();
    return { clock: performance.now() - before, cpu: (await this.cpuMilliseconds()) - cpuBefore };
  }

  /** How long each hover took that was asked for while the folder was being read. */
  async hoverWhileIndexing(offset: number) {
    const { client, name } = this;
    const at = { textDocument: { uri: client.uri(name) }, position: client.document(name).positionAt(offset) };
    const waits: Promise<number>[] = [];
    const done = client.indexed(name).then(() => true);
    // A user hovers at any moment, and not just when the last answer has come.
    do {
      const before = performance.now();
      waits.push(client.request('textDocument/hover', at).then(() => performance.now() - before));
    } while (!(await Promise.race([done, setTimeout(MILLISECONDS_BETWEEN_HOVERS)])));
    return Promise.all(waits);
  }
}

export async function measureInEditor(folder: string, path: string, text: string) {
  const editor = new Editor(folder, relative(folder, path));
  const { client, name } = editor;
  const [table = 0] = spreadOver(text, QUERY);
  try {
    await client.initialize();
    console.log(`  in ${name}, ${text.split('\n').length.toLocaleString('en')} lines:`);
    // A stray comma gives the file a finding that needs no schema.
    await client.open(name, `${text.slice(0, table)},${text.slice(table)}`);
    // Until the file itself is read, a hover waits for that and not for the folder.
    const hovers = client
      .request('rowcall/status', { uri: client.uri(name) })
      .then(() => editor.hoverWhileIndexing(table + 2));
    await editor.published();
    show('first findings', await editor.elapsed());
    const waits = await hovers;
    show('folder read', await editor.elapsed());
    const slow = Math.round((100 * waits.filter((wait) => wait > 50).length) / waits.length);
    show('hover while indexing', `${describe(waits)}, ${slow}% over 50 ms`);
    await editor.timeEdit(table, table + 1, '');
    for (const [label, [pattern, character]] of Object.entries(EDITS)) {
      const times = [];
      for (const at of spreadOver(text, pattern))
        times.push(await editor.timeEdit(at, at, character), await editor.timeEdit(at, at + 1, ''));
      const [clock, cpu] = [times.map((each) => each.clock), times.map((each) => each.cpu)];
      if (times.length > 0) show(label, `${describe(clock)} by the clock, ${describe(cpu)} of CPU`);
    }
  } finally {
    client.process.kill();
    client.connection.dispose();
  }
}
