import { count, listOf } from '../rules/shared/wording';
import { contentOf, editContent } from '../workspace/files/read-file';
import { fixAll } from '../workspace/fix-all';
import { foldByConnection } from '../workspace/report/skipped';
import { UsageError } from './failure';
import { formatGithub } from './formats/github';
import { formatJson } from './formats/json';
import { Locator, type Outcome, type ShownResult } from './formats/results';
import { formatSarif } from './formats/sarif';
import { formatText } from './formats/text';
import { Progress } from './progress';
import { withoutInterruption } from './signals';
import { readInput } from './standard-input';
import { logToStandardError, openTargets, type SourceFlags, type Target } from './targets';
import { CANNOT_ENCODE, writeRepair } from './write-fixes';

export interface CheckFlags extends SourceFlags {
  readonly format?: string;
  readonly fix?: boolean;
  readonly 'unsafe-fixes'?: boolean;
  readonly 'max-warnings'?: string;
  readonly verbose?: boolean;
  readonly 'stdin-filename'?: string;
}

const FORMATS = new Map<string, (outcome: Outcome, verbose: boolean) => string>(
  Object.entries({ text: formatText, json: formatJson, github: formatGithub, sarif: formatSarif }),
);

/** A database or configuration that can't be used changes the result, so it is told whatever paths were given. */
function pathsOf({ workspace, includes }: Target): Promise<string[]> {
  return workspace.run(() => {
    const problems = new Set(workspace.problemPaths());
    return workspace.reportablePaths().filter((path) => includes(path) || problems.has(path));
  });
}

async function fixFiles(target: Target, unsafe: boolean): Promise<number> {
  const { workspace } = target;
  let written = 0;
  for (const [path, repair] of await fixAll(workspace, await pathsOf(target), unsafe)) {
    const problem = await withoutInterruption(() => writeRepair(path, repair));
    if (problem === undefined) written += repair.count;
    else {
      logToStandardError(`${target.nameOf(path)} is left as it is: ${problem}.`);
      workspace.setDocument(path, undefined);
    }
  }
  return written;
}

/** Prints standard input with its fixes. */
async function fixInput({ workspace, includes }: Target, bytes: Buffer, unsafe: boolean): Promise<number> {
  const [repaired] = await fixAll(workspace, workspace.index.paths().filter(includes), unsafe);
  const edited = repaired && editContent(repaired[0], bytes, repaired[1].edits);
  process.stdout.write(edited ?? bytes);
  if (!repaired) return 0;
  const [path, { count: fixed }] = repaired;
  workspace.index.setDocument(path, contentOf(path, edited ?? bytes));
  if (edited) return fixed;
  logToStandardError(`The input is left as it is: ${CANNOT_ENCODE}.`);
  return 0;
}

async function collect(targets: readonly Target[], progress: Progress): Promise<Outcome> {
  const results: ShownResult[][] = [];
  const skipped: Outcome['skipped'][] = [];
  const bundles: string[] = [];
  const unread: string[] = [];
  let [files, statements, unchecked] = [0, 0, 0];
  let hasSchema = false;
  for (const target of targets) {
    const { workspace } = target;
    const locator = new Locator(workspace, target.nameOf);
    const paths = await pathsOf(target);
    hasSchema ||= await workspace.run(({ schema }) => schema.sourceSchemas.some(({ tables }) => tables.length > 0));
    files += workspace.sourcePaths().filter(target.includes).length;
    bundles.push(...workspace.bundlePaths().filter(target.includes).map(target.nameOf));
    unread.push(...workspace.unreadPaths(target.includes).map(target.nameOf));
    for (const [done, path] of paths.entries()) {
      progress.show('Checking', done, paths.length);
      await workspace.run(() => {
        const report = workspace.report(path);
        results.push(report.diagnostics.filter(({ hidden }) => !hidden).map((diagnostic) => locator.show(diagnostic)));
        skipped.push(
          foldByConnection(report.skipped).map(({ place, code, reason, cause }) => ({
            ...locator.locate(place),
            code,
            reason,
            cause: locator.locate(cause),
          })),
        );
        unchecked += report.skipped.length;
        statements += report.statements;
      });
    }
  }
  const allSkipped = skipped.flat();
  return {
    results: results.flat(),
    skipped: allSkipped,
    lacksSchema: !hasSchema && unchecked > 0,
    bundles,
    unread,
    summary: { files, statements, skipped: unchecked, bundles: bundles.length, unread: unread.length },
  };
}

/** As in ESLint, -1 stands for no limit. */
function warningLimitOf({ 'max-warnings': limit = '-1' }: CheckFlags): number {
  if (!/^(?:\d+|-1)$/.test(limit)) throw new UsageError(`--max-warnings must be a whole number, not "${limit}".`);
  return limit === '-1' ? Infinity : Number(limit);
}

function exitStatusOf({ results }: Outcome, mostWarnings: number): number {
  const warnings = results.filter(({ result }) => result.severity === 'warning').length;
  if (warnings > mostWarnings)
    logToStandardError(`Found ${count(warnings, 'warning')}, and --max-warnings allows ${mostWarnings}.`);
  return warnings > mostWarnings || results.some(({ result }) => result.severity === 'error') ? 1 : 0;
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const format = FORMATS.get(flags.format ?? 'text');
  const unsafe = flags['unsafe-fixes'] === true;
  const mostWarnings = warningLimitOf(flags);
  if (!format) throw new UsageError(`--format must be ${listOf([...FORMATS.keys()], 'or')}, not ${flags.format}.`);
  if (unsafe && !flags.fix) throw new UsageError('--unsafe-fixes works only together with --fix.');
  const input = await readInput(paths, flags['stdin-filename']);
  const progress = new Progress();
  try {
    const targets = await openTargets(paths, flags, progress, input);
    let fixed: number | undefined;
    for (const target of flags.fix ? targets : []) {
      fixed = (fixed ?? 0) + (await (input ? fixInput(target, input.bytes, unsafe) : fixFiles(target, unsafe)));
    }
    const outcome = { ...(await collect(targets, progress)), fixed };
    progress.clear();
    (input && flags.fix ? process.stderr : process.stdout).write(format(outcome, flags.verbose === true));
    return exitStatusOf(outcome, mostWarnings);
  } finally {
    progress.clear();
  }
}
