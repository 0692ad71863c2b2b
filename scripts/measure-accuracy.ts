// Usage: npm run accuracy -- FOLDER [--typos N] [--verbose]
// Counts a folder's findings, then plants column typos one at a time, in memory, and counts those that are found.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Engine } from '../server/src/engine/engine';
import { LineIndex } from '../server/src/text/lines';
import type { FileReport } from '../server/src/workspace/report/diagnostic';
import { relativePath } from '../server/src/workspace/files/paths';
import { listSources } from '../server/src/workspace/index/sources';
import { Workspace } from '../server/src/workspace/workspace';
import { columnConstants, type Site, typoSites } from './typo-sites';

/** In turn: two letters swapped, one left out, one doubled. */
function misspell(word: string, turn: number): string {
  const at = 1 + (turn % (word.length - 2));
  const [before, letter, next, after] = [word.slice(0, at), word.charAt(at), word.charAt(at + 1), word.slice(at + 2)];
  return before + [next + letter, next, letter + letter + next][turn % 3] + after;
}

const loud = (reports: readonly FileReport[]): FileReport['diagnostics'] =>
  reports
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ severity }) => severity === 'error' || severity === 'warning');

async function isFound(workspace: Workspace, path: string, expression: Site, typo: string): Promise<boolean> {
  const text = workspace.index.read(path) ?? '';
  workspace.setDocument(
    path,
    text.slice(0, expression.start) + (expression.isConstant ? `"${typo}"` : typo) + text.slice(expression.end),
  );
  const found = await workspace.run(() => {
    const paths = [path, ...workspace.index.dependantsOf(path).map((file) => file.path)];
    return paths.some((each) => loud([workspace.report(each)]).some(({ message }) => message.includes(`${typo}\``)));
  });
  workspace.setDocument(path, undefined);
  return found;
}

async function main(): Promise<void> {
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { typos: { type: 'string', default: '100' }, verbose: { type: 'boolean' } },
  });
  const root = resolve(positionals[0] ?? '.');
  const workspace = new Workspace(await Engine.start(console.error), root, {}, console.error);
  await workspace.load();
  const { reports, columns, paths } = await workspace.run(({ schema }) => {
    const isOwn = (path: string): boolean => !schema.testRole(path);
    const tables = listSources(schema).flatMap((each) => (isOwn(each.source.path) ? each.tables : []));
    return {
      reports: workspace.reportablePaths().map((path) => workspace.report(path)),
      columns: new Set(tables.flatMap((table) => table.columns.map(({ name }) => name.toLowerCase()))),
      paths: workspace.sourcePaths().filter((path) => isOwn(path) && !/\.sql$/i.test(path)),
    };
  });
  const texts = paths.map((path) => workspace.index.read(path) ?? '');
  const constants = columnConstants(texts, columns);
  const expressions = paths.flatMap((path, index) =>
    typoSites(path, texts[index] ?? '', columns, constants).map((expression) => ({ path, expression })),
  );
  const stride = Math.max(1, expressions.length / Number(values.typos));
  let [planted, found] = [0, 0];
  for (let turn = 0; turn * stride < expressions.length; turn++) {
    const { path, expression } = expressions[Math.floor(turn * stride)] ?? {};
    const typo = misspell(expression?.column ?? '', turn);
    if (path === undefined || !expression || columns.has(typo.toLowerCase())) continue;
    planted++;
    if (await isFound(workspace, path, expression, typo)) found++;
    else if (values.verbose) {
      const lines = new LineIndex(workspace.index.read(path) ?? '');
      const { line } = lines.positionAt(expression.start);
      console.log(
        `missed ${typo} at ${relativePath(root, path)}:${line + 1}: ${lines.lineText(line).trim().slice(0, 100)}`,
      );
    }
  }
  const total = (count: (report: FileReport) => number): number =>
    reports.reduce((sum, report) => sum + count(report), 0);
  const findings = new Map<string, number>();
  for (const { severity, code } of loud(reports))
    findings.set(`${severity} ${code}`, (findings.get(`${severity} ${code}`) ?? 0) + 1);
  console.log(
    `statements: ${total(({ statements }) => statements)}, skipped: ${total(({ skipped }) => skipped.length)}`,
  );
  console.log(`findings: ${[...findings].map(([kind, count]) => `${count} ${kind}`).join(', ') || 'none'}`);
  console.log(`typos found: ${found} of ${planted}, from ${expressions.length} possible places`);
}

void main();
