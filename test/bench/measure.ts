import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export const MEMORY_PROBE = resolve('test/bench/report-memory.cjs');
export const QUICK_START = ['--no-wasm-tier-up', '--no-wasm-dynamic-tiering'];
const MOST_SECONDS = 60;

export interface Command {
  readonly cwd: string;
  readonly args: string[];
  /** Shows that the run did its work. */
  readonly expected: RegExp;
}

export function median(values: readonly number[]) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!;
}

function runOnce({ cwd, args, expected }: Command) {
  const started = performance.now();
  const { stdout, stderr, error } = spawnSync(process.execPath, ['--require', MEMORY_PROBE, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: MOST_SECONDS * 1000,
  });
  if (error) throw new Error(`${args.join(' ')} did not run to its end within ${MOST_SECONDS} s: ${error.message}`);
  const seconds = (performance.now() - started) / 1000;
  assert.match(stdout, expected, stderr);
  const [, peak, cpu] = /peak (\d+) cpu (\d+)/.exec(stderr)!;
  return { seconds, cpuSeconds: Number(cpu) / 1e6, megabytes: Number(peak) / 1024 };
}

/** Runs whole processes in turn, so that a busy moment hits them all, and gives each one's medians. */
export function sideBySide(commands: readonly Command[], rounds: number, warmsUp = true) {
  if (warmsUp) commands.forEach(runOnce);
  const runs = Array.from({ length: rounds }, () => commands.map(runOnce));
  return commands.map((_, index) => ({
    seconds: median(runs.map((round) => round[index]!.seconds)),
    cpuSeconds: median(runs.map((round) => round[index]!.cpuSeconds)),
    megabytes: median(runs.map((round) => round[index]!.megabytes)),
  }));
}

export function rowcall(cwd: string, statements?: number): Command {
  const count = statements?.toLocaleString('en') ?? '[\\d,]+';
  return {
    cwd,
    args: [resolve('dist/rowcall.js'), 'check'],
    expected: new RegExp(`^No problems in ${count} statements? of [\\d,]+ files?\\.\\n`),
  };
}
