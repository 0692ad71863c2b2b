// Usage: npm run accuracy -- FOLDER [--typos N] [--verbose]
// Counts a folder's findings, then plants faults one at a time, in memory, and counts those that are found: typos,
// names that no table has, and columns of other tables. --typos is the number of each kind.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Engine } from '../server/src/engine/engine';
import { LineIndex } from '../server/src/text/lines';
import type { FileReport } from '../server/src/workspace/report/diagnostic';
import { relativePath } from '../server/src/workspace/files/paths';
import { listSources } from '../server/src/workspace/index/sources';
import { Workspace } from '../server/src/workspace/workspace';
import { columnConstants, type ColumnUse, columnUses } from './column-uses';

/** In turn: two letters swapped, one left out, one doubled. */
function misspell(word: string, turn: number): string {
  const at = 1 + (turn % (word.length - 2));
  const [before, letter, next, after] = [word.slice(0, at), word.charAt(at), word.charAt(at + 1), word.slice(at + 2)];
  return before + [next + letter, next, letter + letter + next][turn % 3] + after;
}

/** A word that is like no name in any schema. */
const unrelated = (turn: number): string =>
  `zuvo${[...String(turn)].map((digit) => 'bdfklmprst'.charAt(Number(digit))).join('a')}ek`;

/** A column that only tables have which the file doesn't name, and that the file doesn't spell either. */
function borrowed(text: string, tables: ReadonlyMap<string, readonly string[]>, turn: number): string | undefined {
  const lower = text.toLowerCase();
  const near = new Set([...tables].flatMap(([table, columns]) => (lower.includes(table) ? columns : [])));
  const others = [...tables.values()]
    .flat()
    .filter((name) => /^[a-z]\w{4,}$/.test(name) && !near.has(name) && !lower.includes(name));
  return others[turn % others.length];
}

const loud = (reports: readonly FileReport[]): FileReport['diagnostics'] =>
  reports
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ severity }) => severity === 'error' || severity === 'warning');

async function isFound(workspace: Workspace, path: string, use: ColumnUse, typo: string): Promise<boolean> {
  const text = workspace.index.read(path) ?? '';
  workspace.setDocument(path, text.slice(0, use.start) + (use.isConstant ? `"${typo}"` : typo) + text.slice(use.end));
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
  const {
    reports,
    tables: columnsByTable,
    columns,
    paths,
  } = await workspace.run(({ schema }) => {
    const isOwn = (path: string): boolean => !schema.testRole(path);
    const tables = listSources(schema).flatMap((each) => (isOwn(each.source.path) ? each.tables : []));
    return {
      reports: workspace.reportablePaths().map((path) => workspace.report(path)),
      tables: new Map(tables.map(({ table, columns }) => [table.key, columns.map(({ name }) => name.toLowerCase())])),
      columns: new Set(tables.flatMap((table) => table.columns.map(({ name }) => name.toLowerCase()))),
      paths: workspace.sourcePaths().filter((path) => isOwn(path) && !/\.sql$/i.test(path)),
    };
  });
  const texts = paths.map((path) => workspace.index.read(path) ?? '');
  const constants = columnConstants(texts, columns);
  const uses = paths.flatMap((path, index) =>
    columnUses(path, texts[index] ?? '', columns, constants).map((use) => ({ path, use })),
  );
  const stride = Math.max(1, uses.length / Number(values.typos));
  const kinds: Record<string, (path: string, use: ColumnUse, turn: number) => string | undefined> = {
    typos: (_, use, turn) => [misspell(use.column, turn)].find((typo) => !columns.has(typo.toLowerCase())),
    'unrelated names': (_, __, turn) => unrelated(turn),
    'columns of other tables': (path, _, turn) => borrowed(workspace.index.read(path) ?? '', columnsByTable, turn),
  };
  const scores: string[] = [];
  for (const [kind, wrongName] of Object.entries(kinds)) {
    let [planted, found] = [0, 0];
    for (let turn = 0; turn * stride < uses.length; turn++) {
      const { path, use } = uses[Math.floor(turn * stride)] ?? {};
      const name = path && use && wrongName(path, use, turn);
      if (!path || !use || !name) continue;
      planted++;
      if (await isFound(workspace, path, use, name)) found++;
      else if (values.verbose) {
        const lines = new LineIndex(workspace.index.read(path) ?? '');
        const { line } = lines.positionAt(use.start);
        console.log(
          `missed ${name} at ${relativePath(root, path)}:${line + 1}: ${lines.lineText(line).trim().slice(0, 100)}`,
        );
      }
    }
    scores.push(`${kind} found: ${found} of ${planted}`);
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
  console.log(`${scores.join('\n')}\npossible places: ${uses.length}`);
}

void main();
