import { extname } from 'node:path';
import { count } from '../rules/shared/wording';
import type { Edit } from '../text/edits';
import { LineIndex } from '../text/lines';
import { canonicalPath } from '../text/paths';
import { plain } from '../text/plain';
import { formatScript } from '../workspace/editor/formatting';
import { editContent } from '../workspace/files/read-file';
import { UsageError } from './failure';
import { Progress } from './progress';
import { withoutInterruption } from './signals';
import { readInput } from './standard-input';
import { logToStandardError, openTargets, type Target } from './targets';
import { CANNOT_ENCODE, writeRepair } from './write-fixes';

export interface FormatFlags {
  readonly check?: boolean;
  readonly indent?: string;
  readonly 'stdin-filename'?: string;
}

const isScript = (path: string): boolean => extname(path).toLowerCase() === '.sql';

function indentOf({ indent = '2' }: FormatFlags): string {
  if (indent === 'tab') return '\t';
  if (!/^[1-8]$/.test(indent)) throw new UsageError(`--indent must be a number from 1 to 8, or tab, not "${indent}".`);
  return ' '.repeat(Number(indent));
}

/** The file's edits, or why it can't have any. */
function editsFor(
  { workspace, nameOf }: Target,
  path: string,
  indent: string,
): Promise<{ original: string; edits: readonly Edit[] } | string> {
  return workspace.run((snapshot) => {
    const { files, guesses } = workspace.index;
    const { text: original = '', problem } = files.get(path) ?? {};
    if (problem !== undefined) return problem;
    if (guesses.has(path)) return 'its encoding had to be guessed';
    const { edits = [], skipped = [] } = formatScript(snapshot, path, indent) ?? {};
    const lines = new LineIndex(original);
    for (const { place, problem } of skipped) {
      const line = lines.positionAt(place.start).line + 1;
      logToStandardError(`${nameOf(path)}:${line}: The statement is not formatted: ${problem}.`);
    }
    return { original, edits };
  });
}

export async function format(paths: readonly string[], flags: FormatFlags): Promise<number> {
  const indent = indentOf(flags);
  const input = await readInput(paths, flags['stdin-filename']);
  const named = input ? [input.path] : paths.map((path) => canonicalPath(path));
  const progress = new Progress();
  const targets = await openTargets(paths, {}, progress, input).finally(() => progress.clear());
  const isNamed = ({ nameOf }: Target, path: string): boolean =>
    named.includes(path) || named.includes(canonicalPath(nameOf(path)));
  const files = targets.flatMap((target) =>
    target.workspace
      .sourcePaths()
      .filter(target.includes)
      .map((path) => ({ target, path })),
  );
  const code = files.find(({ target, path }) => isNamed(target, path) && !isScript(path));
  if (code) throw new UsageError(`${code.target.nameOf(code.path)} is not a .sql file, and only those are formatted.`);

  const scripts = files.filter(({ path }) => isScript(path));
  let [changed, failed, migrations] = [0, 0, 0];
  let output = input?.bytes;
  for (const { target, path } of scripts) {
    // Flyway, Prisma and others refuse to run once the checksum of an applied migration has changed.
    if (!isNamed(target, path) && (await target.workspace.run(({ schema }) => schema.chainOf(path)))) {
      migrations++;
      continue;
    }
    const result = await editsFor(target, path, indent);
    if (typeof result !== 'string' && result.edits.length === 0) continue;
    let problem = typeof result === 'string' ? result : undefined;
    if (typeof result !== 'string' && !flags.check) {
      const edited = input && editContent(path, input.bytes, result.edits);
      output = edited ?? output;
      if (!input) problem = await withoutInterruption(() => writeRepair(path, { ...result, count: 1 }));
      else if (!edited) problem = CANNOT_ENCODE;
    }
    if (problem !== undefined) {
      failed++;
      logToStandardError(`${target.nameOf(path)} is left as it is: ${problem}.`);
      continue;
    }
    changed++;
    if (!input || flags.check) process.stdout.write(`${plain(target.nameOf(path))}\n`);
  }

  if (output && !flags.check) process.stdout.write(output);
  else {
    const total = count(scripts.length - migrations, 'file');
    const summary = flags.check ? `${changed} of ${total} would change.` : `Formatted ${changed} of ${total}.`;
    const note = ` Left ${count(migrations, 'migration')} alone: name one to format it.`;
    process.stdout.write(`${summary}${migrations > 0 ? note : ''}\n`);
  }
  return failed > 0 ? 2 : flags.check && changed > 0 ? 1 : 0;
}
