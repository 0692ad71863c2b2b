import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire, wrap } from 'node:module';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import type * as Cli from './cli/run';

type ModuleBody = (exports: object, require: NodeJS.Require, module: object, file: string, folder: string) => void;

/**
 * Runs the command line's bundle with the bytecode that the build saved, which spares a short run a quarter of its
 * time. Another version of Node refuses that bytecode and compiles the bundle as usual.
 */
async function runCommandLine(args: string[]): Promise<number> {
  // Node sets standard output up at its first use. Once a flag has changed, it does so without its own saved bytecode.
  void process.stdout;
  // A short run is over before V8's optimizing compiler pays off, and would wait for it at exit.
  setFlagsFromString('--no-wasm-tier-up');
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-turbo-inlining');
  // By default, the heap may grow to four times what is alive in it.
  setFlagsFromString('--heap-growing-percent=30');
  const [filename, bytecode] = [join(__dirname, 'cli.js'), join(__dirname, 'cli.bytecode')];
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  // The name is saved with the bytecode, so it must not say where the build was made.
  const script = new Script(wrap(readFileSync(filename, 'utf8')), { filename: 'cli.js', cachedData });
  const module = { exports: {} as typeof Cli };
  (script.runInThisContext() as ModuleBody)(module.exports, createRequire(filename), module, filename, __dirname);
  const status = await module.exports.run(args);
  if (process.env.ROWCALL_SAVE_BYTECODE) writeFileSync(bytecode, script.createCachedData());
  return status;
}

async function main(args: string[]): Promise<void> {
  if (args[0] === 'lsp' && !args.includes('--help')) (await import('./lsp/server')).serve();
  else process.exitCode = await runCommandLine(args);
}

void main(process.argv.slice(2));
