// Usage: npm run bench [-- NAME or FOLDER…]
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { againstPeer, databaseSize, largeWorkspace, scaling } from './command-line';
import { latency, memoryOverEdits } from './editor';
import { measureFolder } from './folder';

const BENCHMARKS: Record<string, () => unknown> = {
  peer: againstPeer,
  latency,
  workspace: largeWorkspace,
  scaling,
  database: databaseSize,
  memory: memoryOverEdits,
};

async function main() {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  for (const name of names) {
    const benchmark = BENCHMARKS[name];
    // npm runs scripts in the package's folder, and says where it was called.
    const folder = resolve(process.env.INIT_CWD ?? '.', name);
    if (benchmark) await benchmark();
    else if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) await measureFolder(folder);
    else throw new Error(`${name} is neither a folder nor a benchmark (${Object.keys(BENCHMARKS).join(', ')}).`);
  }
}

void main();
